"""Kinds of thing to paste into scenes: cut out of labelled photos, or drawn and shaded."""

from collections.abc import Callable, Sequence

import cv2
import numpy as np

from arrays import Floats, Image, Rng
from drawing.canvas import made_shape
from drawing.crowd_layouts import shape_maker
from drawing.surfaces import Surfaces, log_uniform, smooth_noise

SIDE = 128
VARIANTS = 6

# Gives one thing of a kind: BGR from 0 to 255, and how opaque each pixel is, from 0 to 1.
Kind = Callable[[], Floats]


def _varied(rng: Rng, variants: Sequence[Floats]) -> Kind:
    shade, tint = log_uniform(rng, 0.02, 0.2), log_uniform(rng, 0.01, 0.1) * (4 if rng.random() < 0.15 else 1)

    def one() -> Floats:
        sprite = variants[int(rng.integers(len(variants)))].copy()
        sprite[..., :3] *= np.exp(rng.normal(0, shade) + rng.normal(0, tint, 3)).astype(np.float32)
        return sprite

    return one


def is_whole(stamp: Image) -> bool:
    """Leaves out things that others hide, and those with little in their box."""
    mask = (stamp[..., 3] > 127).astype(np.uint8)
    outlines = cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]
    return (
        len(outlines) == 1
        and max(mask.shape) >= 60
        and mask.sum() > 0.55 * cv2.contourArea(cv2.convexHull(outlines[0]))
    )


def cut_out(rng: Rng, stamps: Sequence[Image]) -> Kind:
    sprite = stamps[int(rng.integers(len(stamps)))].astype(np.float32)
    sprite[..., 3] /= 255
    if rng.random() < 0.4:
        sprite[..., :3] = sprite[..., rng.permutation(3)]
    return _varied(rng, [np.pad(sprite, ((2, 2), (2, 2), (0, 0)), "edge") * _frame(sprite.shape)])


def _frame(shape: tuple[int, ...]) -> Floats:
    """Returns factors that clear the opacity in a margin, and keep the colours there."""
    factors = np.ones((shape[0] + 4, shape[1] + 4, 4), np.float32)
    factors[..., 3] = np.pad(np.ones(shape[:2]), 2)
    return factors


def _silhouette(outline: Floats, hole: Floats | None) -> Image:
    scale = (SIDE / 2 - 3) / np.abs(outline).max()
    mask = np.zeros((SIDE, SIDE), np.uint8)
    for points, value in ((outline, 255), (hole, 0)):
        if points is not None:
            cv2.fillPoly(mask, [((points * scale + SIDE / 2) * 16).astype(np.int32)], value, cv2.LINE_AA, 4)
    return mask


def drawn(rng: Rng, surfaces: Surfaces, shape: str | None = None, colour: Floats | None = None) -> Kind:
    """Things of one shape and coat, of which some have a cap, a core, ribs or print, which must not count as things."""
    make, fixed = shape_maker(rng, shape), made_shape(rng) if shape is None and rng.random() < 0.15 else None
    coat, second = surfaces.colour(rng) if colour is None else colour, surfaces.colour(rng)
    style = rng.choice(["plain", "material", "cap", "core", "ribs", "print"], p=[0.33, 0.15, 0.14, 0.16, 0.12, 0.1])
    style = style if colour is None else rng.choice(["plain", "ribs"], p=[0.8, 0.2])
    face = surfaces.printed(rng, SIDE, [coat, second, surfaces.colour(rng)]) if style == "print" else None
    material = surfaces.material(rng, 2 * SIDE, 2 * SIDE)
    relief, gloss, rim = rng.uniform(0, 0.8), rng.uniform(0, 1) * (rng.random() < 0.4), rng.normal(0, 0.35)
    part, period, mottle = rng.uniform(0.3, 0.7), rng.uniform(0.4, 1.2), log_uniform(rng, 0.005, 0.12)
    x = np.mgrid[:SIDE, :SIDE][1].astype(np.float32)
    variants = []
    for _ in range(VARIANTS):
        mask = _silhouette(*(make() if fixed is None else (fixed, None)))
        depth = cv2.distanceTransform((mask > 127).astype(np.uint8), cv2.DIST_L2, 5)
        core = depth / max(1, float(depth.max()))
        shares = {"cap": (x - SIDE * (0.2 + part)).clip(0, 1), "core": ((core - part) * 6).clip(0, 1)}
        share = shares.get(style, (np.sin(x * period) + 1) / 4 * (style == "ribs"))
        fill = coat + (second - coat) * share[..., None]
        if style == "material":
            fill = np.roll(material, rng.integers(SIDE, size=2), (0, 1))[:SIDE, :SIDE]
        dome = cv2.GaussianBlur(np.sqrt(core * (2 - core)), (0, 0), 2) * depth.max()
        slope = np.tanh(cv2.Sobel(dome, -1, 1, 0, scale=1 / 8) + cv2.Sobel(dome, -1, 0, 1, scale=1 / 8))
        light = np.exp(relief * (0.5 * slope + np.sqrt(core) - 0.7) + rim * np.exp(-depth / 4))
        light *= np.exp(smooth_noise(rng, SIDE, SIDE, rng.uniform(3, 25)) * mottle)
        glint = gloss * 160 * np.exp(-np.square((slope - 0.5) * 4) - np.square((core - 0.6) * 4))
        picture = (fill if face is None else face) * light[..., None] + glint[..., None]
        variants.append(np.dstack([picture, mask / 255]).astype(np.float32))
    return _varied(rng, variants)
