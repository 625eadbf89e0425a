"""What drawn things look like: colours, textures and prints, most of them cut from open photos."""

from pathlib import Path

import cv2
import numpy as np

from arrays import Colour, Floats, Image, Rng
from image_files import read_image


def log_uniform(rng: Rng, least: float, greatest: float) -> float:
    return float(np.exp(rng.uniform(np.log(least), np.log(greatest))))


def smooth_noise(rng: Rng, height: int, width: int, cell: float) -> Floats:
    """Returns noise of about unit deviation whose blobs are `cell` pixels wide."""
    coarse = rng.standard_normal((int(height / cell) + 3, int(width / cell) + 3), np.float32)
    fine = cv2.resize(coarse, None, fx=cell, fy=cell, interpolation=cv2.INTER_CUBIC)
    return np.asarray(fine[:height, :width], np.float32)


def unevenness(patch: Image) -> float:
    """Is low for a patch of one material, whose ninths agree in colour and in roughness."""
    grey = patch.mean(2)
    detail = np.abs(grey - cv2.blur(grey, (5, 5)))
    colours = cv2.resize(patch, (3, 3), interpolation=cv2.INTER_AREA).std((0, 1)).mean()
    roughness = cv2.resize(detail, (3, 3), interpolation=cv2.INTER_AREA)
    shapes = cv2.blur(patch, (9, 9)).std((0, 1)).mean()
    return float(colours / (patch.std((0, 1)).mean() + 4) + roughness.std() / (roughness.mean() + 1) + shapes / 30)


class Surfaces:
    """Makes float BGR fills, from 0 to 255."""

    def __init__(self, folder: Path) -> None:
        self.photos = [read_image(path) for path in sorted(folder.iterdir())]
        rng = np.random.default_rng(0)
        rated = []
        for photo in self.photos:
            for side in (48, 72, 110, 160):
                patches = [self._patch(rng, photo, side, side) for _ in range(6)]
                ratings = [unevenness(patch.astype(np.float32)) for patch in patches]
                rated.append((min(ratings), patches[int(np.argmin(ratings))]))
        rated.sort(key=lambda pair: pair[0])
        self.materials = [patch for _, patch in rated[: len(rated) // 2]]

    @staticmethod
    def _patch(rng: Rng, photo: Image, height: int, width: int) -> Image:
        y, x = rng.integers(photo.shape[0] - height + 1), rng.integers(photo.shape[1] - width + 1)
        return photo[y : y + height, x : x + width]

    @staticmethod
    def _tiled(rng: Rng, patch: Image, height: int, width: int, zoom: float) -> Floats:
        turn = rng.uniform(0, 360) if rng.random() < 0.5 else 0
        place = cv2.getRotationMatrix2D((0, 0), turn, zoom)
        place[:, 2] = rng.uniform(0, 200, 2)
        tiled = cv2.warpAffine(patch, place, (width, height), borderMode=cv2.BORDER_REFLECT)
        return tiled.astype(np.float32)

    def photo(self, rng: Rng) -> Image:
        return self.photos[rng.integers(len(self.photos))]

    def colour(self, rng: Rng) -> Colour:
        if rng.random() < 0.3:
            return rng.uniform(10, 245, 3).astype(np.float32)
        colour: Colour = self._patch(rng, self.photo(rng), 3, 3).mean((0, 1), np.float32)
        return colour

    def material(self, rng: Rng, height: int, width: int) -> Floats:
        """Grass, fur, sky, stone: one material of a photo, in its own colours."""
        patch = self.materials[rng.integers(len(self.materials))]
        # Strong coarse shapes in a patch are real borders, which must not be taught as texture.
        coarse = cv2.GaussianBlur(patch.astype(np.float32), (0, 0), 3)
        coarse -= coarse.mean((0, 1))
        patch = patch - coarse * max(0, 1 - rng.uniform(5, 22) / (coarse.std() + 1e-3))
        return self._tiled(rng, patch, height, width, log_uniform(rng, 0.7, 1.6))

    def grain(self, rng: Rng, height: int, width: int) -> Floats:
        """Returns one channel of a texture about 0, with a deviation of about 1."""
        kind = rng.random()
        if kind < 0.55:
            return smooth_noise(rng, height, width, log_uniform(rng, 1, 5))[..., None]
        grey = self.material(rng, height, width).mean(2, keepdims=True)
        grain: Floats = (grey - grey.mean()) / (grey.std() + 1)
        return grain

    def pattern(self, rng: Rng, height: int, width: int) -> Floats:
        """Returns stripes, spots or windows, as one channel from 0 to 1."""
        period, kind = log_uniform(rng, 5, 22), rng.random()
        y, x = np.mgrid[:height, :width].astype(np.float32) * (2 * np.pi / period)
        if kind < 0.35:
            turn = rng.uniform(0, np.pi)
            bends = rng.uniform(0, 3) * smooth_noise(rng, height, width, 30)
            wave = np.sin(x * np.cos(turn) + y * np.sin(turn) + bends)
        elif kind < 0.7:
            wave = smooth_noise(rng, height, width, period / 2)
        else:
            wave = np.minimum(np.sin(x), np.sin(y * rng.uniform(0.5, 1) + x * rng.normal(0, 0.15)))
        marks: Floats = np.clip((wave - rng.uniform(0, 0.6)) * 3, 0, 1)[..., None]
        return marks

    def natural(self, rng: Rng, height: int, width: int) -> Floats:
        """A surface of an outdoor thing, with light and shade across it."""
        fill = self.material(rng, height, width)
        if rng.random() < 0.3:
            fill += self.colour(rng) - fill.mean((0, 1))
        kind = rng.random()
        if kind < 0.15:
            other = self.colour(rng) if rng.random() < 0.5 else fill * rng.uniform(0.2, 0.7)
            fill += (other - fill) * self.pattern(rng, height, width) * rng.uniform(0.4, 1)
        elif kind < 0.35:
            mottle = smooth_noise(rng, height, width, log_uniform(rng, 4, 25))
            mottle += 0.5 * smooth_noise(rng, height, width, 3)
            share = np.clip(mottle * rng.uniform(0.3, 2), 0, 1)[..., None] * rng.uniform(0.2, 0.7)
            fill += (self.material(rng, height, width) - fill) * share
        shade = smooth_noise(rng, height, width, log_uniform(rng, 15, 120)) * rng.uniform(0, 0.2)
        shaded: Floats = fill * np.exp(shade)[..., None]
        return shaded

    def printed(self, rng: Rng, side: int, palette: list[Colour]) -> Floats:
        """A face of a package: a ground colour, with bands, pictures and words."""
        face: Image = np.full((side, side, 3), palette[0], np.uint8)
        for _ in range(rng.integers(1, 7)):
            colour = palette[rng.integers(len(palette))].tolist()
            x, y = (int(v) for v in rng.integers(0, int(side * 0.8), 2))
            wide, high = (int(v) for v in rng.integers(side // 8, int(side * 0.7), 2))
            kind = rng.random()
            if kind < 0.2:
                face[y : y + high // 2] = colour
            elif kind < 0.35:
                cv2.ellipse(face, (x + wide // 3, y), (wide // 2, high // 2), 0, 0, 360, colour, -1)
            elif kind < 0.65:
                window = face[y : y + high, x : x + wide]
                picture = cv2.resize(self.photo(rng), window.shape[1::-1], interpolation=cv2.INTER_AREA)
                window[:] = picture
            else:
                size = log_uniform(rng, 0.25, 1)
                for line in range(rng.integers(1, 4)):
                    word = "".join(chr(c) for c in rng.integers(65, 123, rng.integers(3, 10)))
                    origin = (x // 2, y + int(30 * size * line))
                    cv2.putText(face, word, origin, 2, size, colour, 1 + int(2 * size), cv2.LINE_AA)
        if rng.random() < 0.4:
            picture = cv2.resize(self.photo(rng), (side, side), interpolation=cv2.INTER_AREA)
            share = rng.uniform(0.2, 0.9)
            face = cv2.addWeighted(face, 1 - share, picture, share, 0)
        return face.astype(np.float32)
