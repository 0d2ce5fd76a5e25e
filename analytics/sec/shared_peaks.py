"""The peaks that members of a complex share: its main one, its sub-complexes and its other forms."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.ndimage import gaussian_filter1d, maximum_filter1d

from ..arrays import Floats, Indices, scaled_to_maximum
from .coeluting_groups import best_group
from .coelution import Evidence, Windows

_LEAST_HEIGHT = 0.05  # of a profile's maximum
_FOOT = 0.2  # of a peak's height, where it ends
_RIVAL = 0.5  # of the best total, from which the peak with more signal is the main one


class SharedPeak(NamedTuple):
    """A peak by its columns, with the members that share it and the total of their evidence."""

    apex: int
    first: int
    last: int
    members: Indices
    total: float


class Summits:
    """Profiles without their jitter, and where each has a top."""

    def __init__(self, profiles: Floats, peak_width: float) -> None:
        self.reach = max(round(peak_width / 2.5), 1)
        """How many columns apart two tops of one peak may be."""
        self.smooth = scaled_to_maximum(gaussian_filter1d(profiles, peak_width / 5, axis=1, mode="nearest"))
        is_highest = self.smooth == maximum_filter1d(self.smooth, 2 * self.reach + 1, axis=1)
        self.heights = np.where(is_highest & (self.smooth >= _LEAST_HEIGHT), self.smooth, 0)
        self.is_near = maximum_filter1d(self.heights, 2 * self.reach + 1, axis=1) > 0
        """For each profile and column, whether it has a top within reach."""


def peak_of_window(
    summits: Summits, evidence: Evidence, windows: Windows, window: int, members: Indices
) -> list[SharedPeak]:
    """Returns the best group of one window as a peak, or nothing if it is no better than its cost."""
    total, group = best_group(evidence, window, members)
    if total <= 0:
        return []
    start = windows.starts[window]
    apex = start + summits.smooth[group, start : start + windows.length].mean(axis=0).argmax()
    return [_bounded(summits, apex, group, total, windows.length)]


def shared_peaks(
    summits: Summits, evidence: Evidence, windows: Windows, members: Indices
) -> list[SharedPeak]:
    """Returns each peak at which two or more members have a top and elute alike, the main one first."""
    votes = gaussian_filter1d(
        np.sqrt(summits.heights[members]).sum(axis=0), summits.reach / 2, mode="constant"
    )
    found = []
    is_top = (votes > 0) & (votes == maximum_filter1d(votes, 2 * summits.reach + 1))
    for column in np.flatnonzero(is_top).tolist():
        total, group = best_group(evidence, windows.around(column), members[summits.is_near[members, column]])
        if total > 0:
            found.append(_bounded(summits, column, group, total, windows.length))
    best = max((peak.total for peak in found), default=0)
    found.sort(key=lambda peak: (peak.total < _RIVAL * best, -summits.smooth[peak.members, peak.apex].sum()))
    # The more members, the more pairs of them meet somewhere by chance.
    least = 1 + np.log(len(members) * (len(members) - 1) / 2)
    return _distinct([*found[:1], *(peak for peak in found[1:] if peak.total >= least)], summits.reach)


def _bounded(summits: Summits, column: int, group: Indices, total: float, longest: int) -> SharedPeak:
    """Climbs from a column to the top of the group's mean profile, and walks down both sides to its foot."""
    mean = summits.smooth[group].mean(axis=0)
    start = max(column - summits.reach, 0)
    first = last = apex = int(start + mean[start : column + summits.reach + 1].argmax())
    while first > max(apex - longest // 2, 0) and _FOOT * mean[apex] <= mean[first - 1] <= mean[first]:
        first -= 1
    while (
        last < min(apex + longest // 2, len(mean) - 1) and _FOOT * mean[apex] <= mean[last + 1] <= mean[last]
    ):
        last += 1
    return SharedPeak(apex, first, last, group, total)


def _distinct(peaks: Sequence[SharedPeak], reach: int) -> list[SharedPeak]:
    """Leaves out a peak that repeats an earlier one: at the same place, or on its flank with its members."""
    kept: list[SharedPeak] = []
    for peak in peaks:
        if not any(
            abs(peak.apex - other.apex) <= reach
            or (other.first <= peak.apex <= other.last and np.isin(peak.members, other.members).all())
            for other in kept
        ):
            kept.append(peak)
    return kept
