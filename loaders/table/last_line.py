"""Whether text with no final line end was cut off, as far as the rows above its last can tell."""

from collections.abc import Callable

import numpy as np

from ..report import Report
from .numbers import looks_like_number
from .rows import Rows

_ROWS_COMPARED = 200
_LEAST_ROWS_FOR_WIDTH, _LEAST_ROWS_FOR_FORM = 2, 20


def warn_if_cut(rows: Rows, last_line: int, report: Report) -> None:
    """Warns if a text with no final line end seems to be cut short.

    Many whole files lack the final line end, so the last row must also differ from the rows above it.
    """
    if len(rows) <= _LEAST_ROWS_FOR_WIDTH or rows.lines[-1] != last_line:
        return
    if sign := _sign_of_cut(rows.select(slice(-_ROWS_COMPARED, None))):
        report.warn(f"The file may be cut short: its last line has no line end, and {sign}.", last_line)


def _sign_of_cut(rows: Rows) -> str | None:
    """Returns how the last row falls short of those above it, in words for the warning, or None."""
    width, widths_above = int(rows.widths[-1]), rows.widths[:-1]
    if (widths_above == widths_above[0]).all() and width < widths_above[0]:
        # A footnote is one cell of words.
        is_note = width == 1 and " " in rows.row(len(rows) - 1)[0]
        return None if is_note else "fewer cells than the lines above"
    if len(rows) <= _LEAST_ROWS_FOR_FORM or not np.all(rows.widths[-_LEAST_ROWS_FOR_FORM:] == width):
        return None
    *above, last = rows.column(width - 1).to_pylist()[1:]  # the first may be the header
    if not last:
        return "lacks the last value, as no line above does" if all(above) else None
    measures: list[Callable[[str], int]] = [len]
    if all(map(looks_like_number, above)):
        if not looks_like_number(last):
            return None
        measures += [_n_after_decimal_mark, _exponent_length]
    for measure in measures:
        if len(usual := set(map(measure, above))) == 1 and measure(last) < usual.pop():
            return "a shorter last value than every line above"
    return None


def _n_after_decimal_mark(number: str) -> int:
    return len(number.replace(",", ".").partition(".")[2])


def _exponent_length(number: str) -> int:
    return len(number.lower().partition("e")[2])
