#!/usr/bin/python3
"""Draws the README's figures: pictures.py NUCLEI_IMAGE. Needs python3-opencv and python3-skimage."""

import subprocess
import sys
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
    return cv2.imread(f"{WORK}/{name}", cv2.IMREAD_UNCHANGED)


def segmented(name: str, image: np.ndarray, *flags: str) -> np.ndarray:
    cv2.imwrite(f"{WORK}/{name}.png", image)
    amr("segment", f"{name}.png", *(flags or ("--overlay", "tint")))
    return read(f"{name}.overlay.png")


def followed(photo: np.ndarray) -> list[np.ndarray]:
    """Returns the first and the last of 30 frames, dimmed outside the followed cup."""
    (WORK / "clip").mkdir()
    for frame in range(30):
        motion = cv2.getRotationMatrix2D((300, 200), frame * 0.7, 1 - frame * 0.008)
        motion[:, 2] += (2 * frame, frame)
        cv2.imwrite(f"{WORK}/clip/{frame:02}.png", cv2.warpAffine(photo, motion, (600, 400), borderMode=cv2.BORDER_REPLICATE))
    amr("video", "clip", "--follow", "72,14,412,378", "--labels")
    return [
        np.where((read(f"clip/{frame:06}.labels.png") == 1)[..., None], picture, picture // 4)
        for frame, picture in ((0, read("clip/00.png")), (29, read("clip/29.png")))
    ]


def ink(edges: np.ndarray) -> np.ndarray:
    return np.dstack([255 - 255 * np.sqrt(edges / edges.max())] * 3).astype(np.uint8)


def save(name: str, pictures: list[np.ndarray]) -> None:
    sized = [cv2.resize(one, (HEIGHT * one.shape[1] // one.shape[0], HEIGHT), interpolation=cv2.INTER_AREA) for one in pictures]
    parted = [cv2.copyMakeBorder(one, 0, 0, 2, 2, cv2.BORDER_CONSTANT, value=(255, 255, 255)) for one in sized]
    cv2.imwrite(str(DOCS / name), np.hstack(parted), [cv2.IMWRITE_JPEG_QUALITY, 88])


with tempfile.TemporaryDirectory() as folder:
    WORK = Path(folder)
    cup = skimage.data.coffee()[:, :, ::-1].copy()
    cells = segmented("cells", cv2.imread(sys.argv[1]))
    save("gallery.jpg", [segmented("cup", cup), segmented("coins", skimage.data.coins()), cells, *followed(cup)])
    small = cv2.resize(cup, (480, 320), interpolation=cv2.INTER_AREA)
    regions = segmented("small", small)
    amr("gradient", "small.png", "--gradient", "net")
    start = ("--gradient", "net", "--group", "none", "--overlay", "boundaries")
    raw = segmented("raw", small, *start, "--filter", "none")
    filtered = segmented("filtered", small, *start, "--min-scale", "2", "--max-scale", "3")
    save("stages.jpg", [ink(read("small.gradient.tiff")), raw, filtered, regions])
