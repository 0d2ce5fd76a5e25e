"""The test of known complexes against decoys: random sets of the same sizes (after Heusel et al. 2019)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices
from ..compiled import in_threads
from ..stats.fdr import storey_q_values
from .coeluting_groups import best_totals, random_sets
from .coelution import Evidence

_DECOYS_EACH, _FEWEST_DECOYS, _MOST_DECOYS_EACH = 60, 10_000, 2000
_SMALLEST_DECK, _DECK_IN_SIZES = 30, 3
_SMALLEST_POOL, _POOL_IN_SIZES = 500, 10
_LEVELS = np.array([0.02, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9])
_SIZE_STEP = 1.4
_SCALE_PROTEINS, _FEWEST_FOR_SCALE = 8000, 100


class ScoreScale:
    """Puts the totals of sets of any size on one scale: about -log10 of the share of decoys that reach them.

    It is learned from decoys of its own, so that those of the test are treated just as the complexes are.
    """

    def __init__(self, evidence: Evidence, deck: Indices, sizes: Indices, seed: int) -> None:
        n_steps = int(np.log(sizes.max() / sizes.min()) / np.log(_SIZE_STEP)) + 2
        self._sizes = np.unique(np.geomspace(sizes.min(), sizes.max(), n_steps).round().astype(np.intp))

        def landmarks(size: int) -> Floats:
            count = max(_SCALE_PROTEINS // size, _FEWEST_FOR_SCALE)
            totals = _decoy_totals(evidence, deck, np.random.default_rng([seed, 0, size]), count, size)
            quantiles = np.quantile(totals, _LEVELS)
            return np.append(
                quantiles, max(np.maximum(totals - quantiles[-1], 0).mean() / (1 - _LEVELS[-1]), 0.5)
            )

        self._landmarks = np.array(list(in_threads(landmarks, self._sizes)))

    def scores(self, totals: Floats, size: int) -> Floats:
        """Scores the totals of sets of one size. Beyond the last level the tail is exponential."""
        *quantiles, tail = (np.interp(size, self._sizes, each) for each in self._landmarks.T)
        rising = np.array(quantiles) + 1e-6 * np.arange(len(quantiles))
        beyond = np.maximum(totals - rising[-1], 0) / tail / np.log(10)
        return np.asarray(np.interp(totals, rising, -np.log10(1 - _LEVELS), left=0) + beyond)


class ComplexTest(NamedTuple):
    """Each set's score, p-value and q-value, and the window of its best group."""

    scores: Floats
    p_values: Floats
    q_values: Floats
    windows: Indices
    scale: ScoreScale


def pool_and_deck(members: Indices, largest_set: int, amounts: Floats) -> tuple[Indices, Indices]:
    """Returns the proteins whose pairs are ranked, and the places among them that decoys are dealt from.

    Both are a source's members, made up with proteins of like abundance where they are few. Decoys from one
    or two complexes alone would be those complexes again. But the deck gets as few others as will do: they
    are less alike than members of complexes are, and make weak decoys.
    """
    ranks = np.argsort(np.argsort(amounts, kind="stable"))
    of_members = np.sort(ranks[members])
    after = np.searchsorted(of_members, ranks).clip(max=len(members) - 1)
    distances = np.minimum(
        np.abs(ranks - of_members[after]), np.abs(ranks - of_members[(after - 1).clip(min=0)])
    )
    nearest = np.lexsort((-ranks, distances))
    pool = np.sort(nearest[: max(len(members), _SMALLEST_POOL, _POOL_IN_SIZES * largest_set)])
    deck = nearest[: max(len(members), _SMALLEST_DECK, _DECK_IN_SIZES * largest_set)]
    return pool, np.searchsorted(pool, np.sort(deck))


def against_decoys(evidence: Evidence, deck: Indices, sets: Sequence[Indices], seed: int) -> ComplexTest:
    """Tests distinct sets of proteins. Each gets equally many decoys of its size, and these are pooled."""
    sizes = np.array([len(each) for each in sets])
    scale = ScoreScale(evidence, deck, sizes, seed)
    n_each = int(np.clip(_FEWEST_DECOYS // len(sets), _DECOYS_EACH, _MOST_DECOYS_EACH))
    scores, windows = np.zeros(len(sets)), np.zeros(len(sets), np.intp)

    def score_size(size: int) -> Floats:
        own = np.flatnonzero(sizes == size)
        totals, windows[own] = best_totals(evidence, np.array([sets[index] for index in own.tolist()]))
        scores[own] = scale.scores(totals, size)
        random = np.random.default_rng([seed, 1, size])
        return scale.scores(_decoy_totals(evidence, deck, random, n_each * len(own), size), size)

    decoys = np.sort(np.concatenate(list(in_threads(score_size, np.unique(sizes)))))
    p_values = (len(decoys) - np.searchsorted(decoys, scores) + 1) / (len(decoys) + 1)
    return ComplexTest(scores, p_values, storey_q_values(p_values), windows, scale)


def _decoy_totals(
    evidence: Evidence, deck: Indices, random: np.random.Generator, count: int, size: int
) -> Floats:
    return best_totals(evidence, random_sets(random, deck, count, size))[0]
