"""Adding up the peaks of many ions over the survey scans around their identifications."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices
from ..compiled import compiled

HEIGHT, AREA, HEIGHT_TIMES_MZ = range(3)

_BASELINE_REACH = 0.15  # in m/z, on either side of a profile's apex
_FOOT = 0.02  # of the height: where a profile peak's area ends
_GAP = 2.5  # times the spacing at the apex: points were left out here


class Targets(NamedTuple):
    """The m/z ranges of each ion's peaks, and the windows of retention time to look for them in."""

    first_peak: Indices
    """For each ion, and one more for the end: where its peaks start among `low_mz` and `high_mz`."""
    low_mz: Floats
    high_mz: Floats
    ion: Indices
    """For each window of time, sorted by ion."""
    start_s: Floats
    end_s: Floats


class PeakSums:
    """Each target peak's height, area and height x m/z, summed over scans, and each ion's number of scans."""

    def __init__(self, targets: Targets, takes_nearest: bool) -> None:
        """Starts at zero. Of several peaks in a range the tallest counts, or the nearest to its middle."""
        self._targets, self._takes_nearest = targets, takes_nearest
        self.of_peak = np.zeros((3, len(targets.low_mz)))
        self.n_scans = np.zeros(len(targets.first_peak) - 1, np.intp)

    def add(
        self,
        time_s: float,
        step_s: float,
        limits: tuple[float, float],
        mz: Floats,
        intensity: Floats,
        is_profile: bool,
    ) -> None:
        """Adds a survey scan to the sums of the ions that elute at its time.

        A scan with no time (NaN) counts for every ion. In an area, the scan stands for `step_s` seconds.
        `limits` are the lowest and the highest m/z that it covers.
        """
        scan = (time_s, step_s, *limits)
        _add_scan(
            *self._targets, scan, mz, intensity, is_profile, self._takes_nearest, self.of_peak, self.n_scans
        )


def looks_like_profile(mz: Floats) -> bool:
    """Guesses whether a spectrum is in profile mode, in which points lie close and evenly spaced."""
    steps = np.diff(mz)
    return bool(
        len(steps) > 10 and np.median(steps) < 0.1 and np.median(np.abs(np.diff(np.log(steps + 1e-12)))) < 0.1
    )


@compiled
def _add_scan(
    first_peak: Indices,
    low_mz: Floats,
    high_mz: Floats,
    ions: Indices,
    start_s: Floats,
    end_s: Floats,
    scan: tuple[float, float, float, float],
    mz: Floats,
    intensity: Floats,
    is_profile: bool,
    takes_nearest: bool,
    sums: Floats,
    n_scans: Indices,
) -> None:
    time_s, step_s, lowest_mz, highest_mz = scan
    ion = -1
    for window in range(len(ions)):
        if time_s < start_s[window] or time_s > end_s[window] or ions[window] == ion:
            continue
        ion = ions[window]
        first, end = first_peak[ion], first_peak[ion + 1]
        # A scan that covers one form alone would make the other look absent.
        if low_mz[first] < lowest_mz or high_mz[end - 1] > highest_mz:
            continue
        n_scans[ion] += 1
        for peak in range(first, end):
            height, area, centre = _best_peak(
                mz, intensity, low_mz[peak], high_mz[peak], is_profile, takes_nearest
            )
            sums[HEIGHT, peak] += height
            sums[AREA, peak] += area * step_s
            sums[HEIGHT_TIMES_MZ, peak] += height * centre


@compiled
def _best_peak(
    mz: Floats, intensity: Floats, low: float, high: float, is_profile: bool, takes_nearest: bool
) -> tuple[float, float, float]:
    """Returns the height, area and m/z of the tallest or the most central peak in a range; zeros if none."""
    best, best_score = (0.0, 0.0, 0.0), -np.inf
    # A profile's apex may be in range while its highest point is just outside.
    for point in range(max(int(np.searchsorted(mz, low)) - 1, 0), len(mz)):
        if point and mz[point - 1] > high:
            break
        peak = (
            _profile_peak(mz, intensity, point)
            if is_profile
            else (intensity[point], intensity[point], mz[point])
        )
        score = -abs(peak[2] - (low + high) / 2) if takes_nearest else peak[0]
        if peak[0] > 0 and low <= peak[2] <= high and score > best_score:
            best, best_score = peak, score
    return best


@compiled
def _profile_peak(mz: Floats, intensity: Floats, apex: int) -> tuple[float, float, float]:
    """Returns the height and area above the baseline, and the m/z, of the peak with its top at `apex`.

    All three are zero if that point is no local maximum.
    """
    if not (0 < apex < len(mz) - 1 and intensity[apex - 1] < intensity[apex] >= intensity[apex + 1]):
        return 0.0, 0.0, 0.0
    before, after = mz[apex] - mz[apex - 1], mz[apex + 1] - mz[apex]
    widest_step = _GAP * min(before, after)
    baseline = intensity[apex]
    for side in (-1, 1):
        point = apex + side
        while 0 <= point < len(mz) and abs(mz[point - side] - mz[apex]) < _BASELINE_REACH and baseline > 0:
            baseline = (
                0.0 if abs(mz[point] - mz[point - side]) > widest_step else min(baseline, intensity[point])
            )
            point += side
    height, area, centre = intensity[apex] - baseline, 0.0, mz[apex]
    for side in (-1, 1):
        point = apex
        while 0 <= point + side < len(mz) and abs(mz[point + side] - mz[point]) <= widest_step:
            current, following = intensity[point] - baseline, intensity[point + side] - baseline
            if current <= _FOOT * height or (following > current and current < height / 2):
                break
            area += (current + following) / 2 * abs(mz[point + side] - mz[point])
            point += side
    left, right = intensity[apex - 1] - baseline, intensity[apex + 1] - baseline
    if min(left, right) > _FOOT * height and max(before, after) <= widest_step:
        # The Gaussian through three points is a parabola in their logarithms.
        rise, fall = np.log(height / left) / before, np.log(right / height) / after
        curvature = (fall - rise) / (before + after)
        slope = rise + curvature * before
        height, centre = height * np.exp(-(slope**2) / (4 * curvature)), centre - slope / (2 * curvature)
    return height, area, centre
