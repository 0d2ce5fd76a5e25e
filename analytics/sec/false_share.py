"""Estimating the share of false pairs among all that reach a score, or among a network's edges.

Partners lie in one compartment, and false pairs lie apart about as often as random ones. So the share of
pairs that lie apart, over that of random pairs, estimates the false share. It is a lower bound, since
proteins of one compartment tend to elute alike even where they are no partners.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, Indices, Mask
from ..compiled import compiled
from .interaction_model import MILLION, Millionths

STEP = 1000
"""Pairs are counted in steps of this many millionths of the score."""
FEWEST_LOCATED_PAIRS = 30
FEWEST_MARKERS = 50
LEAST_MARKED_SHARE = 0.1
LEAST_CHANCE_APART = 0.5
"""Below this, one compartment has most markers, and lying together says next to nothing."""

_N_STEPS = MILLION // STEP + 1
_FEWEST_HELD_OUT = 20
_Z = 1.645  # of a one-sided confidence limit of 95%


class Tally(NamedTuple):
    """The scored pairs, counted by the step of their score and by where their partners lie."""

    counts: Indices
    """For each step, the pairs that are not located, that lie together, and that lie apart."""
    best_steps: Indices
    """For each protein, the highest step of its located pairs; -1 if it has none."""

    @classmethod
    def of(cls, band: Millionths, top: int, compartments: Indices) -> "Tally":
        """Counts a band of scores that starts at the protein `top`. A compartment of -1 is unknown."""
        tally = cls(np.zeros((_N_STEPS, 3), np.intp), np.full(len(compartments), -1))
        _count(band, compartments[top:], tally.counts, tally.best_steps[top:])
        return tally

    def plus(self, other: "Tally") -> "Tally":
        """Returns the tally of the pairs of both."""
        return Tally(self.counts + other.counts, np.maximum(self.best_steps, other.best_steps))

    @property
    def n_markers(self) -> int:
        """The proteins that are in a located pair."""
        return int((self.best_steps >= 0).sum())

    @property
    def chance_apart(self) -> float | None:
        """The share of all located pairs that lie apart; None if there are none."""
        _, n_together, n_apart = self.counts.sum(axis=0)
        return float(n_apart / (n_together + n_apart)) if n_together + n_apart else None

    @property
    def has_enough_markers(self) -> bool:
        """Whether enough of the proteins have a marker to speak for all."""
        return self.n_markers >= max(FEWEST_MARKERS, LEAST_MARKED_SHARE * len(self.best_steps))


class FalseShares(NamedTuple):
    """For each step of the score that has a pair, from the lowest up: the pairs that reach it."""

    millionths: Indices
    n_pairs: Indices
    n_located: Indices
    n_apart: Indices
    false_share: Floats
    by_markers: bool

    def lowest_within(self, max_false_share: float) -> int | None:
        """Returns the lowest score, in millionths, whose estimate is at most this; None if there is none."""
        within = self.millionths[self.false_share <= max_false_share]
        return int(within[0]) if len(within) else None


def false_shares(tally: Tally, held_out: Millionths, is_true: Mask) -> FalseShares:
    """Estimates the false share at each score by the markers, or else by the held-out pairs' scores."""
    n_pairs, n_located, n_apart = (_reaching(tally.counts[:, kind:].sum(axis=1)) for kind in range(3))
    chance = tally.chance_apart or 0
    if by_markers := tally.has_enough_markers and chance >= LEAST_CHANCE_APART:
        n_proteins = _n_reaching(tally.best_steps[tally.best_steps >= 0])
        limits = most_apart(n_apart, n_located, n_proteins) / chance
        estimates = np.where(n_located >= FEWEST_LOCATED_PAIRS, limits, 1)
    else:
        estimates = _by_held_out_pairs(n_pairs, held_out // STEP, is_true)
    # As with q-values, a score has the estimate of the best list that includes it.
    monotone = np.minimum.accumulate(np.minimum(estimates, 1))
    steps = np.flatnonzero(tally.counts.any(axis=1))
    columns = n_pairs[steps], n_located[steps], n_apart[steps]
    return FalseShares(steps * STEP, *columns, monotone[steps], by_markers)


def most_apart(n_apart: ArrayLike, n_located: ArrayLike, n_proteins: ArrayLike) -> Floats:
    """Returns the upper confidence limit of the share of located pairs that lie apart.

    Pairs that share proteins are not independent, so they count as no more than their proteins.
    """
    share = np.divide(n_apart, np.maximum(n_located, 1))
    return _upper_limit(share, np.maximum(np.minimum(n_located, n_proteins), 1))


def _by_held_out_pairs(n_pairs: Indices, steps: Millionths, is_true: Mask) -> Floats:
    """Returns the held-out rate of false positives times all pairs, over the pairs that reach each step."""
    n_held_out, n_false = _n_reaching(steps), _n_reaching(steps[~is_true])
    expected = _upper_limit(n_false / n_false[0], n_false[0]) * n_pairs[0] / np.maximum(n_pairs, 1)
    # Other proteins may outscore the known ones for no good reason, which would pass for true pairs. True
    # pairs are rarer among them, so the share cannot be less than it is among the known proteins.
    among_known = np.where(n_held_out >= _FEWEST_HELD_OUT, n_false / np.maximum(n_held_out, 1), 1)
    return np.asarray(np.maximum(expected, among_known))


def _upper_limit(share: Floats, n: Indices) -> Floats:
    """Returns Wilson's upper confidence limit of a share of n."""
    margin = _Z * np.sqrt(share * (1 - share) / n + (_Z / (2 * n)) ** 2)
    return np.asarray((share + _Z**2 / (2 * n) + margin) / (1 + _Z**2 / n))


def _n_reaching(steps: Indices | Millionths) -> Indices:
    return _reaching(np.bincount(steps, minlength=_N_STEPS))


def _reaching(by_step: Indices) -> Indices:
    return by_step[::-1].cumsum()[::-1]


@compiled
def _count(band: Millionths, compartments: Indices, counts: Indices, best_steps: Indices) -> None:
    for i in range(band.shape[0]):
        own, best = compartments[i], best_steps[i]
        for j in range(i + 1, band.shape[1]):
            if band[i, j] >= 0:
                step, is_located = band[i, j] // STEP, (own >= 0) & (compartments[j] >= 0)
                counts[step, is_located * (1 + (own != compartments[j]))] += 1
                located_step = (step + 1) * is_located - 1
                best, best_steps[j] = max(best, located_step), max(best_steps[j], located_step)
        best_steps[i] = best
