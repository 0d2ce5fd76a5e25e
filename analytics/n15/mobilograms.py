"""Dividing the signal at an ion's masses into peaks of ion mobility."""

import numpy as np

from ..arrays import Floats, Indices
from ..compiled import compiled

# As shares of the mobility, since a peak's width grows with it: about 2% at half height.
PEAK_REACH = 0.025
_BIN, _SMOOTHING = 0.002, 0.005
_VALLEY = 0.75  # of the lower of two tops: a deeper dip parts them


def log_mobility(mobility: Floats) -> Floats:
    """Returns the logarithms, whose differences are shares. The first drift time of a frame may be 0."""
    return np.log(np.maximum(mobility, 1e-9))


def peak_starts(curve: Indices, mobility: Floats, height: Floats) -> Indices:
    """Returns the first point of each peak. The points of many curves come sorted by curve and mobility."""
    bins = np.floor(log_mobility(mobility) / _BIN)
    starts = np.flatnonzero((np.diff(curve, prepend=-1) != 0) | (np.diff(bins, prepend=np.nan) != 0))
    position = bins[starts] * _BIN
    is_apart = (np.diff(curve[starts], prepend=-1) != 0) | (np.diff(position, prepend=np.nan) > PEAK_REACH)
    stretches = np.append(np.flatnonzero(is_apart), len(starts))
    is_apart[_valleys(stretches, position, np.add.reduceat(height, starts))] = True
    return np.asarray(starts[is_apart])


@compiled
def _valleys(stretches: Indices, position: Floats, height: Floats) -> Indices:
    """Returns the deep minima of the smoothed curve, within each stretch that has no gap."""
    found, count = np.empty(len(position), np.intp), 0
    for stretch in range(len(stretches) - 1):
        first, end = stretches[stretch], stretches[stretch + 1]
        top, bottom, lowest, near = 0.0, 0.0, first, first
        for point in range(first, end):
            while position[point] - position[near] > 3 * _SMOOTHING:
                near += 1
            smooth, other = 0.0, near
            while other < end and position[other] - position[point] <= 3 * _SMOOTHING:
                smooth += height[other] * np.exp(
                    -(((position[other] - position[point]) / _SMOOTHING) ** 2) / 2
                )
                other += 1
            if bottom < _VALLEY * min(top, smooth):
                found[count], top = lowest, 0.0
                count += 1
            if smooth > top:
                top, bottom = smooth, smooth
            elif smooth < bottom:
                bottom, lowest = smooth, point
    return found[:count]
