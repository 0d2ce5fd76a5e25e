"""The features at each ion's masses: the voltages and peaks of mobility that have signal, and their looks."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices
from . import ratios
from .envelope_fit import fit_envelopes
from .envelopes import HEAVY_M, LIGHT_M, LIGHT_PEAKS
from .mobilograms import log_mobility, peak_starts
from .peak_picking import HEIGHT, frame_peaks, peaks_within
from .peaks import scan_values
from .targets import UNSEEN, Rank, Scan, Targets, rank_of

_POINT = np.dtype([("ion", "i4"), ("series", "i2"), ("peak", "i2"), ("mobility", "f8"), ("height", "f8")])
_POINTS_AT_ONCE, _FEATURES_AT_ONCE = 1_000_000, 20_000
_MOST_OF_A_CURVE = 12  # the weaker peaks of a mobilogram are noise
_TYPICAL_EFFICIENCY = 0.98  # the shape from M to M+2 hardly depends on it


class Features(NamedTuple):
    """A row for each feature."""

    ion: Indices
    series: Indices
    """Its index in `FeatureFinder.series`."""
    low_mobility: Floats
    high_mobility: Floats
    amounts: Floats
    """Of the light and of the labelled form."""
    cosines: Floats
    """Of each form's peaks to theory, and 0 for a form that is absent."""
    offset: Floats
    """How far apart its two forms lie, as a share of their mobility."""


class FeatureFinder:
    """Gathers the signal at the ions' masses, scan by scan, and condenses it once an ion has eluted."""

    def __init__(self, targets: Targets, atoms: Indices, is_of_pairs: bool) -> None:
        self._targets, self._atoms, self._is_of_pairs = targets, atoms, is_of_pairs
        self._end_s = np.full(len(atoms), -np.inf)
        np.maximum.at(self._end_s, targets.regions.ion, targets.regions.end_s)
        self._points, self._room = [np.zeros(0, _POINT)], _POINTS_AT_ONCE
        indices, floats, pairs = np.zeros(0, np.intp), np.zeros(0), np.zeros((0, 2))
        self._found = [Features(indices, indices, floats, floats, pairs, pairs, floats)]
        self.series: dict[tuple[Rank, float], int] = {}
        """The number of each rank and voltage that has come."""

    def add(self, scan: Scan) -> None:
        targets, series = (
            self._targets,
            self.series.setdefault((rank_of(scan), scan.voltage), len(self.series)),
        )
        ions = np.unique(targets.regions.ion[targets.open_regions(scan)])
        if not len(ions := ions[targets.coverage(scan, ions) != UNSEEN]):
            return
        if scan.mobility is None:
            heights = scan_values(targets, scan, ions)[HEIGHT].ravel()
            ranges = np.flatnonzero(heights)
            heights, mobilities = heights[ranges], np.zeros(len(ranges))
        else:
            frame = frame_peaks(scan.mz, scan.intensity, scan.mobility, scan.is_profile)
            ranges, peaks = peaks_within(frame, targets.low_mz[ions].ravel(), targets.high_mz[ions].ravel())
            heights, mobilities = frame.height[peaks], frame.mobility[peaks]
        points, (rows, columns) = np.empty(len(ranges), _POINT), np.divmod(ranges, targets.low_mz.shape[1])
        points["ion"], points["series"], points["peak"] = ions[rows], series, columns
        points["mobility"], points["height"] = mobilities, heights
        self._points.append(points)
        self._room -= len(points)
        if self._room < 0:
            self._condense(scan.time_s)

    def features(self) -> Features:
        """Returns the features of all ions, sorted by ion."""
        self._condense(np.inf)
        columns = [np.concatenate(each) for each in zip(*self._found, strict=True)]
        order = np.argsort(columns[0], kind="stable")
        return Features(*(each[order] for each in columns))

    def _condense(self, time_s: float) -> None:
        """Turns the points of the ions that have eluted by this time into features."""
        points = np.concatenate(self._points)
        is_done = self._end_s[points["ion"]] < time_s
        self._points, points = [points[~is_done]], points[is_done]
        self._room = max(_POINTS_AT_ONCE, len(self._points[0]))
        if not len(points):
            return
        curve = points["ion"].astype(np.intp) * len(self.series) + points["series"]
        order = np.lexsort((points["mobility"], curve))
        points, curve = points[order], curve[order]
        mobility, height = points["mobility"], points["height"]
        starts = peak_starts(curve, mobility, height)
        ends = np.append(starts[1:], len(points))

        order = np.lexsort((-np.add.reduceat(height, starts), curve[starts]))
        place = np.arange(len(starts)) - np.searchsorted(curve[starts], curve[starts])
        kept = order[place < _MOST_OF_A_CURVE]
        n_peaks = self._targets.low_mz.shape[1]
        cells = np.repeat(np.arange(len(starts)), ends - starts) * n_peaks + points["peak"]
        heights, moments = (
            np.bincount(cells, each, len(starts) * n_peaks).reshape(-1, n_peaks)
            for each in (height, height * log_mobility(mobility))
        )
        for rows in np.array_split(kept, 1 + len(kept) // _FEATURES_AT_ONCE):
            first = points[starts[rows]]
            ions = first["ion"].astype(np.intp)
            self._found.append(
                Features(
                    ions,
                    first["series"].astype(np.intp),
                    first["mobility"].copy(),
                    mobility[ends[rows] - 1],
                    *self._forms(ions, heights[rows]),
                    self._offsets(heights[rows], moments[rows]),
                )
            )

    def _forms(self, ions: Indices, heights: Floats) -> tuple[Floats, Floats]:
        """Returns the amounts of the two forms, and their cosines."""
        atoms = self._atoms[ions]
        if self._is_of_pairs:
            is_resolved, n_summed = self._targets.takes_nearest, np.ones(len(ions), np.intp)
            found = ratios.amounts(atoms, heights, _TYPICAL_EFFICIENCY, is_resolved, n_summed)
            amounts, cosines = np.transpose(found[:2]), np.transpose(found[2:4])
        else:
            is_measured = ~np.isnan(self._targets.low_mz[ions])
            width = is_measured.sum(axis=1).max()
            heights, is_measured = heights[:, :width], is_measured[:, :width]
            fit = fit_envelopes(atoms, np.where(is_measured, heights, np.nan), None, None)
            parts = (LIGHT_PEAKS, slice(LIGHT_PEAKS.stop, None))
            cosines = np.transpose(
                [ratios.cosines(heights[:, each], fit.expected[:, each]) for each in parts]
            )
            # A barely enriched envelope can always take up a little of the light one.
            amounts = np.where(
                fit.amounts > ratios.FAINT * fit.amounts.sum(axis=1)[:, np.newaxis], fit.amounts, 0
            )
        return amounts, np.where(amounts > 0, np.nan_to_num(cosines), 0)

    def _offsets(self, heights: Floats, moments: Floats) -> Floats:
        labelled = slice(HEAVY_M, HEAVY_M + 1) if self._is_of_pairs else slice(LIGHT_PEAKS.stop, None)
        with np.errstate(invalid="ignore"):
            light, heavy = (
                moments[:, each].sum(axis=1) / heights[:, each].sum(axis=1)
                for each in (slice(LIGHT_M, LIGHT_M + 1), labelled)
            )
        return np.asarray(np.nan_to_num(np.abs(light - heavy)))
