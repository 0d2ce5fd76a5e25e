"""Finding the header among title rows, group rows and unit rows, or finding that there is none."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from itertools import accumulate
from statistics import median_low

from ..errors import InputError
from ..identifiers import looks_like_code
from .names import name_key
from .numbers import is_missing, looks_like_number

Row = list[str]
CellTest = Callable[[str], bool]

COMMENT = r"^(#([^\d]|$)|!|```)"  # "#35.2" is a MapMan bin
_UNIT = re.compile(r"[\[(].*|[^A-Z]+|ID|Units?")  # as against a gene symbol
_HOW_TO_TELL = "Set `header` to the line of the column names, or to false if there are none."


@dataclass(frozen=True)
class Header:
    """A table's column names, and where they stand.

    `rows` are the indices of the header's rows, and `first_data` is the index of the row after them.
    """

    cells: Row
    rows: Sequence[int]
    first_data: int


class Head:
    """The first rows of a table. Their lower half shows what a row of data looks like."""

    def __init__(self, rows: list[Row], lines: Sequence[int], is_value: CellTest) -> None:
        self.lines = lines
        self.is_value = is_value
        width = max(map(len, rows))
        self.rows = [row + [""] * (width - len(row)) for row in rows]
        plain = [row for row in self.rows if not _is_comment(row)] or self.rows
        body = plain[len(plain) // 2 :]
        self.width = median_low(_extent(row) for row in body if _extent(row) > 1 or not _is_mostly_wide(body))
        self.value_columns = _columns_of(body, is_value)
        self.number_columns = set(_columns_of(body, looks_like_number))
        self.code_columns = [i for i in _columns_of(body, looks_like_code) if i not in self.number_columns]

    def find_header(self, known_names: Collection[str]) -> Header:
        """Finds the header, by the known column names or else by where the data start. It may be empty."""
        named = self.named_row(known_names)
        return self._unnamed_header() if named is None else self._with_second_row(named)

    def named_row(self, known_names: Collection[str]) -> int | None:
        """Returns the index of the row above the data with the most known column names, if there is one."""
        best, best_score = None, (1, 0)
        for index, row in enumerate(self.rows):
            if self._holds_values(row) and not _is_comment(row):
                break
            known = len({name_key(cell) for cell in uncommented(row)}.intersection(known_names))
            score = (known, _n_filled(row))
            if score >= best_score and (known > 1 or self._spans_table(row)):
                best, best_score = index, score
        return best

    def _holds_values(self, row: Row) -> bool:
        is_title = _n_filled(row) == 1 and self.width > 1 and " " in "".join(row)
        return not is_title and any(self.is_value(row[column]) for column in self.value_columns)

    def _holds_numbers(self, row: Row) -> bool:
        return any(looks_like_number(row[column]) for column in self.number_columns)

    def _holds_codes(self, row: Row) -> bool:
        return any(looks_like_code(row[column]) for column in self.code_columns)

    def _spans_table(self, row: Row) -> bool:
        """Tells whether a row reaches the table's last column, or the one before it."""
        # R leaves out the header of the row names, and pandas leaves it blank.
        return _extent(row) >= min(self.width, max(self.width - 1, 2))

    def _labels(self, row: Row) -> Row:
        """Returns a row's filled cells outside the columns of numbers."""
        return [cell for column, cell in enumerate(row) if cell and column not in self.number_columns]

    def _is_data(self, row: Row) -> bool:
        if _is_comment(row) or _has_default_names(row):
            return False
        if self.value_columns:
            is_coded = _n_filled(row) > 1 and not self.number_columns and self._holds_codes(row)
            return self._holds_values(row) or is_coded
        if self.code_columns:
            return self._holds_codes(row) and (self._holds_numbers(row) or not self.number_columns)
        return self._spans_table(row) and self._holds_numbers(row) and bool(self._labels(row))

    def _unnamed_header(self) -> Header:
        """Finds a header with no known column name: the row above the first row of data, if it fits."""
        first = next((index for index, row in enumerate(self.rows) if self._is_data(row)), None)
        if first is None:
            if self.width == 1:
                return Header([], [], 0)
            raise InputError(f"no header is recognised. {_HOW_TO_TELL}", self.lines[0])
        # A row of numbers just above is data under an odd name, or a header of fraction numbers.
        top = first
        while top and self._is_numbers_under_name(self.rows[top - 1]):
            top -= 1
        if top and self._spans_table(above := self.rows[top - 1]) and not above[0].startswith(("!", "```")):
            is_lower_row = top > 1 and not self._labels(above) and self._labels(self.rows[top - 2])
            if is_lower_row and (header := self._with_second_row(top - 2)).first_data == top:
                return header
            if not _is_comment(above) or (self.width > 1 and _extent(above) == self.width):
                return self._with_second_row(top - 1)
        if top < first and not self._holds_codes(self.rows[top]):
            raise InputError(f"this line could be the header or data. {_HOW_TO_TELL}", self.lines[top])
        return Header([], [], top)

    def _is_numbers_under_name(self, row: Row) -> bool:
        if _is_comment(row) or not self._spans_table(row) or not self._labels(row):
            return False
        cells = [row[column] for column in self.number_columns if not is_missing(row[column])]
        return bool(cells) and all(map(looks_like_number, cells))

    def _with_second_row(self, index: int) -> Header:
        """Returns the header at this index, joined with the row below or above if that is part of it."""
        row = uncommented(self.rows[index])
        if index + 1 < len(self.rows) and self._continues_header(row, below := self.rows[index + 1]):
            groups = zip(row, below, _is_group(row, below), join_rows(row, below), strict=True)
            cells = [joined if is_group else upper for upper, _, is_group, joined in groups]
            return Header(cells, [index, index + 1], index + 2)
        if (
            index
            and _names_groups(above := self.rows[index - 1])
            and any(unclear := _is_blank_or_repeated(row))
        ):
            cells = [joined if needed else name for name, needed, joined in
                     zip(row, unclear, join_rows(above, row), strict=True)]  # fmt: skip
            if cells != row:
                return Header(cells, [index - 1, index], index + 1)
        return Header(row, [index], index + 1)

    def _continues_header(self, header: Row, row: Row) -> bool:
        """Tells whether the row under the header holds units, or the names within the header's groups."""
        labels = self._labels(row)
        if _is_comment(row) or any(self.is_value(cell) or looks_like_code(cell) for cell in labels):
            return False
        is_unclear = _is_blank_or_repeated(header)
        has_groups = any(is_unclear[column] for column in self.number_columns)
        if self._holds_numbers(row):
            return has_groups and not labels
        has_units = all(map(_UNIT.fullmatch, labels))
        return (has_groups or has_units) and any(
            not is_missing(row[column]) for column in self.number_columns
        )


def join_rows(groups: Row, names: Row) -> Row:
    """Joins two header rows into one."""
    return [
        upper if not name else name if group in ("", name) else f"{group} {name}"
        for upper, group, name in zip(groups, unmerged(groups), names, strict=True)
    ]


def unmerged(row: Row) -> Row:
    """Fills a row's blanks from their left, since a merged cell is saved once and covers them."""
    return list(accumulate(row, _cell_or_left))


def _cell_or_left(left: str, cell: str) -> str:
    return cell or left


def uncommented(row: Row) -> Row:
    """Returns the row without the # that many programs put before a header.

    The # of a header like `# PSMs` stays, since there it means a number.
    """
    first = row[0]
    is_mark = first.startswith("#") and not re.match(r"#\s*(PSM|Pep|Proteins|Protein Gr|Uni|AA|Mis)", first)
    return [first.lstrip("# "), *row[1:]] if is_mark else row


def _is_comment(row: Row) -> bool:
    return re.match(COMMENT, row[0]) is not None and not is_missing(row[0])


def _has_default_names(row: Row) -> bool:
    """Tells whether a row holds the names that R, Arrow or DuckDB give columns without any, such as V1."""
    cells = [cell.lower() for cell in row]
    return len(cells) > 1 and any(
        cells == [f"{stem}{number}" for number in range(start, start + len(cells))]
        for stem, start in (("v", 1), ("f", 0), ("column", 0), ("column_", 1))
    )


def _n_filled(row: Row) -> int:
    return sum(map(bool, row))


def _extent(row: Row) -> int:
    """Returns the width of a row up to its last filled cell."""
    return max((position for position, cell in enumerate(row, start=1) if cell), default=0)


def _is_mostly_wide(rows: list[Row]) -> bool:
    """Tells whether at least half of the rows reach beyond the first column."""
    return 2 * sum(_extent(row) > 1 for row in rows) >= len(rows)


def _columns_of(body: list[Row], test: CellTest) -> list[int]:
    """Returns the columns in which at least half of the values pass the test."""
    columns = ([cell for cell in column if not is_missing(cell)] for column in zip(*body[:40], strict=True))
    return [index for index, cells in enumerate(columns) if cells and 2 * sum(map(test, cells)) >= len(cells)]


def _is_blank_or_repeated(row: Row) -> list[bool]:
    counts = Counter(row)
    return [not cell or counts[cell] > 1 for cell in row]


def _is_group(upper: Row, lower: Row) -> list[bool]:
    """Tells for each cell of the upper header row whether it needs the cell below to name its column."""
    covers_next = [not up and bool(low) for up, low in zip(upper[1:], lower[1:], strict=True)]
    return [
        unclear or covers
        for unclear, covers in zip(_is_blank_or_repeated(upper), [*covers_next, False], strict=True)
    ]


def _names_groups(row: Row) -> bool:
    """Tells whether a row above the header could name groups of its columns."""
    return not _is_comment(row) and any(row[1:])
