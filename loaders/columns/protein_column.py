"""The column of a table that names proteins, and the rows that name none."""

from collections.abc import Collection

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..errors import quoted
from ..identifiers import exclusion_patterns, looks_like_code, looks_like_identifier
from ..table import Table
from .flagged_rows import drop_flagged

ID_HEADERS = (
    *("protein_id", "AGI", "AGI code", "AGI ID", "AGI locus", "locus", "locus id", "locus identifier"),
    *("locus tag", "TAIR", "TAIR ID", "TAIR locus", "Master Protein Accessions", "Protein IDs"),
    *("Majority protein IDs", "accession", "accessions", "accession number", "protein accession"),
    *("protein accessions", "protein", "proteins", "Leading razor protein", "protein group", "identifier"),
    *("identifiers", "gene id", "gene model", "id", "ids", "UniProt", "UniProt ID", "UniProt accession"),
    *("entry", "ORF", "gene", "genes"),
)
SUMMARY = (
    r"(?i)^((grand |sub)?totals?|sum|summe|gesamt|mean|average|median)( (counts?|spectra|PSMs|of all))?:?$"
)

_PEPTIDE_HEADERS = (
    *("Precursor.Id", "Stripped.Sequence", "Modified.Sequence", "Peptide Sequence", "Sequence", "Peptide"),
    *("peptide id", "Annotated Sequence", "PEP.StrippedSequence", "EG.PrecursorId", "Sequence window"),
    *("Positions within proteins", "Amino acid", "phosphosite", "site"),
)


def find_id_column(table: Table, other_than: Collection[int] = ()) -> int:
    """Finds the column of protein identifiers, by its content and its header.

    Where neither shows it, the first column of codes or of text is taken that is not in `other_than`.
    """
    if (column := _better_than_named(table)) is not None:
        return column
    if named := table.find_all("id"):
        _refuse_tables_side_by_side(table, named)
        return named[0]
    candidates = (*table.columns_where(looks_like_code), *table.text_columns())
    return table.require(
        "id", "identifiers", [column for column in candidates if column not in other_than][:1]
    )


def _better_than_named(table: Table) -> int | None:
    """Finds a column of loci or accessions to use instead of the one that the headers suggest, if any.

    A header like `id` or `Gene` may stand over something else.
    """
    if "id" in table.options.columns:
        return None
    named, with_identifiers = table.find_all("id"), table.columns_where(looks_like_identifier)
    if not with_identifiers or (named and named[0] in with_identifiers):
        return None
    column = next((column for column in named if column in with_identifiers), with_identifiers[0])
    if named and table.is_missing(column).any() and named[0] in table.columns_where(looks_like_code):
        return None
    if named or len(with_identifiers) > 1:
        table.report.info(f'Identifiers were taken from "{table.names[column]}".', table.header_line)
    return column


def _refuse_tables_side_by_side(table: Table, named: list[int]) -> None:
    """Refuses a table in which two columns with the same header name different proteins."""

    def without_isoform(column: int) -> pa.Array:
        return pc.replace_substring_regex(pc.utf8_upper(table.text(column)), r"\.\d+$", "")

    for other in table.named([table.headers[named[0]]])[1:] if len(named) > 1 else ():
        if not without_isoform(other).equals(without_isoform(named[0])):
            raise table.error(
                f'columns {named[0] + 1} and {other + 1} are both headed "{table.names[named[0]]}", but name '
                "different proteins. Give each table a source, with `columns = { id = NUMBER }` and its own "
                "other columns."
            )


def refuse_peptide_rows(table: Table, id_column: int) -> None:
    """Refuses a table of amounts that has a row for each peptide."""
    if (peptides := table.named(_PEPTIDE_HEADERS)) and len(table.text(id_column).unique()) < len(table):
        raise table.error(
            f"the rows are peptides, going by {quoted(table.names[peptides[0]])}. Load the proteins, "
            "such as proteinGroups.txt, combined_protein.tsv or report.pg_matrix.tsv."
        )


def drop_non_proteins(table: Table, column: int) -> None:
    """Drops flagged rows, rows with no identifier, totals, decoys and contaminants."""
    drop_flagged(table)
    table.drop(table.is_missing(column), "no identifier", "warning")
    table.drop(table.matches(column, SUMMARY), "a total or an average, not a protein")
    for reason, pattern in exclusion_patterns(table.options).items():
        # FragPipe marks them under Protein, and gives the bare accession under Protein ID.
        marked = table.named(["Protein"]) if column in table.named(["Protein ID"]) else []
        table.drop(np.any([table.matches(each, pattern) for each in (column, *marked)], axis=0), reason)
