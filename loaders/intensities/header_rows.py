"""What Progenesis, Perseus and plain tables say of the samples in further rows of the header."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from ..options import ReadOptions
from ..report import Report
from ..table import Layout, Rows, Table, table_from_rows
from ..table.header import unmerged

_HEAD_ROWS, _LAST_GROUP_ROW = 60, 4
_GROUP_ROW = re.compile(r"(?i)label|class|group|condition")  # under the header, as MetaboAnalyst wants it
_PROGENESIS_BLOCK = re.compile(r"(?i)(Normali[sz]ed|Raw) abundance")
_PERSEUS_ROW = re.compile(r"#!\{(.*?)\}(.*)")
_PERSEUS_TYPE = re.compile(r"(?i)[CNTM]: ")


@dataclass(frozen=True)
class HeaderNotes:
    """What a header says beyond the columns' names."""

    layout: str | None = None
    main_columns: list[int] = field(default_factory=list)
    """The columns that it marks as the samples, if it does."""
    factors: Mapping[str, Mapping[int, str]] = field(default_factory=dict)
    """Such as the condition, by column."""


def annotated_table(
    rows: Rows, layout: Layout, options: ReadOptions, report: Report
) -> tuple[Table, HeaderNotes]:
    """Makes a table of the rows, and returns it with what its header says of the samples."""
    head = rows.head(_HEAD_ROWS)
    for index, row in enumerate(head[:-2] if options.header is True else ()):
        if not row[0] and any(map(_PROGENESIS_BLOCK.fullmatch, row)):
            return _progenesis(rows, index, layout, options, report)
    for index, row in enumerate(head[1:_LAST_GROUP_ROW] if options.header is True else (), start=1):
        if (
            _GROUP_ROW.fullmatch(row[0])
            and len(row) == len(head[index - 1])
            and all(row)
            and all(head[index - 1][1:])
            and len(set(row)) < len(row)
        ):
            on_header = options.model_copy(update={"header": int(rows.lines[index - 1])})
            table = table_from_rows(rows.select(np.arange(len(rows)) != index), layout, on_header, report)
            report.info("This line was read as the samples' conditions.", int(rows.lines[index]))
            return table, HeaderNotes(factors={"condition": dict(enumerate(row))})
    marked = [index for index, row in enumerate(head) if _PERSEUS_ROW.fullmatch(row[0])]
    if marked and marked[0] and options.header is True:
        options = options.model_copy(update={"header": int(rows.lines[marked[0] - 1])})
    table = table_from_rows(rows, layout, options, report)
    return table, _perseus(head, table)


def _progenesis(
    rows: Rows, first: int, layout: Layout, options: ReadOptions, report: Report
) -> tuple[Table, HeaderNotes]:
    """Reads a header of three rows: the quantities, the conditions, which may be left out, and the runs."""
    last = first + 1 + (not rows.row(first + 1)[0])
    on_last = options.model_copy(update={"header": int(rows.lines[last])})
    runs = table_from_rows(rows.select(slice(last, None)), layout, on_last, report)

    def spread(index: int) -> list[str]:
        cells = (rows.row(index) + [""] * len(runs.headers))[: len(runs.headers)]
        return unmerged(cells)

    headers = [f"{block} {run}".strip() for block, run in zip(spread(first), runs.headers, strict=True)]
    table = Table(runs.rows, headers, runs.header_line, [], layout.roles, options, report)
    factors = {"condition": dict(enumerate(spread(first + 1)))} if last > first + 1 else {}
    return table, HeaderNotes("Progenesis's table", factors=factors)


def _perseus(head: list[list[str]], table: Table) -> HeaderNotes:
    """Reads Perseus's types of the columns, from their own row or from before the names, and its groups."""
    marked = {found[1]: [found[2], *row[1:]] for row in head if (found := _PERSEUS_ROW.fullmatch(row[0]))}
    factors = {name[2:]: dict(enumerate(cells)) for name, cells in marked.items() if name.startswith("C:")}
    if "Type" in marked:
        main = [
            column for column, cell in enumerate(marked["Type"][: len(table.names)]) if cell.upper() == "E"
        ]
    elif any(map(_PERSEUS_TYPE.match, table.headers)):
        main = [column for column in table.number_columns() if not _PERSEUS_TYPE.match(table.headers[column])]
    else:
        return HeaderNotes()
    if len(factors) == 1:
        factors = {"condition": next(iter(factors.values()))}
    return HeaderNotes("Perseus's matrix", main, factors)
