"""Labelled images, and the random crops of them that the network learns from."""

from pathlib import Path

import cv2
import numpy as np
import scipy.io

from arrays import Floats, Image, Labels, Points, Rng
from image_files import read_image

WORKING_PIXELS = 160_000
CUE_STRIDE = 4
NOISE_FLOOR = 4


def borders(labels: Image) -> Image:
    """Marks the pixels on both sides of each border with 255."""
    cross = cv2.getStructuringElement(cv2.MORPH_CROSS, (3, 3))
    return cv2.compare(cv2.dilate(labels, cross), cv2.erode(labels, cross), cv2.CMP_NE)


def standardised(image: Image, mean: float, deviation: float) -> Image:
    """Is what Exposure.java does to the network's input, so exposure and contrast do not matter."""
    return (image - mean) / (deviation + NOISE_FLOOR)


class Example:
    """An image with one or several truths, in which 0 is unlabelled."""

    def __init__(self, image: Image, truths: list[Image]) -> None:
        self.image, self.truths = image, truths
        self.log_sides = [np.log2(np.bincount(t.ravel()).clip(1)).astype(np.float32) / 2 for t in truths]
        self.agreement = np.mean([borders(t) for t in truths], 0).astype(np.uint8) if len(truths) > 1 else None
        self.mean, self.deviation = moments(image)
        self.zoom = min(1, (WORKING_PIXELS / truths[0].size) ** 0.5)


def moments(image: Image) -> tuple[float, float]:
    means, deviations = cv2.meanStdDev(image)
    return float(means.mean()), float(np.sqrt((deviations**2).mean()))


def read_scenes(folder: Path) -> list[Example]:
    truths = sorted((folder / "truth").iterdir())
    return [Example(read_image(folder / "images" / t.name), [read_labels(t)]) for t in truths]


def read_labels(file: Path) -> Image:
    return read_image(file, cv2.IMREAD_UNCHANGED).astype(np.uint16)


def read_bsds(root: Path, split: str) -> list[Example]:
    examples = []
    for photo in sorted((root / "images" / split).glob("*.jpg")):
        people = scipy.io.loadmat(root / "groundTruth" / split / f"{photo.stem}.mat")["groundTruth"][0]
        truths = [np.ascontiguousarray(person["Segmentation"][0, 0]) for person in people]
        examples.append(Example(read_image(photo), truths))
    return examples


def _placement(rng: Rng, example: Example, side: int) -> tuple[Points, float]:
    """Returns a random map from a crop's pixels to the image's, and its magnification."""
    zoom = example.zoom * np.exp(rng.uniform(-0.45, 0.35))
    angle = rng.normal(0, 0.15) * (rng.random() < 0.6) + np.pi / 2 * rng.integers(4) * (rng.random() < 0.25)
    stretch = np.exp(rng.normal(0, 0.08))
    turn = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
    turn = turn * [rng.choice([-1, 1]) * stretch, 1 / stretch] / zoom
    size = np.array(example.image.shape[1::-1])
    slack = np.maximum(size / 2 - 0.42 * side / zoom, 0)
    centre = size / 2 + rng.uniform(-1, 1, 2) * slack
    return np.c_[turn, centre - turn @ [side / 2, side / 2]], zoom


def _recoloured(rng: Rng, image: Image, example: Example, gamma_spread: float) -> Image:
    """Changes hue, saturation, contrast and tone by one matrix and one curve."""
    hue = rng.uniform(0, 2 * np.pi) if rng.random() < 0.15 else rng.normal(0, 0.15)
    saturation = 0 if rng.random() < 0.08 else np.exp(rng.normal(-0.05, 0.3))
    grey = np.full((3, 3), 1 / 3)
    matrix = grey + saturation * (cv2.Rodrigues(np.full(3, hue / 3**0.5))[0] - grey)
    levels = np.arange(256, dtype=np.float32)
    gamma, gain = np.exp(rng.normal(0, (gamma_spread, 0.2)))
    curve = 255 * (levels / 255) ** gamma
    mean = np.interp(example.mean, levels, curve)
    ends = np.clip([example.mean - example.deviation - 1, example.mean + example.deviation + 1], 0, 255)
    slope = np.diff(np.interp(ends, levels, curve))[0] / (ends[1] - ends[0])
    curve = (standardised(curve, mean, example.deviation * slope) + rng.normal(0, 0.15)) * gain
    return cv2.transform(cv2.LUT(image, curve.astype(np.float32)), matrix)


def edge_targets(edges: Image, gain: float = 1.15) -> Floats:
    """Softens borders that are marked with up to 255 into chances."""
    targets = np.asarray(cv2.GaussianBlur(edges.astype(np.float32), (3, 3), 0.6), np.float32)
    targets *= gain / 255
    return targets.clip(max=1)


def cue_targets(labels: Image, log_sides: Floats, zoom: float) -> tuple[Labels, Floats]:
    """Returns, at a quarter size, the labels and their log sizes."""
    coarse = labels[CUE_STRIDE // 2 :: CUE_STRIDE, CUE_STRIDE // 2 :: CUE_STRIDE].astype(np.int32)
    return coarse, (np.minimum(log_sides[coarse] + np.log2(zoom), 7.5) - 6).astype(np.float32)


def crop(rng: Rng, example: Example, side: int, gamma_spread: float) -> tuple[Image, Image, Image, Image]:
    """Returns the input, the edge targets, and at a quarter size the labels and their log sizes."""
    place, zoom = _placement(rng, example, side)

    def warp(source: Image, interpolation: int) -> Image:
        flags = interpolation | cv2.WARP_INVERSE_MAP
        return cv2.warpAffine(source, place, (side, side), flags=flags, borderMode=cv2.BORDER_REFLECT)

    person = rng.integers(len(example.truths))
    labels = warp(example.truths[person], cv2.INTER_NEAREST)
    if example.agreement is None:
        edges = edge_targets(borders(labels))
    else:
        edges = edge_targets(warp(example.agreement, cv2.INTER_LINEAR), gain=1.6 / zoom**0.5)
    coarse, sizes = cue_targets(labels, example.log_sides[person], zoom)
    image = _recoloured(rng, warp(example.image, cv2.INTER_LINEAR), example, gamma_spread)
    return image, edges, coarse, sizes
