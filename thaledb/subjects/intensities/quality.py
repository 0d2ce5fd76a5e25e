"""The normalisation and the quality control of each intensities source."""

import numpy as np
import pyarrow as pa

from ...analytics.arrays import Floats, Indices, row_medians
from ...engine.analysis import Analysis
from ...loaders.report import Report
from ..arrow_columns import labelled, logarithms, named, with_nulls


def _control_quality(
    _: Report, source: str, normalisation: str, groups: pa.Table, samples: pa.Table, batches: pa.Table
) -> dict[str, pa.Table]:
    from threadpoolctl import threadpool_limits

    from ...analytics.intensities.normalisation import median_offsets, mode_offsets
    from ...analytics.intensities.quality import N_COMPONENTS, principal_components, resembled_conditions
    from ...analytics.intensities.similarity import compare_samples

    logs, coded = logarithms(groups["intensities"]), samples["condition"].combine_chunks().dictionary_encode()
    conditions = np.array(coded.indices.fill_null(-1), np.intp)
    totals, n_groups = np.nansum(2**logs, axis=0), (~np.isnan(logs)).sum(axis=0)
    offsets = np.zeros(len(samples))
    # One thread for each product keeps the digits the same whatever the number of processors.
    with threadpool_limits(1):
        similarity = compare_samples(logs)
        if normalisation != "none":
            offsets = (
                mode_offsets(logs, similarity.distance) if normalisation == "mode" else median_offsets(logs)
            )
        logs -= offsets
        scores, variance_shares, n_used = principal_components(logs)
    scores = np.pad(scores, [(0, 0), (0, N_COMPONENTS - scores.shape[1])], constant_values=np.nan)
    distances = similarity.distance.copy()
    for sample_ids in batches["sample_ids"].to_pylist():
        is_member = np.isin(samples["sample_id"], sample_ids)
        distances[np.outer(is_member, is_member) & (conditions[:, np.newaxis] != conditions)] = np.nan
    resembled = resembled_conditions(logs, conditions, distances)
    is_other = ~np.eye(len(samples), dtype=np.bool_)
    is_replicate = is_other & (conditions[:, np.newaxis] == conditions) & (conditions >= 0)
    own, other = np.nonzero(is_other)
    tables = {
        "sample_quality": pa.table(
            {
                **dict(zip(samples.column_names, samples.columns, strict=True)),
                "sample_number": np.arange(len(samples)) + 1,
                "n_groups": n_groups,
                "missing_share": 1 - n_groups / len(logs),
                "total_intensity": totals,
                "log2_offset": offsets,
                "r_to_replicates": with_nulls(row_medians(np.where(is_replicate, similarity.r, np.nan))),
                **{f"pc{number}": with_nulls(each) for number, each in enumerate(scores.T, start=1)},
                "resembles": coded.dictionary.take(pa.array(resembled, mask=resembled < 0)),
            }
        ),
        "sample_correlation": pa.table(
            {
                "sample": named(own, samples["sample"]),
                "other_sample": named(other, samples["sample"]),
                "n_shared": similarity.n_shared[is_other],
                "r": with_nulls(similarity.r[is_other]),
            }
        ),
        "condition_quality": _of_conditions(logs, conditions, coded.dictionary),
        "intensity_component": pa.table(
            {
                "component": np.arange(len(variance_shares)) + 1,
                "variance_share": variance_shares,
                "n_groups": np.full(len(variance_shares), n_used),
            }
        ),
    }
    return {name: labelled(rows, source=source) for name, rows in tables.items() if len(rows)}


def _of_conditions(logs: Floats, conditions: Indices, names: pa.Array) -> pa.Table:
    from ...analytics.intensities.quality import coefficients_of_variation

    rows = []
    for number, name in enumerate(names.to_pylist()):
        own = logs[:, conditions == number]
        variation = coefficients_of_variation(own)
        quartiles = np.quantile(variation, [0.25, 0.5, 0.75]).tolist() if len(variation) else [None] * 3
        rows.append(
            {
                "condition": name,
                "n_samples": own.shape[1],
                "n_complete": int((~np.isnan(own)).all(axis=1).sum()),
                **dict(zip(("cv_q1", "median_cv", "cv_q3"), quartiles, strict=True)),
            }
        )
    return pa.Table.from_pylist(rows)


QUALITY = Analysis(
    fills=("sample_quality", "sample_correlation", "condition_quality", "intensity_component"),
    jobs="quality_jobs",
    inputs={"groups": "source_intensities", "samples": "source_samples", "batches": "source_batches"},
    compute=_control_quality,
)
