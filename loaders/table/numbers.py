"""Text cells to numbers, with the decimal mark told from the evidence and never guessed."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from .rows import Mask, as_mask, may_hold

Floats = NDArray[np.float64]

SPREADSHEET_ERRORS = ("#div/0!", "#value!", "#ref!", "#num!", "#name?", "#null!", "#wert!", "#zahl!")
MISSING = frozenset(
    (
        *("", "na", "n/a", "n.a.", "#n/a", "#na", "#nv", "<na>", "nan", "-nan", "null", "none", "missing"),
        *(
            "nd",
            "n.d.",
            "n/d",
            "not detected",
            "filtered",
            "-",
            "--",
            "---",
            "\u2013",
            "\u2014",
            ".",
            "?",
            "\\n",
        ),
        *SPREADSHEET_ERRORS,
    )
)
_NUMBER_LIKE = re.compile(r"[-+\u2212]?[.,]?\d[\d.,'\u2019\s]*([eE][-+]?\d+)?")
_SPACERS = "[ '\u2009\u202f\u2019]"
# One mark before exactly three digits: 1,234 and 1.234 are each a decimal or a thousand.
_DECIMAL_OR_THOUSAND = r"^[-+]?[1-9]\d{0,2}[.,]\d{3}$"
_OTHER_MARK = {".": ",", ",": "."}


def is_missing(cell: str) -> bool:
    """Tells whether a cell is empty or spells a missing value, such as NA or n.d."""
    return cell.lower() in MISSING


def looks_like_number(cell: str) -> bool:
    """Tells whether a cell could be a number, with either decimal mark and any grouping of digits."""
    return _NUMBER_LIKE.fullmatch(cell) is not None


def blank_missing(cells: pa.Array, also: Iterable[str] = ()) -> pa.Array:
    """Returns the cells, with every spelling of a missing value as null, and `also` these, in lower case."""
    missing = pc.is_in(pc.ascii_lower(cells), pa.array(MISSING.union(also), cells.type))
    return pc.if_else(missing, pa.scalar(None, cells.type), cells) if missing.true_count else cells


@dataclass
class NumberError(Exception):
    """A cell that cannot be read as a number: its index, and why not."""

    index: int
    cause: str


def parse_numbers(
    cells: pa.Array, decimal: str | None, whole: bool, other_cells: Callable[[], Iterable[pa.Array]]
) -> Floats:
    """Reads cells as numbers, with NaN for null. Raises `NumberError` for one that is bad or ambiguous.

    `whole` says that whole numbers are expected, which makes 1.234 as doubtful as 1,234 always is.
    `other_cells` gives the table's other columns, and is called only when these cells leave the decimal mark
    open.
    """
    if (plain := plain_numbers(cells, decimal, whole)) is not None:
        return plain
    cells = pc.replace_substring(cells, "\u2212", "-")
    mark = decimal or _decimal_mark(cells, whole, other_cells)
    _refuse(as_mask(cells.is_valid()) & ~_matches(cells, _number_pattern(mark)), cells, mark)
    digits = pc.replace_substring_regex(cells, f"{_SPACERS}|[{_OTHER_MARK[mark]}]|^[+]", "")
    numbers = _as_floats(pc.replace_substring(digits, ",", "."))
    _refuse(np.isinf(numbers), cells, mark)
    return numbers


def _as_floats(cells: pa.Array) -> Floats:
    return np.asarray(cells.cast(pa.float64()).to_numpy(zero_copy_only=False))


def plain_numbers(cells: pa.Array, decimal: str | None, whole: bool) -> Floats | None:
    """Reads cells the quick way, if each is null or a number as programs write them.

    Returns None if any is not, or if the decimal mark is in doubt.
    """
    try:
        numbers = _as_floats(cells)
    except pa.ArrowInvalid:
        return None
    if np.isfinite(numbers).sum() < len(cells) - cells.null_count:
        return None
    if decimal == "." or not may_hold(cells, "."):
        return numbers
    # A thousand written without a mark shows that the file does not group its digits.
    is_doubtful = decimal or (
        whole and not (numbers >= 1000).any() and _matches(cells, _DECIMAL_OR_THOUSAND).any()
    )
    return None if is_doubtful else numbers


def _matches(cells: pa.Array, pattern: str) -> Mask:
    return as_mask(pc.match_substring_regex(cells, pattern))


def _number_pattern(mark: str) -> str:
    """Returns the regular expression for a number with this decimal mark."""
    thousands = rf"[1-9]\d{{0,2}}(([{_OTHER_MARK[mark]}]\d{{3}})+|({_SPACERS}\d{{3}})+)"
    return rf"^[-+]?((\d+|{thousands})([{mark}]\d*)?|[{mark}]\d+)([eE][-+]?\d+)?$"


def _counts_by_mark(cells: pa.Array) -> dict[str, int]:
    """Counts, for each decimal mark, the cells that can be read with that mark only."""
    point, comma = _matches(cells, _number_pattern(".")), _matches(cells, _number_pattern(","))
    return {".": int((point & ~comma).sum()), ",": int((comma & ~point).sum())}


def _decimal_mark(cells: pa.Array, whole: bool, other_cells: Callable[[], Iterable[pa.Array]]) -> str:
    """Finds the decimal mark from these cells, or else from the other columns. Refuses to guess."""
    counts = _counts_by_mark(cells)
    if any(counts.values()):
        return "," if counts[","] > counts["."] else "."
    doubtful = _matches(cells, _DECIMAL_OR_THOUSAND) & (whole | _matches(cells, ","))
    if not doubtful.any():
        return "."
    marks_elsewhere = {
        mark for column in other_cells() for mark, count in _counts_by_mark(column).items() if count
    }
    if len(marks_elsewhere) == 1:
        return marks_elsewhere.pop()
    index = int(doubtful.argmax())
    cell = cells[index].as_py()
    mark = "," if "," in cell else "."
    raise NumberError(
        index,
        f'could be {cell.replace(mark, "")} or a decimal fraction. Set `decimal = "{_OTHER_MARK[mark]}"` '
        f'for the first, or `decimal = "{mark}"` for the second.',
    )


def _refuse(bad: Mask, cells: pa.Array, mark: str) -> None:
    """Raises `NumberError` for the first bad cell, if there is one."""
    if not bad.any():
        return
    index = int(bad.argmax())
    if _counts_by_mark(cells.slice(index, 1))[_OTHER_MARK[mark]]:
        raise NumberError(index, f'is not a number where the decimal mark is "{mark}", as in the rest.')
    raise NumberError(index, "is not a number.")
