"""Telling a provider's table by its header, or by its rows where the format has no header."""

from collections.abc import Callable, Sequence

from ..errors import InputError, counted, listed
from ..identifiers import looks_like_identifier
from ..options import ReadOptions
from ..report import Report
from ..table import Layout, Rows, Table
from ..table.names import name_key
from ..table.reader import is_comment, without_interruptions

_HEAD_ROWS = 50


def has_header(rows: Rows, layout: Layout, options: ReadOptions) -> bool:
    """Tells whether the rows stand under a header, which may start with #.

    It is a row that the manifest names, one with two known names, or a comment with a cell for each column.
    """
    if options.header is not True:
        return options.header is not False
    first = int(is_comment(rows).argmin())
    known = layout.known_names(options)
    for row in rows.select(slice(max(first - _HEAD_ROWS, 0), None)).head(2 * _HEAD_ROWS):
        if any(map(looks_like_identifier, row)):
            break
        if len(known.intersection(map(name_key, row))) > 1:
            return True
    if not first:
        return False
    comment = rows.row(first - 1)
    is_full = len(comment) > 1 and all(comment) and not any(map(looks_like_identifier, comment))
    return is_full and bool((rows.widths[first:] == len(comment)).all())


def fixed_table(
    rows: Rows,
    headers: Sequence[str],
    is_row: Callable[[list[str]], bool],
    layout: Layout,
    options: ReadOptions,
    report: Report,
) -> Table | None:
    """Reads a format whose columns go by position, under the headers that its documentation gives them.

    Returns None unless one of the first rows passes `is_row`, or if `columns` names another header.
    """
    chosen = {name_key(choice) for choice in options.columns.values() if isinstance(choice, str)}
    first = int(is_comment(rows).argmin())
    head = [row + [""] * len(headers) for row in rows.select(slice(first, None)).head(_HEAD_ROWS)]
    if not chosen <= set(map(name_key, headers)) or not any(map(is_row, head)):
        return None
    header_rows = []
    if not is_row(head[0]) and not any(looks_like_identifier(cell) or ":" in cell for cell in head[0]):
        header_rows = [rows.row(first)]
        report.info(
            f"This line was taken as the header: {listed(header_rows[0], 4)}.", int(rows.lines[first])
        )
    body = without_interruptions(rows.select(slice(first + len(header_rows), None)), header_rows, report)
    if not len(body):
        return None
    report.rows_read = len(body)
    width = max(len(headers), body.usual_width)
    if (spilled := (body.widths > width) & body.has_cells(len(headers))).any():
        raise InputError(
            f"this row has {body.widths[spilled][0]} cells, but the table has {counted(width, 'column')}. "
            "Does a cell hold the separator without quotes?",
            int(body.lines[spilled][0]),
        )
    return Table(body, [*headers, *[""] * (width - len(headers))], None, [], layout.roles, options, report)
