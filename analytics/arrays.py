"""The array types of the numerics."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]


def scaled_to_maximum(rows: Floats) -> Floats:
    """Divides each row by its maximum. A row with no positive value stays as it is."""
    maxima = rows.max(axis=1, keepdims=True, initial=0)
    scaled: Floats = rows / np.where(maxima > 0, maxima, 1)
    return scaled
