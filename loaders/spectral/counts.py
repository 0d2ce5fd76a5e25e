"""Spectral counts of proteins: a column for each sample, or a row for each protein and sample."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..columns.count_matrix import read_counts, sample_rows
from ..columns.protein_column import ID_HEADERS, drop_non_proteins, find_id_column
from ..columns.sample_columns import COUNT_HEADERS, SAMPLE_HEADERS
from ..io.files import InputFile
from ..options import SampleOptions
from ..reference.proteins import LENGTH_HEADERS
from ..report import Report
from ..table import Layout, Table, read_table
from ..table.numbers import Floats
from ..table.rows import as_mask
from .doubts import warn_of_other_numbers

LAYOUT = Layout(
    {
        "id": ID_HEADERS,
        "sample": SAMPLE_HEADERS,
        "count": COUNT_HEADERS,
        "length": ("Sequence lengths", *LENGTH_HEADERS),
    }
)


def load(file: InputFile, options: SampleOptions, report: Report) -> dict[str, pa.Table]:
    """Reads spectral counts of proteins. Returns the tables `input_sample` and `input_count`."""
    table = read_table(file.read(), LAYOUT, options, report)
    if table.named(["Number of Proteins in Group"]):
        raise table.error(
            'these are Morpheus\'s groups, not yet filtered. Load its summary.tsv as `kind = "psms"`.'
        )
    id_column = find_id_column(table, other_than=table.find_all("sample"))
    drop_non_proteins(table, id_column)
    found = read_counts(
        table,
        [id_column, *table.find_all("length")],
        options,
        file.stem,
    )
    warn_of_other_numbers(table, found, are_guessed=not options.samples)
    counts = {**found.columns(table), "identifier": table.text(id_column).take(found.rows)}
    counts["length_aa"] = pa.array(_mean_lengths(table)[found.rows], from_pandas=True)
    return {"input_sample": sample_rows(found.samples), "input_count": pa.table(counts)}


def _mean_lengths(table: Table) -> Floats:
    """Returns the mean length of each row's proteins, with NaN where there is none.

    MaxQuant lists every protein's length, those of the majority proteins first. Only those are averaged.
    """
    column = next(iter(table.find_all("length")), None)
    rows, cells = table.split(column, r"\s*;\s*")
    cells = pc.replace_substring_regex(cells, r"[.,]0{1,2}$|[., ](\d{3})$", r"\1")
    is_length = as_mask(pc.match_substring_regex(cells, r"^[1-9]\d{0,5}$"))
    lengths = np.full(len(rows), np.nan)
    lengths[is_length] = cells.filter(is_length).cast(pa.float64())
    if majority := table.named(["Majority protein IDs"]):
        n_members = pc.count_substring(table.text(majority[0]).fill_null(""), ";").to_numpy() + 1
        is_member = np.arange(len(rows)) - np.searchsorted(rows, rows) < n_members[rows]
        rows, lengths = rows[is_member], lengths[is_member]
    n_lengths = np.bincount(rows, minlength=len(table))
    return np.asarray(np.bincount(rows, lengths, len(table)) / np.where(n_lengths, n_lengths, np.nan))
