"""How well scores put true pairs before false ones."""

from typing import NamedTuple

import numpy as np
from sklearn.metrics import average_precision_score, precision_recall_curve, roc_auc_score

from ..arrays import Floats, Mask

# The precision of fewer pairs than this is luck.
_FEWEST_PREDICTED = 20


class Ranking(NamedTuple):
    auroc: float
    average_precision: float


def ranking(is_true: Mask, scores: Floats) -> Ranking:
    """Returns the AUROC and the average precision of the scores. Pairs without a score tie last."""
    scores = np.nan_to_num(scores, nan=-2)
    return Ranking(float(roc_auc_score(is_true, scores)), float(average_precision_score(is_true, scores)))


def threshold_for(is_true: Mask, scores: Floats, precision: float) -> float | None:
    """Returns the lowest score at and above which the pairs reach this precision; None if there is none."""
    precisions, _, thresholds = precision_recall_curve(is_true, scores)
    n_predicted = len(scores) - np.searchsorted(np.sort(scores), thresholds)
    reached = thresholds[(precisions[:-1] >= precision) & (n_predicted >= _FEWEST_PREDICTED)]
    return float(reached.min()) if len(reached) else None
