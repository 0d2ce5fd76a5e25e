"""The test of changed place in each contrast of maps, with each protein's classes and its M and R."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...analytics.arrays import Floats, Indices, Mask
from ...analytics.profiles.labels import has_run
from ...analytics.profiles.shares import as_shares
from ...engine.analysis import Analysis
from ...loaders.columns.sample_names import in_natural_order
from ...loaders.errors import InputError, counted, listed, quoted
from ...loaders.report import Report
from ..arrow_columns import labelled, matrix, with_nulls
from ..profile_contrasts import ProfileContrast
from .replicates import Replicate, in_one_order, replicates_of

_ADVICE = "If each file is a replicate, remove any `join`. If a file has several, name them in `replicates`."


def _compare(
    report: Report, contrast: str, paired: bool, maps: pa.Table, rows: pa.Table, probabilities: pa.Table
) -> dict[str, pa.Table]:
    from ...analytics.spatial.movement import compare_gradients

    rows, keys = _matched(rows, contrast, report)
    if not len(rows):
        return {}
    replicates = _replicates(maps, rows, keys, contrast, report)
    is_test = np.array([replicate.is_test for replicate in replicates])
    own = ProfileContrast(
        report, contrast, "replicate", [replicate.name for replicate in replicates], is_test
    )
    amounts = np.stack([replicate.amounts for replicate in replicates], axis=1)
    found = compare_gradients(amounts, own.labels(paired))
    is_compared, is_seen = ~np.isnan(found.distance), has_run(found.test.shapes)
    own.check_replicates(amounts)
    own.account_for(found.test, is_compared, _ADVICE)

    first_rows, numbers = np.unique(keys, return_index=True)[1], is_compared.cumsum()
    measures = {
        "distance": found.distance,
        **{name: getattr(found.test, name) for name in ("statistic", "p_value", "q_value")},
        **_mr_scores(amounts, is_test, all(replicate.is_logarithmic for replicate in replicates)),
        **dict(
            zip(("from_pc1", "from_pc2", "to_pc1", "to_pc2"), [*found.start.T, *found.end.T], strict=True)
        ),
    }
    columns = {
        "row_number": numbers,
        **{name: rows[name].take(first_rows) for name in ("identifier", "protein_id")},
        "n_test": is_seen[:, is_test].sum(axis=1),
        "n_control": is_seen[:, ~is_test].sum(axis=1),
        **{name: with_nulls(values) for name, values in measures.items()},
        **_classes(rows, keys, probabilities),
    }
    places = np.where(is_test, is_test.cumsum(), (~is_test).cumsum())
    tables = {
        "spatial_change": pa.table(columns).filter(is_compared),
        "spatial_contrast_replicate": _describe(replicates, places),
        "spatial_change_profile": _profiles(
            replicates, places, numbers, is_seen & is_compared[:, np.newaxis]
        ),
    }
    return {name: labelled(table, contrast=contrast) for name, table in tables.items()}


def _matched(rows: pa.Table, contrast: str, report: Report) -> tuple[pa.Table, Indices]:
    """Returns the rows that can be matched between the maps, and the number of each one's protein."""
    if len(unmatched := rows["identifier"].filter(rows["row_key"].is_null())):
        report.warn(
            f"In the contrast {quoted(contrast)}, {counted(len(unmatched), 'row')} left out: a map has the "
            f"same identifier twice, so they cannot be matched: {listed(unmatched.unique().to_pylist())}."
        )
    rows = rows.filter(rows["row_key"].is_valid())
    return rows, rows["row_key"].combine_chunks().dictionary_encode().indices.to_numpy().astype(np.intp)


def _replicates(
    maps: pa.Table, rows: pa.Table, keys: Indices, contrast: str, report: Report
) -> list[Replicate]:
    """Returns the replicates of all maps, with a row for every protein and the fractions in one order."""
    replicates = []
    for of_map in sorted(
        maps.to_pylist(),
        key=lambda row: (not row["is_test"], row["source_order"], in_natural_order(row["file_name"])),
    ):
        values = np.full((keys.max() + 1, len(of_map["headers"])), np.nan)
        if (is_own := pc.equal(rows["dataset"], of_map["dataset"]).to_numpy()).any():
            values[keys[is_own]] = matrix(rows["profile"].filter(is_own))
        replicates += replicates_of(of_map, values, report)
    first = replicates[0]
    for other in replicates:
        if len(other.headers) != len(first.headers):
            raise InputError(
                f"in the contrast {quoted(contrast)}, {quoted(first.name)} has {len(first.headers)} "
                f"fractions and {quoted(other.name)} has {len(other.headers)}. {_ADVICE} Otherwise choose "
                "the same fractions of each with `fractions`."
            )
    return in_one_order(replicates, report)


def _mr_scores(amounts: Floats, is_test: Mask, is_logarithmic: bool) -> dict[str, Floats]:
    from ...analytics.spatial.mr_scores import mr_scores

    profiles = np.log2(np.where(amounts > 0, amounts, np.nan)) if is_logarithmic else as_shares(amounts)
    return dict(
        zip(("m_score", "r_score"), mr_scores(profiles[:, is_test], profiles[:, ~is_test]), strict=True)
    )


def _classes(rows: pa.Table, keys: Indices, probabilities: pa.Table) -> dict[str, pa.Array]:
    """Returns each protein's most probable class in each condition, by the mean over its maps."""
    keyed = rows.select(["dataset", "row_number"]).append_column("key", pa.array(keys))
    known = probabilities.join(keyed, ["dataset", "row_number"], join_type="inner", use_threads=False)
    columns = {}
    for end, own in (
        ("from", known.filter(pc.invert(known["is_test"]))),
        ("to", known.filter(known["is_test"])),
    ):
        if len(own):
            names = own["class"].unique().sort()
            sums = np.zeros((keys.max() + 1, len(names)))
            cells = own["key"].to_numpy(), pc.index_in(own["class"], names).to_numpy()
            np.add.at(sums, cells, own["probability"].to_numpy())
            columns[f"{end}_class"] = names.take(pa.array(sums.argmax(axis=1), mask=~sums.any(axis=1)))
            columns[f"{end}_probability"] = with_nulls(as_shares(sums).max(axis=1))
    return columns


def _describe(replicates: list[Replicate], places: Indices) -> pa.Table:
    return pa.Table.from_pylist(
        [
            {
                "condition": replicate.condition,
                "replicate": replicate.name,
                "replicate_number": int(place),
                "dataset": replicate.dataset,
                "headers": replicate.headers,
            }
            for replicate, place in zip(replicates, places, strict=True)
        ]
    )


def _profiles(replicates: list[Replicate], places: Indices, numbers: Indices, is_shown: Mask) -> pa.Table:
    tables = []
    for replicate, place, is_own in zip(replicates, places, is_shown.T, strict=True):
        shares = as_shares(replicate.amounts[is_own])
        offsets = np.arange(len(shares) + 1) * shares.shape[1]
        columns = {
            "row_number": numbers[is_own],
            "replicate_number": np.full(len(shares), place),
            "shares": pa.LargeListArray.from_arrays(offsets, with_nulls(shares.ravel())),
        }
        tables.append(labelled(pa.table(columns), condition=replicate.condition))
    return pa.concat_tables(tables)


MOVEMENTS = Analysis(
    fills=("spatial_change", "spatial_contrast_replicate", "spatial_change_profile"),
    jobs="movement_jobs",
    inputs={
        "maps": "maps_of_contrast",
        "rows": "rows_of_contrast",
        "probabilities": "probabilities_of_contrast",
    },
    compute=_compare,
)
