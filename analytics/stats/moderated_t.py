"""The moderated t-test of Smyth (2004) for two-label experiments, with NaN for a missing ratio."""

from typing import NamedTuple

import numpy as np
from scipy.special import digamma, polygamma, stdtr

from ..arrays import Floats


class Test(NamedTuple):
    """The result of the test for each row, and the prior that all rows share."""

    effect: Floats
    label_bias: Floats
    """NaN without the term, and for a row that has runs of one direction alone."""
    df: Floats
    t: Floats
    p_value: Floats
    prior_df: float
    prior_variance: float


def moderated_t(log_ratios: Floats, directions: Floats, with_label_bias: bool) -> Test:
    """Tests whether each row's effect differs from zero, with its variance shrunk towards a common prior.

    A row's log ratios are modelled as its effect times each run's direction, 1 or -1, plus its label bias if
    it has one.
    """
    is_present, values = ~np.isnan(log_ratios), np.nan_to_num(log_ratios)
    n, imbalance = is_present.sum(axis=1), is_present @ directions
    total, signed = values.sum(axis=1), values @ directions
    has_bias = with_label_bias & (np.abs(imbalance) < n)
    determinant = np.where(has_bias, n**2 - imbalance**2, np.nan)
    bias = (n * total - imbalance * signed) / determinant
    effect = np.where(has_bias, (n * signed - imbalance * total) / determinant, signed / n)
    unscaled_variance = np.where(has_bias, n / determinant, 1 / n)
    residuals = log_ratios - np.outer(effect, directions) - np.nan_to_num(bias)[:, np.newaxis]
    df = n - 1.0 - has_bias
    variances = np.nansum(residuals**2, axis=1) / np.maximum(df, 1)

    prior_df, prior = _prior(variances[df > 0], df[df > 0])
    total_df = np.minimum(df + prior_df, df.sum())
    with np.errstate(invalid="ignore", divide="ignore"):
        posterior = prior if np.isinf(prior_df) else (df * variances + prior_df * prior) / (df + prior_df)
        t = effect / np.sqrt(unscaled_variance * posterior)
    return Test(effect, bias, total_df, t, 2 * stdtr(total_df, -np.abs(t)), prior_df, prior)


def _prior(variances: Floats, df: Floats) -> tuple[float, float]:
    """Estimates the prior's degrees of freedom and scale from the mean and spread of the log variances."""
    # Ratios that are the same in every run have a variance of rounding errors, and nothing to test by.
    if not len(variances) or np.median(variances) < 1e-20:
        return np.nan, np.nan
    if len(variances) == 1:
        return 0, float(variances[0])
    variances = np.maximum(variances, 1e-5 * np.median(variances))
    logs = np.log(variances) - digamma(df / 2) + np.log(df / 2)
    excess = logs.var(ddof=1) - polygamma(1, df / 2).mean()
    if excess <= 0:
        return np.inf, float(variances.mean())
    half = 0.5 + 1 / excess
    for _ in range(50):  # Newton's method on 1 / trigamma, which is nearly a line
        trigamma = polygamma(1, half)
        half += trigamma * (1 - trigamma / excess) / polygamma(2, half)
    return float(2 * half), float(np.exp(logs.mean() + digamma(half) - np.log(half)))


def benjamini_hochberg(p_values: Floats) -> Floats:
    """Returns the Benjamini-Hochberg q-value of each p-value, and NaN for a missing p-value.

    scipy.stats.false_discovery_control gives the same but for the last digit, which would show as a change in
    every stored contrast.
    """
    order = np.argsort(p_values)[: np.count_nonzero(~np.isnan(p_values))]
    rates = p_values[order] * len(order) / np.arange(1, len(order) + 1)
    q_values = np.full(len(p_values), np.nan)
    q_values[order] = np.minimum.accumulate(rates[::-1])[::-1]
    return q_values
