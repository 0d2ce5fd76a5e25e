"""Known complexes: a row for each member, or a row for each complex that lists them."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..columns.protein_column import ID_HEADERS, drop_non_proteins, find_id_column
from ..errors import counted, listed
from ..identifiers import hide_symbol_semicolons, looks_like_identifier, show_semicolons
from ..io.files import InputFile
from ..options import ReadOptions
from ..report import Report
from ..table import Layout, Rows, Table, read_rows, table_from_rows
from ..table.reader import is_comment
from ..table.rows import Integers

LAYOUT = Layout(
    {
        "complex": (
            *("complex", "complex id", "Complex ac", "complex accession", "complex name", "complexes"),
            "protein complex",
        ),
        "id": (
            *("Expanded participant list", "Identifiers (and stoichiometry) of molecules in complex"),
            *("subunits(UniProt IDs)", "subunits_uniprot_id", *ID_HEADERS, "members", "member", "subunits"),
            *("subunit", "symbol", "gene symbol", "gene name"),
        ),
        "name": ("complex name", "Recommended name", "name"),
        "subunit": ("subunit", "subunit name", "position"),
        "copies": ("copies", "stoichiometry", "copy number"),
    }
)
_BETWEEN_MEMBERS = re.compile(r"[;,|\s]+")
_FASTA_ACCESSION = re.compile(r"\b(?:sp|tr)\|([^|]+)\|\w*")
# Complex Portal puts the number of copies after a member, and paralogues in square brackets.
_DECORATION = re.compile(r"\(\d+\)|[\[\]]|-PRO_\d+")
_NO_PROTEIN = re.compile(r"CHEBI:|URS[0-9A-F]{10}|CPX-\d|EBI-\d")


def load(file: InputFile, options: ReadOptions, report: Report) -> dict[str, pa.Table]:
    """Reads known complexes. Returns the table `input_complex_member`, with a row for each member."""
    rows = read_rows(file.read(), LAYOUT, options, report)
    data = rows.select(~is_comment(rows))
    if not options.columns and len(data) and (first := _first_member_column(file, data)) is not None:
        return _from_lines(data, first, report)
    return _from_table(table_from_rows(rows, LAYOUT, options, report))


def _first_member_column(file: InputFile, rows: Rows) -> int | None:
    """Finds the column where the members start, in a file with no header and a complex on each line.

    The members may stand alone or after the complex's name. Returns None for any other file.
    """
    if ".gmt" in file.name.lower():
        return 2
    head = rows.head(50)
    later = [cell for row in head for cell in row[1:] if cell]
    if not any(map(looks_like_identifier, head[0])):
        return None
    if any(looks_like_identifier(row[0]) for row in head):
        return 0 if 2 * sum(map(looks_like_identifier, later)) > len(later) else None
    if len({row[0] for row in head}) < len(head) or max(map(len, head)) < 3:
        return None
    return 1 if any(looks_like_identifier(cell) for row in head for cell in row[1:2]) else 2


def _from_lines(rows: Rows, first_member: int, report: Report) -> dict[str, pa.Table]:
    report.rows_read = len(rows)
    has_members = rows.has_cells(first_member)
    report.dropped(rows.lines[~has_members].tolist(), "a complex without members")
    rows = rows.select(has_members)
    report.info(f"Each line was read as one complex, with its members from cell {first_member + 1} on.")
    names = rows.column(0) if first_member else pa.array([f"line {line}" for line in rows.lines])
    row_indices, cells = rows.cells_from(first_member)
    cell_indices, members = _listed_members(cells)
    row_indices = row_indices[cell_indices]
    return _member_tables(
        rows.lines[row_indices], names.take(row_indices), pa.nulls(len(row_indices), pa.string()), members
    )


def _from_table(table: Table) -> dict[str, pa.Table]:
    id_column = find_id_column(table, other_than=(*table.find_all("complex"), *table.find_all("name")))
    others = [column for column in range(len(table.names)) if column != id_column]
    complex_column = table.require("complex", "complexes", table.find_all("name")[:1] or others)
    with_identifiers = table.columns_where(looks_like_identifier)
    if complex_column == id_column or (
        complex_column in with_identifiers and "complex" not in table.options.columns
    ):
        raise table.error(
            "one column must name the complex, and one its member or members. Turn the table into that form, "
            'or name them with `columns = { complex = "...", id = "..." }`.'
        )
    name_column = next((column for column in table.find_all("name") if column != complex_column), None)
    drop_non_proteins(table, id_column)
    more_member_columns = _numbered_alike(table, id_column)
    table.drop(table.is_missing(complex_column), "no complex", "warning")

    complexes, parts = (
        table.text(complex_column),
        [table.text(c).fill_null("") for c in (id_column, *more_member_columns)],
    )
    complexes = complexes.take(pc.index_in(pc.utf8_lower(complexes), pc.utf8_lower(complexes)))
    cells = pc.binary_join_element_wise(*parts, pa.scalar("|", pa.large_string()))
    rows, members = _listed_members(cells)
    n_listing = int((np.bincount(rows, minlength=len(table)) > 1).sum())
    if not more_member_columns and 2 * len(complexes.unique()) <= len(table) and 2 * n_listing < len(table):
        rows, members = np.arange(len(table)), cells
        if n_groups := int(table.matches(id_column, ";").sum()) and n_listing:
            table.report.info(f"{counted(n_groups, 'cell')} with a group of proteins counted as its first.")
    if len(complexes.take(rows).unique()) == len(rows):
        read = listed(table.names[column] for column in (complex_column, id_column))
        raise table.error(f"by the columns {read}, no complex has two members. Name others with `columns`.")
    tables = _member_tables(
        table.lines[rows], complexes.take(rows), table.text(name_column).take(rows), members
    )
    subunit_column = next(
        (c for c in table.find_all("subunit") if c not in (id_column, complex_column)), None
    )
    if subunit_column is None:
        return tables
    copies = np.full(len(table), np.nan)
    if (copies_column := table.find("copies")) is not None:
        copies = table.numbers([copies_column])[0]
        table.refuse(copies == 0, copies_column, "is no number of copies.")
    named = tables["input_complex_member"].append_column("subunit", table.text(subunit_column).take(rows))
    return {"input_complex_member": named.append_column("copies", pa.array(copies[rows], from_pandas=True))}


def _numbered_alike(table: Table, column: int) -> list[int]:
    """Finds the columns that are numbered like this one: Subunit 2, Subunit 3 and so on, beside Subunit 1."""
    stems = [re.sub(r"\d+$", "#", header) for header in table.headers]
    if "id" in table.options.columns or not stems[column].endswith("#"):
        return []
    return [other for other, stem in enumerate(stems) if stem == stems[column] and other != column]


def _listed_members(cells: pa.Array) -> tuple[Integers, pa.Array]:
    """Splits cells that list proteins. Returns the index of each protein's cell, and the proteins."""
    cell_indices: list[int] = []
    members: list[str] = []
    for index, cell in enumerate(cells.to_pylist()):
        text = hide_symbol_semicolons(_DECORATION.sub("", _FASTA_ACCESSION.sub(r"\1", cell)))
        found = [name for name in _BETWEEN_MEMBERS.split(text) if name and not _NO_PROTEIN.match(name)]
        cell_indices += [index] * len(found)
        members += map(show_semicolons, found)
    return np.array(cell_indices, np.int64), pa.array(members, pa.large_string())


def _member_tables(
    lines: object, complexes: pa.Array, names: pa.Array, members: pa.Array
) -> dict[str, pa.Table]:
    columns = {"line": lines, "complex": complexes, "complex_name": names, "identifier": members}
    return {"input_complex_member": pa.table(columns)}
