"""The moderated t-test of Smyth (2004) for two-label experiments, with NaN for a missing ratio."""

from typing import NamedTuple

import numpy as np
from scipy.special import stdtr

from ..arrays import Floats
from .variance_prior import fit_prior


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

    prior = fit_prior(variances, df)
    total_df = prior.total_df(df)
    with np.errstate(invalid="ignore", divide="ignore"):
        t = effect / np.sqrt(unscaled_variance * prior.posterior(variances, df))
    return Test(effect, bias, total_df, t, 2 * stdtr(total_df, -np.abs(t)), prior.df, prior.variance[0])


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
