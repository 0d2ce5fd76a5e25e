"""What is looked for in the survey scans, and which scans can see it."""

from typing import NamedTuple, Protocol

import numpy as np

from ..arrays import Floats, Indices
from ..compiled import compiled

WHOLE, SPLIT, UNSEEN = range(3)


class Scan(Protocol):
    """A survey scan, or a frame of ion mobility."""

    @property
    def time_s(self) -> float: ...
    @property
    def windows(self) -> tuple[tuple[float, float], ...]: ...
    @property
    def mz(self) -> Floats: ...
    @property
    def intensity(self) -> Floats: ...
    @property
    def is_profile(self) -> bool | None: ...
    @property
    def voltage(self) -> float: ...
    @property
    def mobility(self) -> Floats | None: ...
    @property
    def function(self) -> int: ...
    @property
    def is_ion_trap(self) -> bool: ...


class Rank(NamedTuple):
    """What sets apart scans that must not be mixed. An ion is measured in the lowest rank that sees it."""

    is_ion_trap: bool
    function: int
    lacks_mobility: bool


class Regions(NamedTuple):
    """Where to look for the ions: in which spans of time, at which voltage and mobility. Sorted by ion."""

    ion: Indices
    start_s: Floats
    end_s: Floats
    voltage: Floats
    """NaN for any."""
    low_mobility: Floats
    high_mobility: Floats


class Targets(NamedTuple):
    """The m/z ranges of each ion's peaks, and the regions to look for them in."""

    low_mz: Floats
    """A row for each ion, with NaN after its last peak."""
    high_mz: Floats
    regions: Regions
    takes_nearest: bool
    """Of several peaks in a range the tallest counts, or else the nearest to its middle."""

    def open_regions(self, scan: Scan) -> Indices:
        """Returns the regions of a scan's time and voltage. A scan with no time (NaN) is of any time."""
        regions = self.regions
        return _open_regions(regions.start_s, regions.end_s, regions.voltage, scan.time_s, scan.voltage)

    def coverage(self, scan: Scan, ions: Indices) -> Indices:
        """Tells how a scan's windows hold the peaks of each of these ions: WHOLE, SPLIT or UNSEEN.

        They are split if each is in a window, but not all in the same ones, which are filled one by one.
        """
        return _coverage(self.low_mz, self.high_mz, ions, np.array(scan.windows))


def rank_of(scan: Scan) -> Rank:
    return Rank(scan.is_ion_trap, scan.function, scan.mobility is None)


def regions_in_time(ion: Indices, start_s: Floats, end_s: Floats) -> Regions:
    """Returns regions that are open at any voltage and mobility."""
    voltage, low, high = (np.full(len(ion), each) for each in (np.nan, -np.inf, np.inf))
    return Regions(ion, start_s, end_s, voltage, low, high)


@compiled
def _open_regions(start_s: Floats, end_s: Floats, voltages: Floats, time_s: float, voltage: float) -> Indices:
    found, count = np.empty(len(start_s), np.intp), 0
    for region in range(len(start_s)):
        if (time_s < start_s[region]) | (time_s > end_s[region]):
            continue
        if voltages[region] == voltage or np.isnan(voltages[region]):
            found[count] = region
            count += 1
    return found[:count]


@compiled
def _coverage(low_mz: Floats, high_mz: Floats, ions: Indices, windows: Floats) -> Indices:
    coverage = np.zeros(len(ions), np.intp)
    for index, ion in enumerate(ions):
        for peak in range(low_mz.shape[1]):
            if np.isnan(low_mz[ion, peak]):
                break
            is_seen = False
            for window in range(len(windows)):
                low, high = windows[window, 0], windows[window, 1]
                is_within = low <= low_mz[ion, peak] and high_mz[ion, peak] <= high
                is_seen |= is_within
                if is_within != (low <= low_mz[ion, 0] and high_mz[ion, 0] <= high):
                    coverage[index] = SPLIT
            if not is_seen:  # a scan that covers one form alone would make the other look absent
                coverage[index] = UNSEEN
                break
    return coverage
