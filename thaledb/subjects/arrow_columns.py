"""Conversions between Arrow's columns and the arrays of the numerics."""

import numpy as np
import pyarrow as pa

from ..analytics.arrays import Floats, Indices


def matrix(lists: pa.ChunkedArray) -> Floats:
    """Turns a column of equally long lists into the rows of an array."""
    return np.asarray(lists.combine_chunks().flatten(), np.float64).reshape(len(lists), -1)


def named(indices: Indices, names: pa.ChunkedArray) -> pa.Array:
    """Makes a column of the names at these indices, without a copy of each."""
    return pa.DictionaryArray.from_arrays(indices.astype(np.int32), names.combine_chunks())


def repeated(name: str, count: int) -> pa.Array:
    """Makes a column that has this name in each of its rows."""
    return named(np.zeros(count, np.intp), pa.chunked_array([[name]]))
