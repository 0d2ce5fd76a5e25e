"""The members of a set of proteins that elute together best.

A group's total is the sum of its pairs' evidence, less a cost for each pair. The best group of a window is
found by dropping, one after the other, the member that adds least.
"""

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Indices, Mask
from ..compiled import compiled
from .coelution import PER_UNIT, Evidence

_COST = round(1.5 * PER_UNIT)  # a member must be more alike with the others than four in five pairs are


def best_group(evidence: Evidence, window: int, members: Indices) -> tuple[float, Indices]:
    """Returns the highest total of a group in one window, and its members."""
    present = members[evidence.is_present[window, members]].astype(np.intp)
    total, size = _thin_out(evidence.of_pairs[window], present, np.empty(len(present), np.int64))
    return total / PER_UNIT, np.sort(present[:size])


def best_totals(evidence: Evidence, sets: Indices) -> tuple[Floats, Indices]:
    """Returns, for each row of proteins, the highest total of a group in any window, and that window."""
    totals, windows = _best_of_each(*evidence, np.ascontiguousarray(sets, np.intp))
    return totals / PER_UNIT, windows


def random_sets(random: np.random.Generator, deck: Indices, count: int, size: int) -> Indices:
    """Draws rows of different proteins."""
    return _dealt(random.integers(np.arange(size), len(deck), (count, size)), deck.copy())


@compiled
def _dealt(picks: Indices, deck: Indices) -> Indices:
    for row in picks:
        for place in range(len(row)):
            deck[place], deck[row[place]] = deck[row[place]], deck[place]
            row[place] = deck[place]
    return picks


@compiled
def _best_of_each(of_pairs: NDArray[np.uint8], is_present: Mask, sets: Indices) -> tuple[Indices, Indices]:
    totals, windows = np.full(len(sets), -_COST), np.zeros(len(sets), np.intp)
    present, adds = np.empty(sets.shape[1], np.intp), np.empty(sets.shape[1], np.int64)
    for window in range(len(of_pairs)):
        for row in range(len(sets)):
            count = 0
            for protein in sets[row]:
                present[count] = protein
                count += is_present[window, protein]
            if count > 1:
                total, _ = _thin_out(of_pairs[window], present[:count], adds)
                if total > totals[row]:
                    totals[row], windows[row] = total, window
    return totals, windows


@compiled
def _thin_out(of_pairs: NDArray[np.uint8], members: Indices, adds: Indices) -> tuple[int, int]:
    """Returns the best group's total and size, and reorders the members so that it comes first."""
    total = 0
    for a in range(len(members)):
        adds[a] = 0
        for b in range(a):
            gain = of_pairs[members[a], members[b]] - _COST
            adds[a] += gain
            adds[b] += gain
            total += gain
    best, best_size = -_COST, 0
    for last in range(len(members) - 1, 0, -1):
        if total > best:
            best, best_size = total, last + 1
        least = 0
        for a in range(1, last + 1):
            if adds[a] < adds[least]:
                least = a
        dropped = members[least]
        total -= adds[least]
        members[least], members[last], adds[least] = members[last], dropped, adds[last]
        for a in range(last):
            adds[a] -= of_pairs[dropped, members[a]] - _COST
    return best, best_size
