"""Spectral counts of proteins: a column for each sample, or a row for each protein and sample."""

import pyarrow as pa

from .files import InputFile
from .options import SampleOptions
from .protein_column import ID_HEADERS, drop_non_proteins, find_id_column
from .report import Report
from .sample_columns import COUNT_HEADERS, SAMPLE_HEADERS
from .sample_counts import read_counts, sample_rows
from .table import Layout, read_table

LAYOUT = Layout({"id": ID_HEADERS, "sample": SAMPLE_HEADERS, "count": COUNT_HEADERS})


def load(file: InputFile, options: SampleOptions, report: Report) -> dict[str, pa.Table]:
    table = read_table(file.read(), LAYOUT, options, report)
    id_column = find_id_column(table, other_than=table.find_all("sample"))
    drop_non_proteins(table, id_column)
    found = read_counts(table, [id_column], options, file.stem)
    counts = {**found.columns(table), "identifier": table.text(id_column).take(found.rows)}
    return {"input_sample": sample_rows(found.samples), "input_count": pa.table(counts)}
