"""A list of proteins: one column of a table, or free text."""

from collections.abc import Iterable, Iterator

import pyarrow as pa

from ..columns.count_matrix import sample_rows
from ..columns.protein_column import ID_HEADERS, drop_non_proteins, find_id_column
from ..columns.sample_columns import count_candidates, holds_whole_numbers
from ..errors import InputError, counted, listed, quoted
from ..identifiers import (
    LOCUS,
    hide_symbol_semicolons,
    looks_like_identifier,
    show_semicolons,
    without_excluded,
)
from ..io import limits
from ..io.files import InputFile
from ..options import ReadOptions
from ..report import Report
from ..table import Layout, Rows, Table, is_text, read_rows, table_from_rows
from ..table.delimited import split_rows
from ..table.names import name_key
from ..table.numbers import is_missing, looks_like_number
from ..table.parquet import PARQUET_MAGIC
from ..table.text import decode
from .pasted_text import Item, fasta_identifiers, pasted_identifiers

LAYOUT = Layout(
    {"id": (*ID_HEADERS, "symbol", "gene symbol", "gene name", "gene names", "name"), "count": ()}
)

_HEADERS = LAYOUT.known_names(ReadOptions())


def load(file: InputFile, options: ReadOptions, report: Report) -> dict[str, pa.Table]:
    """Reads a list as one sample with the file's name. Returns tables `input_sample` and `input_count`."""
    items = read_list(file.read(), options, report)
    members = {
        "line": [item.line for item in items],
        "position": [0] * len(items),
        "identifier": [item.text for item in items],
    }
    return {"input_sample": sample_rows([file.stem]), "input_count": pa.table(members)}


def read_list(data: bytes, options: ReadOptions, report: Report) -> list[Item]:
    """Returns the identifiers of a list, from a column of a table or from free text.

    In free text, each identifier counts as one row of the report.
    """
    is_stated = bool(options.columns) or options.header is not True
    lines: Iterable[tuple[int, str]]
    rows: Rows | None
    if is_stated or options.separator or not is_text(data):
        rows = read_rows(data, LAYOUT, options, report)
        _check_length(len(rows), "lines")
        is_named = data.startswith(PARQUET_MAGIC) and rows.lines[0] == 1
        if is_named and options.header is True and not any(map(looks_like_identifier, rows.row(0))):
            options, is_stated = options.model_copy(update={"header": 1}), True
        lines = _as_lines(rows)
    else:
        text = decode(data, options.encoding, report)
        _check_length(text.count("\n"), "lines")
        text = hide_symbol_semicolons(text)
        rows, lines = _rows_of(text), enumerate(text.split("\n"), start=1)
    if rows is not None and (is_stated or _is_table(rows)):
        items = _from_table(table_from_rows(rows, LAYOUT, options, report))
    else:
        items = _from_text(lines, options, report)
    return [Item(line, show_semicolons(identifier)) for line, identifier in items]


def _check_length(count: int, what: str) -> None:
    limits.check_count(count, limits.MOST_LIST_ITEMS, f"{what} in the list", "Keep only the identifiers.")


def _as_lines(rows: Rows) -> Iterator[tuple[int, str]]:
    for index, line in enumerate(rows.lines.tolist()):
        yield line, hide_symbol_semicolons("\t".join(rows.row(index)))


def _rows_of(text: str) -> Rows | None:
    """Splits text into rows, or returns None if it can only be free text."""
    if text.lstrip().startswith((">", "[", "c(")):
        return None
    try:
        rows = split_rows(text, None)
    except limits.LimitError:
        raise
    except InputError:  # free text need not keep the rules of a table
        return None
    return None if rows.separator == " " else rows


def _is_table(rows: Rows) -> bool:
    """Tells whether the rows are a table: they have a header, or columns of different kinds.

    Otherwise they are a list that is wrapped over several lines.
    """
    head = [row for row in rows.head(100) if sum(map(bool, row)) > 1]
    if len(head) < 2:
        return False
    if any(name_key(cell) in _HEADERS for row in head[:10] for cell in row):
        return True
    body = head[len(head) // 2 :]
    columns = [[cell for cell in cells if not is_missing(cell)] for cells in zip(*body, strict=False)]
    if any(cells and all(map(looks_like_number, cells)) for cells in columns):
        return True
    is_identifier = [[looks_like_identifier(cell.strip("'")) for cell in cells] for cells in columns if cells]
    if not any(map(all, is_identifier)):
        return False
    if (
        len(head[0]) >= len(is_identifier)
        and not any(map(looks_like_identifier, head[0]))
        and all(map(_is_word, head[0]))
    ):
        return True
    if rows.separator in (",", ";"):
        return sum(map(any, is_identifier)) == 1 and len(set(map(len, head))) == 1
    return not all(map(any, is_identifier))


def _is_word(cell: str) -> bool:
    """Tells whether the cell could be a header, going by its small letters: gene symbols have none."""
    return not cell.isupper()


def _from_table(table: Table) -> list[Item]:
    with_identifiers = table.columns_where(looks_like_identifier)
    if (
        table.has_header
        and len(with_identifiers) > 1
        and not set(table.find_all("id")).intersection(with_identifiers)
        and "id" not in table.options.columns
    ):
        table.require("id", "list", with_identifiers)
    column = find_id_column(table)
    if len(table.names) > 1:
        # Without a header, "a, b" on each line may have been meant as two identifiers.
        is_sure = table.has_header or table.rows.separator not in (",", ";") or table.number_columns()
        message = f"The list was read from {quoted(table.names[column])}; other columns were not."
        table.report.add("info" if is_sure else "warning", message)
    drop_non_proteins(table, column)
    if (count_column := table.find("count")) is not None:
        table.drop(
            ~(table.numbers([count_column])[0] > 0), f"no count in {quoted(table.names[count_column])}"
        )
    else:
        _warn_of_zeros(table, column)
    return list(map(Item, table.lines.tolist(), table.text(column).to_pylist()))


def _warn_of_zeros(table: Table, id_column: int) -> None:
    """Warns if a column that may hold counts has zeros, since every row is taken as detected."""
    counts = (column for column in count_candidates(table, [id_column]) if holds_whole_numbers(table, column))
    if names := [table.names[column] for column in counts if table.matches(column, r"^0+([.,]0*)?$").any()]:
        table.report.warn(
            f"Every row is taken as detected, though some have 0 in {listed(names)}. To keep only the rows "
            'with a count, name its column with `columns = { count = "..." }`.',
            table.header_line,
        )


def _from_text(numbered: Iterable[tuple[int, str]], options: ReadOptions, report: Report) -> list[Item]:
    lines = {number: line.strip() for number, line in numbered}
    if not (items := fasta_identifiers(lines)):
        _check_length(sum(line.count(mark) for line in lines.values() for mark in " \t,;"), "words")
        items = pasted_identifiers(lines, _HEADERS, report)
        _warn_of_unread_loci(lines, items, report)
    if not items:
        raise InputError("there are no identifiers in it.")
    report.rows_read = len(items)
    return without_excluded(items, lambda item: item.text, options, report)


def _warn_of_unread_loci(lines: dict[int, str], items: list[Item], report: Report) -> None:
    """Warns of loci in the text that were not read, so that none goes missing in silence."""
    members = (member for item in items for member in item.text.split(";"))
    read = {found[0].upper() for found in map(LOCUS.search, members) if found}
    unread = {
        locus.upper(): number
        for number, line in lines.items()
        for locus in LOCUS.findall(line)
        if locus.upper() not in read and not line.startswith("#")
    }
    if unread:
        message = f"{counted(len(unread), 'identifier')} within other text did not count: {listed(unread)}."
        report.warn(message, min(unread.values()))
