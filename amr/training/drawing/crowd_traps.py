"""Drawn crowds that mislead a counter: about the objects' size, or about what is one object."""

from collections.abc import Sequence

import cv2
import numpy as np
from skimage.measure import label as connected_parts

from arrays import Image
from drawing.crowd_layouts import Crowd, packed, scattered
from drawing.crowd_looks import (
    Brush,
    Look,
    Picture,
    blur,
    dish,
    glowing,
    grains,
    ground,
    scanned,
    solids,
    transmitted,
    walled,
)


def few(brush: Brush) -> Crowd:
    return scattered(brush.rng, brush.side, brush.diameter, count=int(brush.amount(2, 14)))


def cloth(brush: Brush) -> Image:
    """Returns a fine texture that could pass for a crowd of its own."""
    size = brush.amount(0.04, 0.16)
    if brush.chance(0.35):
        veins: Image = 1.2 - 3 * np.exp(-np.square(brush.noise(size) * 2.5))
        return veins
    if brush.chance(0.3):
        wave = np.sin(np.arange(brush.side, dtype=np.float32) * 6.3 / max(3, size * brush.diameter * 1.5))
        weave: Image = wave * wave[:, None] * 1.5 + brush.noise(size) * 0.5
        return weave
    return brush.noise(size) + brush.noise(size / 2) * 0.6


def lonely(brush: Brush) -> Picture:
    """A few things on a wide table, whose light and grain vary more than they do."""
    rng, side = brush.rng, brush.side
    floor = brush.colour() * np.exp(cloth(brush) * brush.amount(0.005, 0.12))[..., None]
    crowd = few(brush)
    # Creases and highlights cut a shiny seed into patches of a higher contrast than its outline has.
    along, across = crowd.own_axes()
    patches = np.tanh(2 * brush.noise(brush.amount(0.15, 0.4))) * rng.uniform(0, 0.5)
    patches -= (
        np.exp(-np.square((across + 0.1 * np.sin(along * 4)) / 0.13)) * rng.uniform(0, 1.2) * (brush.each(crowd, 1) > 0)
    )
    picture, _ = solids(brush, crowd, floor, lambda paint: paint * np.exp(patches)[..., None])
    y, x = np.mgrid[:side, :side].astype(np.float32) / side
    away = np.hypot(x - rng.uniform(0.3, 0.7), y - rng.uniform(0.3, 0.7))
    light = -np.square(away) * brush.amount(0.2, 3) + np.tanh(brush.noise(12) * 2) * brush.amount(0.01, 0.15)
    return picture * np.exp(light)[..., None], crowd


def lumps(brush: Brush) -> Picture:
    """Particles that are rough or built of smaller ones, on a grainy support."""
    crowd = few(brush) if brush.chance(0.7) else scattered(brush.rng, brush.side, brush.diameter)
    picture, _ = (scanned if brush.chance(0.5) else transmitted)(brush, crowd)
    picture = picture.reshape(brush.side, brush.side, -1)
    contrast = (
        float(np.abs(picture - np.median(picture[::4, ::4], (0, 1)))[crowd.labels > 1].mean())
        if crowd.inside.any()
        else 0.1
    )
    parts = packed(brush.rng, brush.side, max(6, brush.diameter * brush.amount(0.12, 0.4)), colony=0)
    relief = (brush.each(parts, 0.5) + brush.rim(parts, 0.015) * brush.sign()) * crowd.inside * brush.amount(0.08, 0.5)
    return picture + ((relief + cloth(brush) * brush.amount(0.03, 0.3)) * contrast)[..., None], crowd


def giants(brush: Brush) -> Picture:
    """Things of very different sizes."""
    rng, kind = brush.rng, brush.rng.random()
    crowd = scattered(rng, brush.side, brush.diameter * 0.75, giants=int(rng.integers(1, 4)))
    if kind < 0.55:
        return solids(brush, crowd, ground(brush))
    return (transmitted if kind < 0.75 else scanned if kind < 0.9 else glowing)(brush, crowd)


def wrapped(brush: Brush) -> Picture:
    """Coins, sweets, packets and fruit, whose faces are pictures, on any ground."""
    rng, side = brush.rng, brush.side
    floor, within = dish(brush, ground(brush)) if brush.chance(0.2) else (ground(brush), None)
    if within is None and brush.chance(0.2):
        floor = blur(
            cv2.resize(brush.surfaces.photo(rng), (side, side)).astype(np.float32) / 255,
            brush.diameter * brush.amount(0.05, 0.3),
        )
    crowd = scattered(rng, side, brush.diameter, within)
    if brush.chance(0.5):
        face: Image = brush.surfaces.printed(rng, 96, [brush.surfaces.colour(rng) for _ in range(3)]) / 255
    else:
        face = brush.surfaces.natural(rng, 96, 96).astype(np.float32) / 255
    along, across = crowd.own_axes()
    face = blur(face, 38 / brush.diameter)
    faces = cv2.remap(face, along * 34 + 48, across * 34 + 48, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REFLECT)
    share, own = rng.uniform(0.4, 1), brush.chance(0.6)
    picture, _ = solids(
        brush, crowd, floor, lambda paint: paint * own + (faces - faces.mean((0, 1)) * own) * (share if own else 1)
    )
    return (
        cv2.blur(picture, (max(1, int(brush.diameter * rng.uniform(0.05, 0.35))), 1)) if brush.chance(0.2) else picture
    ), crowd


def bubbles(brush: Brush) -> Picture:
    """Drops, bubbles and yeast: a dark ring around the ground's own tone."""
    rng, crowd = brush.rng, scattered(brush.rng, brush.side, brush.diameter)
    ring = np.exp(-np.square((crowd.core - rng.uniform(0, 0.15)) / brush.amount(0.1, 0.5))) * crowd.inside
    inner = crowd.core**2 * rng.uniform(-0.15, 0.5) + brush.texture() * crowd.inside * brush.amount(0.01, 0.12)
    halo = brush.rim(crowd, 0.1) * (1 - crowd.inside) * rng.uniform(0, 0.4)
    picture = (inner + halo - ring * brush.patchy(0.3)) * brush.amount(0.15, 0.55) * brush.sign(0.8)
    return brush.tinted(0.58 + picture + brush.texture() * 0.008, 0.3), crowd


def interlocked(brush: Brush) -> Crowd:
    """Returns regions of every size and of no simple shape, which fill the picture."""
    rng, side, size = brush.rng, brush.side, brush.amount(0.7, 1.3)
    rough, long = rng.uniform(0.1, 0.4), brush.amount(1, 2)
    fields = np.stack(
        [brush.noise(size) + brush.noise(size / 3) * rough + rng.normal(0, 0.3) for _ in range(rng.integers(5, 10))]
    )
    phases = cv2.resize(
        fields.argmax(0).astype(np.uint8)[:, : int(side / long)], (side, side), interpolation=cv2.INTER_NEAREST
    )
    parts = connected_parts(cv2.medianBlur(phases, 3) + 1, connectivity=1).astype(np.int32)
    specks = np.bincount(parts.ravel())[parts] < (brush.diameter / 4) ** 2
    _, nearest = cv2.distanceTransformWithLabels(specks.view(np.uint8), cv2.DIST_L2, 3, labelType=cv2.DIST_LABEL_PIXEL)
    crowd = Crowd(side, brush.diameter)
    crowd.labels = (
        np.unique(np.r_[0, parts[~specks]][nearest], return_inverse=True)[1].reshape(side, side).astype(np.int32) + 2
    )
    crowd.places += [(0, 0, rng.uniform(0, 7), brush.diameter / 2, 0) for _ in range(crowd.labels.max() - 1)]
    return crowd.finish()


def alloy(brush: Brush) -> Picture:
    """Grains that interlock, and differ more in hue than in brightness."""
    picture, crowd = grains(brush, interlocked(brush))
    grey = picture.mean(2, keepdims=True)
    picture = picture - (grey - grey.mean()) * brush.rng.uniform(0, 0.5)
    return picture + (cloth(brush) * picture.std((0, 1)).mean() * brush.amount(0.03, 0.3))[..., None], crowd


def neuropil(brush: Brush) -> Picture:
    return walled(brush, interlocked(brush))


def hardware(brush: Brush) -> Picture:
    """Washers, nuts, rods and screws, whose holes and lengths suggest another size than theirs."""
    rng, kind = brush.rng, brush.rng.random()
    shape = rng.choice(["ring", "ring", "ring", "ring", "rod", "rod", "screw", "gear", "worm"])
    crowd = scattered(rng, brush.side, brush.diameter, shape=shape)
    while crowd.layers.sum() > 1.12 * crowd.inside.sum():
        crowd = scattered(rng, brush.side, brush.diameter, shape=shape)
    if kind < 0.4:
        return solids(brush, crowd, ground(brush))
    if kind < 0.55 and shape != "ring":
        return transmitted(brush, crowd)
    floor = brush.colour() * 0.35 + brush.chance(0.35) * 0.6
    step = (
        (1 if floor.mean() < 0.5 else -1) * rng.uniform(0.25, 0.6) * np.exp(brush.each(crowd, brush.amount(0.005, 0.1)))
    )
    return floor + (step * crowd.inside)[..., None], crowd


def creased(brush: Brush) -> Picture:
    """Coffee, wheat and scored tablets, whose groove is darker than their outline."""
    rng = brush.rng
    crowd = scattered(
        rng, brush.side, brush.diameter, count=int(brush.amount(3, 25)), shape=rng.choice(["oval", "oval", "disc"])
    )
    along, across = crowd.own_axes()
    away = across + np.sin(along * 3 + crowd.labels) * rng.uniform(0, 0.12) + brush.each(crowd, 0.08)
    groove = np.exp(-np.square(away / rng.uniform(0.07, 0.2))) * (brush.each(crowd, 1) > -0.6)
    floor, tone = brush.colour() + (brush.texture() * brush.amount(0.003, 0.03))[..., None], brush.colour()
    dark = np.maximum(groove, brush.rim(crowd, rng.uniform(0.03, 0.1)) * rng.random() * brush.patchy(0.5)).clip(
        0, 1
    ) * rng.uniform(0.5, 1)
    sheen = (brush.noise(brush.amount(0.1, 0.4)) * 0.3 + 0.7).clip(0, 1) * rng.uniform(0, 1)
    return solids(
        brush,
        crowd,
        floor,
        lambda paint: (paint + (floor * 1.1 - paint) * sheen[..., None]) * (1 - dark[..., None] * (1 - tone * 0.4)),
    )


PARTS: Sequence[Look] = [hardware] * 5 + [creased] * 2
LOOKS: Sequence[Look] = [lonely] * 4 + [lumps] * 3 + [giants] * 3 + [wrapped] * 3 + [alloy] * 3 + [bubbles, neuropil]
