"""Rows with more or fewer cells than their header, whose values may stand under the wrong names."""

import re
from collections.abc import Collection, Sequence

import numpy as np

from ..errors import InputError, counted, quoted
from ..identifiers import looks_like_identifier
from ..report import Report
from .header import CellTest
from .names import name_key
from .rows import Mask, Rows
from .table import Table

_SAMPLE_ROWS = 50
_FEWEST_FULL_ROWS = 20
_USUAL_SHARE = 0.9
_NAMES_ROWS = re.compile(
    r"(?:majority|master|leading|proteins?|prot|genes?|locus|loci|accessions?|acc|identifiers?|entry|names?"
    r"|feature|peptide|sequence|tair|araport|uniprot|complex|groups?|model|code|number|ids?|agi|orf|row|key"
    r"|index|pg|no|nr|\d)++"
)


def lacks_header_of_row_names(
    cells: Sequence[str], body: Rows, is_value: CellTest, id_headers: Sequence[str], report: Report
) -> bool:
    """Tells whether each row starts with a name that has no header, as R's write.table leaves it.

    The other reasons for one cell more in each row are a separator at the end of each line, and a fault.
    """
    if (body.widths != len(cells) + 1).any():
        return False
    head = body.head(_SAMPLE_ROWS)

    def holds_values(column: int) -> bool:
        return 2 * sum(is_value(row[column]) for row in head) > len(head)

    id_keys = set(map(name_key, id_headers))
    id_columns = [column for column, header in enumerate(cells) if name_key(header) in id_keys]
    if any(holds_values(column + 1) and not holds_values(column) for column in id_columns):
        return True
    # Row names that repeat the column of identifiers put those under the next header.
    repeats = [column for column in range(1, len(cells)) if all(row[column] == row[0] for row in head)]
    if looks_like_identifier(head[0][0]) and any(
        column - 1 in id_columns and column not in id_columns and not _names_rows(cells[column])
        for column in repeats
    ):
        return True
    if body.has_cells(len(cells)).any():
        return are_row_numbers(body) or (0 not in id_columns and is_value(head[0][0]))
    if any(map(holds_values, id_columns)) or 0 in id_columns or not holds_values(0):
        return False
    stems = [re.sub(r"\d+", "#", cell) for cell in cells]
    if stems[0] in stems[1:]:
        return True
    if not _names_rows(cells[0]):
        report.warn(
            f"Each row ends with an empty cell beyond the header, and {quoted(cells[0])} was taken to head "
            "the first column. If it heads the second, as R writes tables, put a header such as `id` before "
            "it.",
            int(body.lines[0]),
        )
    return False


def _names_rows(header: str) -> bool:
    """Tells whether a header is made only of words for identifiers, as "Gene model name" is."""
    return _NAMES_ROWS.fullmatch(name_key(header)) is not None


def are_row_numbers(body: Rows) -> bool:
    """Tells whether the first column counts the rows from 1."""
    first_cells = body.select(slice(_SAMPLE_ROWS)).column(0).to_pylist()
    return bool(first_cells == [str(number + 1) for number in range(len(first_cells))])


def check_widths(body: Rows, width: int, headers: Sequence[str], report: Report) -> None:
    """Refuses a row with more cells than the table has columns, and warns of rows with fewer."""
    # A trailing separator on every line is no column, and must not hide a row that has spilled into it.
    named_width = max((position for position, cell in enumerate(headers, start=1) if cell), default=width)
    spilled = (body.widths > width) & body.has_cells(named_width)
    if spilled.any():
        raise _too_long(body, spilled, width)
    _check_empty_extra_cells(body, width, named_width, report)
    if (short := body.widths < named_width).any():
        report.warn(
            f"{counted(int(short.sum()), 'row')} with fewer cells than the table's {named_width} columns: "
            "the rest were read as missing.",
            int(body.lines[short][0]),
        )


def check_engine_widths(table: Table, needed: Collection[int], may_spill: bool = False) -> None:
    """Refuses a row that ends before a needed column, or that is too long unless `may_spill`.

    Engines leave out empty cells at the end of a row, but none that holds a value.
    """
    widths, n_named = table.rows.widths, max(column for column, text in enumerate(table.headers, 1) if text)
    is_short = widths <= max(needed)
    is_long = (widths > n_named) & (not may_spill)
    if is_long.any():
        is_long &= table.rows.has_cells(n_named)
    if (is_short | is_long).any():
        row = int((is_short | is_long).argmax())
        hint = "Is the file cut short?" if is_short[row] else "Does a cell hold the separator?"
        cause = f"this row has {widths[row]} cells, but the header has {n_named}. {hint}"
        raise InputError(cause, int(table.lines[row]))
    if not may_spill:
        _check_empty_extra_cells(table.rows, n_named, n_named, table.report)


def _check_empty_extra_cells(body: Rows, width: int, named_width: int, report: Report) -> None:
    """Refuses a row that is longer than the others by empty cells, since its values may have shifted.

    It only warns where many rows show that the last column is never empty, so that none can have.
    """
    if named_width < 3 or not (body.widths > width).any():
        return
    usual = max(body.usual_width, width)
    # An editor may trim the last line.
    if np.mean(body.widths[: max(len(body) - 1, 2)] >= usual) < _USUAL_SHARE:
        usual = width
    if not (is_long := (body.widths > usual) & body.has_cells(2)).any():
        return
    if np.sum(~is_long) < _FEWEST_FULL_ROWS or not body.has_cells(named_width - 1).all():
        raise _too_long(
            body, is_long, width, " If the line only ends with a separator too many, remove that."
        )
    report.warn(
        f"{counted(int(is_long.sum()), 'row')} with more cells than the others, all empty at the end. Check "
        "that no value has moved to the next column.",
        int(body.lines[is_long][0]),
    )


def _too_long(body: Rows, is_long: Mask, width: int, more_advice: str = "") -> InputError:
    row = int(is_long.argmax())
    return InputError(
        f"this row has {body.widths[row]} cells, but the table has {counted(width, 'column')}. "
        f"Does a cell hold the separator, or a decimal comma, without quotes?{more_advice}",
        int(body.lines[row]),
    )
