"""A file of protein intensities, whatever its layout."""

from dataclasses import replace

import pyarrow as pa

from ..columns.protein_column import ID_HEADERS, drop_non_proteins, find_id_column
from ..columns.quantities import BARE_HEADERS
from ..columns.sample_columns import SAMPLE_HEADERS
from ..composition.raw_files import is_file_list, raw_file_rows
from ..io.files import InputFile
from ..reference.proteins import LENGTH_HEADERS
from ..report import Report
from ..table import Layout, Table, read_rows
from ..table.chunks import first_bytes, parquet_head, read_chunks
from ..table.parquet import PARQUET_MAGIC
from . import reports
from .header_rows import annotated_table
from .long_table import is_long, read_long
from .options import IntensityOptions
from .store_rows import store_rows
from .wide import protein_columns, read_transposed, read_wide

# DIA-NN and Spectronaut have other columns of identifiers too, but quantify these groups.
_GROUP_HEADERS = ("Protein.Group", "PG.ProteinGroups")
LAYOUT = Layout(
    {
        "id": (*_GROUP_HEADERS, "PG.ProteinAccessions", *ID_HEADERS, "pg", "ProteinName"),
        "sample": (*SAMPLE_HEADERS, "originalRUN", "file name", "file", "variable"),
        "intensity": (
            *BARE_HEADERS,
            "quantity",
            "protein intensity",
            "log2 intensity",
            "log2 abundance",
            "LogIntensities",
            "value",
        ),
        "peptides": (
            *("Razor + unique peptides", "Peptides", "# Peptides", "Number of Peptides", "Peptide count"),
            *("Combined Total Peptides", "Unique Stripped Peptides", "N.Sequences", "NumberPSM"),
            *("PG.NrOfStrippedSequencesIdentified (Experiment-wide)", "Unique peptides", "n_peptides"),
        ),
        "length": (*LENGTH_HEADERS, "Number of AAs"),
    }
)


def load(file: InputFile, options: IntensityOptions, report: Report) -> dict[str, pa.Table]:
    """Reads protein intensities. Returns the tables `input_intensity` and those that describe its samples."""
    if reports.is_report(_first_cells(file)):
        reader = reports.ReportReader(options)
        layout = replace(LAYOUT, roles={**LAYOUT.roles, "any": reports.HEADERS}, ragged=True)
        matrix = reader.read(read_chunks(file, layout, options, report, reader.choose_columns))
        return store_rows(matrix, options, report)
    table, notes = annotated_table(read_rows(file.read(), LAYOUT, options, report), LAYOUT, options, report)
    if is_file_list(table):
        return raw_file_rows(table)
    if reports.is_report(table.headers):
        reader = reports.ReportReader(options)
        reader.choose_columns(table)
        matrix = reader.read([table])
    elif columns := protein_columns(table):
        matrix = read_transposed(table, columns, options)
    else:
        id_column = _id_column(table)
        drop_non_proteins(table, id_column)
        if is_long(table, id_column):
            matrix = read_long(table, id_column, options)
        else:
            matrix = read_wide(table, id_column, notes, options, file.stem)
    return store_rows(matrix, options, report)


def _first_cells(file: InputFile) -> list[str]:
    """Returns the header of a file as a program writes it, so that a large report need not be read whole."""
    if (head := first_bytes(file)).startswith(PARQUET_MAGIC):
        return parquet_head(file).row(0)
    return head.partition(b"\n")[0].decode(errors="replace").split("\t")


def _id_column(table: Table) -> int:
    """Finds the column of the protein groups. Where a program names one, no other is looked for."""
    named = table.named(_GROUP_HEADERS)
    if table.named(["ReferenceIntensity"]) and table.named(["Gene"]):  # TMT-Integrator's table of proteins
        named = table.named(["Index"])
    # FragPipe's "Protein Group" only numbers them.
    if named and "id" not in table.options.columns and named[0] in table.text_columns():
        return named[0]
    return find_id_column(table, other_than=table.find_all("sample"))
