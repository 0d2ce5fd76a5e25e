"""A map in few dimensions: PCA, LDA, density bins and the tree of its classes. Missing values count as 0 in
the first two, as in pRoloc."""

from typing import NamedTuple

import numpy as np
from scipy.cluster.hierarchy import linkage
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis

from ..arrays import Floats, Indices, Mask
from .qsep import distances


class Projection(NamedTuple):
    """Each profile's coordinates on the new axes, and each axis's share of the variance."""

    scores: Floats
    variance_shares: Floats


def principal_components(profiles: Floats) -> Projection:
    """Runs a PCA of the fractions that vary, each centred and scaled by its sample standard deviation."""
    values = np.nan_to_num(profiles)
    values = values[:, np.ptp(values, axis=0) > 0]
    if not values.size:
        return Projection(values, np.zeros(0))
    left, singular_values, _ = np.linalg.svd(
        (values - values.mean(axis=0)) / values.std(axis=0, ddof=1), full_matrices=False
    )
    return Projection(_oriented(left * singular_values), singular_values**2 / (singular_values**2).sum())


def linear_discriminants(profiles: Floats, is_marker: Mask, classes: Indices) -> Projection:
    """Fits an LDA to the markers, and projects all profiles onto its axes.

    Fractions in which no class varies are left out.
    """
    values = np.nan_to_num(profiles)
    markers = values[is_marker]
    varies = np.any([np.ptp(markers[classes == each], axis=0) > 0 for each in np.unique(classes)], axis=0)
    if not varies.any():
        return Projection(values[:, :0], np.zeros(0))
    with np.errstate(invalid="ignore"):
        fitted = LinearDiscriminantAnalysis().fit(markers[:, varies], classes)
    scores = fitted.transform(values[:, varies])
    # As in R's lda, the pooled variance within classes is 1 on n - K degrees of freedom.
    by_class = [scores[is_marker][classes == each] for each in np.unique(classes)]
    squares = sum(((each - each.mean(axis=0)) ** 2).sum(axis=0) for each in by_class)
    scores /= np.sqrt(squares / (len(markers) - len(by_class)))
    return Projection(_oriented(scores), fitted.explained_variance_ratio_[: scores.shape[1]])


def _oriented(scores: Floats) -> Floats:
    """Flips each axis so that its longer tail is the positive one, since the library's sign is arbitrary."""
    return np.asarray(scores * np.where((scores**3).sum(axis=0) < 0, -1, 1))


def hexagonal_bins(points: Floats, n_across: int) -> tuple[Floats, Indices, float]:
    """Counts the points in a grid of regular hexagons.

    It returns the centres of the hexagons that hold points, their counts, and their width between sides.
    """
    width = float(np.ptp(points, axis=0).max()) / n_across
    step, origin = width * np.array([1, np.sqrt(3)]), points.min(axis=0)
    # The centres lie on two rectangular grids, one half a step from the other.
    positions = (points - origin) / step
    candidates = np.array([np.round(positions), np.floor(positions) + 0.5])
    nearest = (((candidates - positions) * step) ** 2).sum(axis=2).argmin(axis=0)
    centres, counts = np.unique(candidates[nearest, np.arange(len(points))], axis=0, return_counts=True)
    return origin + centres * step, counts, width


def class_tree(profiles: Floats, classes: Indices) -> Floats | None:
    """Returns SciPy's complete linkage of the class means, or None if two of them share no fraction."""
    means = []
    for each in np.unique(classes):
        members = profiles[classes == each]
        n_values = (~np.isnan(members)).sum(axis=0)
        means.append(np.nansum(members, axis=0) / np.where(n_values, n_values, np.nan))
    between = distances(np.array(means), np.array(means))[np.triu_indices(len(means), 1)]
    return None if np.isnan(between).any() else np.asarray(linkage(between, "complete"), np.float64)


def distances_to_median(profiles: Floats) -> Floats:
    """Returns the distance of each of one class's profiles to the median profile of that class."""
    has_values = ~np.isnan(profiles).all(axis=0)
    median = np.full(profiles.shape[1], np.nan)
    median[has_values] = np.nanmedian(profiles[:, has_values], axis=0)
    return distances(profiles, median[np.newaxis])[:, 0]
