"""Finding the peaks within ranges of m/z, in one scan or in one frame of ion mobility."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices
from ..compiled import compiled

HEIGHT, AREA, HEIGHT_TIMES_MZ = range(3)

_BASELINE_REACH = 0.15  # in m/z, on either side of a profile's apex
_FOOT = 0.02  # of the height: where a profile peak's area ends
_GAP = 2.5  # times the spacing at the apex: points were left out here


class Frame(NamedTuple):
    """The peaks of all the mobility scans of a frame, by rising m/z."""

    mz: Floats
    height: Floats
    area: Floats
    mobility: Floats


def looks_like_profile(mz: Floats) -> bool:
    """Guesses whether a spectrum is in profile mode, in which points lie close and evenly spaced."""
    steps = np.diff(mz)
    return bool(
        len(steps) > 10 and np.median(steps) < 0.1 and np.median(np.abs(np.diff(np.log(steps + 1e-12)))) < 0.1
    )


def frame_peaks(mz: Floats, intensity: Floats, mobility: Floats, is_profile: bool | None) -> Frame:
    """Returns the peaks of a frame. Each mobility scan of a profile is a spectrum of its own."""
    if is_profile is not False and len(mz):
        order = np.argsort(mobility, kind="stable")
        starts = np.concatenate([[0], np.flatnonzero(np.diff(mobility[order])) + 1, [len(mz)]])
        longest = np.diff(starts).argmax()
        if is_profile or looks_like_profile(mz[order[starts[longest] : starts[longest + 1]]]):
            height, area, centre = _profile_peaks(mz[order], intensity[order], starts)
            peaks = np.flatnonzero(height > 0)
            peaks = peaks[np.argsort(centre[peaks], kind="stable")]
            return Frame(centre[peaks], height[peaks], area[peaks], mobility[order[peaks]])
    return Frame(mz, intensity, intensity, mobility)


def peaks_within(frame: Frame, low_mz: Floats, high_mz: Floats) -> tuple[Indices, Indices]:
    """Returns each pair of a range and a peak of the frame within it, as indices. A NaN range has none."""
    first = np.searchsorted(frame.mz, low_mz)
    counts = np.searchsorted(frame.mz, high_mz, "right") - first
    ranges = np.repeat(np.arange(len(first)), counts)
    peaks = np.arange(len(ranges)) + (first - counts.cumsum() + counts)[ranges]
    is_peak = frame.height[peaks] > 0
    return ranges[is_peak], peaks[is_peak]


@compiled
def best_peaks(
    mz: Floats, intensity: Floats, low_mz: Floats, high_mz: Floats, is_profile: bool, takes_nearest: bool
) -> Floats:
    """Returns the height, the area and height x m/z of the best peak, for each of a table of ranges."""
    values = np.zeros((3, low_mz.shape[0], low_mz.shape[1]))
    for row in range(low_mz.shape[0]):
        for column in range(low_mz.shape[1]):
            if not np.isnan(low_mz[row, column]):
                height, area, centre = _best_peak(
                    mz, intensity, low_mz[row, column], high_mz[row, column], is_profile, takes_nearest
                )
                values[HEIGHT, row, column], values[AREA, row, column] = height, area
                values[HEIGHT_TIMES_MZ, row, column] = height * centre
    return values


@compiled
def _profile_peaks(mz: Floats, intensity: Floats, starts: Indices) -> Floats:
    """Returns what `_profile_peak` gives for every point of several scans, which begin at `starts`."""
    peaks = np.zeros((3, len(mz)))
    for scan in range(len(starts) - 1):
        first, end = starts[scan], starts[scan + 1]
        own_mz, own_intensity = mz[first:end], intensity[first:end]
        for point in range(first, end):
            peaks[0, point], peaks[1, point], peaks[2, point] = _profile_peak(
                own_mz, own_intensity, point - first
            )
    return peaks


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
