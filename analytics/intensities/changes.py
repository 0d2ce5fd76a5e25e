"""The tests of whether each protein's amount changes by more than a least fold change."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import stdtr, xlogy

from ..arrays import Floats, Mask
from ..stats.linear_model import Design, Fit, fit_rows, indicators
from ..stats.moderated_t import benjamini_hochberg, moderated_t
from ..stats.variance_prior import fit_prior

FEWEST_VALUES = 2
_ADDED_COUNT = 0.125  # as edgeR adds, so that a change from no spectra is finite
_MOST_STEPS, _CONVERGED = 200, 1e-6


class Changes(NamedTuple):
    """Each row's log2 fold change and its test, which is NaN for a row that is not tested."""

    log2_fold_change: Floats
    p_value: Floats
    q_value: Floats


def compare_logarithms(
    logs: Floats, design: Design, min_fold_change: float, traits: Sequence[Floats]
) -> Changes:
    """Tests each row that has two values in each condition, by a moderated t (McCarthy and Smyth 2009).

    With no `traits` this is limma's `treat`. With them the prior of the variances follows the traits, no
    variance is taken to be below it, and a change must also stand out from the bulk of the others.
    """
    fit = fit_rows(logs, design)
    is_tested = has_enough_values(logs, design) & ~np.isnan(fit.effect)
    tested = Fit(*(each[is_tested] for each in fit))
    test = moderated_t(tested, [trait[is_tested] for trait in traits])
    least = np.log2(min_fold_change)
    over_rise, over_fall = (tested.effect - least) / test.error, (tested.effect + least) / test.error
    p_value = _beyond_least_change(over_rise, over_fall, test.df)
    if traits:
        p_value = np.maximum(p_value, test.p_value)
    return _changes(fit.effect, is_tested, p_value)


def compare_counts(
    counts: Floats, log2_sizes: Floats, design: Design, min_fold_change: float, with_trend: bool
) -> Changes:
    """Tests each row that has spectra in two samples, by a Poisson model with a moderated dispersion.

    `log2_sizes` say how many spectra to expect in each sample, for all rows alike or for each.
    """
    sizes = np.broadcast_to(2**log2_sizes, counts.shape)
    blocks = [indicators(levels) for levels in design.blocks] or [np.ones((counts.shape[1], 1))]
    factors = [*blocks, indicators(design.is_test.astype(np.intp))]
    _, scales = _fit_counts(counts + _ADDED_COUNT * sizes / sizes.mean(axis=1, keepdims=True), sizes, factors)
    effect = np.log2(scales[:, 1] / scales[:, 0])

    is_tested = is_replicated(design) & ((counts > 0).sum(axis=1) >= FEWEST_VALUES)
    counts, sizes = counts[is_tested], sizes[is_tested]
    expected, _ = _fit_counts(counts, sizes, factors)
    # A condition or block with no spectra is fitted exactly, and says nothing of the dispersion.
    is_informative = expected > _CONVERGED
    df = fit_rows(np.where(is_informative, 0, np.nan), design).df
    misfit = ((counts - expected) ** 2 / np.where(is_informative, expected, np.inf)).sum(axis=1)
    dispersion = misfit / np.maximum(df, 1)
    prior = fit_prior(dispersion, df, [counts.sum(axis=1)] if with_trend else [])
    spread, df = np.sqrt(np.maximum(prior.posterior(dispersion, df), _CONVERGED)), prior.total_df(df)

    def against(fold_change: float) -> Floats:
        at_bound, _ = _fit_counts(counts, sizes * np.where(design.is_test, fold_change, 1), blocks)
        deviance = 2 * (xlogy(counts, expected) - xlogy(counts, at_bound)).sum(axis=1)
        return np.asarray(np.sign((counts - at_bound) @ design.is_test) * np.sqrt(np.maximum(deviance, 0)))

    over_rise, over_fall = against(min_fold_change), against(1 / min_fold_change)
    # Counts that agree better than Poisson's do so by luck.
    by_poisson = _beyond_least_change(over_rise, over_fall, np.full(len(df), np.inf))
    p_value = np.fmax(_beyond_least_change(over_rise / spread, over_fall / spread, df), by_poisson)
    return _changes(effect, is_tested, p_value)


def is_replicated(design: Design) -> bool:
    """Tells whether both conditions have enough samples for a test."""
    return bool(min(design.is_test.sum(), (~design.is_test).sum()) >= FEWEST_VALUES)


def has_enough_values(logs: Floats, design: Design) -> Mask:
    """Tells for each row whether it has enough values in both conditions to be tested."""
    n_values = (~np.isnan(logs)) @ indicators(design.is_test.astype(np.intp))
    return np.asarray(n_values.min(axis=1) >= FEWEST_VALUES)


def _beyond_least_change(over_rise: Floats, over_fall: Floats, df: Floats) -> Floats:
    """Returns the p-value of a change, from its t over the least rise and its t over the least fall."""
    side = np.where(over_rise + over_fall > 0, 1, -1)
    return np.asarray(np.minimum(stdtr(df, -side * over_rise) + stdtr(df, -side * over_fall), 1))


def _changes(effect: Floats, is_tested: Mask, p_value: Floats) -> Changes:
    p_of_all = np.full(len(effect), np.nan)
    p_of_all[is_tested] = p_value
    return Changes(effect, p_of_all, benjamini_hochberg(p_of_all))


def _fit_counts(counts: Floats, sizes: Floats, factors: Sequence[Floats]) -> tuple[Floats, Floats]:
    """Fits a Poisson model by scaling each factor's levels in turn to their sums.

    Returns the expected counts, and what each level of the last factor was scaled by in all.
    """
    expected, scales = sizes.copy(), np.ones((len(counts), factors[-1].shape[1]))
    sums = [counts @ factor for factor in factors]
    for _ in range(_MOST_STEPS):
        for factor, wanted in zip(factors, sums, strict=True):
            found = expected @ factor
            step = np.divide(wanted, found, out=np.ones_like(found), where=found > 0)
            expected *= step @ factor.T
        scales *= step
        if np.abs(step - 1).max(initial=0) < _CONVERGED:
            break
    return expected, scales
