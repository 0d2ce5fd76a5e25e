"""The profiles of one condition, with its replicates laid over the run that has most fractions."""

from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...analytics.arrays import Floats, Indices, row_medians, scaled_to_maximum
from ...analytics.sec.cleaning import gaps_filled
from ...analytics.sec.peaks import fraction_step
from ...analytics.sec.replicate_alignment import laid_over
from ...loaders.errors import counted, quoted
from ...loaders.report import Report
from ..arrow_columns import matrix
from .condition_scale import Run, alignment, shared_scale

_USUAL_WIDTH = 3.0  # in fractions, for runs in which no protein has a peak
_KEPT_HEIGHT, _MOST_LOST = 0.4, 0.1


class ConditionProfiles:
    """Each run as a matrix with the same rows, the condition's proteins, and the reference's columns."""

    def __init__(self, report: Report, condition: str, runs: pa.Table, profiles: pa.Table) -> None:
        # The sort is stable, so of equally long runs the manifest's first is the reference.
        described = sorted(runs.to_pylist(), key=lambda run: -len(run["fractions"]))
        coded = profiles["protein_id"].combine_chunks().dictionary_encode()
        self.condition, rows = condition, coded.indices.to_numpy()
        self.proteins: pa.Array = coded.dictionary
        self.masses = np.full(len(self.proteins), np.nan)
        np.fmin.at(self.masses, rows, profiles["mass_da"].to_numpy())

        def read(run: dict[str, Any]) -> Run:
            is_own = pc.equal(profiles["run"], run["run"])
            values = np.zeros((len(self.proteins), len(run["fractions"])))
            if len(own := profiles["intensities"].filter(is_own)):
                values[rows[is_own.to_numpy()]] = gaps_filled(matrix(own))
            return Run.of(run, values)

        own_runs = list(map(read, described))
        reference = own_runs[0]
        self.fractions: Indices = reference.fractions
        self.step = fraction_step(self.fractions)
        found = [alignment(report, run, reference) for run in own_runs]
        widths = [
            run["peak_width"] / abs(each.line.slope) / self.step
            for run, each in zip(described, found, strict=True)
            if run["peak_width"]
        ]
        self.peak_width = float(np.median(widths)) if widths else _USUAL_WIDTH
        self.scale = shared_scale(report, own_runs, [each.line for each in found])
        self.alignments = [
            {"run": run.name, "reference_run": reference.name, "basis": basis, **line._asdict()}
            for run, (line, basis) in zip(own_runs, found, strict=True)
        ]
        """The rows of sec_alignment."""
        self._intensities = [reference.intensities]
        for run, (line, _) in zip(own_runs[1:], found[1:], strict=True):
            self._intensities.append(laid_over(run.intensities, run.fractions, line, self.fractions))
            _warn_if_cut_off(report, run, self._intensities[-1], reference)
        self.replicates = [scaled_to_maximum(values) for values in self._intensities]
        """With a maximum of 1."""
        self._per_molecule = [
            None if run["is_scaled"] else np.ones(len(self.proteins)) if run["is_molar"] else 1 / self.masses
            for run in described
        ]

    @property
    def amounts(self) -> Floats:
        """Each protein's share of a run's signal, summed over the runs."""
        return np.asarray(sum(values.sum(axis=1) / (values.sum() or 1) for values in self._intensities))

    def shares(self, proteins: Indices, columns: slice) -> Floats:
        """Returns the share of each protein's signal that lies in these columns."""
        summed = np.sum([profiles[proteins] for profiles in self.replicates], axis=0)
        return np.asarray(summed[:, columns].sum(axis=1) / summed.sum(axis=1))

    def relative_amounts(self, proteins: Indices, columns: slice) -> Floats:
        """Returns molar amounts in these columns over the median protein's, as the median over the runs."""
        by_run = np.full((len(self.replicates), len(proteins)), np.nan)
        for amounts, values, factors in zip(by_run, self._intensities, self._per_molecule, strict=True):
            if factors is not None:
                molar = values[proteins, columns].sum(axis=1) * factors[proteins]
                amounts[molar > 0] = molar[molar > 0]
        return row_medians((by_run / row_medians(by_run)[:, np.newaxis]).T)


def _warn_if_cut_off(report: Report, run: Run, laid: Floats, reference: Run) -> None:
    """Warns if many of a run's proteins lose their highest value where the reference has no fractions."""
    heights = run.intensities.max(axis=1)
    n_lost, n_present = int((laid.max(axis=1) < _KEPT_HEIGHT * heights).sum()), int((heights > 0).sum())
    if n_lost > _MOST_LOST * n_present:
        report.warn(
            f"In {quoted(run.name)}, {n_lost:,} of {counted(n_present, 'protein')} peak where "
            f"{quoted(reference.name)} has no fractions, and complexes are not looked for there. To find "
            "those too, give each run a `condition` of its own."
        )
