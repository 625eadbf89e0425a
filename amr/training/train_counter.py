"""Trains the counting network and writes it as ONNX. It is seeded, and a second run resumes the first."""

import argparse
from collections.abc import Sequence
from pathlib import Path

import cv2
import numpy as np
import torch
from torch import Tensor
from torch.nn import functional as F

from arrays import Points, Rng
from networks import crowd_samples
from networks.object_network import ObjectNetwork, add_training_arguments, train

MAPPED = 12
MAP_WEIGHTS = torch.tensor([1.5, 0.7, 2])[:, None, None]

# How often each labelled set is drawn from, and how surely its unlabelled pixels are background.
REAL = {
    "nuclei": (11, 0),
    "crowds/medulla": (7, 0),
    "crowds/crystals": (4, 0.3),
    "crowds/mushrooms": (2.5, 0),
    "crowds/pebbles": (1.5, 0.1),
    "crowds/rocks": (1.5, 0.01),
}
TERMS = (
    "Fitted on drawn crowds, textured from Flickr photos under CC BY 2.0, and on labelled images under CC0,"
    " CC BY, MIT and BSD-3-Clause terms. Commercial use is allowed, with the credits of the model card."
)

# A labelled set, and how surely its unlabelled pixels are background.
Source = tuple[list[crowd_samples.Scene], float]


def map_loss(blocks: Tensor, maps: Tensor) -> Tensor:
    return F.binary_cross_entropy_with_logits(F.pixel_shuffle(blocks, 2), maps[:, :3], maps[:, 3:] * MAP_WEIGHTS)


def losses(
    network: ObjectNetwork, rng: Rng, sources: Sequence[Source], shares: Points, arguments: argparse.Namespace
) -> Tensor:
    crops = []
    for place in range(MAPPED + arguments.off_scale):
        scenes, unlabelled = sources[rng.choice(len(sources), p=shares)]
        crops.append(
            crowd_samples.crop(rng, scenes[rng.integers(len(scenes))], place < MAPPED, unlabelled, arguments.far)
        )
    images, maps, sizes = (
        torch.from_numpy(np.stack([a for a in part if a is not None])).float() for part in zip(*crops)
    )
    found_maps, found_sizes = network(images.permute(0, 3, 1, 2), MAPPED)
    fits, off, known, near = sizes.unbind(3)
    return torch.stack(
        [
            map_loss(found_maps, maps),
            F.binary_cross_entropy_with_logits(found_sizes[:, 0], fits.clamp(0, 1), known),
            (F.smooth_l1_loss(found_sizes[:, 1], off, reduction="none", beta=0.2) * near).mean(),
        ]
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_training_arguments(parser)
    parser.add_argument("--drawn", type=Path, nargs="+", required=True, help="what draw_crowds.py wrote")
    parser.add_argument("--drawn-share", type=float, default=0.68)
    parser.add_argument("--without", choices=REAL, help="leave this set out, to see how well a design carries over")
    parser.add_argument("--off-scale", type=int, default=4, help="a batch's crops that teach only sizes")
    parser.add_argument("--far", type=float, default=0.3, help="the share of those at a very wrong scale")
    parser.add_argument("--size-weight", type=float, default=0.3)
    arguments = parser.parse_args()
    cv2.setNumThreads(1)
    torch.manual_seed(arguments.seed)
    network = ObjectNetwork(arguments.design)
    real = {name: use for name, use in REAL.items() if name != arguments.without}
    sources: list[Source] = [([scene for folder in arguments.drawn for scene in crowd_samples.read(folder)], 0)]
    sources += [(crowd_samples.read(arguments.training / name), unlabelled) for name, (_, unlabelled) in real.items()]
    shares = np.array([share for share, _ in real.values()])
    shares = np.r_[arguments.drawn_share, shares / shares.sum() * (1 - arguments.drawn_share)]
    weights = [1, arguments.size_weight, 0.2]
    train(network, arguments, lambda rng: losses(network, rng, sources, shares, arguments), weights, TERMS)


if __name__ == "__main__":
    main()
