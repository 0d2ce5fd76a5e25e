"""Tests on 2 x 2 tables of counts [[a, b], [c, d]]: hits and misses in a set, and then outside it.

Each gives NaN for a table that it says nothing about. SciPy is slow to import, so it waits for a first use.
"""

import numpy as np

from ..arrays import Floats


def chi_square(a: Floats, b: Floats, c: Floats, d: Floats) -> Floats:
    """Returns Pearson's chi-square statistic, without Yates's correction."""
    with np.errstate(invalid="ignore", divide="ignore"):
        statistic: Floats = (a + b + c + d) * (a * d - b * c) ** 2 / ((a + b) * (c + d) * (a + c) * (b + d))
    return statistic


def chi_square_p(a: Floats, b: Floats, c: Floats, d: Floats) -> Floats:
    """Returns the p-value of Pearson's chi-square statistic, on one degree of freedom."""
    from scipy.special import chdtrc

    return np.asarray(chdtrc(1, chi_square(a, b, c, d)))


def fisher_p(a: Floats, b: Floats, c: Floats, d: Floats) -> Floats:
    """Returns the one-sided p-value of Fisher's exact test: the chance of `a` hits or more."""
    from scipy.stats import hypergeom

    # SciPy takes its time over each table, and those of small sets are much alike.
    tables = np.stack(np.broadcast_arrays(a, b, c, d), axis=-1)
    distinct, places = np.unique(tables.reshape(-1, 4), axis=0, return_inverse=True)
    a, b, c, d = distinct.T
    return np.asarray(hypergeom.sf(a - 1, a + b + c + d, a + c, a + b))[places].reshape(tables.shape[:-1])


def binomial_p(a: Floats, b: Floats, c: Floats, d: Floats) -> Floats:
    """Returns the one-sided binomial p-value: the chance of `a` hits or more at the rate outside the set.

    That rate must be above zero.
    """
    from scipy.stats import binom

    with np.errstate(invalid="ignore", divide="ignore"):
        return np.where(c > 0, binom.sf(a - 1, a + b, c / (c + d)), np.nan)
