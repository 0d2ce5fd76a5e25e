"""Cells that the tables of matches and of groups have in common."""

import re

import numpy as np

from ...table import Table
from ...table.names import name_key
from ...table.numbers import Floats, is_missing
from ...table.rows import Mask
from .matches import Mark

_YES = re.compile(r"(?i)\+|x|y(\|y)*|yes|t|true|wahr|vrai|verdadero|vero|waar|1([.,]0)?")
_NO = re.compile(r"(?i)[yn](\|[yn])*|no|f|false|falsch|faux|falso|onwaar|0([.,]0)?")


def q_values(table: Table, column: int | None) -> Floats:
    """Reads a column of q-values as fractions of at most 1, with NaN where missing."""
    if column is None:
        return np.full(len(table), np.nan)
    is_percent = "%" in table.headers[column]
    values: Floats = table.numbers([column])[0] / (100 if is_percent else 1)
    # Decoys over targets can pass 1 among the worst matches, but not by far.
    if not is_percent:
        table.refuse(values > 2, column, "is no q-value: those are fractions, unless the header has a %.")
    return np.minimum(values, 1)


def flags(table: Table, column: int, mark: Mark) -> Mask:
    """Tells which rows the column gives this mark. Refuses a value that is neither yes nor no."""
    coded = table.rows.column(column).dictionary_encode()
    header = name_key(table.headers[column])
    answers = [_read_flag(cell, header, mark) for cell in coded.dictionary.to_pylist()]
    is_unclear = np.array([answer is None for answer in answers], np.bool_)[coded.indices]
    table.refuse(is_unclear, column, "is neither yes nor no.")
    return np.asarray(np.array(answers, np.bool_)[coded.indices])


def _read_flag(cell: str, header: str, mark: Mark) -> bool | None:
    """Tells whether one cell gives its row the mark, or returns None if the cell is unclear."""
    if cell.lower() in ("decoy", "target"):
        return cell.lower() == "decoy"
    if header in ("label", "target", "istarget"):  # these say the opposite
        return True if cell in ("-1", "-1.0") else _negated(_read_flag(cell, "", mark))
    if header == "decoycontaminanttarget":  # a letter for each protein
        letters = set(cell.upper().split("|"))
        if not letters <= set("DCT"):
            return None
        return letters == {"D"} if mark is Mark.DECOY else "C" in letters and "T" not in letters
    if _YES.fullmatch(cell):
        return True
    return False if is_missing(cell) or _NO.fullmatch(cell) else None


def _negated(answer: bool | None) -> bool | None:
    return None if answer is None else not answer
