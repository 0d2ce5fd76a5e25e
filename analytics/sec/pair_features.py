"""What the runs say about a pair of proteins, as numbers for a model to weigh.

No feature names a protein or looks at the known complexes, so none can carry a label across folds.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Singles, scaled_to_maximum
from ..compiled import compiled, in_threads
from .likeness import (
    NEAR_ONE,
    Likeness,
    Pairing,
    cosine,
    log_distance,
    log_variance_of_difference,
    unit,
    whitened,
)
from .monomer_likeness import monomer_likeness

RUN_FEATURES = ("shape", "rare shape", "presence", "amount difference", "amount", "crowding")
FEWEST_FRACTIONS = 3
"""A protein in fewer has no shape, and takes no part in that run."""

_FEWEST_DATASETS = 3
_SMOOTHING = 0.02  # of a run's length: the standard deviation of the Gaussian that smooths its profiles
_DETECTION_PERCENTILE = 2  # of the measured amounts, at which a missing one is put
_PRESENCE_WEIGHT = 2.5  # a yes or no has a spread near 0.4, and the other features have 1
_MASS_WEIGHT = 2.0  # log masses differ with a spread near a half
_NEIGHBOURS = 20
_NEIGHBOUR_GROUPS = 512
_SCALE_PAIRS = 5_000
_BLOCK_ROWS = 128


class Run(NamedTuple):
    """The indices of a run's proteins, and an elution profile for each."""

    proteins: Indices
    profiles: Floats


class _Scale(NamedTuple):
    """Turns features into standard deviations from their means over random pairs."""

    means: Floats
    factors: Floats

    @classmethod
    def of(cls, sample: Singles) -> "_Scale":
        spreads = sample.std(axis=0, dtype=np.float64)
        factors = np.where(spreads > 1e-4, 1 / np.maximum(spreads, 1e-4), 0)
        return cls(sample.mean(axis=0, dtype=np.float64), factors)

    def applied(self, features: Singles) -> Floats:
        return (features - self.means) * self.factors

    def folded_into(self, weights: Floats) -> Singles:
        """Returns the weights that give the same sum from unscaled features, and then a constant to add."""
        return np.append(weights * self.factors, -(weights * self.factors) @ self.means).astype(np.float32)


class RunFeatures:
    """One run's profiles, prepared so that RUN_FEATURES are quick to compute for any pair."""

    def __init__(self, run: Run, log_masses: Singles) -> None:
        self.proteins = run.proteins
        self.row_of = np.full(len(log_masses), -1)
        self.row_of[run.proteins] = np.arange(len(run.proteins))
        roots = np.sqrt(scaled_to_maximum(run.profiles))
        shapes = _standardised(roots)
        self.rare_shapes = whitened(_standardised(_smoothed(roots)))
        self.log_amounts = np.log(run.profiles.sum(axis=1)).astype(np.float32) - log_masses[run.proteins]
        self.as_monomer = monomer_likeness(
            _smoothed(run.profiles), log_masses[run.proteins].astype(np.float64)
        )
        self._likenesses = log_distance(shapes), log_distance(self.rare_shapes), cosine(np.sign(roots))
        self._crowding = _crowding(shapes.astype(np.float32))
        self._scale = _Scale.of(self._raw(_random_pairs(len(run.proteins))))

    def of(self, rows: Pairing) -> Floats:
        """Returns RUN_FEATURES for listed pairs of rows, in standard deviations from random pairs."""
        return self._scale.applied(self._raw(rows))

    def add_to(self, total: Singles, grid: Pairing, weights: Floats) -> None:
        """Adds the weighted RUN_FEATURES to those cells of a grid of proteins whose pair is in the run."""
        a, b = self.row_of[grid.first], self.row_of[grid.second]
        rows = Pairing(a[a >= 0], b[b >= 0], is_grid=True)
        _add_weighted(
            total,
            (np.flatnonzero(a >= 0), np.flatnonzero(b >= 0).astype(np.uint32)),
            tuple(likeness.of(rows) for likeness in self._likenesses),
            (self.log_amounts[rows.first], self.log_amounts[rows.second]),
            (self._crowding[rows.first], self._crowding[rows.second]),
            self._scale.folded_into(weights),
        )

    def _raw(self, rows: Pairing) -> Singles:
        a, b = self.log_amounts[rows.first], self.log_amounts[rows.second]
        crowding = self._crowding[rows.first] + self._crowding[rows.second]
        return np.column_stack(
            [*(each.of(rows) for each in self._likenesses), np.abs(a - b), a + b, crowding]
        )


class Features:
    """Every run's RUN_FEATURES, whether the pair is in each run, and what holds across the runs.

    A run's features are divided by the root of the number of runs that hold the pair, so that their sum
    has one spread however many there are. `abundances` has a row for each protein and a column for each
    outside data set, with 0 for missing.
    """

    def __init__(self, runs: Sequence[Run], masses: Floats, abundances: Floats | None = None) -> None:
        known = np.log(masses[masses > 0])
        typical = np.median(known) if len(known) else 0
        self._log_masses = np.where(masses > 0, np.log(np.fmax(masses, 1)), typical).astype(np.float32)
        self._runs = list(in_threads(lambda run: RunFeatures(run, self._log_masses), runs))
        self._in_run = np.array([run.row_of >= 0 for run in self._runs], np.float32).T.copy()
        self._overall = [
            _both_monomers(self._runs, len(masses)),
            *_across_runs(self._runs, len(masses)),
            *_co_abundance(abundances),
        ]
        self._scale = _Scale.of(self._raw_overall(_random_pairs(len(masses))))
        self.n_runs, self.n_proteins = len(runs), len(masses)

    def n_shared_runs(self, pairs: Pairing) -> Singles:
        """Counts the runs that hold both proteins of each pair."""
        return pairs.dot(self._in_run, self._in_run)

    def matrix(self, pairs: Pairing) -> Singles:
        """Returns the feature matrix, with a row for each listed pair.

        The columns go run by run: its RUN_FEATURES, and then whether the pair is in it. Then come the
        features of no one run, and last the difference in log mass.
        """
        by_run = np.zeros((len(pairs.first), self.n_runs, len(RUN_FEATURES) + 1), np.float32)
        damping = np.sqrt(np.maximum(self.n_shared_runs(pairs), 1))[:, np.newaxis]
        for index, run in enumerate(self._runs):
            a, b = run.row_of[pairs.first], run.row_of[pairs.second]
            present = np.flatnonzero((a >= 0) & (b >= 0))
            by_run[present, index, :-1] = run.of(Pairing(a[present], b[present])) / damping[present]
            by_run[present, index, -1] = self._presence
        overall = self._scale.applied(self._raw_overall(pairs)).astype(np.float32)
        masses = _MASS_WEIGHT * np.abs(self._log_masses[pairs.first] - self._log_masses[pairs.second])
        return np.column_stack([by_run.reshape(len(by_run), -1), overall, masses])

    def weighted_sum(self, first: Indices, second: Indices, weights: Floats) -> Singles:
        """Computes `matrix` times the weights for a whole grid of pairs, without building the matrix."""
        grid, n_by_run = Pairing(first, second, is_grid=True), self.n_runs * (len(RUN_FEATURES) + 1)
        by_run = weights[:n_by_run].reshape(self.n_runs, -1)
        total = np.zeros((len(first), len(second)), np.float32)
        for run, run_weights in zip(self._runs, by_run, strict=True):
            run.add_to(total, grid, run_weights[:-1])
        # In place, since making an array of this size takes longer than the arithmetic.
        part = self.n_shared_runs(grid)
        total /= np.sqrt(np.maximum(part, 1, out=part), out=part)
        in_first = self._in_run[first] * (by_run[:, -1] * self._presence).astype(np.float32)
        total += np.matmul(in_first, self._in_run[second].T, out=part)
        np.abs(np.subtract.outer(self._log_masses[first], self._log_masses[second], out=part), out=part)
        total += np.multiply(part, np.float32(_MASS_WEIGHT * weights[-1]), out=part)
        *overall, constant = self._scale.folded_into(weights[n_by_run:-1])
        for likeness, weight in zip(self._overall, overall, strict=True):
            total += np.multiply(likeness.of(grid), weight, out=part)
        total += constant
        return total

    def _raw_overall(self, pairs: Pairing) -> Singles:
        return np.column_stack([likeness.of(pairs) for likeness in self._overall])

    @property
    def _presence(self) -> float:
        """What being in a run counts, so that the sum over the runs has a spread near 1 as well."""
        return float(_PRESENCE_WEIGHT / np.sqrt(self.n_runs))


@compiled
def _add_weighted(
    total: Singles,
    cells: tuple[Indices, Indices],
    products: tuple[Singles, ...],
    log_amounts: tuple[Singles, Singles],
    crowding: tuple[Singles, Singles],
    weights: Singles,
) -> None:
    """Adds the weighted RUN_FEATURES of a grid to these rows and columns of the total."""
    (rows, columns), (shape, rare_shape, presence) = cells, products
    of_shape, of_rare_shape, of_presence, of_difference, of_amount, of_crowding, constant = weights
    sums = np.empty(len(columns), np.float32)
    for i in range(len(rows)):
        row, own_amount, own_crowding = rows[i], log_amounts[0][i], crowding[0][i]
        # The sums have a loop of their own, which the processor can take many at a time.
        for j in range(len(columns)):
            sums[j] = (
                of_shape * shape[i, j]
                + of_rare_shape * rare_shape[i, j]
                + of_presence * presence[i, j]
                + of_difference * abs(own_amount - log_amounts[1][j])
                + of_amount * (own_amount + log_amounts[1][j])
                + of_crowding * (own_crowding + crowding[1][j])
                + constant
            )
        for j in range(len(columns)):
            total[row, columns[j]] += sums[j]


def _both_monomers(runs: Sequence[RunFeatures], n_proteins: int) -> Likeness:
    """Measures whether both elute as monomers, which have one profile if they merely have one mass."""
    sums, counts = np.zeros((2, n_proteins, 1), np.float32)
    for run in runs:
        sums[run.proteins, 0] += run.as_monomer
        counts[run.proteins] += 1
    means = sums / np.maximum(counts, 1)
    # With one column, NumPy's matrix product takes a slow path.
    padded = np.hstack([means, np.zeros_like(means)]).astype(np.float32)
    return Likeness(padded, padded)


def _across_runs(runs: Sequence[RunFeatures], n_proteins: int) -> list[Likeness]:
    """Compares the shapes in all runs at once, and how the amounts rise and fall from run to run."""
    if len(runs) < 2:
        return []
    shapes = [np.zeros((n_proteins, run.rare_shapes.shape[1])) for run in runs]
    log_amounts = np.full((n_proteins, len(runs)), np.nan)
    for index, run in enumerate(runs):
        shapes[index][run.proteins], log_amounts[run.proteins, index] = run.rare_shapes, run.log_amounts
    return [log_distance(whitened(np.hstack(shapes))), log_variance_of_difference(_filled(log_amounts))]


def _co_abundance(abundances: Floats | None) -> list[Likeness]:
    """Compares how the abundances rise and fall across outside data sets."""
    if abundances is None:
        return []
    # Proteins that hardly any data set has would all look alike.
    is_covered = (abundances > 0).sum(axis=1) >= _FEWEST_DATASETS
    if is_covered.sum() < 2:
        return []
    values = abundances[is_covered][:, abundances[is_covered].any(axis=0)]
    patterns = whitened(_filled(np.log(np.where(values > 0, values, np.nan))))
    rows = np.zeros((len(abundances), patterns.shape[1]))
    rows[is_covered] = patterns
    return [cosine(rows)]


def _filled(log_amounts: Floats) -> Floats:
    """Puts missing amounts near the least that their column has measured, and centres the columns."""
    limits = np.nanpercentile(log_amounts, _DETECTION_PERCENTILE, axis=0)
    filled = np.where(np.isnan(log_amounts), limits, log_amounts)
    return np.asarray(filled - filled.mean(axis=0))


def _crowding(shapes: Singles) -> Singles:
    """Measures how like its nearest neighbours each profile is. In a crowd, a high correlation says less."""
    n_nearest = min(_NEIGHBOURS + 1, len(shapes))
    means = []
    for top in range(0, len(shapes), _BLOCK_ROWS):
        correlations = shapes[top : top + _BLOCK_ROWS] @ shapes.T
        # Only the best of each group of columns is ranked: far quicker, and two neighbours seldom share one.
        best = correlations[:, :_NEIGHBOUR_GROUPS].copy()
        for left in range(_NEIGHBOUR_GROUPS, len(shapes), _NEIGHBOUR_GROUPS):
            more = correlations[:, left : left + _NEIGHBOUR_GROUPS]
            np.maximum(best[:, : more.shape[1]], more, out=best[:, : more.shape[1]])
        nearest = np.partition(best, -n_nearest)[:, -n_nearest:]
        means.append((nearest.sum(axis=1) - nearest.max(axis=1)) / (n_nearest - 1))
    return np.asarray(-np.log(NEAR_ONE - np.concatenate(means)), np.float32)


def _standardised(rows: Floats) -> Floats:
    """Centres each row and scales it to length 1, so that the dot product of two is their correlation."""
    return unit(rows - rows.mean(axis=1, keepdims=True))


def _smoothed(profiles: Floats) -> Floats:
    fractions = np.arange(profiles.shape[1])
    weights = np.exp(-0.5 * (np.subtract.outer(fractions, fractions) / (_SMOOTHING * len(fractions))) ** 2)
    return np.asarray(profiles @ (weights / weights.sum(axis=0)))


def _random_pairs(n_rows: int) -> Pairing:
    first, second = np.random.default_rng(0).integers(n_rows, size=(2, _SCALE_PAIRS))
    return Pairing(first[first != second], second[first != second])
