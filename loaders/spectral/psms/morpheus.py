"""Morpheus's summary.tsv, whose rows are the experiments: single files, and folders of them."""

import pyarrow as pa

from ...io.files import InputFile
from ...options import ReadOptions
from ...report import Report
from ...table import Layout, read_table

_LAYOUT = Layout({"dataset": ["Dataset"], "psms": ["Target PSMs"]}, is_value=str.isdigit, ragged=True)


def load_summary(file: InputFile, options: ReadOptions, report: Report) -> dict[str, pa.Table]:
    """Reads Morpheus's summary. Returns the table `datasets`, with a row for each experiment."""
    table = read_table(file.read(), _LAYOUT, options.model_copy(update={"columns": {}}), report)
    column = table.require("dataset", "data sets")
    table.drop(table.is_missing(column), "no data set", "warning")
    table.drop(table.matches(column, "(?i)^AGGREGATE$"), "the aggregate, which is no experiment")
    return {"datasets": pa.table({"line": table.lines, "dataset": table.text(column)})}
