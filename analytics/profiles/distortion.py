"""What a run does to all its proteins alike, and how to take it out."""

import numpy as np
from scipy.spatial import KDTree

from ..arrays import Floats, Indices, row_medians
from .labels import has_run, mean_of_runs

_ROUNDS, _RIDGE, _OUTLYING = 4, 0.1, 1.5
_ROWS_AT_ONCE = 500


def nearest(profiles: Floats, count: int) -> Indices:
    """Returns for each protein this many others whose profiles are most like its own."""
    count = min(count, len(profiles) - 1)
    found = np.asarray(KDTree(profiles).query(profiles, count + 1)[1])
    is_other = found != np.arange(len(profiles))[:, np.newaxis]
    is_other[is_other.all(axis=1), -1] = False  # among equal profiles, a protein need not find itself
    return np.asarray(found[is_other].reshape(len(profiles), count), np.intp)


def undistorted_deviations(shapes: Floats, neighbours: Indices | None) -> Floats:
    """Returns how each run differs from a protein's mean, less what the run does to all such profiles.

    That is a linear function of the mean profile, which covers small drifts, broader peaks and uneven yields.
    With `neighbours`, it is also whatever most of a protein's neighbours have in common.
    """
    consensus = mean_of_runs(shapes)
    deviations = shapes - consensus[:, np.newaxis]
    for run, is_present in enumerate(has_run(shapes).T):
        if is_present.any():
            deviations[is_present, run] = _robust_residuals(
                consensus[is_present], deviations[is_present, run]
            )
        if neighbours is not None:
            deviations[:, run] -= _medians_of_neighbours(deviations[:, run], neighbours)
    return np.asarray(deviations - mean_of_runs(deviations)[:, np.newaxis])


def _robust_residuals(profiles: Floats, deviations: Floats) -> Floats:
    """Regresses the deviations on the profiles, with little weight for the proteins that differ most."""
    terms = np.column_stack([profiles - profiles.mean(axis=0), np.ones(len(profiles))])
    residuals = deviations
    for _ in range(_ROUNDS):
        sizes = np.linalg.norm(residuals, axis=1) + 1e-12
        weighted = terms.T * np.minimum(1, (_OUTLYING * np.median(sizes) / sizes) ** 2)
        products = weighted @ terms
        ridge = _RIDGE * products[:-1, :-1].trace() / len(terms) + 1e-12
        effects = np.linalg.solve(products + ridge * np.eye(len(products)), weighted @ deviations)
        residuals = deviations - terms @ effects
    return residuals


def _medians_of_neighbours(values: Floats, neighbours: Indices) -> Floats:
    medians = [
        row_medians(values[part].swapaxes(1, 2).reshape(-1, neighbours.shape[1]))
        for part in np.array_split(neighbours, 1 + len(neighbours) // _ROWS_AT_ONCE)
    ]
    return np.nan_to_num(np.concatenate(medians).reshape(values.shape))
