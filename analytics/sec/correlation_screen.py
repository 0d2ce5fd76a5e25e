"""Ruling out the pairs of profiles whose r is surely below a threshold, by products in single precision.

Over a pair's n shared fractions, let P = n sum(x²) and Q = n sum(y²). Then r = C / sqrt(A B), where
A = P - sum(x)², B = Q - sum(y)² and C = n sum(xy) - sum(x) sum(y). These differences lose their digits where
a profile is nearly flat, so each is taken at the end of its range of error that favours the pair.

No term of a sum is negative. So over k fractions, in any order, a sum's relative error is at most about
(k + 3) u, for a rounding unit u. By Cauchy and Schwarz, the errors of A, B and C are then at most three times
that of P, Q and sqrt(P Q). The margin is over twice as wide. That also covers the exact loop's own error, and
its rounding of r.
"""

import numpy as np

from ..arrays import Floats, Mask, Singles
from ..compiled import compiled

Sums = tuple[Singles, Singles, Singles, Singles, Singles, Singles]

_ROUNDING_UNIT = 2.0**-24
# Smaller values would have squares that single precision cannot hold, and are raised to this.
_LEAST_VALUE = 1e-18
# From here on, what that adds is within the margin.
_LEAST_SQUARES = 1e-18
# The sums of this many pairs stay in the processor's cache.
_TILE = 512


def as_tiles(scaled: Floats) -> Singles:
    """Lays out profiles between 0 and 1 for `may_correlate`, as tiles by fractions by profiles.

    Each tile has three further fractions, in which all profiles are missing.
    """
    n_profiles, n_fractions = scaled.shape
    padded = np.zeros((n_profiles + -n_profiles % _TILE, n_fractions + 3), np.float32)
    padded[:n_profiles, :n_fractions] = np.where(scaled > 0, np.maximum(scaled, _LEAST_VALUE), 0)
    return padded.reshape(-1, _TILE, n_fractions + 3).transpose(0, 2, 1).copy()


@compiled
def may_correlate(tiles: Singles, top: int, bottom: int, min_points: int, min_r: float) -> Mask:
    """Marks, for each profile from `top` up to `bottom`, the later ones that may pass both thresholds."""
    n_tiles, n_fractions, width = tiles.shape
    margin = 8 * (n_fractions + 8) * _ROUNDING_UNIT
    marks = np.zeros((bottom - top, n_tiles * width), np.bool_)
    for tile in range(top // width, n_tiles):
        for row in range(top, bottom):
            sums = _shared_sums(tiles[row // width, :, row % width], tiles[tile])
            _mark(sums, min_points, min_r, margin, marks[row - top, tile * width : (tile + 1) * width])
    for row in range(top, bottom):
        marks[row - top, : row + 1] = False
    return marks


@compiled
def _shared_sums(profile: Singles, tile: Singles) -> Sums:
    """Multiplies a profile's powers with a tile's. Unlike BLAS, it can pass over the missing fractions."""
    width, zero, one = tile.shape[1], np.float32(0), np.float32(1)
    n, x, y = np.zeros(width, np.float32), np.zeros(width, np.float32), np.zeros(width, np.float32)
    xx, yy, xy = np.zeros(width, np.float32), np.zeros(width, np.float32), np.zeros(width, np.float32)
    present, n_present = np.full(len(profile), len(profile) - 1), 0
    for fraction in range(len(profile)):
        present[n_present] = fraction
        n_present += profile[fraction] > 0
    # Four fractions at a time, since storing the sums takes longer than adding to them.
    for start in range(0, n_present, 4):
        f1, f2, f3, f4 = present[start], present[start + 1], present[start + 2], present[start + 3]
        x1, x2, x3, x4 = profile[f1], profile[f2], profile[f3], profile[f4]
        for pair in range(width):
            y1, y2, y3, y4 = tile[f1, pair], tile[f2, pair], tile[f3, pair], tile[f4, pair]
            m1, m2 = one if y1 > zero else zero, one if y2 > zero else zero
            m3, m4 = one if y3 > zero else zero, one if y4 > zero else zero
            n[pair] += (m1 + m2) + (m3 + m4)
            x[pair] += (x1 * m1 + x2 * m2) + (x3 * m3 + x4 * m4)
            y[pair] += (y1 + y2) + (y3 + y4)
            xx[pair] += (x1 * x1 * m1 + x2 * x2 * m2) + (x3 * x3 * m3 + x4 * x4 * m4)
            yy[pair] += (y1 * y1 + y2 * y2) + (y3 * y3 + y4 * y4)
            xy[pair] += (x1 * y1 + x2 * y2) + (x3 * y3 + x4 * y4)
    return n, x, y, xx, yy, xy


@compiled
def _mark(sums: Sums, min_points: int, min_r: float, margin: float, marks: Mask) -> None:
    counts, xs, ys, xx, yy, xy = sums
    # Small variances favour a pair, unless the threshold is negative.
    favouring = 1 - margin if min_r > 0 else 1 + margin
    for pair in range(len(marks)):
        n, x, y = np.float64(counts[pair]), np.float64(xs[pair]), np.float64(ys[pair])
        p, q = n * xx[pair], n * yy[pair]
        a, b = max(p * favouring - x * x, 0.0), max(q * favouring - y * y, 0.0)
        c = n * xy[pair] - x * y + margin * np.sqrt(p * q)
        is_tiny = (xx[pair] < _LEAST_SQUARES) | (yy[pair] < _LEAST_SQUARES)
        # Squares that keep their signs compare as c and min_r * sqrt(a * b) do.
        marks[pair] = (n >= max(min_points, 1)) & (is_tiny | (c * abs(c) >= min_r * abs(min_r) * a * b))
