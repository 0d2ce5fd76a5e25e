"""What to subtract from each sample's logarithms, so that the unchanged proteins agree."""

import numpy as np
from scipy.cluster.hierarchy import linkage
from scipy.spatial.distance import squareform
from scipy.special import chdtri

from ..arrays import Floats, Mask, row_means
from .similarity import compare_samples

_MOST_STEPS, _CONVERGED = 50, 1e-4
_IQR_OF_A_NORMAL = 1.349
_HIGH_COUNT, _BIOLOGICAL_CV, _SHARE_LEFT_OUT, _ROUNDS = 10, 0.1, 0.1, 2
_ENOUGH_WELL_COUNTED, _FEWEST_WELL_COUNTED, _LOWEST_USABLE_COUNT = 200, 20, 3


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
    """Returns the log2 of each sample's size, starting from `mode_offsets` of the well counted proteins.

    Low counts cannot show whether they have changed, so they would draw the sizes towards the totals.
    """
    depths = counts.sum(axis=0) + 1
    sides = [_well_counted(counts[:, side]) for side in (is_test, ~is_test)]
    starts = [
        np.log2(counts[rows] + 0.5 * depths / depths.mean())
        for rows in sides
        if rows.sum() >= _FEWEST_WELL_COUNTED
    ]
    if not starts:
        return count_levels(counts)
    # The proteins that rise may be most of a condition's well counted ones, so all proteins decide.
    offsets = min(
        (mode_offsets(logs, compare_samples(logs).distance) for logs in starts),
        key=lambda each: np.minimum(_misfits(counts, each), 2 * len(each)).sum(),
    )
    return count_levels(counts[sides[0] | sides[1]], offsets)


def count_levels(counts: Floats, near: Floats | None = None) -> Floats:
    """Returns the log2 of how many spectra some proteins have in each sample, over their own means.

    The proteins that fit worst, at first by the levels `near`, are left out. None outweighs the rest.
    """
    weighed = counts / (1 + counts.mean(axis=1, keepdims=True) / _HIGH_COUNT)

    def levels_of(rows: Mask | slice) -> Floats:
        sums = weighed[rows].sum(axis=0) + 0.5
        return np.asarray(np.log2(sums / sums.mean()))

    levels = levels_of(slice(None)) if near is None else near
    for _ in range(_ROUNDS if len(counts) else 0):
        misfits = _misfits(counts, levels)
        levels = levels_of(misfits <= max(np.median(misfits), chdtri(len(levels) - 1, _SHARE_LEFT_OUT)))
    return levels


def _well_counted(counts: Floats) -> Mask:
    """Picks the proteins with high counts, and if those are few, the highest of the others."""
    means = counts.mean(axis=1)
    enough = np.sort(means)[-_ENOUGH_WELL_COUNTED:].min(initial=np.inf)
    return np.asarray(means >= np.clip(enough, _LOWEST_USABLE_COUNT, _HIGH_COUNT))


def _misfits(counts: Floats, levels: Floats) -> Floats:
    """Returns the chi-square of each protein, which must have spectra, against following these levels."""
    means = counts.mean(axis=1, keepdims=True)
    expected = means * 2**levels / (2**levels).mean()
    return np.asarray(((counts - expected) ** 2 / expected / (1 + _BIOLOGICAL_CV**2 * means)).sum(axis=1))
