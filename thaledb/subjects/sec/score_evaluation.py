"""The rows of interaction_evaluation: the model and the papers' rule on the pairs of known proteins."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...analytics.arrays import Floats, Indices, Mask
from ...analytics.sec.correlation import correlated_pairs
from ...analytics.sec.pair_features import Run
from ...analytics.stats.ranking import ranking, threshold_for


class Evaluation(NamedTuple):
    method: str
    n_pairs: int
    n_known_pairs: int
    auroc: float
    average_precision: float
    n_predicted: int
    precision: float | None
    recall: float
    false_positive_rate: float
    fold_seed: int | None = None
    threshold: float | None = None
    is_stored: bool = False


def evaluate(method: str, is_true: Mask, scores: Floats, predicted: Mask) -> Evaluation:
    n_true, n_predicted, n_right = (int(mask.sum()) for mask in (is_true, predicted, is_true & predicted))
    return Evaluation(
        method,
        len(is_true),
        n_true,
        *ranking(is_true, scores),
        n_predicted,
        precision=n_right / n_predicted if n_predicted else None,
        recall=n_right / n_true,
        false_positive_rate=(n_predicted - n_right) / (len(is_true) - n_true),
    )


def evaluate_model(is_true: Mask, scores: Floats, precision: float, seed: int) -> Evaluation:
    threshold = threshold_for(is_true, scores, precision)
    predicted = scores >= (np.inf if threshold is None else threshold)
    return evaluate("interaction_score", is_true, scores, predicted)._replace(
        fold_seed=seed, threshold=threshold
    )


def mean_r(runs: Sequence[Run], min_points: Sequence[int], proteins: Indices) -> Floats:
    """Averages the papers' r between these proteins, over the runs in which a pair has one."""
    total, count = np.zeros((2, len(proteins), len(proteins)))
    for run, least in zip(runs, min_points, strict=True):
        is_known = np.isin(run.proteins, proteins)
        indices, profiles = np.searchsorted(proteins, run.proteins[is_known]), run.profiles[is_known]
        for pairs in correlated_pairs(profiles, np.full(len(profiles), profiles.shape[1]), least, -1):
            total[indices[pairs.first], indices[pairs.second]] += pairs.r
            count[indices[pairs.first], indices[pairs.second]] += 1
    return np.asarray(total / np.where(count > 0, count, np.nan))
