"""Crops of labelled crowds, with what the counting network should say of them."""

from pathlib import Path

import cv2
import numpy as np

from arrays import Colour, Floats, Image, Labels, Points, Rng
from drawing.crowd_layouts import deepest, inward
from image_files import read_image

DIAMETER = 24
SIDE = 96
NOISE_FLOOR = 2.0


def diameters(labels: Image) -> Points:
    areas = np.bincount(labels.ravel())
    return 2 * np.sqrt(areas / np.pi)


def typical(labels: Image) -> float | None:
    """Returns the objects' mean diameter on a log scale, in which slivers count for little."""
    sizes = diameters(labels)[2:]
    sizes = sizes[sizes > 0]
    return float(np.exp(np.average(np.log(sizes), weights=sizes))) if len(sizes) else None


def standard(image: Image) -> tuple[Colour, float]:
    """Returns the mean colour and a spread which, as a fourth moment, hardly depends on how full the picture is."""
    mean = np.array(cv2.mean(image)[: image.shape[2]], np.float32)
    return mean, float(np.square(np.square(image - mean)).mean() ** 0.25) + NOISE_FLOOR


class Scene:
    def __init__(self, image_file: Path, truth_file: Path) -> None:
        image = read_image(image_file, cv2.IMREAD_ANYCOLOR)
        self.image = image.reshape(*image.shape[:2], -1)
        self.labels = read_image(truth_file, cv2.IMREAD_UNCHANGED).astype(np.uint16)
        self.diameter = typical(self.labels) or DIAMETER
        self.mean, self.spread = standard(self.image[::2, ::2].astype(np.float32))
        # Each object's size is judged together with its neighbours'.
        self.log_sizes = (np.log2(diameters(self.labels).clip(3) * self.diameter) / 2).astype(np.float32)
        self.spots = np.argwhere(self.labels[::8, ::8] > 1)[:, ::-1].astype(np.int16) * 8


def read(folder: Path) -> list[Scene]:
    return [Scene(file, folder / "truth" / f"{file.stem}.png") for file in sorted((folder / "images").iterdir())]


def _view(rng: Rng, scene: Scene, zoom: float) -> tuple[Image, Labels]:
    turn = rng.uniform(0, 360) if rng.random() < 0.5 else 90 * int(rng.integers(4))
    stretch = np.exp(rng.normal(0, 0.08))
    axes = cv2.getRotationMatrix2D((0, 0), turn, 1 / zoom)[:, :2] * [rng.choice([-1, 1]) * stretch, 1 / stretch]
    size, reach = np.array(scene.labels.shape[::-1]), SIDE / zoom / 2
    centre = rng.random(2) * size
    if len(scene.spots) and rng.random() < 0.6:
        centre = scene.spots[rng.integers(len(scene.spots))] + rng.uniform(-0.8, 0.8, 2) * reach
    centre = centre.clip(np.minimum(reach, size / 2), np.maximum(size - reach, size / 2))

    def warp(image: Image, times: int, how: int) -> Image:
        place = np.c_[axes / times, centre - axes @ np.full(2, (SIDE - 1 / times) / 2)]
        return cv2.warpAffine(
            image, place, (SIDE * times,) * 2, flags=how | cv2.WARP_INVERSE_MAP, borderMode=cv2.BORDER_REFLECT
        )

    image = warp(
        scene.image, int(np.clip(np.ceil(0.8 / zoom), 1, 4)), cv2.INTER_LINEAR if zoom < 1.3 else cv2.INTER_CUBIC
    )
    image = cv2.resize(image, (SIDE, SIDE), interpolation=cv2.INTER_AREA).reshape(SIDE, SIDE, -1)
    return image, np.asarray(warp(scene.labels, 1, cv2.INTER_NEAREST), np.uint16)


def _recoloured(rng: Rng, image: Image) -> Image:
    image = image * np.float32(np.exp(rng.normal(0, 0.28)) * (-1 if rng.random() < 0.1 else 1))
    if rng.random() < 0.3:
        image = np.arcsinh(image * 1.5 + np.float32(rng.normal(0, 0.7))) - np.float32(rng.normal(0, 0.2))
        image -= image.mean() * np.float32(0.7)
    if rng.random() < 0.15:
        image = cv2.GaussianBlur(image, (0, 0), rng.uniform(0.5, 1.2)).reshape(image.shape)
    if rng.random() < 0.15:
        image = image + rng.standard_normal((SIDE, SIDE, 1), np.float32) * np.float32(rng.uniform(0.02, 0.15))
    if image.shape[2] == 1:
        tint = np.exp(rng.normal(0, 0.35, 3)) if rng.random() < 0.15 else np.ones(3)
        image = image * tint.astype(np.float32)
    else:
        image = image[..., rng.permutation(3)]
    return image + np.float32(rng.normal(0, 0.15))


def _inside_and_known(labels: Labels, unlabelled: float) -> tuple[Floats, Floats]:
    return (labels > 1).astype(np.float32), np.where(labels > 0, 1, unlabelled).astype(np.float32)


def maps(labels: Labels, unlabelled: float) -> Floats:
    """Returns the maps of border, object, and depth in the object from 0 to 1, and then a weight for each."""
    inside, known = _inside_and_known(labels, unlabelled)
    depth = inward(labels) + 0.5
    rim = np.maximum(known, (depth < 2) & (cv2.dilate(inside, np.ones((5, 5), np.uint8)) > 0))
    border = cv2.GaussianBlur((depth < 1).astype(np.float32), (3, 3), 0.6)
    core = inside * depth / deepest(labels, depth).clip(1.5)[labels]
    return np.stack([border, inside, core, rim, known, rim])


def crop(
    rng: Rng, scene: Scene, mapped: bool, unlabelled: float = 0.0, far: float = 0.0
) -> tuple[Image, Image | None, Image]:
    """Returns the input, the maps with their weights, and the sizes with theirs.

    The sizes say whether an object of about the network's size lies here, and by how many octaves it is off.
    A crop that is not `mapped` is at a wrong scale, with the chance `far` at a very wrong one.
    """
    octaves = (
        rng.normal(0.05, 0.36)
        if mapped
        else rng.choice([-1, 1, 1]) * rng.uniform(0.6, 2.2) + 0.3 * (rng.random() < 0.3)
    )
    if far and not mapped and rng.random() < far:
        octaves = rng.choice([-1, 1, 1]) * rng.uniform(1.8, 4)
    zoom = float(np.clip(DIAMETER * 2**octaves / scene.diameter, 0.1, 4))
    image, labels = _view(rng, scene, zoom)
    image = _recoloured(rng, (image - scene.mean) / np.float32(scene.spread))
    inside, known = _inside_and_known(labels, unlabelled)
    off = scene.log_sizes[labels] + np.float32(np.log2(zoom / DIAMETER))
    fits, near = inside * np.exp(-np.square(np.square(off / 0.95))), inside * (np.abs(off) < 1.6)
    sizes = cv2.resize(
        cv2.merge([fits * known, off * near, known, near]), (SIDE // 8,) * 2, interpolation=cv2.INTER_AREA
    )
    sizes[..., :2] = sizes[..., :2] / (sizes[..., 2:] + 1e-6)
    return image, maps(labels, unlabelled) if mapped else None, sizes
