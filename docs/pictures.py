#!/usr/bin/python3
"""Draws the figures of the README and of operators.md. Needs python3-opencv and python3-skimage."""

import subprocess
import tempfile
from pathlib import Path

import cv2
import numpy as np
import skimage.data

DOCS = Path(__file__).resolve().parent
HEIGHT = 260


def amr(*arguments: object) -> None:
    subprocess.run([DOCS.parent / "samples/amr", *map(str, arguments), "-o", WORK], cwd=WORK, check=True)


def read(name: str) -> np.ndarray:
    image = cv2.imread(f"{WORK}/{name}", cv2.IMREAD_UNCHANGED)
    if image is None:
        raise OSError(f"the command line did not write {name}")
    return image


def overlay(command: str, name: str, image: np.ndarray, *flags: str) -> np.ndarray:
    cv2.imwrite(f"{WORK}/{name}.png", image)
    amr(command, f"{name}.png", *flags)
    return read(f"{name}.overlay.png")


def cut(name: str, photo: np.ndarray, *boxes: tuple[int, int, int, int]) -> list[np.ndarray]:
    """Returns the photo with its boxes, and the objects alone."""
    overlay("cut", name, photo, *(f"--box={x},{y},{width},{height}" for x, y, width, height in boxes))
    boxed = photo.copy()
    for box in boxes:
        cv2.rectangle(boxed, box, (0, 255, 0), 3)
    return [boxed, np.where((read(f"{name}.labels.png") > 0)[..., None], photo, np.uint8(200))]


def ink(edges: np.ndarray) -> np.ndarray:
    return np.dstack([255 - 255 * np.sqrt(edges / edges.max())] * 3).astype(np.uint8)


def save(name: str, pictures: list[np.ndarray]) -> None:
    sized = [
        cv2.resize(one, (HEIGHT * one.shape[1] // one.shape[0], HEIGHT), interpolation=cv2.INTER_AREA)
        for one in pictures
    ]
    parted = [cv2.copyMakeBorder(one, 0, 0, 2, 2, cv2.BORDER_CONSTANT, value=(255, 255, 255)) for one in sized]
    cv2.imwrite(str(DOCS / name), np.hstack(parted), [cv2.IMWRITE_JPEG_QUALITY, 88])


with tempfile.TemporaryDirectory() as folder:
    WORK = Path(folder)
    cup = skimage.data.coffee()[:, :, ::-1].copy()
    portrait = skimage.data.astronaut()[:, :, ::-1].copy()
    coins = cv2.cvtColor(skimage.data.coins(), cv2.COLOR_GRAY2BGR)
    amr("demo")
    save("count.jpg", [coins, overlay("count", "coins", coins), read("demo-crowd.overlay.png")])
    save("cut.jpg", [*cut("cup-box", cup, (72, 14, 412, 378)), *cut("portrait-box", portrait, (352, 0, 116, 290))])
    tint = ("--overlay", "tint")
    save(
        "segment.jpg",
        [cup, overlay("segment", "cup", cup, *tint), portrait, overlay("segment", "portrait", portrait, *tint)],
    )
    small = cv2.resize(cup, (480, 320), interpolation=cv2.INTER_AREA)
    regions = overlay("segment", "small", small, *tint)
    amr("gradient", "small.png", "--gradient", "net")
    start = ("--gradient", "net", "--group", "none", "--overlay", "boundaries")
    raw = overlay("segment", "raw", small, *start, "--filter", "none")
    filtered = overlay("segment", "filtered", small, *start, "--min-scale", "2", "--max-scale", "3")
    save("stages.jpg", [ink(read("small.gradient.tiff")), raw, filtered, regions])
