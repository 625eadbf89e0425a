"""Writes the scenes that the choice is fitted on into OUT/KIND/images and OUT/KIND/truth.

They are a sample of each labelled kind, changed copies of those, drawn crowds, and composed scenes, each of which is of
a kind of its own. A second run writes only what is missing.
"""

import argparse
from collections.abc import Sequence
from pathlib import Path

import cv2
import numpy as np

import draw_crowds
from arrays import Floats, Image, Mask, Points, Rng
from draw_collages import stamps
from drawing import crowd_looks, crowd_traps
from drawing.camera import photograph
from drawing.surfaces import Surfaces, log_uniform, smooth_noise
from image_files import read_image, write_image
from thorough import sprites
from thorough.candidates import CLUTTER, FAMILY_LABELS

# How many images of each labelled set. Those of a set are much alike, so more would add little.
REAL = {"nuclei": 24, "things/tools": 16, "things/bottles": 8}
REAL |= {f"crowds/{kind}": 14 for kind in ("organs", "pipes")}
REAL |= {f"crowds/{kind}": 12 for kind in ("crystals", "medulla")}
REAL |= {f"crowds/{kind}": 10 for kind in ("capsules", "fibroblasts", "mushrooms", "pills", "powder")}
REAL |= {"crowds/pebbles": 7, "crowds/logs": 6, "crowds/rocks": 6}
CHANGED = ("fibroblasts", "medulla", "mushrooms", "organs", "pipes", "powder", "crystals", "capsules", "pebbles")
LOOKS: list[crowd_looks.Look] = [crowd_looks.transmitted, crowd_looks.unstained, crowd_looks.walled, crowd_looks.grains]
LOOKS += [crowd_traps.bubbles, crowd_traps.alloy, crowd_looks.scanned, crowd_traps.hardware, crowd_looks.nothing]
LOOKS += [crowd_looks.solids, crowd_traps.giants, crowd_traps.neuropil, crowd_looks.unstained]


class Scene:
    def __init__(self, rng: Rng, ground: Floats) -> None:
        self.rng, self.image = rng, ground
        self.labels = np.ones(ground.shape[:2], np.int32)
        self.size = np.array(ground.shape[1::-1])
        self.room: Mask = np.ones(ground.shape[:2], bool)
        self.whole_areas: dict[int, int] = {}
        self.shadow, self.sun = rng.uniform(0.1, 0.6) * (rng.random() < 0.7), rng.normal(0, 0.07, 2)

    def paste(self, sprite: Floats, centre: Points, diameter: float, turn: float, family: int, overlap: float) -> None:
        """Leaves it out if it would cover too much of others. A family below 0 gets no label."""
        scale = diameter / (2 * np.sqrt(sprite[..., 3].sum() / np.pi))
        if scale < 0.7:
            sprite = cv2.resize(sprite, None, fx=scale * 1.4, fy=scale * 1.4, interpolation=cv2.INTER_AREA).astype(
                np.float32
            )
            scale = 1 / 1.4
        reach = int(np.hypot(*sprite.shape[:2]) * scale * 0.6 + 3)
        left, top = np.maximum(centre.astype(int) - reach, 0)
        right, bottom = np.minimum(centre.astype(int) + reach, self.size)
        if right <= left or bottom <= top:
            return
        axes = cv2.getRotationMatrix2D((0, 0), turn, scale)[:, :2] * np.exp(self.rng.normal(0, 0.04, 2))
        place = np.c_[axes, centre - (left, top) - axes @ (np.array(sprite.shape[1::-1]) / 2)]
        placed = cv2.warpAffine(sprite, place, (right - left, bottom - top), borderMode=cv2.BORDER_REPLICATE)
        window, share = np.s_[top:bottom, left:right], placed[..., 3].clip(0, 1)
        seen = share > 0.5
        if not seen.any() or not self.room[window][seen].all() or (self.labels[window][seen] > 1).mean() > overlap:
            return
        shade = np.roll(
            cv2.GaussianBlur(share, (0, 0), 0.5 + diameter * 0.05), (self.sun * diameter).astype(int), (0, 1)
        )
        self.image[window] *= 1 - self.shadow * shade[..., None]
        self.image[window] += (placed[..., :3] - self.image[window]) * share[..., None]
        label = 1 if family < 0 else family * FAMILY_LABELS + 2 + len(self.whole_areas)
        self.labels[window][seen] = label
        self.whole_areas[label] = int(np.pi / 4 * diameter**2)

    def truth(self) -> Image:
        """What is nearly hidden is left unlabelled, since people differ on whether it counts."""
        labels, areas = self.labels.copy(), np.bincount(self.labels.ravel(), minlength=4 * FAMILY_LABELS)
        hidden = [label for label, whole in self.whole_areas.items() if label > 1 and areas[label] < max(5, whole / 4)]
        labels[np.isin(labels, hidden)] = 0
        return labels.astype(np.uint16)


def ground(rng: Rng, surfaces: Surfaces, height: int, width: int, busy: float) -> Floats:
    if rng.random() < busy:
        return cv2.resize(surfaces.photo(rng), (width, height), interpolation=cv2.INTER_CUBIC).astype(np.float32)
    if rng.random() < 0.3:
        return surfaces.material(rng, height, width)
    colour = surfaces.colour(rng) if rng.random() < 0.6 else np.full(3, rng.choice([15, 128, 200, 240]))
    grain = surfaces.grain(rng, height, width) * log_uniform(rng, 0.3, 12)
    light = np.exp(smooth_noise(rng, height, width, 250) * rng.uniform(0, 0.12))[..., None]
    lit: Floats = (colour + grain) * light
    return lit.astype(np.float32)


def add_container(scene: Scene, surfaces: Surfaces) -> None:
    """A dish or a tray, which holds the things and is not one of them."""
    rng, (width, height) = scene.rng, scene.size
    y, x = np.mgrid[:height, :width]
    x, y = abs(x - width * rng.uniform(0.47, 0.53)), abs(y - height * rng.uniform(0.47, 0.53))
    out = np.hypot(x, y) if rng.random() < 0.7 else np.maximum(x * height / width, y)
    out = out - min(width, height) * rng.uniform(0.33, 0.47)
    wall, floor = rng.uniform(4, 22), ground(rng, surfaces, height, width, 0)
    floor = floor if rng.random() < 0.6 else scene.image * rng.uniform(0.85, 1.1)
    ridges = (
        np.sin(out * rng.uniform(0.3, 1.2)) * (1 + smooth_noise(rng, height, width, 30) * 0.6) * rng.uniform(0.05, 0.3)
    )
    scene.image += (floor * (1 + ridges * (out > 0))[..., None] - scene.image) * (wall - out).clip(0, 1)[..., None]
    scene.room = out < 0


def places(scene: Scene, layout: str, diameter: float, extent: float) -> list[Points]:
    rng, room = scene.rng, scene.size.prod() / diameter**2
    if layout == "rows":
        pitch = extent * rng.uniform(1, 1.35)
        counts = np.maximum(
            2, (scene.size * rng.uniform(0.55, 1.1, 2) / (pitch, diameter * 1.1 if extent > 1.5 * diameter else pitch))
        ).astype(int)
        steps, stagger = (pitch, min(pitch, diameter * rng.uniform(1, 1.4))), rng.choice([0, 0.5])
        cells = [
            np.array([x + stagger * (y % 2), y]) - (counts - 1) / 2 for x in range(counts[0]) for y in range(counts[1])
        ]
        return [cell * steps + scene.size / 2 + rng.normal(0, diameter * 0.02, 2) for cell in cells[:600]]
    if layout == "few":
        return list(rng.uniform(0.18, 0.82, (int(log_uniform(rng, 2.5, 20)), 2)) * scene.size)
    count = int(min(900, max(6, room * (rng.uniform(1.5, 3.5) if layout == "heap" else log_uniform(rng, 0.01, 0.9)))))
    if rng.random() < 0.35:
        return list((0.5 + rng.normal(0, rng.uniform(0.12, 0.25), (count, 2))) * scene.size)
    return list(rng.random((count, 2)) * scene.size)


def compose(number: int, surfaces: Surfaces, cutouts: Sequence[Image]) -> tuple[Image, Image]:
    rng = np.random.default_rng([37, number])
    layout = ["few", "apart", "heap", "tiny", "rows", "clutter", "few", "apart", "tiny"][number % 9]
    width = int(rng.choice([448, 512, 640, 768]) * (1.3 if layout == "tiny" else 1))
    height = int(width * rng.choice([0.66, 0.75, 1]))
    scene = Scene(rng, ground(rng, surfaces, height, width, 0.1 if layout in ("few", "tiny") else 0.3))
    least, most = {"few": (0.07, 0.25), "tiny": (0.007, 0.022)}.get(layout, (0.03, 0.13))
    diameter = max(5, width * log_uniform(rng, least, most))

    def kind() -> sprites.Kind:
        if layout == "tiny" and rng.random() < 0.75:
            return sprites.drawn(rng, surfaces, rng.choice(["disc", "oval", "blob", "rod"]))
        return sprites.cut_out(rng, cutouts) if rng.random() < 0.45 else sprites.drawn(rng, surfaces)

    # Things at the edge of the view, each one of a kind.
    for _ in range(rng.choice([0, 0, 1, 3])):
        edge = rng.permutation([rng.choice([0.02, 0.98]), rng.random()]) * scene.size
        scene.paste(sprites.cut_out(rng, cutouts)(), edge, width * rng.uniform(0.1, 0.3), rng.uniform(0, 360), -1, 1)
    if layout != "clutter" and rng.random() < (0.5 if layout == "tiny" else 0.2):
        add_container(scene, surfaces)
    kinds = [kind() for _ in range(rng.choice([1, 2, 3], p=[0.7, 0.2, 0.1]) if layout != "rows" else 1)]
    clutter = None
    if layout == "clutter":
        colour = surfaces.colour(rng)
        clutter = sprites.drawn(rng, surfaces, rng.choice(["spindle", "shard", "worm", "blob"]), colour)
        kinds = [
            sprites.drawn(rng, surfaces, rng.choice(["disc", "oval"]), colour * np.exp(rng.normal(0, 0.25, 3)))
            if rng.random() < 0.5
            else kinds[0]
        ]
        for centre in rng.random((int(min(400, width * height / diameter**2 * rng.uniform(0.4, 1.6))), 2)) * scene.size:
            scene.paste(clutter(), centre, diameter * log_uniform(rng, 0.6, 2), rng.uniform(0, 360), CLUTTER, 1)
        scene.image = cv2.GaussianBlur(scene.image, (0, 0), rng.uniform(0.3, 1.5)).astype(np.float32)

    sizes = [diameter] + [diameter * log_uniform(rng, 0.65, 1.5) for _ in kinds[1:]]
    uneven = log_uniform(rng, 0.02, 0.12 if layout == "rows" else 0.55)
    overlap = {"heap": rng.uniform(0.25, 0.6), "rows": 0.4, "clutter": 1}.get(layout, rng.choice([0.001, 0.03, 0.15]))
    heading = rng.choice([0, 90]) if layout == "rows" or rng.random() < 0.15 else None
    first = kinds[0]()
    extent = (
        diameter
        * cv2.boundingRect((first[..., 3] > 0.5).astype(np.uint8))[2]
        / (2 * np.sqrt(first[..., 3].sum() / np.pi))
    )
    spots = places(scene, layout, diameter, extent if heading == 0 else diameter)
    for centre in spots[: rng.integers(6, 40)] if clutter else spots:
        family = int(rng.integers(len(kinds)))
        turn = rng.uniform(0, 360) if heading is None else heading + rng.normal(0, 3)
        size = max(4, sizes[family] * np.exp(np.clip(rng.normal(0, uneven), -1, 1.2)))
        scene.paste(kinds[family](), centre, size, turn, family, overlap)
    for centre in rng.random((rng.integers(12) if clutter else 0, 2)) * scene.size:
        assert clutter
        scene.paste(clutter(), centre, diameter * log_uniform(rng, 0.6, 1.5), rng.uniform(0, 360), CLUTTER, 1)

    image: Image = scene.image
    if rng.random() < 0.2:
        image = np.repeat(image.mean(2, keepdims=True), 3, 2)
    if layout != "tiny" and rng.random() < 0.25:
        image = cv2.GaussianBlur(image, (0, 0), min(rng.uniform(0.8, 2.2), diameter / 12))
    return photograph(rng, image, 6), scene.truth()


def pile(number: int, surfaces: Surfaces) -> tuple[Image, Image]:
    """Many like things in one tight mass, which has a far clearer outline than any of them, and is not one thing."""
    rng = np.random.default_rng([39, number])
    width = int(rng.choice([320, 448, 576]))
    scene = Scene(rng, ground(rng, surfaces, int(width * rng.choice([0.75, 1])), width, 0.1))
    if rng.random() < 0.35:
        add_container(scene, surfaces)
    kind = sprites.drawn(rng, surfaces, rng.choice(["rod", "rod", "disc", "oval", "box", "blob"]), surfaces.colour(rng))
    diameter, reach = width * log_uniform(rng, 0.025, 0.07), width * rng.uniform(0.1, 0.3, 2)
    headings = smooth_noise(rng, width, width, width / 3) * 50 + rng.uniform(0, 180)
    scene.shadow, overlap = rng.uniform(0.15, 0.6), rng.uniform(0.1, 0.35)
    for _ in range(int(min(2500, 50 * reach.prod() / diameter**2))):
        angle = rng.uniform(0, 2 * np.pi)
        centre = scene.size / 2 + reach * np.sqrt(rng.random()) * (np.cos(angle), np.sin(angle))
        turn = float(headings[int(centre[1]), int(centre[0])]) + rng.normal(0, 5)
        scene.paste(kind(), centre, diameter * np.exp(rng.normal(0, 0.1)), turn, 0, overlap)
    image: Image = cv2.GaussianBlur(scene.image, (0, 0), rng.uniform(0.4, 0.5 + diameter / 14))
    if rng.random() < 0.5:
        image = np.repeat(image.mean(2, keepdims=True), 3, 2)
    return photograph(rng, image, 4), scene.truth()


def changed(number: int, images: Sequence[Path]) -> tuple[Image, Image]:
    """Shrinks, crops, stretches or inverts a labelled image, so that the quick network no longer knows it."""
    rng = np.random.default_rng([38, number])
    image, truth = labelled(images[int(rng.integers(len(images)))])
    if rng.random() < 0.5:
        height, width = (np.array(truth.shape) * rng.uniform(0.3, 0.6)).astype(int)
        top, left = rng.integers(truth.shape[0] - height), rng.integers(truth.shape[1] - width)
        image, truth = (whole[top : top + height, left : left + width] for whole in (image, truth))
        zoom = rng.uniform(1, 2)
    else:
        zoom = rng.uniform(0.4, 0.8)
    size = int(truth.shape[1] * zoom * log_uniform(rng, 0.7, 1.5)), int(truth.shape[0] * zoom)
    image = cv2.resize(image, size, interpolation=cv2.INTER_AREA if zoom < 1 else cv2.INTER_CUBIC)
    tones = (255 - image if rng.random() < 0.6 else image)[..., rng.permutation(3)] / 255
    tones = tones ** np.exp(rng.normal(0, 0.3, 3)) * 255
    return photograph(rng, tones.astype(np.float32), 4), cv2.resize(truth, size, interpolation=cv2.INTER_NEAREST_EXACT)


def labelled(file: Path) -> tuple[Image, Image]:
    return read_image(file), read_image(file.parents[1] / "truth" / f"{file.stem}.png", cv2.IMREAD_UNCHANGED)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("training", type=Path, help="the folder that holds photos/, crowds/, things/ and nuclei/")
    parser.add_argument("out", type=Path)
    parser.add_argument("--shorten", type=int, default=1, help="write only one scene in so many")
    arguments = parser.parse_args()
    cv2.setNumThreads(1)
    training, shorten = arguments.training, arguments.shorten

    def is_missing(kind: str, name: str) -> bool:
        return not (arguments.out / kind / "truth" / f"{name}.png").exists()

    def write(kind: str, name: str, scene: tuple[Image, Image]) -> None:
        for folder, image in zip(("images", "truth"), scene):
            write_image(arguments.out / kind / folder / f"{name}.png", image)

    files = {Path(folder).name: sorted((training / folder / "images").iterdir()) for folder in REAL}
    for folder, count in REAL.items():
        kind = Path(folder).name
        for file in (files[kind][n * len(files[kind]) // count] for n in range(0, count, shorten)):
            if is_missing(kind, file.stem):
                write(kind, file.stem, labelled(file))
    for number in range(0, 45, shorten):
        if is_missing(kind := CHANGED[number % len(CHANGED)], name := f"changed-{number:03d}"):
            write(kind, name, changed(number, files[kind]))
    surfaces = Surfaces(training / "photos")
    for number in range(0, 65, shorten):
        if is_missing("drawn", name := f"{number:03d}"):
            write("drawn", name, draw_crowds.draw(370_000 + number, surfaces, LOOKS))
    for number in range(270, 300, shorten):
        if is_missing("composed", name := f"{number:03d}"):
            write("composed", name, pile(number, surfaces))
    everyday, tools = (stamps(training / "things" / name) for name in ("everyday_open", "tools"))
    cutouts = [stamp for stamp in everyday + tools[::40] if sprites.is_whole(stamp)]
    for number in range(0, 270, shorten):
        if is_missing("composed", name := f"{number:03d}"):
            write("composed", name, compose(number, surfaces, cutouts))


if __name__ == "__main__":
    main()
