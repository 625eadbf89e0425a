"""Where the objects of a drawn crowd lie, and which shapes they have."""

from collections.abc import Callable, Sequence
from typing import Self

import cv2
import numpy as np

from arrays import Image, Labels, Mask, Pixel, Points, Rng, Window
from drawing.canvas import blob, turned
from drawing.surfaces import log_uniform, smooth_noise

CROSS = cv2.getStructuringElement(cv2.MORPH_CROSS, (3, 3))
CIRCLE = np.linspace(0, 2 * np.pi, 48, endpoint=False)

# An outline, and perhaps that of a hole.
Shape = tuple[Points, Points | None]


def inward(labels: Image) -> Image:
    """Returns each pixel's distance from the nearest pixel that lies on a border."""
    plain = labels.astype(np.uint16)
    inner = cv2.morphologyEx(plain, cv2.MORPH_GRADIENT, CROSS) == 0
    distances: Image = np.minimum(cv2.distanceTransform(inner.view(np.uint8), cv2.DIST_L2, 3), 1000)
    return distances


def deepest(labels: Labels, depth: Image) -> Image:
    most = np.zeros(int(labels.max()) + 1, np.float32)
    np.maximum.at(most, labels.ravel(), depth.ravel())
    return most


class Crowd:
    """Labels, with 1 for the ground, and what the looks need to know of each pixel."""

    def __init__(self, side: int, diameter: float) -> None:
        self.side, self.diameter = side, diameter
        self.labels = np.ones((side, side), np.int32)
        self.height = np.zeros((side, side), np.float32)
        self.thickness = np.zeros((side, side), np.float32)
        self.layers = np.zeros((side, side), np.float32)
        # Each object's centre, direction, radius and kind. The first two rows stand for no object.
        self.places: list[tuple[float, float, float, float, int]] = [(0, 0, 0, 1, 0)] * 2

    def finish(self) -> Self:
        self.inside = (self.labels > 1).astype(np.float32)
        self.count = len(self.places)
        self.depth = inward(self.labels) + 0.5
        self.core = self.depth / np.maximum(deepest(self.labels, self.depth), 1)[self.labels] * self.inside
        self.kinds = np.array(self.places)[:, 4].astype(int)
        return self

    def own_axes(self) -> tuple[Image, Image]:
        """Returns each pixel's place along and across its object, in radii."""
        x0, y0, turn, radius, _ = np.array(self.places, np.float32).T
        y, x = np.ogrid[: self.side, : self.side]
        x, y = x.astype(np.float32) - x0[self.labels], y.astype(np.float32) - y0[self.labels]
        cos, sin = (np.cos(turn) / radius)[self.labels], (np.sin(turn) / radius)[self.labels]
        return x * cos + y * sin, y * cos - x * sin


def rounded_box(power: float) -> Points:
    points = np.c_[np.cos(CIRCLE), np.sin(CIRCLE)]
    outline: Points = points / (np.abs(points) ** power).sum(1, keepdims=True) ** (1 / power)
    return outline


def shape_maker(rng: Rng, kind: str | None = None) -> Callable[[], Shape]:
    """Returns a function that gives outlines of one kind, with the area of a unit disc, and a hole or None."""
    kinds = {
        "disc": 18,
        "oval": 17,
        "blob": 16,
        "box": 7,
        "rod": 9,
        "polygon": 6,
        "shard": 9,
        "spindle": 4,
        "ring": 8,
        "gear": 2,
        "screw": 2,
        "worm": 2,
    }
    kind = kind or rng.choice(list(kinds), p=np.array(list(kinds.values())) / sum(kinds.values()))
    long, lumpy, power = log_uniform(rng, 1.05, 2.1), rng.uniform(0.06, 0.3), log_uniform(rng, 3, 14)
    slender, corners, bore = log_uniform(rng, 2, 6), rng.choice([3, 4, 5, 6, 6, 8]), rng.uniform(0.25, 0.68)
    bend, rough, alike = rng.uniform(0, 0.3) * (rng.random() < 0.4), rng.random() < 0.3, rng.random() < 0.5
    nut = rng.random() < 0.35

    def polygon(count: int) -> Points:
        angle = np.arange(count) * 2 * np.pi / count
        vertices: Points = np.c_[np.cos(angle), np.sin(angle)]
        return vertices

    def make() -> Shape:
        vary = 1 if alike else np.exp(rng.normal(0, 0.2))
        if kind == "disc":
            points = blob(rng, 0 if alike else 0.035)
        elif kind == "oval":
            points = blob(rng, 0.04) * [long * vary, 1]
            points[:, 1] += bend * (points[:, 0] / long) ** 2
        elif kind == "blob":
            points = blob(rng, lumpy, 0.03 * rough) * [long ** rng.random(), 1]
        elif kind == "box":
            points = rounded_box(power) * [long * vary if rough or nut else 1, 1]
        elif kind in ("rod", "worm"):
            half = slender * vary * (1.3 if kind == "worm" else 1) - 1
            cap, steps = rounded_box(power if rough else 2)[np.r_[36:48, 0:13]], np.linspace(half, -half, 9)
            upper = np.r_[cap + [half, 0], np.c_[steps, np.ones(9)]]
            points = np.r_[upper, -upper]
            if kind == "worm":
                points[:, 1] += np.sin(points[:, 0] * rng.uniform(0.15, 0.45) + rng.uniform(0, 7)) * rng.uniform(0.5, 2)
        elif kind == "polygon":
            points = polygon(corners) * np.exp(rng.normal(0, 0 if alike else 0.08, (corners, 1)))
        elif kind == "shard":
            count = rng.integers(5, 13)
            angle = (np.arange(count) + rng.uniform(-0.4, 0.4, count)) * 2 * np.pi / count
            points = np.c_[np.cos(angle) * long * vary, np.sin(angle)] * np.exp(rng.normal(0, lumpy * 0.8, (count, 1)))
        elif kind == "spindle":
            sine = np.sin(CIRCLE)
            points = np.c_[np.cos(CIRCLE) * (1 + slender * vary) / 1.6, sine * np.abs(sine) ** 0.7]
            points[:, 1] += rng.normal(0, 0.06) * points[:, 0] ** 2
        elif kind == "ring":
            points = polygon(max(4, corners)) if nut else blob(rng, 0.05 * rough)
        elif kind == "gear":
            points = blob(rng, 0) * (1 + lumpy * np.cos(CIRCLE * (corners + 2)))[:, None]
        else:
            upper = np.array(
                [[slender + 2, 0.3], [slender + 1, 1], [-slender, 1], [-slender, 2], [-slender - 1.6, 1.8]]
            )
            points = np.r_[upper, upper[::-1] * [1, -1]]
        points = points * np.sqrt(np.pi / cv2.contourArea(points.astype(np.float32)))
        return points, blob(rng, 0) * bore if kind == "ring" or (kind == "gear" and nut) else None

    return make


def _mask(outline: Points, hole: Points | None, centre: Points) -> tuple[Pixel, Mask]:
    """Returns a window and the object's pixels in it. The window may reach beyond the picture."""
    corner = np.floor(outline.min(0) + centre).astype(int) - 1
    width, height = np.ceil(outline.max(0) + centre).astype(int) + 2 - corner
    mask = np.zeros((height * 2, width * 2), np.uint8)
    for points, value in ((outline, 255), (hole, 0)):
        if points is not None:
            cv2.fillPoly(mask, [((points + centre - corner) * 16).astype(np.int32)], value, shift=3)
    return corner, cv2.resize(mask, (int(width), int(height)), interpolation=cv2.INTER_AREA) > 150


def _clip(crowd: Crowd, corner: Pixel, mask: Mask) -> tuple[Window, Window] | None:
    low, high = np.maximum(corner, 0), np.minimum(corner + mask.shape[::-1], crowd.side)
    if (high <= low).any():
        return None
    (x0, y0), (x1, y1) = low - corner, high - corner
    return np.s_[low[1] : high[1], low[0] : high[0]], np.s_[y0:y1, x0:x1]


def _covered(crowd: Crowd, corner: Pixel, mask: Mask) -> float:
    windows = _clip(crowd, corner, mask)
    return np.count_nonzero(crowd.layers[windows[0]][mask[windows[1]]]) / max(1, mask.sum()) if windows else 0


def _lattice(rng: Rng, crowd: Crowd, reach: Points) -> Points:
    step, staggered = 2 * reach * rng.uniform(0.94, 1.3), rng.random() < 0.6
    count = int(crowd.side / step.min() * 0.8) + 2
    rows, columns = (axis.ravel() for axis in np.mgrid[-count:count, -count:count])
    points = np.c_[columns + staggered * (rows % 2) / 2, rows * (0.87 if staggered else 1)] * step
    points = points + rng.normal(0, rng.uniform(0, 0.06), points.shape) * step
    present: Points = points[rng.random(len(points)) < rng.choice([1, 0.9])]
    return present


def scattered(
    rng: Rng,
    side: int,
    diameter: float,
    within: Mask | None = None,
    count: int | None = None,
    giants: int = 0,
    shape: str | None = None,
) -> Crowd:
    """Objects that lie apart, in clumps, in rows or in a heap. The first `giants` are far larger."""
    crowd, makers = Crowd(side, diameter), [shape_maker(rng, shape) for _ in range(2)]
    style = rng.choice(["apart", "clumps", "rows", "heap"], p=[0.27, 0.38, 0.1, 0.25])
    uneven, second = rng.uniform(0, 0.15) if rng.random() < 0.5 else rng.uniform(0.1, 0.5), rng.choice([0, 0, 0.1, 0.4])
    room = (side / diameter) ** 2
    cover = {"apart": log_uniform(rng, 0.06, 0.7), "clumps": log_uniform(rng, 0.1, 0.9)}.get(
        style, rng.uniform(0.8, 2.6)
    )
    overlap = rng.uniform(0.25, 0.7) if style == "heap" else rng.choice([0.004, 0.02, 0.06, 0.16])
    sunk, flat, aligned = rng.random() < 0.55, rng.random() < 0.3, rng.uniform(0, 7) if rng.random() < 0.15 else None
    spots: Sequence[Points | None] = [None] * min(420, max(2, int(room * cover)))
    if count:
        style, spots = (
            "clumps" if style in ("rows", "heap") else style,
            list(rng.uniform(0.15, 0.85, (count, 2)) * side),
        )
        overlap = min(overlap, 0.06)
    if style == "rows":
        aligned, uneven, second, overlap = rng.uniform(0, 7), uneven / 5, 0, 0.2
        grid = turned(_lattice(rng, crowd, np.abs(makers[0]()[0]).max(0) * diameter / 2), aligned) + side / 2
        grid = grid[(np.abs(grid - side / 2) < side / 2 + diameter / 3).all(1)]
        spots = list(grid[np.hypot(*(grid - side / 2).T) < side * rng.uniform(0.3, 1.2)])
    for number, spot in enumerate(spots):
        kind = int(rng.random() < second)
        radius = diameter / 2 * np.exp(np.clip(rng.normal(0, uneven), -0.8, 1.15))
        if number < giants and style != "rows":
            radius = diameter / 2 * rng.uniform(1.8, 3.4)
        turn = rng.uniform(0, 7) if aligned is None else aligned + rng.normal(0, 0.08)
        outline, hole = makers[kind]()
        outline, hole = turned(outline * radius, turn), None if hole is None else turned(hole * radius, turn)
        centre = rng.uniform(0, side, 2) if spot is None else spot
        away: Points = np.zeros(2)
        if style == "clumps" and len(crowd.places) > 2 and rng.random() < 0.8:
            away = turned(np.array([1.0, 0]), rng.uniform(0, 7))
            centre = np.array(crowd.places[rng.integers(2, len(crowd.places))][:2]) + away * radius
        corner, mask = _mask(outline, hole, centre)
        # An object slides away from its neighbour until they only touch.
        start, origin = corner, centre
        for step in range(1, 26 if away.any() else 0):
            if _covered(crowd, corner, mask) <= overlap:
                break
            shift = np.round(away * step * max(1, radius / 9)).astype(int)
            corner, centre = start + shift, origin + shift
        windows = _clip(crowd, corner, mask)
        if not windows or not mask.any() or _covered(crowd, corner, mask) > overlap:
            continue
        window, part = windows
        seen = mask[part].copy()
        if not seen.any() or (within is not None and not within[window][seen].all()):
            continue
        depth = cv2.distanceTransform(mask.view(np.uint8), cv2.DIST_L2, 5)
        top = depth.max() * (0.3 if flat else 1)
        depth = np.minimum(depth, top)
        dome = np.sqrt(depth * (2 * top - depth))[part]
        crowd.thickness[window] += dome / max(top, 1)
        crowd.layers[window] += seen
        if sunk and style != "heap":
            seen &= dome > crowd.height[window]
        else:
            dome = dome + crowd.height[window][seen].max() * 0.6
        crowd.labels[window][seen], crowd.height[window][seen] = len(crowd.places), dome[seen]
        crowd.places.append((centre[0], centre[1], turn, radius, kind))
    return crowd.finish()


def packed(rng: Rng, side: int, diameter: float, colony: float = 0.25, ragged: float = 0.3) -> Crowd:
    """Cells or grains that press on each other, and fill the picture or form colonies."""
    crowd, seeds = Crowd(side, diameter), np.ones((side, side), np.uint16)
    uneven, long = rng.uniform(0.03, 0.75), log_uniform(rng, 1, 3.5) ** (rng.random() < 0.65)
    grain, is_colony = rng.uniform(0, 7) if rng.random() < 0.35 else None, rng.random() < colony
    terrain = smooth_noise(rng, side, side, min(200, diameter * rng.uniform(1.2, 4)))
    land = terrain > np.quantile(terrain[::8, ::8], rng.uniform(0.15, 0.8)) if is_colony else np.ones_like(seeds, bool)
    radii = diameter * 0.4 * np.exp(np.clip(rng.normal(0, uneven, int(5 * (side / diameter) ** 2) + 8), -0.9, 1.3))
    few = max(1, len(radii) // 8)
    for radius in [*np.sort(radii[:few])[::-1], *radii[few:]][:2200]:
        (x, y), stretch = rng.integers(0, side, 2), long ** rng.uniform(0, 0.6)
        if seeds[y, x] > 1 or not land[y, x]:
            continue
        turn = rng.uniform(0, 7) if grain is None else grain + rng.normal(0, 0.3)
        outline = turned(np.c_[np.cos(CIRCLE[::3]) * stretch, np.sin(CIRCLE[::3]) / stretch] * radius, turn) + (x, y)
        probes = np.r_[outline, (outline + (x, y)) / 2].astype(int).clip(0, side - 1)
        if (seeds[probes[:, 1], probes[:, 0]] > 1).mean() < 0.04:
            cv2.fillPoly(seeds, [((outline - (x, y)) * 0.85 + (x, y)).astype(np.int32)], len(crowd.places))
            crowd.places.append((x, y, turn, radius * 1.25, int(rng.random() < 0.3)))
    if len(crowd.places) == 2:
        return crowd.finish()
    empty = (seeds == 1).view(np.uint8)
    away, nearest = cv2.distanceTransformWithLabels(empty, cv2.DIST_L2, 5, labelType=cv2.DIST_LABEL_PIXEL)
    labels = np.r_[1, seeds[seeds > 1]].astype(np.uint16)[nearest]
    if is_colony:
        reach = diameter * rng.uniform(0.2, 0.45) * np.exp(smooth_noise(rng, side, side, diameter * 0.5) * 0.3)
        labels[away > reach] = 1
    y, x = np.mgrid[:side, :side].astype(np.float32)
    bend, rough = diameter * log_uniform(rng, 0.01, 0.16), diameter * rng.uniform(0.02, 0.07) * (rng.random() < ragged)
    for axis in (x, y):
        axis += (
            smooth_noise(rng, side, side, diameter * 0.9) * bend + smooth_noise(rng, side, side, diameter / 4) * rough
        )
    crowd.labels = cv2.remap(labels, x, y, cv2.INTER_NEAREST, borderMode=cv2.BORDER_REPLICATE).astype(np.int32)
    crowd.finish()
    crowd.thickness = np.sqrt(crowd.core * (2 - crowd.core))
    crowd.height, crowd.layers = crowd.thickness * diameter / 2, crowd.inside
    return crowd
