"""What the runs say about a pair of proteins, as numbers for a model to weigh.

No feature names a protein or looks at the known complexes, so none can carry a label across folds.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Indices, scaled_to_maximum

Singles = NDArray[np.float32]

RUN_FEATURES = (
    *("shape", "rare shape", "slope", "early shape", "late shape", "presence"),
    *("crowding", "amount difference"),
)
FEWEST_FRACTIONS = 3
"""A protein in fewer has no shape, and takes no part in that run."""

_NEAR_ONE = 1.02  # -log(this - r) spreads out the high correlations, where the partners are
_WHITENING_FLOOR = 0.3  # of the mean variance, so that directions of mere noise are not blown up
_PRESENCE_WEIGHT = 2.5  # a yes or no has a spread near 0.4, and the other features have 1
_NEIGHBOURS = 20
_SCALE_PAIRS = 20_000
_BLOCK_ROWS = 512


class Run(NamedTuple):
    """The indices of a run's proteins, and an elution profile for each."""

    proteins: Indices
    profiles: Floats


class Pairing(NamedTuple):
    """Pairs given as two equally long lists, or as a grid of each with each."""

    first: Indices
    second: Indices
    is_grid: bool = False

    def dot(self, vectors: Singles) -> Singles:
        """Returns the dot product of each pair's two rows of `vectors`."""
        a, b = vectors[self.first], vectors[self.second]
        return a @ b.T if self.is_grid else np.einsum("ij,ij->i", a, b)

    def values(self, of_proteins: NDArray[np.generic]) -> tuple[NDArray[np.generic], NDArray[np.generic]]:
        """Returns the values of the pairs' first and second proteins, shaped to broadcast together."""
        a, b = of_proteins[self.first], of_proteins[self.second]
        return (a[:, np.newaxis], b) if self.is_grid else (a, b)

    def distance(self, of_proteins: Singles) -> Singles:
        """Returns the absolute difference between each pair's two values."""
        return np.asarray(np.abs(np.subtract(*self.values(of_proteins))))


class RunFeatures:
    """One run's profiles, prepared so that RUN_FEATURES are quick to compute for any pair."""

    def __init__(self, run: Run, log_masses: Singles) -> None:
        self.row_of = np.full(len(log_masses), -1)
        self.row_of[run.proteins] = np.arange(len(run.proteins))
        scaled = scaled_to_maximum(run.profiles)
        roots, middle = np.sqrt(scaled), scaled.shape[1] // 2
        shape = _standardised(roots)
        self._sharpened = [shape, _whitened(shape), _standardised(np.diff(roots))]
        self._plain = [_standardised(roots[:, :middle]), _standardised(roots[:, middle:]), _unit(scaled > 0)]
        self._crowding = _crowding(shape)
        self._log_amounts = np.log(run.profiles.sum(axis=1)).astype(np.float32) - log_masses[run.proteins]

        first, second = np.random.default_rng(0).integers(len(scaled), size=(2, _SCALE_PAIRS))
        sample = np.array(list(self._raw(Pairing(first[first != second], second[first != second]))))
        spreads = sample.std(axis=1)
        self._means = sample.mean(axis=1)
        self._scales = np.where(spreads > 1e-4, 1 / np.maximum(spreads, 1e-4), 0).astype(np.float32)

    def of(self, rows: Pairing) -> Iterator[Singles]:
        """Yields each of RUN_FEATURES, in standard deviations from its mean over the run's random pairs."""
        for values, mean, scale in zip(self._raw(rows), self._means, self._scales, strict=True):
            yield (values - mean) * scale

    def _raw(self, rows: Pairing) -> Iterator[Singles]:
        for vectors in self._sharpened:
            yield -np.log(_NEAR_ONE - rows.dot(vectors))
        for vectors in self._plain:
            yield rows.dot(vectors)
        yield np.add(*rows.values(self._crowding))
        yield rows.distance(self._log_amounts)


class Features:
    """Every run's RUN_FEATURES, whether the pair is in each run, and how the two masses differ.

    A run's features are divided by the root of the number of runs that hold the pair, so that their sum
    has one spread however many there are.
    """

    def __init__(self, runs: Sequence[Run], masses: Floats) -> None:
        known = np.log(masses[masses > 0])
        typical = np.median(known) if len(known) else 0
        self._log_masses = np.where(masses > 0, np.log(np.fmax(masses, 1)), typical).astype(np.float32)
        self._runs = [RunFeatures(run, self._log_masses) for run in runs]
        self._in_run = np.array([run.row_of >= 0 for run in self._runs], np.float32).T.copy()
        self.n_runs = len(runs)

    def n_shared_runs(self, pairs: Pairing) -> Singles:
        """Counts the runs that hold both proteins of each pair."""
        return pairs.dot(self._in_run)

    def matrix(self, pairs: Pairing) -> Singles:
        """Returns the feature matrix, with a row for each listed pair.

        The columns go run by run: its RUN_FEATURES, and then whether the pair is in it. The last column is
        the difference in log mass.
        """
        by_run = np.zeros((len(pairs.first), self.n_runs, len(RUN_FEATURES) + 1), np.float32)
        damping = np.sqrt(np.maximum(self.n_shared_runs(pairs), 1))
        for index, run in enumerate(self._runs):
            a, b = run.row_of[pairs.first], run.row_of[pairs.second]
            present = np.flatnonzero((a >= 0) & (b >= 0))
            by_run[present, index, :-1] = (
                np.array(list(run.of(Pairing(a[present], b[present])))) / damping[present]
            ).T
            by_run[present, index, -1] = self._presence
        return np.column_stack([by_run.reshape(len(by_run), -1), pairs.distance(self._log_masses)])

    def weighted_sum(self, first: Indices, second: Indices, weights: Floats) -> Singles:
        """Computes `matrix` times the weights for a whole grid of pairs, without building the matrix."""
        grid = Pairing(first, second, is_grid=True)
        by_run = weights[:-1].reshape(self.n_runs, -1).astype(np.float32)
        total = np.zeros((len(first), len(second)), np.float32)
        for run, run_weights in zip(self._runs, by_run, strict=True):
            a, b = run.row_of[first], run.row_of[second]
            features = run.of(Pairing(a[a >= 0], b[b >= 0], is_grid=True))
            total[np.ix_(a >= 0, b >= 0)] += sum(map(np.multiply, features, run_weights))
        total /= np.sqrt(np.maximum(self.n_shared_runs(grid), 1))
        total += (self._in_run[first] * by_run[:, -1] * self._presence) @ self._in_run[second].T
        return total + np.float32(weights[-1]) * grid.distance(self._log_masses)

    @property
    def _presence(self) -> float:
        """What being in a run counts, so that the sum over the runs has a spread near 1 as well."""
        return float(_PRESENCE_WEIGHT / np.sqrt(self.n_runs))


def _unit(rows: NDArray[np.generic]) -> Singles:
    """Scales each row to length 1. A row of next to no length becomes zeros."""
    values = rows.astype(np.float64)
    lengths = np.linalg.norm(values, axis=1, keepdims=True)
    return np.asarray(values / np.where(lengths > 1e-6, lengths, np.inf), np.float32)


def _standardised(rows: Floats) -> Singles:
    """Centres each row and scales it to length 1, so that the dot product of two is their correlation."""
    return _unit(rows - rows.mean(axis=1, keepdims=True))


def _whitened(shapes: Singles) -> Singles:
    """Tones down what most proteins' shapes share, so that agreeing in something rare counts more."""
    centred = shapes - shapes.mean(axis=0, dtype=np.float64)
    variances, directions = np.linalg.eigh(centred.T @ centred / len(centred))
    return _unit(centred @ directions / np.sqrt(variances + _WHITENING_FLOOR * variances.mean() + 1e-9))


def _crowding(shapes: Singles) -> Singles:
    """Measures how like its nearest neighbours each profile is. In a crowd, a high correlation says less."""
    n_nearest = min(_NEIGHBOURS + 1, len(shapes))
    means = []
    for top in range(0, len(shapes), _BLOCK_ROWS):
        nearest = np.partition(shapes[top : top + _BLOCK_ROWS] @ shapes.T, -n_nearest)[:, -n_nearest:]
        means.append((nearest.sum(axis=1) - nearest.max(axis=1)) / (n_nearest - 1))
    return np.asarray(-np.log(_NEAR_ONE - np.concatenate(means)), np.float32)
