"""Draws things to cut out into OUT/images and OUT/truth. A second run draws only what is missing."""

import argparse
from collections.abc import Sequence
from pathlib import Path

import cv2
import numpy as np

from arrays import Image, Rng
from drawing import scenes
from drawing.camera import photograph
from drawing.canvas import Canvas, Drawing, blob, made_shape, turned
from drawing.surfaces import Surfaces, log_uniform, smooth_noise
from image_files import read_image, write_image

SIDE = 256
STAMP = 128


def stamps(folder: Path) -> list[Image]:
    """Returns each labelled object of a set as a small picture with its mask in the fourth channel."""
    found = []
    for file in sorted((folder / "images").iterdir()):
        image, truth = read_image(file), read_image(folder / "truth" / f"{file.stem}.png", cv2.IMREAD_UNCHANGED)
        for label in np.flatnonzero(np.bincount(truth.ravel())[2:] >= 500)[:8] + 2:
            mask = (truth == label).astype(np.uint8) * 255
            x, y, width, height = cv2.boundingRect(mask)
            stamp = np.dstack([image, mask])[y : y + height, x : x + width]
            scale = min(1, STAMP / max(width, height))
            found.append(
                cv2.resize(
                    stamp, (max(2, int(width * scale)), max(2, int(height * scale))), interpolation=cv2.INTER_AREA
                )
            )
    return found


def view(rng: Rng, photo: Image, side: float) -> Image:
    """Returns a square of a photo."""
    part = int(min(side, *photo.shape[:2]))
    y, x = (rng.integers(length - part + 1) for length in photo.shape[:2])
    return cv2.resize(photo[y : y + part, x : x + part], (SIDE, SIDE), interpolation=cv2.INTER_AREA).astype(np.float32)


def fabric(rng: Rng, surfaces: Surfaces) -> Image:
    """Returns one colour or a pattern, with folds."""
    fill = surfaces.colour(rng) * rng.choice([1, 1, 0.3]) + np.zeros((SIDE, SIDE, 3), np.float32)
    if rng.random() < 0.3:
        fill += (surfaces.colour(rng) - fill) * surfaces.pattern(rng, SIDE, SIDE)
    folds = cv2.resize(smooth_noise(rng, int(SIDE / rng.uniform(1, 5)), SIDE, log_uniform(rng, 5, 30)), (SIDE, SIDE))
    folded: Image = fill * np.exp(folds * rng.uniform(0.03, 0.25))[..., None]
    return folded


def filling(rng: Rng, surfaces: Surfaces, photo: Image) -> Image:
    kind = rng.random()
    if kind < 0.3:
        return fabric(rng, surfaces)
    if kind < 0.45:
        return surfaces.natural(rng, SIDE, SIDE)
    if kind < 0.6:
        palette = [surfaces.colour(rng) for _ in range(3)]
        return np.tile(surfaces.printed(rng, SIDE // 2, palette), (2, 2, 1))
    return view(rng, photo if rng.random() < 0.4 else surfaces.photo(rng), log_uniform(rng, 60, 400))


def add_thing(
    rng: Rng, surfaces: Surfaces, canvas: Canvas, photo: Image, kinds: Sequence[list[Image]], size: float
) -> None:
    centre = rng.uniform(0.12, 0.88, 2) * SIDE
    fill: Image | None = None
    if rng.random() < 0.72:
        kind = kinds[rng.choice(len(kinds))]
        stamp = kind[rng.integers(len(kind))]
        middle = np.array(stamp.shape[1::-1]) / 2
        turn = rng.normal(0, 12) if rng.random() < 0.6 else rng.uniform(0, 360)
        axes = cv2.getRotationMatrix2D((0, 0), turn, size / max(stamp.shape[:2]))[:, :2] * [
            rng.choice([-1, 1]),
            np.exp(rng.normal(0, 0.15)),
        ]
        placed = cv2.warpAffine(
            stamp[..., :3], place := np.c_[axes, centre - axes @ middle], (SIDE, SIDE), borderMode=cv2.BORDER_REPLICATE
        )
        share = cv2.warpAffine(stamp[..., 3], place, (SIDE, SIDE)).astype(np.float32) / 255
        if rng.random() < 0.45:
            fill = placed[..., rng.permutation(3)] * np.float32(rng.uniform(0.6, 1.2))
    else:
        outline = (
            made_shape(rng) if rng.random() < 0.6 else blob(rng, rng.uniform(0.15, 0.5)) * [1, rng.uniform(0.3, 1)]
        )
        mask = cv2.fillPoly(
            np.zeros((SIDE, SIDE), np.uint8),
            [(turned(outline, rng.uniform(0, 7)) * size / 2.4 + centre).astype(np.int32)],
            255,
            cv2.LINE_AA,
        )
        share = mask.astype(np.float32) / 255
    soft = cv2.blur(share, (int(size / 8) + 2,) * 2)
    if fill is None:
        fill = filling(rng, surfaces, photo) * (1 - (1 - soft) * np.float32(rng.uniform(-0.2, 0.8)))[..., None]
    if rng.random() < 0.5:
        canvas.image *= (1 - np.roll(soft, rng.integers(-6, 7, 2), (0, 1)) * np.float32(rng.uniform(0.1, 0.6)))[
            ..., None
        ]
    whole = np.s_[:, :]
    canvas.paint(whole, share, fill, canvas.new_label(), rng.uniform(0, 1.2))
    if rng.random() < 0.25:
        # A part of another colour, which is a garment of its own or else a handle.
        y, x = np.mgrid[:SIDE, :SIDE].astype(np.float32)
        side = (
            (x - centre[0]) * rng.normal(0, 0.6) + y - centre[1] + smooth_noise(rng, SIDE, SIDE, 30) * 4
        ) * rng.choice([-1, 1])
        part = share * (side - rng.uniform(0, size / 4)).clip(0, 1).astype(np.float32)
        canvas.paint(
            whole, part, fabric(rng, surfaces), canvas.new_label() if rng.random() < 0.65 else canvas.count, 0.6
        )


def collage(rng: Rng, surfaces: Surfaces, kinds: Sequence[list[Image]]) -> Drawing:
    photo = surfaces.photo(rng)
    canvas = Canvas(view(rng, photo, log_uniform(rng, 120, 500)) if rng.random() < 0.8 else fabric(rng, surfaces))
    for size in sorted((log_uniform(rng, 45, 190) for _ in range(rng.integers(3, 10))), reverse=True):
        add_thing(rng, surfaces, canvas, photo, kinds, size)
    return canvas, 4


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("training", type=Path, help="the folder that holds photos/ and things/")
    parser.add_argument("out", type=Path)
    parser.add_argument("--count", type=int, default=3000)
    arguments = parser.parse_args()
    cv2.setNumThreads(1)
    surfaces = Surfaces(arguments.training / "photos")
    everyday, bottles, tools = (
        stamps(arguments.training / "things" / name) for name in ("everyday_open", "bottles", "tools")
    )
    for number in range(arguments.count):
        rng, name = np.random.default_rng([28, number]), f"{number:06d}.png"
        if (arguments.out / "truth" / name).exists():
            continue
        if number % 4:
            canvas, bearable_noise = collage(rng, surfaces, [everyday] * 8 + [bottles, tools])
        else:
            canvas, bearable_noise = (scenes.solids if number % 12 else scenes.outdoors)(rng, surfaces, 240, 320)
        write_image(arguments.out / "images" / name, photograph(rng, canvas.image, bearable_noise))
        write_image(arguments.out / "truth" / name, canvas.labels.astype(np.uint16))


if __name__ == "__main__":
    main()
