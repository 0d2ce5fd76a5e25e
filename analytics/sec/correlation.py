"""Pearson's r between elution profiles, over the fractions in which both proteins are present.

Profiles are rows, and zero is missing. One loop serves a single pair and all pairs, so both give the same
digits. It takes deviations from each pair's own means: the quicker sums of squares lose their digits where
two profiles meet in a flat tail, and serve only to rule pairs out.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numpy.typing import NDArray

from ..arrays import Floats, Indices, Mask, scaled_to_maximum
from ..compiled import compiled, in_threads
from .correlation_screen import as_tiles, may_correlate

Integers = NDArray[np.int32]  # half as wide as Indices, since pairs come in millions

# Rounded, an r of exactly 0.7 passes a threshold of 0.7.
_DECIMALS = 10
# Deviations below this share of the mean are rounding, and the profile is flat.
_FLAT = 1e-12
_BAND_ROWS = 128
# The values of this many pairs stay in the processor's cache.
_AT_ONCE = 96


class Pairs(NamedTuple):
    """Correlated pairs of profiles, each given by its two row indices."""

    first: Integers
    second: Integers
    r: Floats
    n_points: Integers
    """The fractions that r is taken over."""
    n_window_points: Integers


def paired_r(a: Floats, b: Floats) -> tuple[Floats, Integers]:
    """Returns r of each row of `a` with the same row of `b`, and the number of fractions that both are in.

    r is NaN if either profile is flat.
    """
    scaled = np.ascontiguousarray(scaled_to_maximum(np.concatenate([a, b])))
    rows = np.arange(len(a), dtype=np.int32)
    r, n_points = _correlate(scaled, rows, rows + len(a))
    return r.round(_DECIMALS), n_points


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
    early, tiles = _as_bits((scaled > 0) & in_window), as_tiles(scaled)

    def band(top: int) -> Pairs:
        bottom = min(top + _BAND_ROWS, len(scaled))
        marks = _as_bits(may_correlate(tiles, top, bottom, min_points, float(min_r)))
        first, second = _marked_pairs(marks, top, int(np.bitwise_count(marks).sum()))
        r, n_points = _correlate(scaled, first, second)
        pairs = Pairs(first, second, r.round(_DECIMALS, out=r), n_points, np.empty_like(n_points))
        n_kept = _keep_passing(pairs, early, min_points, float(min_r))
        # Where most are kept, as is usual, a copy would take longer than it is worth.
        return Pairs._make(
            values[:n_kept] if 2 * n_kept > len(r) else values[:n_kept].copy() for values in pairs
        )

    return in_threads(band, range(0, len(profiles), _BAND_ROWS))


def _as_bits(marks: Mask) -> NDArray[np.uint64]:
    """Packs each profile's marks into words, and returns a row of words for each."""
    packed = np.packbits(marks, axis=1, bitorder="little")
    return np.ascontiguousarray(np.pad(packed, [(0, 0), (0, -packed.shape[1] % 8)])).view("<u8")


@compiled
def _marked_pairs(marks: NDArray[np.uint64], top: int, n_marks: int) -> tuple[Integers, Integers]:
    """Lists the set bits by row and column."""
    first, second, n_found = np.empty(n_marks, np.int32), np.empty(n_marks, np.int32), 0
    for row in range(len(marks)):
        start = n_found
        for word in range(marks.shape[1]):
            bits = marks[row, word]
            while bits:
                second[n_found] = np.uint64(64 * word) + trailing_zeros(bits)
                bits &= bits - np.uint64(1)
                n_found += 1
        first[start:n_found] = top + row
    return first, second


@compiled
def _keep_passing(pairs: Pairs, early: NDArray[np.uint64], min_points: int, min_r: float) -> int:
    """Fills in `n_window_points`, moves the pairs that pass to the front, and returns their number."""
    first, second, r, n_points, n_window_points = pairs
    end = 0
    for pair in range(len(r)):
        a, b, count = first[pair], second[pair], 0
        for word in range(early.shape[1]):
            shared = early[a, word] & early[b, word]
            while shared:  # compiled to one instruction
                shared &= shared - np.uint64(1)
                count += 1
        first[end], second[end], r[end] = a, b, r[pair]
        n_points[end], n_window_points[end] = n_points[pair], count
        end += (r[pair] >= min_r) & (count >= min_points)
    return end


@compiled
def _correlate(scaled: Floats, first: Integers, second: Integers) -> tuple[Floats, Integers]:
    """Returns r of these pairs of rows, and their numbers of shared fractions.

    Neighbouring pairs with the same first row are taken together, so that the inner loops run over many.
    """
    r, n_points = np.empty(len(first)), np.empty(len(first), np.int32)
    start = 0
    while start < len(first):
        end = start + 1
        while end < min(start + _AT_ONCE, len(first)) and first[end] == first[start]:
            end += 1
        profile = scaled[first[start]]
        fractions = np.flatnonzero(profile > 0).astype(np.uint64)
        others = np.empty((len(fractions), end - start))
        for pair in range(end - start):
            other = np.uint64(second[start + pair])
            for point in range(len(fractions)):
                others[point, pair] = scaled[other, fractions[point]]
        _one_with_each(profile[fractions], others, r[start:end], n_points[start:end])
        start = end
    return r, n_points


@compiled
def _one_with_each(profile: Floats, others: Floats, r: Floats, n_points: Integers) -> None:
    """Fills in r and `n_points`, for a profile with no gaps and others given as fractions by profiles."""
    width = len(r)
    n, mean_x, mean_y = np.zeros(width), np.zeros(width), np.zeros(width)
    xx, yy, xy = np.zeros(width), np.zeros(width), np.zeros(width)
    for fraction in range(len(profile)):
        x = profile[fraction]
        for pair in range(width):
            y = others[fraction, pair]
            present = 1.0 if y > 0 else 0.0
            n[pair] += present
            mean_x[pair] += x * present
            mean_y[pair] += y
    for pair in range(width):
        mean_x[pair] /= n[pair]
        mean_y[pair] /= n[pair]
    for fraction in range(len(profile)):
        x = profile[fraction]
        for pair in range(width):
            y = others[fraction, pair]
            present = 1.0 if y > 0 else 0.0
            dx, dy = (x - mean_x[pair]) * present, (y - mean_y[pair]) * present
            xx[pair] += dx * dx
            yy[pair] += dy * dy
            xy[pair] += dx * dy
    for pair in range(width):
        varies = (xx[pair] > (_FLAT * mean_x[pair]) ** 2) & (yy[pair] > (_FLAT * mean_y[pair]) ** 2)
        r[pair] = xy[pair] / np.sqrt(xx[pair] * yy[pair]) if varies else np.nan
        n_points[pair] = n[pair]
