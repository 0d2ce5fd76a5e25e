"""q-values from decoys or from probabilities."""

import numpy as np

from ..arrays import Floats, Mask


def q_values(scores: Floats, is_decoy: Mask) -> Floats:
    """The lowest decoys / targets of any threshold that lets each score pass. Higher scores are better.

    Equal scores pass or fail together, so the order of the rows changes nothing.
    """
    distinct, place = np.unique(-scores, return_inverse=True)
    decoys, targets = (
        np.bincount(place[chosen], minlength=len(distinct)).cumsum() for chosen in (is_decoy, ~is_decoy)
    )
    rates = np.minimum(decoys / np.maximum(targets, 1), 1)
    return np.asarray(np.minimum.accumulate(rates[::-1])[::-1][place])


def q_values_from_probabilities(probabilities: Floats) -> Floats:
    """The mean chance of being wrong among the matches that are at least as probable."""
    distinct, place, counts = np.unique(-probabilities, return_inverse=True, return_counts=True)
    return np.asarray((((1 + distinct) * counts).cumsum() / counts.cumsum())[place])
