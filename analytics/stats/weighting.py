"""Weighted statistics in log10 space, for many groups of values at once."""

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats


def log10_mean_and_sd(
    values: Floats, weights: Floats, groups: NDArray[np.int64], n_groups: int
) -> tuple[Floats, Floats]:
    """Returns each group's weighted mean of log10(value), and its weighted population standard deviation.

    A value or weight that is zero or NaN is absent. The mean of no values is NaN, as is the spread of one.
    """
    if (values < 0).any() or (weights < 0).any() or np.isinf(values).any() or np.isinf(weights).any():
        raise ValueError("abundances and weights must be finite and not negative")
    present = (values > 0) & (weights > 0)
    logs, weights, groups = np.log10(values[present]), weights[present], groups[present]
    with np.errstate(invalid="ignore"):
        total_weight = np.bincount(groups, weights, n_groups)
        mean = np.bincount(groups, weights * logs, n_groups) / total_weight
        variance = np.bincount(groups, weights * (logs - mean[groups]) ** 2, n_groups) / total_weight
    return mean, np.where(np.bincount(groups, minlength=n_groups) > 1, np.sqrt(variance), np.nan)
