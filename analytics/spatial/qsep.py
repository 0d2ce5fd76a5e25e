"""Mean distances between classes of profiles, with NaN for a missing value."""

import numpy as np
from numpy.typing import NDArray
from threadpoolctl import threadpool_limits

from ..arrays import Floats, Indices
from ..compiled import compiled, in_threads

# A tile of this size stays in the processor's cache.
_TILE_ROWS, _TILE_COLUMNS = 192, 384
# What is left of the squared lengths below this share is rounding, and the profiles are the same.
_ROUNDING = 1e-14


def distances(a: Floats, b: Floats) -> Floats:
    """Returns the Euclidean distance of each row of `a` to each row of `b`. It is meant for a few rows.

    A distance is scaled up for missing fractions, and is NaN if the two rows share none.
    """
    squares = (a[:, np.newaxis] - b) ** 2
    n_shared = (~np.isnan(squares)).sum(axis=2)
    return np.asarray(np.sqrt(np.nansum(squares, axis=2) * a.shape[1] / np.where(n_shared, n_shared, np.nan)))


def class_distances(profiles: Floats, classes: Indices) -> tuple[Floats, Floats]:
    """Returns the mean distance between the profiles of each two classes, and the number of pairs in it.

    The distance is that of `distances`, and only the pairs that have one count.
    """
    order = np.argsort(classes, kind="stable")
    profiles, classes, n_classes = profiles[order], classes[order], int(classes.max()) + 1
    present = (~np.isnan(profiles)).astype(np.float64)
    values = np.nan_to_num(profiles - np.nansum(profiles, axis=0) / np.maximum(present.sum(axis=0), 1))
    # One product then gives the sum of (x - y)^2 over the fractions in both.
    left, right = np.hstack([values**2, values, present]), np.hstack([present, -2 * values, values**2])
    counted, floors = present.astype(np.float32), _ROUNDING * (values**2).sum(axis=1)

    def band(rows: slice) -> Floats:
        sums = np.zeros((2, len(profiles)))
        for start in range(rows.start, len(profiles), _TILE_COLUMNS):
            tile = slice(start, start + _TILE_COLUMNS)
            squares, n_shared = left[rows] @ right[tile].T, counted[rows] @ counted[tile].T
            _add_up(
                squares,
                n_shared,
                floors[rows],
                floors[tile],
                rows.start - start,
                sums[0, tile],
                sums[1, tile],
            )
        return np.array([np.bincount(classes, each, n_classes) for each in sums])

    bounds = np.searchsorted(classes, np.arange(n_classes + 1))
    bands = [
        slice(top, min(top + _TILE_ROWS, bounds[class_index + 1]))
        for class_index in range(n_classes)
        for top in range(bounds[class_index], bounds[class_index + 1], _TILE_ROWS)
    ]
    totals = np.zeros((2, n_classes, n_classes))
    with threadpool_limits(1, "blas"):
        for rows, sums in zip(bands, in_threads(band, bands), strict=True):
            totals[:, classes[rows.start]] += sums
    total, n_pairs = totals + np.triu(totals, 1).transpose(0, 2, 1)
    return np.sqrt(profiles.shape[1]) * total / np.where(n_pairs, n_pairs, np.nan), n_pairs


@compiled
def _add_up(
    squares: Floats,
    n_shared: NDArray[np.float32],
    row_floors: Floats,
    floors: Floats,
    offset: int,
    total: Floats,
    count: Floats,
) -> None:
    """Adds a tile's distances to each column's total and count.

    Only the cells above the whole matrix's diagonal are added.
    """
    for row in range(len(squares)):
        first = max(row + offset + 1, 0)
        row_squares, shared, floor = squares[row, first:], n_shared[row, first:], floors[first:]
        totals, counts, row_floor = total[first:], count[first:], row_floors[row]
        for column in range(len(row_squares)):
            square = row_squares[column] if row_squares[column] > row_floor + floor[column] else 0.0
            totals[column] += np.sqrt(square / max(shared[column], 1.0))
            counts[column] += min(shared[column], 1.0)
