"""Columns that mark rows as decoys or contaminants, in the words of any program or spreadsheet."""

import re
from collections.abc import Collection, Iterable
from enum import Enum

import numpy as np

from ..table import Table
from ..table.numbers import is_missing
from ..table.rows import Mask
from .search_headers import header_key, is_contaminant_flag, is_decoy_flag

_YES = re.compile(r"(?i)\+|x|y(\|y)*|yes|t|true|wahr|vrai|verdadero|vero|waar|1([.,]0)?")
_NO = re.compile(r"(?i)[yn](\|[yn])*|no|f|false|falsch|faux|falso|onwaar|0([.,]0)?")
_CLASS_LETTERS = {
    **dict.fromkeys(("target", "forward"), "T"),
    **dict.fromkeys(("decoy", "reverse", "reversed"), "D"),
    "contaminant": "C",
}
_OF_CLASSES = re.compile(r"(?=.*target).*decoy.*|td(label|class)?|database|db")
_OF_A_KIND = re.compile(r"(hit|match|psm|protein|db|database)?(type|class|kind|direction)")
_OF_TARGETS = re.compile(r"label|(is)?target(hit|match|psm)?")


class Flag(Enum):
    """What a column may say that a row is."""

    DECOY = "decoys"
    CONTAMINANT = "contaminants"


def flagged(table: Table, column: int, flag: Flag) -> Mask:
    """Tells which rows the column gives this flag. Refuses a value that is neither yes nor no."""
    coded = table.rows.column(column).dictionary_encode()
    answers = [read_flag(cell, table.headers[column], flag) for cell in coded.dictionary.to_pylist()]
    is_unclear = np.array([answer is None for answer in answers], np.bool_)[coded.indices]
    table.refuse(is_unclear, column, "is neither yes nor no.")
    return np.asarray(np.array(answers, np.bool_)[coded.indices])


def read_flag(cell: str, header: str, flag: Flag) -> bool | None:
    """Tells whether one cell gives its row the flag, or returns None if the cell is unclear."""
    if is_missing(cell):
        return False
    key = header_key(header)
    classes = {_CLASS_LETTERS.get(word.lower(), "") for word in re.split(r"[|+;]", cell)}
    if _OF_CLASSES.fullmatch(key) and "" in classes:  # a letter for each protein
        classes = set({"1": "T", "-1": "D"}.get(cell, cell.upper()).split("|"))
        if not classes <= set("DCT"):
            return None
    if "" not in classes:
        return classes == {"D"} if flag is Flag.DECOY else "C" in classes and "T" not in classes
    if _OF_TARGETS.fullmatch(key):  # these say the opposite
        answer = False if cell in ("-1", "-1.0", "-1,0") else _yes_or_no(cell)
        return None if answer is None else not answer
    return _yes_or_no(cell)


def find_flag_columns(table: Table, flag: Flag, among: Iterable[int]) -> list[int]:
    """Returns the columns whose header or words say that they mark decoys, or contaminants."""
    thinned = table.evenly_thinned()
    return [
        column
        for column in among
        if is_flag(table.headers[column], thinned.rows.column(column).unique().to_pylist(), flag)
    ]


def is_flag(header: str, cells: Collection[str], flag: Flag) -> bool:
    """Tells whether a column with this header and these distinct cells gives the flag."""
    if not (values := {cell.lower() for cell in cells if not is_missing(cell)}):
        return is_contaminant_flag(header) if flag is Flag.CONTAMINANT else is_decoy_flag(header)
    if flag is Flag.CONTAMINANT:
        is_headed = is_contaminant_flag(header)
    elif header_key(header) == "label":  # may as well be an isotope's
        is_headed = values <= {"1", "-1", "1.0", "-1.0", *_CLASS_LETTERS}
    else:
        is_headed = is_decoy_flag(header) or header_key(header) in ("database", "db") or "decoy" in values
        is_headed |= values <= {"target", "target+decoy"}
        # Under another header, forward and reverse may be a strand or a swap of labels.
        is_headed |= _OF_A_KIND.fullmatch(header_key(header)) is not None and values <= _CLASS_LETTERS.keys()
    return is_headed and all(read_flag(cell, header, flag) is not None for cell in cells)


def _yes_or_no(cell: str) -> bool | None:
    if _YES.fullmatch(cell):
        return True
    return False if _NO.fullmatch(cell) else None
