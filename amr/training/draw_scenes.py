#!/usr/bin/python3
"""Draws labelled scenes into OUT/images and OUT/truth. A second run draws only what is missing."""

import argparse
from pathlib import Path

import cv2
import numpy as np

from scenes import KINDS
from streets import streets
from surfaces import Surfaces, log_uniform


def photograph(rng, image, bearable_noise):
    """Does to a scene what a camera does: blur, noise, a poor exposure and compression."""
    if rng.random() < 0.6:
        image = cv2.GaussianBlur(image, (0, 0), rng.uniform(0.4, 0.9))
    if rng.random() < 0.15:
        image = image + (image - cv2.GaussianBlur(image, (0, 0), 1.5)) * rng.uniform(0.3, 1)
    if rng.random() < 0.85:
        noise = rng.standard_normal((*image.shape[:2], rng.choice([1, 3])), np.float32)
        image = image + noise * bearable_noise * log_uniform(rng, 0.1, 1)
    if rng.random() < 0.1 and image.std((0, 1)).mean() > 20:
        image = image * log_uniform(rng, 0.04, 0.4) + rng.normal(0, rng.uniform(0, 0.5), image.shape)
        return np.clip(image + 0.5, 0, 255).astype(np.uint8)
    image = np.clip(image + 0.5, 0, 255).astype(np.uint8)
    if rng.random() < 0.4:
        image = cv2.imdecode(cv2.imencode(".jpg", image, [cv2.IMWRITE_JPEG_QUALITY, int(rng.integers(65, 96))])[1], 1)
    return image


def greyed(canvas):
    """Keeps the channel that parts the regions best, as one who chose a grey camera would."""
    labels, area = canvas.labels.ravel(), np.bincount(canvas.labels.ravel()).clip(1)
    means = [(np.bincount(labels, canvas.image[..., c].ravel()) / area)[labels] for c in range(3)]
    return canvas.image[..., [int(np.argmax([mean.std() for mean in means]))] * 3]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("photos", type=Path, help="a folder of photos whose terms allow any use")
    parser.add_argument("out", type=Path)
    parser.add_argument("--first", type=int, default=0, help="the first scene's number, which is its seed")
    parser.add_argument("--count", type=int, default=6000)
    parser.add_argument("--streets", action="store_true", help="draw scenes in perspective, not the usual mix")
    arguments = parser.parse_args()
    cv2.setNumThreads(1)
    surfaces = Surfaces(arguments.photos)
    for folder in ("images", "truth"):
        (arguments.out / folder).mkdir(parents=True, exist_ok=True)
    for number in range(arguments.first, arguments.first + arguments.count):
        rng, kind = np.random.default_rng(number), streets if arguments.streets else KINDS[number % len(KINDS)]
        name = f"{number:06d}-{kind.__name__}.png"
        if (arguments.out / "truth" / name).exists():
            continue
        width = int(rng.integers(300, 481))
        canvas, bearable_noise = kind(rng, surfaces, int(width * rng.uniform(0.66, 0.8)), width)
        grey = rng.random() < (0.35 if kind.__name__ in ("parts", "blank") else 0.06)
        image = photograph(rng, greyed(canvas) if grey else canvas.image, bearable_noise)
        cv2.imwrite(str(arguments.out / "images" / name), image[..., 0] if grey else image)
        cv2.imwrite(str(arguments.out / "truth" / name), canvas.truth().astype(np.uint16))


if __name__ == "__main__":
    main()
