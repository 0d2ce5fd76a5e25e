"""Profiles as shares of a protein's signal, and how far two of them are apart."""

import numpy as np

from ..arrays import Floats, Mask
from .labels import mean_of_runs

_DETECTION_QUANTILE = 0.05


def as_shares(values: Floats) -> Floats:
    """Scales each profile to sum to 1. One without any signal is NaN."""
    totals = np.nansum(values, axis=-1, keepdims=True)
    return np.asarray(values / np.where(totals > 0, totals, np.nan))


def detection_limits(values: Floats) -> Floats:
    """Returns for each run about the smallest value that it detects, and 0 if it has none."""
    seen = (run[run > 0] for run in values.swapaxes(0, 1))
    return np.array([np.quantile(each, _DETECTION_QUANTILE) if len(each) else 0.0 for each in seen])


def condition_means(shares: Floats, is_test: Mask) -> tuple[Floats, Floats]:
    """Returns each protein's mean profile in the test and in the control."""
    return mean_of_runs(shares[:, is_test]), mean_of_runs(shares[:, ~is_test])


def moved_share(test: Floats, control: Floats) -> Floats:
    """Returns the share of each protein's signal that two profiles have in different fractions."""
    return np.asarray(np.abs(test - control).sum(axis=1) / 2)


def agreement(shapes: Floats) -> Floats:
    """Returns for each run the median correlation of its profiles with the mean of the other runs'."""
    medians = []
    for run in range(shapes.shape[1]):
        r = correlations(shapes[:, run], mean_of_runs(np.delete(shapes, run, axis=1)))
        medians.append(np.nanmedian(r) if np.isfinite(r).any() else np.nan)
    return np.array(medians)


def correlations(first: Floats, second: Floats) -> Floats:
    """Returns Pearson's r of each row of one array with the same row of another."""
    first, second = (each - each.mean(axis=1, keepdims=True) for each in (first, second))
    sizes = np.linalg.norm(first, axis=1) * np.linalg.norm(second, axis=1)
    return np.asarray((first * second).sum(axis=1) / np.where(sizes > 0, sizes, np.nan))
