"""Which proteins lie elsewhere along a gradient in one condition than in another."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, row_means
from ..profiles.change_test import ProfileTest, compare_profiles
from ..profiles.labels import Labels
from ..profiles.shares import as_shares, condition_means, detection_limits, moved_share

_ROUNDS, _SPREAD_OF_AMOUNTS = 20, 5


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
    logs = np.log(np.where(amounts > 0, amounts, np.nan))
    logs[2 * np.isnan(amounts).sum(axis=2) >= amounts.shape[2]] = np.nan
    levels = _means(logs, axis=2)
    is_present = ~np.isnan(levels)
    if (np.isnan(logs) & is_present).any():
        for _ in range(_ROUNDS):  # a run's level and the protein's shape each depend on the other
            levels = _means(logs - _means(logs - levels, axis=1), axis=2)
        # What one run was too weak to see in a fraction, no run may show there.
        is_zero = (amounts == 0) & is_present
        floors = np.where(is_zero, np.log(_limits(amounts)) - levels, -np.inf).max(axis=1, keepdims=True)
        logs = np.where(is_zero, floors, np.maximum(logs - levels, floors))
        logs = np.where(np.isnan(logs) & is_present, np.nan_to_num(_means(logs, axis=1)), logs)
    return np.asarray(logs - logs.mean(axis=2, keepdims=True))


def _limits(amounts: Floats) -> Floats:
    """Returns for each protein and run the largest value that a 0 may stand for."""
    smallest = np.where(amounts > 0, amounts, np.inf).min(axis=2)
    for run, (limit, totals) in enumerate(
        zip(detection_limits(amounts), np.nansum(amounts, axis=2).T, strict=True)
    ):
        low, high = np.quantile(totals[totals > 0], [0.1, 0.9]) if limit else (0, 0)
        # Profiles that were scaled to one size no longer show the run's limit.
        if high > _SPREAD_OF_AMOUNTS * low:
            smallest[:, run] = limit
    return np.asarray(smallest[..., np.newaxis])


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
