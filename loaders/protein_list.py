"""A list of proteins, however it was pasted or saved."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import pyarrow as pa

from .errors import InputError, counted, quoted
from .files import InputFile, is_workbook
from .identifiers import exclusion_patterns, looks_like_code, looks_like_identifier
from .options import ReadOptions
from .protein_column import ID_HEADERS, drop_non_proteins, find_id_column
from .report import Report
from .sample_counts import sample_rows
from .table import Layout, Rows, Table, read_rows, table_from_rows
from .table.names import name_key
from .table.numbers import is_missing, looks_like_number
from .table.text import decode

LAYOUT = Layout({"id": (*ID_HEADERS, "symbol", "gene symbol", "gene name", "gene names", "name")})

_HEADERS = LAYOUT.known_names(ReadOptions())
_BULLET = re.compile(r"^(?:[-*\u2022]|\d+[.)]|\[\d+\])\s+")
# What code and prose put around items: c("a", "b"), ['a', 'b'], `a`, curly quotes.
_WRAPPING = re.compile(r"^(?:\w+\s*(?:<-|=)\s*)?(?:c\()?|[\"'`\u2018\u2019\u201c\u201d\[\]{}]")


class Item(NamedTuple):
    line: int
    text: str


def load(file: InputFile, options: ReadOptions, report: Report) -> dict[str, pa.Table]:
    items = read_list(file.read(), options, report)
    members = {
        "line": [item.line for item in items],
        "position": [0] * len(items),
        "identifier": [item.text for item in items],
    }
    return {"input_sample": sample_rows([file.stem]), "input_count": pa.table(members)}


def read_list(data: bytes, options: ReadOptions, report: Report) -> list[Item]:
    """The identifiers in a table's column or in free text. Each counts as one row of the report."""
    if options.columns or options.header is not True or options.separator or is_workbook(data):
        rows = read_rows(data, LAYOUT, options, report)
        if options.columns or options.header is not True or _is_table(rows):
            return _from_table(table_from_rows(rows, LAYOUT, options, report))
        lines = {int(line): "\t".join(rows.row(index)) for index, line in enumerate(rows.lines)}
    else:
        text = decode(data, options.encoding, report)
        if (table_rows := _rows_if_table(text, options)) is not None:
            return _from_table(table_from_rows(table_rows, LAYOUT, options, report))
        lines = dict(enumerate(text.split("\n"), start=1))
    return _from_text(lines, options, report)


def _rows_if_table(text: str, options: ReadOptions) -> Rows | None:
    if text.lstrip().startswith((">", "[", "c(")):
        return None
    try:
        rows = read_rows(text.encode(), LAYOUT, options.model_copy(update={"encoding": None}), Report())
    except InputError:  # free text need not keep the rules of a table
        return None
    return rows if rows.separator != " " and _is_table(rows) else None


def _is_table(rows: Rows) -> bool:
    """Whether the columns are of different kinds, rather than a list wrapped over several lines."""
    head = [row for row in rows.head(100) if sum(map(bool, row)) > 1]
    if len(head) < 2:
        return False
    if any(name_key(cell) in _HEADERS for row in head[:10] for cell in row):
        return True
    body = head[len(head) // 2 :]
    columns = [[cell for cell in cells if not is_missing(cell)] for cells in zip(*body, strict=False)]
    if any(cells and all(map(looks_like_number, cells)) for cells in columns):
        return True
    holds = [[looks_like_identifier(cell.strip("'")) for cell in cells] for cells in columns if cells]
    return any(map(all, holds)) and not all(map(any, holds))


def _from_table(table: Table) -> list[Item]:
    column = find_id_column(table)
    if len(table.names) > 1:
        table.report.info(f"The list was read from {quoted(table.names[column])}; other columns were not.")
    drop_non_proteins(table, column)
    return list(map(Item, table.lines.tolist(), table.text(column).to_pylist()))


def _from_text(lines: dict[int, str], options: ReadOptions, report: Report) -> list[Item]:
    lines = {number: line.strip() for number, line in lines.items()}
    lines = {number: line for number, line in lines.items() if line and not line.startswith(("#", "```"))}
    if any(line.startswith(">") for line in lines.values()):
        items = [
            Item(n, line[1:].split()[0]) for n, line in lines.items() if line.startswith(">") and line[1:]
        ]
    else:
        items = list(_items(_without_titles(lines, report), report))
    if not items:
        raise InputError("there are no identifiers in it.")
    report.rows_read = len(items)
    for reason, pattern in exclusion_patterns(options).items():
        report.dropped([item.line for item in items if re.match(pattern, item.text)], reason)
        items = [item for item in items if not re.match(pattern, item.text)]
    return items


def _without_titles(lines: dict[int, str], report: Report) -> dict[int, str]:
    """Words of a title must not be looked up: many are gene symbols too."""
    has_identifiers = any(map(_holds_identifier, lines.values()))
    for number, line in list(lines.items())[:-1]:
        is_header = name_key(line) in _HEADERS or line.lower().startswith("sep=")
        is_prose = has_identifiers and re.search(r"[a-z]{2}:? +\w|:$", line) and not _holds_identifier(line)
        if not (is_header or is_prose):
            break
        report.info(f"{quoted(line)} was skipped as a heading.", number)
        del lines[number]
    return lines


def _holds_identifier(line: str) -> bool:
    return any(map(looks_like_identifier, re.split(r"[\s,;\"']+", line)))


def _items(lines: dict[int, str], report: Report) -> Iterator[Item]:
    cleaned = {number: _WRAPPING.sub("", _BULLET.sub("", line)) for number, line in lines.items()}
    *upper_lines, _ = cleaned.values() or [""]
    # Within one of several lines, "a;b" is a protein group. Elsewhere the semicolon parts the items.
    semicolon_parts = all(line.endswith(";") for line in upper_lines) and not any(
        re.search(r"[^;\s][,\t ]+[^;\s]", line) for line in cleaned.values()
    )
    groups, described = [], []
    for number, line in cleaned.items():
        line = line.replace(";", ",") if semicolon_parts else re.sub(r"\s*;\s*", ";", line)
        for piece in re.split(r"[,\t]", line):
            words = [
                word for word in (word.strip(".:;()|") for word in piece.split()) if not is_missing(word)
            ]
            if upper_lines and _is_described(words):
                words = words[:1]
                described.append(number)
            groups += [number for word in words if ";" in word]
            yield from (Item(number, word) for word in words)
            if described[-1:] == [number]:
                break
    if groups:
        message = f'{counted(len(groups), "group")} like "a;b" counted under the first member only.'
        report.warn(f"{message} Part identifiers with commas or line ends to count each.", groups[0])
    if described:
        report.info(
            f"The words after the identifier were skipped on {counted(len(described), 'line')}.", described[0]
        )


def _is_described(words: list[str]) -> bool:
    """Whether the words are one identifier followed by its description."""
    if len(words) < 2 or any(map(looks_like_identifier, words[1:3])):
        return False
    if looks_like_identifier(words[0]):
        return not any(map(looks_like_identifier, words[1:])) or not any(map(looks_like_code, words[1:3]))
    return looks_like_code(words[0]) and not any(map(looks_like_code, words[1:3])) and words[1].islower()
