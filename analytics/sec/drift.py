"""How far a run's peaks lie from those of the other runs, and how to move them back."""

import numpy as np
from numpy.polynomial.legendre import legvander

from ..arrays import Floats, Indices, row_means
from ..profiles.shares import as_shares

_FEWEST_PROTEINS = 30
_DEGREE, _ROUNDS, _LEAST_ERROR, _LARGEST_BEND = 3, 10, 0.1, 2


def largest_drift(n_fractions: int) -> int:
    """Returns the most whole fractions by which a run is shifted."""
    return n_fractions // 4


def drifts(intensities: Floats, reference: int) -> Indices:
    """Returns the whole fractions by which each run's proteins elute later than the reference run's."""
    roots, n_fractions = np.sqrt(np.nan_to_num(as_shares(intensities))), intensities.shape[2]
    most = largest_drift(n_fractions)
    shifts = np.array(sorted(range(-most, most + 1), key=abs))
    overlaps = (roots[:, reference].T @ run for run in roots.swapaxes(0, 1))
    return shifts[[np.argmax([overlap.trace(shift) for shift in shifts]) for overlap in overlaps]]


def straightened(intensities: Floats) -> Floats:
    """Cuts each run's fractions anew, so that its sharp peaks lie where they do in the mean of all runs.

    The displacement is a smooth curve along the run, which a minority of moving proteins cannot bend.
    """
    n_fractions, weights = intensities.shape[2], as_shares(intensities**2)
    middles = np.arange(n_fractions) + 0.5
    centres = weights @ middles
    widths = row_means(np.sqrt(np.maximum(weights @ middles**2 - centres**2, 0)))
    consensus, is_seen = row_means(centres), ~np.isnan(centres)
    edges, result = np.arange(n_fractions + 1.0), intensities.copy()
    for run in range(intensities.shape[1]):
        is_guide = is_seen[:, run] & (2 * is_seen.sum(axis=1) > intensities.shape[1])
        if is_guide.sum() >= _FEWEST_PROTEINS:
            is_guide &= widths <= np.median(widths[is_guide])
            places, displacements = consensus[is_guide], (centres[:, run] - consensus)[is_guide]
            bend = _median_curve(2 * places / n_fractions - 1, displacements, 2 * edges / n_fractions - 1)
            bend[[0, -1]] = 0
            result[:, run] = _recut(intensities[:, run], edges + np.clip(bend, -_LARGEST_BEND, _LARGEST_BEND))
    return result


def _median_curve(x: Floats, y: Floats, at: Floats) -> Floats:
    """Fits a polynomial by least absolute errors, and returns its values at other places from -1 to 1."""
    terms, errors = legvander(x, _DEGREE), y
    for _ in range(_ROUNDS):
        weighted = terms.T / np.maximum(np.abs(errors), _LEAST_ERROR)
        curve = np.linalg.solve(weighted @ terms + np.eye(_DEGREE + 1), weighted @ y)
        errors = y - terms @ curve
    return np.asarray(legvander(at, _DEGREE) @ curve)


def _recut(profiles: Floats, edges: Floats) -> Floats:
    """Returns the signal between new edges, where the old fractions lie between whole numbers."""
    starts = np.arange(profiles.shape[1])[:, np.newaxis]
    before: Floats = np.clip(np.maximum.accumulate(edges) - starts, 0, 1)
    return profiles @ (before[:, 1:] - before[:, :-1])
