"""The faults that a camera adds to a drawn scene."""

import cv2
import numpy as np

from arrays import Image, Rng
from drawing.surfaces import log_uniform


def _bytes(image: Image) -> Image:
    return (image + 0.5).clip(0, 255).astype(np.uint8)


def compressed(image: Image, quality: int, flags: int) -> Image:
    """Returns the image as it is read, with these flags, from a JPEG file."""
    decoded = cv2.imdecode(cv2.imencode(".jpg", image, [cv2.IMWRITE_JPEG_QUALITY, quality])[1], flags)
    assert decoded is not None
    return decoded


def photograph(rng: Rng, image: Image, bearable_noise: float) -> Image:
    """Does to a scene what a camera does: blur, noise, a poor exposure and compression."""
    if rng.random() < 0.6:
        image = cv2.GaussianBlur(image, (0, 0), rng.uniform(0.4, 0.9))
    if rng.random() < 0.15:
        image = image + (image - cv2.GaussianBlur(image, (0, 0), 1.5)) * rng.uniform(0.3, 1)
    if rng.random() < 0.85:
        noise = rng.standard_normal((*image.shape[:2], rng.choice([1, 3])), np.float32)
        image = image + noise * bearable_noise * log_uniform(rng, 0.1, 1)
    if rng.random() < 0.1 and image.std((0, 1)).mean() > 20:
        image = image * log_uniform(rng, 0.04, 0.4) + rng.normal(0, rng.uniform(0, 0.5), image.shape)
        return _bytes(image)
    image = _bytes(image)
    if rng.random() < 0.4:
        image = compressed(image, int(rng.integers(65, 96)), cv2.IMREAD_COLOR)
    return image
