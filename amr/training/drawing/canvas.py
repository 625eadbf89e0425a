"""A picture and its labels, drawn together, and the outlines that go on it."""

from collections.abc import Sequence

import cv2
import numpy as np
from skimage.measure import label as connected_parts

from arrays import Image, Points, Rng, Window
from drawing.surfaces import log_uniform, smooth_noise

SUBPIXEL_BITS = 4
SUPERSAMPLING = 3
LEAST_PART = 12


def turned(points: Points, angle: float) -> Points:
    rotated: Points = points @ np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    return rotated


def blob(rng: Rng, lumpiness: float, roughness: float = 0.0) -> Points:
    """Returns a closed outline of about unit radius."""
    angle = np.linspace(0, 2 * np.pi, 160 if roughness else 48, endpoint=False)
    waves = sum(rng.normal(0, lumpiness / k) * np.cos(k * angle + rng.uniform(0, 7)) for k in range(2, 9))
    radius = np.exp(waves + rng.normal(0, roughness, len(angle)))
    outline: Points = np.c_[np.cos(angle), np.sin(angle)] * radius[:, None]
    return outline


def made_shape(rng: Rng) -> Points:
    """Returns the outline of a disc, a box, a nut, a bar or a pebble."""
    kind = rng.random()
    if kind < 0.35:
        return blob(rng, 0) * [1, 1 if rng.random() < 0.6 else rng.uniform(0.5, 1)]
    if kind < 0.55:
        box: Points = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) * [0.9, log_uniform(rng, 0.25, 0.9)]
        return box
    if kind < 0.75:
        angle = np.linspace(0, 2 * np.pi, rng.choice([3, 3, 5, 6, 8]), endpoint=False)
        polygon: Points = np.c_[np.cos(angle), np.sin(angle)] * 1.15
        return polygon
    return blob(rng, rng.uniform(0.05, 0.35)) * [1, rng.uniform(0.5, 1)]


class Canvas:
    def __init__(self, ground: Image) -> None:
        self.image = ground
        self.height, self.width = ground.shape[:2]
        self.labels = np.ones(ground.shape[:2], np.int32)
        self.count = 1

    def new_label(self) -> int:
        self.count += 1
        return self.count

    def cover(
        self, outlines: Sequence[Points], margin: int = 3, hole: Points | None = None
    ) -> tuple[Window, Image] | None:
        """Returns a window of the canvas and how much of each pixel the outlines cover, or None."""
        points = np.concatenate(outlines)
        left, top = np.maximum(np.floor(points.min(0)) - margin, 0).astype(int)
        right, bottom = np.minimum(np.ceil(points.max(0)) + margin, (self.width, self.height)).astype(int)
        if right - left < 2 or bottom - top < 2:
            return None
        fine = np.zeros(((bottom - top) * SUPERSAMPLING, (right - left) * SUPERSAMPLING), np.uint8)
        for outline, value in [(o, 255) for o in outlines] + ([] if hole is None else [(hole, 0)]):
            corners = (outline - (left, top)) * (SUPERSAMPLING << SUBPIXEL_BITS)
            cv2.fillPoly(fine, [corners.astype(np.int32)], value, shift=SUBPIXEL_BITS)
        share = cv2.resize(fine, (right - left, bottom - top), interpolation=cv2.INTER_AREA)
        return np.s_[top:bottom, left:right], share.astype(np.float32) / 255

    def paint(self, window: Window, share: Image, fill: Image, label: int, blur: float = 0.0) -> None:
        self.labels[window][share > 0.5] = label
        if blur > 0.3:
            share = cv2.GaussianBlur(share, (0, 0), blur)
        self.image[window] += (fill - self.image[window]) * share[..., None]

    def shadow(self, outlines: Sequence[Points], darkness: float, softness: float) -> None:
        covered = self.cover(outlines, margin=int(3 * softness) + 2)
        if covered:
            window, share = covered
            self.image[window] *= 1 - darkness * cv2.GaussianBlur(share, (0, 0), softness)[..., None]

    def light_unevenly(self, rng: Rng, strength: float) -> None:
        light = smooth_noise(rng, self.height, self.width, rng.uniform(150, 400)) * strength
        self.image *= np.exp(light - light.mean())[..., None]

    def truth(self) -> Image:
        """Numbers each connected part. Slivers that occlusion left are 0, for unlabelled."""
        parts = connected_parts(self.labels, connectivity=1)
        parts[np.bincount(parts.ravel())[parts] < LEAST_PART] = 0
        return np.unique(np.append(parts, 0), return_inverse=True)[1][:-1].reshape(parts.shape)


# A drawn scene, and the camera noise that it can bear.
Drawing = tuple[Canvas, float]
