"""Reads and writes images, and raises where OpenCV would only return nothing."""

from pathlib import Path

import cv2

from arrays import Image


def read_image(file: Path, flags: int = cv2.IMREAD_COLOR) -> Image:
    image = cv2.imread(str(file), flags)
    if image is None:
        raise OSError(f"{file} is missing, or is not an image")
    return image


def write_image(file: Path, image: Image) -> None:
    """Leaves no half-written file, which a resumed run would take for a finished one."""
    encoded, data = cv2.imencode(file.suffix, image)
    if not encoded:
        raise OSError(f"{file} cannot hold this image")
    file.parent.mkdir(parents=True, exist_ok=True)
    # The scripts read every file of images/ and truth/, so the unfinished one lies above them.
    part = file.parent.with_name(f"{file.parent.name}.part")
    part.write_bytes(data.tobytes())
    part.replace(file)
