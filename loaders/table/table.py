"""A table as loaders see it: columns found by role, read as text or numbers, rows dropped on record."""

import re
from collections.abc import Iterable, Iterator, Sequence
from copy import copy

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..errors import InputError, counted, listed, quoted, suggestion
from ..io.limits import check_names
from ..options import ReadOptions
from ..report import Level, Report
from .header import CellTest
from .names import Roles, distinct_names, name_key
from .numbers import (
    SPREADSHEET_ERRORS,
    Floats,
    NumberError,
    blank_missing,
    looks_like_number,
    parse_numbers,
    plain_numbers,
)
from .rows import Integers, Mask, Rows, as_mask, as_text, may_hold

_SAMPLE_CELLS = 200
_LARGEST_NUMBER = 1e30
_PANDAS_BLANK = re.compile(r"Unnamed: \d+")


class Table:
    """Rows under a header. A column is given by its index from 0, and a dropped row is noted in the report.

    `headers` are the file's own, and may be blank or repeated. `names` are distinct. `preamble` holds the
    rows above the table.
    """

    def __init__(
        self,
        rows: Rows,
        headers: Sequence[str],
        header_line: int | None,
        preamble: list[list[str]],
        roles: Roles,
        options: ReadOptions,
        report: Report,
    ) -> None:
        check_names(headers, header_line)
        self.rows = rows
        self.headers = ["" if _PANDAS_BLANK.fullmatch(cell) else " ".join(cell.split()) for cell in headers]
        self.names = distinct_names(self.headers)
        self.header_line = header_line
        self.preamble = preamble
        self.options = options
        self.report = report
        self._roles = roles
        self._keys = [name_key(header) for header in self.headers]
        self._chosen = {role: self.locate(choice) for role, choice in options.columns.items()}

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def lines(self) -> Integers:
        """The line in the file of each row that is still kept."""
        return self.rows.lines

    @property
    def has_header(self) -> bool:
        return self.header_line is not None

    def locate(self, choice: str | int) -> int:
        """Returns the index of the column that the manifest names, by its header or its number from 1."""
        if isinstance(choice, int):
            if choice > len(self.names):
                raise self.error(f"there is no column {choice}: the table has {len(self.names)}.")
            return choice - 1
        if choice in self.names:
            return self.names.index(choice)
        if (key := name_key(choice)) and key in self._keys:
            return self._keys.index(key)
        raise self.error(f"there is no column {quoted(choice)}. {suggestion(choice, self.names)}")

    def named(self, headers: Iterable[str]) -> list[int]:
        """Returns the columns with any of these headers, in the order of the headers."""
        keys = dict.fromkeys(map(name_key, headers))
        return [column for key in keys for column, header_key in enumerate(self._keys) if header_key == key]

    def find_all(self, role: str) -> list[int]:
        """Returns the column that the manifest gives a role, or else all with its headers, best first."""
        if role in self._chosen:
            return [self._chosen[role]]
        return [column for column in self.named(self._roles[role]) if column not in self._chosen.values()]

    def find(self, role: str) -> int | None:
        """Returns the best column for a role, or None. Warns if a different column has the same header."""
        columns = self.find_all(role)
        if not columns:
            return None
        first = columns[0]
        duplicates = [column for column in columns[1:] if self._keys[column] == self._keys[first]]
        if any(not self.text(duplicate).equals(self.text(first)) for duplicate in duplicates):
            self.report.warn(
                f"Several columns are headed {quoted(self.names[first])}; the first was used. "
                f"Set `columns = {{ {role} = {duplicates[0] + 1} }}` for the next.",
                self.header_line,
            )
        return first

    def require(self, role: str, what: str, candidates: Iterable[int] = ()) -> int:
        """Returns the column of a role, and refuses the table if none can be told.

        Where no header is known for it, the column is the one of `candidates`, if there is just one. `what`
        names the column's content in the error.
        """
        if (column := self.find(role)) is not None:
            return column
        free = [column for column in candidates if column not in self._chosen.values()]
        if len(free) == 1:
            return free[0]
        if free:
            problem = f"the {what} could be in any of {listed(self.names[column] for column in free)}"
        else:
            problem = f"no column of {what} is recognised among {listed(self.names)}"
        raise self.error(f'{problem}. Name it with `columns = {{ {role} = "..." }}`, or give its number.')

    def error(self, cause: str) -> InputError:
        """Makes an error about the table's columns as a whole."""
        return InputError(cause, self.header_line or (int(self.lines[0]) if len(self) else None))

    def columns_where(self, test: CellTest) -> list[int]:
        """Returns the columns in which at least half of the values pass the test, going by an even sample."""
        passing, thinned = [], self.evenly_thinned()
        for column in range(len(self.names)):
            values = self._sample(column, thinned)
            if values and 2 * sum(map(test, values)) >= len(values):
                passing.append(column)
        return passing

    def number_columns(self) -> list[int]:
        """Returns the columns in which at least half of the values look like numbers."""
        return self.columns_where(looks_like_number)

    def text_columns(self) -> list[int]:
        """Returns the columns in which at least half of the values do not look like numbers."""
        return self.columns_where(lambda cell: not looks_like_number(cell))

    def evenly_thinned(self) -> "Table":
        """Returns a few hundred of the rows, to judge the columns by. Notes on them are lost."""
        thinned = copy(self)
        thinned.rows = self.rows.select(slice(None, None, max(len(self) // _SAMPLE_CELLS, 1)))
        thinned.report = Report()
        return thinned

    def _sample(self, column: int, thinned: "Table") -> list[str]:
        """Returns some of a column's values, from the thinned rows unless the column is sparse."""
        values = thinned.text(column).drop_null()
        if len(values) < _SAMPLE_CELLS // 10:  # a sparse column
            values = self.text(column).drop_null()
        return list(values[:_SAMPLE_CELLS].to_pylist())

    def text(self, column: int | None) -> pa.Array:
        """Returns a column's cells, null where missing, and all null for a column that the table lacks."""
        if column is None:
            return pa.nulls(len(self), pa.large_string())
        return blank_missing(self.rows.column(column))

    def coded(self, column: int) -> tuple[Integers, pa.Array]:
        """Returns the index of each row's cell among some texts, and those texts. One may be empty."""
        cells = self.rows.stored(column)
        if not pa.types.is_dictionary(cells.type) or cells.null_count:
            cells = (
                cells.dictionary_encode()
                if cells.type == pa.large_string()
                else as_text(cells).dictionary_encode()
            )
        return cells.indices.to_numpy().astype(np.int64), as_text(cells.dictionary)

    def split(self, column: int | None, pattern: str) -> tuple[Integers, pa.Array]:
        """Splits cells that list several items. Returns the index of each item's row, and the items."""
        lists = pc.split_pattern_regex(self.text(column), pattern)
        items = blank_missing(lists.flatten())
        rows = pc.list_parent_indices(lists).filter(items.is_valid())
        return rows.to_numpy(), items.drop_null()

    def numbers(
        self, columns: Sequence[int], whole: bool = False, signed: bool = False, may_be_logs: bool = False
    ) -> Floats:
        """Reads columns as numbers: one row of the array for each column, with NaN where missing.

        Negative numbers are an error unless `signed`. `whole` says that fractions would be unusual, so that
        1.234 may be a thousand. With `may_be_logs`, -Inf is missing too, as the logarithm of 0.
        """
        numbers = np.empty((len(columns), len(self)))
        unusual, with_points = [], []
        for position, column in enumerate(columns):
            cells = self.rows.stored(column)
            if pa.types.is_dictionary(cells.type):
                cells = as_text(cells)
            if cells.type != pa.large_string():
                numbers[position] = cells.to_numpy(zero_copy_only=False)
            elif (plain := plain_numbers(cells, ".", whole)) is None:
                unusual.append(position)
            else:
                numbers[position] = plain
                with_points += [position] if may_hold(cells, ".") else []
        # A point in one column and a comma in another must be judged together, as must 1.234 as a count.
        if unusual or whole or self.options.decimal == ",":
            unusual = sorted(unusual + with_points)
        if unusual:
            numbers[unusual] = self._unusual_numbers(
                [columns[position] for position in unusual], whole, may_be_logs
            )
        if may_be_logs:
            numbers[numbers == -np.inf] = np.nan
        for column, values in zip(columns, numbers, strict=True):
            self.refuse((values < 0) & (not signed), column, "is negative.")
            self.refuse(np.abs(values) > _LARGEST_NUMBER, column, "is too large to be a measurement.")
        return numbers

    def numbers_within(self, column: int, around: str, whole: bool = False) -> Floats:
        """Reads one column as numbers, after removing what matches `around`, such as a unit.

        Missing values and `whole` are as in `numbers`. Negative numbers are an error.
        """
        if not self.matches(column, around).any():
            return np.asarray(self.numbers([column], whole)[0])
        cells = blank_missing(pc.replace_substring_regex(self.text(column), around, ""))
        try:
            numbers = parse_numbers(cells, self.options.decimal, whole, list).copy()
        except NumberError as error:
            cause = f"{quoted(self.text(column)[error.index].as_py())} {error.cause}"
            raise InputError(cause, int(self.lines[error.index]), self.names[column]) from None
        self.refuse(numbers < 0, column, "is negative.")
        return numbers

    def _unusual_numbers(self, columns: Sequence[int], whole: bool, may_be_logs: bool) -> Floats:
        """Reads columns with decimal marks, missing values or other text, with one decimal mark for all."""

        def other_cells() -> Iterator[pa.Array]:
            others = (column for column in self.number_columns() if column not in columns)
            return (self.text(column).filter(~self.rows.is_stored_number(column)) for column in others)

        written = pa.concat_arrays([self.rows.column(column) for column in columns])
        cells = blank_missing(written, ("-inf", "-infinity") if may_be_logs else ())
        self._warn_of_formula_errors(written.filter(cells.is_null()))
        # A workbook stores numbers as such, whatever its language. Only those typed as text have a mark.
        is_stored = np.concatenate([self.rows.is_stored_number(column) for column in columns])
        typed = pc.if_else(is_stored, pa.scalar(None, cells.type), cells) if is_stored.any() else cells
        try:
            numbers = parse_numbers(typed, self.options.decimal, whole, other_cells).copy()
        except NumberError as error:
            position, row = divmod(error.index, len(self))
            cause = f"{quoted(cells[error.index].as_py())} {error.cause}"
            raise InputError(cause, int(self.lines[row]), self.names[columns[position]]) from None
        numbers[is_stored] = cells.filter(is_stored).cast(pa.float64())
        return numbers.reshape(len(columns), len(self))

    def _warn_of_formula_errors(self, missing: pa.Array) -> None:
        errors = missing.filter(pc.is_in(pc.ascii_lower(missing), pa.array(SPREADSHEET_ERRORS)))
        if len(errors):
            self.report.warn(
                f"{counted(len(errors), 'cell')} with a spreadsheet error, such as {errors[0]}, "
                "read as missing."
            )

    def refuse(self, bad: Mask, column: int, cause: str) -> None:
        """Raises an error that quotes the column's first bad cell, if there is one."""
        if bad.any():
            row = int(bad.argmax())
            cell = self.rows.column(column)[row].as_py()
            raise InputError(f"{quoted(cell)} {cause}", int(self.lines[row]), self.names[column])

    def matches(self, column: int, pattern: str) -> Mask:
        """Tells for each row whether the pattern is found in its cell. A missing value never matches."""
        return as_mask(pc.match_substring_regex(self.text(column), pattern))

    def is_missing(self, column: int) -> Mask:
        """Tells for each row whether its value in this column is missing."""
        return as_mask(self.text(column).is_null())

    def drop(self, unwanted: Mask, reason: str, level: Level = "info") -> Mask:
        """Leaves rows out, with a note. Returns which rows stay, to filter what was read before."""
        if unwanted.any():
            self.report.dropped(self.lines[unwanted], reason, level)
            self.rows = self.rows.select(~unwanted)
        return np.logical_not(unwanted)
