"""Cells that the tables of matches and of groups have in common."""

import numpy as np
import pyarrow as pa

from ...columns.flags import Flag, flagged
from ...table import Table
from ...table.numbers import Floats
from ...table.rows import Mask
from .matches import Mark


def q_values(table: Table, column: int | None) -> Floats:
    """Reads a column of q-values as fractions of at most 1, with NaN where missing."""
    if column is None:
        return np.full(len(table), np.nan)
    is_percent = "%" in table.headers[column]
    values: Floats = table.numbers([column])[0]
    if table.rows.block and table.rows.stored(column).type == pa.float32():
        # In single precision, 0.05 is a little more than 0.05.
        values = table.text(column).cast(pa.float64()).to_numpy(zero_copy_only=False)
    # Decoys over targets can pass 1 among the worst matches, but not by far.
    if not is_percent:
        table.refuse(values > 2, column, "is no q-value: those are fractions, unless the header has a %.")
    return np.minimum(values / (100 if is_percent else 1), 1)


def flags(table: Table, column: int, mark: Mark) -> Mask:
    """Tells which rows the column gives this mark. Refuses a value that is neither yes nor no."""
    return flagged(table, column, Flag.DECOY if mark is Mark.DECOY else Flag.CONTAMINANT)
