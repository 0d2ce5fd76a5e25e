"""The prior that the variances of many proteins share (Smyth 2004), which may follow their traits."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import digamma, polygamma

from ..arrays import Floats

_ROWS_FOR_EACH_DEGREE, _HIGHEST_DEGREE = 50, 3


class Prior(NamedTuple):
    """The prior's degrees of freedom, and its variance for each row. Both are NaN if there is no variance."""

    df: float
    variance: Floats

    def posterior(self, variances: Floats, df: Floats) -> Floats:
        """Shrinks each row's variance towards the prior."""
        if np.isinf(self.df):
            return self.variance
        with np.errstate(invalid="ignore", divide="ignore"):
            return (df * variances + self.df * self.variance) / (df + self.df)

    def total_df(self, df: Floats) -> Floats:
        """Returns the degrees of freedom of each row's moderated t."""
        return np.asarray(np.minimum(df + self.df, df.sum()))


def fit_prior(variances: Floats, df: Floats, traits: Sequence[Floats] = ()) -> Prior:
    """Estimates the prior from the mean and spread of the log variances, of the rows that have one.

    With `traits`, such as the intensity, the mean is a smooth curve over the ranks of each.
    """
    n_rows, is_known = len(df), df > 0
    variances, df = variances[is_known], df[is_known]
    # Values that are the same in every run have a variance of rounding errors, and nothing to test by.
    if not len(variances) or np.median(variances) < 1e-20:
        return Prior(np.nan, np.full(n_rows, np.nan))
    if len(variances) == 1:
        return Prior(0, np.full(n_rows, variances[0]))
    variances = np.maximum(variances, 1e-5 * np.median(variances))
    logs = np.log(variances) - digamma(df / 2) + np.log(df / 2)
    if traits and (degree := min(len(logs) // _ROWS_FOR_EACH_DEGREE, _HIGHEST_DEGREE)):
        curves = np.hstack([rank_polynomials(trait, degree) for trait in traits])
        terms, _, rank, _ = np.linalg.lstsq(curves[is_known], logs)
        mean = curves @ terms
        spread, pooled = ((logs - mean[is_known]) ** 2).sum() / (len(logs) - rank), np.exp(mean)
    else:
        mean = np.full(n_rows, logs.mean())
        spread, pooled = logs.var(ddof=1), np.full(n_rows, variances.mean())
    excess = spread - polygamma(1, df / 2).mean()
    if excess <= 0:
        return Prior(np.inf, pooled)
    half = 0.5 + 1 / excess
    for _ in range(50):  # Newton's method on 1 / trigamma, which is nearly a line
        trigamma = polygamma(1, half)
        half += trigamma * (1 - trigamma / excess) / polygamma(2, half)
    return Prior(float(2 * half), np.exp(mean + digamma(half) - np.log(half)))


def rank_polynomials(trait: Floats, degree: int) -> Floats:
    """Returns a column for each power of the trait's rank. By ranks, an extreme value bends no curve."""
    ordered = np.sort(trait)
    ranks = np.searchsorted(ordered, trait, "left") + np.searchsorted(ordered, trait, "right")
    return np.asarray(np.polynomial.legendre.legvander(ranks / len(trait) - 1, degree), np.float64)
