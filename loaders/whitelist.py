"""A whitelist: the identifiers to report, each with a name if there is a second column."""

import pyarrow as pa
import pyarrow.compute as pc

from .files import InputFile
from .options import ReadOptions
from .protein_column import ID_HEADERS
from .report import Report
from .table import Layout, read_rows
from .table.names import name_key
from .table.numbers import blank_missing
from .table.reader import is_comment
from .table.rows import as_mask

LAYOUT = Layout({"id": ID_HEADERS})


def load(file: InputFile, options: ReadOptions, report: Report) -> dict[str, pa.Table]:
    # An entry is any part of a description, so a header cannot be told by its looks, only by its name.
    rows = read_rows(file.read(), LAYOUT, options, report)
    rows = rows.select(~is_comment(rows))
    headers = [
        index for index, row in enumerate(rows.head(5)) if name_key(row[0]) in map(name_key, ID_HEADERS)
    ]
    rows = rows.select(slice(headers[0] + 1 if headers else 0, None))
    report.rows_read = len(rows)
    is_blank = as_mask(blank_missing(rows.column(0)).is_null())
    report.dropped(rows.lines[is_blank].tolist(), "no identifier", "warning")
    rows = rows.select(~is_blank)
    names = pc.coalesce(blank_missing(rows.column(1)), rows.column(0))
    return {"whitelist": pa.table({"line": rows.lines, "identifier": rows.column(0), "name": names})}
