"""Spectral counts of peptides, from Proteome Discoverer, MaxQuant or a plain table."""

import re

import pyarrow as pa
import pyarrow.compute as pc

from ..columns.count_matrix import read_counts, sample_rows
from ..columns.flagged_rows import drop_flagged
from ..columns.peptide_sequences import bare_sequences
from ..columns.protein_column import ID_HEADERS, SUMMARY, drop_non_proteins
from ..columns.sample_columns import COUNT_HEADERS, SAMPLE_HEADERS
from ..identifiers import looks_like_identifier
from ..io.files import InputFile
from ..options import SampleOptions
from ..report import Report
from ..table import Layout, Table, read_table
from ..table.rows import as_mask

_PEPTIDE = re.compile(r"(\S+\.|_)?[A-Z]{6,}(\.\S+|_)?")

LAYOUT = Layout(
    {
        "sequence": (
            *("sequence", "peptide", "peptide sequence", "stripped sequence", "base sequence"),
            *("annotated sequence", "modified sequence"),
        ),
        # MaxQuant's `id` is a row number.
        "id": [header for header in ID_HEADERS if header not in ("id", "ids")],
        "sample": SAMPLE_HEADERS,
        "count": COUNT_HEADERS,
    },
    is_value=lambda cell: looks_like_identifier(cell) or _looks_like_peptide(cell),
)


def load(file: InputFile, options: SampleOptions, report: Report) -> dict[str, pa.Table]:
    """Reads spectral counts of peptides. Returns the tables `input_sample` and `input_peptide`."""
    table = read_table(file.read(), LAYOUT, options, report)
    sequence_column = table.require("sequence", "peptide sequences", table.columns_where(_looks_like_peptide))
    id_column = table.find("id")
    if id_column is None:
        with_identifiers = table.columns_where(looks_like_identifier)
        id_column = next((column for column in with_identifiers if column != sequence_column), None)

    table.drop(table.matches(sequence_column, SUMMARY), "a total or an average, not a peptide")
    if id_column is None:
        drop_flagged(table)
    else:
        drop_non_proteins(table, id_column)
    table.drop(table.is_missing(sequence_column), "no peptide sequence", "warning")

    taken = [column for column in (sequence_column, id_column) if column is not None]
    found = read_counts(table, taken, options, file.stem)
    peptides = {
        **found.columns(table),
        "peptide": _bare_sequences(table, sequence_column).take(found.rows),
        "identifier": table.text(id_column).take(found.rows),
    }
    return {"input_sample": sample_rows(found.samples), "input_peptide": pa.table(peptides)}


def _looks_like_peptide(cell: str) -> bool:
    return _PEPTIDE.fullmatch(cell) is not None and cell not in ("SEQUENCE", "PEPTIDE", "PEPTIDES")


def _bare_sequences(table: Table, column: int) -> pa.Array:
    sequences = bare_sequences(table.text(column))
    table.refuse(~as_mask(pc.ascii_is_alpha(sequences)), column, "is not a peptide sequence.")
    return sequences
