"""Scenes in perspective, as a vehicle or a robot sees a street, a yard or an aisle."""

from collections.abc import Callable, Sequence

import cv2
import numpy as np
from numpy.typing import ArrayLike

from arrays import Colour, Image, Points, Rng
from drawing.canvas import Canvas, Drawing, blob
from drawing.scenes import skyline
from drawing.surfaces import Surfaces, log_uniform, smooth_noise

# Makes the paint for a window of this height and width.
Fill = Callable[[int, int], Image]


class Street:
    """A canvas with a level camera. Places are in metres: to the right, upwards and ahead."""

    def __init__(self, rng: Rng, surfaces: Surfaces, height: int, width: int) -> None:
        self.rng, self.surfaces = rng, surfaces
        sky = rng.uniform(170, 300) - rng.uniform(0, 50) * np.array([0, 0.5, 1], np.float32)
        self.canvas = Canvas(sky + smooth_noise(rng, height, width, 60)[..., None] * rng.uniform(0, 18))
        self.centre = rng.normal((0.5, 0.5), (0.15, 0.07)) * (width, height)
        self.focal, self.eye = width * rng.uniform(0.7, 1.2), rng.uniform(0.9, 2)
        self.bend = rng.normal(0, 0.006) * (rng.random() < 0.5)
        # Under a bright sky a camera leaves all the rest dark.
        self.exposure, self.saturation = log_uniform(rng, 0.25, 1.1), rng.uniform(0.2, 0.9)

    def seen(self, points: ArrayLike) -> Points:
        x, y, z = np.array(points, float).T
        pixels: Points = np.c_[(x + self.bend * z * z) / z, (self.eye - y) / z] * self.focal + self.centre
        return pixels

    def add(self, outlines: Sequence[Points], make_fill: Fill, label: int | None = None) -> None:
        covered = self.canvas.cover([np.clip(outline, -4000, 4000) for outline in outlines])
        if covered:
            window, share = covered
            fill = np.broadcast_to(make_fill(*share.shape), (*share.shape, 3))
            grey = fill.mean(2, keepdims=True)
            fill = (grey + (fill - grey) * self.saturation) * self.exposure
            self.canvas.paint(window, share, fill, label or self.canvas.new_label())

    def paving(self, colour: Colour) -> Fill:
        def fill(height: int, width: int) -> Image:
            stains = smooth_noise(self.rng, height * 4, width, 40)[::4, :, None] * self.rng.uniform(0, 0.07)
            paint: Image = colour * np.exp(stains) + self.surfaces.grain(self.rng, height, width) * self.rng.uniform(
                1, 6
            )
            return paint

        return fill

    def natural(self, height: int, width: int) -> Image:
        return self.surfaces.natural(self.rng, height, width)

    def strip(self, left: float, right: float, near: float = 1.5, far: float = 90) -> Points:
        ahead = np.geomspace(near, far, 14)
        return self.seen([(left, 0, z) for z in ahead] + [(right, 0, z) for z in ahead[::-1]])

    def add_ground(self, kerbs: Points) -> None:
        rng, height, width = self.rng, self.canvas.height, self.canvas.width
        tar, way = rng.uniform(80, 170) * np.exp(rng.normal(0, 0.04, 3)), self.canvas.new_label()
        level = self.centre[1] + 3
        self.add(
            [np.array([[-2, level], [width + 2, level], [width + 2, height + 2], [-2, height + 2]])],
            self.paving(tar),
            way,
        )
        for _ in range(rng.integers(0, 4)):
            x, dash = rng.uniform(*kerbs), rng.choice([1.5, 3, 60])
            marks = [self.strip(x, x + 0.12, z, z + dash) for z in np.arange(rng.uniform(2, 5), 50, 2.5 * dash)]
            self.add(marks, self.paving(tar + rng.uniform(25, 90)), way)
        for kerb in kerbs:
            if rng.random() < 0.85:
                side, label = np.sign(kerb), self.canvas.new_label()
                slabs = self.paving(tar * np.exp(rng.normal(0.08, 0.18) + rng.normal(0, 0.05, 3)))
                self.add([self.strip(kerb, kerb + 60 * side)], self.natural if rng.random() < 0.2 else slabs, label)
                for offset, shade in ((0, rng.uniform(0.5, 0.9)), (0.1, rng.uniform(1, 1.45))):
                    self.add(
                        [self.strip(kerb + side * offset, kerb + side * (offset + 0.12))],
                        self.paving(tar * shade),
                        label,
                    )

    def add_row(self, x: float) -> None:
        """Adds the fronts along one side, which make one segment, with their windows and signs."""
        rng, label = self.rng, self.canvas.new_label()
        common, usual = self.surfaces.colour(rng), log_uniform(rng, 2, 13)
        ends = np.cumsum(np.r_[rng.choice([2, 2, 12]), rng.uniform(3, 14, rng.integers(2, 9))])
        for far, near in zip(ends[:0:-1], ends[-2::-1]):
            top, wall = (
                usual * rng.uniform(0.75, 1.25),
                common + (self.surfaces.colour(rng) - common) * rng.uniform(0, 0.6),
            )

            def panel(low: float, high: float, start: float, end: float) -> Points:
                return self.seen([(x, low, start), (x, high, start), (x, high, end), (x, low, end)])

            def masonry(height: int, width: int, wall: Colour = wall) -> Image:
                material = self.surfaces.material(rng, height, width)
                paint: Image = wall + material - material.mean((0, 1))
                return paint

            self.add([panel(0, top, near, far)], masonry, label)
            pitch, storey = rng.uniform(1.5, 3), rng.uniform(2.4, 3.4)
            places = [
                (y, z) for y in np.arange(0.8, top - 1.6, storey) for z in np.arange(near + 0.4, far - 1.2, pitch)
            ]
            for margin, shade in ((0.12, rng.uniform(0.8, 1.7)), (0, rng.uniform(0.15, 0.7))):
                panes = [panel(y - margin, y + 1.4 + margin, z - margin, z + pitch / 2 + margin) for y, z in places]
                if panes:
                    self.add(panes, self.paving(wall * shade), label)
            if top > 4 and rng.random() < 0.5:
                self.add([panel(2.6, 3.3, near, far)], self.natural, label)

    def standing(self, outline: Points | Sequence[tuple[float, float]], x: float, z: float) -> Points:
        return self.seen([(x + dx, y, z) for dx, y in outline])

    def add_vehicle(self, x: float, z: float) -> None:
        rng, label = self.rng, self.canvas.new_label()
        size, body = np.array([rng.uniform(0.8, 1.1), log_uniform(rng, 1.3, 2.2)]), self.surfaces.colour(rng)

        def mirrored(half: Sequence[tuple[float, float]]) -> Points:
            outline: Points = np.r_[np.array(half), np.array(half)[::-1] * [-1, 1]] * size
            return outline

        back = mirrored([(0.95, 0.15), (1, 0.55), (0.75, 0.97), (0.4, 1)])
        hull = np.r_[self.standing(back, x, z), self.standing(back * [1, 0.7], x + rng.normal(0, 0.6), z + 3.5)]
        self.canvas.shadow([self.strip(x - size[0], x + size[0], z - 0.4, z + 3.5)], rng.uniform(0.3, 0.7), 2)
        wheels = [self.standing(blob(rng, 0) * [0.14, 0.3] + [side * size[0] * 0.8, 0.3], x, z) for side in (-1, 1)]
        self.add(wheels, self.paving(np.full(3, 25.0)), label)

        def gloss(height: int, width: int) -> Image:
            paint: Image = body * np.exp(smooth_noise(rng, height * 2, width, max(2, width / 5))[::2, :, None] * 0.3)
            return paint

        self.add([cv2.convexHull(hull.astype(np.float32))[:, 0]], gloss, label)
        self.add(
            [self.standing(mirrored([(0.8, 0.62), (0.65, 0.92)]), x, z)],
            self.paving(body * 0.2 + rng.uniform(0, 90)),
            label,
        )
        lamps = [
            self.standing((blob(rng, 0.1) * [0.16, 0.06] + [side, 0.48]) * size, x, z) for side in (-0.75, 0, 0.75)
        ]
        self.add(lamps, self.paving(rng.uniform(30, 255, 3)), label)

    def add_upright(self, x: float, z: float) -> None:
        """Adds a post, a walker or a tree."""
        rng, kind, label = self.rng, self.rng.random(), self.canvas.new_label()
        plain = self.paving(self.surfaces.colour(rng) * rng.uniform(0.3, 1))
        if 0.35 < kind < 0.65:
            for parts in (
                [(0.12, 0.45, 0.1, 0.45), (0.12, 0.45, -0.1, 0.45)],
                [(0.27, 0.42, 0, 1.15)],
                [(0.11, 0.13, 0, 1.63)],
            ):
                limbs = [self.standing(blob(rng, 0.08) * part[:2] + part[2:], x, z) for part in parts]
                self.add(limbs, self.paving(self.surfaces.colour(rng) * 0.6), label)
            return
        half, top = rng.uniform(0.05, 0.16), rng.uniform(1, 6)
        self.add([self.standing([(-half, 0), (-half, top), (half, top), (half, 0)], x, z)], plain, label)
        if kind > 0.65:
            radius = rng.uniform(1, 3.5)
            self.add([self.standing(blob(rng, 0.25, 0.06) * radius + [0, top + radius / 2], x, z)], self.natural, label)
        elif kind < 0.12:
            self.add(
                [self.standing(np.array([(-1, 0), (-1, 2), (1, 2), (1, 0)]) * 0.35 + [0, top], x, z)], self.natural
            )


def streets(rng: Rng, surfaces: Surfaces, height: int, width: int) -> Drawing:
    street = Street(rng, surfaces, height, width)
    for _ in range(rng.integers(1, 3)):
        street.add([skyline(rng, width, street.centre[1] - rng.uniform(10, 50), 0)], street.natural)
    kerbs = rng.uniform(1.2, 6, 2) * [-1, 1]
    street.add_ground(kerbs)
    for kerb in kerbs:
        if rng.random() < 0.75:
            street.add_row(kerb + np.sign(kerb) * rng.uniform(1.5, 5))
    for z in sorted((log_uniform(rng, 5, 35) for _ in range(rng.integers(2, 11))), reverse=True):
        if rng.random() < 0.4:
            street.add_vehicle(rng.uniform(*kerbs), z)
        else:
            kerb = rng.choice(kerbs)
            street.add_upright(kerb + np.sign(kerb) * rng.uniform(0.3, 2), z)
    if rng.random() < 0.3:
        shade = blob(rng, 0.4, 0.05) * rng.uniform(0.2, 0.6) * [width, height / 5] + rng.uniform((0, 0.75), 1) * (
            width,
            height,
        )
        street.canvas.shadow([shade], rng.uniform(0.2, 0.5), rng.uniform(1, 3))
    street.canvas.light_unevenly(rng, rng.uniform(0, 0.15))
    return street.canvas, 3 * street.exposure
