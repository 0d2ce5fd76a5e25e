"""Quality control of normalised logarithms: principal components, variation, and swapped samples."""

import numpy as np

from ..arrays import Floats, Indices, Mask, row_means, row_medians

N_COMPONENTS = 3
_COMPLETE_ENOUGH = (1, 0.9, 0.7, 0.5)
_ENOUGH_FOR_PCA = 200
_NOISE_BINS, _MOST_TELLING = 10, 2000
_TELLING_DISTANCE, _FEWEST_TELLING, _CLEAR_SHARE = 4, 10, 0.8
_MUCH_NEARER = 0.5


def principal_components(logs: Floats) -> tuple[Floats, Floats, int]:
    """Returns the samples' scores, each component's share of the variance, and the proteins that were used.

    It uses the proteins that every sample has. Where those are few, others join in, at their mean if missing.
    """
    completeness = (~np.isnan(logs)).mean(axis=1)
    wanted = min(_ENOUGH_FOR_PCA, len(logs) / 2)
    least = next((each for each in _COMPLETE_ENOUGH if (completeness >= each).sum() >= wanted), 0)
    used = logs[completeness >= least]
    centred = np.nan_to_num(used - row_means(used)[:, np.newaxis])
    variances, vectors = np.linalg.eigh(centred.T @ centred)
    order = np.flatnonzero(variances > 1e-9 * max(variances[-1], 1))[::-1][:N_COMPONENTS]
    scores = vectors[:, order] * np.sqrt(variances[order])
    # A component's sign is arbitrary, so it is fixed by the first sample.
    return scores * np.where(scores[0] > 0, -1, 1), variances[order] / variances.sum(), len(used)


def coefficients_of_variation(logs: Floats) -> Floats:
    """Returns the standard deviation over the mean, on the linear scale, of each row that has two values."""
    values = 2 ** logs[(~np.isnan(logs)).sum(axis=1) > 1]
    return np.asarray(np.nanstd(values, axis=1, ddof=1) / row_means(values)) if len(values) else np.zeros(0)


def resembled_conditions(logs: Floats, conditions: Indices, distances: Floats) -> Indices:
    """Returns for each sample the other condition that it looks like, or -1. A condition of -1 is none.

    `distances` are NaN between samples that have another reason to be alike, such as their batch.
    """
    resembled = np.full(len(conditions), -1, np.intp)
    sizes = np.bincount(conditions[conditions >= 0])
    if len(sizes) < 2 or sizes.max() < 2:
        return resembled
    judged = np.flatnonzero((conditions >= 0) & (sizes[conditions] > 1))
    siblings = (conditions[:, np.newaxis] == conditions) & ~np.eye(len(conditions), dtype=np.bool_)
    resembled[judged] = [
        _by_distance(distances[each], conditions, conditions[each], siblings[each]) for each in judged
    ]
    # Where most samples have a twin in another condition, they are pairs. Only two against two may be a swap.
    if sizes.max() > 2 and (resembled[judged] >= 0).mean() > 0.5:
        resembled[:] = -1
    scaled, medians = _in_units_of_noise(logs, conditions)
    for sample in judged[(resembled[judged] < 0) & (sizes[conditions[judged]] > 2)]:
        others = np.where(np.arange(len(sizes)) == conditions[sample], np.nan, medians)
        resembled[sample] = _by_telling_proteins(scaled[:, sample], scaled[:, siblings[sample]], others)
    return resembled


def _by_distance(distances: Floats, conditions: Indices, own: int, is_sibling: Mask) -> int:
    """Returns the condition of a sample that is much nearer than any of its own replicates, or -1."""
    to_others = np.where((conditions >= 0) & (conditions != own) & ~np.isnan(distances), distances, np.inf)
    is_nearer = to_others.min() < _MUCH_NEARER * np.fmin.reduce(distances[is_sibling])
    return int(conditions[to_others.argmin()]) if is_nearer else -1


def _by_telling_proteins(values: Floats, siblings: Floats, medians: Floats) -> int:
    """Returns the condition that a sample sides with in the proteins that tell it from its own, or -1.

    Those are chosen without the sample. This finds a swap between conditions that differ in few proteins.
    """
    is_known = ~np.isnan(values) & ((~np.isnan(siblings)).sum(axis=1) > 1)
    values, siblings, medians = values[is_known, np.newaxis], siblings[is_known], medians[is_known]
    ordered, n_values = np.sort(siblings, axis=1), (~np.isnan(siblings)).sum(axis=1, keepdims=True)
    # Among many replicates, a few may be swapped too.
    low, high = (np.take_along_axis(ordered, at, 1) for at in (n_values // 4, n_values - 1 - n_values // 4))
    is_telling = (medians > high + _TELLING_DISTANCE) | (medians < low - _TELLING_DISTANCE)
    own = row_medians(siblings)[:, np.newaxis]
    sides_with = is_telling & (np.abs(values - medians) < np.abs(values - own))
    n_telling = is_telling.sum(axis=0)
    shares = np.where(n_telling >= _FEWEST_TELLING, sides_with.sum(axis=0) / np.maximum(n_telling, 1), 0)
    if shares.max() < _CLEAR_SHARE:
        return -1
    return int(np.where(shares >= _CLEAR_SHARE, sides_with.sum(axis=0), 0).argmax())


def _in_units_of_noise(logs: Floats, conditions: Indices) -> tuple[Floats, Floats]:
    """Returns the most varied proteins' values, and their medians by condition, in units of their noise.

    That is the usual standard deviation between replicates, among the proteins of like intensity.
    """
    squares, df, medians = np.zeros(len(logs)), np.zeros(len(logs)), []
    for condition in range(conditions.max() + 1):
        own = logs[:, conditions == condition]
        squares += np.nansum((own - row_means(own)[:, np.newaxis]) ** 2, axis=1)
        df += np.maximum((~np.isnan(own)).sum(axis=1) - 1, 0)
        medians.append(row_medians(own))
    noise, rows = np.full(len(logs), np.nan), np.flatnonzero(df)
    for alike in filter(len, np.array_split(rows[np.argsort(row_means(logs[rows]))], _NOISE_BINS)):
        noise[alike] = max(np.sqrt(np.median(squares[alike] / df[alike])), 1e-3)
    scaled = np.array(medians).T / noise[:, np.newaxis]
    ranges = np.nan_to_num(np.fmax.reduce(scaled, axis=1) - np.fmin.reduce(scaled, axis=1))
    chosen = np.argsort(-ranges, kind="stable")[:_MOST_TELLING]
    return logs[chosen] / noise[chosen, np.newaxis], scaled[chosen]
