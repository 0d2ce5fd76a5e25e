"""PaxDb data sets: `#key: value` lines above a table of abundances in ppm."""

import re

import pyarrow as pa

from ..columns.protein_column import ID_HEADERS, drop_non_proteins, find_id_column
from ..errors import InputError, counted
from ..io.files import InputFile
from ..options import ReadOptions
from ..report import Report
from ..table import Layout, Table, read_table

LAYOUT = Layout(
    {
        "id": ("string_external_id", "external_id", "string_id", *ID_HEADERS),
        "abundance": ("abundance", "abundance (ppm)", "ppm"),
    },
    ragged=True,
)
_PROPERTY = re.compile(r"#\s*(\w+)\s*:\s*(.*)", re.DOTALL)


def load(file: InputFile, options: ReadOptions, report: Report) -> dict[str, pa.Table]:
    """Reads a PaxDb file. Returns the tables `input_paxdb_dataset` and `input_paxdb` (the abundances)."""
    table = read_table(file.read(), LAYOUT, options, report)
    id_column = find_id_column(table)
    abundance_column = _abundance_column(table, id_column)
    drop_non_proteins(table, id_column)
    table.drop(table.is_missing(abundance_column), "no abundance", "warning")
    ppm = table.numbers([abundance_column])[0]
    ppm = ppm[table.drop(ppm == 0, "an abundance of zero, which means not detected")]

    properties = _properties(table)
    title = properties.get("name")
    says_integrated = file.stem.endswith("-integrated") or "(integrated)" in (title or "").lower()
    dataset = {
        "name": file.stem,
        "title": title,
        "organ": properties.get("organ"),
        "is_integrated": properties.get("integrated", str(says_integrated)).lower() == "true",
    }
    return {
        "input_paxdb_dataset": pa.Table.from_pylist([dataset]),
        "input_paxdb": pa.table({"line": table.lines, "identifier": table.text(id_column), "ppm": ppm}),
    }


def _properties(table: Table) -> dict[str, str]:
    """Returns the `#key: value` lines above the table, with the keys in lower case."""
    lines = ((table.rows.separator or " ").join(filter(None, row)) for row in table.preamble)
    return {found[1].lower(): found[2] for found in map(_PROPERTY.match, lines) if found and found[2]}


def _abundance_column(table: Table, id_column: int) -> int:
    """Finds the column of abundances, also under a header that does not fit the rows."""
    usual_width = table.rows.usual_width
    named_width = sum(map(bool, table.headers))
    if (spilled := table.rows.has_cells(max(usual_width, named_width))).any():
        cause = f"this row has more than the {counted(usual_width, 'cell')} of the others."
        raise InputError(cause, int(table.lines[spilled][0]))
    if table.has_header and usual_width != named_width:
        table.report.info(
            f"The header names {counted(named_width, 'column')} but the rows have {usual_width}.",
            table.header_line,
        )
    if "abundance" not in table.options.columns and _is_out_of_step(table, id_column):
        return id_column + 1
    return table.require("abundance", "abundances")


def _is_out_of_step(table: Table, id_column: int) -> bool:
    """Tells whether the header is absent or shifted, with numbers in the column after the identifiers.

    In every layout the abundance follows the identifier.
    """
    if id_column + 1 not in table.number_columns():
        return False
    names_both = table.find_all("id") and table.find_all("abundance")
    return not table.has_header or (bool(names_both) and id_column not in table.find_all("id"))
