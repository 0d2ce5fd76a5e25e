"""The tests of each contrast between labelled conditions, for proteins and for peptides."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...analytics.arrays import Floats
from ...engine.analysis import Analysis
from ...loaders.errors import quoted
from ...loaders.report import Report
from ..arrow_columns import repeated, with_nulls


def _test_contrast(
    report: Report,
    contrast: str,
    label_bias: bool,
    trend: bool,
    runs: pa.Table,
    proteins: pa.Table,
    peptides: pa.Table,
) -> dict[str, pa.Table]:
    directions = runs["direction"].to_numpy().astype(np.float64)
    if len(directions) > 1 and abs(directions.sum()) == len(directions):
        report.warn(
            f"In every run of the contrast {quoted(contrast)} the same condition is heavy, so an effect of "
            "the label cannot be told from one of the condition."
        )
    tables = {
        name: _test_rows(rows, runs["run"], directions, label_bias, trend)
        for name, rows in (("n15_protein_test", proteins), ("n15_peptide_test", peptides))
        if len(rows)
    }
    if not any(table["p_value"].null_count < len(table) for table in tables.values()):
        report.warn(
            f"The contrast {quoted(contrast)} has no p-values: it has too few runs to estimate a variance."
        )
    return {
        name: table.append_column("contrast", repeated(contrast, len(table)))
        for name, table in tables.items()
    }


def _test_rows(
    rows: pa.Table, runs: pa.ChunkedArray, directions: Floats, label_bias: bool, trend: bool
) -> pa.Table:
    from ...analytics.n15.changes import Ratios, compare_as_limma, compare_ratios

    items = rows["item"].combine_chunks().dictionary_encode()
    indices = items.indices.to_numpy()
    cells = np.full((len(Ratios._fields), len(items.dictionary), len(runs)), np.nan)
    cells[:, indices, pc.index_in(rows["run"], runs.combine_chunks()).to_numpy()] = [
        rows[name].to_numpy() for name in Ratios._fields
    ]
    ratios = Ratios(*cells)
    if trend:
        found = compare_ratios(ratios, directions, label_bias)
    else:
        found = compare_as_limma(ratios.log2_ratio, directions, label_bias)
    # Modified peptides are a question of their own, and the many others must not water down their q-values.
    is_modified = np.bincount(indices, rows["is_modified"].to_numpy()) > 0
    q_values = np.where(is_modified, found.q_values(is_modified), found.q_values(~is_modified))
    values = {
        "log2_fold_change": found.log2_fold_change,
        "label_bias": found.label_bias,
        "t": found.t,
        "df": found.df,
        "p_value": found.p_value,
        "q_value": q_values,
    }
    return pa.table(
        {
            "item": items.dictionary,
            **{name: with_nulls(each) for name, each in values.items()},
        }
    )


TESTS = Analysis(
    fills=("n15_protein_test", "n15_peptide_test"),
    jobs="contrast_jobs",
    inputs={"runs": "contrast_runs", "proteins": "protein_log_ratios", "peptides": "peptide_log_ratios"},
    compute=_test_contrast,
)
