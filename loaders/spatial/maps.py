"""A spatial map: a table of profiles with annotations among them, or pRoloc's MSnSet."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..columns.compartments import names_compartment
from ..columns.protein_column import ID_HEADERS, drop_non_proteins, find_id_column
from ..errors import InputError, counted, listed, quoted
from ..io.files import InputFile
from ..report import Report
from ..table import Layout, Table, read_table
from ..table.numbers import Floats
from .fraction_columns import choose_fractions
from .msnset import is_r_data, read_msnset
from .options import SpatialOptions

LAYOUT = Layout(
    {
        "id": ID_HEADERS,
        "markers": ("markers", "marker", "input markers", "organelle markers", "marker class", "pd markers"),
    }
)
_NO_CLASS = (
    r"(?i)^(unknown|unassigned|unclassified|undefined|not assigned|unlabell?ed|(no[nt]?|not a).?marker)$"
)
_FLAG = r"(?i)^(yes|no|y|n|true|false|wahr|falsch|[01]|x|\+|marker)$"
_OF_A_PREDICTION = re.compile(r"(?i)pred|assign|svm|knn|tagm|score")


def load(file: InputFile, options: SpatialOptions, report: Report) -> dict[str, pa.Table]:
    """Reads a spatial map. Returns the tables `input_map` and `input_map_row` (profiles and markers)."""
    data = file.read()
    if is_r_data(data):
        table, expression = read_msnset(data, LAYOUT, options, report)
        id_column = table.locate(options.columns.get("id", 1))
    elif options.object:
        raise InputError("`object` is for R's files, and this is a table.")
    else:
        table, expression = read_table(data, LAYOUT, options, report), None
        id_column = find_id_column(table, other_than=table.find_all("markers"))
    drop_non_proteins(table, id_column)
    marker_column = _marker_column(table, id_column)
    columns = choose_fractions(table, (id_column, marker_column), expression, options)
    values = table.numbers(columns, signed=True).T
    _note_values(table, values, columns)

    labels = table.text(marker_column)
    is_class = pc.invert(pc.match_substring_regex(labels, _NO_CLASS))
    offsets = np.arange(len(table) + 1) * len(columns)
    rows = {
        "line": table.lines,
        "identifier": table.text(id_column),
        "marker_class": pc.if_else(is_class, labels, pa.scalar(None, labels.type)),
        "profile": pa.LargeListArray.from_arrays(offsets, pa.array(values.ravel(), from_pandas=True)),
    }
    headers = [table.names[column] for column in columns]
    return {
        "input_map": pa.table({"name": [file.stem], "headers": [headers]}),
        "input_map_row": pa.table(rows),
    }


def _marker_column(table: Table, id_column: int) -> int | None:
    """Finds the column of marker classes, if there is one.

    It goes only by the header, since a column of locations may as well hold the authors' predictions.
    """
    column = table.find("markers")
    headed = [
        other
        for other, header in enumerate(table.headers)
        if "marker" in header.lower() and not _OF_A_PREDICTION.search(header) and other != id_column
    ]
    if "markers" not in table.options.columns and (flags := [c for c in headed if _holds_flags(table, c)]):
        table.report.warn(
            f"{listed(table.names[each] for each in flags)}: says which proteins are markers but not of "
            "which class, and was not read.",
            table.header_line,
        )
        headed = [other for other in headed if other not in flags]
        column = None if column in flags else column
    if column is None and len(headed) == 1:
        column = headed[0]
    if column is not None:
        table.report.info(f"The file's markers are in {quoted(table.names[column])}.", table.header_line)
    elif candidates := headed or table.columns_where(names_compartment):
        table.report.info(
            f"No column is headed as the markers. If {listed(table.names[each] for each in candidates)} "
            'holds them, set `columns = { markers = "..." }`.',
            table.header_line,
        )
    return column


def _holds_flags(table: Table, column: int) -> bool:
    """Tells whether a column says only yes or no, and names no class."""
    is_flag = table.matches(column, _FLAG)
    return bool(
        is_flag.any() and (is_flag | table.is_missing(column) | table.matches(column, _NO_CLASS)).all()
    )


def _note_values(table: Table, values: Floats, columns: list[int]) -> None:
    """Notes how many values are missing, and refuses a map that has no values at all."""
    is_missing = np.isnan(values)
    if is_missing.all():
        raise table.error(f"there are no values in {listed(table.names[column] for column in columns)}.")
    if is_missing.any():
        table.report.info(
            f"{counted(int(is_missing.sum()), 'value')} missing, {is_missing.mean():.1%} of all; "
            f"rows with none: {is_missing.all(axis=1).sum():,}.",
            int(table.lines[is_missing.any(axis=1)][0]),
        )
