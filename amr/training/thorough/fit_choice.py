"""Fits the choice on gathered candidates, and writes it as ONNX.

The choice is the mean of three networks. Each leaves a third of the kinds out and is scored on those, and the limits
of ChosenObjects.java are read from the tables that this prints. A second run resumes the first.
"""

import argparse
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import onnx
import torch
from torch import Tensor, nn
from torch.nn import functional as F

from arrays import Rng
from thorough.choice_network import ROUNDS, ChoiceNetwork
from thorough.choice_scores import Outcome, Scene, Task, by_kind, example_task, outcome, plain_task

# The labels of these sets leave objects out.
DOUBTFUL = ("logs", "rocks")

TERMS = (
    "Fitted on SAM 2.1's and DINOv2's view of drawn scenes, with textures from Flickr photos under CC BY 2.0, and of"
    " labelled images under CC0, CC BY, MIT, Apache-2.0 and BSD-3-Clause terms. Commercial use is allowed, with the"
    " credits of the model card."
)

# As in ChosenObjects.java.
POSSIBLE, SURE, OF_PEERS = 0.05, 0.7, 0.3

FOLDS = [
    ("pipes", "fibroblasts", "pills", "powder", "bottles"),
    ("capsules", "mushrooms", "organs", "tools", "medulla"),
    ("crystals", "pebbles", "nuclei", "rocks", "logs"),
]


def fold_of(scene: Scene) -> int:
    """Returns which network leaves a scene out. Each drawn scene is a kind, and half of them serve all three."""
    if scene.kind in ("composed", "drawn"):
        return int(scene.name) // 9 % (2 * len(FOLDS))
    return next(fold for fold, kinds in enumerate(FOLDS) if scene.kind in kinds)


def read_scenes(scenes: Path, gathered: Path) -> list[Scene]:
    files = sorted(gathered.glob("*.bin"))
    read = [
        Scene(file, scenes / file.stem.split("~")[0] / "truth" / f"{file.stem.split('~')[1]}.png") for file in files
    ]
    return [scene for scene in read if len(scene.candidates)]


def siblings(scene: Scene, scenes: Sequence[Scene]) -> list[Scene]:
    if scene.is_of_its_own_kind():
        return [scene]
    return [other for other in scenes if other.kind == scene.kind and not other.is_of_its_own_kind()]


def random_task(rng: Rng, scenes: Sequence[Scene], shares: Sequence[float]) -> Task:
    scene = scenes[rng.choice(len(scenes), p=shares)]
    if rng.random() < 0.55:
        return plain_task(scene)
    # The images of nuclei are of several stains, which a user would not mix.
    sources = [scene] if rng.random() < 0.25 or scene.kind == "nuclei" else siblings(scene, scenes)
    return example_task(rng, scene, sources[int(rng.integers(len(sources)))], int(rng.choice([1, 2, 3, 3, 5])), scenes)


def loss(answers: Tensor, task: Task) -> Tensor:
    iou, known = torch.from_numpy(task.iou()), torch.from_numpy(~task.scene.unlabelled).float()
    # A wrong mask also costs all the objects under it, which can no longer be painted.
    known *= 1 + torch.from_numpy(task.scene.held - 1.5).clamp(0, 40) * (iou < 0.42)
    is_object = ((iou - 0.42) / 0.16).clamp(0, 1).expand(len(answers), -1)
    missed = F.binary_cross_entropy_with_logits(answers[..., 0], is_object, known, reduction="none")
    off = F.binary_cross_entropy_with_logits(
        answers[..., 1], iou.expand_as(is_object), (iou > 0.45) * 3.0, reduction="none"
    )
    # Every image should weigh alike, and its last round the most.
    weights = torch.tensor([0.3] * (len(answers) - 1) + [1.0])
    return weights @ (missed + off).sum(1) / (20 + 2 * task.count() + len(iou) / 20)


def fit(scenes: Sequence[Scene], steps: int, rounds: int, seed: int) -> ChoiceNetwork:
    torch.manual_seed(seed)
    rng, network = np.random.default_rng(seed), ChoiceNetwork(rounds)
    weights = np.array([0.4 if s.kind in DOUBTFUL else 1 if s.kind in ("composed", "drawn") else 1.5 for s in scenes])
    shares = (weights / weights.sum()).tolist()
    network(*plain_task(scenes[0]).inputs())
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=0.05, foreach=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 4e-3, total_steps=steps, pct_start=0.1)
    for _ in range(steps):
        for _ in range(2):
            task = random_task(rng, scenes, shares)
            torch.autograd.backward(loss(network(*task.inputs()), task))
        nn.utils.clip_grad_norm_(network.parameters(), 2)
        optimiser.step()
        optimiser.zero_grad()
        schedule.step()
    return network.eval()


class Choice(nn.Module):
    """The mean of several networks' last rounds, as chances."""

    def __init__(self, networks: Sequence[ChoiceNetwork]) -> None:
        super().__init__()
        self.networks = nn.ModuleList(networks)

    def forward(
        self, candidates: Tensor, overlaps: Tensor, examples: Tensor, has_examples: Tensor
    ) -> tuple[Tensor, Tensor]:
        answers = [network(candidates, overlaps, examples, has_examples)[-1].sigmoid() for network in self.networks]
        mean = torch.stack(answers).mean(0)
        return mean[:, 0], mean[:, 1]


def judged(choice: Choice, tasks: Sequence[Task]) -> list[Outcome]:
    with torch.no_grad():
        return [outcome(task, *(answer.numpy() for answer in choice(*task.inputs()))) for task in tasks]


def report(title: str, outcomes: Sequence[Outcome]) -> None:
    print(f"{title}, right and PQ:", *(f"{k} {r:.2f} {pq:.2f};" for k, (r, pq) in by_kind(outcomes, OF_PEERS).items()))
    for share in (0.25, 0.3, 0.35, 0.45, 0.55):
        right, pq = np.mean(list(by_kind(outcomes, share).values()), 0)
        print(f"  from {share} of the peers' chance: right {right:.3f}, PQ {pq:.3f}")


def report_doubt(outcomes: Sequence[Outcome]) -> None:
    true = np.array([each.count for each in outcomes])
    low, high = (np.array([each.found(least) for each in outcomes]) for least in (SURE, POSSIBLE))
    count = np.array([each.found(each.least(OF_PEERS)) for each in outcomes])
    print(f"the range holds the truth, within 10%: {np.mean((low <= 1.1 * true) & (high >= 0.9 * true)):.2f}")
    is_right, is_bad = abs(count - true) <= true / 10, abs(count - true) > np.maximum(1, true / 4)
    for wide in (0.2, 0.25, 0.3, 0.35, 0.4, 0.5):
        warned = high - low > np.maximum(1, wide * count)
        print(
            f"  warning from {wide}: silent {np.mean(is_bad & ~warned):.3f}, needless {np.mean(is_right & warned):.3f}"
        )


def export(choice: Choice, task: Task, file: Path) -> None:
    axes = {name: {0: name} for name in ("candidates", "overlaps", "examples")}
    names = [*axes, "has_examples"]
    part = file.with_suffix(".part")
    torch.onnx.export(
        choice.eval(),
        task.inputs(),
        part,
        input_names=names,
        output_names=["chance", "iou"],
        dynamic_axes=axes,
        dynamo=False,
        opset_version=18,
    )
    model = onnx.load(part, format="protobuf")
    model.doc_string = TERMS
    onnx.save(model, part, format="protobuf")
    part.replace(file)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenes", type=Path, help="what compose_scenes.py wrote")
    parser.add_argument("gathered", type=Path, help="what GatherCandidates wrote of those")
    parser.add_argument("out", type=Path, help="the ONNX file, beside which each finished network is kept")
    parser.add_argument("--steps", type=int, default=2400)
    parser.add_argument("--rounds", type=int, default=ROUNDS)
    parser.add_argument("--fold", type=int, choices=range(len(FOLDS)), help="only fit this network, beside other runs")
    arguments = parser.parse_args()
    torch.set_num_threads(1)
    scenes, rng = read_scenes(arguments.scenes, arguments.gathered), np.random.default_rng(0)
    networks, plain, with_examples = [], [], []
    for fold in range(len(FOLDS)) if arguments.fold is None else [arguments.fold]:
        kept = arguments.out.with_suffix(f".{fold}.pt")
        if not kept.exists():
            fitted = fit([scene for scene in scenes if fold_of(scene) != fold], arguments.steps, arguments.rounds, fold)
            torch.save(fitted.state_dict(), kept.with_suffix(".part"))
            kept.with_suffix(".part").replace(kept)
        networks.append(ChoiceNetwork(arguments.rounds))
        networks[-1].load_state_dict(torch.load(kept))
        unseen, one = [scene for scene in scenes if fold_of(scene) == fold], Choice(networks[-1:]).eval()
        plain += judged(one, [plain_task(scene) for scene in unseen])
        with_examples += judged(one, [example_task(rng, scene, siblings(scene, scenes)[0], 3) for scene in unseen])
    report("no example", plain)
    report("three examples", with_examples)
    report_doubt(plain)
    if arguments.fold is None:
        export(Choice(networks), plain_task(scenes[0]), arguments.out)


if __name__ == "__main__":
    main()
