"""How the runs of a condition lie over each other, and the one scale of masses that they make."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, NamedTuple

import numpy as np

from ...analytics.arrays import Floats, Indices
from ...analytics.sec.replicate_alignment import Line, line_by_apexes
from ...loaders.errors import quoted
from ...loaders.report import Report
from .mass_scale import MassScale

_MOST_STRETCH = 0.25  # between runs that are numbered alike
_MOST_FOLD = 1.5  # between the masses that two calibrations give one place
_BASES_OF_HEAVY_END = {"calibration": 0, "given": 0, "masses": 1, "assumed": 2}


@dataclass(frozen=True)
class Run:
    """A run with a row for each protein of its condition."""

    name: str
    fractions: Indices
    intensities: Floats
    scale: MassScale
    heavy_end_basis: str
    void_basis: str

    @classmethod
    def of(cls, row: Mapping[str, Any], intensities: Floats) -> "Run":
        """Makes it from a row of the query runs_of_condition."""
        scale = MassScale(**{field.name: row[field.name] for field in fields(MassScale)})
        fractions = np.array(row["fractions"])
        return cls(row["run"], fractions, intensities, scale, row["heavy_end_basis"], row["void_basis"])


class Alignment(NamedTuple):
    """A run's line to the reference, and what it is known from."""

    line: Line
    basis: str


def alignment(report: Report, run: Run, reference: Run) -> Alignment:
    """Aligns a run by its proteins' apexes, or else by what is known of it. It warns where that is unsure."""
    if run is reference:
        return Alignment(Line(1.0, 0.0), "reference")
    expected = _expected(run, reference)
    line = line_by_apexes(
        run.intensities, run.fractions, reference.intensities, reference.fractions, expected.line
    )
    both = f"The runs {quoted(reference.name)} and {quoted(run.name)}"
    is_alike = np.array_equal(run.fractions, reference.fractions)
    if line is None and expected.basis != "calibrations" and not (is_alike and expected.basis == "numbers"):
        report.warn(
            f"{both} are numbered differently, and their proteins' peaks do not tell how they belong "
            f"together. They were aligned by their {expected.basis}, so complexes may be missed or "
            "misplaced. Number them alike, or give each its `standards` or its own `condition`."
        )
    elif line and is_alike and abs(line.slope / expected.line.slope - 1) > _MOST_STRETCH:
        report.warn(
            f"{both} have the same fraction numbers, but their proteins' peaks agree only if the second is "
            f"{'turned round' if line.slope * expected.line.slope < 0 else 'stretched'}, and so it was. "
            "See sec_alignment. If they are no replicates, give each a `condition` of its own."
        )
    return Alignment(line, "apexes") if line else expected


def _expected(run: Run, reference: Run) -> Alignment:
    """Aligns a run without a look at its proteins."""
    own, theirs = run.scale, reference.scale
    if own.slope and theirs.slope and own.intercept is not None and theirs.intercept is not None:
        slope = own.slope / theirs.slope
        return Alignment(Line(slope, own.intercept - slope * theirs.intercept), "calibrations")
    are_known = "assumed" not in (run.heavy_end_basis, reference.heavy_end_basis)
    is_turned = are_known and own.heavy_end != theirs.heavy_end
    n_shared = np.isin(run.fractions, reference.fractions).sum()
    if not is_turned and 2 * n_shared > len(run.fractions):
        return Alignment(Line(1.0, 0.0), "numbers")
    ends = run.fractions[[-1, 0] if is_turned else [0, -1]]
    return Alignment(Line.between(reference.fractions[[0, -1]], ends), "ends")


def shared_scale(report: Report, runs: Sequence[Run], lines: Sequence[Line]) -> MassScale:
    """Joins what the runs know of masses and the void volume, in the fractions of the first, the reference.

    Each fact comes from the first run that knows it best.
    """
    moved = [
        replace(run, scale=_in_reference(run.scale, line)) for run, line in zip(runs, lines, strict=True)
    ]
    calibrated = [run for run in moved if run.scale.slope is not None]
    leading = (
        calibrated[0] if calibrated else min(moved, key=lambda run: _BASES_OF_HEAVY_END[run.heavy_end_basis])
    )
    for run in calibrated[1:]:
        if (fold := _typical_fold(run.scale, leading.scale, runs[0])) > _MOST_FOLD:
            report.warn(
                f"Where their proteins peak together, the calibrations of {quoted(leading.name)} and "
                f"{quoted(run.name)} give masses that differ about {fold:,.1f}-fold. Complexes got those of "
                f"{quoted(leading.name)}. Check both calibrations."
            )
    of_void = min(
        (run for run in moved if run.scale.heavy_end == leading.scale.heavy_end),
        key=lambda run: (run.void_basis != "given", run.scale.void_fraction is None),
    )
    return replace(leading.scale, void_fraction=of_void.scale.void_fraction)


def _typical_fold(one: MassScale, other: MassScale, reference: Run) -> float:
    """Returns how many times two scales' masses differ at the apex of the reference's median protein."""
    present = reference.intensities[reference.intensities.any(axis=1)]
    apexes = reference.fractions[present.argmax(axis=1)].astype(float)
    log_ratios = np.abs(np.log(one.masses(apexes) / other.masses(apexes)))
    return float(np.exp(np.median(log_ratios))) if len(apexes) else 1.0


def _in_reference(scale: MassScale, line: Line) -> MassScale:
    return replace(
        scale,
        slope=scale.slope and scale.slope / line.slope,
        intercept=None if scale.intercept is None else line.in_reference(scale.intercept),
        heavy_end="first" if (scale.heavy_end == "first") == (line.slope > 0) else "last",
        void_fraction=None if scale.void_fraction is None else round(line.in_reference(scale.void_fraction)),
    )
