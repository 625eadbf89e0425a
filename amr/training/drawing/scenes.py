"""The kinds of drawn scene. Each returns a canvas, and the camera noise that it can bear."""

from collections.abc import Sequence

import cv2
import numpy as np

from arrays import Colour, Points, Rng
from drawing.canvas import Canvas, Drawing, blob, made_shape, turned
from drawing.surfaces import Surfaces, log_uniform, smooth_noise


def skyline(rng: Rng, width: int, level: float, slope: float) -> Points:
    x = np.arange(-2, width + 3, 2.0)
    y = level + slope * (x - width / 2)
    kind = rng.random()
    if kind < 0.55:
        height, decay = log_uniform(rng, 2, 35), rng.uniform(0.35, 0.7)
        for octave, cell in enumerate((60, 24, 9, 4, 1.5)):
            y += smooth_noise(rng, 1, len(x), cell)[0] * height * decay**octave
    elif kind < 0.7:
        y += rng.normal(0, 20, len(x))[np.cumsum(rng.random(len(x)) < 0.06)]
    outline: Points = np.r_[np.c_[x, y], [[width + 2, 2000], [-2, 2000]]]
    return outline


def _thing(rng: Rng, centre: Points, radius: float) -> list[Points]:
    """Returns the outlines of an animal, a plant, a building or a post."""
    kind = rng.random()
    if kind < 0.1:
        half = np.array([rng.uniform(2.5, 7), radius * 1.5])
        return [turned(np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) * half, rng.normal(0, 0.2)) + centre]
    if kind < 0.3:
        return [turned(made_shape(rng), rng.normal(0, 0.3)) * radius + centre]
    roughness = rng.uniform(0, 0.07) if rng.random() < 0.4 else 0
    body = blob(rng, rng.uniform(0.15, 0.5), roughness) * [1, rng.uniform(0.4, 1)]
    outlines = [turned(body, rng.uniform(0, 7)) * radius + centre]
    for _ in range(rng.integers(0, 6) if kind < 0.7 else 0):
        limb = blob(rng, 0.2) * [rng.uniform(0.4, 0.8), rng.uniform(0.08, 0.3)] + [0.7, 0]
        outlines.append(turned(limb, rng.uniform(0, 7)) * radius + centre)
    return outlines


def outdoors(rng: Rng, surfaces: Surfaces, height: int, width: int) -> Drawing:
    """Layers of land behind a few things, all with the textures of real photos."""
    canvas = Canvas(surfaces.natural(rng, height, width))
    # The things of one real scene are closer in colour than those of different photos.
    tint, likeness = surfaces.colour(rng), rng.uniform(0, 0.7)
    canvas.image += (tint - canvas.image.mean((0, 1))) * likeness

    def add(outlines: Sequence[Points], roundness: float) -> None:
        covered = canvas.cover(outlines)
        if covered:
            window, share = covered
            fill = surfaces.natural(rng, *share.shape)
            fill += (tint - fill.mean((0, 1))) * likeness
            if roundness:
                bulge = cv2.blur(share, (max(3, min(share.shape) // 4),) * 2)
                slope = rng.normal() * np.gradient(bulge, axis=0) + rng.normal() * np.gradient(bulge, axis=1)
                fill *= np.exp(roundness * (slope * min(share.shape) / 4 + bulge - 1))[..., None]
            canvas.paint(window, share, fill, canvas.new_label(), log_uniform(rng, 0.2, 1.3))

    for level in np.sort(rng.uniform(0.1, 0.9, rng.integers(0, 5))):
        add([skyline(rng, width, level * height, rng.normal(0, 0.2))], 0)
        for _ in range(rng.poisson(0.8)):
            add(_thing(rng, np.array([rng.uniform(0, width), level * height]), log_uniform(rng, 12, 80)), 0)
    if rng.random() < 0.25:
        canvas.image = cv2.GaussianBlur(canvas.image, (0, 0), rng.uniform(1, 3.5))
    for radius in sorted((log_uniform(rng, 12, 130) for _ in range(rng.integers(1, 8))), reverse=True):
        outlines = _thing(rng, rng.uniform(0.1, 0.9, 2) * (width, height), radius)
        if rng.random() < 0.3:
            offset = rng.normal(0, radius / 5, 2)
            canvas.shadow([o + offset for o in outlines], rng.uniform(0.1, 0.5), rng.uniform(2, 8))
        add(outlines, rng.uniform(0, 0.4))
    canvas.light_unevenly(rng, rng.uniform(0, 0.15))
    return canvas, 5


def _solid(rng: Rng) -> list[tuple[Points, tuple[float, float]]]:
    """Returns the faces of a box or a can as corners, and the share of the print that each shows."""
    if rng.random() < 0.55:
        angle = np.pi / 4 + np.arange(5) * np.pi / 2
        half = np.array([rng.uniform(0.7, 1.5), rng.uniform(0.25, 1.2), rng.uniform(0.2, 1.3)])
    else:
        angle = np.linspace(0, 2 * np.pi, 21)
        half = np.array([1, 1, rng.uniform(0.4, 2.5)]) * rng.uniform(0.4, 0.8)
    ring = np.c_[np.cos(angle), np.sin(angle), np.ones(len(angle))] * half
    low = ring * [1, 1, -1] * ([1, 1, 1] if len(angle) == 5 or rng.random() < 0.6 else [0.65, 0.65, 1])
    sides = len(angle) - 1
    spans = [(0, 1) if sides == 4 else (i % 10 / 10, (i % 10 + 1) / 10) for i in range(sides)]
    faces = [(np.array([ring[i], low[i], low[i + 1], ring[i + 1]]), spans[i]) for i in range(sides)]
    return faces + [(ring[:-1], (0, 1)), (low[-2::-1], (0, 1))]


def _add_solid(
    rng: Rng, surfaces: Surfaces, canvas: Canvas, foot: Points, size: float, pitch: float, light: Points
) -> None:
    faces = _solid(rng)
    tilt = rng.choice([0, 0, 0, np.pi / 2, rng.uniform(0, 1.5)])
    pose = cv2.Rodrigues(np.array([0, 0, rng.uniform(0, 7)]))[0] @ cv2.Rodrigues(np.array([tilt, 0, 0.0]))[0]
    faces = [(corners @ pose.T, span) for corners, span in faces]
    floor = min(corners[:, 2].min() for corners, _ in faces)
    view = np.array([[1, 0, 0], [0, -np.sin(pitch), -np.cos(pitch)]])
    towards_camera = np.array([0, -np.cos(pitch), np.sin(pitch)])
    points = np.concatenate([corners for corners, _ in faces]) - [0, 0, floor]
    for reach, darkness, softness in ((1, rng.uniform(0.05, 0.4), rng.uniform(1.5, 9)), (0.1, 0.25, 3)):
        cast = (points - reach * points[:, 2:] * light / light[2]) * [1, 1, 0] @ view.T * size + foot
        canvas.shadow([cv2.convexHull(cast.astype(np.float32))[:, 0]], darkness, softness)
    palette = [surfaces.colour(rng) for _ in range(3)] + [np.full(3, rng.uniform(170, 250))]
    plain, label, side = rng.random() < 0.3, canvas.new_label(), 96
    wrapper = surfaces.printed(rng, side, palette)
    outline = cv2.convexHull((points @ view.T * size + foot).astype(np.float32))[:, 0]
    covered = canvas.cover([outline])
    if not covered:
        return
    window, share = covered
    fill = np.full((*share.shape, 3), palette[0], np.float32)
    for corners, (start, end) in faces:
        normal = np.cross(corners[1] - corners[0], corners[2] - corners[1])
        normal /= np.linalg.norm(normal)
        if normal @ towards_camera < 0.02:
            continue
        seen = (corners - [0, 0, floor]) @ view.T * size + foot - (window[1].start, window[0].start)
        paint = palette[0]
        if not plain:
            face = surfaces.printed(rng, side, palette) if end - start == 1 else wrapper
            anchors = seen[:: len(seen) // 4][:3].astype(np.float32)
            place = cv2.getAffineTransform(np.array([[start, 0], [start, 1], [end, 1]], np.float32) * side, anchors)
            paint = cv2.warpAffine(face, place, share.shape[::-1], borderMode=cv2.BORDER_REFLECT)
        inside = cv2.fillConvexPoly(np.zeros(share.shape, np.uint8), np.round(seen).astype(np.int32), 1)
        np.copyto(fill, paint * (0.72 + 0.35 * (normal @ light)), where=inside[..., None] > 0, casting="unsafe")
    canvas.paint(window, share, cv2.GaussianBlur(fill, (0, 0), 0.6), label)


def solids(rng: Rng, surfaces: Surfaces, height: int, width: int) -> Drawing:
    """Boxes and cans, printed or plain, that stand on a surface and cast shadows."""
    canvas = outdoors(rng, surfaces, height, width)[0] if rng.random() < 0.5 else None
    top = surfaces.colour(rng) * 0.6 + rng.uniform(20, 100)
    top = top + surfaces.grain(rng, height, width) * log_uniform(rng, 0.5, 9)
    if rng.random() < 0.2:
        top = surfaces.material(rng, height, width)
    if canvas is None:
        canvas = Canvas(top)
    else:
        corners = np.array([[0.15, 0.15], [0.85, 0.15], [1.2, 1.2], [-0.2, 1.2]]) + rng.normal(0, 0.1, (4, 2))
        covered = canvas.cover([corners * (width, height)])
        assert covered, "the table lies across the picture"
        window, share = covered
        canvas.paint(window, share, top[window], canvas.new_label())
    light = np.append(rng.normal(0, 0.5, 2), 1)
    pitch, size, spread = rng.uniform(0.4, 1.3), log_uniform(rng, 22, 70), rng.uniform(0.1, 0.25)
    feet = rng.normal((0.5, 0.6), spread, (rng.integers(1, 12), 2)) * (width, height)
    for foot in feet[np.argsort(feet[:, 1])]:
        _add_solid(rng, surfaces, canvas, foot, size * rng.uniform(0.6, 1.3), pitch, light / np.linalg.norm(light))
    canvas.light_unevenly(rng, rng.uniform(0, 0.2))
    return canvas, 5


def _places(rng: Rng, count: int, radius: float, height: int, width: int) -> Points:
    if rng.random() < 0.3:
        step = max(radius * rng.uniform(2.3, 4), np.sqrt(height * width / count))
        grid = np.mgrid[step / 2 : width : step, step / 2 : height : step].reshape(2, -1).T
        return grid + rng.normal(0, radius * rng.uniform(0, 0.15), grid.shape)
    gap, places = radius * rng.choice([1.5, 1.9, 2.4, 2.8]), np.empty((0, 2))
    for place in rng.uniform(0, 1, (3 * count, 2)) * (width, height):
        if len(places) < count and (np.linalg.norm(places - place, axis=1) > gap).all():
            places = np.r_[places, [place]]
    return places


def parts(rng: Rng, surfaces: Surfaces, height: int, width: int) -> Drawing:
    """From one to hundreds of parts on a ground: plain or textured, faint or clear."""
    radius = log_uniform(rng, 2.5, 30) if rng.random() < 0.7 else rng.uniform(20, 80)
    count = int(log_uniform(rng, 1.5, max(4, min(400, height * width / (6 * radius**2)))))
    count = max(count, int(log_uniform(rng, 1, 60 / radius + 3)))
    contrast = log_uniform(rng, 6, 30) if rng.random() < 0.3 else rng.uniform(30, 150)
    ground = np.clip(surfaces.colour(rng), 20, 235)
    ground_grain = contrast * log_uniform(rng, 0.02, 0.22) * (rng.random() < 0.5)
    canvas = Canvas(ground + surfaces.grain(rng, height, width) * np.float32(ground_grain))

    def colour() -> Colour:
        away = np.sign(rng.uniform(40, 215) - ground.mean()) + rng.normal(0, rng.choice([0, 0.3, 1]), 3)
        tone: Colour = ground + away / np.abs(away).max() * contrast * rng.uniform(1, 1.3)
        return tone

    alike, shape, common = rng.random(2) < 0.6, made_shape(rng), colour()
    grain = surfaces.grain(rng, height, width) * contrast * rng.uniform(0.05, 0.45) * (rng.random() < 0.5)
    bulge, shine, hole = (rng.uniform(0.2, 0.6, 3) * (rng.random(3) < (0.45, 0.2, 0.12))).tolist()
    shadow = rng.normal(0, radius / 6, 2) if contrast > 40 and rng.random() < 0.35 else None
    light, variety, blur = rng.normal(0, 0.5, 2), rng.uniform(0, 0.3), log_uniform(rng, 0.2, 0.5 + radius / 20)
    for place in _places(rng, count, radius, height, width):
        own = max(2.5, radius * np.exp(rng.normal(0, variety)))
        outline = turned(shape if alike[0] else made_shape(rng), rng.uniform(0, 7)) * own
        if shadow is not None:
            canvas.shadow([outline + place + shadow], 0.25, 1 + own / 8)
        covered = canvas.cover([outline + place], hole=outline * hole + place if hole and own > 10 else None)
        if covered:
            window, share = covered
            y, x = (np.mgrid[window].astype(np.float32) - place[::-1, None, None]) / own
            relief = bulge * (light[0] * x + light[1] * y - 0.7 * np.minimum(x * x + y * y, 1.2))
            base = ground + (common - ground) * rng.uniform(0.85, 1.2) if alike[1] else colour()
            fill = base + (base - ground) * relief[..., None] * 0.7 + grain[window]
            fill += (2 * shine * contrast * np.exp(-((x - light[0] / 2) ** 2 + (y + 0.3) ** 2) * 20))[..., None]
            canvas.paint(window, share, fill, canvas.new_label(), blur)
    canvas.light_unevenly(rng, rng.uniform(0, min(0.35, contrast / 200)) * (rng.random() < 0.6))
    return canvas, contrast * min(0.35, 0.06 * radius)


def panels(rng: Rng, surfaces: Surfaces, height: int, width: int) -> Drawing:
    """Flat fields that meet, as in a drawing, a map or a test card."""
    tint, variety = surfaces.colour(rng), log_uniform(rng, 0.25, 1)
    colours = [tint]
    canvas = Canvas(np.full((height, width, 3), tint, np.float32))
    for _ in range(rng.integers(1, 9)):
        colour = tint + (rng.uniform(0, 255, 3) - tint) * variety
        outline = turned(made_shape(rng), rng.choice([0, rng.uniform(0, 7)])) * log_uniform(rng, 20, 300)
        covered = canvas.cover([outline + rng.uniform(0, 1, 2) * (width, height)])
        if covered and min(np.abs(colour - other).max() for other in colours) > 14:
            colours.append(colour)
            canvas.paint(covered[0], np.round(covered[1]), colour, canvas.new_label())
    return canvas, 6


def blank(rng: Rng, surfaces: Surfaces, height: int, width: int) -> Drawing:
    """Nothing but a ground, so that noise and uneven light alone make no region."""
    grain = surfaces.grain(rng, height, width) * np.float32(rng.choice([0, 0, 3, 10]))
    canvas = Canvas(surfaces.colour(rng) + grain)
    canvas.light_unevenly(rng, rng.choice([0, 0.03, 0.2]))
    return canvas, 40


KINDS = [outdoors] * 10 + [solids] * 6 + [parts] * 7 + [panels, blank]
