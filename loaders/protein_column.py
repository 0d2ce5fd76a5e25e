"""The column of a table that names proteins, and the rows that name none."""

from collections.abc import Collection

from .identifiers import exclusion_patterns, looks_like_code, looks_like_identifier
from .table import Table

ID_HEADERS = (
    *("protein_id", "AGI", "AGI code", "AGI ID", "AGI locus", "locus", "locus id", "locus identifier"),
    *("locus tag", "TAIR", "TAIR ID", "TAIR locus", "Master Protein Accessions", "Protein IDs"),
    *("Majority protein IDs", "accession", "accessions", "accession number", "protein accession"),
    *("protein accessions", "protein", "proteins", "Leading razor protein", "protein group", "identifier"),
    *("identifiers", "gene id", "gene model", "UniProt", "UniProt ID", "UniProt accession", "entry", "ORF"),
    *("id", "ids", "gene", "genes"),
)
SUMMARY = (
    r"(?i)^((grand |sub)?totals?|sum|summe|gesamt|mean|average|median)( (counts?|spectra|PSMs|of all))?:?$"
)

_FLAGS = {
    "decoys": ("Reverse", "Decoy"),
    "contaminants": ("Potential contaminant", "Contaminant"),
    "only identified by site": ("Only identified by site",),
}
_IS_SET = r"(?i)^(\+|x|y|yes|true|wahr|vrai|1)$"


def find_id_column(table: Table, other_than: Collection[int] = ()) -> int:
    """The column of identifiers. What a column holds counts for more than a header like `id` or `Gene`."""
    if "id" not in table.options.columns:
        holding = table.columns_where(looks_like_identifier)
        named = table.find_all("id")
        if holding and not (named and named[0] in holding):
            column = next((column for column in named if column in holding), holding[0])
            if len(holding) > 1 or named:
                table.report.info(f'Identifiers were taken from "{table.names[column]}".', table.header_line)
            return column
    if (named_column := table.find("id")) is not None:
        return named_column
    candidates = (*table.columns_where(looks_like_code), *table.text_columns())
    return table.require(
        "id", "identifiers", [column for column in candidates if column not in other_than][:1]
    )


def drop_flagged(table: Table) -> None:
    for what, headers in _FLAGS.items():
        for column in table.named(headers):
            table.drop(table.matches(column, _IS_SET), f'flagged as {what} in "{table.names[column]}"')


def drop_non_proteins(table: Table, column: int) -> None:
    drop_flagged(table)
    table.drop(table.is_missing(column), "no identifier", "warning")
    table.drop(table.matches(column, SUMMARY), "a total or an average, not a protein")
    for reason, pattern in exclusion_patterns(table.options).items():
        table.drop(table.matches(column, pattern), reason)
