"""The test of proteins or peptides that are seen in the form of one condition only."""

import numpy as np
from scipy.special import comb

from ..arrays import Floats, Indices, Mask

_ION_CLASSES, _N_SIGNAL_CLASSES = (1.5, 2.5, 4.5), 5


def one_form_p_values(changes: Floats, n_ions: Floats, strength: Floats) -> Floats:
    """Returns the chance that an unchanged row loses the same condition's form in as many runs as each did.

    `changes` are log ratios of test over control, infinite for one form only. The chance of a loss is counted
    among the rows with about as many ions and as strong a signal, which `strength` ranks from 0 to 1. A
    measured run adds only its sign, and a row whose runs disagree has a p-value of 1.
    """
    is_present, is_bound = ~np.isnan(changes), np.isinf(changes)
    n_runs, n_bound = is_present.sum(axis=1), is_bound.sum(axis=1)
    classes = _classes(n_ions, strength, is_present)

    def in_class(counts: Indices) -> Floats:
        return np.asarray(np.bincount(classes, counts)[classes], np.float64)

    # Either form may be the one that is lost, hence the half.
    first = (in_class(n_bound) + 1) / (in_class(n_runs) + 2) / 2
    # Some rows lose a form more readily than their like. Losses on opposite sides show how much, as no change
    # can cause those.
    n_opposed = 2 * (changes == np.inf).sum(axis=1) * (changes == -np.inf).sum(axis=1)
    again = np.maximum(first, (in_class(n_opposed) + 1) / (in_class(n_bound * (n_runs - 1)) + 2))
    chance = 2 * first * np.minimum(again, 0.5) ** (n_bound - 1) * 0.5 ** (n_runs - n_bound)
    # Any of its runs might have been the ones. Doubled, as an unchanged row has a chance in the t-test too.
    chance *= 2 * comb(n_runs, n_bound)
    agree = np.abs(np.nansum(np.sign(changes), axis=1)) == n_runs
    return np.where(agree & (n_bound > 0), np.minimum(chance, 1), 1.0)


def _classes(n_ions: Floats, strength: Floats, is_present: Mask) -> Indices:
    """Numbers the classes of rows that are alike in their mean number of ions and their mean strength."""
    ions, signal = (
        np.sum(each, axis=1, where=is_present) / np.maximum(is_present.sum(axis=1), 1)
        for each in (n_ions, strength)
    )
    return np.asarray((np.digitize(ions, _ION_CLASSES) + signal) * _N_SIGNAL_CLASSES, np.intp)
