"""What to subtract from each sample's logarithms, so that the unchanged proteins agree."""

import numpy as np
from scipy.cluster.hierarchy import linkage
from scipy.spatial.distance import squareform
from scipy.special import chdtri

from ..arrays import Floats, Mask, row_means

_MOST_STEPS, _CONVERGED = 50, 1e-4
_IQR_OF_A_NORMAL = 1.349
_COUNT_OF_HALF_WEIGHT, _TELLING_TOTAL, _BIOLOGICAL_CV, _SHARE_LEFT_OUT, _ROUNDS = 10, 100, 0.1, 0.1, 3
_LOG2_RATIOS = np.linspace(-4, 4, 801)


def mode(values: Floats) -> float:
    """Returns where the values lie densest, or NaN if all are missing. It withstands nearly half changing.

    It starts in the shortest range that holds half of them, and climbs their smoothed density from there.
    """
    ordered = np.sort(values[~np.isnan(values)])
    if len(ordered) < 3:
        return float(ordered.mean()) if len(ordered) else np.nan
    half = len(ordered) // 2
    widths = ordered[half:] - ordered[:-half]
    start = int(widths.argmin())
    centre = float(ordered[start + half // 2] + ordered[start + (half + 1) // 2]) / 2
    # Fewer values need more smoothing, as in any estimate of a density.
    bandwidth = 3 * len(ordered) ** -0.2 * widths[start] / _IQR_OF_A_NORMAL
    for _ in range(_MOST_STEPS if bandwidth > 1e-9 else 0):
        distances = (ordered - centre) / bandwidth
        weights = np.exp(-0.5 * distances**2)
        # Newton's step, held back where the density is too flat to trust it.
        step = weights @ distances / max(weights @ (1 - distances**2), weights.sum() / 4)
        centre += float(min(max(step, -0.5), 0.5) * bandwidth)
        if abs(step) < _CONVERGED:
            break
    return centre


def mode_offsets(logs: Floats, distances: Floats) -> Floats:
    """Returns each sample's offset from the others, by the mode of the proteins' differences.

    The samples with the least `distances` are aligned first, and then their means. So a sample of quite
    another kind, in which there may be no clear mode, cannot shift replicates against each other.
    """
    n_samples = logs.shape[1]
    offsets = np.zeros(n_samples)
    if n_samples < 2:
        return offsets
    distances = np.nan_to_num(distances, nan=2 * np.nan_to_num(distances).max() + 1)
    # Each cluster's samples, and each protein's sum and number of values in them.
    clusters = {
        sample: ([sample], np.nan_to_num(column), (~np.isnan(column)).astype(np.float64))
        for sample, column in enumerate(logs.T)
    }
    for number, merge in enumerate(linkage(squareform(distances, checks=False), "average"), start=n_samples):
        (fixed, sums, sizes), (moved, moved_sums, moved_sizes) = (clusters.pop(int(n)) for n in merge[:2])
        shared = (sizes > 0) & (moved_sizes > 0)
        shift = np.nan_to_num(mode(moved_sums[shared] / moved_sizes[shared] - sums[shared] / sizes[shared]))
        offsets[moved] += shift
        clusters[number] = (fixed + moved, sums + moved_sums - shift * moved_sizes, sizes + moved_sizes)
    return np.asarray(offsets - offsets.mean())


def median_offsets(logs: Floats) -> Floats:
    """Returns the offsets that give all samples the same median."""
    medians = np.nanmedian(logs, axis=0)
    return np.asarray(medians - medians.mean())


def common_levels(logs: Floats) -> Floats:
    """Returns how high some proteins lie together in each sample, over their own means.

    It is NaN in a sample that has none of them.
    """
    levels = np.zeros(logs.shape[1])
    for _ in range(2):  # where values are missing, the means depend on the levels
        differences = logs - row_means(logs - np.nan_to_num(levels))[:, np.newaxis]
        levels = np.array([mode(column) for column in differences.T])
    return levels


def count_offsets(counts: Floats, is_test: Mask) -> Floats:
    """Returns the log2 of each sample's size, as the unchanged proteins show it.

    Replicates are scaled to each other. The two conditions are then set at the ratio that most proteins fit.
    """
    offsets = np.zeros(len(is_test))
    for side in (is_test, ~is_test):
        offsets[side] = count_levels(counts[:, side]) - np.log2(side.sum())
    in_test, totals = counts[:, is_test].sum(axis=1), counts.sum(axis=1)
    if not len(totals):
        return offsets
    # The arcsine makes the noise of a share the same whatever its size.
    angles = np.arcsin(np.sqrt((in_test + 3 / 8) / (totals + 3 / 4)))
    noise = np.sqrt((1 / (totals + 0.5) + _BIOLOGICAL_CV**2 / len(is_test)) / 4)
    ratios = np.log2((in_test.sum() + 1) / (totals.sum() - in_test.sum() + 1)) + _LOG2_RATIOS
    # Low counts cannot show whether they have changed, and would draw the ratio towards that of the totals.
    weights = np.minimum(totals / _TELLING_TOTAL, 1)
    fits = [
        weights @ np.exp(-0.5 * ((angles - angle) / noise) ** 2) for angle in np.arctan(2 ** (ratios / 2))
    ]
    offsets[is_test] += ratios[np.argmax(fits)]
    return np.asarray(offsets - offsets.mean())


def count_levels(counts: Floats) -> Floats:
    """Returns the log2 of how many spectra some proteins have in each sample, over their own means.

    The proteins that fit the others worst are left out, and no abundant one can outweigh the rest.
    """
    counts = counts[counts.any(axis=1)]
    means = counts.mean(axis=1, keepdims=True)
    weighed, is_steady = counts / (1 + means / _COUNT_OF_HALF_WEIGHT), np.ones(len(counts), np.bool_)
    for _ in range(_ROUNDS):
        sums = weighed[is_steady].sum(axis=0) + 0.5
        expected = means * sums / sums.mean()
        misfits = ((counts - expected) ** 2 / expected / (1 + _BIOLOGICAL_CV**2 * means)).sum(axis=1)
        if len(counts) and len(sums) > 1:
            is_steady = misfits <= max(np.median(misfits), chdtri(len(sums) - 1, _SHARE_LEFT_OUT))
    return np.asarray(np.log2(sums / sums.mean()))
