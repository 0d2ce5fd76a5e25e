"""How well scores put true pairs before false ones."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Mask

# The precision of fewer pairs than this is luck.
_FEWEST_PREDICTED = 20


class Ranking(NamedTuple):
    auroc: float
    average_precision: float


def ranking(is_true: Mask, scores: Floats) -> Ranking:
    """Returns the AUROC and the average precision of the scores. Pairs without a score tie last."""
    _, n_pairs, n_true = _reaching(is_true, np.nan_to_num(scores, nan=-2))
    recalls, false_rates = (np.append(0, counts / counts[-1]) for counts in (n_true, n_pairs - n_true))
    auroc = (np.diff(false_rates) * (recalls[1:] + recalls[:-1])).sum() / 2
    return Ranking(float(auroc), float((np.diff(recalls) * n_true / n_pairs).sum()))


def threshold_for(is_true: Mask, scores: Floats, precision: float) -> float | None:
    """Returns the lowest score at and above which the pairs reach this precision; None if there is none."""
    thresholds, n_pairs, n_true = _reaching(is_true, scores)
    reached = thresholds[(n_true / n_pairs >= precision) & (n_pairs >= _FEWEST_PREDICTED)]
    return float(reached.min()) if len(reached) else None


def _reaching(is_true: Mask, scores: Floats) -> tuple[Floats, Indices, Indices]:
    """Returns each distinct score from the highest down, and the pairs and the true pairs that reach it."""
    distinct, counts = np.unique(scores, return_counts=True)
    n_true = is_true.sum() - np.searchsorted(np.sort(scores[is_true]), distinct)
    return distinct[::-1], counts[::-1].cumsum(), n_true[::-1]
