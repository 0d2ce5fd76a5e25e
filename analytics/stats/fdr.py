"""q-values from decoys or from probabilities."""

import numpy as np

from ..arrays import Floats, Mask


def q_values(scores: Floats, is_decoy: Mask) -> Floats:
    """Returns each score's q-value: the lowest decoys / targets of any threshold that lets it pass.

    Higher scores are better. Equal scores pass or fail together, so the order of the rows changes nothing.
    """
    distinct, rank = np.unique(-scores, return_inverse=True)
    decoys, targets = (
        np.bincount(rank[chosen], minlength=len(distinct)).cumsum() for chosen in (is_decoy, ~is_decoy)
    )
    rates = np.minimum(decoys / np.maximum(targets, 1), 1)
    return np.asarray(np.minimum.accumulate(rates[::-1])[::-1][rank])


def q_values_from_probabilities(probabilities: Floats) -> Floats:
    """Returns each match's q-value: the mean chance of being wrong among those at least as probable."""
    distinct, rank, counts = np.unique(-probabilities, return_inverse=True, return_counts=True)
    return np.asarray((((1 + distinct) * counts).cumsum() / counts.cumsum())[rank])


def storey_q_values(p_values: Floats) -> Floats:
    """Returns q-values that allow for the share of true findings, which the p-values above a half tell.

    It is the form that holds for few tests too (Storey, Taylor and Siegmund 2004), in which those p-values
    are never called. No q-value is below its own p-value.
    """
    order, is_high = np.argsort(p_values), p_values > 0.5
    n_null = min(2 * (is_high.sum() + 1), len(p_values))
    rates = np.where(is_high[order], 1, p_values[order] * n_null / np.arange(1, len(order) + 1))
    q_values = np.empty(len(p_values))
    q_values[order] = np.minimum.accumulate(rates[::-1])[::-1]
    return np.clip(q_values, p_values, 1)
