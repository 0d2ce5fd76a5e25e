"""Does a protein's profile differ between conditions by more than between replicates?"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices
from ..stats.moderated_t import benjamini_hochberg
from ..stats.variance_prior import rank_polynomials
from .distortion import nearest, undistorted_deviations
from .labels import Comparison, Labels, has_run, mean_of_runs

FEWEST_PROTEINS = 30
_NEIGHBOURS, _NEIGHBOURS_FOR_NOISE, _NOISIEST_NEIGHBOUR, _SHRINKAGE = 60, 50, 2, 0.3
_PRIOR_DF, _MOST_LIKENESS, _TAIL = 1, 0.55, 30
_CELLS_AT_ONCE, _NO_NOISE = 4_000_000, 1e-18


class ProfileTest(NamedTuple):
    """Each protein's test, which is NaN if it has too few replicates, and its shapes without distortion."""

    statistic: Floats
    p_value: Floats
    q_value: Floats
    shapes: Floats


def compare_profiles(
    shapes: Floats, labels: Labels, traits: Sequence[Floats] = (), by_neighbours: bool = False
) -> ProfileTest:
    """Tests each protein against what relabelled replicates give for all proteins together.

    The statistic is the squared distance between the conditions' means, over the spread of the replicates.
    That spread is moderated by the one of proteins with like `traits`. `by_neighbours` is for gradients, in
    which hundreds of proteins share an organelle's profile, and so its distortion and its noise.
    """
    statistic, p_value = np.full((2, len(shapes)), np.nan)
    is_tested = labels.compare(shapes).df > 0
    if is_tested.sum() >= FEWEST_PROTEINS:
        shapes, consensus = shapes.copy(), mean_of_runs(shapes[is_tested])
        neighbours = nearest(consensus, _NEIGHBOURS) if by_neighbours else None
        deviations = undistorted_deviations(shapes[is_tested], neighbours)
        shapes[is_tested] = consensus[:, np.newaxis] + deviations
        if np.median(_variances(labels.compare(deviations))) > _NO_NOISE:
            if neighbours is not None:
                deviations = _whitened(deviations, labels, neighbours[:, :_NEIGHBOURS_FOR_NOISE])
            of_shape = [(consensus**2).sum(axis=1), np.ptp(consensus, axis=1)]
            prior = _prior(deviations, labels, [*(trait[is_tested] for trait in traits), *of_shape])
            statistic[is_tested] = _statistics(labels.compare(deviations), prior)
            p_value[is_tested] = _p_values(statistic[is_tested], _null(deviations, labels, prior))
    return ProfileTest(statistic, p_value, benjamini_hochberg(p_value), shapes)


def _variances(found: Comparison) -> Floats:
    return np.asarray(np.einsum("prf,prf->p", found.residuals, found.residuals) / found.df)


def _whitened(deviations: Floats, labels: Labels, neighbours: Indices) -> Floats:
    """Measures each protein's deviations against the covariance of its neighbours' replicates."""
    found, n_fractions = labels.compare(deviations), deviations.shape[2]
    variances = _variances(found)
    noise = found.residuals / np.sqrt(found.df)[:, np.newaxis, np.newaxis]
    whitened = np.empty_like(deviations)
    for rows in np.array_split(np.arange(len(noise)), 1 + noise.size * neighbours.shape[1] // _CELLS_AT_ONCE):
        around = variances[neighbours[rows]] + 1e-6 * np.median(variances)
        weights = np.minimum(1, _NOISIEST_NEIGHBOUR * np.median(around, axis=1, keepdims=True) / around)
        samples = noise[neighbours[rows]] * np.sqrt(weights)[..., np.newaxis, np.newaxis]
        samples = samples.reshape(len(rows), -1, n_fractions)
        covariances = samples.swapaxes(1, 2) @ samples
        added = _SHRINKAGE * (weights * around).sum(axis=1) / n_fractions
        roots = np.linalg.cholesky(covariances + added[:, np.newaxis, np.newaxis] * np.eye(n_fractions))
        whitened[rows] = deviations[rows] @ np.linalg.inv(roots).swapaxes(1, 2)
    return whitened


def _prior(deviations: Floats, labels: Labels, traits: Sequence[Floats]) -> Floats:
    """Returns the variance that is usual for proteins with each one's traits and number of runs."""
    variances = _variances(labels.compare(deviations))
    degree = min(len(variances) // 100, 3)
    curves = np.column_stack(
        [*(rank_polynomials(trait, degree) for trait in traits), has_run(deviations).sum(axis=1)]
    )
    logs = np.log(variances + 1e-3 * np.median(variances))
    return np.asarray(np.exp(curves @ np.linalg.lstsq(curves, logs)[0]))


def _statistics(found: Comparison, prior: Floats) -> Floats:
    """Returns the statistics as multiples of their median.

    Runs that were made together share errors, which raise all statistics of some labels and not of others.
    """
    moderated = (found.df * _variances(found) + _PRIOR_DF * prior) / (found.df + _PRIOR_DF)
    ratios = (found.difference**2).sum(axis=1) / moderated
    return np.asarray(ratios / max(float(np.median(ratios)), 1e-6))


def _null(deviations: Floats, labels: Labels, prior: Floats) -> Floats:
    """Returns the sorted statistics of all proteins under other labels."""
    statistics = [np.zeros(0)]
    for other in labels.relabellings():
        found = other.compare(deviations)
        # Where runs are missing, the other labels may be the true ones in all that are left.
        is_null = (found.df > 0) & (labels.likeness(other, has_run(deviations)) <= _MOST_LIKENESS)
        if is_null.any():
            kept = Comparison(found.difference[is_null], found.residuals[is_null], found.df[is_null])
            statistics.append(_statistics(kept, prior[is_null]))
    return np.sort(np.concatenate(statistics))


def _p_values(statistics: Floats, null: Floats) -> Floats:
    """Returns the share of the null that is as large as each statistic.

    Beyond the largest of the null, the share falls as a power law that is fitted to its tail (Hill 1975).
    """
    n_tail = min(_TAIL, int(np.count_nonzero(null)) // 2)
    if n_tail < FEWEST_PROTEINS // 2:
        return np.full(len(statistics), np.nan)
    start = null[-n_tail - 1]
    heaviness = max(np.log(null[-n_tail:] / start).mean(), 1e-3)
    beyond = np.minimum(1, n_tail * (np.maximum(statistics, start) / start) ** (-1 / heaviness))
    as_large = len(null) - np.searchsorted(null, statistics)
    return np.asarray(np.where(as_large > 0, as_large, beyond) / len(null))
