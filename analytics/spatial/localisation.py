"""Which class each profile of a map is most like, learned from the markers.

Three kernel classifiers vote, none with anything to tune. The one fitted quantity, a temperature that
makes the votes probabilities, always comes from markers that the voters have not seen.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import solve
from scipy.optimize import minimize_scalar
from scipy.spatial.distance import cdist
from scipy.special import log_softmax, softmax
from sklearn.model_selection import StratifiedKFold
from sklearn.svm import SVC

from ..arrays import Floats, Indices
from ..compiled import in_threads

N_FOLDS = 5

_INNER_FOLDS = 3
_SVM_COST, _RIDGE = 16, 0.1
# These bring each voter's decision values to a like scale.
_SVM_SHARPNESS, _RIDGE_SHARPNESS = 2, 8
_MOST_PER_CLASS = 500  # the work grows with the cube of the markers
_ROWS_AT_ONCE = 2000


class Localisation(NamedTuple):
    """Each marker's fold, and the class probabilities of the markers and of the other profiles."""

    folds: Indices
    held_out: Floats
    """Markers by classes: probabilities from the other folds alone."""
    of_others: Floats


def localise(markers: Floats, classes: Indices, others: Floats, seed: int) -> Localisation:
    """Predicts class probabilities for the markers, by cross-validation, and for the other profiles.

    Every class must have at least N_FOLDS markers.
    """
    splits = list(StratifiedKFold(N_FOLDS, shuffle=True, random_state=seed).split(markers, classes))

    def of_fold(split: tuple[Indices, Indices]) -> tuple[Floats, float]:
        training, training_classes = markers[split[0]], classes[split[0]]
        inner = np.zeros((len(training), classes.max() + 1))
        for train, test in StratifiedKFold(_INNER_FOLDS, shuffle=True, random_state=seed).split(
            training, training_classes
        ):
            inner[test] = _log_votes(training[train], training_classes[train], training[test])
        return _log_votes(training, training_classes, markers[split[1]]), _sharpness(inner, training_classes)

    folds = np.zeros(len(markers), np.intp)
    votes, held_out = np.zeros((2, len(markers), classes.max() + 1))
    for fold, (fold_votes, sharpness) in enumerate(in_threads(of_fold, splits)):
        test = splits[fold][1]
        folds[test], votes[test], held_out[test] = fold, fold_votes, softmax(sharpness * fold_votes, axis=1)
    of_others = softmax(_sharpness(votes, classes) * _log_votes(markers, classes, others), axis=1)
    return Localisation(folds, held_out, of_others)


def _log_votes(markers: Floats, classes: Indices, profiles: Floats) -> Floats:
    """Trains the three classifiers on the markers, and returns the log of their mean vote on each profile."""
    markers, classes = _thinned(markers, classes)
    typical = np.nansum(markers, axis=0) / np.maximum((~np.isnan(markers)).sum(axis=0), 1)
    markers, profiles = (np.where(np.isnan(each), typical, each) for each in (markers, profiles))
    counts = np.bincount(classes)
    between = cdist(markers, markers)
    bandwidth = np.median(between) or between.max() or 1
    kernel = np.exp(-between / bandwidth)

    distance_svm = SVC(C=_SVM_COST, kernel="precomputed", class_weight="balanced").fit(kernel, classes)
    # On square roots, a small share in a fraction tells as much as a large one.
    root_svm = SVC(C=_SVM_COST, class_weight="balanced").fit(_roots(markers), classes)
    ridge = np.diag(_RIDGE * counts[classes] / counts.mean())  # so that every class weighs the same
    weights = solve(kernel + 1 + ridge, np.eye(len(counts))[classes], assume_a="pos")

    votes = [np.zeros((0, len(counts)))]
    for start in range(0, len(profiles), _ROWS_AT_ONCE):
        rows = profiles[start : start + _ROWS_AT_ONCE]
        similarity = np.exp(-cdist(rows, markers) / bandwidth)
        decisions = (
            _SVM_SHARPNESS * _by_class(distance_svm.decision_function(similarity)),
            _SVM_SHARPNESS * _by_class(root_svm.decision_function(_roots(rows))),
            _RIDGE_SHARPNESS * (similarity + 1) @ weights,
        )
        votes.append(np.log(np.mean([softmax(each, axis=1) for each in decisions], axis=0)))
    return np.vstack(votes)


def _thinned(markers: Floats, classes: Indices) -> tuple[Floats, Indices]:
    """Keeps at most _MOST_PER_CLASS markers of each class, drawn with a fixed seed."""
    random = np.random.default_rng(0)
    members = (np.flatnonzero(classes == each) for each in np.unique(classes))
    kept = np.sort(np.concatenate([random.permutation(rows)[:_MOST_PER_CLASS] for rows in members]))
    return markers[kept], classes[kept]


def _roots(values: Floats) -> Floats:
    return np.asarray(np.sign(values) * np.sqrt(np.abs(values)))


def _by_class(decisions: Floats) -> Floats:
    """Returns an SVM's decision values with a column for each class.

    With two classes an SVM gives only one value, which is for the second.
    """
    return np.column_stack([-decisions, decisions]) / 2 if decisions.ndim == 1 else decisions


def _sharpness(log_votes: Floats, classes: Indices) -> float:
    """Fits the power of the votes that best predicts the classes: the inverse of the temperature.

    As in Platt's method, one marker is taken to be wrong, or markers that are all right would make every
    probability 1.
    """
    doubt, n_classes = 1 / (len(classes) + 2), log_votes.shape[1]
    targets = np.where(np.eye(n_classes)[classes], 1 - doubt, doubt / (n_classes - 1))

    def loss(sharpness: float) -> float:
        return float(-(targets * log_softmax(sharpness * log_votes, axis=1)).sum())

    return float(minimize_scalar(loss, bounds=(0.01, 20), method="bounded").x)
