"""Draws labelled crowds into OUT/images and OUT/truth. A second run draws only what is missing."""

import argparse
from collections.abc import Sequence
from pathlib import Path

import cv2
import numpy as np

from arrays import Image
from drawing import crowd_looks, crowd_traps
from drawing.camera import compressed
from drawing.crowd_looks import Brush, Look, blur
from drawing.surfaces import Surfaces, log_uniform
from image_files import write_image

FONTS = (0, 2, 3, 4)
MIXES = {"usual": crowd_looks.LOOKS, "traps": crowd_traps.LOOKS, "parts": crowd_traps.PARTS}


def caption(brush: Brush, picture: Image, labels: Image) -> None:
    """Adds what figures and scans carry and nobody counts: a letter, a scale bar or a ruler."""
    rng, side = brush.rng, brush.side
    ink, plate = np.zeros((2, side, side), np.uint8)
    for _ in range(rng.integers(1, 3)):
        high = float(np.clip(brush.diameter * brush.amount(0.2, 1.1), 7, side / 7))
        x, y = int(rng.choice([0.03, rng.uniform(0.45, 0.8)]) * side), int(rng.choice([high * 1.4, side - high * 1.2]))
        letter = chr(rng.integers(97, 105) - 32 * rng.integers(2))
        words = rng.choice(
            [letter, f"({letter})", *(f"{rng.choice([1, 2, 5, 10, 20, 50, 100, 200, 500])} {u}m" for u in "nu")]
        )
        font, weight = int(rng.choice(FONTS)), max(1, int(high / rng.uniform(5, 12)))
        wide = cv2.getTextSize(words, font, high / 22, weight)[0][0]
        cv2.putText(ink, words, (x, y), font, high / 22, 255, weight, cv2.LINE_AA)
        if words[-1] == "m":
            top = y + int(high * 0.3)
            cv2.rectangle(
                ink,
                (x, top),
                (x + int(wide * rng.uniform(0.6, 1.3)), top + int(high * rng.uniform(0.08, 0.5))),
                255,
                -1,
            )
        if brush.chance(0.35):
            left, right = (0, side) if brush.chance(0.3) else (x - int(high * 0.4), x + wide + int(high * 0.4))
            cv2.rectangle(plate, (left, y - int(high * 1.4)), (right, y + int(high)), 255, -1)
    tone = float(brush.chance(0.5) if plate.any() else picture.mean() < rng.uniform(0.35, 0.65))
    for marks, value in ((plate, 1 - tone), (ink, tone)):
        picture += (value - picture) * (marks.astype(np.float32) / 255)[..., None]
        labels[marks > 128] = 1


def ruler(brush: Brush, picture: Image, labels: Image) -> None:
    rng, side = brush.rng, brush.side
    wide, step = (
        int(min(side / 4, brush.diameter * rng.uniform(1, 3))),
        max(3, int(brush.diameter * rng.uniform(0.08, 0.25))),
    )
    marks, left = np.zeros((side, wide), np.uint8), int(side - wide * rng.uniform(1, 1.5))
    for number, y in enumerate(range(0, side, step)):
        marks[y, : wide // (3 if number % 5 == 0 else 5)] = 255
        if number % 10 == 0:
            cv2.putText(marks, str(number // 10), (wide // 2, y), 0, wide / 90, 255, 1, cv2.LINE_AA)
    strip = picture[:, left : left + wide]
    strip += (brush.colour()[: strip.shape[2]] - strip) * rng.uniform(0.4, 1)
    strip[:] = strip * (1 - marks[..., None] / np.float32(300))
    labels[:, left : left + wide] = 1


def photograph(brush: Brush, picture: Image) -> Image:
    """Adds uneven light, blur, noise and compression, and returns bytes."""
    rng, side = brush.rng, brush.side
    y, x = np.ogrid[:side, :side]
    fall = (np.square(x / side - rng.uniform(0.2, 0.8)) + np.square(y / side - rng.uniform(0.2, 0.8))).astype(
        np.float32
    )
    picture = (
        picture
        * np.exp(brush.noise(8) * brush.amount(0.005, 0.12) - fall * brush.amount(0.02, 1.2) * brush.chance(0.5))[
            ..., None
        ]
    )
    picture = blur(picture, log_uniform(rng, 0.45, 0.7 + brush.diameter * 0.02)).reshape(picture.shape)
    if brush.chance(0.85):
        noise = rng.standard_normal((side, side, picture.shape[2] if brush.chance(0.3) else 1), np.float32)
        picture = picture + noise * max(0.03, float(picture[::4, ::4].std((0, 1)).mean())) * brush.amount(0.02, 0.35)
    image: Image = (picture * 255 + 0.5).clip(0, 255).astype(np.uint8)
    if brush.chance(0.4):
        image = compressed(image, int(rng.integers(55, 96)), cv2.IMREAD_UNCHANGED)
    return image


def draw(number: int, surfaces: Surfaces, looks: Sequence[Look]) -> tuple[Image, Image]:
    rng, look = np.random.default_rng([25, number]), looks[number % len(looks)]
    large = rng.random() < (0.55 if look in (crowd_looks.unstained, crowd_traps.lumps) else 0.25)
    diameter = (
        log_uniform(rng, 45, 110)
        if large
        else log_uniform(rng, 7, 20)
        if rng.random() < 0.15
        else log_uniform(rng, 20, 45)
    )
    across = rng.uniform(5.5, 8) * (rng.uniform(1.2, 2.5) if look is crowd_traps.lonely else 1)
    brush = Brush(rng, surfaces, int(np.clip(diameter * across, 128, 400)), diameter)
    picture, crowd = look(brush)
    picture = picture.astype(np.float32).reshape(brush.side, brush.side, -1)
    if brush.chance(0.5 if look in (crowd_looks.transmitted, crowd_looks.scanned, crowd_traps.lumps) else 0.08):
        caption(brush, picture, crowd.labels)
    elif look in (crowd_looks.solids, crowd_traps.lonely) and crowd.inside.mean() < 0.2 and brush.chance(0.2):
        ruler(brush, picture, crowd.labels)
    return photograph(brush, picture), crowd.labels.astype(np.uint16)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("photos", type=Path, help="a folder of photos whose terms allow any use")
    parser.add_argument("out", type=Path)
    parser.add_argument("--first", type=int, default=0, help="the first scene's number, which is its seed")
    parser.add_argument("--count", type=int, default=3000)
    parser.add_argument("--mix", choices=MIXES, default="usual")
    arguments = parser.parse_args()
    cv2.setNumThreads(1)
    surfaces, looks = Surfaces(arguments.photos), MIXES[arguments.mix]
    for number in range(arguments.first, arguments.first + arguments.count):
        name = f"{number:06d}-{looks[number % len(looks)].__name__}.png"
        if not (arguments.out / "truth" / name).exists():
            for folder, image in zip(("images", "truth"), draw(number, surfaces, looks)):
                write_image(arguments.out / folder / name, image)


if __name__ == "__main__":
    main()
