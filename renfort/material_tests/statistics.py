"""The 5 % fractile of a small sample."""

from collections.abc import Sequence
from statistics import fmean, stdev

import numpy as np

# EN 1990 table D1, variation unknown; from eight tests on, SIA 166 table 7.
_COUNTS = (np.inf, 30, 20, 16, 12, 10, 8, 6, 5, 4, 3)
_FACTORS = (1.64, 1.73, 1.76, 1.81, 1.87, 1.92, 2.00, 2.18, 2.33, 2.63, 3.37)


def fractile_factor(count: int) -> float:
    """k_n for three tests or more, interpolated in 1 / n."""
    return float(np.interp(1 / count, 1 / np.array(_COUNTS), _FACTORS))


def characteristic(values: Sequence[float]) -> float:
    """m - k_n s, for a normal distribution (EN 1990 D7.2; SIA 166 equation 50)."""
    return fmean(values) - fractile_factor(len(values)) * stdev(values)
