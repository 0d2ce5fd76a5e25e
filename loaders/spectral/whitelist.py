"""A whitelist: the identifiers to report, each with a name if there is a second column."""

import pyarrow as pa
import pyarrow.compute as pc

from ..columns.protein_column import ID_HEADERS
from ..identifiers import looks_like_identifier
from ..io.files import InputFile
from ..options import ReadOptions
from ..report import Report
from ..table import Layout, Rows, read_rows
from ..table.names import name_key
from ..table.numbers import blank_missing
from ..table.reader import is_comment
from ..table.rows import as_mask

LAYOUT = Layout({"id": ID_HEADERS})

_MOST_TITLE_ROWS = 5


def load(file: InputFile, options: ReadOptions, report: Report) -> dict[str, pa.Table]:
    """Reads the identifiers to report. Returns the table `whitelist`, with a name for each."""
    rows = read_rows(file.read(), LAYOUT, options, report)
    rows = rows.select(~is_comment(rows))
    column, first = _first_entry(rows)
    if first:
        report.info(f"The entries start on line {rows.lines[min(first, len(rows) - 1)]}.")
    rows = rows.select(slice(first, None))
    report.rows_read = len(rows)
    is_blank = as_mask(blank_missing(rows.column(column)).is_null())
    report.dropped(rows.lines[is_blank].tolist(), "no identifier", "warning")
    rows = rows.select(~is_blank)
    identifiers = rows.column(column)
    names = pc.coalesce(blank_missing(rows.column(1 - column)), identifiers)
    return {"whitelist": pa.table({"line": rows.lines, "identifier": identifiers, "name": names})}


def _first_entry(rows: Rows) -> tuple[int, int]:
    """Finds which of the first two columns has the entries, and the index of their first row.

    An entry may be any word of a description, so a header is told by its name alone.
    """
    columns = [rows.column(column)[:200].to_pylist() for column in (0, 1)]
    headers = set(map(name_key, ID_HEADERS))
    for column, cells in enumerate(columns):
        for index, cell in enumerate(cells[:_MOST_TITLE_ROWS]):
            if name_key(cell) in headers:
                return column, index + 1
    in_first, in_second = (sum(map(looks_like_identifier, cells)) for cells in columns)
    column = int(in_second > in_first)
    # Above a list of two columns, a row of one cell with spaces in it is a title.
    is_title = [" " in cell and not other for cell, other in zip(*columns, strict=True)]
    return column, is_title.index(False) if any(columns[1]) else 0
