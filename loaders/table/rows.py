"""Rows of text cells with their line numbers, held in Arrow so that large files stay fast."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

Integers = NDArray[np.int64]
Mask = NDArray[np.bool_]


def as_mask(flags: pa.Array) -> Mask:
    """Converts Arrow's booleans to a NumPy mask, with false for null."""
    return np.asarray(flags.fill_null(False).to_numpy(zero_copy_only=False), dtype=np.bool_)


def may_hold(cells: pa.Array, character: str) -> bool:
    """Tells whether any cell may hold the character, far quicker than a search cell by cell.

    False is certain, but true is not.
    """
    letters = cells.buffers()[-1]
    return letters is not None and bool((np.frombuffer(letters, np.uint8) == ord(character)).any())


def as_text(cells: pa.Array) -> pa.Array:
    """Returns cells of any type as trimmed text, which is empty for null."""
    return pc.utf8_trim_whitespace(cells.cast(pa.large_string()).fill_null(""))


@dataclass(frozen=True)
class Block:
    """The end of a large file, whose rows are all equally wide and are kept by column.

    `chosen` are the indices of the rows that are still in use.
    """

    columns: pa.Table
    chosen: Integers

    def column(self, index: int) -> pa.Array:
        """Returns the trimmed cells of one column, which are empty for a column past the last."""
        if index >= self.columns.num_columns:
            return pa.repeat(pa.scalar("", pa.large_string()), len(self.chosen))
        return as_text(self.stored(index))

    def stored(self, index: int) -> pa.Array:
        """Returns the cells of one column in the type that the file stores them in."""
        cells = self.columns[index]
        return (cells.take(self.chosen) if len(self.chosen) < len(cells) else cells).combine_chunks()

    def has_cells(self, first_column: int) -> Mask:
        """Tells for each row whether it holds any text, from a column on."""
        empty = np.arange(len(self.chosen))
        for index in range(first_column, self.columns.num_columns):
            if len(empty):
                empty = empty[as_mask(pc.equal(Block(self.columns, self.chosen[empty]).column(index), ""))]
        return np.logical_not(np.bincount(empty, minlength=len(self.chosen)))


@dataclass(frozen=True)
class Rows:
    """Rows of text cells, each with its line number.

    Rows may be ragged: their cells lie in one array, and a row is a start and a width in it. The rows of
    `block`, if there is one, come after those that have a start.
    """

    cells: pa.Array
    starts: Integers
    widths: Integers
    lines: Integers
    block: Block | None = None
    separator: str | None = None
    stored_numbers: Mask | None = None
    """For a workbook, which of the cells hold a number and not text."""

    @classmethod
    def of(cls, cells: pa.Array, widths: Integers, lines: Integers) -> Self:
        """Makes rows from one array of cells and each row's width. Trims cells, and leaves out blank rows."""
        rows = cls(pc.utf8_trim_whitespace(cells), np.cumsum(widths) - widths, widths, lines)
        return rows.select(rows.has_cells())

    @classmethod
    def from_records(cls, records: Iterable[tuple[int, Sequence[str]]]) -> Self:
        """Makes rows from pairs of a line number and its cells."""
        cells: list[str] = []
        widths, lines = [], []
        for line, record in records:
            cells.extend(record)
            widths.append(len(record))
            lines.append(line)
        return cls.of(
            pa.array(cells, pa.large_string()), np.array(widths, np.int64), np.array(lines, np.int64)
        )

    def followed_by(self, columns: pa.Table, first_line: int) -> Self:
        """Appends the rows of an Arrow table that starts on `first_line`, without its blank ones."""
        chosen = np.flatnonzero(Block(columns, np.arange(len(columns))).has_cells(0))
        widths = np.concatenate([self.widths, np.full(len(chosen), columns.num_columns)])
        lines = np.concatenate([self.lines, first_line + chosen])
        return replace(self, widths=widths, lines=lines, block=Block(columns, chosen))

    def __len__(self) -> int:
        return len(self.lines)

    @property
    def usual_width(self) -> int:
        """The commonest number of cells in a row."""
        return int(np.bincount(self.widths).argmax())

    def select(self, which: Mask | slice) -> Self:
        """Returns the rows that a mask or a slice picks."""
        kept = np.arange(*which.indices(len(self))) if isinstance(which, slice) else np.flatnonzero(which)
        ragged, regular = np.split(kept, [np.searchsorted(kept, len(self.starts))])
        block = self.block and Block(self.block.columns, self.block.chosen[regular - len(self.starts)])
        return replace(
            self, starts=self.starts[ragged], widths=self.widths[kept], lines=self.lines[kept], block=block
        )

    def row(self, index: int) -> list[str]:
        if index < len(self.starts):
            return list(self.cells.slice(self.starts[index], self.widths[index]).to_pylist())
        one_row = self.select(slice(index, index + 1))
        return [one_row.column(column)[0].as_py() for column in range(self.widths[index])]

    def head(self, count: int) -> list[list[str]]:
        """Returns the first rows, each as a list of its cells."""
        return [self.row(index) for index in range(min(count, len(self)))]

    def column(self, index: int) -> pa.Array:
        """Returns one cell of each row, which is empty where the row is too short."""
        is_short = self.widths[: len(self.starts)] <= index
        cells = self.cells.take(pa.array(self.starts + index, mask=is_short)).fill_null("")
        return pa.concat_arrays([cells, self.block.column(index)]) if self.block else cells

    def stored(self, index: int) -> pa.Array:
        """Returns a column's cells as numbers or as codes where the file stores them so, and else as text."""
        if self.block and not len(self.starts) and index < self.block.columns.num_columns:
            cells = self.block.stored(index)
            return as_text(cells) if cells.type in (pa.large_string(), pa.string(), pa.null()) else cells
        return self.column(index)

    def is_stored_number(self, index: int) -> Mask:
        """Tells for each cell of a column whether a workbook stores it as a number."""
        if self.stored_numbers is None:
            return np.zeros(len(self), np.bool_)
        return self.stored_numbers.take(self.starts + index, mode="clip") & (self.widths > index)

    def has_cells(self, first_column: int = 0) -> Mask:
        """Tells for each row whether it holds any text, from a column on."""
        filled_before = np.concatenate([[0], np.cumsum(pc.binary_length(self.cells).to_numpy() > 0)])
        widths = self.widths[: len(self.starts)]
        found: Mask = (
            filled_before[self.starts + widths]
            > filled_before[self.starts + np.minimum(first_column, widths)]
        )
        return np.concatenate([found, self.block.has_cells(first_column)]) if self.block else found

    def cells_from(self, first_column: int) -> tuple[Integers, pa.Array]:
        """Finds the filled cells from a column on. Returns the index of each one's row, and the cells."""
        counts = np.maximum(self.widths[: len(self.starts)] - first_column, 0)
        row_of_cell = np.repeat(np.arange(len(counts)), counts)
        offsets = np.arange(counts.sum()) - (np.cumsum(counts) - counts)[row_of_cell]
        cells = self.cells.take(self.starts[row_of_cell] + first_column + offsets)
        if self.block:
            block_columns = range(first_column, self.block.columns.num_columns)
            cells = pa.concat_arrays([cells, *map(self.block.column, block_columns)])
            row_of_cell = np.concatenate(
                [row_of_cell, np.tile(np.arange(len(counts), len(self)), len(block_columns))]
            )
            by_row = np.argsort(row_of_cell, kind="stable")
            cells, row_of_cell = cells.take(by_row), row_of_cell[by_row]
        filled = as_mask(pc.not_equal(cells, ""))
        return row_of_cell[filled], cells.filter(filled)
