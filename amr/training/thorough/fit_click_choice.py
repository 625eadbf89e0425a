"""Fits the five weights of ClickChoice, by which a thorough cutter weighs SAM's four masks of a click.

It prints them, and each group's mean IoU with weights that were fitted on the other groups.
"""

import argparse
import csv
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np
import onnxruntime
from scipy.optimize import minimize
from scipy.special import softmax

from arrays import Floats, Image, Labels, Mask, Rng
from thorough.make_graphs import SAM, weights_of

ROOT = Path(__file__).resolve().parents[3]
GRAPHS = ROOT / "amr/thorough/src/main/resources/io/amrcv/thorough"
WEIGHTS = "QUALITY", "LOG_AREA", "AGREEMENT", "LOG_RIVALS", "STABILITY"

# Each set's group, its number of images, and the most clicks in one.
SETS = {
    "things/everyday_open": (0, 40, 14),
    "things/tools": (1, 6, 8),
    "things/bottles": (1, 6, 8),
    "crowds/capsules": (2, 3, 8),
    "crowds/pills": (2, 3, 8),
    "crowds/organs": (2, 4, 8),
    "crowds/crystals": (2, 3, 8),
    "crowds/mushrooms": (2, 3, 8),
    "crowds/pipes": (2, 2, 8),
}
GROUP_SHARES = np.array([2, 1, 1])
LEAST_AREA = 400
MOST_OBJECTS = 60
OVERVIEW = 896
DECAY = 2e-4


@dataclass
class Click:
    label: int
    x: int
    y: int


@dataclass
class Scene:
    group: int
    image: Path
    truth: Labels
    clicks: list[Click]


def read(file: Path, flags: int = cv2.IMREAD_UNCHANGED) -> Image:
    image = cv2.imread(str(file), flags)
    if image is None:
        raise SystemExit(f"{file} is no image")
    return np.asarray(image)


def deepest(truth: Labels, label: int) -> Click:
    mask = (truth == label).astype(np.uint8)
    left, top, width, height = cv2.boundingRect(mask)
    depths = cv2.distanceTransform(np.pad(mask[top : top + height, left : left + width], 1), cv2.DIST_L2, 5)
    y, x = divmod(int(depths[1:-1, 1:-1].argmax()), width)
    return Click(label, left + x, top + y)


def scenes_of(folder: Path, group: int, count: int, most: int, rng: Rng) -> list[Scene]:
    """The clicked objects are neighbours, so that they are each other's rivals."""
    files = sorted((folder / "truth").iterdir())
    images = {image.stem: image for image in (folder / "images").iterdir()}
    scenes: list[Scene] = []
    for number in rng.permutation(len(files)):
        truth = read(files[number]).astype(np.int32)
        labels = [int(n) for n in np.flatnonzero(np.bincount(truth.ravel()) >= LEAST_AREA) if n > 1]
        if 0 < len(labels) <= MOST_OBJECTS:
            clicks = [deepest(truth, label) for label in labels]
            first = clicks[rng.integers(len(clicks))]
            nearest = np.argsort([np.hypot(click.x - first.x, click.y - first.y) for click in clicks], kind="stable")
            scenes.append(Scene(group, images[files[number].stem], truth, [clicks[i] for i in nearest[:most]]))
        if len(scenes) == count:
            break
    return scenes


def cut_quickly(amr: Path, scenes: list[Scene], work: Path) -> list[Labels]:
    images = [shutil.copy(scene.image, work / f"{n}{scene.image.suffix}") for n, scene in enumerate(scenes)]
    with (work / "clicks.csv").open("w", newline="") as table:
        csv.writer(table).writerows((n, click.x, click.y) for n, scene in enumerate(scenes) for click in scene.clicks)
    flags = ["--clicks", str(work / "clicks.csv"), "-o", str(work / "quick"), "--no-overlay"]
    subprocess.run([amr, "cut", *images, *flags], check=True, capture_output=True)
    return [read(work / f"quick/{n}.labels.png").astype(np.int32) for n in range(len(scenes))]


class Sam:
    def __init__(self, work: Path) -> None:
        shutil.copy(weights_of(SAM), work)
        self._encoder, self._decoder = (
            onnxruntime.InferenceSession(shutil.copy(GRAPHS / f"sam-{part}.onnx", work))
            for part in ("encoder", "decoder")
        )

    def answers(self, scene: Scene) -> list[tuple[Floats, Floats]]:
        """Returns each click's four masks and their qualities."""
        height, width = scene.truth.shape
        zoom = OVERVIEW / np.sqrt(height * width)
        across, down = (32 * round(side * zoom / 32) for side in (width, height))
        how = cv2.INTER_CUBIC if zoom > 1 else cv2.INTER_AREA
        rgb = cv2.resize(read(scene.image, cv2.IMREAD_COLOR), (across, down), interpolation=how)[..., ::-1] / 255
        planes = ((rgb - np.array([0.485, 0.456, 0.406])) / np.array([0.229, 0.224, 0.225])).transpose(2, 0, 1)
        (features,) = self._encoder.run(None, {"image": planes[None].astype(np.float32)})
        answers = []
        for click in scene.clicks:
            points = [[(click.x + 0.5) * across / width, (click.y + 0.5) * down / height, 1], [0, 0, -1]]
            inputs = {"windows": features[None], "points": np.array([points], np.float32)}
            masks, qualities = self._decoder.run(None, inputs)
            answers.append((masks[0], qualities[0]))
        return answers


def iou(first: Mask, second: Mask) -> float:
    return float(np.count_nonzero(first & second) / max(1, int(np.count_nonzero(first | second))))


def described(scene: Scene, click: Click, quick: Mask, coarse: Floats, quality: float) -> list[float]:
    """Returns what each weight multiplies, and then the mask's true IoU."""
    mask = cv2.resize(coarse, scene.truth.shape[::-1]) > 0
    rivals = sum(bool(mask[other.y, other.x]) for other in scene.clicks if other is not click)
    stability = float(np.count_nonzero(coarse > 1) / (np.count_nonzero(coarse > -1) + 1))
    terms = [quality, np.log1p(np.count_nonzero(coarse > 0)), iou(mask, quick), np.log1p(rivals), stability]
    return [*terms, iou(mask, scene.truth == click.label)]


def fit(rows: Floats, shares: Floats) -> Floats:
    """Takes clicks x masks x terms, and maximises the expected IoU of a mask that is drawn by its merit."""

    def loss(weights: Floats) -> float:
        expected = (softmax(rows[..., :-1] @ weights, axis=1) * rows[..., -1]).sum(1)
        return float(DECAY * weights @ weights - np.average(expected, weights=shares))

    return np.asarray(minimize(loss, np.zeros(len(WEIGHTS))).x)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("training", type=Path, help="the folder of the labelled training sets")
    parser.add_argument("--amr", type=Path, default=ROOT / "samples/amr", help="the launcher of the quick cutter")
    arguments = parser.parse_args()
    rng = np.random.default_rng(0)
    scenes = [scene for name, plan in SETS.items() for scene in scenes_of(arguments.training / name, *plan, rng)]
    with tempfile.TemporaryDirectory() as work:
        sam = Sam(Path(work))
        rows = np.array(
            [
                [described(scene, click, quick == label, *answer) for answer in zip(*answers)]
                for scene, quick in zip(scenes, cut_quickly(arguments.amr, scenes, Path(work)))
                for label, (click, answers) in enumerate(zip(scene.clicks, sam.answers(scene)), 1)
            ]
        )
    groups = np.array([scene.group for scene in scenes for _ in scene.clicks])
    shares = (GROUP_SHARES / np.bincount(groups))[groups]
    for group in range(len(GROUP_SHARES)):
        own = rows[groups == group]
        chosen = (own[..., :-1] @ fit(rows, shares * (groups != group))).argmax(1)
        print(f"group {group}: {own[np.arange(len(own)), chosen, -1].mean():.3f}")
    for name, weight in zip(WEIGHTS, fit(rows, shares)):
        print(f"{name} = {weight:.1f}")


if __name__ == "__main__":
    main()
