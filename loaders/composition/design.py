"""A sample sheet or an SDRF file. Which of its columns names the samples is found later, from the samples."""

import re
from statistics import median_low

import numpy as np
import pyarrow as pa

from ..columns.design_columns import CONDITION_HEADERS, PART_OF_CONDITION_HEADERS
from ..columns.sample_columns import REPLICATE_HEADERS, SAMPLE_HEADERS
from ..io.files import InputFile
from ..options import ReadOptions
from ..report import Report
from ..table import Layout, Rows, Table, read_rows, table_from_rows
from ..table.names import name_key
from .raw_files import is_file_list, raw_file_rows

LAYOUT = Layout(
    {
        "sample": (
            *SAMPLE_HEADERS,
            "comment[data file]",
            "source name",
            "file",
            "file name",
            "label",
            "name",
        ),
        "condition": (*CONDITION_HEADERS, *PART_OF_CONDITION_HEADERS),
        "other": (*REPLICATE_HEADERS, "batch", "block", "pair"),
    },
    is_value=lambda cell: cell.isdigit(),
)
_HEAD_ROWS = 30
_FRAGPIPE_DATA_TYPE = re.compile(r"DDA\+?|(GPF-)?DIA(-Quant|-Lib)?")


def load(file: InputFile, options: ReadOptions, report: Report) -> dict[str, pa.Table]:
    """Reads a design. Returns the table `input_design`, with a row for each cell."""
    table = _table(read_rows(file.read(), LAYOUT, options, report), options, report)
    if is_file_list(table):
        return raw_file_rows(table)
    # "None" and "-" are names of conditions, and no missing values.
    columns = [
        pa.table(
            {
                "line": table.lines,
                "column_number": np.full(len(table), column + 1),
                "header": pa.repeat(name, len(table)),
                "value": table.rows.column(column),
            }
        )
        for column, name in enumerate(table.names)
    ]
    return {"input_design": pa.concat_tables(columns)}


def _table(rows: Rows, options: ReadOptions, report: Report) -> Table:
    """Finds the header: the first row that is no title, which would be far narrower than the table."""
    first = rows.row(0)
    if len(first) == 4 and _FRAGPIPE_DATA_TYPE.fullmatch(first[3]):
        report.rows_read = len(rows)
        return Table(
            rows, ["file", "experiment", "replicate", "data type"], None, [], LAYOUT.roles, options, report
        )
    head = rows.head(_HEAD_ROWS)
    extents = [max(position for position, cell in enumerate(row, start=1) if cell) for row in head]
    known = LAYOUT.known_names(options)
    is_header = [
        2 * extent > median_low(extents) or name_key(row[0]) in known
        for extent, row in zip(extents, head, strict=True)
    ]
    line = int(rows.lines[is_header.index(True)])
    return table_from_rows(rows, LAYOUT, options.model_copy(update={"header": line}), report)
