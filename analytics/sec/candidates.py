"""Proteins that share a complex's peak in every replicate, and how many would do so by chance."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Singles
from .cleaning import shapes
from .shared_peaks import Summits

MOST_CANDIDATES = 20

_LEAST_R = 0.7
_DECOYS_AT_A_PLACE, _DECOY_SIZE = 30, 3


class Candidates(NamedTuple):
    """The candidates of one complex, best first."""

    proteins: Indices
    r: Floats
    n_by_chance: Floats


class CandidateSearch:
    """Searches all proteins of a condition. Replicates have the same rows and columns, and maxima of 1.

    r is the mean of two correlations, around the peak and over the whole run, averaged over the members.
    Chance is what decoys attract: a protein that peaks there or on either side, with the two most like it.
    """

    def __init__(self, replicates: Sequence[Floats], peak_width: float, window_length: int) -> None:
        self._replicates, self._length = replicates, window_length
        self._whole = [shapes(profiles) for profiles in replicates]
        self._peaks_near = np.logical_and.reduce([Summits(each, peak_width).is_near for each in replicates])
        self._places: dict[int, tuple[Indices, Singles]] = {}
        self._decoys: dict[int, tuple[Indices, Floats]] = {}

    def of(self, apex: int, coeluting: Indices, listed: Indices, is_void: bool) -> Candidates:
        """Ranks the proteins that peak at the apex and are not listed."""
        proteins, vectors = self._at(apex)
        members = self._vectors(apex, coeluting)
        n_seen = np.maximum(members.any(axis=2).sum(axis=1), 1).astype(np.float32)
        [r] = _worst_r(vectors, members.sum(axis=1, keepdims=True) / n_seen[:, np.newaxis, np.newaxis])
        passing = np.flatnonzero((r >= _LEAST_R) & ~np.isin(proteins, listed))
        best = passing[np.argsort(-r[passing], kind="stable")[:MOST_CANDIDATES]]
        if not len(best):
            return Candidates(best, np.zeros(0), np.zeros(0))
        # Nothing beside the void volume is as crowded as it is.
        sides = [] if is_void else [apex - self._length // 2, apex + self._length // 2]
        places = [apex, *(side for side in sides if 0 <= side < self._peaks_near.shape[1])]
        by_place = [self._attracted(place, listed, r[best]) for place in places]
        return Candidates(proteins[best], r[best], np.median(by_place, axis=0))

    def _vectors(self, apex: int, proteins: Indices) -> Singles:
        """Returns replicates x proteins x values, whose dot products are r."""
        columns = slice(max(apex - self._length // 2, 0), apex + self._length // 2 + 1)
        both = zip(self._replicates, self._whole, strict=True)
        halves = [
            np.hstack([shapes(profiles[proteins, columns]), whole[proteins]]) for profiles, whole in both
        ]
        return np.asarray(np.array(halves) * np.float32(np.sqrt(0.5)))

    def _at(self, apex: int) -> tuple[Indices, Singles]:
        if apex not in self._places:
            proteins = np.flatnonzero(self._peaks_near[:, apex])
            self._places[apex] = proteins, self._vectors(apex, proteins)
        return self._places[apex]

    def _attracted(self, apex: int, listed: Indices, least_r: Floats) -> Floats:
        """Returns how many proteins a decoy at this place attracts at each r. The complex takes no part."""
        is_other = ~np.isin(self._at(apex)[0], listed)
        decoys, r = self._decoys_at(apex)
        of_others = r[is_other[decoys].all(axis=1)][:, is_other]
        high = np.sort(of_others[of_others >= least_r.min()])
        return np.asarray((len(high) - np.searchsorted(high, least_r)) / max(len(of_others), 1))

    def _decoys_at(self, apex: int) -> tuple[Indices, Floats]:
        """Returns each decoy's members, and its r with each other protein that peaks at this place."""
        if apex not in self._decoys:
            proteins, vectors = self._at(apex)
            seeds = np.random.default_rng(apex).permutation(len(proteins))[:_DECOYS_AT_A_PLACE]
            decoys = _highest(_worst_r(vectors, vectors[:, seeds]), _DECOY_SIZE)
            r = _worst_r(vectors, vectors[:, decoys].sum(axis=2) / np.float32(_DECOY_SIZE))
            np.put_along_axis(r, decoys, -1, axis=1)
            self._decoys[apex] = decoys, r
        return self._decoys[apex]


def _highest(values: Floats, count: int) -> Indices:
    """Returns the columns of each row's few highest values, far sooner than a sort. It spoils `values`."""
    columns = np.zeros((len(values), min(count, values.shape[1])), np.intp)
    for place in range(columns.shape[1]):
        columns[:, place] = values.argmax(axis=1)
        values[np.arange(len(values)), columns[:, place]] = -np.inf
    return columns


def _worst_r(vectors: Singles, of_groups: Singles) -> Floats:
    """Returns groups x proteins: the mean r with the group, in the replicate where that is lowest."""
    return np.asarray((of_groups @ vectors.swapaxes(1, 2)).min(axis=0), np.float64)
