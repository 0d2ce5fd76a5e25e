"""Marker sets and location tables: a protein and where it is, from two columns or a SUBA export."""

import numpy as np
import pyarrow as pa

from .compartments import compartments_of, names_compartment
from .errors import quoted
from .files import InputFile
from .identifiers import looks_like_identifier
from .options import ReadOptions
from .protein_column import ID_HEADERS, drop_non_proteins, find_id_column
from .report import Report
from .table import Layout, Table, read_table

LAYOUT = Layout(
    {
        "id": ID_HEADERS,
        "compartment": (
            *("compartment", "location_consensus", "Location SUBAcon", "SUBAcon", "markers", "marker"),
            *("location", "locations", "subcellular location", "localisation", "localization", "organelle"),
            *("subcellular localisation", "subcellular localization", "category", "class", "label"),
        ),
    },
    is_value=lambda cell: looks_like_identifier(cell) or (len(cell) < 200 and names_compartment(cell)),
)


def load(file: InputFile, options: ReadOptions, report: Report) -> dict[str, pa.Table]:
    table = read_table(file.read(), LAYOUT, options, report)
    named_places = table.columns_where(names_compartment)
    id_column = find_id_column(table, other_than=named_places)
    candidates = [column for column in named_places or table.text_columns() if column != id_column]
    label_column = table.require("compartment", "locations", candidates)
    if named_places and label_column not in named_places and "compartment" not in options.columns:
        label_column = _column_of_places(table, label_column, named_places)
    drop_non_proteins(table, id_column)

    places = [compartments_of(label or "") for label in table.text(label_column).to_pylist()]
    counts = np.array([len(compartments) for compartments in places], np.int64)
    located = table.drop(counts == 0, "no location")
    rows = np.repeat(np.arange(len(table)), counts[located])
    locations = {
        "line": table.lines[rows],
        "identifier": table.text(id_column).take(rows),
        "label": table.text(label_column).take(rows),
        "compartment": [compartment for compartments in places for compartment in compartments],
    }
    return {"input_location": pa.table(locations)}


def _column_of_places(table: Table, headed: int, named_places: list[int]) -> int:
    """A header like "Marker" or "class" may stand over something else than locations."""
    if any(map(names_compartment, table.text(headed).drop_null().unique().to_pylist())):
        return headed
    column = next(
        (column for column in table.find_all("compartment") if column in named_places), named_places[0]
    )
    table.report.warn(
        f"Locations were read from {quoted(table.names[column])}, since {quoted(table.names[headed])} "
        'names no known compartment. To choose, set `columns = { compartment = "..." }`.',
        table.header_line,
    )
    return column
