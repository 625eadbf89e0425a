"""Renders things on a table as a depth camera sees them, into OUT/images, OUT/depth and OUT/truth."""

import argparse
from collections.abc import Callable, Sequence
from pathlib import Path

import cv2
import numpy as np
from skimage.measure import label as connected_parts

from arrays import Image, Points, Rng
from drawing.camera import photograph
from drawing.surfaces import Surfaces, log_uniform, smooth_noise
from image_files import write_image

WIDTH, HEIGHT = 460, 346
PRINT_SIDE = 128
LEAST_PART = 40

# Gives the distance along each ray from an origin to the surface, or infinity.
Solid = Callable[[Points, Points], Points]
# A solid and its offset.
Part = tuple[Solid, Points | float]


def rotation(x: float, y: float, z: float) -> Points:
    return cv2.Rodrigues(np.array([x, y, z], float))[0].astype(np.float32)


def box(half: Points) -> Solid:
    def distances(origin: Points, rays: Points) -> Points:
        near, far = -np.inf, np.inf
        for axis in range(3):
            low, high = ((side * half[axis] - origin[axis]) / rays[:, axis] for side in (-1, 1))
            near, far = np.maximum(near, np.minimum(low, high)), np.minimum(far, np.maximum(low, high))
        return np.where(near < far, near, np.inf)

    return distances


def _roots(a: Points, b: Points, c: Points) -> tuple[Points, Points]:
    root = np.sqrt(b * b - a * c)
    return (-b - root) / a, (-b + root) / a


def ball(half: Points) -> Solid:
    def distances(origin: Points, rays: Points) -> Points:
        start, step = origin / half, rays / half
        return np.nan_to_num(
            _roots((step * step).sum(1), step @ start, start @ start - 1)[0], nan=np.inf, posinf=np.inf
        )

    return distances


def vessel(top: float, bottom: float, half_height: float, wall: float) -> Solid:
    """A can, or with a wall an open cup or bowl. The radii are at its top and its bottom."""
    slope = (top - bottom) / (2 * half_height)

    def distances(origin: Points, rays: Points) -> Points:
        hits = []
        for radius in [(top + bottom) / 2] + [(top + bottom) / 2 - wall] * bool(wall):
            start, growth = radius + slope * origin[2], slope * rays[:, 2]
            a, b = (rays[:, :2] ** 2).sum(1) - growth**2, rays[:, :2] @ origin[:2] - start * growth
            for t in _roots(a, b, origin[:2] @ origin[:2] - start**2):
                hits.append(np.where(np.abs(origin[2] + t * rays[:, 2]) <= half_height, t, np.inf))
        for level, inner, outer in ((half_height, (top - wall) * bool(wall), top), (wall - half_height, 0, bottom)):
            t = (level - origin[2]) / rays[:, 2]
            reach = np.linalg.norm(origin[:2] + t[:, None] * rays[:, :2], axis=1)
            hits.append(np.where((reach >= inner) & (reach <= outer), t, np.inf))
        nearest: Points = np.min(hits, 0)
        return nearest

    return distances


def thing(rng: Rng) -> tuple[Points, list[Part]]:
    """Returns an object's half extents, and its parts as a shape and an offset each."""
    kind = rng.random()
    if kind < 0.58:
        half = np.array([rng.uniform(0.04, 0.15), rng.uniform(0.03, 0.11), rng.uniform(0.008, 0.045)], np.float32)
        return half, [(box(half), 0)]
    if kind < 0.64:
        half = rng.uniform(0.025, 0.08) * np.array(
            [1, 1, 1] if rng.random() < 0.6 else rng.uniform(0.6, 1.4, 3), np.float32
        )
        return half, [(ball(half), 0)]
    if kind < 0.86:
        radius, tall = rng.uniform(0.025, 0.09), rng.uniform(0.02, 0.12)
        parts: list[Part] = [(vessel(radius * rng.choice([1, 1, 0.8]), radius, tall, 0), 0)]
        if rng.random() < 0.25:
            parts.append((vessel(radius * 0.4, radius * 0.45, 0.02, 0), np.array([0, 0, tall + 0.015], np.float32)))
        return np.array([radius, radius, tall], np.float32), parts
    cup = rng.random() < 0.55
    radius, tall = (
        (rng.uniform(0.03, 0.05), rng.uniform(0.035, 0.06)) if cup else rng.uniform((0.06, 0.02), (0.14, 0.05))
    )
    parts = [(vessel(radius, radius * (rng.uniform(0.75, 1) if cup else rng.uniform(0.45, 0.85)), tall, 0.006), 0)]
    if rng.random() < 0.5:
        parts.append(
            (
                box(np.array([0.016, 0.007 if cup else 0.025, tall * (0.6 if cup else 0.1)], np.float32)),
                np.array([radius + 0.01, 0, tall * 0.2], np.float32),
            )
        )
    return np.array([radius, radius, tall], np.float32), parts


class Stage:
    """A camera above the plane z = 0, and the nearest surface along each of its rays."""

    def __init__(self, rng: Rng, surfaces: Surfaces) -> None:
        self.rng, self.surfaces = rng, surfaces
        self.distance, pitch = (
            log_uniform(rng, 0.55, 1.3) if rng.random() < 0.7 else rng.uniform(1.3, 3),
            rng.uniform(0.45, 1.5),
        )
        self.size = max(1, self.distance / rng.uniform(0.9, 1.5))
        self.axes = rotation(-np.pi / 2 - pitch, 0, 0) @ rotation(0, 0, rng.normal(0, 0.05))
        self.eye = -self.axes[:, 2] * self.distance + np.array([0, 0, 0.05], np.float32)
        self.focal = WIDTH * rng.uniform(0.68, 0.98)
        y, x = np.mgrid[:HEIGHT, :WIDTH].astype(np.float32)
        self.rays = (
            np.dstack([(x - WIDTH / 2) / self.focal, (y - HEIGHT / 2) / self.focal, np.ones_like(x)]) @ self.axes.T
        )
        self.depth = np.full((HEIGHT, WIDTH), np.inf, np.float32)
        self.labels, self.paint = np.zeros((HEIGHT, WIDTH), np.int32), np.zeros((HEIGHT, WIDTH, 3), np.float32)

    def add(
        self, parts: Sequence[Part], pose: Points, place: Points, reach: float, picture: Image, pixels_a_metre: float
    ) -> None:
        centre = (place - self.eye) @ self.axes
        radius = self.focal * reach * 1.4 / max(centre[2] - reach, 1e-3)
        x, y = centre[:2] / max(centre[2], 1e-3) * self.focal + (WIDTH / 2, HEIGHT / 2)
        window = np.s_[
            int(np.clip(y - radius, 0, HEIGHT)) : int(max(y + radius, 0)),
            int(np.clip(x - radius, 0, WIDTH)) : int(max(x + radius, 0)),
        ]
        shape = self.depth[window].shape
        origin, rays = ((self.eye - place) @ pose).astype(np.float32), self.rays[window].reshape(-1, 3) @ pose
        if not len(rays):
            return
        t = np.min([distances(origin - offset, rays) for distances, offset in parts], 0)
        seen = (t > 0.2) & (t < self.depth[window].ravel())
        local = origin + t[seen, None] * rays[seen]
        u, v = (
            ((local[:, :2] + local[:, 2:] * [0.7, -0.7]) * pixels_a_metre + np.array(picture.shape[:2]) / 2)
            .astype(int)
            .T
        )
        self.depth[window][seen.reshape(shape)] = t[seen]
        self.paint[window][seen.reshape(shape)] = picture[u % picture.shape[0], v % picture.shape[1]]
        self.labels[window][seen.reshape(shape)] = self.labels.max() + 1

    def add_room(self) -> None:
        rng, upright = self.rng, np.eye(3, dtype=np.float32)
        wall = (rng.uniform(0.6, 3) * self.size, np.array([9, 0.1, 9], np.float32))
        table = np.array([rng.uniform(0.4, 1.2), rng.uniform(0.35, 1), 0.02], np.float32) * self.size
        for half, place in (
            (np.array([9, 9, 0.1], np.float32), (0, 0, -0.85)),
            (wall[1], (0, wall[0], 0)),
            (table, (0, 0, -table[2])),
        ):
            plain = (
                self.surfaces.colour(rng) * 0.6
                + rng.uniform(20, 100)
                + self.surfaces.grain(rng, 300, 300) * rng.uniform(1, 8)
            )
            kind = rng.random()
            picture = (
                plain
                if kind < 0.65
                else self.surfaces.material(rng, 300, 300)
                if kind < 0.85
                else self.surfaces.photo(rng)
            )
            self.add([(box(half), 0)], upright, np.array(place, np.float32), 20, picture, 250 / self.size)

    def add_things(self) -> None:
        rng = self.rng
        placed: list[tuple[Points, float, float]] = []
        spread = log_uniform(rng, 0.03, 0.2) * self.size
        # People often set things down square to one another.
        squared = rng.normal(0, 0.4)
        for _ in range(rng.integers(2, 18)):
            half, parts = thing(rng)
            is_plain_solid = len(parts) == 1 and rng.random() < 0.55
            pose = rotation(0, 0, rng.choice([rng.uniform(0, 7), squared + rng.normal(0, 0.1)])) @ rotation(
                np.pi / 2 * is_plain_solid, 0, 0
            )
            if rng.random() < 0.12:
                about_x, about_y = rng.normal(0, 0.3, 2)
                pose = rotation(about_x, about_y, 0) @ pose
            extent = np.abs(pose) @ half * self.size
            spot, footprint = rng.normal(0, spread, 2), np.sqrt(extent[0] * extent[1]) * 0.85
            below = [top for other, width, top in placed if np.linalg.norm(other - spot) < 0.9 * (width + footprint)]
            level = max(below, default=0)
            if level > 0.13 * self.size or (below and rng.random() < 0.4):
                continue
            placed.append((spot, footprint, level + 2 * extent[2]))
            palette = [self.surfaces.colour(rng) for _ in range(3)] + [np.full(3, rng.uniform(170, 250))]
            picture = self.surfaces.printed(rng, PRINT_SIDE, palette) if rng.random() < 0.7 else palette[0][None, None]
            grown = [
                (lambda origin, rays, own=own: own(origin / self.size, rays) * self.size, offset * self.size)
                for own, offset in parts
            ]
            place = np.append(spot, level + extent[2]).astype(np.float32)
            self.add(
                grown,
                pose,
                place,
                (np.linalg.norm(half) + 0.03) * self.size,
                picture,
                rng.uniform(300, 700) / self.size,
            )

    def shaded(self, facing: Image) -> Image:
        light = self.rng.normal((0, -0.3, 1), 0.4)
        nearness = 1 / self.depth
        hollow = np.clip(
            (cv2.GaussianBlur(nearness, (0, 0), self.rng.uniform(3, 9)) / nearness - 1) * self.rng.uniform(0, 6), 0, 0.2
        )
        shaded: Image = (
            self.paint
            * ((0.7 + 0.35 * facing @ (light / np.linalg.norm(light)).astype(np.float32)) * (1 - hollow))[..., None]
        )
        return shaded

    def normals(self) -> Image:
        points = self.rays * self.depth[..., None]
        normals = np.cross(np.gradient(points, axis=0), np.gradient(points, axis=1))
        unit: Image = normals / (np.linalg.norm(normals, axis=2, keepdims=True) + 1e-12)
        return unit


def _shifted(image: Image, dx: Image | np.float32, dy: Image | np.float32, interpolation: int) -> Image:
    y, x = np.mgrid[:HEIGHT, :WIDTH].astype(np.float32)
    return cv2.remap(image, x + dx, y + dy, interpolation, borderMode=cv2.BORDER_REPLICATE)


def sensed(rng: Rng, stage: Stage, normals: Image) -> Image:
    """Returns millimetres with a stereo camera's faults: ragged and rounded edges, noise, shadows and holes."""
    nearness = 1 / stage.depth
    rounded = cv2.GaussianBlur(nearness, (0, 0), rng.uniform(0.6, 2.2))
    nearness = np.where(np.abs(rounded / nearness - 1) < rng.choice([0.006, 0.012, 0.04]), rounded, nearness)
    noise = log_uniform(rng, 0.0004, 0.0025)
    nearness = nearness + noise * (
        0.8 * smooth_noise(rng, HEIGHT, WIDTH, rng.uniform(1, 4)) + 0.7 * smooth_noise(rng, HEIGHT, WIDTH, 9)
    )
    if rng.random() < 0.6:
        step = rng.uniform(0.0015, 0.003)
        nearness = np.round(nearness / step) * step
    side = rng.choice([1, -1])
    from_projector = np.arange(WIDTH) - stage.focal * rng.uniform(0.02, 0.075) / stage.depth[:, ::side]
    lost = (from_projector > np.minimum.accumulate(from_projector[:, ::-1], 1)[:, ::-1] + 0.7)[:, ::side]
    facing = np.abs((normals * stage.rays).sum(2)) / np.linalg.norm(stage.rays, axis=2)
    lost |= facing + 0.06 * smooth_noise(rng, HEIGHT, WIDTH, 5) < rng.uniform(-0.1, 0.2)
    lost |= smooth_noise(rng, HEIGHT, WIDTH, log_uniform(rng, 2, 25)) > rng.uniform(1.8, 3.5)
    lost |= (stage.labels < 3) & (rng.random() < 0.3)
    millimetres = np.where(lost, 0, np.clip(1000 / nearness, 0, 65535) + 0.5).astype(np.uint16)
    dx, dy = [smooth_noise(rng, HEIGHT, WIDTH, 4) * rng.uniform(0.2, 0.9) for _ in range(2)]
    ragged = _shifted(millimetres, dx, dy, cv2.INTER_NEAREST)
    return np.where(np.abs(ragged.astype(int) - millimetres) > 0.015 * millimetres, ragged, millimetres)


def render(rng: Rng, surfaces: Surfaces) -> tuple[Image, Image, Image]:
    stage = Stage(rng, surfaces)
    stage.add_room()
    stage.add_things()
    stage.depth = np.minimum(stage.depth, 12)
    normals = stage.normals()
    # Registration is never exact.
    shaded = stage.shaded(normals)
    dx, dy = rng.normal(0, rng.choice([0.3, 1, 2.5]), 2).astype(np.float32)
    colour = _shifted(shaded, dx, dy, cv2.INTER_LINEAR)
    parts = connected_parts(stage.labels, connectivity=1)
    parts[np.bincount(parts.ravel())[parts] < LEAST_PART] = 0
    return photograph(rng, colour, 5), sensed(rng, stage, normals), parts.astype(np.uint16)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("photos", type=Path, help="a folder of photos whose terms allow any use")
    parser.add_argument("out", type=Path)
    parser.add_argument("--first", type=int, default=0, help="the first scene's number, which is its seed")
    parser.add_argument("--count", type=int, default=1800)
    arguments = parser.parse_args()
    cv2.setNumThreads(1)
    np.seterr(all="ignore")
    surfaces = Surfaces(arguments.photos)
    for number in range(arguments.first, arguments.first + arguments.count):
        files = [arguments.out / folder / f"{number:06d}.png" for folder in ("images", "depth", "truth")]
        if not files[-1].exists():
            for file, image in zip(files, render(np.random.default_rng(number), surfaces)):
                write_image(file, image)


if __name__ == "__main__":
    main()
