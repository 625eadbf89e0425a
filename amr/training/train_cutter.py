"""Trains the cutting network and writes it as ONNX. It is seeded, and a second run resumes the first."""

import argparse
from collections.abc import Sequence
from pathlib import Path

import cv2
import numpy as np
import torch
from torch import Tensor
from torch.nn import functional as F

from arrays import Points, Rng
from networks import cut_samples
from networks.cut_samples import LabelledObject
from networks.object_network import ObjectNetwork, add_training_arguments, train

BATCH = 16

# How many in a hundred examples come from each labelled set. The rest are drawn.
REAL = {
    "things/everyday_open": 17,
    "things/bottles": 3,
    "things/tools": 4,
    "crowds/rocks": 1,
    "crowds/pebbles": 1.5,
    "crowds/mushrooms": 0.5,
    "crowds/medulla": 1,
    "nuclei": 1,
}
CROWDS = 6
TERMS = (
    "Fitted on drawn scenes, textured from Flickr photos under CC BY 2.0, and on labelled images under CC0,"
    " CC BY, MIT and BSD-3-Clause terms. Commercial use is allowed, with the credits of the model card."
)


def losses(network: ObjectNetwork, rng: Rng, sources: Sequence[list[LabelledObject]], shares: Points) -> Tensor:
    """The network gives the mask, and in each coarse cell its own guess of the mask's IoU."""
    crops = [cut_samples.crop(rng, sources[source]) for source in rng.choice(len(sources), BATCH, p=shares)]
    planes, masks, seen = (torch.from_numpy(np.stack(part)) for part in zip(*crops))
    blocks, guesses = network(planes.permute(0, 3, 1, 2))
    log_odds = F.pixel_shuffle(blocks, 2)[:, 0]

    def iou(chances: Tensor, whole: Tensor) -> Tensor:
        both = (chances * masks).sum((1, 2))
        return both / (chances.sum((1, 2)) + whole - both + 1)

    areas = masks.sum((1, 2))
    reached = iou((log_odds > 0).float(), areas / seen)
    return torch.stack(
        [
            F.binary_cross_entropy_with_logits(log_odds, masks),
            1 - iou(log_odds.sigmoid(), areas).mean(),
            F.binary_cross_entropy_with_logits(guesses.mean((1, 2, 3)), reached),
        ]
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_training_arguments(parser)
    parser.add_argument("--collages", type=Path, required=True, help="what draw_collages.py wrote")
    parser.add_argument("--crowds", type=Path, required=True, help="what draw_crowds.py wrote")
    arguments = parser.parse_args()
    cv2.setNumThreads(1)
    torch.manual_seed(arguments.seed)
    network = ObjectNetwork(arguments.design, inputs=6, maps=1, sizes=1)
    sources = [cut_samples.read(arguments.training / name) for name in REAL]
    sources += [cut_samples.read(arguments.crowds, every=5), cut_samples.read(arguments.collages)]
    shares = np.array([*REAL.values(), CROWDS, 100 - CROWDS - sum(REAL.values())]) / 100
    train(network, arguments, lambda rng: losses(network, rng, sources, shares), [1, 0.6, 0.15], TERMS)


if __name__ == "__main__":
    main()
