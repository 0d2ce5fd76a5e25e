"""Spearman's correlation, without the second that scipy.stats takes to import."""

import numpy as np

from ..arrays import Floats


def rank_correlation(x: Floats, y: Floats) -> float:
    """Returns the correlation of the ranks, with ties at their mean rank. It is 0 if either never varies."""
    a, b = _centred_ranks(x), _centred_ranks(y)
    lengths = np.linalg.norm(a) * np.linalg.norm(b)
    return float(a @ b / lengths) if lengths else 0.0


def _centred_ranks(values: Floats) -> Floats:
    ordered = np.sort(values)
    return (np.searchsorted(ordered, values) + np.searchsorted(ordered, values, "right") - len(values)) / 2
