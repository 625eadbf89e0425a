"""The peers that run in Python, and the plot. samples/bench calls this."""

import glob
import math
import statistics
import sys
import time
from collections.abc import Callable

import cv2
import numpy as np
from cv2 import ximgproc  # type: ignore[attr-defined]  # The stubs leave out OpenCV's contrib modules.
from skimage.morphology import reconstruction
from skimage.segmentation import felzenszwalb


def read_image(file: str, flags: int = cv2.IMREAD_COLOR) -> np.ndarray:
    image = cv2.imread(file, flags)
    if image is None:
        raise OSError(f"{file} is missing, or is not an image")
    return image


def octagon(radius: int) -> np.ndarray:
    k = 2 * radius / (1 / math.tan(math.pi / 8) + 1 / math.sin(math.pi / 8))
    diagonal = int(k / math.sqrt(2))
    reach = max(int(k) + 2 * diagonal, radius - 1)
    y, x = np.ogrid[-reach : reach + 1, -reach : reach + 1]
    return (abs(x) + abs(y) <= 2 * reach - 2 * diagonal).astype(np.uint8)


def amr(gradient: np.ndarray) -> np.ndarray:
    result = np.zeros_like(gradient)
    for scale in range(3, 51):
        kernel = octagon(scale)
        opened = reconstruction(cv2.erode(gradient, kernel), gradient).astype(np.float32)
        closed = reconstruction(cv2.dilate(opened, kernel), opened, method="erosion")
        earlier, result = result, np.maximum(result, closed)
        if (result - earlier).max() <= 1e-4:
            break
    return result


def print_time(work: str, folder: str) -> None:
    """Prints the milliseconds an image of the median pass. Conversions are left out."""

    def read(kind: str) -> list[np.ndarray]:
        names = sorted(glob.glob(f"{glob.escape(folder)}/*.{kind}.tiff"))
        return [read_image(name, cv2.IMREAD_UNCHANGED) for name in names]

    job: Callable[..., object]
    if work.startswith("amr-"):
        job, inputs = amr, [read(work[4:])]
    elif work.startswith("graph-"):
        job = ximgproc.segmentation.createGraphSegmentation(0.8, 500, 1000).processImage
        inputs = [read(work[6:])]
    elif work == "reconstruction":
        job, inputs = reconstruction, [read("eroded"), read("edges")]
    else:
        model = "full" if work == "edges-full" else "model"
        job = ximgproc.createStructuredEdgeDetection(f"{folder}/{model}.yml").detectEdges
        inputs = [[photo[:, :, ::-1].astype(np.float32) / 255 for photo in read("photo")]]
    passes: list[float] = []
    while sum(passes) < 4:
        start = time.perf_counter()
        for arguments in zip(*inputs):
            job(*arguments)
        passes.append(time.perf_counter() - start)
    print(1000 * statistics.median(passes) / len(inputs[0]))


def segment(folder: str, count: str) -> None:
    """Prints each peer's name, its milliseconds a photo, and how its label files' names start."""
    graph = ximgproc.segmentation.createGraphSegmentation
    peers = [("ximgproc: graph", graph(0.8, k, 1000).processImage) for k in (500, 1000, 2000)]
    peers.append(("scikit-image: graph", lambda photo: felzenszwalb(photo, 500, 0.8, 1000)))
    for number, (name, job) in enumerate(peers):
        seconds = 0.0
        for i in range(int(count)):
            photo = read_image(f"{folder}/{i}.png")
            start = time.perf_counter()
            labels = job(photo)
            seconds += time.perf_counter() - start
            cv2.imwrite(f"{folder}/peer{number}-{i}.png", labels.astype(np.uint16))
        print(name, 1000 * seconds / int(count), f"{folder}/peer{number}-", sep="\t")


def plot(points: str, picture: str) -> None:
    """Draws each method at its best setting."""
    import matplotlib

    matplotlib.use("Agg")
    from matplotlib import pyplot

    with open(points, encoding="utf-8") as lines:
        rows = sorted((line.split("\t") for line in lines), key=lambda row: float(row[2]))
    best = {name: (float(millis), float(covering)) for name, millis, covering in rows}
    figure, axes = pyplot.subplots(figsize=(8, 4.8), layout="tight")
    for name, point in best.items():
        ours = name.startswith("ours")
        axes.plot(*point, "o", color="tab:red" if ours else "tab:gray")
        offset = (0, -13 if ours else 6)
        axes.annotate(name, point, xytext=offset, textcoords="offset points", ha="center", fontsize=8)
    axes.set(xscale="log", xlabel="milliseconds a photo", ylabel="covering on BSDS500 val")
    axes.margins(x=0.2, y=0.08)
    axes.grid(alpha=0.3)
    figure.savefig(picture, dpi=100)


if __name__ == "__main__":
    {"time": print_time, "segment": segment, "plot": plot}[sys.argv[1]](*sys.argv[2:])
