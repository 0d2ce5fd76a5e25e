"""Rows of text cells with their line numbers, held in Arrow so that large files stay fast."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

Integers = NDArray[np.int64]
Mask = NDArray[np.bool_]


def as_mask(flags: pa.Array) -> Mask:
    return np.asarray(flags.fill_null(False).to_numpy(zero_copy_only=False), dtype=np.bool_)


@dataclass(frozen=True)
class Rows:
    """Rows may be ragged: all cells lie in one array, and a row is a start and a width in it."""

    cells: pa.Array
    starts: Integers
    widths: Integers
    lines: Integers
    separator: str | None = None
    stored_numbers: Mask | None = None
    """For a workbook, which of the cells hold a number and not text."""

    @classmethod
    def of(cls, cells: pa.Array, widths: Integers, lines: Integers) -> Self:
        """Rows with trimmed cells, less the blank ones."""
        rows = cls(pc.utf8_trim_whitespace(cells), np.cumsum(widths) - widths, widths, lines)
        return rows.select(rows.count_filled() > 0)

    @classmethod
    def from_records(cls, records: Iterable[tuple[int, Sequence[str]]]) -> Self:
        cells: list[str] = []
        widths, lines = [], []
        for line, record in records:
            cells.extend(record)
            widths.append(len(record))
            lines.append(line)
        return cls.of(
            pa.array(cells, pa.large_string()), np.array(widths, np.int64), np.array(lines, np.int64)
        )

    def __len__(self) -> int:
        return len(self.lines)

    def select(self, which: Mask | slice) -> Self:
        return replace(self, starts=self.starts[which], widths=self.widths[which], lines=self.lines[which])

    def row(self, index: int) -> list[str]:
        return list(self.cells.slice(self.starts[index], self.widths[index]).to_pylist())

    def head(self, count: int) -> list[list[str]]:
        return [self.row(index) for index in range(min(count, len(self)))]

    def column(self, index: int) -> pa.Array:
        """One cell of each row; empty where the row is too short."""
        return self.cells.take(pa.array(self.starts + index, mask=self.widths <= index)).fill_null("")

    def is_stored_number(self, index: int) -> Mask:
        if self.stored_numbers is None:
            return np.zeros(len(self), np.bool_)
        return self.stored_numbers.take(self.starts + index, mode="clip") & (self.widths > index)

    def count_filled(self, first_column: int = 0) -> Integers:
        """How many cells of each row hold text, from a column on."""
        first = self.starts + np.minimum(first_column, self.widths)
        filled: Integers = self._filled_before[self.starts + self.widths] - self._filled_before[first]
        return filled

    def cells_from(self, first_column: int) -> tuple[Integers, pa.Array]:
        """The filled cells from a column on, each with the index of its row."""
        counts = np.maximum(self.widths - first_column, 0)
        owners = np.repeat(np.arange(len(self)), counts)
        steps = np.arange(counts.sum()) - (np.cumsum(counts) - counts)[owners]
        cells = self.cells.take(self.starts[owners] + first_column + steps)
        filled = as_mask(pc.not_equal(cells, ""))
        return owners[filled], cells.filter(filled)

    @cached_property
    def _filled_before(self) -> Integers:
        return np.concatenate([[0], np.cumsum(pc.binary_length(self.cells).to_numpy() > 0)])
