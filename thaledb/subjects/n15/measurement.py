"""From the ions' peaks to the run's efficiency and their ratios."""

import numpy as np
import pyarrow as pa

from ...analytics.arrays import Floats, Mask
from ...analytics.n15 import ratios
from ...analytics.n15.atoms import LABELLED, PROTON_DA, formula_text
from ...analytics.n15.envelope_fit import fit_envelopes
from ...analytics.n15.envelopes import HEAVY_M, LIGHT_M, LIGHT_PEAKS, pair_offsets
from ...loaders.report import Report
from .identifications import Identifications
from .ions import Ions, Peaks
from .keys import QuantificationKeys

Columns = dict[str, object]

_LOWEST_ADVISED_FOR_PAIRS, _DISAGREEMENT = 0.9, 0.01


def measure(
    ions: Ions, found: Identifications, peaks: Peaks, keys: QuantificationKeys, report: Report
) -> dict[str, pa.Table]:
    """Returns the rows of n15_ion and n15_labelling."""
    if keys.quantification == "envelope":
        each, amounts, more = _of_envelopes(ions, peaks, keys)
    else:
        each, amounts, more = _of_pairs(ions, found, peaks, keys, report)
    with np.errstate(divide="ignore", invalid="ignore"):
        ratio = np.asarray(more.pop("ratio", amounts.light / amounts.heavy))
    is_finite = np.isfinite(ratio) & (ratio > 0)
    rows = (
        _described(ions, found)
        | more
        | {
            "ratio": np.where(is_finite, ratio, np.nan),
            "forms": np.select(
                [is_finite, ratio == 0, ratio > 0], ["both", "heavy only", "light only"], "neither"
            ),
            "light": amounts.light,
            "heavy": amounts.heavy,
            "observed": _lists(peaks.values, peaks),
            "expected": _lists(amounts.expected, peaks),
        }
    )
    rows = {"cs_light": amounts.cs_light, "cs_heavy": amounts.cs_heavy} | rows
    error_ppm = None
    if peaks.mz is not None and peaks.error_ppm is not None:
        rows |= {
            "peak_mz": _lists(peaks.mz, peaks),
            "n_scans": peaks.n_scans,
            "mass_error_ppm": peaks.error_ppm,
        }
        error_ppm = _quartiles(peaks.error_ppm)[1]
        if abs(error_ppm) > keys.tolerance_ppm / 2:
            report.warn(
                f"The peaks lie {error_ppm:+.1f} ppm from their masses, so some are missed. Raise "
                "`tolerance_ppm`."
            )
    q1, median, q3 = _quartiles(each)
    run = {
        "efficiency": keys.efficiency or median,
        "measured_efficiency": median,
        "efficiency_q1": q1,
        "efficiency_q3": q3,
        "n_efficiency_peptides": int((~np.isnan(each)).sum()),
        "mass_error_ppm": error_ppm,
    }
    return {"n15_ion": _table(rows), "n15_labelling": _table({name: [value] for name, value in run.items()})}


def _of_pairs(
    ions: Ions, found: Identifications, peaks: Peaks, keys: QuantificationKeys, report: Report
) -> tuple[Floats, ratios.Amounts, Columns]:
    values, is_resolved = peaks.values, keys.fine_structure
    is_small = np.array([each.mass_da < keys.efficiency_max_da for each in ions.peptides])
    is_heavy = np.isin(np.arange(len(values)), ions.of_row[found.is_heavy == 1])
    each = ratios.efficiencies(ions.atoms, values, is_small, is_heavy, is_resolved)
    given, is_corrected = (found.numbers(name)[ions.first_rows] for name in ("ratio", "is_corrected"))
    efficiency = _efficiency(_quartiles(each)[1], is_corrected == 1, keys, report)

    n_summed = np.nan_to_num(found.numbers("n_summed")[ions.first_rows], nan=1).astype(np.intp)
    amounts = ratios.amounts(ions.atoms, values, efficiency or 1, is_resolved, n_summed)
    light, heavy = np.nan_to_num(values[:, [LIGHT_M, HEAVY_M]]).T
    if efficiency is None:
        amounts = amounts._replace(light=light, heavy=heavy)
    with np.errstate(divide="ignore", invalid="ignore"):
        raw, ratio = light / heavy, amounts.light / amounts.heavy
        # A ratio that was given as a bound stays one, so it is corrected by the same factor as its peaks.
        given = np.where((is_corrected == 0) & np.isfinite(ratio / raw), given * ratio / raw, given)
    more: Columns = {
        "ratio": np.where(np.isnan(is_corrected), ratio, given),
        "raw_ratio": np.where(np.isfinite(raw) & (raw > 0), raw, np.nan),
        "enrichment": each,
        "neutrons": _lists(pair_offsets(ions.atoms[:, LABELLED])[0], peaks),
    }
    for name, own in (("cs_light", amounts.cs_light), ("cs_heavy", amounts.cs_heavy)):
        more[name] = np.fmax(own, found.numbers(name)[ions.first_rows])
    return each, amounts, more


def _efficiency(
    measured: float, is_corrected: Mask, keys: QuantificationKeys, report: Report
) -> float | None:
    given = keys.efficiency
    efficiency: float | None = given or (None if np.isnan(measured) else measured)
    if is_corrected.any():
        report.add(
            "warning" if given else "info",
            "The file's ratios were taken as corrected for the labelling efficiency, and not corrected again."
            + (" To apply `efficiency`, give the light and heavy intensities." if given else ""),
        )
    if efficiency is None and not is_corrected.all():
        report.warn(
            "The labelling efficiency cannot be measured: no small, clean heavy peptides have a value for "
            "M-1. The ratios are NOT corrected for it. Set `efficiency`."
        )
    if given and abs(given - measured) > _DISAGREEMENT:
        report.warn(f"`efficiency` is {given:g}, and was used, but the peptides measure {measured:.3f}.")
    if efficiency and efficiency < keys.min_efficiency:
        advice = ' Set `quantification = "envelope"`.' if efficiency < _LOWEST_ADVISED_FOR_PAIRS else ""
        report.warn(
            f"The labelling efficiency is {efficiency:.1%}, below {keys.min_efficiency:.0%}. Heavy "
            f"peptides are then identified less often, and their ratios are less exact.{advice}"
        )
    return efficiency


def _of_envelopes(
    ions: Ions, peaks: Peaks, keys: QuantificationKeys
) -> tuple[Floats, ratios.Amounts, Columns]:
    fit = fit_envelopes(ions.atoms, peaks.values, keys.efficiency, keys.standard_enrichment)
    light, labelled, heavy = fit.amounts[:, 0], fit.amounts[:, 1], fit.amounts[:, -1]
    observed, rest = np.nan_to_num(peaks.values), slice(LIGHT_PEAKS.stop, None)
    cs_light, cs_heavy = (
        ratios.cosines(observed[:, index], fit.expected[:, index]) for index in (LIGHT_PEAKS, rest)
    )
    each = np.full(len(light), np.nan)
    if keys.efficiency is None:
        strong = ratios.strongest(np.flatnonzero(labelled > ratios.FAINT * light), labelled)
        each[strong] = fit.enrichment[strong]
    more: Columns = {
        "enrichment": np.where(labelled > 0, fit.enrichment, np.nan),
        "partly_labelled": labelled,
        "neutrons": _lists(np.indices(observed.shape)[1], peaks),
    }
    return each, ratios.Amounts(light, heavy, cs_light, cs_heavy, fit.expected), more


def _described(ions: Ions, found: Identifications) -> Columns:
    first, is_used = ions.first_rows, ions.of_row >= 0
    n_light, n_heavy = (np.bincount(ions.of_row[is_used], found.is_heavy[is_used] == form) for form in (0, 1))
    masses = np.array(
        [(np.nan,) * 2 if each.unknown else (each.mass_da, each.heavy_mass_da) for each in ions.peptides]
    )
    times = np.full(len(first), np.nan)
    np.fmin.at(times, ions.of_row[is_used], found.time_s[is_used] / 60)
    forms = np.array([None, "light", "heavy", "both"])
    return {
        "ion_id": np.arange(1, len(first) + 1),
        "slice": [found.slice_names[row] for row in first],
        "sequence": [each.sequence for each in ions.peptides],
        "modified_sequence": [each.modified_sequence for each in ions.peptides],
        "is_modified": [each.is_modified for each in ions.peptides],
        "formula": [None if each.unknown else formula_text(each.atoms) for each in ions.peptides],
        "charge": found.rows["charge"].take(first),
        "rt_min": times,
        "light_mz": masses[:, 0] / ions.charges + PROTON_DA,
        "heavy_mz": masses[:, 1] / ions.charges + PROTON_DA,
        "identified_as": forms[(n_light > 0) + 2 * (n_heavy > 0)],
        "censored": found.rows["censored"].take(first),
        "identifiers": pa.array(
            [list(dict.fromkeys(name for row in rows for name in found.proteins[row])) for rows in ions.rows],
            pa.list_(pa.string()),
        ),
    }


def _quartiles(values: Floats) -> list[float]:
    present = values[~np.isnan(values)]
    return np.quantile(present, [0.25, 0.5, 0.75]).tolist() if len(present) else [np.nan] * 3


def _lists(values: np.typing.NDArray[np.generic], peaks: Peaks) -> pa.Array:
    """Lists each row's values for the peaks that were measured."""
    is_measured = ~np.isnan(peaks.values)
    return pa.LargeListArray.from_arrays(np.append(0, is_measured.sum(axis=1).cumsum()), values[is_measured])


def _table(columns: Columns) -> pa.Table:
    """Makes a table in which NaN is NULL."""
    return pa.table(
        {
            name: each if isinstance(each, pa.Array | pa.ChunkedArray) else pa.array(each, from_pandas=True)
            for name, each in columns.items()
        }
    )
