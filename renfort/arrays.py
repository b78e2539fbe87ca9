"""Names for the array and point types used throughout."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.int64]
Mask: TypeAlias = NDArray[np.bool_]
Point: TypeAlias = tuple[float, float]
Vector: TypeAlias = tuple[float, float, float]
Ring: TypeAlias = tuple[Point, ...]  # a polygon's corners; the first is not repeated
