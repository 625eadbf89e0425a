"""Names for the kinds of array that the scripts pass around."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Rng: TypeAlias = np.random.Generator

# Pixels or labels in any depth that OpenCV takes. Its stubs do not say which depth a function returns.
Image: TypeAlias = NDArray[np.integer | np.floating]
Floats: TypeAlias = NDArray[np.floating]
Labels: TypeAlias = NDArray[np.integer]
Mask: TypeAlias = NDArray[np.bool_]

# Blue, green and red.
Colour: TypeAlias = NDArray[np.floating]

# A place or a direction, or one in each row, with x first.
Points: TypeAlias = NDArray[np.floating]
Pixel: TypeAlias = NDArray[np.integer]

# Rows, then columns.
Window: TypeAlias = tuple[slice, slice]
