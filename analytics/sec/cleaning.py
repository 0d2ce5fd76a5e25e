"""Making elution profiles ready for a look at their shapes. Profiles are rows, and zero is missing."""

import numpy as np

from ..arrays import Floats, Singles


def gaps_filled(profiles: Floats) -> Floats:
    """Gives a single missing fraction between two values their mean."""
    before, between, after = profiles[:, :-2], profiles[:, 1:-1], profiles[:, 2:]
    filled = profiles.copy()
    filled[:, 1:-1] = np.where((between == 0) & (before > 0) & (after > 0), (before + after) / 2, between)
    return filled


def without_lone_values(profiles: Floats) -> Floats:
    """Removes each value that has none beside it."""
    padded = np.pad(profiles, ((0, 0), (1, 1)))
    return np.where(padded[:, :-2] + padded[:, 2:] > 0, profiles, 0)


def smoothed(profiles: Floats) -> Floats:
    """Averages each fraction with its two neighbours, weighted 1, 2, 1."""
    padded = np.pad(profiles, ((0, 0), (1, 1)), mode="edge")
    return (padded[:, :-2] + 2 * profiles + padded[:, 2:]) / 4


def shapes(profiles: Floats) -> Singles:
    """Returns rows whose dot product is the correlation of two profiles' square roots, or 0 if flat."""
    roots = np.sqrt(profiles)
    centred = roots - roots.mean(axis=1, keepdims=True)
    lengths = np.linalg.norm(centred, axis=1, keepdims=True)
    return np.asarray(centred / np.where(lengths > 1e-6, lengths, np.inf), np.float32)
