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
