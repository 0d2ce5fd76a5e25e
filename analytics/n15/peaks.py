"""Adding up the peaks of many ions over the survey scans that can see them."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Mask
from ..compiled import compiled
from .peak_picking import (
    AREA,
    HEIGHT,
    HEIGHT_TIMES_MZ,
    best_peaks,
    frame_peaks,
    looks_like_profile,
    peaks_within,
)
from .targets import SPLIT, UNSEEN, WHOLE, Rank, Scan, Targets, rank_of

_PAUSE_S = 30.0  # an ion that other scans pass over for longer was out of the method's schedule


class Sums(NamedTuple):
    """The peaks of each ion, summed over its scans."""

    of_peak: Floats
    """The tables of HEIGHT, AREA and HEIGHT_TIMES_MZ, each with a row for each ion."""
    n_scans: Indices
    is_split: Mask
    """Whether its peaks had to be taken from different windows."""
    has_other_function: Mask
    """Whether the scans of a further function saw it, and were left out."""


class _Series:
    """The sums over the scans of one rank and voltage, apart for those that hold an ion whole and split.

    In an area, a scan stands for the time until the next that sees the ion. Its peaks wait until then.
    """

    def __init__(self, n_ions: int, n_peaks: int) -> None:
        self.sums, self.n_scans = np.zeros((2, 3, n_ions, n_peaks)), np.zeros((2, n_ions), np.intp)
        self._waiting, self._n_waiting = np.zeros((2, n_ions, n_peaks)), np.zeros((2, n_ions), np.intp)
        self._seen_s, self._step_s = np.zeros((2, 2, n_ions))
        self._waiting_ions = np.zeros(0, np.intp)
        self._last_s, self._last_step_s = np.nan, 1.0

    def add(self, targets: Targets, scan: Scan, ions: Indices, values: Floats, since_any_s: float) -> None:
        """Adds the peaks of the ions that elute. The file's scan before this one was `since_any_s` ago."""
        # An ion that both waits and elutes comes twice: to end its last step, and then to add its peaks.
        both = np.concatenate([self._waiting_ions, ions])
        self._waiting_ions = _add_scan(
            both,
            targets.coverage(scan, both),
            values,
            (scan.time_s, max(since_any_s, _PAUSE_S), min(self._last_step_s, _PAUSE_S)),
            self.sums,
            self.n_scans,
            self._waiting,
            self._n_waiting,
            self._seen_s,
            self._step_s,
        )
        if (step_s := abs(scan.time_s - self._last_s)) > 0:
            self._last_step_s = step_s
        self._last_s = scan.time_s

    def closed_sums(self) -> Floats:
        """Returns the sums, in which an ion's last scan stands for as long as the one before it."""
        step_s = np.where(self._step_s > 0, self._step_s, self._last_step_s) / np.maximum(self._n_waiting, 1)
        sums = self.sums.copy()
        sums[:, AREA] += self._waiting * step_s[..., np.newaxis]
        return sums


class PeakSums:
    """Adds up each target peak's height, area and height x m/z, scan by scan."""

    def __init__(self, targets: Targets) -> None:
        self._targets, self._last_s = targets, np.inf
        self._series: dict[tuple[Rank, float], _Series] = {}

    def add(self, scan: Scan) -> None:
        """Adds a survey scan to the sums of the ions that elute at its time, and that it can see."""
        targets = self._targets
        if (key := (rank_of(scan), scan.voltage)) not in self._series:
            self._series[key] = _Series(*targets.low_mz.shape)
        regions = targets.open_regions(scan)
        ions = np.unique(targets.regions.ion[regions])
        if scan.mobility is None or not len(ions):
            values = scan_values(targets, scan, ions)
        else:
            values = _frame_values(targets, scan, scan.mobility, regions, ions)
        self._series[key].add(targets, scan, ions, values, abs(scan.time_s - self._last_s))
        self._last_s = scan.time_s

    def total(self) -> Sums:
        """Returns each ion's sums over the best kind of scans that saw it, at all of its voltages."""
        shape = self._targets.low_mz.shape
        of_peak, n_scans, function = np.zeros((3, *shape)), *np.zeros((2, shape[0]), np.intp)
        is_split, has_other_function = np.zeros((2, shape[0]), bool)
        for rank in sorted({rank for rank, _ in self._series}):
            own = [series for key, series in self._series.items() if key[0] == rank]
            sums = np.sum([each.closed_sums() for each in own], axis=0)
            counts = np.sum([each.n_scans for each in own], axis=0)
            has_other_function |= (n_scans > 0) & counts.any(axis=0) & (function != rank.function)
            for coverage in (WHOLE, SPLIT):
                is_new = (n_scans == 0) & (counts[coverage] > 0)
                of_peak[:, is_new], n_scans[is_new] = sums[coverage][:, is_new], counts[coverage, is_new]
                is_split[is_new], function[is_new] = coverage == SPLIT, rank.function
        return Sums(of_peak, n_scans, is_split, has_other_function)


def scan_values(targets: Targets, scan: Scan, ions: Indices) -> Floats:
    """Returns the height, the area and height x m/z of these ions' peaks, in a scan with no mobilities."""
    is_profile = looks_like_profile(scan.mz) if scan.is_profile is None else scan.is_profile
    low_mz, high_mz = targets.low_mz[ions], targets.high_mz[ions]
    return best_peaks(scan.mz, scan.intensity, low_mz, high_mz, is_profile, targets.takes_nearest)


def _frame_values(
    targets: Targets, scan: Scan, mobilities: Floats, regions: Indices, ions: Indices
) -> Floats:
    """Returns the same of a frame, summed over the mobility scans within the ions' regions."""
    frame, n_peaks = (
        frame_peaks(scan.mz, scan.intensity, mobilities, scan.is_profile),
        targets.low_mz.shape[1],
    )
    of_region = targets.regions.ion[regions]
    low_mz, high_mz = targets.low_mz[of_region].ravel(), targets.high_mz[of_region].ravel()
    ranges, peaks = peaks_within(frame, low_mz, high_mz)
    region, mobility = regions[ranges // n_peaks], frame.mobility[peaks]
    is_own = (targets.regions.low_mobility[region] <= mobility) & (
        mobility <= targets.regions.high_mobility[region]
    )
    ranges, peaks, mobility = ranges[is_own], peaks[is_own], mobility[is_own]
    cells = np.searchsorted(ions, of_region)[ranges // n_peaks] * n_peaks + ranges % n_peaks

    # A mobility scan gives one peak for a range, even where two regions of an ion overlap.
    off_centre = np.abs(frame.mz[peaks] - (low_mz + high_mz)[ranges] / 2)
    order = np.lexsort((off_centre if targets.takes_nearest else -frame.height[peaks], mobility, cells))
    is_best = (np.diff(cells[order], prepend=-1) != 0) | (np.diff(mobility[order], prepend=np.nan) != 0)
    cells, peaks = cells[order[is_best]], peaks[order[is_best]]
    values = frame.height[peaks], frame.area[peaks], frame.height[peaks] * frame.mz[peaks]
    sums = [np.bincount(cells, each, len(ions) * n_peaks) for each in values]
    return np.array(sums, np.float64).reshape(3, len(ions), n_peaks)


@compiled
def _add_scan(
    ions: Indices,
    coverage: Indices,
    values: Floats,
    times_s: tuple[float, float, float],
    sums: Floats,
    n_scans: Indices,
    waiting: Floats,
    n_waiting: Indices,
    seen_s: Floats,
    step_s: Floats,
) -> Indices:
    """Ends the step of the ions that wait, and adds `values` to the rest. Returns those that wait now."""
    time_s, longest_step_s, usual_step_s = times_s
    n_before = len(ions) - values.shape[1]
    is_listed = np.zeros(n_scans.shape[1], np.bool_)
    for index in range(len(ions)):
        ion, kind = ions[index], coverage[index]
        if kind == UNSEEN:
            continue
        if index >= n_before:
            row = index - n_before
            for peak in range(values.shape[2]):
                sums[kind, HEIGHT, ion, peak] += values[HEIGHT, row, peak]
                sums[kind, HEIGHT_TIMES_MZ, ion, peak] += values[HEIGHT_TIMES_MZ, row, peak]
                waiting[kind, ion, peak] += values[AREA, row, peak]
            n_scans[kind, ion] += 1
            n_waiting[kind, ion] += 1
            seen_s[kind, ion] = time_s
        elif n_waiting[kind, ion] and time_s != seen_s[kind, ion]:
            step = abs(time_s - seen_s[kind, ion])
            if step > longest_step_s:
                step = step_s[kind, ion] or usual_step_s
            for peak in range(values.shape[2]):  # scans of one time share their step
                sums[kind, AREA, ion, peak] += waiting[kind, ion, peak] * step / n_waiting[kind, ion]
                waiting[kind, ion, peak] = 0
            n_waiting[kind, ion], step_s[kind, ion] = 0, step
    still_waiting, count = np.empty(len(ions), np.intp), 0
    for ion in ions:
        for kind in (WHOLE, SPLIT):
            if not n_waiting[kind, ion]:
                step_s[kind, ion] = 0  # it says nothing of the ion's next region
            elif not is_listed[ion]:
                is_listed[ion], still_waiting[count] = True, ion
                count += 1
    return still_waiting[:count]
