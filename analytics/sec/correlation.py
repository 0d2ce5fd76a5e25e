"""Pearson's r between elution profiles, over the fractions in which both proteins are present.

Profiles are rows, and zero is missing. One loop serves a single pair and all pairs, so both give the same
digits. It takes deviations from each pair's own means: the quicker sums of squares lose their digits where
two profiles meet in a flat tail.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Mask, scaled_to_maximum
from ..compiled import compiled, in_threads

# Rounded, an r of exactly 0.7 passes a threshold of 0.7.
_DECIMALS = 10
# Deviations below this share of the mean are rounding, and the profile is flat.
_FLAT = 1e-12
# A tile of this many profiles stays in the processor's cache.
_TILE = 256


class Pairs(NamedTuple):
    """Correlated pairs of profiles, each given by its two row indices."""

    first: Indices
    second: Indices
    r: Floats
    n_points: Indices
    """The fractions that r is taken over."""
    n_window_points: Indices


def paired_r(a: Floats, b: Floats) -> tuple[Floats, Indices]:
    """Returns r of each row of `a` with the same row of `b`, and the number of fractions that both are in.

    r is NaN if either profile is flat.
    """
    r = _row_by_row(np.ascontiguousarray(scaled_to_maximum(a)), np.ascontiguousarray(scaled_to_maximum(b)))
    return r.round(_DECIMALS), ((a > 0) & (b > 0)).sum(axis=1)


def correlated_pairs(
    profiles: Floats, windows: Indices, min_points: int, min_r: float, inside_window: bool = False
) -> Iterator[Pairs]:
    """Yields each pair that has r >= `min_r` and at least `min_points` shared fractions in its window.

    Each pair comes once, and a band of rows comes at a time. A protein's window is a number of leading
    columns, and a pair has the shorter of its two. With `inside_window`, r too is taken over the window
    alone.
    """
    in_window = np.arange(profiles.shape[1]) < windows[:, np.newaxis]
    scaled = np.ascontiguousarray(scaled_to_maximum(profiles) * (in_window if inside_window else 1))
    early = (scaled > 0) & in_window

    def tile(top: int, left: int) -> Pairs:
        r, counts = _each_with_each(scaled[top : top + _TILE], scaled[left : left + _TILE].T.copy())
        rows, columns = np.nonzero((r >= min_r - 10.0**-_DECIMALS) & (counts >= min_points))
        r, n_points = r[rows, columns].round(_DECIMALS), counts[rows, columns].astype(np.intp)
        first, second = top + rows, left + columns
        n_window_points = _count_shared(early, first, second)
        kept = (first < second) & (r >= min_r) & (n_window_points >= min_points)
        return Pairs(first[kept], second[kept], r[kept], n_points[kept], n_window_points[kept])

    def band(top: int) -> Pairs:
        tiles = [tile(top, left) for left in range(top, len(profiles), _TILE)]
        fields = [np.concatenate(parts) for parts in zip(*tiles, strict=True)]
        order = np.argsort(fields[0], kind="stable")
        return Pairs._make(values[order] for values in fields)

    return in_threads(band, range(0, len(profiles), _TILE))


@compiled
def _each_with_each(rows: Floats, columns: Floats) -> tuple[Floats, Floats]:
    """Returns r, and the number of shared fractions, of each profile in `rows` with each in `columns`.

    `columns` is fractions by profiles, so that the inner loops run over many pairs at once.
    """
    n_fractions, width = columns.shape
    r, n_points = np.empty((len(rows), width)), np.zeros((len(rows), width))
    mean_x, mean_y = np.empty(width), np.empty(width)
    xx, yy, xy = np.empty(width), np.empty(width), np.empty(width)
    for row in range(len(rows)):
        n = n_points[row]
        for pair in range(width):
            mean_x[pair] = mean_y[pair] = xx[pair] = yy[pair] = xy[pair] = 0
        for fraction in range(n_fractions):
            x, y = rows[row, fraction], columns[fraction]
            if x > 0:
                for pair in range(width):
                    present = 1.0 if y[pair] > 0 else 0.0
                    n[pair] += present
                    mean_x[pair] += x * present
                    mean_y[pair] += y[pair]
        for pair in range(width):
            mean_x[pair] /= n[pair]
            mean_y[pair] /= n[pair]
        for fraction in range(n_fractions):
            x, y = rows[row, fraction], columns[fraction]
            if x > 0:
                for pair in range(width):
                    present = 1.0 if y[pair] > 0 else 0.0
                    dx, dy = (x - mean_x[pair]) * present, (y[pair] - mean_y[pair]) * present
                    xx[pair] += dx * dx
                    yy[pair] += dy * dy
                    xy[pair] += dx * dy
        for pair in range(width):
            varies = (xx[pair] > (_FLAT * mean_x[pair]) ** 2) & (yy[pair] > (_FLAT * mean_y[pair]) ** 2)
            r[row, pair] = xy[pair] / np.sqrt(xx[pair] * yy[pair]) if varies else np.nan
    return r, n_points


@compiled
def _row_by_row(a: Floats, b: Floats) -> Floats:
    r = np.empty(len(a))
    for row in range(len(a)):
        r[row] = _each_with_each(a[row : row + 1], b[row].reshape(b.shape[1], 1))[0][0, 0]
    return r


@compiled
def _count_shared(present: Mask, first: Indices, second: Indices) -> Indices:
    counts = np.zeros(len(first), np.intp)
    for pair in range(len(first)):
        a, b, count = present[first[pair]], present[second[pair]], 0
        for fraction in range(len(a)):
            count += a[fraction] & b[fraction]
        counts[pair] = count
    return counts
