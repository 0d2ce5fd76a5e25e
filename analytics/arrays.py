"""The array types of the numerics."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Singles = NDArray[np.float32]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]


def scaled_to_maximum(rows: Floats) -> Floats:
    """Divides each row by its maximum. A row with no positive value stays as it is."""
    maxima = rows.max(axis=1, keepdims=True, initial=0)
    scaled: Floats = rows / np.where(maxima > 0, maxima, 1)
    return scaled


def row_means(values: Floats) -> Floats:
    """Returns the mean of each row's values that are not NaN, and NaN for a row with none."""
    n_values = (~np.isnan(values)).sum(axis=1)
    return np.asarray(np.nansum(values, axis=1) / np.where(n_values, n_values, np.nan))


def row_medians(values: Floats) -> Floats:
    """Returns the median of each row's values that are not NaN, and NaN for a row with none."""
    ordered, n_values = np.sort(values, axis=1), (~np.isnan(values)).sum(axis=1)
    rows = np.arange(len(values))
    return np.asarray((ordered[rows, np.maximum(n_values - 1, 0) // 2] + ordered[rows, n_values // 2]) / 2)
