"""Other identifiers and gene symbols of proteins."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..columns.protein_column import ID_HEADERS, drop_non_proteins
from ..errors import counted, listed
from ..identifiers import LOCUS, OTHER_ECOTYPE
from ..io.files import InputFile
from ..options import ReadOptions
from ..report import Report
from ..table import Layout, Table, read_rows, table_from_rows
from . import cross_references
from .name_lists import (
    LEAST_SHARE_WITH_LOCI,
    UNIPROT_LOCUS_HEADERS,
    alias_rows,
    alias_table,
    loci_in,
    row_loci,
)

SYMBOL_HEADERS = (
    *("symbol", "symbols", "gene symbol", "gene symbols", "Gene Names (primary)", "gene name", "gene names"),
    *("preferred name", "external_gene_name"),
)
_BIOMART_IDS = (
    *("Protein stable ID", "ensembl_peptide_id", "Transcript stable ID", "ensembl_transcript_id"),
    *("Gene stable ID", "ensembl_gene_id"),
)
LAYOUT = Layout(
    {
        "id": ("protein_id", "id", *_BIOMART_IDS, *ID_HEADERS, "locus_name"),
        "alias": (
            *("alias", "aliases", "synonym", "synonyms", "UniProt", "UniProt ID", "UniProt accession"),
            *("UniProtKB", "Swiss-Prot ID", "Entry", "Entry Name", "RefSeq", "RefSeq accession"),
            *("RefSeq protein", "Cross-reference (RefSeq)", "UniProtKB/Swiss-Prot ID", "uniprotswissprot"),
            *("UniProtKB/TrEMBL ID", "uniprotsptrembl", "RefSeq peptide ID", "refseq_peptide"),
        ),
        "symbol": (*SYMBOL_HEADERS, "Gene Names (synonym)", "Gene Synonym", "external_synonym"),
    }
)


def load(file: InputFile, options: ReadOptions, report: Report) -> dict[str, pa.Table]:
    """Reads a table of other names for proteins. Returns the table `input_alias`."""
    rows = read_rows(file.read(), LAYOUT, options, report)
    aliases = cross_references.read(rows, LAYOUT, options, report)
    if aliases is None:
        aliases = _from_table(table_from_rows(rows, LAYOUT, options, report))
    if not len(aliases):
        report.warn(
            "The file gives no alias: its names are all loci, descriptions or bare numbers. Check `columns` "
            "and `separator`."
        )
    return {"input_alias": aliases}


def _from_table(table: Table) -> pa.Table:
    if (symbols := cross_references.read_mapped_symbols(table)) is not None:
        return symbols
    id_column = _target_column(table)
    alias_columns, symbol_columns = _name_columns(table, id_column)
    locus_columns = _locus_columns(table, id_column)
    _drop_rows_without_protein(table, id_column, locus_columns)
    missing = [table.is_missing(column) for column in alias_columns + symbol_columns]
    table.drop(np.all(missing, axis=0), "no alias")

    loci = row_loci(table, locus_columns)
    cells = table.text(id_column).to_pylist()
    proteins = [found[0] if found else cell for found, cell in zip(loci, cells, strict=True)]
    if alias_columns and (several := [row for row, found in enumerate(loci) if len(found) > 1]):
        message = f"{counted(len(several), 'row')} with several loci: the aliases stand for the first."
        table.report.info(message, int(table.lines[several[0]]))
    # Where a row is of one locus, UniProt's symbols are still those of all genes of the entry.
    of_entry = table.named(UNIPROT_LOCUS_HEADERS[:1])
    genes = row_loci(table, [*of_entry, *locus_columns]) if of_entry else loci
    return alias_table(
        [
            row
            for columns, is_symbol in ((alias_columns, False), (symbol_columns, True))
            for column in columns
            for row in alias_rows(table, column, proteins, genes, is_symbol)
        ]
    )


def _target_column(table: Table) -> int:
    """Finds the column that the aliases stand for: that of loci if any, whichever way round the table is."""
    if "id" not in table.options.columns:
        loci = table.columns_where(_starts_with_a_gene)
        # A gene without a symbol or a description goes by its locus in those columns too.
        unsure = [*table.find_all("symbol"), *table.named(["Protein names"])]
        if sure := [column for column in loci if column not in unsure]:
            return next((column for column in table.find_all("id") if column in sure), sure[0])
        for column in table.named(["Gene Names"]):
            cells = table.evenly_thinned().text(column).to_pylist()
            if sum(bool(loci_in(cell)) for cell in cells) >= LEAST_SHARE_WITH_LOCI * len(cells):
                return column
        if loci and not table.find_all("id"):
            return loci[0]
    return table.require("id", "identifiers that the aliases stand for", [0] if len(table.names) == 2 else [])


def _starts_with_a_gene(cell: str) -> bool:
    return bool(LOCUS.search(cell.split(maxsplit=1)[0]) or OTHER_ECOTYPE.match(cell))


def _locus_columns(table: Table, id_column: int) -> list[int]:
    """Returns the column of identifiers, and those of UniProt and BioMart that may fill its gaps."""
    if "id" in table.options.columns or not any(
        map(loci_in, table.text(id_column).drop_null()[:200].tolist())
    ):
        return [id_column]
    return list(dict.fromkeys([id_column, *table.named([*_BIOMART_IDS, *UNIPROT_LOCUS_HEADERS])]))


def _drop_rows_without_protein(table: Table, id_column: int, locus_columns: list[int]) -> None:
    if (is_of_ecotype := table.matches(id_column, f"(?i){OTHER_ECOTYPE.pattern}")).any():
        is_of_ecotype &= np.array([not loci for loci in row_loci(table, locus_columns)])
        table.drop(is_of_ecotype, "a gene of another ecotype, whose number is not that of a locus")
    is_gene_names = id_column in table.named(["Gene Names"])
    if is_gene_names or len(locus_columns) > 1:
        lacks_locus = np.array([not loci for loci in row_loci(table, locus_columns)])
        if is_gene_names and not lacks_locus.all():
            table.drop(lacks_locus, "no locus among the gene names", "warning")
            return
        if (table.is_missing(id_column) & ~lacks_locus).any():
            table.drop(lacks_locus, "no locus", "warning")
            return
    drop_non_proteins(table, id_column)


def _name_columns(table: Table, id_column: int) -> tuple[list[int], list[int]]:
    """Returns the columns of aliases, and those of gene symbols."""
    roles = {"alias", "symbol"}.intersection(table.options.columns) or {"alias", "symbol"}
    aliases, symbols = (
        [column for column in table.find_all(role) if column != id_column] if role in roles else []
        for role in ("alias", "symbol")
    )
    if not {"alias", "symbol"}.intersection(table.options.columns):
        aliases, symbols = _as_providers_mean(table, id_column, aliases, symbols)
    if aliases or symbols:
        table.report.info(f"Names were read from {listed(table.names[c] for c in aliases + symbols)}.")
        return aliases, symbols
    others = range(2) if len(table.names) == 2 else table.text_columns()
    others = [column for column in others if column != id_column]
    if len(others) > 1:
        raise table.error(
            f"the aliases could be in any of {listed(table.names[column] for column in others)}. Name the "
            'column of accessions with `columns = { alias = "..." }` and that of gene symbols with '
            '`columns = { symbol = "..." }`, or give their numbers.'
        )
    column = table.require("alias", "aliases", others)
    if column == id_column:
        raise table.error('identifiers and aliases need a column each: `columns = { id = "", alias = "" }`.')
    return [column], []


def _as_providers_mean(
    table: Table, id_column: int, aliases: list[int], symbols: list[int]
) -> tuple[list[int], list[int]]:
    """Sorts the columns whose meaning depends on the table into aliases and symbols."""
    if table.named(["dbXrefs"]):  # NCBI's gene_info
        synonyms = table.named(["Synonyms"])
        return [column for column in aliases if column not in synonyms], symbols + synonyms
    if aliases and id_column in table.named(["Gene Names"]):
        symbols = [*symbols, id_column]
    # UniProt's ID mapping repeats what was asked for, which may be gene symbols.
    asked = [column for column in table.named(["From"]) if column != id_column]
    if asked and (aliases or symbols) and not any(_is_among(table, asked[0], column) for column in symbols):
        aliases = [*aliases, *asked]
    return aliases, symbols


def _is_among(table: Table, column: int, list_column: int) -> bool:
    """Tells whether most names of one column are among those that another lists in the same row."""
    thinned = table.evenly_thinned()
    names, lists = (
        pc.utf8_upper(thinned.text(each).fill_null("")).tolist() for each in (column, list_column)
    )
    return 2 * sum(name in cell.split() for name, cell in zip(names, lists, strict=True)) >= len(names)
