"""The peaks of each run's profiles, and what they tell of the run."""

from dataclasses import replace

import numpy as np
import pyarrow as pa

from ...analytics.arrays import Floats, Indices
from ...analytics.sec import separation
from ...engine.analysis import Analysis
from ...loaders.errors import quoted
from ...loaders.report import Report
from ..arrow_columns import labelled, matrix, with_nulls
from .mass_scale import MassScale

_ASSEMBLED_RATIO = 2


def _find_peaks(
    report: Report,
    run: str,
    fractions: list[int],
    slope: float | None,
    intercept: float | None,
    lightest_standard: float | None,
    heaviest_standard: float | None,
    heavy_end: str | None,
    void_fraction: str | None,
    proteins: pa.Table,
) -> dict[str, pa.Table]:
    from ...analytics.sec.peaks import find_peaks, fraction_step

    numbers, profiles, masses = (
        np.array(fractions),
        matrix(proteins["intensities"]),
        proteins["mass_da"].to_numpy(),
    )
    peaks, step = find_peaks(profiles, numbers), fraction_step(numbers)
    is_main = peaks.number == 1
    apexes, width = peaks.apex[is_main], float(np.median(peaks.width[is_main])) if is_main.any() else None

    by_masses = separation.heavy_end(apexes, masses[peaks.profile[is_main]])
    end, end_basis = _heavy_end(report, run, heavy_end, slope, by_masses)
    scale = MassScale(slope, intercept, lightest_standard, heaviest_standard, end, None)
    if end_basis == "assumed" and separation.could_tell(masses[peaks.profile[is_main]]) and not void_fraction:
        report.warn(
            f"The proteins' masses do not tell which end of the run {quoted(run)} is heavy. The first "
            'fractions were taken for it, and no void volume was looked for. Set `heavy_end` to "first", or '
            'to "last" for a gel that is numbered from the bottom.'
        )
    elif void_fraction is None:
        scale = replace(scale, void_fraction=_found_void(scale, numbers, apexes, (width or 0) / step))
    elif void_fraction != "false":
        scale = replace(scale, void_fraction=int(void_fraction))

    is_assembled = scale.masses(numbers.astype(float)) >= _ASSEMBLED_RATIO * masses[peaks.profile, np.newaxis]
    mass_ratios, own = scale.masses(peaks.apex) / masses[peaks.profile], profiles[peaks.profile]
    assembled_shares = np.where(
        np.isnan(mass_ratios), np.nan, (own * is_assembled).sum(axis=1) / own.sum(axis=1)
    )
    rows = {
        "protein_id": proteins["protein_id"].take(peaks.profile),
        "peak": peaks.number,
        **{name: getattr(peaks, name) for name in ("apex", "width", "height", "share", "r_squared")},
        **scale.columns(peaks.apex, step),
        "mass_ratio": with_nulls(mass_ratios),
        "assembled_share": with_nulls(assembled_shares),
    }
    of_run = {
        "run": run,
        "heavy_end": end,
        "heavy_end_basis": end_basis,
        "void_fraction": scale.void_fraction,
        "void_basis": "found" if void_fraction is None else "given",
        "peak_width": width,
        "n_with_peak": len(apexes),
        "n_without_peak": int(profiles.any(axis=1).sum()) - len(apexes),
        "median_r_squared": np.median(peaks.r_squared[is_main]) if len(apexes) else None,
    }
    return {"sec_peak": labelled(pa.table(rows), run=run), "sec_separation": pa.Table.from_pylist([of_run])}


def _heavy_end(
    report: Report, run: str, given: str | None, slope: float | None, by_masses: str | None
) -> tuple[str, str]:
    """Returns the heavy end and how it is known, and warns where the proteins' masses speak against it."""
    by_slope = None if slope is None else "last" if slope > 0 else "first"
    told = {"calibration": by_slope, "given": given, "masses": by_masses, "assumed": "first"}
    end, basis = next((end, basis) for basis, end in told.items() if end)
    if by_masses and by_masses != end:
        blamed = (
            "the calibration, whose slope is positive only if the last are heavy"
            if by_slope
            else "`heavy_end`"
        )
        report.warn(
            f"In the run {quoted(run)}, heavy proteins peak in the {by_masses} fractions, but the {end} were "
            f"taken for the heavy end. Check {blamed}."
        )
    return end, "given" if given == end else basis


def _found_void(scale: MassScale, numbers: Indices, apexes: Floats, width: float) -> int | None:
    from_heavy_end = numbers if scale.heavy_end == "first" else numbers[::-1]
    rising = scale.towards_light_end(from_heavy_end.astype(float))
    places = np.interp(scale.towards_light_end(apexes), rising, np.arange(len(numbers)))
    length = separation.void_length(places, len(numbers), width)
    return int(from_heavy_end[length - 1]) if length else None


PEAKS = Analysis(
    fills=("sec_peak", "sec_separation"),
    jobs="peak_jobs",
    inputs={"proteins": "profiles_of_run"},
    compute=_find_peaks,
)
