"""Which proteins lie elsewhere along a gradient in one condition than in another."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, row_means
from ..profiles.change_test import ProfileTest, compare_profiles
from ..profiles.labels import Labels
from ..profiles.shares import as_shares, condition_means, least_seen_shares, moved_share


class Movements(NamedTuple):
    """Each protein's test and distance, and its two places on the first two principal components."""

    test: ProfileTest
    distance: Floats
    start: Floats
    end: Floats


def compare_gradients(amounts: Floats, labels: Labels) -> Movements:
    """Tests profiles of linear amounts or ratios. NaN is a missing value, and 0 one too small to be seen."""
    found = compare_profiles(_log_shapes(amounts), labels, by_neighbours=True)
    test, control = condition_means(as_shares(np.exp(found.shapes)), labels.is_test)
    distance = moved_share(test, control)
    start, end = _on_principal_components(np.stack([control, test]), distance)
    return Movements(found, distance, start, end)


def _log_shapes(amounts: Floats) -> Floats:
    """Returns the logarithms of each profile, less their mean, so that its amount plays no part.

    A run lacks a protein if half of its values are missing. Other gaps get the shape that the protein has in
    the other runs of both conditions, and so cannot make a difference between them.
    """
    has_zero = (amounts == 0).any(axis=2)
    floors = np.minimum((least_seen_shares(amounts) * has_zero).max(axis=1), 1 / amounts.shape[2])
    logs = np.log(np.maximum(as_shares(amounts), floors.reshape(-1, 1, 1)))
    logs[2 * np.isnan(logs).sum(axis=2) >= logs.shape[2]] = np.nan
    levels = _means(logs, axis=2)
    if (is_gap := np.isnan(logs) & ~np.isnan(levels)).any():
        for _ in range(10):  # a run's level and the protein's shape each depend on the other
            shape = _means(logs - levels, axis=1)
            levels = _means(logs - shape, axis=2)
        logs = np.where(is_gap, levels + np.nan_to_num(shape), logs)
    return np.asarray(logs - logs.mean(axis=2, keepdims=True))


def _means(values: Floats, axis: int) -> Floats:
    """Returns the means along an axis of the values that are not NaN, and keeps that axis."""
    last = np.moveaxis(values, axis, -1)
    return np.expand_dims(row_means(last.reshape(-1, last.shape[-1])).reshape(last.shape[:-1]), axis)


def _on_principal_components(profiles: Floats, distance: Floats) -> Floats:
    """Projects the profiles of both conditions onto the first two principal components of them all."""
    complete = profiles[:, ~np.isnan(distance)].reshape(-1, profiles.shape[2])
    if not len(complete):
        return np.full((*profiles.shape[:2], 2), np.nan)
    centre = complete.mean(axis=0)
    axes = np.linalg.eigh((complete - centre).T @ (complete - centre))[1][:, [-1, -2]]
    return np.asarray((profiles - centre) @ (axes * np.sign(axes[np.abs(axes).argmax(axis=0), [0, 1]])))
