"""A table with a row for each protein and time point."""

import pyarrow as pa

from thaledb.loaders.columns.protein_column import ID_HEADERS, drop_non_proteins, find_id_column
from thaledb.loaders.io.files import InputFile
from thaledb.loaders.options import ReadOptions
from thaledb.loaders.report import Report
from thaledb.loaders.table import Layout, read_table

LAYOUT = Layout({"id": ID_HEADERS, "hours": ["hours"], "remaining": ["remaining"]})


def load(file: InputFile, options: ReadOptions, report: Report) -> dict[str, pa.Table]:
    """Reads the rows of input_decay."""
    table = read_table(file.read(), LAYOUT, options, report)
    drop_non_proteins(table, proteins := find_id_column(table))
    columns = [table.require("hours", "times"), table.require("remaining", "remaining shares")]
    hours, remaining = table.numbers(columns)
    table.refuse(~(hours > 0), columns[0], "is no time after the start.")
    table.refuse(~(remaining > 0), columns[1], "is no share above 0.")
    rows = {"line": table.lines, "identifier": table.text(proteins), "hours": hours, "remaining": remaining}
    return {"input_decay": pa.table(rows)}
