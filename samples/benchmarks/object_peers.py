"""The peers of count and cut. samples/bench calls this.

It is apart from peers.py, since a whole run is timed and should import only what it needs.
"""

import csv
import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path

import cv2
import numpy as np
from cv2 import ximgproc  # type: ignore[attr-defined]  # The stubs leave out OpenCV's contrib modules.
from scipy import ndimage
from skimage.feature import peak_local_max
from skimage.segmentation import watershed

GRABCUT_ROUNDS = 5
GRABCUT_MODEL = 65


def read_image(file: str) -> np.ndarray:
    image = cv2.imread(file)
    if image is None:
        raise OSError(f"{file} is missing, or is not an image")
    return image


def otsu_watershed(photo: np.ndarray) -> np.ndarray:
    """The textbook count: threshold, take the rarer side, and part it at its distance map's necks."""
    grey = cv2.GaussianBlur(cv2.cvtColor(photo, cv2.COLOR_BGR2GRAY), (0, 0), 1)
    _, above = cv2.threshold(grey, 0, 1, cv2.THRESH_OTSU)
    objects = ndimage.binary_fill_holes(above == 0 if above.mean() > 0.5 else above > 0)
    depth = ndimage.gaussian_filter(ndimage.distance_transform_edt(objects), 2)
    peaks = peak_local_max(depth, min_distance=5, exclude_border=False)
    tops = np.zeros_like(objects)
    tops[peaks[:, 0], peaks[:, 1]] = True
    markers, _ = ndimage.label(tops)
    labels: np.ndarray = watershed(-depth, markers, mask=objects)
    return labels


def grabcut(photo: np.ndarray, boxes: np.ndarray) -> np.ndarray:
    """GrabCut sees only half a box's size around each box, which is far quicker than the whole photo."""
    labels = np.zeros(photo.shape[:2], np.uint16)
    # Smaller objects lie on top.
    for label, (x, y, width, height) in sorted(enumerate(boxes, 1), key=lambda box: -box[1][2] * box[1][3]):
        left, top = max(0, x - width // 2), max(0, y - height // 2)
        window = slice(top, y + height + height // 2), slice(left, x + width + width // 2)
        crop = photo[window].copy()
        marks = np.full(crop.shape[:2], cv2.GC_BGD, np.uint8)
        marks[y - top : y - top + height, x - left : x - left + width] = cv2.GC_PR_FGD
        # A box that fills the photo leaves no background to learn from.
        if width * height < 0.98 * labels.size:
            background, foreground = np.zeros((2, 1, GRABCUT_MODEL))
            cv2.grabCut(crop, marks, (0, 0, 0, 0), background, foreground, GRABCUT_ROUNDS, cv2.GC_INIT_WITH_MASK)
        labels[window][marks == cv2.GC_PR_FGD] = label
    return labels


def print_time(job: Callable[..., object], inputs: list[tuple[np.ndarray, ...]]) -> None:
    """Prints the milliseconds an image of the median pass."""
    job(*inputs[0])
    passes: list[float] = []
    while sum(passes) < 4:
        start = time.perf_counter()
        for arguments in inputs:
            job(*arguments)
        passes.append(time.perf_counter() - start)
    print(1000 * statistics.median(passes) / len(inputs))


def time_grabcut(*photos: str) -> None:
    """Beside each photo, NAME.txt has a line of x, y, width and height for each box."""
    boxes = [np.loadtxt(Path(photo).with_suffix(".txt"), int, ndmin=2) for photo in photos]
    print_time(grabcut, list(zip(map(read_image, photos), boxes)))


def time_otsu(*photos: str) -> None:
    print_time(otsu_watershed, [(read_image(photo),) for photo in photos])


def write_labels(out: str, photos: tuple[str, ...], label: Callable[[np.ndarray, str], np.ndarray]) -> None:
    Path(out).mkdir(parents=True, exist_ok=True)
    for photo in map(Path, photos):
        labels = label(read_image(str(photo)), photo.stem).astype(np.uint16)
        cv2.imwrite(str(Path(out, photo.stem + ".labels.png")), labels)


def count(out: str, *photos: str) -> None:
    write_labels(out, photos, lambda photo, _: otsu_watershed(photo))


def graph(out: str, k: str, least_size: str, *photos: str) -> None:
    segmenter = ximgproc.segmentation.createGraphSegmentation(0.8, float(k), int(least_size))
    write_labels(out, photos, lambda photo, _: segmenter.processImage(photo) + 1)


def cut(out: str, table: str, *photos: str) -> None:
    """The table has a heading, and then each box's image, x, y, width and height."""
    with open(table, encoding="utf-8", newline="") as lines:
        rows = list(csv.reader(lines))[1:]
    write_labels(
        out, photos, lambda photo, name: grabcut(photo, np.array([row[1:] for row in rows if row[0] == name], int))
    )


if __name__ == "__main__":
    commands: dict[str, Callable[..., None]] = {
        "grabcut": time_grabcut,
        "otsu": time_otsu,
        "count": count,
        "graph": graph,
        "cut": cut,
    }
    commands[sys.argv[1]](*sys.argv[2:])
