"""The movement and reproducibility scores, M and R, of Itzhak et al. (2016)."""

from itertools import combinations

import numpy as np
from scipy.stats import chi2

from ..arrays import Floats
from ..profiles.shares import correlations
from ..stats.moderated_t import benjamini_hochberg

_SUPPORT, _MOST_STEPS, _PROTEINS_FOR_EACH_FRACTION, _SMALLEST_P = 0.75, 100, 5, 1e-300


def mr_scores(test: Floats, control: Floats) -> tuple[Floats, Floats]:
    """Returns M and R from the differences of replicates that pair up in order; NaN where a value is missing.

    Where one condition has several times the replicates of the other, each set of them is paired with the
    other's in turn, and the lowest scores count.
    """
    fewer, more = sorted((test, control), key=lambda profiles: profiles.shape[1])
    n_pairs = fewer.shape[1]
    starts = range(0, more.shape[1] - n_pairs + 1, n_pairs)
    scores = [_scores((more[:, start : start + n_pairs] - fewer).swapaxes(0, 1)) for start in starts]
    m_score, r_score = np.min(scores, axis=0)
    return m_score, r_score


def _scores(differences: Floats) -> tuple[Floats, Floats]:
    largest_p = np.max([_outlier_p_values(each) for each in differences], axis=0)
    q_values = benjamini_hochberg(largest_p ** len(differences))
    r = [correlations(*pair) for pair in combinations(differences, 2)]
    return np.abs(np.log10(np.maximum(q_values, _SMALLEST_P))), np.min(r or [q_values * np.nan], axis=0)


def _outlier_p_values(differences: Floats) -> Floats:
    """Returns the chi-square p of each row's Mahalanobis distance, by a minimum covariance determinant.

    The concentration steps of Rousseeuw and Van Driessen (1999) start from the rows nearest the median.
    scikit-learn's MinCovDet starts at random, so its distances can vary with the seed. It also took 1 s for
    4,151 proteins in 5 fractions, where this takes 0.01 s.
    """
    p_values, is_complete = np.full(len(differences), np.nan), ~np.isnan(differences).any(axis=1)
    rows = differences[is_complete]
    if len(rows) < _PROTEINS_FOR_EACH_FRACTION * differences.shape[1]:
        return p_values
    distances, core = ((rows - np.median(rows, axis=0)) ** 2).sum(axis=1), np.zeros(len(rows), np.bool_)
    for _ in range(_MOST_STEPS):
        last, core = core, distances <= np.quantile(distances, _SUPPORT)
        if (core == last).all():
            break
        # Shares sum to 1, so their differences have one dimension fewer than fractions.
        variances, axes = np.linalg.eigh(np.cov(rows[core].T))
        is_used = variances > max(1e-10 * variances[-1], 1e-24)
        distances = (((rows - rows[core].mean(axis=0)) @ axes[:, is_used]) ** 2 / variances[is_used]).sum(
            axis=1
        )
    if (median := np.median(distances)) > 0:
        p_values[is_complete] = chi2.sf(distances * chi2.median(is_used.sum()) / median, is_used.sum())
    return p_values
