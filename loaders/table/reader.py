"""From a file's bytes to a table."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..errors import InputError, NoRowsError, counted, listed, quoted
from ..identifiers import looks_like_identifier
from ..io.files import is_workbook
from ..io.limits import check_columns
from ..options import ReadOptions
from ..report import Report
from .delimited import split_rows
from .header import COMMENT, CellTest, Head, Header, join_rows, uncommented
from .last_line import warn_if_cut
from .names import Roles, name_key
from .numbers import blank_missing
from .parquet import PARQUET_MAGIC, ParquetRows
from .rows import Mask, Rows, as_mask
from .table import Table
from .text import decode
from .widths import are_row_numbers, check_widths, lacks_header_of_row_names

_HEAD_ROWS = 200


@dataclass(frozen=True)
class Layout:
    """What a loader expects of its tables.

    A role is something that the loader needs a column for, such as `id`. `roles` gives the headers of each.
    """

    roles: Roles
    is_value: CellTest = looks_like_identifier
    """True for a cell that only a row of data would hold."""
    ragged: bool = False
    """Whether the format has rows that are shorter or longer than its header."""

    def known_names(self, options: ReadOptions) -> set[str]:
        """Returns the `name_key` of every header that the layout or the manifest's `columns` names."""
        chosen = [choice for choice in options.columns.values() if isinstance(choice, str)]
        return {name_key(name) for names in (*self.roles.values(), chosen) for name in names} - {""}


def read_table(data: bytes, layout: Layout, options: ReadOptions, report: Report) -> Table:
    """Reads delimited text, a workbook or Parquet as a table, and finds its header."""
    return table_from_rows(read_rows(data, layout, options, report), layout, options, report)


def is_text(data: bytes) -> bool:
    """Tells whether a file is to be decoded as text, which a workbook or Parquet is not."""
    return not (data.startswith(PARQUET_MAGIC) or is_workbook(data))


def read_rows(data: bytes, layout: Layout, options: ReadOptions, report: Report) -> Rows:
    """Reads every row that is not blank, for formats that may not be a header over columns."""
    if is_workbook(data):
        rows = _choose_sheet(data, layout, options, report)
    elif data.startswith(PARQUET_MAGIC):
        rows = ParquetRows(pa.BufferReader(data)).whole()
    else:
        text = decode(data, options.encoding, report)
        del data  # where the caller keeps none, a large file is then held once less
        rows = split_rows(text, options.separator)
        if not text.endswith("\n"):
            warn_if_cut(rows, text.count("\n") + 1, report)
    if rows is None or not len(rows):
        raise InputError("the file is empty.")
    return rows


def table_from_rows(rows: Rows, layout: Layout, options: ReadOptions, report: Report) -> Table:
    """Makes a table of rows: finds the header, skips titles and comments, and checks the widths."""
    head = _head(rows, layout)
    if options.header is True:
        header = head.find_header(layout.known_names(options))
    else:
        header = _stated_header(rows, options.header)
    header_line = int(rows.lines[header.rows[0]]) if header.rows else None
    preamble = rows.head(header.rows[0] if header.rows else header.first_data)
    _note_header(preamble, header, rows, report)
    if (
        header.rows
        and options.header is True
        and layout.known_names(options).isdisjoint(map(name_key, header.cells))
    ):
        report.info(f"This line was taken as the header: {listed(header.cells, limit=4)}.", header_line)

    header_rows = [rows.row(index) for index in header.rows]
    body = without_interruptions(rows.select(slice(header.first_data, None)), header_rows, report)
    if not len(body):
        raise NoRowsError("there are no rows of data.", header_line)
    report.rows_read = len(body)
    headers = (
        _fit_header(header.cells[: rows.widths[header.rows].max()], body, layout, report)
        if header.rows
        else []
    )
    width = len(headers) or body.usual_width
    if layout.ragged:
        width = max(width, int(body.widths.max()))
    else:
        check_widths(body, width, headers, report)
    return Table(
        body, headers + [""] * (width - len(headers)), header_line, preamble, layout.roles, options, report
    )


def is_comment(rows: Rows) -> Mask:
    """Tells for each row whether it is a comment."""
    first_cells = blank_missing(rows.column(0))
    return as_mask(pc.match_substring_regex(first_cells, COMMENT))


def _head(rows: Rows, layout: Layout) -> Head:
    widest = int(rows.widths.argmax())
    check_columns(int(rows.widths[widest]), int(rows.lines[widest]))
    return Head(rows.head(_HEAD_ROWS), rows.lines[:_HEAD_ROWS].tolist(), layout.is_value)


def _choose_sheet(data: bytes, layout: Layout, options: ReadOptions, report: Report) -> Rows | None:
    """Returns the rows of the sheet that the manifest names, or of the only one that fits the layout."""
    from .workbook import read_sheets

    sheets = read_sheets(data, options.sheet)
    if len(sheets) <= 1:
        return next(iter(sheets.values()), None)
    known = layout.known_names(options)
    heads = {name: _head(rows, layout) for name, rows in sheets.items()}
    fitting = [
        name for name, head in heads.items() if head.value_columns or head.named_row(known) is not None
    ]
    if len(fitting) != 1:
        raise InputError(f'the workbook has the sheets {listed(sheets)}. Choose one with `sheet = "..."`.')
    report.info(f"Sheet {quoted(fitting[0])} was read: of {listed(sheets)}, it alone has identifiers.")
    return sheets[fitting[0]]


def _stated_header(rows: Rows, stated: int | Sequence[int]) -> Header:
    """Returns the header on the lines that the manifest's `header` gives, or an empty one for false."""
    if stated is False:
        return Header([], [], int(is_comment(rows).argmin()))
    indices = []
    for line in [stated] if isinstance(stated, int) else stated:
        if line not in rows.lines:
            raise InputError("`header` names this line, but it is blank or past the end.", line)
        indices.append(int(np.searchsorted(rows.lines, line)))
    width = rows.widths[indices].max()
    upper, lower = ((rows.row(index) + [""] * width)[:width] for index in (indices[0], indices[-1]))
    return Header(join_rows(uncommented(upper), uncommented(lower)), indices, indices[-1] + 1)


def _note_header(preamble: list[list[str]], header: Header, rows: Rows, report: Report) -> None:
    """Notes any title rows that were skipped, and a header of two lines."""
    titles = np.flatnonzero(~is_comment(rows.select(slice(len(preamble)))))
    if len(titles):
        text = " ".join(filter(None, preamble[titles[0]]))
        message = f"{counted(len(titles), 'row')} above the table skipped, starting with {quoted(text)}."
        report.info(message, int(rows.lines[titles[0]]))
    if len(header.rows) > 1:
        upper, lower = rows.lines[header.rows]
        report.info(f"Lines {upper} and {lower} were read as one header.", int(upper))


def without_interruptions(body: Rows, header_rows: Sequence[Sequence[str]], report: Report) -> Rows:
    """Returns the rows without comments, and without the header where joining files has repeated it."""
    repeats = np.zeros(len(body), np.bool_)
    for header in header_rows:
        same = np.ones(len(body), np.bool_)
        for column, cell in enumerate(header):
            if same.any():
                same &= as_mask(pc.equal(body.column(column), cell))
        repeats |= same
    comments = is_comment(body) & ~repeats
    for skipped, what in ((repeats, "repeated header"), (comments, "comment line")):
        if skipped.any():
            message = f"{counted(int(skipped.sum()), what)} among the rows skipped."
            report.info(message, int(body.lines[skipped][0]))
    return body.select(~(repeats | comments))


def _fit_header(cells: list[str], body: Rows, layout: Layout, report: Report) -> list[str]:
    """Adds the blank header that R's write.table leaves out above its row names."""
    if not layout.ragged:
        id_headers = layout.roles.get("id", ())
        is_from_r = lacks_header_of_row_names(cells, body, layout.is_value, id_headers, report)
    else:
        # Engines end their lines with a separator, and Percolator's further proteins have no header.
        is_from_r = bool(
            (body.widths == len(cells) + 1).all()
            and are_row_numbers(body)
            and body.has_cells(len(cells)).any()
            and name_key(cells[0]) not in ("psmid", "specid")
        )
    return ["", *cells] if is_from_r else cells
