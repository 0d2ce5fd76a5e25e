"""How alike each two samples are, over the proteins that both have."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats

_FEWEST_SHARED = 3


class Similarity(NamedTuple):
    """Arrays of samples by samples. `r` and `distance` are NaN where two share too few proteins."""

    n_shared: Floats
    r: Floats
    distance: Floats
    """The standard deviation of the differences of their logarithms, which no normalisation changes."""


def compare_samples(logs: Floats) -> Similarity:
    """Returns the correlation and the distance of each two columns."""
    is_present = (~np.isnan(logs)).astype(np.float64)
    values = np.nan_to_num(logs - np.nanmean(logs))
    n_shared = is_present.T @ is_present
    n = np.where(n_shared >= _FEWEST_SHARED, n_shared, np.nan)
    means = values.T @ is_present / n
    variances = np.maximum((values**2).T @ is_present / n - means**2, 0)
    covariances = values.T @ values / n - means * means.T
    spreads = np.sqrt(variances * variances.T)
    r = np.clip(covariances / np.where(spreads > 1e-12, spreads, np.nan), -1, 1)
    return Similarity(n_shared, r, np.sqrt(np.maximum(variances + variances.T - 2 * covariances, 0)))
