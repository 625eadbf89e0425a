"""Writes one picture in every variant that tifffile and Pillow offer here: write_variants.py DIR.

A name starts with the clean file that it should equal: rgb, grey or bw. Then come "lossy" if the
pixels may differ, and the settings. A variant that this installation cannot write is left out.
"""

import functools
import itertools
import sys
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import tifffile
from PIL import Image

FOLDER = Path(sys.argv[1])
RGB = np.zeros((72, 101, 3), np.uint8)
RGB[:] = (102, 153, 204)
RGB[48:] = (51, 102, 51)
RGB[10:40, 12:40] = (204, 51, 0)
RGB[14:60, 60:85] = (255, 255, 102)
GREY = RGB[:, :, 1].copy()
BW = GREY > 200


def attempt(name: str, write: Callable[[Path], object]) -> None:
    try:
        write(FOLDER / name)
    except (KeyError, ValueError, OSError, RuntimeError, TypeError, ImportError, AttributeError):
        (FOLDER / name).unlink(missing_ok=True)


def tiff(name: str, values: np.ndarray, **settings: Any) -> None:
    words = "-".join(f"{key}={value}" for key, value in settings.items() if key != "colormap")
    attempt(f"{name}-{values.dtype}-{words}.tif", lambda path: tifffile.imwrite(path, values, **settings))


def typed(values: np.ndarray, kind: str) -> np.ndarray:
    if kind == "i1":
        return (values.astype(int) - 128).astype(kind)
    return (values / 255).astype(kind) if kind[0] == "f" else values.astype(kind)


def by_tifffile() -> None:
    codecs = [None, "zlib", "deflate", "lzma", "zstd", "lzw", "packbits"]
    for name, values, photometric in ("rgb", RGB, "rgb"), ("grey", GREY, "minisblack"):
        for kind, order in itertools.product("u1 i1 u2 i2 u4 i4 u8 i8 f2 f4 f8 c8".split(), "<>"):
            for more in {}, {"compression": "zlib", "predictor": True}:
                tiff(name, typed(values, kind), photometric=photometric, byteorder=order, **more)
        for codec, tile, big in itertools.product(codecs, [None, (32, 48)], [False, True]):
            tiff(name, values, photometric=photometric, compression=codec, tile=tile, bigtiff=big, rowsperstrip=7)
        for codec in "jpeg webp png jpeg2000 jpegxl jpegxr lerc".split():
            tiff(name + "-lossy", values, photometric=photometric, compression=codec)
    for kind, tile in itertools.product(["u1", "u2", "f4"], [None, (16, 16)]):
        tiff("rgb", typed(RGB, kind).transpose(2, 0, 1), photometric="rgb", planarconfig="separate", tile=tile)
    for extra in "unassalpha", "assocalpha", "unspecified":
        tiff("rgb", np.dstack([RGB, 0 * GREY + 255]), photometric="rgb", extrasamples=[extra])
    for bits in 4, 6, 7:
        tiff("grey", np.round(GREY / 255 * (2**bits - 1)).astype("u1"), bitspersample=bits)
    for bits in 10, 12, 14:
        tiff("grey", GREY.astype("u2") << bits - 8, bitspersample=bits)
    colours, indices = np.unique(RGB.reshape(-1, 3), axis=0, return_inverse=True)
    palette = np.zeros((3, 256), np.uint16)
    palette[:, : len(colours)] = colours.T.astype("u2") * 257
    tiff("rgb", indices.reshape(GREY.shape).astype("u1"), photometric="palette", colormap=palette)
    tiff("rgb", np.dstack([255 - RGB, 0 * GREY]), photometric="separated")
    tiff("rgb", RGB, photometric="minisblack", planarconfig="contig")
    tiff("grey", 255 - GREY, photometric="miniswhite")
    tiff("grey", GREY, imagej=True)
    tiff("grey", GREY, ome=True)
    tiff("bw", BW, photometric="minisblack")
    with tifffile.TiffWriter(FOLDER / "rgb-thumbnail-first-and-pyramid.tif") as file:
        file.write(RGB[::8, ::8], subfiletype=1)
        file.write(RGB, tile=(16, 16))
        file.write(RGB[::2, ::2], tile=(16, 16))


def by_pillow() -> None:
    rgb = Image.fromarray(RGB)
    grey = Image.fromarray(GREY)
    pictures = [("rgb", rgb.convert(mode)) for mode in ("RGB", "RGBA", "RGBX", "CMYK")]
    pictures += [("rgb", rgb.quantize(4)), ("bw", Image.fromarray(BW))]
    pictures += [("rgb-lossy", rgb.convert("YCbCr"))]
    pictures += [("grey", grey.convert(mode)) for mode in ("L", "LA", "I", "F")]
    pictures += [("grey", Image.fromarray(GREY.astype("u2") * 257))]
    variants: list[tuple[str, dict[str, Any]]] = [
        *[(kind, {}) for kind in ("png", "bmp", "gif", "ppm", "jp2", "j2k")],
        ("png", {"optimize": True}),
        ("gif", {"interlace": True}),
        ("webp", {"lossless": True}),
        ("lossy.webp", {"quality": 95}),
        ("lossy.jpg", {"quality": 95}),
        ("lossy.jpg", {"quality": 95, "progressive": True, "subsampling": 0}),
        ("lossy.tif", {"compression": "jpeg", "quality": 95}),
        *[("tif", {"compression": codec}) for codec in "raw packbits tiff_lzw tiff_adobe_deflate lzma zstd".split()],
        *[("tif", {"compression": codec}) for codec in ("group3", "group4", "tiff_ccitt")],
    ]
    for (name, picture), (kind, settings) in itertools.product(pictures, variants):
        codec = settings.get("compression", "")
        # Pillow crashes on some pairs that libtiff refuses, and clips deep grey to fit a byte.
        if codec in ("group3", "group4", "tiff_ccitt") and picture.mode != "1":
            continue
        if codec == "jpeg" and picture.mode not in ("RGB", "L", "CMYK", "YCbCr"):
            continue
        if picture.mode == "CMYK" and kind == "j2k":  # A bare code stream cannot say that it holds inks.
            continue
        if picture.mode == "I;16" and kind.endswith(("gif", "webp")):
            continue
        words = "-".join(f"{key}={value}" for key, value in settings.items())
        attempt(f"{name}-pillow-{picture.mode}-{words}.{kind}", functools.partial(picture.save, **settings))


warnings.simplefilter("ignore")
by_tifffile()
by_pillow()
for clean, array in ("rgb", RGB), ("grey", GREY), ("bw", BW.astype("u1") * 255):
    Image.fromarray(array).save(FOLDER / f"{clean}.png")
