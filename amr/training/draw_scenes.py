"""Draws labelled scenes into OUT/images and OUT/truth. A second run draws only what is missing."""

import argparse
from pathlib import Path

import cv2
import numpy as np

from arrays import Image
from drawing.camera import photograph
from drawing.canvas import Canvas
from drawing.scenes import KINDS
from drawing.streets import streets
from drawing.surfaces import Surfaces
from image_files import write_image


def greyed(canvas: Canvas) -> Image:
    """Keeps the channel that parts the regions best, as one who chose a grey camera would."""
    labels, area = canvas.labels.ravel(), np.bincount(canvas.labels.ravel()).clip(1)
    means = [(np.bincount(labels, canvas.image[..., c].ravel()) / area)[labels] for c in range(3)]
    return canvas.image[..., [int(np.argmax([mean.std() for mean in means]))] * 3]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("photos", type=Path, help="a folder of photos whose terms allow any use")
    parser.add_argument("out", type=Path)
    parser.add_argument("--first", type=int, default=0, help="the first scene's number, which is its seed")
    parser.add_argument("--count", type=int, default=6000)
    parser.add_argument("--streets", action="store_true", help="draw scenes in perspective, not the usual mix")
    arguments = parser.parse_args()
    cv2.setNumThreads(1)
    surfaces = Surfaces(arguments.photos)
    for number in range(arguments.first, arguments.first + arguments.count):
        rng, kind = np.random.default_rng(number), streets if arguments.streets else KINDS[number % len(KINDS)]
        name = f"{number:06d}-{kind.__name__}.png"
        if (arguments.out / "truth" / name).exists():
            continue
        width = int(rng.integers(300, 481))
        canvas, bearable_noise = kind(rng, surfaces, int(width * rng.uniform(0.66, 0.8)), width)
        grey = rng.random() < (0.35 if kind.__name__ in ("parts", "blank") else 0.06)
        image = photograph(rng, greyed(canvas) if grey else canvas.image, bearable_noise)
        write_image(arguments.out / "images" / name, image[..., 0] if grey else image)
        write_image(arguments.out / "truth" / name, canvas.truth().astype(np.uint16))


if __name__ == "__main__":
    main()
