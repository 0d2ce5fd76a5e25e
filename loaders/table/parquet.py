"""Parquet files as rows. Their numbers stay numbers, and their lines count as if a header were the first."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import IO

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from ..errors import InputError
from ..io import limits
from ..io.limits import check_columns, check_count, check_size
from .rows import Block, Rows

PARQUET_MAGIC = b"PAR1\x15"
"""With the first byte after it, since PAR1 is a gene too."""
NESTED = "(nested values)"
_BATCH_ROWS = 500_000
_NUMBERED = re.compile(r"(?i)(f|column_?|_c|x)?\d+")
_PANDAS_INDEX = re.compile(r"__index_level_\d+__")


class ParquetRows:
    """An open Parquet file."""

    def __init__(self, stream: IO[bytes] | pa.NativeFile) -> None:
        with _reading():
            schema = pq.read_schema(stream)
            self._file = pq.ParquetFile(
                stream, read_dictionary=[field.name for field in schema if _is_text(field.type)]
            )
        self._names = _column_order(schema)
        check_columns(len(self._names), 1)
        check_count(self._file.metadata.num_rows, limits.MOST_LINES, "rows", "Split the file.")

    def whole(self) -> Rows:
        """Returns the header and all rows."""
        n_cells = self._file.metadata.num_rows * len(self._names)
        check_count(n_cells, limits.MOST_SHEET_CELLS, "cells", "Keep only what is needed.")
        with _reading():
            return self._under_header(self._file.read())

    def head(self, n_rows: int) -> Rows:
        """Returns the header and the first rows."""
        with _reading():
            first = next(self._file.iter_batches(n_rows), None)
            return self._under_header(pa.table(first or self._file.schema_arrow.empty_table()))

    def batches(self, columns: Sequence[int]) -> Iterator[Rows]:
        """Yields all rows in parts, with only these columns filled."""
        line, wanted = 2, [self._names[column] for column in columns]
        with _reading():
            for batch in self._file.iter_batches(_BATCH_ROWS, columns=wanted):
                filled = dict(zip(batch.column_names, _plain(pa.table(batch)), strict=True))
                cells = pa.table(
                    [filled.get(name, pa.nulls(len(batch))) for name in self._names], self._names
                )
                rows = Rows.from_records([])
                widths, lines = np.full(len(cells), len(self._names)), line + np.arange(len(cells))
                yield replace(rows, widths=widths, lines=lines, block=Block(cells, np.arange(len(cells))))
                line += len(cells)

    def _under_header(self, cells: pa.Table) -> Rows:
        if cells.column_names != self._names:
            cells = cells.select(self._names)
        headers = ["" if _PANDAS_INDEX.fullmatch(name) else name for name in self._names]
        # Parquet needs names, so programs number the columns of a table that has none.
        header = [] if all(map(_NUMBERED.fullmatch, headers)) else [(1, headers)]
        return Rows.from_records(header).followed_by(pa.table(_plain(cells), self._names), 2)


def _column_order(schema: pa.Schema) -> list[str]:
    """Returns the columns' names, with the row names of pandas first and without its row numbers."""
    index = [field for field in schema if _PANDAS_INDEX.fullmatch(field.name)]
    row_names = [field.name for field in index if not pa.types.is_integer(field.type)]
    return row_names + [name for name in schema.names if not _PANDAS_INDEX.fullmatch(name)]


@contextmanager
def _reading() -> Iterator[None]:
    try:
        yield
    except (pa.ArrowException, OSError, UnicodeDecodeError) as error:
        raise InputError(
            f"the Parquet file cannot be read; it may be cut short or damaged ({error})."
        ) from None


def _is_text(of_cells: pa.DataType) -> bool:
    return bool(pa.types.is_string(of_cells) or pa.types.is_large_string(of_cells))


def _as_placeholders(records: pa.ChunkedArray) -> pa.ChunkedArray:
    """Returns `NESTED` for each cell that holds anything, so that no loader takes it for empty."""
    is_list = not (pa.types.is_struct(records.type) or pa.types.is_map(records.type))
    is_filled = pc.greater(pc.list_value_length(records), 0) if is_list else records.is_valid()
    return pc.if_else(is_filled, pa.scalar(NESTED, pa.large_string()), None)


def _is_record(of_cells: pa.DataType) -> bool:
    """Tells whether cells of this type hold more than a value or a plain list of values."""
    is_list = (
        pa.types.is_list(of_cells)
        or pa.types.is_large_list(of_cells)
        or pa.types.is_fixed_size_list(of_cells)
    )
    return bool(pa.types.is_nested(of_cells.value_type if is_list else of_cells))


def _plain(cells: pa.Table) -> list[pa.ChunkedArray]:
    """Returns each column as numbers or text. Refuses text that is repeated to more than the limit."""
    columns, size = [], 0
    for column in cells.columns:
        if pa.types.is_dictionary(column.type) and _is_text(column.type.value_type):
            lengths = (pc.binary_length(part.dictionary).take(part.indices) for part in column.chunks)
            size += sum(pc.sum(each, min_count=0).as_py() for each in lengths)
            check_size(size, limits.MOST_WHOLE_BYTES, "unpacked, the Parquet file's text")
        elif _is_record(column.type):
            column = _as_placeholders(column)
        elif pa.types.is_nested(column.type):
            column = pc.binary_join(column.cast(pa.large_list(pa.string())), ";")
        elif not (pa.types.is_floating(column.type) or pa.types.is_integer(column.type)):
            column = column.cast(pa.large_string())
        columns.append(column)
    return columns
