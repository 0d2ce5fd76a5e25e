"""The peaks of elution profiles. Profiles are rows, and zero is missing."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices
from .cleaning import gaps_filled, smoothed, without_lone_values
from .gaussians import fit_curves

FEWEST_FRACTIONS = 3

_WIDTH_IN_SD = 2 * np.sqrt(2 * np.log(2))


class Peaks(NamedTuple):
    """Peaks in the order of their profiles, the largest first. Apex and width go by the numbers."""

    profile: Indices
    number: Indices
    apex: Floats
    width: Floats
    height: Floats
    share: Floats
    r_squared: Floats


def fraction_step(fractions: Indices) -> float:
    """Returns the usual step from one fraction's number to the next."""
    return float(np.quantile(np.diff(fractions), 0.5, method="lower"))


def find_peaks(profiles: Floats, fractions: Indices) -> Peaks:
    """Fits the peaks of each profile that is not flat and has FEWEST_FRACTIONS values, lone ones aside."""
    cleaned = without_lone_values(gaps_filled(profiles))
    rows = np.flatnonzero(((cleaned > 0) & (profiles > 0)).sum(axis=1) >= FEWEST_FRACTIONS)
    step, smooth = fraction_step(fractions), smoothed(cleaned[rows])
    positions, tops = (fractions - fractions[0]) / step, smooth.max(axis=1, keepdims=True)
    curves, r_squared = fit_curves(cleaned[rows] / tops, smooth / tops, positions)

    profile, _ = np.nonzero(is_curve := ~np.isnan(curves[:, :, 0]) & (r_squared > 0)[:, np.newaxis])
    height, apex, sd = curves[is_curve].T
    # A peak counts only with what lies inside the run.
    area = height * np.exp(-(((positions - apex[:, np.newaxis]) / sd[:, np.newaxis]) ** 2) / 2).sum(axis=1)
    share = area / np.bincount(profile, area)[profile]
    order = np.lexsort((-share, profile))
    return Peaks(
        rows[profile],
        np.arange(len(profile)) - np.searchsorted(profile, profile) + 1,
        fractions[0] + step * apex[order],
        _WIDTH_IN_SD * step * sd[order],
        height[order] * (tops[:, 0] / profiles[rows].max(axis=1))[profile],
        share[order],
        r_squared[profile],
    )
