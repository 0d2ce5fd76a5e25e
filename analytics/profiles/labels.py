"""Which runs are of which condition, and the other ways in which they could have been labelled."""

from itertools import combinations, product
from math import comb
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Mask

FEWEST_REPLICATES = 2
_MOST_RELABELLINGS = 24


class Comparison(NamedTuple):
    """How each protein differs between two groups of runs, and within them."""

    difference: Floats
    """Scaled so that it varies as much as a single run does."""
    residuals: Floats
    df: Indices
    """0 for a protein with too few replicates."""


class Labels(NamedTuple):
    """Which runs are of the test condition. If paired, the two halves of the runs pair up in order."""

    is_test: Mask
    paired: bool = False

    def compare(self, shapes: Floats) -> Comparison:
        """Compares the test's runs with the control's."""
        if self.paired:
            first, second = np.split(shapes, 2, axis=1)
            n, mean, residuals = _summarise((first - second) * self._signs()[:, np.newaxis] / np.sqrt(2))
            return Comparison(mean * np.sqrt(n)[:, np.newaxis], residuals, np.maximum(n - 1, 0))
        n_test, of_test, in_test = _summarise(shapes[:, self.is_test])
        n_control, of_control, in_control = _summarise(shapes[:, ~self.is_test])
        scale = np.sqrt(n_test * n_control / np.maximum(n_test + n_control, 1))
        return Comparison(
            (of_test - of_control) * scale[:, np.newaxis],
            np.concatenate([in_test, in_control], axis=1),
            np.where(np.minimum(n_test, n_control) >= FEWEST_REPLICATES, n_test + n_control - 2, 0),
        )

    def relabellings(self) -> list["Labels"]:
        """Lists other labels that mix the conditions as evenly as can be, so that real changes cancel."""
        if self.paired:
            n_pairs = len(self.is_test) // 2
            swaps = _choices([np.arange(n_pairs)], [n_pairs // 2])
            chosen = [np.concatenate([swapped, swapped + n_pairs]) for swapped in swaps]
        else:
            sides = [np.flatnonzero(self.is_test), np.flatnonzero(~self.is_test)]
            n_swapped = round(len(sides[0]) * len(sides[1]) / len(self.is_test))
            chosen = _choices(sides, [n_swapped, n_swapped])
        others = (self.is_test ^ np.isin(np.arange(len(self.is_test)), swapped) for swapped in chosen)
        # Labels and their opposite give the same statistic.
        distinct = {(other ^ other[0]).tobytes(): Labels(other, self.paired) for other in others}
        return list(distinct.values())[:_MOST_RELABELLINGS]

    def likeness(self, other: "Labels", is_present: Mask) -> Floats:
        """Returns how closely two sets of labels agree, from 0 to 1, in the runs that have each protein."""
        if self.paired:
            has_pair = np.logical_and(*np.split(is_present, 2, axis=1))
            agreement = has_pair @ (self._signs() * other._signs())
            return np.asarray(np.abs(agreement) / np.maximum(has_pair.sum(axis=1), 1))
        own, others = (
            is_present
            * (each - (is_present & each).sum(axis=1, keepdims=True) / is_present.sum(axis=1, keepdims=True))
            for each in (self.is_test, other.is_test)
        )
        sizes = np.linalg.norm(own, axis=1) * np.linalg.norm(others, axis=1)
        return np.asarray(np.abs((own * others).sum(axis=1)) / np.where(sizes > 0, sizes, 1))

    def _signs(self) -> Floats:
        """Returns 1 for each pair whose first run is the test's, and -1 for the others."""
        return np.where(np.split(self.is_test, 2)[0], 1.0, -1.0)


def has_run(shapes: Floats) -> Mask:
    """Tells for each protein which runs have it."""
    return np.asarray(~np.isnan(shapes[..., 0]))


def mean_of_runs(shapes: Floats) -> Floats:
    """Returns each protein's mean over the runs that have it, and NaN if none has."""
    n_runs = has_run(shapes).sum(axis=1, keepdims=True)
    return np.asarray(np.nansum(shapes, axis=1) / np.where(n_runs, n_runs, np.nan))


def _summarise(shapes: Floats) -> tuple[Indices, Floats, Floats]:
    """Returns each protein's number of runs, its mean and its residuals, with 0 for what is missing."""
    is_present = has_run(shapes)[..., np.newaxis]
    values, n_runs = np.where(is_present, shapes, 0), is_present.sum(axis=1)
    mean = values.sum(axis=1) / np.maximum(n_runs, 1)
    return n_runs[:, 0], mean, (values - mean[:, np.newaxis]) * is_present


def _choices(groups: list[Indices], counts: list[int]) -> list[Indices]:
    """Lists the ways to choose so many of each group: all if they are few, or else a fixed sample."""
    wanted = list(zip(groups, counts, strict=True))
    if np.prod([float(comb(len(group), count)) for group, count in wanted]) <= 2 * _MOST_RELABELLINGS:
        ways = product(*(combinations(group, count) for group, count in wanted))
        return [np.concatenate(way) for way in ways]
    random = np.random.default_rng(0)
    return [
        np.concatenate([random.choice(group, count, replace=False) for group, count in wanted])
        for _ in range(2 * _MOST_RELABELLINGS)
    ]
