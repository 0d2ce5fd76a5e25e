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


def logarithms(lists: pa.ChunkedArray) -> Floats:
    """Turns a column of equally long lists of intensities into rows of their log2, with NaN for 0."""
    values = matrix(lists)
    return np.log2(values, out=np.full(values.shape, np.nan), where=values > 0)


def with_nulls(values: Floats) -> pa.Array:
    """Makes a column of numbers, with null for NaN."""
    return pa.array(values, from_pandas=True)


def labelled(rows: pa.Table, **labels: str) -> pa.Table:
    """Adds columns that each have one name in all rows."""
    for column, name in labels.items():
        rows = rows.append_column(column, repeated(name, len(rows)))
    return rows
