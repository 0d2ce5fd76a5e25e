"""Functional terms: MapMan's mapping files, GMT, GO's GAF, and plain tables of proteins and terms."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..columns.protein_column import ID_HEADERS, drop_non_proteins, find_id_column
from ..errors import InputError
from ..identifiers import LOCUS, looks_like_identifier
from ..io.files import InputFile
from ..options import ReadOptions
from ..report import Report
from ..table import Layout, Rows, Table, read_rows, table_from_rows
from ..table.numbers import blank_missing
from ..table.reader import is_comment
from ..table.rows import as_mask

LAYOUT = Layout(
    {
        "id": ID_HEADERS,
        "term": (
            *(
                "term",
                "term id",
                "GO ID",
                "GO IDs",
                "GO term accession",
                "Gene Ontology IDs",
                "GO",
                "GO term",
            ),
            *("GO terms", "terms", "bincode", "bin", "MapMan", "MapMan bin"),
        ),
        "name": ("term name", "GO term name", "GO name", "binname", "GO term"),
    }
)
_MAPMAN = Layout(
    {"id": ["IDENTIFIER"], "term": ["BINCODE"], "name": ["NAME"], "type": ["TYPE"]},
    is_value=lambda cell: re.fullmatch(r"'?\d+(\.\d+)*'?", cell) is not None,
    ragged=True,
)
_GO_ID = re.compile(r"GO:\d{7}")
_GAF_QUALIFIER, _GAF_TERM = 3, 4
_GAF_NAMES = (1, 2, 9, 10)  # accession, symbol, name, synonyms: sources put the locus in any of them


def load(file: InputFile, options: ReadOptions, report: Report) -> dict[str, pa.Table]:
    """Reads the functional terms of proteins. Returns the tables `input_annotation` and `input_term`."""
    rows = read_rows(file.read(), LAYOUT, options, report)
    data = rows.select(~is_comment(rows))
    if not options.columns and len(data):
        if any(
            {"BINCODE", "IDENTIFIER"} <= {cell.upper().strip("'") for cell in row} for row in rows.head(50)
        ):
            return _from_mapman(table_from_rows(rows, _MAPMAN, options, report))
        if _is_gaf(data.row(0)):
            return _from_gaf(data, report)
        if _is_gmt(file, data):
            return _from_gmt(data, report)
    return _from_table(table_from_rows(rows, LAYOUT, options, report))


def _is_gaf(row: list[str]) -> bool:
    return len(row) >= 15 and _GO_ID.fullmatch(row[_GAF_TERM]) is not None and row[8] in ("P", "F", "C")


def _is_gmt(file: InputFile, rows: Rows) -> bool:
    if ".gmt" in file.name.lower():
        return True
    head = rows.head(20)
    return not any(looks_like_identifier(row[0]) for row in head) and any(
        sum(map(looks_like_identifier, row[2:])) > 1 and not any(map(_GO_ID.match, row[2:])) for row in head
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


def _from_gaf(rows: Rows, report: Report) -> dict[str, pa.Table]:
    report.rows_read = len(rows)
    if (broken := ~as_mask(pc.match_substring_regex(rows.column(_GAF_TERM), _GO_ID.pattern))).any():
        raise InputError("this GAF row has no GO term in its fifth cell.", int(rows.lines[broken][0]))
    negated = as_mask(pc.match_substring_regex(rows.column(_GAF_QUALIFIER), r"(?i)\bNOT\b"))
    report.dropped(rows.lines[negated].tolist(), "qualified with NOT, so the protein lacks the term")
    rows = rows.select(~negated)
    names = zip(*(rows.column(column).to_pylist() for column in _GAF_NAMES), strict=True)
    identifiers = [
        next((name for name in "|".join(cells).split("|") if LOCUS.fullmatch(name.split(".")[0])), cells[0])
        for cells in names
    ]
    terms = rows.column(_GAF_TERM)
    return _tables(
        {"line": rows.lines, "identifier": pa.array(identifiers, pa.string()), "term": terms},
        {"line": rows.lines, "term": terms, "name": pa.nulls(len(rows), pa.string())},
    )


def _from_mapman(table: Table) -> dict[str, pa.Table]:
    def unquoted(role: str) -> pa.Array:
        return blank_missing(pc.utf8_trim(table.text(table.find(role)), "' "))

    table.drop(as_mask(unquoted("term").is_null()), "no bin code", "warning")
    table.drop(as_mask(pc.equal(pc.ascii_upper(unquoted("type")), "M")), "metabolites")
    # A spreadsheet takes the bin 1.2 for a number, and may save it as 1,2.
    bins, identifiers = pc.replace_substring(unquoted("term"), ",", "."), unquoted("id")
    is_code = as_mask(pc.match_substring_regex(bins, r"^-?\d+(\.\d+)*$"))
    table.refuse(~is_code, table.require("term", "bin codes"), "is not a MapMan bin code.")
    # A row without an identifier only names its bin.
    is_member = as_mask(identifiers.is_valid())
    return _tables(
        {
            "line": table.lines[is_member],
            "identifier": identifiers.drop_null(),
            "term": bins.filter(is_member),
        },
        {"line": table.lines, "term": bins, "name": unquoted("name")},
    )


def _from_table(table: Table) -> dict[str, pa.Table]:
    id_column = find_id_column(table)
    go_columns = table.columns_where(lambda cell: _GO_ID.search(cell) is not None)
    if go_columns and "term" not in table.options.columns:
        term_column = go_columns[0]
    else:
        others = [column for column in range(len(table.names)) if column != id_column]
        term_column = table.require("term", "terms", others)
    if term_column == id_column:
        raise table.error('identifiers and terms need a column each: `columns = { id = "", term = "" }`.')
    name_column = next((column for column in table.find_all("name") if column != term_column), None)
    drop_non_proteins(table, id_column)
    table.drop(table.is_missing(term_column), "no term")

    if term_column in go_columns:
        table.drop(~table.matches(term_column, _GO_ID.pattern), "no GO term", "warning")
        rows, pieces = table.split(term_column, r"[^A-Z0-9:]+")
        is_term = as_mask(pc.match_substring_regex(pieces, f"^{_GO_ID.pattern}$"))
        rows, terms = rows[is_term], pieces.filter(is_term)
    else:
        rows, terms = table.split(term_column, r"\s*[;|]\s*")
        terms = pc.utf8_ltrim(terms, "#")  # put before bin codes to keep Excel from making dates of them
    # A name beside a list of terms cannot be told to any one of them.
    is_alone = np.bincount(rows, minlength=len(table))[rows] == 1
    names = table.text(name_column).take(pa.array(rows, mask=~is_alone))
    lines = table.lines[rows]
    return _tables(
        {"line": lines, "identifier": table.text(id_column).take(rows), "term": terms},
        {"line": lines, "term": terms, "name": names},
    )
