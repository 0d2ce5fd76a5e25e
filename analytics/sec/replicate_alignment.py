"""Laying a replicate over another run, though it may have drifted or be cut and numbered otherwise."""

import numpy as np

from ..arrays import Floats, Indices
from ..stats.ranks import rank_correlation
from .cleaning import smoothed

_FEWEST_SHARED, _LEAST_AGREEMENT = 30, 0.3
_SAME_CUT = 0.25  # a fitted slope this near 1 is taken for 1 where the runs have equally many fractions


def aligned(
    profiles: Floats, fractions: Indices, reference: Floats, of_reference: Indices
) -> tuple[Floats, bool]:
    """Returns the profiles in the reference's fractions, and whether the proteins' apexes led the way.

    The rows of both are the same proteins. Where their apexes tell nothing, the runs are laid together by the
    fractions' numbers, or end to end if those differ.
    """
    n, n_reference = len(fractions), len(of_reference)
    is_shared = ((profiles > 0).sum(axis=1) >= 3) & ((reference > 0).sum(axis=1) >= 3)
    own, theirs = (smoothed(each[is_shared]).argmax(axis=1).astype(float) for each in (profiles, reference))
    is_led = len(own) >= _FEWEST_SHARED and abs(rank_correlation(own, theirs)) >= _LEAST_AGREEMENT
    if is_led:
        slope = _median_slope(theirs, own)
        is_same_cut = n == n_reference and abs(abs(slope) - 1) <= _SAME_CUT
        slope = np.sign(slope) if is_same_cut else slope
        offset = np.median(own - slope * theirs)
        positions = slope * np.arange(n_reference) + (round(offset) if is_same_cut else offset)
    elif 2 * np.isin(of_reference, fractions).sum() > max(n, n_reference):
        positions = np.interp(of_reference, fractions, np.arange(n), left=-1, right=n)
    else:
        positions = np.linspace(0, n - 1, n_reference)
    # Where fractions are merged, each new one takes all of those that it covers.
    reach = max(float(np.median(np.abs(np.diff(positions)))), 1)
    weights = np.maximum(1 - np.abs(np.arange(n)[:, np.newaxis] - positions) / reach, 0)
    return profiles @ weights, is_led


def _median_slope(x: Floats, y: Floats) -> float:
    """Returns the median slope between the proteins of one half of the run and those of the other."""
    order, half = np.argsort(x, kind="stable"), len(x) // 2
    run, rise = (each[order[-half:]] - each[order[:half]] for each in (x, y))
    return float(np.median(rise[run > 0] / run[run > 0]))
