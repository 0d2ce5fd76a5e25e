"""A large tab-separated or Parquet file as a series of tables, so that it is never held whole."""

from collections.abc import Callable, Collection, Generator, Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv as arrow_csv

from ..errors import InputError
from ..io import limits
from ..io.files import InputFile, reading
from ..io.limits import check_columns
from ..io.text_gauge import TextGauge
from ..options import ReadOptions
from ..report import Report
from .delimited import split_rows
from .last_line import warn_if_cut
from .parquet import PARQUET_MAGIC, ParquetRows
from .reader import Layout, read_rows, table_from_rows, without_interruptions
from .rows import Rows, may_hold
from .table import Table
from .text import decode

_HEAD_BYTES, _HEAD_ROWS = 128 * 1024, 200
_CHUNK_BYTES = 16 * 1024 * 1024
_WORKBOOK_STARTS = (b"PK", b"\xd0\xcf")


def read_chunks(
    file: InputFile,
    layout: Layout,
    options: ReadOptions,
    report: Report,
    wanted: Callable[[Table], Collection[int]],
) -> Iterator[Table]:
    """Yields a file's rows as a series of tables, or as one table if the file cannot be cut into chunks.

    `wanted` is given the first table, and returns the columns that are needed. In later tables the others may
    be empty. `layout` must be ragged: the widths of the rows are the caller's to check.
    """
    if first_bytes(file).startswith(PARQUET_MAGIC):
        yield from _parquet_tables(file, layout, options, report, wanted)
        return
    with closing(_blocks(file)) as blocks:
        head = next(blocks, b"")
        if _can_be_cut(head, options):
            yield from _tables(head, blocks, layout, options, report, wanted)
        else:
            yield from _tables(file.read(), (), layout, options, report, wanted)


def first_bytes(file: InputFile) -> bytes:
    """Returns the start of a file's unpacked content, which holds its header."""
    with file.open() as stream, reading():
        return stream.read(_HEAD_BYTES)


def parquet_head(file: InputFile) -> Rows:
    """Returns the header and the first rows of a Parquet file."""
    with _open_parquet(file) as parquet:
        return parquet.head(_HEAD_ROWS)


@contextmanager
def _open_parquet(file: InputFile) -> Iterator[ParquetRows]:
    with file.open() as stream:
        yield ParquetRows(stream if stream.seekable() else pa.BufferReader(file.read()))


def _parquet_tables(
    file: InputFile,
    layout: Layout,
    options: ReadOptions,
    report: Report,
    wanted: Callable[[Table], Collection[int]],
) -> Iterator[Table]:
    """Yields a table of each part of a Parquet file."""
    with _open_parquet(file) as parquet:
        first = table_from_rows(parquet.head(_HEAD_ROWS), layout, options, report)
        columns, report.rows_read = sorted({0, *wanted(first)}), 0
        for rows in parquet.batches(columns):
            report.rows_read += len(rows)
            yield Table(rows, first.headers, first.header_line, [], layout.roles, options, report)


def _tables(
    head: bytes,
    blocks: Iterable[bytes],
    layout: Layout,
    options: ReadOptions,
    report: Report,
    wanted: Callable[[Table], Collection[int]],
) -> Iterator[Table]:
    """Yields a table of the head, where the header is found, and one of each later block that has rows."""
    first = table_from_rows(read_rows(head, layout, options, report), layout, options, report)
    columns, width = sorted({0, *wanted(first)}), first.rows.usual_width
    header_rows = [first.headers] if first.has_header else []
    yield first

    line = head.count(b"\n") + 1
    for data in blocks:
        n_lines = data.count(b"\n") + (not data.endswith(b"\n"))
        rows = _regular_rows(data, n_lines, width, columns)
        # A repeated header is told by all its cells.
        if rows is None or pc.any(pc.equal(rows.column(0), first.headers[0])).as_py():
            rows = _any_rows(data, line, options, report)
        rows = replace(rows, lines=rows.lines + line - 1)
        if not data.endswith(b"\n"):
            warn_if_cut(rows, line + n_lines - 1, report)
        if len(rows):
            check_columns(int(rows.widths.max()), int(rows.lines[rows.widths.argmax()]))
        rows = without_interruptions(rows, header_rows, report)
        report.rows_read += len(rows)
        line += n_lines
        if len(rows):
            yield Table(rows, first.headers, first.header_line, [], layout.roles, options, report)


def _blocks(file: InputFile) -> Generator[bytes, None, None]:
    """Yields the file in blocks of whole lines: a small one first, and then large ones."""
    gauge, size, is_checked = TextGauge(), _HEAD_BYTES, False
    with file.open() as stream, reading():
        while data := stream.read(size):
            # Where the head has no line feed, the file is binary or has other line ends, and is not cut up.
            if b"\n" in data or size != _HEAD_BYTES:
                data += b"" if data.endswith(b"\n") else stream.readline(limits.MOST_LINE_BYTES + 1)
            gauge.add(data)
            if gauge.is_mostly_empty and not is_checked:  # parsing up to the limit would take far longer
                _check_to_end(file)
                is_checked = True
            yield data
            size = _CHUNK_BYTES


def _check_to_end(file: InputFile) -> None:
    """Checks the whole file against the limits on text, without parsing it."""
    gauge = TextGauge()
    with file.open() as stream:
        while data := stream.read(_CHUNK_BYTES):
            gauge.add(data)


def _can_be_cut(head: bytes, options: ReadOptions) -> bool:
    """Tells from a file's head whether it can be read in chunks.

    Search engines write tabs, and one line for each row. What a spreadsheet has saved is read whole.
    """
    if head.startswith(_WORKBOOK_STARTS) or b"\0" in head or options.separator not in (None, "\t"):
        return False
    n_lines = head.count(b"\n")
    return n_lines > 20 and head.count(b"\t") >= 2 * n_lines and head.count(b"\r") <= n_lines


def _regular_rows(data: bytes, n_lines: int, width: int, columns: list[int]) -> Rows | None:
    """Splits a block the quick way, keeping only the wanted columns.

    Returns None unless each line is a row of the usual width and the wanted cells are plain ASCII.
    """
    names = [str(column) for column in range(width)]
    chosen = [names[column] for column in columns if column < width]
    if len(chosen) < len(columns) or b"\0" in data:
        return None
    try:
        found = arrow_csv.read_csv(
            pa.BufferReader(data),
            arrow_csv.ReadOptions(column_names=names, block_size=len(data) + 1, use_threads=False),
            arrow_csv.ParseOptions(delimiter="\t", quote_char=False, ignore_empty_lines=False),
            arrow_csv.ConvertOptions(
                column_types=dict.fromkeys(chosen, pa.large_string()), include_columns=chosen
            ),
        ).combine_chunks()
    except pa.ArrowException:
        return None
    cells = [column.chunk(0) for column in found.columns]
    if len(found) != n_lines or not all(map(_is_plain, cells)):
        return None
    empty = pa.repeat(pa.scalar("", pa.large_string()), n_lines)
    all_columns = pa.table([found[name] if name in chosen else empty for name in names], names)
    return Rows.of(empty[:0], np.zeros(0, np.int64), np.zeros(0, np.int64)).followed_by(
        all_columns, first_line=1
    )


def _is_plain(cells: pa.Array) -> bool:
    return not may_hold(cells, '"') and pc.all(pc.string_is_ascii(cells)).as_py()


def _any_rows(data: bytes, first_line: int, options: ReadOptions, report: Report) -> Rows:
    """Splits a block of any form into rows. Errors and new notes get the line numbers of the whole file."""
    block_report = Report()
    try:
        rows = split_rows(decode(data, options.encoding, block_report), "\t")
    except InputError as error:
        raise type(error)(error.cause, (error.line or 1) + first_line - 1) from None
    for note in block_report.notes:
        if all(note.message != earlier.message for earlier in report.notes):
            report.add(note.level, note.message, (note.line or 1) + first_line - 1)
    return rows
