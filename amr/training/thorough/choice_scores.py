"""Labelled scenes as the choice sees them, and the scores of its decisions on them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np
import torch
from torch import Tensor

from arrays import Floats, Labels, Rng
from image_files import read_image
from thorough.candidates import CLUTTER, FAMILY_LABELS, read_gathered
from thorough.choice_features import MEASURES, WIDTH

# As in Selection.java: a candidate is left out if surer ones cover this much of it.
MOST_COVERED = 0.35
LEAST_CHANCE = 0.03


def objects_held(labels: Labels, runs: Labels, count: int) -> Floats:
    """Returns how many objects each candidate holds, where a part of one counts by its share."""
    shares = ((labels > 1) & (labels < CLUTTER * FAMILY_LABELS)) / np.bincount(labels.ravel())[labels]
    before = np.pad(shares.cumsum(1), ((0, 0), (1, 0)))
    candidate, row, first, end = runs.T
    return np.bincount(candidate, before[row, end] - before[row, first], count).astype(np.float32)


class Scene:
    def __init__(self, file: Path, truth: Path) -> None:
        gathered = read_gathered(file)
        self.kind, self.name = file.stem.split("~")
        self.candidates = torch.from_numpy(gathered.descriptions)
        self.pairs = torch.from_numpy(np.vstack([gathered.overlaps, np.zeros((1, 3), np.float32)]))
        self.match, self.iou = gathered.matches[:, 0].astype(int), gathered.matches[:, 1]
        self.unlabelled = (gathered.matches[:, 2] > 0.5) & (self.iou <= 0.5)
        labels = read_image(truth, cv2.IMREAD_UNCHANGED).astype(int)
        self.objects = np.unique(labels[labels > 1])
        self.held = objects_held(labels, gathered.runs.astype(int), len(self.iou))
        # What SAM would outline in a user's box: each object's best mask, and one of SAM's if that is nearly as good.
        merit = self.iou + 0.1 * gathered.descriptions[:, :2].sum(1)
        best = {self.match[n]: n for n in np.argsort(merit) if self.iou[n] > 0.6}
        self.outlined = np.array(list(best.values()), int)

    def is_of_its_own_kind(self) -> bool:
        return self.kind in ("composed", "drawn") or self.name.startswith("changed")


@dataclass
class Task:
    """A scene, perhaps with examples, and the families that should be counted."""

    scene: Scene
    examples: Tensor | None
    families: Labels

    def inputs(self) -> tuple[Tensor, Tensor, Tensor, Tensor]:
        examples = self.scene.candidates[:1] if self.examples is None else self.examples
        return self.scene.candidates, self.scene.pairs, examples, torch.tensor([float(self.examples is not None)])

    def iou(self) -> Floats:
        return self.scene.iou * np.isin(self.scene.match // FAMILY_LABELS, self.families).astype(np.float32)

    def count(self) -> int:
        return int(np.isin(self.scene.objects // FAMILY_LABELS, self.families).sum())


def plain_task(scene: Scene) -> Task:
    return Task(scene, None, np.arange(CLUTTER))


def example_task(rng: Rng, scene: Scene, source: Scene, count: int, strangers: Sequence[Scene] = ()) -> Task:
    """Takes examples from the source. With strangers, they may seem to come from another image or magnification."""
    families = source.match[source.outlined] // FAMILY_LABELS
    usable = source.outlined[(families == CLUTTER) == (bool(strangers) and CLUTTER in families and rng.random() < 0.2)]
    if not len(usable):
        return plain_task(scene)
    chosen = rng.choice(usable, min(count, len(usable)), replace=False)
    examples = source.candidates[chosen].clone()
    if strangers and source is scene and rng.random() < 0.7:
        other = strangers[int(rng.integers(len(strangers)))].candidates
        drift = other[int(rng.integers(len(other)))] - other[int(rng.integers(len(other)))]
        examples[:, len(MEASURES) : WIDTH] += drift[len(MEASURES) :] * rng.uniform(0.2, 0.8)
        dino = examples[:, len(MEASURES) : len(MEASURES) + 384]
        dino /= dino.norm(dim=1, keepdim=True)
        for first in (MEASURES.index("light"), MEASURES.index("ring_light")):
            examples[:, first : first + 3] += torch.from_numpy(rng.normal(0, (12, 3, 3))).float()
    if strangers and rng.random() < 0.4:
        examples[:, MEASURES.index("area")] *= np.exp(rng.uniform(-2, 2))
    return Task(scene, examples, np.unique(source.match[chosen] // FAMILY_LABELS))


@dataclass
class Outcome:
    """The objects that a choice would paint, from the surest down."""

    kind: str
    count: int
    chances: Floats
    ious: Floats

    def least(self, of_peers: float) -> float:
        """Returns the chance from which objects count, as ChosenObjects.java does."""
        return of_peers * float((1 + (self.chances**3).sum()) / (1 + (self.chances**2).sum()))

    def found(self, least: float) -> int:
        return int((self.chances >= least).sum())

    def pq(self, least: float) -> float:
        ious = self.ious[self.chances >= least]
        return float(2 * ious[ious > 0.5].sum() / (len(ious) + self.count)) if len(ious) + self.count else 1.0

    def error(self, least: float) -> float:
        return abs(self.found(least) - self.count) / max(1, self.count)


def painted(scene: Scene, chance: Floats, fit: Floats) -> Labels:
    """Returns the candidates that get a place, if those that promise the most go first."""
    rivals = defaultdict(list)
    pairs = scene.pairs.numpy().astype(int)
    for first, second, common in pairs[(chance[pairs[:, :2]] >= LEAST_CHANCE).all(1)].tolist():
        rivals[first].append((second, common))
        rivals[second].append((first, common))
    room, chosen = MOST_COVERED * scene.candidates[:, MEASURES.index("area")].numpy(), []
    for candidate in np.argsort(-chance * fit**2).tolist():
        if chance[candidate] >= LEAST_CHANCE and room[candidate] >= 0:
            chosen.append(candidate)
            for rival, common in rivals[candidate]:
                room[rival] -= common
    return np.array(chosen, int)


def outcome(task: Task, chance: Floats, fit: Floats) -> Outcome:
    chosen = painted(task.scene, chance, fit)
    chosen = chosen[~task.scene.unlabelled[chosen]]
    return Outcome(task.scene.kind, task.count(), chance[chosen], task.iou()[chosen])


def by_kind(outcomes: Sequence[Outcome], of_peers: float) -> dict[str, Floats]:
    """Returns each kind's share of counts within 10%, and its PQ."""
    rows = defaultdict(list)
    for each in outcomes:
        least = each.least(of_peers)
        rows[each.kind].append((each.error(least) <= 0.1, each.pq(least)))
    return {kind: np.mean(rows[kind], 0) for kind in sorted(rows)}
