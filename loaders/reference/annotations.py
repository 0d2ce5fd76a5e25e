"""Functional terms: MapMan's mapping files, GMT, GO's formats, and plain tables of proteins and terms."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..columns.protein_column import ID_HEADERS, drop_non_proteins, find_id_column
from ..errors import InputError, quoted
from ..identifiers import looks_like_identifier
from ..io.files import InputFile
from ..options import ReadOptions
from ..report import Report
from ..table import Layout, Rows, Table, read_rows, table_from_rows
from ..table.numbers import blank_missing
from ..table.reader import is_comment
from ..table.rows import Integers, as_mask
from . import go_files, mapman
from .name_lists import UNIPROT_LOCUS_HEADERS, loci_in
from .provider_tables import has_header

LAYOUT = Layout(
    {
        "id": (*ID_HEADERS, "Gene stable ID", "ensembl_gene_id", "GENE PRODUCT ID", "DB Object ID"),
        "term": (
            *("term", "term id", "GO ID", "GO IDs", "GO term accession", "Gene Ontology IDs", "GO"),
            *("GO term", "GO terms", "terms", "bincode", "bin", "MapMan", "MapMan bin", "motif_id"),
        ),
        "name": ("term name", "GO term name", "GO name", "name_1006", "binname", "GO term"),
    }
)


def load(file: InputFile, options: ReadOptions, report: Report) -> dict[str, pa.Table]:
    """Reads the functional terms of proteins. Returns the tables `input_annotation` and `input_term`."""
    rows = read_rows(file.read(), LAYOUT, options, report)
    if mapman.is_mapping_file(rows):
        table = table_from_rows(rows, mapman.LAYOUT, options, report)
        is_by_code = "term" not in options.columns or table.find("term") in table.named(["BINCODE"])
        return _tables(*mapman.mapping(table)) if is_by_code else from_table(table)
    if go_table := go_files.read(rows, LAYOUT, options, report):
        return from_table(go_table)
    data = rows.select(~is_comment(rows))
    if not options.columns and len(data) and _is_gmt(file, data, has_header(rows, LAYOUT, options)):
        return _from_gmt(data, report)
    return from_table(table_from_rows(rows, LAYOUT, options, report))


def _is_gmt(file: InputFile, rows: Rows, is_headed: bool) -> bool:
    if ".gmt" in file.name.lower():
        return True
    head = rows.head(20)
    return (
        not is_headed
        and not any(looks_like_identifier(row[0]) for row in head)
        and any(
            sum(map(looks_like_identifier, row[2:])) > 1 and not any(map(go_files.GO_ID.match, row[2:]))
            for row in head
        )
    )


def _tables(members: dict[str, object], terms: dict[str, object]) -> dict[str, pa.Table]:
    """Makes the loader's two tables, with each pair of a term and its name kept once."""
    distinct = pa.table(terms).group_by(["term", "name"], use_threads=False).aggregate([("line", "min")])
    return {
        "input_annotation": pa.table(members),
        "input_term": distinct.rename_columns({"line_min": "line"}),
    }


def _from_gmt(rows: Rows, report: Report) -> dict[str, pa.Table]:
    report.rows_read = len(rows)
    has_members = rows.has_cells(2)
    report.dropped(rows.lines[~has_members].tolist(), "a term without members")
    rows = rows.select(has_members)
    terms = rows.column(0)
    if (unnamed := as_mask(pc.equal(terms, ""))).any():
        raise InputError("this set has no name in its first cell.", int(rows.lines[unnamed][0]))
    row_of_member, members = rows.cells_from(2)
    return _tables(
        {"line": rows.lines[row_of_member], "identifier": members, "term": terms.take(row_of_member)},
        {"line": rows.lines, "term": terms, "name": blank_missing(rows.column(1))},
    )


def from_table(table: Table) -> dict[str, pa.Table]:
    """Reads a table of proteins and terms, and drops the rows that are no annotations."""
    objects = [] if "id" in table.options.columns else table.named(["DB Object ID"])
    id_column = objects[0] if objects else find_id_column(table)
    go_columns = go_files.term_columns(table, id_column)
    term_columns = go_columns or [_term_column(table, id_column)]
    if id_column in term_columns:
        raise table.error('identifiers and terms need a column each: `columns = { id = "", term = "" }`.')
    drop_non_proteins(table, id_column)
    table.drop(np.all([table.is_missing(column) for column in term_columns], axis=0), "no term")
    go_files.drop_non_annotations(table, bool(go_columns or table.named(["GO ID"])))

    if go_columns:
        rows, terms, names = go_files.terms(table, go_columns)
    else:
        rows, terms = mapman.terms(table, term_columns[0])
        names = pa.nulls(len(rows), pa.large_string())
    # A name beside a list of terms cannot be told to any one of them.
    is_alone = np.bincount(rows, minlength=len(table))[rows] == 1
    if go_columns:
        is_alone &= ~table.matches(go_columns[0], r"(?i)GO:\d{7}.*GO:\d{7}")[rows]
    beside = table.text(_name_column(table, term_columns)).take(pa.array(rows, mask=~is_alone))
    lines = table.lines[rows]
    identifiers = (go_files.object_names(table) if objects else table.text(id_column)).take(rows)
    each = np.arange(len(rows))
    if id_column in table.named(UNIPROT_LOCUS_HEADERS):
        each, identifiers = _each_locus(identifiers)
    return _tables(
        {"line": lines[each], "identifier": identifiers, "term": terms.take(each)},
        {"line": lines, "term": terms, "name": pc.coalesce(names, beside)},
    )


def _term_column(table: Table, id_column: int) -> int:
    others = [column for column in range(len(table.names)) if column != id_column]
    bins = [column for column in mapman.bin_columns(table) if column != id_column]
    column = table.require("term", "terms", bins or others)
    if len(others) > 1 and column not in table.find_all("term"):
        table.report.info(f"Terms were read from {quoted(table.names[column])}, which holds bin codes.")
    return column


def _name_column(table: Table, term_columns: list[int]) -> int | None:
    """Finds the names of the terms. Only in PLAZA's tables is a description the term's, not the gene's."""
    is_plaza = table.named(["gene_id"]) and table.named(["species"])
    columns = [*table.find_all("name"), *(table.named(["description", "desc"]) if is_plaza else ())]
    return next((column for column in columns if column not in term_columns), None)


def _each_locus(cells: pa.Array) -> tuple[Integers, pa.Array]:
    """Splits UniProt's cells of the genes of an entry. Returns the index of each one's cell, and the loci."""
    coded = cells.dictionary_encode()
    loci = [loci_in(cell.replace("/", " ")) or [cell] for cell in coded.dictionary.to_pylist()]
    lists = pa.array(loci, pa.list_(pa.large_string())).take(coded.indices)
    return pc.list_parent_indices(lists).to_numpy(), lists.flatten()
