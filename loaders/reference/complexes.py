"""Known complexes: a row for each member, a row for each complex that lists them, or GO's annotations."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..columns.protein_column import ID_HEADERS, drop_non_proteins, find_id_column
from ..errors import InputError, listed, quoted
from ..identifiers import looks_like_identifier
from ..io.files import InputFile
from ..options import ReadOptions
from ..report import Report
from ..table import Layout, Rows, Table, read_rows, table_from_rows
from ..table.numbers import looks_like_number
from ..table.reader import is_comment
from ..table.rows import Integers
from . import complex_members, go_complexes
from .provider_tables import fixed_table, has_header

_MOLECULES = "Identifiers (and stoichiometry) of molecules in complex"
_PROVIDERS_MEMBERS = ("Expanded participant list", _MOLECULES, "subunits(UniProt IDs)", "subunits_uniprot_id")
_COMPLEXTAB = (
    *("Complex ac", "Recommended name", "Aliases for complex", "Taxonomy identifier", _MOLECULES),
    *("Evidence Code", "Experimental evidence", "Go Annotations", "Cross references", "Description"),
    *("Complex properties", "Complex assembly", "Ligand", "Disease", "Agonist", "Antagonist", "Comment"),
    *("Source", "Expanded participant list"),
)
LAYOUT = Layout(
    {
        "complex": (
            *("complex", "complex id", "Complex ac", "complex accession", "complex name", "complexes"),
            "protein complex",
        ),
        "id": (
            *(*_PROVIDERS_MEMBERS, *ID_HEADERS, "members", "member", "subunits"),
            *("subunit", "symbol", "gene symbol", "gene name"),
        ),
        "name": ("complex name", "Recommended name", "name"),
        "subunit": ("subunit", "subunit name", "position"),
        "copies": ("copies", "stoichiometry", "copy number"),
    }
)


def load(file: InputFile, options: ReadOptions, report: Report) -> dict[str, pa.Table]:
    """Reads known complexes. Returns the table `input_complex_member`, with a row for each member."""
    rows = read_rows(file.read(), LAYOUT, options, report)
    if go_table := go_complexes.fixed_format(rows, options, report):
        return go_complexes.members(go_table)
    is_gmt = ".gmt" in file.name.lower()
    if is_gmt or not has_header(rows, LAYOUT, options):
        if table := fixed_table(rows, _COMPLEXTAB, _is_complextab_row, LAYOUT, options, report):
            return _from_table(table)
        data = rows.select(~is_comment(rows))
        if (
            not options.columns
            and len(data)
            and (first := 2 if is_gmt else _first_member_column(data)) is not None
        ):
            if not is_gmt:
                _refuse_other_cells(data, first)
            return _from_lines(data, first, report)
    trial = table_from_rows(rows, LAYOUT, options, Report())
    n_notes = len(report.notes)
    try:
        if not _is_made_for_complexes(trial) and (go_table := go_complexes.plain_table(rows, trial, report)):
            return go_complexes.members(go_table)
    except go_complexes.NoComplexError as error:
        del report.notes[n_notes:]
        go_complexes.warn_of_keeping_all(error, report)
    return _from_table(table_from_rows(rows, LAYOUT, options, report))


def _is_made_for_complexes(table: Table) -> bool:
    """Tells whether the headers speak of complexes or subunits, so that any GO terms are not to be judged."""
    headed = table.named(LAYOUT.roles["complex"])
    return bool(
        any(column in headed for column in table.find_all("complex"))
        or table.find_all("subunit")
        or table.named([*_PROVIDERS_MEMBERS, "subunit 1", "member 1", "protein 1"])
    )


def _is_complextab_row(row: list[str]) -> bool:
    return bool(complex_members.SUBCOMPLEX.fullmatch(row[0]) and row[3].isdigit() and row[4].endswith(")"))


def _first_member_column(rows: Rows) -> int | None:
    """Finds the column where the members start, in a file with no header and a complex on each line.

    The members may stand alone or after the complex's name. Returns None for any other file.
    """
    head = rows.head(50)
    later = [cell for row in head for cell in row[1:] if cell]
    if not any(map(looks_like_identifier, head[0])):
        return None
    if any(looks_like_identifier(row[0]) for row in head):
        return 0 if 2 * sum(map(looks_like_identifier, later)) > len(later) else None
    if len({row[0] for row in head}) < len(head) or max(map(len, head)) < 3:
        return None
    return 1 if any(looks_like_identifier(cell) for row in head for cell in row[1:2]) else 2


def _refuse_other_cells(rows: Rows, first_member: int) -> None:
    """Refuses lines on which numbers or sentences stand among the members, as in a table with no header."""
    row_indices, cells = rows.select(slice(50)).cells_from(first_member)
    for row, cell in zip(row_indices, cells.to_pylist(), strict=True):
        words = cell.split()
        if looks_like_number(cell) or (len(words) > 1 and any(re.fullmatch("[a-z]{4,}", w) for w in words)):
            raise InputError(
                f"no header is recognised, and {quoted(cell)} is no member of a complex. Give the numbers of "
                "the columns, as in `columns = { complex = 1, id = 3 }`, or keep only members on the lines.",
                int(rows.lines[row]),
            )


def _from_lines(rows: Rows, first_member: int, report: Report) -> dict[str, pa.Table]:
    report.rows_read = len(rows)
    has_members = rows.has_cells(first_member)
    report.dropped(rows.lines[~has_members].tolist(), "a complex without members")
    rows = rows.select(has_members)
    terms_names = pa.nulls(len(rows), pa.string())
    if first_member:
        rows, terms_names = go_complexes.complex_sets(rows, first_member > 1, report)
    report.info(f"Each line was read as one complex, with its members from cell {first_member + 1} on.")
    names = rows.column(0) if first_member else pa.array([f"line {line}" for line in rows.lines])
    row_indices, cells = rows.cells_from(first_member)
    lists = complex_members.proteins(cells.to_pylist(), names.take(row_indices).to_pylist(), report)
    cell_indices, members = _flattened(lists)
    row_indices = row_indices[cell_indices]
    report.dropped(np.delete(rows.lines, row_indices), complex_members.NO_PROTEINS)
    return _member_tables(
        rows.lines[row_indices], names.take(row_indices), terms_names.take(row_indices), members
    )


def _from_table(table: Table) -> dict[str, pa.Table]:
    provided = [column for column in table.find_all("id") if column in table.named(_PROVIDERS_MEMBERS)]
    id_column = next(
        (column for column in provided if not table.is_missing(column).any()),
        provided[-1] if provided else None,
    )
    if id_column is None:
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

    rows, members = _members(table, complex_column, [id_column, *more_member_columns], bool(provided))
    complexes = table.text(complex_column)
    complexes = complexes.take(pc.index_in(pc.utf8_lower(complexes), pc.utf8_lower(complexes)))
    go_complexes.warn_of_other_terms(complexes, table.report)
    # A provider's complex of one protein is a homomer. Elsewhere it is a sign of the wrong columns.
    if not provided and len(complexes.take(rows).unique()) == len(rows):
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


def _members(
    table: Table, complex_column: int, columns: list[int], lists_members: bool
) -> tuple[Integers, pa.Array]:
    """Reads the members, and drops the rows with none. Returns the index of each one's row, and the members.

    Unless `lists_members`, the table may have a row for each member, where several proteins are a group.
    """
    parts = [table.text(column).fill_null("") for column in columns]
    cells = pc.binary_join_element_wise(*parts, pa.scalar("|", pa.large_string())).to_pylist()
    complexes = pc.utf8_lower(table.text(complex_column))
    may_be_groups = not lists_members and len(columns) == 1
    lists = complex_members.of_rows(cells, complexes.to_pylist(), table.lines, may_be_groups, table.report)
    table.drop(np.array([not members for members in lists]), complex_members.NO_PROTEINS)
    return _flattened([members for members in lists if members])


def _flattened(lists: list[list[str]]) -> tuple[Integers, pa.Array]:
    """Returns the index of each member's list, and the members."""
    indices = np.repeat(np.arange(len(lists)), [len(members) for members in lists])
    return indices, pa.array([name for members in lists for name in members], pa.large_string())


def _member_tables(
    lines: object, complexes: pa.Array, names: pa.Array, members: pa.Array
) -> dict[str, pa.Table]:
    columns = {"line": lines, "complex": complexes, "complex_name": names, "identifier": members}
    return {"input_complex_member": pa.table(columns)}
