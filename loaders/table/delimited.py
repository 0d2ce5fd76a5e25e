"""Delimited text to rows: finding the separator, and reading quotes without swallowing lines."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby, islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv as arrow_csv

from ..errors import InputError
from ..io import limits
from .rows import Rows

_SAMPLE_LINES = 300
_SAMPLE_CHARACTERS = 500_000
_HEAD = re.compile(rf"(?:.*\n){{{_SAMPLE_LINES}}}(?=.)")
_EXCEL_HINT = re.compile(r'"?sep=(.)"?[ \t,;]*$', re.IGNORECASE | re.MULTILINE)
_FASTA_ACCESSION = re.compile(r"\b(sp|tr|gi|ref)\|")
_QUOTED = re.compile(r'"[^"]*"')
_NO_SEPARATOR = "\0"  # decoding has made sure that the text holds none

csv.field_size_limit(2**31 - 1)


def split_rows(text: str, separator: str | None) -> Rows:
    """Splits text into rows of cells, and finds the separator if none is given."""
    if hint := _EXCEL_HINT.match(text):
        separator, text = separator or hint[1], text[hint.end() :]
    separator = separator or find_separator(text)
    if separator:
        _check_row_cells(text, separator)
    if separator == " " and _is_padded_or_quoted(text):
        text = re.sub(r"(?m)^[ \t]+|(?<![ \t])[ \t]++$", "", text).replace("\t", " ")
        return replace(_split_quoted(text, separator), separator=separator)
    rows = _split_regular(text, separator) if separator else None
    if rows is None:
        rows = _split_any(text, separator or _NO_SEPARATOR)
    return replace(rows, separator=separator)


def _check_row_cells(text: str, separator: str) -> None:
    """Refuses a line with more cells than the limit.

    Such a line has at least as many characters as the limit, so it is enough to look at the line at every
    multiple of that offset.
    """
    for offset in range(0, len(text), limits.MOST_ROW_CELLS):
        start, end = text.rfind("\n", 0, offset) + 1, text.find("\n", offset)
        if (count := text.count(separator, start, len(text) if end < 0 else end) + 1) > limits.MOST_ROW_CELLS:
            line = text.count("\n", 0, start) + 1
            limits.check_count(
                count, limits.MOST_ROW_CELLS, "cells in this row", "Are the line ends lost?", line
            )


def _is_padded_or_quoted(text: str) -> bool:
    """Tells whether space-separated text has padding, tabs or quotes.

    If not, single spaces part the cells, as in STRING's millions of rows, and the fast way will do.
    """
    return " " in (text[:1], text[-1:]) or any(sign in text for sign in ("  ", " \n", "\n ", "\t", '"'))


def find_separator(text: str) -> str | None:
    """Finds the separator from the first lines of the text. Returns None for a single column."""
    lines = (line for line in io.StringIO(text[:_SAMPLE_CHARACTERS]) if line.strip() and line[0] not in "#!`")
    sample = [_QUOTED.sub("x", line) for line in islice(lines, _SAMPLE_LINES)]
    body = sample[len(sample) // 2 :]  # title rows have separators of their own

    def is_usual(separator: str) -> bool:
        return 2 * sum(separator in line for line in body) >= max(len(body), 1)

    def is_everywhere(separator: str) -> bool:
        return len({line.count(separator) for line in sample}) == 1 and separator in sample[0]

    # Tabs are hardly ever text, so they need not be regular, unless something else is.
    if 2 * sum("\t" in line for line in body) > len(body) and not any(map(is_everywhere, ";,")):
        return "\t"
    # On a tie the semicolon wins, since commas beside it are usually decimal marks.
    candidates = [separator for separator in "\t;," if is_usual(separator)]
    if is_usual("|") and not any(map(_FASTA_ACCESSION.search, body)):
        candidates.append("|")
    if candidates:
        return max(candidates, key=lambda separator: _regularity(sample, separator))
    word_counts = {len(line.split()) for line in body}
    return " " if len(word_counts) == 1 and min(word_counts) > 1 else None


def _regularity(lines: list[str], separator: str) -> int:
    """Scores how well a separator makes one block of equally wide rows, the header included."""
    counts = (line.count(separator) for line in lines)
    block = max((list(run) for has_any, run in groupby(counts, key=bool) if has_any), key=len)
    return len(block) + Counter(block).most_common(1)[0][1]


def _split_regular(text: str, separator: str) -> Rows | None:
    """Splits a large file the fast way.

    Returns None unless each line past the first few is one row, and those rows are all of the same width.
    """
    head = _HEAD.match(text)
    if head is None or not separator.isascii():
        return None
    # The text is copied once, since it may be a gigabyte.
    data = text.encode()
    start, end = len(head[0].encode()), len(data)
    while data[end - 1] == ord("\n"):
        end -= 1
    body = memoryview(data)[start:end]
    last_line = data[data.rfind(b"\n", 0, end) + 1 : end].decode()
    if '"' in text and (f'{separator} "' in text or head[0].count('"') % 2 or last_line.count('"') % 2):
        return None
    names = [str(index) for index in range(len(next(csv.reader([last_line], delimiter=separator), ())))]
    if len(names) > limits.MOST_COLUMNS:
        return None
    try:
        columns = arrow_csv.read_csv(
            pa.BufferReader(body),
            arrow_csv.ReadOptions(column_names=names),
            arrow_csv.ParseOptions(delimiter=separator, ignore_empty_lines=False),
            arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.large_string()), check_utf8=False),
        )
    except pa.ArrowException:
        return None
    if len(columns) != data.count(b"\n", start, end) + 1:  # a cell runs over several lines
        return None
    del body, data
    return _split_any(head[0], separator).followed_by(columns, first_line=_SAMPLE_LINES + 1)


def _split_any(text: str, separator: str) -> Rows:
    """Splits text whose rows may differ in width, and may have quoted cells."""
    lines = pc.split_pattern(pa.array([text], pa.large_string()), "\n").flatten()
    records = pc.split_pattern(lines, separator)
    cells = records.flatten()
    if '"' in text:
        cells = pc.utf8_trim_whitespace(cells)
        is_quoted = pc.starts_with(cells, '"')
        if not pc.all(pc.match_substring_regex(cells.filter(is_quoted), '^"[^"]*"$'), min_count=0).as_py():
            return _split_quoted(text, separator)
        cells = pc.if_else(is_quoted, pc.utf8_trim(cells, '"'), cells)
    widths = pc.list_value_length(records).to_numpy().astype(np.int64)
    return Rows.of(cells, widths, np.arange(1, len(widths) + 1))


def _split_quoted(text: str, separator: str) -> Rows:
    return Rows.from_records(_records(text.split("\n"), separator))


def _records(lines: list[str], separator: str) -> Iterator[tuple[int, list[str]]]:
    """Yields the line number and cells of each row. A line with a stray quote is read by itself."""
    start = 0
    while start < len(lines):
        first = start
        remaining = (lines[index] + "\n" for index in range(first, len(lines)))
        reader = csv.reader(remaining, delimiter=separator, skipinitialspace=True, strict=True)
        try:
            for record in reader:
                end = first + reader.line_num
                if end > start + 1 and _swallows_rows(record, lines[start:end], separator):
                    break
                yield start + 1, record
                start = end
            else:
                return
        except csv.Error:
            pass
        yield start + 1, _record_with_stray_quote(lines[start], separator, start + 1)
        start += 1


def _swallows_rows(record: list[str], lines: list[str], separator: str) -> bool:
    """Tells whether a cell of several lines is really whole rows between two stray quotes."""
    return all(line.count(separator) >= len(record) - 1 for line in (lines[0], lines[-1]))


def _record_with_stray_quote(line: str, separator: str, line_number: int) -> list[str]:
    if separator in ("\t", _NO_SEPARATOR):
        # Search engines write tab-separated text without quoting, so there a quote is just a letter.
        cells = line.split(separator)
        return [cell[1:-1] if _QUOTED.fullmatch(cell) else cell for cell in cells]
    if line.count('"') % 2 and not line.startswith(("#", "!")):
        raise InputError("a quotation mark is opened here and not closed.", line_number)
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
