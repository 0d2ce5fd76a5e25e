"""The test of changed elution in each contrast, with the change of amount beside it."""

from functools import reduce
from typing import TYPE_CHECKING

import numpy as np
import pyarrow as pa

from ...analytics.arrays import Floats, Indices, row_means, row_medians
from ...analytics.profiles.labels import Labels
from ...analytics.sec.drift import largest_drift
from ...engine.analysis import Analysis
from ...loaders.errors import counted, quoted
from ...loaders.report import Report
from ..arrow_columns import labelled, matrix, with_nulls
from ..profile_contrasts import ProfileContrast

if TYPE_CHECKING:
    from ...analytics.sec.elution_change import ElutionChanges

_LEAST_SHARED, _LEAST_MOVED = 0.75, 1e-9


def _compare(
    report: Report, contrast: str, paired: bool, runs: pa.Table, profiles: pa.Table
) -> dict[str, pa.Table]:
    from threadpoolctl import threadpool_limits

    from ...analytics.sec.elution_change import compare_elution

    is_test, own_fractions = runs["is_test"].to_numpy(), runs["fractions"].to_pylist()
    own = ProfileContrast(report, contrast, "run", runs["run"].to_pylist(), is_test)
    n_shared, most = len(reduce(np.intersect1d, own_fractions)), max(map(len, own_fractions))
    if n_shared < _LEAST_SHARED * most:
        own.warn(
            f"elution was not compared: the runs share only {n_shared} of up to {most} fractions. "
            "They must be cut and numbered alike."
        )
        return {}
    if n_shared < most:
        own.warn(f"elution is compared in the {n_shared} fractions that all runs have, of up to {most}.")
    fractions = reduce(np.union1d, own_fractions)
    proteins = profiles["protein_id"].combine_chunks().dictionary_encode()
    intensities = np.zeros((len(proteins.dictionary), len(runs), len(fractions)))
    for run, name in enumerate(own.replicates):
        is_measured = np.isin(fractions, own_fractions[run])
        intensities[:, run, ~is_measured] = np.nan
        if (is_own := profiles["run"].to_numpy() == name).any():
            cells = np.ix_(proteins.indices.to_numpy()[is_own], is_measured)
            intensities[:, run][cells] = matrix(profiles["intensities"].filter(is_own))

    labels = own.labels(paired)
    # One thread for each product keeps the digits the same whatever the number of processors.
    with threadpool_limits(1):
        found = compare_elution(intensities, labels)
    is_compared, is_seen = ~np.isnan(found.distance), found.aligned.sum(axis=2) > 0
    _warn_of_odd_runs(own, found, fractions)
    own.check_replicates(found.aligned)
    own.account_for(found.test, is_compared, "Give replicates one `condition`.")
    columns: dict[str, object] = {
        "protein_id": proteins.dictionary,
        "n_test": is_seen[:, is_test].sum(axis=1),
        "n_control": is_seen[:, ~is_test].sum(axis=1),
        "distance": found.distance,
    } | {name: with_nulls(getattr(found.test, name)) for name in ("statistic", "p_value", "q_value")}
    slopes, intercepts = (runs[name].to_numpy() for name in ("slope", "intercept"))
    calibrated = int(np.argmax(~is_test * (1 + ~np.isnan(slopes))))  # the control's first run that is
    is_still = ~(found.distance > _LEAST_MOVED)
    for name, stretch in (("lost", found.lost), ("gained", found.gained)):
        for end, positions in zip(("fraction", "first", "last"), stretch, strict=True):
            columns[f"{name}_{end}"] = pa.array(fractions[positions], mask=is_still)
        masses = np.exp(
            (fractions[stretch.apex + found.drifts[calibrated]] - intercepts[calibrated]) / slopes[calibrated]
        )
        columns[f"{name}_mass_da"] = with_nulls(np.where(is_still, np.nan, masses))
    if not runs["is_scaled"].to_numpy().any():
        columns |= changes_of_amount(found.aligned.sum(axis=2), labels)
    of_runs = runs.select(["run", "condition"]).append_column("drift", pa.array(found.drifts))
    return {
        "sec_elution_change": labelled(pa.table(columns).filter(is_compared), contrast=contrast),
        "sec_contrast_run": labelled(of_runs, contrast=contrast),
    }


def _warn_of_odd_runs(own: ProfileContrast, found: "ElutionChanges", fractions: Indices) -> None:
    for run, drift, is_failed in zip(own.replicates, found.drifts, found.is_failed, strict=True):
        if drift and abs(drift) == largest_drift(len(fractions)):
            own.warn(
                f"{quoted(run)} elutes at least {counted(abs(drift), 'fraction')} from the control's first "
                "run, "
                "and no more can be taken off. Number the runs alike."
            )
        if is_failed.any():
            empty = ", ".join(map(str, fractions[np.flatnonzero(is_failed) + drift]))
            own.warn(f"these fractions of {quoted(run)} are empty, and were left out of all runs: {empty}.")


def changes_of_amount(totals: Floats, labels: Labels) -> dict[str, pa.Array]:
    """Tests each protein's summed signal, with the runs scaled so that the median protein stays the same."""
    from ...analytics.intensities.changes import compare_logarithms
    from ...analytics.stats.linear_model import Design

    logs = np.log2(np.where(totals > 0, totals, np.nan))
    # The mean of a protein that some runs lack would carry their scale.
    is_complete = ~np.isnan(logs).any(axis=1)
    if not is_complete.any():
        return {}
    logs -= row_medians((logs[is_complete] - logs[is_complete].mean(axis=1, keepdims=True)).T)
    pairs = [np.tile(np.arange(len(labels.is_test) // 2), 2)] if labels.paired else []
    found = compare_logarithms(logs, Design(labels.is_test, pairs), 1, [np.nan_to_num(row_means(logs))])
    return {
        "log2_amount_change": with_nulls(found.log2_fold_change),
        "amount_q_value": with_nulls(found.q_value),
    }


ELUTION_CHANGES = Analysis(
    fills=("sec_elution_change", "sec_contrast_run"),
    jobs="elution_change_jobs",
    inputs={"runs": "runs_of_contrast", "profiles": "profiles_of_contrast"},
    compute=_compare,
)
