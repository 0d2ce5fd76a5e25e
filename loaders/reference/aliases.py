"""Other identifiers and gene symbols of proteins."""

import re
from collections.abc import Sequence

import numpy as np
import pyarrow as pa

from ..columns.protein_column import ID_HEADERS, drop_non_proteins
from ..errors import listed
from ..identifiers import LOCUS, hide_symbol_semicolons, show_semicolons
from ..io.files import InputFile
from ..options import ReadOptions
from ..report import Report
from ..table import Layout, Table, read_table
from ..table.numbers import is_missing

SYMBOL_HEADERS = (
    *("symbol", "symbols", "gene symbol", "gene symbols", "Gene Names (primary)", "gene name", "gene names"),
    "preferred name",
)
LAYOUT = Layout(
    {
        "id": ("protein_id", "id", *ID_HEADERS),
        "alias": (
            *("alias", "aliases", "synonym", "synonyms", "UniProt", "UniProt ID", "UniProt accession"),
            *("UniProtKB", "Swiss-Prot ID", "Entry", "Entry Name", "RefSeq", "RefSeq accession"),
            "RefSeq protein",
        ),
        "symbol": SYMBOL_HEADERS,
    }
)
_BETWEEN_NAMES = re.compile(r"[;,\s]+")


def load(file: InputFile, options: ReadOptions, report: Report) -> dict[str, pa.Table]:
    """Reads a table of other names for proteins. Returns the table `input_alias`."""
    table = read_table(file.read(), LAYOUT, options, report)
    id_column = _target_column(table)
    alias_columns, symbol_columns = _name_columns(table, id_column)
    drop_non_proteins(table, id_column)
    missing = [table.is_missing(column) for column in alias_columns + symbol_columns]
    table.drop(np.all(missing, axis=0), "no alias")
    parts = [alias_rows(table, id_column, column, is_symbol=False) for column in alias_columns]
    parts += [alias_rows(table, id_column, column, is_symbol=True) for column in symbol_columns]
    return {"input_alias": pa.concat_tables(parts)}


def alias_rows(table: Table, id_column: int, column: int | None, is_symbol: bool) -> pa.Table:
    """Returns a row of `input_alias` for each name in a column, whose cells may list several."""
    cells = zip(
        table.lines.tolist(), table.text(id_column).to_pylist(), table.text(column).to_pylist(), strict=True
    )
    return alias_table(
        [(line, protein, name, is_symbol) for line, protein, cell in cells if cell for name in _names(cell)]
    )


def alias_table(rows: Sequence[tuple[int, str, str, bool]]) -> pa.Table:
    """Makes the table `input_alias` from rows of line, identifier, alias and whether it is a gene symbol."""
    schema = pa.schema(
        {"line": pa.int64(), "identifier": pa.string(), "alias": pa.string(), "is_symbol": pa.bool_()}
    )
    return pa.table(list(zip(*rows, strict=True)) or [()] * len(schema), schema)


def _names(cell: str) -> list[str]:
    """Splits a cell into the names that it lists, without loci."""
    names = map(show_semicolons, _BETWEEN_NAMES.split(hide_symbol_semicolons(cell)))
    # A locus is never an alias: it always names itself.
    return [name for name in names if not is_missing(name) and not LOCUS.search(name)]


def _target_column(table: Table) -> int:
    """Finds the column that the aliases stand for: that of loci if any, whichever way round the table is."""
    loci = table.columns_where(lambda cell: LOCUS.search(cell.split(maxsplit=1)[0]) is not None)
    if loci and "id" not in table.options.columns:
        return next((column for column in table.find_all("id") if column in loci), loci[0])
    return table.require("id", "identifiers that the aliases stand for", [0] if len(table.names) == 2 else [])


def _name_columns(table: Table, id_column: int) -> tuple[list[int], list[int]]:
    """Returns the columns of aliases, and those of gene symbols."""
    roles = {"alias", "symbol"}.intersection(table.options.columns) or {"alias", "symbol"}
    aliases, symbols = (
        [column for column in table.find_all(role) if column != id_column] if role in roles else []
        for role in ("alias", "symbol")
    )
    if aliases or symbols:
        table.report.info(f"Names were read from {listed(table.names[c] for c in aliases + symbols)}.")
        return aliases, symbols
    others = range(2) if len(table.names) == 2 else table.text_columns()
    column = table.require("alias", "aliases", [column for column in others if column != id_column])
    if column == id_column:
        raise table.error('identifiers and aliases need a column each: `columns = { id = "", alias = "" }`.')
    return [column], []
