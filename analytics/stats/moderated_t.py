"""The moderated t-test of Smyth (2004), of effects that a linear model has fitted to many rows."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri, stdtr

from ..arrays import Floats
from .linear_model import Fit
from .variance_prior import Prior, fit_prior

_MOST_STEPS, _CONVERGED = 200, 1e-6
_FEWEST_FOR_A_BULK, _WIDEST_BULK, _LARGEST_SHARED_ERROR = 100, 1.5, np.log2(1.07)


class Test(NamedTuple):
    """Each row's standard error and test of no effect, and the prior that they rest on."""

    error: Floats
    df: Floats
    t: Floats
    p_value: Floats
    prior: Prior


def moderated_t(fit: Fit, traits: Sequence[Floats] = (), most_prior_df: float = np.inf) -> Test:
    """Tests whether each row's log2 effect differs from zero, with its variance shrunk towards a prior.

    With no `traits` this is limma's `eBayes`. With them the prior follows the traits, no variance is taken to
    be below it, and an effect must also stand out from the bulk of the others.
    """
    prior = fit_prior(fit.variance, fit.df, traits)
    prior = prior._replace(df=float(np.minimum(prior.df, most_prior_df)))
    variance, df = prior.posterior(fit.variance, fit.df), prior.total_df(fit.df)
    if traits:  # a protein whose few replicates agree better than those of its like is seldom measured better
        variance = np.maximum(variance, prior.variance)
    error = np.sqrt(fit.unscaled_variance * np.where(variance > 0, variance, np.nan))
    t = fit.effect / error
    if traits:
        t /= _bulk_width(np.abs(t), error, df)
    return Test(error, df, t, 2 * stdtr(df, -np.abs(t)), prior)


def _bulk_width(t: Floats, error: Floats, df: Floats) -> float:
    """Returns how many times wider the central peak of the t values is than chance would make it.

    Replicates that were prepared or run together share errors, and so understate the noise between the
    conditions (Efron 2004). Such errors are small, so a peak that is wider still is taken for real changes.
    """
    z, width = ndtri(np.maximum(stdtr(df, -t), 1e-100)), 1.0
    if len(z := z[~np.isnan(z)]) < _FEWEST_FOR_A_BULK:
        return width
    widest = min(np.hypot(1, _LARGEST_SHARED_ERROR / np.nanmedian(error)), _WIDEST_BULK)
    for _ in range(_MOST_STEPS):
        # Weighed by its own bell curve, a normal distribution keeps half its variance.
        weights = np.exp(-0.5 * (z / width) ** 2) + 1e-300
        last, width = width, float(np.clip(np.sqrt(2 * (weights @ z**2) / weights.sum()), 1, widest))
        if abs(width - last) < _CONVERGED:
            break
    return width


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
