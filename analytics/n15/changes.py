"""The test of whether proteins or peptides change between the conditions of forward and reverse mixtures."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Mask
from ..stats.linear_model import Fit
from ..stats.moderated_t import benjamini_hochberg, moderated_t
from .one_form import one_form_p_values

_FEWEST_RUNS, _WEAK_SHARE = 2, 1 / 3
# Against a prior that counts for more, one wild run is enough for a call.
_MOST_PRIOR_DF = 10


class Ratios(NamedTuple):
    """A row for each protein or peptide and a column for each run, with NaN where it has no ratio."""

    log2_ratio: Floats
    """Normalised light over heavy: the median of its ions, in which one form only counts as the bound."""
    lower: Floats
    """The lower of the middle two ions, or the middle one. It is infinite at a bound."""
    upper: Floats
    n_ions: Floats
    """NaN also where the table does not say, as is the signal."""
    signal: Floats
    """The summed amount of both forms."""


class Changes(NamedTuple):
    """Each row's change and its test, which is NaN for a row that is not tested."""

    log2_fold_change: Floats
    label_bias: Floats
    """NaN without the term, and for a row that has runs of one direction alone."""
    t: Floats
    df: Floats
    p_value: Floats
    weak_groups: Sequence[Mask] = ()
    """The groups of rows within which the q-values must hold too."""

    def q_values(self, family: Mask) -> Floats:
        """Returns the q-values of a family of rows, by Benjamini and Hochberg, and NaN for other rows.

        Few changes are found among weak rows, so a threshold that suits the whole family lets too many false
        ones pass there. A weak row therefore gets the q-value within its group, if that is higher.
        """
        groups = (family, *(family & group for group in self.weak_groups))
        each = [benjamini_hochberg(np.where(group, self.p_value, np.nan)) for group in groups]
        return np.asarray(np.fmax.reduce(each))


def compare_as_limma(log_ratios: Floats, directions: Floats, with_label_bias: bool) -> Changes:
    """Tests every row against one prior for all, and takes a bound for a measurement."""
    fit, bias = fit_label_swap(log_ratios, directions, with_label_bias)
    test = moderated_t(fit)
    return Changes(fit.effect, bias, test.t, test.df, test.p_value)


def compare_ratios(ratios: Ratios, directions: Floats, with_label_bias: bool) -> Changes:
    """Tests each row that has ratios in two runs or more.

    Measured ratios get a moderated t whose prior follows the ions and the signal. A bound is no measurement,
    so a row that has too little else is tested by how rarely its like are seen in one form only.
    """
    values = _medians_within_bounds(ratios)
    is_measured, is_bound = np.isfinite(values), np.isinf(values)
    n_ions, strength = np.fmax(ratios.n_ions, 1), _ranks_in_run(ratios.signal / np.fmax(ratios.n_ions, 1))
    by_t = _is_replicated(is_measured, directions) & (is_measured.sum(axis=1) >= is_bound.sum(axis=1))
    by_form = ~by_t & _is_replicated(is_measured | is_bound, directions)
    is_unswapped = ~by_t & ~by_form & (is_measured.sum(axis=1) >= _FEWEST_RUNS)
    by_t |= is_unswapped

    tested = np.where(by_t[:, np.newaxis], np.where(is_measured, values, np.nan), ratios.log2_ratio)
    fit, bias = fit_label_swap(tested, directions, with_label_bias)
    # One run of each direction leaves the label's term no residual. Without the term, a bias counts as noise.
    plain, _ = fit_label_swap(tested, directions, False)
    chosen = Fit(*(np.where(fit.df > 0, *each)[by_t] for each in zip(fit, plain, strict=True)))
    traits = [np.mean(each[by_t], axis=1, where=is_measured[by_t]) for each in (1 / n_ions, strength)]
    test = moderated_t(chosen, traits, _MOST_PRIOR_DF)

    t, df, p_value = np.full((3, len(values)), np.nan)
    t[by_t], df[by_t], p_value[by_t] = test.t, test.df, test.p_value
    # In one direction of labelling, a change must also be larger than the label's effect on other rows.
    _, biases = fit_label_swap(tested[by_t], directions, True)
    by_label = _share_as_large(fit.effect[is_unswapped], biases)
    p_value[is_unswapped] = np.maximum(p_value[is_unswapped], by_label)
    p_value[by_form] = one_form_p_values(values * directions, n_ions, strength)[by_form]
    is_weak = np.mean(strength, axis=1, where=~np.isnan(ratios.log2_ratio)) < _WEAK_SHARE
    return Changes(fit.effect, bias, t, df, p_value, (is_weak, n_ions.max(axis=1) == 1))


def fit_label_swap(log_ratios: Floats, directions: Floats, with_label_bias: bool) -> tuple[Fit, Floats]:
    """Fits each row as its effect times each run's direction, 1 or -1, plus its label bias if it has one.

    Returns the fit and the biases.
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
    return Fit(effect, unscaled_variance, np.nansum(residuals**2, axis=1) / np.maximum(df, 1), df), bias


def _medians_within_bounds(ratios: Ratios) -> Floats:
    """Returns each median, or where it lies halfway to a bound, the middle ion that was measured.

    It is infinite where most ions are at one bound, and NaN where half are at each.
    """
    has_lower, has_upper = np.isfinite(ratios.lower), np.isfinite(ratios.upper)
    return np.select(
        [has_lower & has_upper, has_lower | (ratios.lower == ratios.upper), has_upper],
        [ratios.log2_ratio, ratios.lower, ratios.upper],
        np.nan,
    )


def _is_replicated(is_present: Mask, directions: Floats) -> Mask:
    """Tells which rows have enough runs, and one of each direction that the contrast has."""
    has_each = [is_present[:, directions == each].any(axis=1) for each in np.unique(directions)]
    return np.asarray((is_present.sum(axis=1) >= _FEWEST_RUNS) & np.all(has_each, axis=0))


def _share_as_large(effects: Floats, biases: Floats) -> Floats:
    """Returns for each effect the share of the known biases that are as large, counting itself as one."""
    sizes = np.sort(np.abs(biases[~np.isnan(biases)]))
    return np.asarray(1 - np.searchsorted(sizes, np.abs(effects)) / (len(sizes) + 1), np.float64)


def _ranks_in_run(signal: Floats) -> Floats:
    """Returns each signal's rank in its run, from 0 to 1, as runs differ in scale. One unknown is 0.5."""
    ranks = np.full(signal.shape, 0.5)
    for run, column in enumerate(signal.T):
        known = column[is_known := ~np.isnan(column)]
        places = [np.searchsorted(np.sort(known), known, side) for side in ("left", "right")]
        ranks[is_known, run] = np.mean(places, axis=0) / max(len(known), 1)
    return ranks
