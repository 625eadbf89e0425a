"""How a drawn crowd looks under a camera or a microscope. Each look returns floats from about 0 to 1."""

from collections.abc import Callable, Sequence

import cv2
import numpy as np

from arrays import Colour, Image, Mask, Rng
from drawing.crowd_layouts import Crowd, packed, scattered
from drawing.surfaces import Surfaces, log_uniform, smooth_noise


def blur(image: Image, sigma: float) -> Image:
    if sigma > 6:
        small = cv2.resize(image, None, fx=0.25, fy=0.25, interpolation=cv2.INTER_AREA)
        return cv2.resize(blur(small, sigma / 4), image.shape[1::-1])
    return cv2.GaussianBlur(image, (0, 0), max(0.3, sigma))


class Brush:
    """Textures and marks whose sizes are given in the objects' diameters."""

    def __init__(self, rng: Rng, surfaces: Surfaces, side: int, diameter: float) -> None:
        self.rng, self.surfaces, self.side, self.diameter = rng, surfaces, side, diameter

    def chance(self, probability: float) -> bool:
        return self.rng.random() < probability

    def amount(self, least: float, greatest: float) -> float:
        return log_uniform(self.rng, least, greatest)

    def sign(self, positive: float = 0.5) -> int:
        return 1 if self.chance(positive) else -1

    def noise(self, size: float) -> Image:
        return smooth_noise(self.rng, self.side, self.side, float(np.clip(size * self.diameter, 1, 200)))

    def texture(self) -> Image:
        """Returns one channel about 0 with a deviation of about 1."""
        kind = self.rng.random()
        if kind < 0.5:
            return (self.noise(self.amount(0.02, 0.12)) + self.noise(self.amount(0.05, 0.35)) * self.rng.random()) * 0.9
        if kind < 0.62:
            return self.streaks()
        if kind < 0.72:
            veins: Image = 1.2 - 3 * np.exp(-np.square(self.noise(self.amount(0.07, 0.25)) * 2.5))
            return veins
        return self.surfaces.grain(self.rng, self.side, self.side)[..., 0].clip(-3, 3)

    def streaks(self) -> Image:
        rows, long = int(self.side / max(1.2, self.diameter * self.amount(0.03, 0.2))) + 2, self.amount(4, 30)
        coarse = self.rng.standard_normal((rows, int(rows / long) + 2), np.float32)
        lines = cv2.resize(coarse, (self.side, self.side), interpolation=cv2.INTER_CUBIC)
        turn = cv2.getRotationMatrix2D((self.side / 2, self.side / 2), self.rng.uniform(0, 180), 1.3)
        return cv2.warpAffine(lines, turn, lines.shape, borderMode=cv2.BORDER_REFLECT)

    def specks(self, for_each_object: float, size: float, hollow: bool = False) -> Image:
        """Returns small ellipses from 0 to 1."""
        marks = np.zeros((self.side, self.side), np.uint8)
        count = min(1500, self.rng.poisson(for_each_object * (self.side / self.diameter) ** 2))
        for x, y, scale, thin, turn, tone in self.rng.random((count, 6)).tolist():
            radius = size * self.diameter * (0.5 + scale) * 4
            axes, centre = (
                (int(radius), int(radius * (0.55 + 0.45 * thin))),
                (int(x * self.side * 4), int(y * self.side * 4)),
            )
            cv2.ellipse(marks, centre, axes, turn * 180, 0, 360, 128 + 127 * tone, 1 if hollow else -1, shift=2)
        return blur(marks.astype(np.float32) / 255, max(0.5, size * self.diameter * 0.15))

    def each(self, crowd: Crowd, spread: float) -> Image:
        """Returns a value for each object, about 0."""
        return (self.rng.standard_normal(crowd.count, np.float32) * spread)[crowd.labels] * crowd.inside

    def colour(self) -> Colour:
        colour = self.surfaces.colour(self.rng) / 255
        return colour if self.chance(0.7) else np.full(3, self.rng.uniform(0.03, 0.97), np.float32)

    def rim(self, crowd: Crowd, width: float) -> Image:
        uneven = np.exp(self.noise(0.5) * self.rng.uniform(0, 0.35))
        rim: Image = np.exp(-np.square((crowd.depth - 0.5) / (max(0.7, width * self.diameter) * uneven)))
        return rim

    def patchy(self, most: float) -> Image:
        return (1 + self.noise(self.amount(0.2, 0.8)) * self.rng.uniform(0, most)).clip(0, 1.6)

    def slopes(self, height: Image, smoothing: float = 0.8) -> tuple[Image, Image]:
        smooth = blur(height, smoothing)
        return cv2.Sobel(smooth, -1, 1, 0, scale=1 / 8), cv2.Sobel(smooth, -1, 0, 1, scale=1 / 8)

    def facets(self, crowd: Crowd) -> Image:
        """Returns sectors or bands of each object, each with a tone of its own."""
        along, across = crowd.own_axes()
        place = (
            np.arctan2(across, along) * self.rng.uniform(0.4, 1) if self.chance(0.5) else across * self.amount(0.7, 3)
        )
        index = (np.floor(place).astype(np.int32) + crowd.labels * 7) % 64
        return self.rng.standard_normal(64, np.float32)[index] * crowd.inside

    def tinted(self, grey: Image, probability: float) -> Image:
        if not self.chance(probability):
            return grey
        low, high = (self.colour() * 0.3, 0.5 + self.colour() * 0.6)
        tinted: Image = low + grey[..., None] * (high - low)
        return tinted


Picture = tuple[Image, Crowd]
Look = Callable[[Brush], Picture]


def ground(brush: Brush) -> Image:
    """Returns a table, a belt, cloth or soil, in colour."""
    rng, side, kind = brush.rng, brush.side, brush.rng.random()
    if kind < 0.22:
        return brush.surfaces.material(rng, side, side) / 255
    grain = brush.texture() * brush.amount(0.003, 0.06) * (kind < 0.85)
    if brush.chance(0.1):
        grain = grain + ruled(brush) * brush.sign() * brush.amount(0.05, 0.3)
    return brush.colour() + grain[..., None]


def ruled(brush: Brush) -> Image:
    """Returns a few scratches, seams or hairs."""
    lines = np.zeros((brush.side, brush.side), np.uint8)
    for _ in range(brush.rng.integers(1, 6)):
        start, end = brush.rng.uniform(-0.3, 1.3, (2, 2)) * brush.side
        share = np.linspace(0, 1, 12)[:, None]
        path = (
            start
            + (end - start) * share
            + np.sin(share * 3) * brush.rng.normal(0, brush.side / 10, 2) * brush.chance(0.5)
        )
        cv2.polylines(
            lines,
            [path.astype(np.int32)],
            False,
            255,
            max(1, int(brush.diameter * brush.amount(0.02, 0.08))),
            cv2.LINE_AA,
        )
    return lines.astype(np.float32) / 255


def dish(brush: Brush, floor: Image) -> tuple[Image, Mask]:
    """Puts the floor in a dish or a tray. Returns the picture and where objects may lie."""
    rng, side = brush.rng, brush.side
    y, x = np.mgrid[:side, :side].astype(np.float32)
    x, y = np.abs(x - side * rng.uniform(0.2, 0.8)), np.abs(y - side * rng.uniform(0.2, 0.8))
    out = (np.hypot(x, y) if brush.chance(0.6) else np.maximum(x, y)) - max(
        side * rng.uniform(0.42, 0.75), brush.diameter * 2.6
    )
    wall = brush.diameter * brush.amount(0.08, 0.6)
    floor = floor + (brush.colour() - floor) * out.clip(0, 1)[..., None]
    return floor + (brush.colour() - floor) * (out - wall).clip(0, 1)[..., None], out < 0


def markings(brush: Brush, crowd: Crowd) -> Image:
    """Returns what is printed on or cut into the objects, from 0 to 1."""
    rng, kind = brush.rng, brush.rng.random()
    along, across = crowd.own_axes()
    if kind < 0.35:
        crease = (
            across + np.sin(along * 3 + crowd.labels) * rng.uniform(0, 0.12) - brush.each(crowd, rng.uniform(0, 0.2))
        )
        marks = np.exp(-np.square(crease / rng.uniform(0.05, 0.14))) * (crowd.core > rng.uniform(0, 0.3))
    elif kind < 0.65:
        face = np.zeros((96, 96), np.uint8)
        word = "".join(chr(c) for c in rng.integers(48, 91, rng.integers(1, 4)))
        cv2.putText(face, word, (48 - 11 * len(word), 58), int(rng.integers(0, 5)), 1.1, 255, int(rng.integers(2, 5)))
        if brush.chance(0.4):
            cv2.circle(face, (48, 48), int(rng.integers(24, 35)), 255, 2)
        marks = cv2.remap(face, along * 38 + 48, across * 38 + 48, cv2.INTER_LINEAR).astype(np.float32) / 255
    elif kind < 0.78:
        marks = (np.sin((along if brush.chance(0.5) else across) * brush.amount(5, 16)) * 2).clip(0, 1) * 0.6
    elif kind < 0.86:
        marks = (along * 20).clip(0, 1) * 0.6
    else:
        marks = (brush.noise(brush.amount(0.08, 0.3)) * 2 - rng.uniform(0.5, 2)).clip(0, 1)
    marked: Image = marks * (rng.random(crowd.count) < rng.choice([0.6, 1]))[crowd.labels] * crowd.inside
    return marked


def solids(
    brush: Brush, crowd: Crowd | None = None, floor: Image | None = None, coat: Callable[[Image], Image] | None = None
) -> Picture:
    """Seeds, pills, parts, fruit and stones under a lamp."""
    rng, diameter = brush.rng, brush.diameter
    if crowd is None:
        floor, within = dish(brush, ground(brush)) if brush.chance(0.15) else (ground(brush), None)
        crowd = scattered(rng, brush.side, diameter, within)
    assert floor is not None, "a crowd comes with its floor"
    backdrop = floor[::8, ::8].mean((0, 1))
    tones: list[Colour] = []
    while len(tones) < 2:
        tone = brush.colour()
        if np.abs(tone - backdrop).max() > 0.18 or brush.chance(0.12):
            tones.append(tone)
    colours = np.array(tones)[crowd.kinds] * np.exp(rng.normal(0, brush.amount(0.01, 0.25), (crowd.count, 1)))
    colours = (colours + rng.normal(0, brush.amount(0.003, 0.1), colours.shape)).astype(np.float32)
    if brush.chance(0.12):
        colours = np.array([brush.colour() for _ in range(6)])[rng.integers(6, size=crowd.count)]
    paint = colours[crowd.labels] if coat is None else coat(colours[crowd.labels])
    if brush.chance(0.4):
        ink = brush.colour() if brush.chance(0.5) else paint * rng.uniform(0.15, 0.7)
        paint = paint + (ink - paint) * (markings(brush, crowd) * rng.uniform(0.3, 1))[..., None]
    rough = brush.noise(brush.amount(0.1, 0.4)) * diameter * brush.amount(0.002, 0.03) * brush.chance(0.5)
    dx, dy = brush.slopes(crowd.height + rough * crowd.inside)
    lamp, tilt = rng.normal(0, 0.5, 2).tolist(), 1 / np.sqrt(1 + dx * dx + dy * dy)
    lit = ((1 - lamp[0] * dx - lamp[1] * dy) * tilt).clip(0, 1.5)
    shade = (1 + (lit - 1) * rng.uniform(0.1, 0.9)) * np.exp(brush.texture() * brush.amount(0.005, 0.2))
    shade = shade * (1 - brush.rim(crowd, 0.025) * rng.uniform(0, 0.45))
    if brush.chance(0.2):
        shade = shade * np.exp(brush.facets(crowd) * brush.amount(0.05, 0.25))
    gloss = (
        ((lit / np.sqrt(1 + lamp[0] ** 2 + lamp[1] ** 2)).clip(0, 1) ** brush.amount(8, 80))
        if brush.chance(0.4)
        else 0 * lit
    )
    paint = paint * shade[..., None] + (gloss * brush.amount(0.08, 0.7))[..., None]
    picture = floor + (paint - floor) * crowd.inside[..., None]
    if brush.chance(0.75):
        fall = np.array([[1, 0, -lamp[0] * diameter * 0.25], [0, 1, -lamp[1] * diameter * 0.25]], np.float32)
        above = cv2.warpAffine(
            blur(crowd.height, diameter * brush.amount(0.03, 0.2)),
            fall,
            crowd.height.shape,
            borderMode=cv2.BORDER_REPLICATE,
        )
        picture *= (1 - ((above - crowd.height) / (diameter * 0.15)).clip(0, 1) * rng.uniform(0.1, 0.7))[..., None]
    if brush.chance(0.25):
        picture += (
            brush.specks(brush.amount(0.05, 1.5), brush.amount(0.015, 0.05)) * brush.sign() * brush.amount(0.1, 0.5)
        )[..., None]
    return picture, crowd


def silhouettes(brush: Brush) -> Picture:
    """Parts of one flat tone, as over a backlight or after a threshold. Only their outline parts them."""
    floor: Image = brush.colour() + np.zeros((brush.side, brush.side, 1), np.float32)
    floor, within = dish(brush, floor) if brush.chance(0.25) else (floor, None)
    crowd = scattered(brush.rng, brush.side, brush.diameter, within)
    while crowd.layers.sum() > 1.06 * crowd.inside.sum() or crowd.inside.mean() > 0.55:
        crowd = scattered(brush.rng, brush.side, brush.diameter, within)
    tone = (floor[brush.side // 2, brush.side // 2] + brush.rng.uniform(0.3, 0.7) + brush.rng.normal(0, 0.04, 3)) % 1
    return floor + (tone.astype(np.float32) - floor) * crowd.inside[..., None], crowd


def transmitted(brush: Brush, crowd: Crowd | None = None) -> Picture:
    """Particles, drops and cells that light or electrons pass through."""
    rng, crowd = brush.rng, crowd or scattered(brush.rng, brush.side, brush.diameter)
    flat = rng.choice([0, 0.5, 1])
    mass = (crowd.thickness * (1 - flat) + crowd.layers * flat * 0.8) * np.exp(
        brush.each(crowd, brush.amount(0.03, 0.5))
    )
    if brush.chance(0.35):
        mass = mass * np.exp(brush.facets(crowd) * brush.amount(0.1, 0.5))
    if brush.chance(0.5):
        mass = mass * np.exp(brush.noise(brush.amount(0.06, 0.5)) * brush.amount(0.04, 0.4))
    if brush.chance(0.25):
        kernel = ((crowd.core + brush.noise(0.6) * 0.08 - rng.uniform(0.15, 0.6)) * 12).clip(0, 1) * crowd.inside
        mass = mass * (1 + kernel * rng.choice([-0.6, -0.35, 0.6, 1.5]))
    strength = brush.amount(0.2, 3)
    if brush.chance(0.25):
        mass = mass + brush.rim(crowd, brush.amount(0.02, 0.08)) * crowd.inside * brush.amount(0.3, 1.5)
    if brush.chance(0.25):
        mass = mass + (brush.noise(6) * 20).clip(0, 1) * brush.amount(0.03, 0.25)
    picture = np.exp(-blur(mass.astype(np.float32), brush.diameter * brush.amount(0.005, 0.04)) * strength)
    if brush.chance(0.35):
        picture += (picture - blur(picture, brush.diameter * brush.amount(0.03, 0.12))) * brush.amount(0.3, 1.5)
    picture += (
        brush.noise(brush.amount(0.015, 0.07))
        * brush.amount(0.02, 0.3)
        * min(strength, 1)
        * 0.6
        * np.sqrt(picture.clip(0.1))
    )
    picture = picture * rng.uniform(0.5, 0.9) + rng.uniform(0, 0.1)
    return brush.tinted(1 - picture if brush.chance(0.2) else picture, 0.25), crowd


def scanned(brush: Brush, crowd: Crowd | None = None) -> Picture:
    """Powders in a scanning electron microscope, whose rims shine."""
    rng, crowd = brush.rng, crowd or scattered(brush.rng, brush.side, brush.diameter)
    rough = brush.texture() * brush.diameter * brush.amount(0.002, 0.025) * crowd.inside
    dx, dy = brush.slopes(crowd.height + rough)
    steep, lamp = 1 - 1 / np.sqrt(1 + dx * dx + dy * dy), rng.normal(0, 0.12, 2).tolist()
    body = brush.amount(0.08, 0.5) * np.exp(
        brush.each(crowd, brush.amount(0.03, 0.3)) + brush.facets(crowd) * 0.25 * brush.chance(0.3)
    )
    body = (
        body
        + steep * rng.uniform(-0.15, 0.4)
        + np.tanh(lamp[0] * dx + lamp[1] * dy) * 0.5
        + brush.texture() * brush.amount(0.005, 0.08)
    )
    picture = rng.uniform(0.08, 0.4) + body * crowd.inside + brush.texture() * brush.amount(0.004, 0.04)
    if brush.chance(0.3):
        picture += brush.specks(brush.amount(0.1, 4), brush.amount(0.02, 0.07)) * brush.amount(0.04, 0.25)
    hollow = (blur(crowd.height, brush.diameter * 0.15) - crowd.height) / (brush.diameter * 0.15)
    return picture * (1 - hollow.clip(0, 1) * rng.uniform(0, 0.85)), crowd


def cells_of(brush: Brush, pressed: float) -> Crowd:
    if brush.chance(pressed):
        return packed(brush.rng, brush.side, brush.diameter, colony=0.75, ragged=0.2)
    while (crowd := scattered(brush.rng, brush.side, brush.diameter)).layers.sum() > 1.15 * crowd.inside.sum():
        pass
    return crowd


def nucleus(brush: Brush, crowd: Crowd) -> Image:
    along, across = crowd.own_axes()
    away = np.hypot(along - brush.each(crowd, 0.15), across * 1.2 - brush.each(crowd, 0.15))
    centre: Image = ((brush.rng.uniform(0.35, 0.6) - away) * 12).clip(0, 1) * (crowd.core > 0.2)
    return centre


def glowing(brush: Brush, crowd: Crowd | None = None) -> Picture:
    """Fluorescent cells and nuclei, or the same stained and dark."""
    rng, crowd = brush.rng, crowd or cells_of(brush, 0.3)
    body = crowd.thickness.clip(0, 1.5) ** brush.amount(0.15, 1.5) * crowd.inside
    body = body * np.exp(brush.each(crowd, brush.amount(0.08, 0.6)) + brush.texture() * brush.amount(0.03, 0.3))
    body = body * (
        1 + brush.specks(brush.amount(0.5, 6), brush.amount(0.03, 0.1)) * rng.uniform(-0.6, 1) * brush.chance(0.5)
    )
    body = body * (1 - brush.rim(crowd, 0.05) * rng.uniform(0, 0.5))
    centre = nucleus(brush, crowd) * brush.chance(0.3)
    haze = blur(body, brush.diameter * 0.4) * rng.uniform(0, 0.5) + brush.texture() * brush.amount(0.005, 0.1)
    picture = blur(body * (1 + centre * rng.uniform(-0.7, 0.6)), brush.diameter * brush.amount(0.01, 0.07)) + haze
    picture = picture * brush.amount(0.1, 0.6) + rng.uniform(0.02, 0.2)
    if brush.chance(0.25):
        stain = rng.uniform(0.5, 3, 3).astype(np.float32)
        fibres = (brush.streaks() + brush.noise(0.5)).clip(0)[..., None] * rng.uniform(0, 0.15, 3).astype(np.float32)
        return np.exp(
            -picture[..., None] * stain - fibres - centre[..., None] * rng.uniform(0, 1, 3).astype(np.float32)
        ), crowd
    return brush.tinted(picture, 0.3), crowd


def unstained(brush: Brush) -> Picture:
    """Living cells by interference or phase contrast, which show as relief, grain and halo."""
    rng, crowd = brush.rng, cells_of(brush, 0.65)
    own = np.exp(brush.each(crowd, rng.uniform(0.1, 0.5)))
    centre = nucleus(brush, crowd) * brush.chance(0.75)
    grains = (
        brush.noise(brush.amount(0.018, 0.06)) * brush.patchy(0.6)
        + brush.noise(brush.amount(0.06, 0.15)) * rng.random()
    )
    grains = grains * crowd.inside * (0.35 + crowd.core) * (1 - centre * rng.uniform(0.2, 0.8))
    spots = (
        brush.specks(brush.amount(1, 14), brush.amount(0.012, 0.035)) * crowd.inside + brush.specks(5, 0.05) * centre
    )
    groove = brush.rim(crowd, brush.amount(0.008, 0.03)) * brush.patchy(0.7)
    if brush.chance(0.65):
        path = (crowd.thickness * brush.amount(0.15, 2) + crowd.inside * brush.amount(0.05, 0.4)) * own
        path = path + grains * brush.amount(0.04, 0.2) + spots * brush.amount(0.1, 0.6) + centre * rng.normal(0, 0.12)
        path = (path + groove * brush.sign(0.4) * brush.amount(0.1, 0.6)).astype(np.float32)
        dx, dy = brush.slopes(path, max(0.6, brush.diameter * 0.01))
        turn = rng.uniform(0, 7)
        picture = dx * float(np.cos(turn)) + dy * float(np.sin(turn))
        picture = picture + (path - blur(path, max(1.2, brush.diameter * 0.025))) * rng.normal(0, 0.4)
        picture = np.tanh(picture / (picture[crowd.labels > 1].std() + 1e-4 if crowd.inside.any() else 1) / 4) * 4
        picture = picture - crowd.inside * rng.normal(0.1, 0.25) + brush.noise(1.5) * rng.uniform(0, 0.3)
        picture = 0.5 + (picture + brush.texture() * brush.amount(0.03, 0.25)) * brush.amount(0.03, 0.11)
    else:
        path = (crowd.thickness ** brush.amount(0.3, 1) * own + grains * brush.amount(0.02, 0.2) + spots * 0.4).astype(
            np.float32
        )
        path = path + centre * rng.normal(0, 0.2) - groove * rng.uniform(0, 0.5) * crowd.inside
        picture = (path - blur(path, brush.diameter * brush.amount(0.06, 0.4)) * rng.uniform(0.6, 1)) * brush.sign(0.35)
        picture = 0.45 + (picture + brush.texture() * brush.amount(0.005, 0.05)) * brush.amount(0.15, 0.6)
    return picture + brush.specks(brush.amount(0.02, 0.6), 0.025) * rng.normal(0, 0.12), crowd


def walled(brush: Brush, crowd: Crowd | None = None) -> Picture:
    """Tissue, foam and sections, whose cells are parted by walls and hold lesser bodies."""
    rng, crowd = brush.rng, crowd or packed(brush.rng, brush.side, brush.diameter, colony=0.12, ragged=0.2)
    width = brush.amount(0.025, 0.11)
    wall = brush.rim(crowd, width) * brush.patchy(0.45)
    if brush.chance(0.5):
        # Rounded cells leave the corners between them to the wall.
        wall = np.maximum(wall, ((blur(wall, brush.diameter * 0.09) - rng.uniform(0.45, 0.7)) * 6).clip(0, 1) * 0.9)
    if brush.chance(0.15):
        wall = wall - brush.rim(crowd, width / 2.5) * 0.7
    busy = np.exp(brush.each(crowd, rng.uniform(0.1, 0.7)))
    filling = brush.each(crowd, brush.amount(0.02, 0.2)) + brush.texture() * brush.amount(0.03, 0.22) * busy
    if brush.chance(0.6):
        crowded = (brush.each(crowd, 1) + brush.noise(0.7) > rng.uniform(-0.5, 1)) * (crowd.depth > 2)
        filling += (
            brush.specks(brush.amount(2, 25), brush.amount(0.025, 0.07), brush.chance(0.5))
            * crowded
            * brush.amount(0.3, 1)
        )
    if brush.chance(0.55):
        bodies = scattered(
            rng, brush.side, brush.diameter * rng.uniform(0.35, 0.9), (crowd.depth > 2) & (crowd.core > 0.12)
        )
        filling += bodies.inside * (
            rng.uniform(0.3, 0.8) + brush.streaks() * 0.15 + brush.rim(bodies, 0.03) * rng.uniform(0, 0.4)
        )
    elif brush.chance(0.3):
        filling += nucleus(brush, crowd) * rng.uniform(-0.3, 0.9)
    picture = 0.75 - (np.maximum(wall, filling) * 0.6 + (wall + filling) * 0.3) * brush.amount(0.25, 0.7)
    return brush.tinted(0.85 - picture if brush.chance(0.25) else picture, 0.35), crowd


def grains(brush: Brush, crowd: Crowd | None = None) -> Picture:
    """Etched metal and thin sections of rock, whose grains differ in tone."""
    rng, crowd = brush.rng, crowd or packed(brush.rng, brush.side, brush.diameter, colony=0.03, ragged=0.6)
    palette, base = np.array([brush.colour() for _ in range(rng.integers(2, 5))]), brush.colour() * 0.5 + 0.25
    shares = rng.dirichlet(np.full(len(palette), brush.amount(0.2, 1.5)), crowd.count)
    colours = (shares @ palette - palette.mean(0)) * rng.uniform(0.5, 1.2) + rng.normal(
        0, brush.amount(0.02, 0.1), (crowd.count, 1)
    )
    etched, contrast = brush.chance(0.4), float(colours.std(0).mean())
    picture = base + colours.astype(np.float32)[crowd.labels] * (brush.amount(0.1, 1) if etched else 1)
    for _ in range(2):
        mottle = brush.texture() * np.exp(brush.each(crowd, 0.5)) + brush.noise(0.6) * rng.random()
        picture += (
            mottle[..., None] * (rng.normal(0, 0.6, 3) + 0.7).astype(np.float32) * contrast * brush.amount(0.05, 0.35)
        )
    if brush.chance(0.35):
        twins = np.sin(crowd.own_axes()[1] * brush.amount(3, 14)) * (brush.each(crowd, 1) > 0.4)
        picture += (twins.clip(0.4, 0.8) - 0.4)[..., None] * contrast * rng.uniform(-2, 2)
    if etched:
        picture *= (1 - brush.rim(crowd, brush.amount(0.015, 0.05)) * brush.patchy(0.6) * brush.amount(0.2, 0.7))[
            ..., None
        ]
    flaws = brush.specks(brush.amount(0.05, 3), brush.amount(0.02, 0.06)) + ruled(brush) * 0.4 * brush.chance(0.3)
    return blur(
        picture * (1 - flaws * rng.uniform(0, 0.7))[..., None], brush.diameter * brush.amount(0.01, 0.05)
    ), crowd


def nothing(brush: Brush) -> Picture:
    """An empty tray, belt or slide."""
    floor = dish(brush, ground(brush))[0] if brush.chance(0.35) else ground(brush)
    dust = brush.specks(brush.amount(0.01, 0.3), 0.025) * brush.rng.normal(0, 0.1)
    return floor + dust[..., None], Crowd(brush.side, brush.diameter).finish()


LOOKS: Sequence[Look] = (
    [solids] * 8
    + [transmitted] * 3
    + [unstained] * 4
    + [walled] * 3
    + [grains] * 3
    + [scanned] * 2
    + [glowing] * 2
    + [silhouettes] * 2
    + [nothing]
)
