"""The survey scans and identifications of a simulated 14N/15N mixture."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..analytics.arrays import Floats
from ..analytics.n15.atoms import C13_STEP_DA, N15_STEP_DA, NATURAL_15N, PROTON_DA
from ..analytics.n15.envelopes import Envelopes
from ..analytics.n15.peptides import ALKYLATED, Chemistry
from .mzml_writer import Scan

HEADER = ("protein", "sequence", "charge", "rt_min", "precursor m/z")

_ELUTION_SD_S, _LOG_NOISE, _MASS_NOISE_PPM = 6, 0.1, 1.5
_DETECTION_LIMIT, _MERGING_PPM = 100, 4
_INTERFERED = 0.1


class Mixture:
    """Peptides in known light and heavy amounts, each eluting at a random time.

    A tenth of the peptides have another ion on one monoisotopic peak, up to five times as strong.
    """

    def __init__(
        self,
        sequences: Sequence[str],
        light: Floats,
        heavy: Floats,
        efficiency: float,
        length_s: float,
        random: np.random.Generator,
    ) -> None:
        peptides = list(map(Chemistry(ALKYLATED, {}).parse, sequences))
        envelopes, count = Envelopes(np.array([each.atoms for each in peptides])), len(peptides)
        masses, n = np.array([[each.mass_da] for each in peptides]), envelopes.n_labelled[:, np.newaxis]
        self._sequences, self._random = sequences, random
        self._charges = np.where(masses[:, 0] < 1800, 2, 3)
        self._apexes_s = random.uniform(20, length_s - 20, count)

        of_light, of_heavy = (
            light[:, np.newaxis] * envelopes.binned(NATURAL_15N),
            heavy[:, np.newaxis] * envelopes.binned(efficiency),
        )
        self._heights, neutrons = of_light + of_heavy, np.arange(of_light.shape[1])
        n_13c = np.where(of_light > of_heavy, neutrons, np.maximum(neutrons - n, 0))
        shifts = n_13c * C13_STEP_DA + (neutrons - n_13c) * N15_STEP_DA
        self._mz = (masses + shifts) / self._charges[:, np.newaxis] + PROTON_DA
        is_heavy = random.random(count) < heavy / (light + heavy)
        self._precursors = self._mz[np.arange(count), n[:, 0] * is_heavy]
        self.interfered = np.flatnonzero(random.random(count) < _INTERFERED)
        peaks = n[self.interfered, 0] * random.integers(2, size=len(self.interfered))
        self._heights[self.interfered, peaks] *= 1 + random.uniform(0.3, 5, len(peaks))

    def identifications(self, proteins: Sequence[str]) -> list[tuple[object, ...]]:
        """Returns a row of HEADER for each peptide, identified in one form a little before its apex."""
        times = np.round((self._apexes_s - self._random.uniform(0, 8, len(proteins))) / 60, 4)
        return list(
            zip(proteins, self._sequences, self._charges, times, self._precursors.round(4), strict=True)
        )

    def scans(self, times_s: Floats, n_noise_peaks: int) -> Iterator[Scan]:
        """Yields a centroided survey scan for each time, with noise, and with close peaks merged."""
        random = self._random
        for time_s in times_s.tolist():
            eluting = np.flatnonzero(np.abs(self._apexes_s - time_s) < 4 * _ELUTION_SD_S)
            shares = np.exp(-(((self._apexes_s[eluting] - time_s) / _ELUTION_SD_S) ** 2) / 2)
            heights = self._heights[eluting] * shares[:, np.newaxis]
            is_near = heights > _DETECTION_LIMIT / 2
            mz = np.append(self._mz[eluting][is_near], random.uniform(300, 1600, n_noise_peaks))
            heights = np.append(
                heights[is_near], _DETECTION_LIMIT * (1 + random.exponential(1, n_noise_peaks))
            )
            mz *= random.normal(1, _MASS_NOISE_PPM / 1e6, len(mz))
            heights *= random.lognormal(0, _LOG_NOISE, len(mz))
            order = np.argsort(mz)
            order = order[heights[order] > _DETECTION_LIMIT]
            peak = np.cumsum(np.diff(np.log(mz[order]), prepend=0) > _MERGING_PPM / 1e6) - 1
            merged = np.bincount(peak, heights[order]).astype(np.float64)
            yield Scan(time_s, np.bincount(peak, (mz * heights)[order]) / merged, merged)
