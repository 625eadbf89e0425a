"""Reads what GatherCandidates wrote of a labelled image."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from arrays import Floats

VERSION = 1

# A truth's label divided by this is the object's family. Clutter counts only where an example asks for it.
FAMILY_LABELS = 2000
CLUTTER = 3


@dataclass
class Gathered:
    shape: tuple[int, int]
    descriptions: Floats
    # Two candidates and the pixels that they share.
    overlaps: Floats
    # Each candidate's best true object, their IoU, and its share of unlabelled pixels.
    matches: Floats
    # A candidate, a row, a first column and an end.
    runs: Floats


def read_gathered(file: Path) -> Gathered:
    words = np.fromfile(file, "<i4")
    if words[0] != VERSION:
        raise ValueError(f"{file} is of version {words[0]}, not {VERSION}; gather it again")
    tables, at = [], 3
    for _ in range(4):
        rows, columns = words[at : at + 2]
        tables.append(words[at + 2 : at + 2 + rows * columns].view("<f4").reshape(rows, columns).copy())
        at += 2 + rows * columns
    return Gathered((int(words[1]), int(words[2])), *tables)
