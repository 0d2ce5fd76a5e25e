"""The profiles of one condition, with its replicates laid over the first run."""

from dataclasses import fields

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...analytics.arrays import Floats, Indices, row_medians, scaled_to_maximum
from ...analytics.sec.cleaning import gaps_filled
from ...analytics.sec.peaks import fraction_step
from ...analytics.sec.replicate_alignment import aligned
from ...loaders.errors import quoted
from ...loaders.report import Report
from ..arrow_columns import matrix
from .mass_scale import MassScale

_USUAL_WIDTH = 3.0  # in fractions, for a run in which no protein has a peak


class ConditionProfiles:
    """Each run as a matrix with the same rows, the condition's proteins, and the first run's columns."""

    def __init__(self, report: Report, condition: str, runs: pa.Table, profiles: pa.Table) -> None:
        self.condition, described = condition, runs.to_pylist()
        first, coded = described[0], profiles["protein_id"].combine_chunks().dictionary_encode()
        self.proteins: pa.Array = coded.dictionary
        self.fractions: Indices = np.array(first["fractions"])
        self.step = fraction_step(self.fractions)
        self.peak_width: float = first["peak_width"] / self.step if first["peak_width"] else _USUAL_WIDTH
        self.scale = MassScale(**{field.name: first[field.name] for field in fields(MassScale)})
        rows = coded.indices.to_numpy()
        self.masses = np.full(len(self.proteins), np.nan)
        np.fmin.at(self.masses, rows, profiles["mass_da"].to_numpy())

        self._intensities: list[Floats] = []
        for run in described:
            is_own, values = (
                pc.equal(profiles["run"], run["run"]),
                np.zeros((len(self.proteins), len(run["fractions"]))),
            )
            if len(own := profiles["intensities"].filter(is_own)):
                values[rows[is_own.to_numpy()]] = gaps_filled(matrix(own))
            if self._intensities:
                values, is_led = aligned(
                    values, np.array(run["fractions"]), self._intensities[0], self.fractions
                )
                if not is_led and run["fractions"] != first["fractions"]:
                    report.warn(
                        f"The runs {quoted(first['run'])} and {quoted(run['run'])} are numbered differently, "
                        "and "
                        "their proteins' peaks do not tell how they belong together. Complexes may be missed "
                        "or misplaced. Number them alike, or give each a `condition` of its own."
                    )
            self._intensities.append(values)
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
