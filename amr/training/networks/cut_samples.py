"""Windows on labelled objects with the prompts that a user might give, as the cutting network sees them."""

from collections.abc import Sequence
from pathlib import Path

import cv2
import numpy as np
from scipy.ndimage import find_objects

from arrays import Floats, Image, Mask, Points, Rng, Window
from image_files import read_image

SIDE = 96
MARGIN = 0.2
CLICK_RADIUS = 3.0
LEAST_AREA = 250
NOISE_FLOOR = 4.0
PLACES = np.arange(SIDE, dtype=np.float32) + 0.5

# The image at full and half size, its labels, the object's own label, and a window that holds the object.
LabelledObject = tuple[tuple[Image, Image], Image, int, Window]


def read(folder: Path, every: int = 1) -> list[LabelledObject]:
    objects = []
    for file in sorted((folder / "images").iterdir())[::every]:
        image, truth = read_image(file), read_image(folder / "truth" / f"{file.stem}.png", cv2.IMREAD_UNCHANGED)
        areas, half = np.bincount(truth.ravel()), cv2.resize(image, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
        large = [
            (label, window)
            for label, window in enumerate(find_objects(truth), 1)
            if label > 1 and areas[label] >= LEAST_AREA
        ]
        objects += [((image, half), truth, label, window) for label, window in large[:: 1 + len(large) // 14]]
    return objects


def _pick(rng: Rng, weights: Image) -> Points:
    """Returns x and y of a pixel, drawn by its weight."""
    sums = np.cumsum(weights.ravel(), dtype=np.float32)
    place: Points = (
        np.array(
            divmod(min(int(np.searchsorted(sums, sums[-1] * rng.random())), sums.size - 1), weights.shape[1])[::-1]
        )
        + 0.5
    )
    return place


def _depth(mask: Mask) -> Image:
    return cv2.distanceTransform(
        cv2.copyMakeBorder(mask.view(np.uint8), 1, 1, 1, 1, cv2.BORDER_CONSTANT), cv2.DIST_L2, 3
    )[1:-1, 1:-1]


def _spots(points: Sequence[Points]) -> Image:
    plane = np.zeros((SIDE, SIDE), np.float32)
    for x, y in points:
        across, down = (np.exp(-np.square((PLACES - np.float32(place)) / CLICK_RADIUS) / 2) for place in (x, y))
        np.maximum(plane, down[:, None] * across, out=plane)
    return plane


def standardised(colours: Floats, gain: float = 1) -> Floats:
    mean, deviation = cv2.meanStdDev(colours)
    return (colours - mean.ravel().astype(np.float32)) * np.float32(gain / (deviation.mean() + NOISE_FLOOR))


def input_planes(colours: Floats, boxed: bool, inside: Sequence[Points], outside: Sequence[Points]) -> Floats:
    """Returns six planes: the standardised colours, the box if there is one, and the clicks inside and outside."""
    planes = np.zeros((SIDE, SIDE, 6), np.float32)
    planes[..., :3] = colours
    edge = round(SIDE * MARGIN / (1 + 2 * MARGIN))
    planes[edge:-edge, edge:-edge, 3] = boxed
    planes[..., 4], planes[..., 5] = _spots(inside) * 4, _spots(outside) * 4
    return planes


def crop(rng: Rng, objects: list[LabelledObject]) -> tuple[Image, Image, np.float32]:
    """Returns the input planes, the object's mask, and the share of the object that is in the window.

    The window is around a box, or a square around a first click, or around an earlier and imperfect outline.
    """
    (image, half), truth, label, window = objects[rng.integers(len(objects))]
    mask = truth[window] == label
    corner, (ys, xs) = np.array([window[1].start, window[0].start]), np.nonzero(mask[::2, ::2])
    if len(xs) < 8:
        return crop(rng, objects)
    turn = rng.uniform(0, 360) if rng.random() < 0.25 else rng.normal(0, 8) * (rng.random() < 0.5)
    axes = cv2.getRotationMatrix2D((0, 0), turn, 1)[:, :2] * [rng.choice([-1, 1]), 1]
    points = (np.c_[xs, ys] * 2 + corner + 0.5) @ axes
    low, high, mode, clicks = points.min(0) - 1, points.max(0) + 1, rng.random(), []
    size = high - low
    if mode >= 0.5:
        depth = _depth(mask)
        clicks = [(_pick(rng, (depth / depth.max()) ** rng.choice([1, 4, 12])) + corner) @ axes]
    if 0.5 <= mode < 0.7:
        reach = size.max() * np.exp(rng.uniform(np.log(0.35), np.log(2.4)))
        low, high = clicks[0] - reach, clicks[0] + reach
    else:
        if mode < 0.5:
            slack = rng.normal(0, 0.012, (2, 2)) if rng.random() < 0.55 else rng.uniform(-0.11, 0.11, (2, 2))
        else:
            slack = rng.normal(0, rng.choice([0.06, 0.15, 0.3]), (2, 2)).clip(-0.42, 0.42) + [[-0.05], [0.05]]
        low, high = low + slack[0] * size, high + slack[1] * size
        low, high = np.min([low, *clicks], 0), np.max([high, *clicks], 0)
        low, high = low - MARGIN * (high - low), high + MARGIN * (high - low)
    step = (high - low) / SIDE
    place = np.c_[axes * step, axes @ (low + step / 2) - 0.5]

    def warp(source: Image, transform: Points, side: int, how: int, border: int) -> Image:
        return cv2.warpAffine(source, transform, (side, side), flags=how | cv2.WARP_INVERSE_MAP, borderMode=border)

    source, scaled = (half, np.c_[place[:, :2] / 2, (place[:, 2] - 0.5) / 2]) if step.min() > 1.6 else (image, place)
    colours: Floats = warp(source, scaled, SIDE, cv2.INTER_LINEAR, cv2.BORDER_REPLICATE).astype(np.float32)
    labels = warp(truth, place, SIDE, cv2.INTER_NEAREST, cv2.BORDER_CONSTANT)
    wanted = labels == label
    if not wanted.any():
        return crop(rng, objects)
    inside, outside = [(click - low) / step for click in clicks], []
    if rng.random() < (0.15 if mode < 0.5 else 0.55 * (mode >= 0.7)):
        away, depth = _depth(~wanted), _depth(wanted)
        for _ in range(rng.integers(1, 5)):
            if rng.random() < 0.55:
                inside.append(_pick(rng, np.minimum(depth, 4) * (1 - _spots(inside) ** 0.02 * 0.95)))
            elif away.any():
                outside.append(_pick(rng, np.minimum(away, 4) * np.exp(-away / 7) * (1 + 2 * (labels > 1))))
    colours = standardised(colours, gain=np.exp(rng.normal(0, 0.15)))
    colours = colours.mean(2, keepdims=True) if rng.random() < 0.08 else colours[..., rng.permutation(3)]
    seen = np.float32(min(1, 1.03 * wanted.sum() * step.prod() / mask.sum()))
    return input_planes(colours, mode < 0.5, inside, outside), wanted.astype(np.float32), seen
