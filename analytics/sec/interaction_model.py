"""Learning which pairs share a complex, and scoring each pair by a model that has not seen it."""

from dataclasses import dataclass
from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.csgraph import connected_components

from ..arrays import Floats, Indices, Mask, Singles
from ..compiled import in_threads
from ..stats.logistic import ridge_logistic
from .likeness import Pairing
from .pair_features import RUN_FEATURES, Features

Millionths = NDArray[np.int32]

N_FOLDS = 5
MILLION = 1_000_000

_RIDGE = 0.01
_OWN_WEIGHT = 0.5  # how freely one run's weights may part from those of all runs
_PAIRS_DRAWN = 60_000
_NEGATIVES_PER_MODEL = 5_000
_OTHERS_PER_NEGATIVE = 0.5


class TooFewKnownPairsError(Exception):
    """There are too few true or false pairs to train a model on."""

    def __init__(self, n_true: int, n_false: int) -> None:
        super().__init__(n_true, n_false)
        self.n_true, self.n_false = n_true, n_false


@dataclass(frozen=True)
class KnownComplexes:
    """The proteins of the known complexes, and square tables of their pairs."""

    proteins: Indices
    together: Mask
    judged: Mask
    """The pairs that count as true or false: those in one run, but not those of a large complex alone."""

    def folds(self, seed: int) -> Indices:
        """Assigns each known protein to a fold, keeping complexes that share proteins in the same one.

        Each connected group of complexes is dealt, in random order, to the fold that is then smallest.
        """
        _, group = connected_components(self.together, directed=False)
        sizes = np.bincount(group)
        order = np.random.default_rng(seed).permutation(len(sizes))
        # A group that fills a fold by itself must not land on others.
        order = order[np.argsort(sizes[order] < len(group) / N_FOLDS, kind="stable")]
        fold_sizes, fold_of_group = np.zeros(N_FOLDS), np.zeros(len(sizes), np.intp)
        for each in order:
            fold_of_group[each] = fold_sizes.argmin()
            fold_sizes[fold_of_group[each]] += sizes[each]
        return fold_of_group[group]


class Model(NamedTuple):
    """A fitted logistic regression: a weight for each feature, and the intercept."""

    weights: Floats
    intercept: float

    def scores(self, features: Features, first: Indices, second: Indices) -> Singles:
        """Returns the probability of sharing a complex, for each protein of `first` with each of `second`."""
        values = features.weighted_sum(first, second, -self.weights)
        values -= np.float32(self.intercept)
        with np.errstate(over="ignore"):  # infinite odds against give a score of 0
            np.exp(values, out=values)
        values += 1
        return np.reciprocal(values, out=values)


class Trainer:
    """Ridge logistic regression on all true pairs and a sample of the false ones.

    Random pairs of the other proteins count as false too, as nearly all are. Without them the model would
    never meet what known complexes lack, such as two free monomers of one mass.
    """

    def __init__(self, features: Features, known: KnownComplexes, min_pairs: int, seed: int) -> None:
        self._features, self._known, self._min_pairs = features, known, min_pairs
        true = np.argwhere(np.triu(known.together & known.judged))
        judged = np.flatnonzero(np.triu(known.judged))
        n_false = len(judged) - len(true)
        if min(len(true), n_false) < min_pairs:
            raise TooFewKnownPairsError(len(true), n_false)
        # Drawn blind to the labels, so that one fold's labels do not pick the pairs of another.
        drawn = np.random.default_rng(seed).choice(judged, min(len(judged), _PAIRS_DRAWN), replace=False)
        false = np.column_stack(np.divmod(drawn[~known.together.flat[drawn]], len(known.proteins)))
        self._pairs = np.vstack([true, false])
        self._is_true = np.arange(len(self._pairs)) < len(true)
        # Every model weighs the classes alike and then gets the same odds, so that scores can be pooled.
        self._log_odds = float(np.log(len(true) / n_false))
        others = _other_pairs(features, known, seed)
        matrix = features.matrix(Pairing(*np.vstack([known.proteins[self._pairs], others]).T))
        self._basis = _basis(features.n_runs, matrix.shape[1])
        self._design = np.column_stack([matrix @ self._basis, np.ones(len(matrix), np.float32)])

    def fit(self, allowed: Mask) -> Model:
        """Fits a model to the pairs in which both known proteins are `allowed`."""
        usable = allowed[self._pairs[:, 0]] & allowed[self._pairs[:, 1]]
        true = np.flatnonzero(usable & self._is_true)
        false = np.flatnonzero(usable & ~self._is_true)[:_NEGATIVES_PER_MODEL]
        if min(len(true), len(false)) < self._min_pairs:
            raise TooFewKnownPairsError(len(true), len(false))
        others = np.arange(len(self._pairs), len(self._design))[: int(_OTHERS_PER_NEGATIVE * len(false))]
        rows = np.concatenate([true, false, others])
        labels = np.arange(len(rows)) < len(true)
        weights = 0.5 / np.where(labels, len(true), len(rows) - len(true))
        fitted = ridge_logistic(self._design.take(rows, axis=0), labels, weights, _RIDGE)
        return Model(self._basis @ fitted[:-1], float(fitted[-1]) + self._log_odds)

    def held_out_scores(self, folds: Indices) -> Singles:
        """Scores each pair of known proteins by a model that was fitted without the folds of both.

        The result is a square matrix, of known proteins by known proteins.
        """

        def block(left_out: tuple[int, int]) -> tuple[Indices, Indices, Singles]:
            rows, columns = (np.flatnonzero(folds == fold) for fold in left_out)
            model = self.fit(~np.isin(folds, left_out))
            return (
                rows,
                columns,
                model.scores(self._features, *(self._known.proteins[i] for i in (rows, columns))),
            )

        scores = np.zeros(self._known.together.shape, np.float32)
        for rows, columns, values in in_threads(block, combinations_with_replacement(np.unique(folds), 2)):
            scores[np.ix_(columns, rows)] = values.T
            scores[np.ix_(rows, columns)] = values
        return scores


@dataclass(frozen=True)
class Scorer:
    """Scores any pair: one of known proteins by its held-out score, and the others by the model."""

    features: Features
    model: Model
    known: KnownComplexes
    held_out: Singles

    def band(self, top: int, n_rows: int) -> Millionths:
        """Scores some proteins from `top` on against all from `top` on.

        A cell has -1 unless its column is the later protein, and the two share a run.
        """
        second = np.arange(top, self.features.n_proteins)
        first, known = second[:n_rows], self.known.proteins
        scores = self.model.scores(self.features, first, second)
        start, stop = np.searchsorted(known, [top, top + n_rows])
        scores[np.ix_(known[start:stop] - top, known[start:] - top)] = self.held_out[start:stop, start:]
        band = millionths(scores)
        np.putmask(band, self.features.n_shared_runs(Pairing(first, second, is_grid=True)) == 0, -1)
        band[np.tril_indices(len(first))] = -1
        return band


def millionths(scores: Singles) -> Millionths:
    """Rounds scores to the whole numbers that are stored."""
    scaled = scores * MILLION
    return np.asarray(np.rint(scaled, out=scaled), np.int32)


def _other_pairs(features: Features, known: KnownComplexes, seed: int) -> Indices:
    """Draws distinct pairs that share a run, of the proteins that are in no fold."""
    others = np.setdiff1d(np.arange(features.n_proteins), known.proteins)
    n_cells = len(others) ** 2
    drawn = np.random.default_rng(seed).choice(n_cells, min(n_cells, 2 * _NEGATIVES_PER_MODEL), replace=False)
    first, second = others[np.array(np.divmod(drawn, max(len(others), 1)))]
    is_pair = (first < second) & (features.n_shared_runs(Pairing(first, second)) > 0)
    return np.column_stack([first[is_pair], second[is_pair]])


def _basis(n_runs: int, n_features: int) -> Singles:
    """Returns the matrix that turns fitted coefficients into the features' weights.

    A feature's weight in a run is a coefficient that all runs share, plus a smaller one of that run.
    """
    per_run = len(RUN_FEATURES) + 1
    n_overall = n_features - n_runs * per_run
    shared = np.vstack([np.tile(np.eye(per_run), (n_runs, 1)), np.zeros((n_overall, per_run))])
    specific = np.diag([_OWN_WEIGHT] * (n_runs * per_run) + [1] * n_overall)
    return np.hstack([shared, specific]).astype(np.float32)
