"""Which proteins elute elsewhere in one condition than in another, and where their signal went."""

from typing import NamedTuple

import numpy as np
from scipy.ndimage import convolve1d

from ..arrays import Floats, Indices, Mask, row_means, row_medians
from ..profiles.change_test import ProfileTest, compare_profiles
from ..profiles.labels import Labels
from ..profiles.shares import as_shares, condition_means, detection_limits, moved_share
from .drift import drifts, straightened

_FEWEST_FRACTIONS, _EDGE = 3, 0.25
_FEWEST_MISSED = 30
_SMOOTHING = (0.25, 0.5, 0.25)


class Stretch(NamedTuple):
    """For each protein, the position that changed most and the ends of the stretch around it."""

    apex: Indices
    first: Indices
    last: Indices


class ElutionChanges(NamedTuple):
    """Each protein's test and distance. Positions count the fractions of the control's first run, from 0."""

    test: ProfileTest
    distance: Floats
    lost: Stretch
    gained: Stretch
    drifts: Indices
    aligned: Floats
    """The intensities, with the drifts taken off."""
    is_failed: Mask
    """For each run, the positions at which it has no protein though the others have many."""


def compare_elution(intensities: Floats, labels: Labels) -> ElutionChanges:
    """Tests the shapes of elution profiles. 0 is a protein not seen, and NaN a fraction not measured."""
    drift = drifts(np.nan_to_num(intensities), reference=int(np.argmin(labels.is_test)))
    positions = np.arange(-drift.min(), intensities.shape[2] - drift.max())
    aligned = np.stack([intensities[:, run, positions + by] for run, by in enumerate(drift)], axis=1)
    is_failed, failed = np.zeros(intensities.shape[1:], np.bool_), _failed_fractions(aligned)
    is_failed[:, positions] = failed
    is_kept = ~(failed | np.isnan(aligned).any(axis=0)).any(axis=0)
    if is_kept.any():
        positions, aligned = positions[is_kept], aligned[..., is_kept]
    aligned = np.nan_to_num(aligned)
    filled = _with_gaps_filled(aligned)
    shares, totals, n_seen = as_shares(filled), filled.sum(axis=2), (filled > 0).sum(axis=2)

    smooth = as_shares(convolve1d(straightened(filled), _SMOOTHING, mode="nearest"))
    # A scarce protein loses the flanks of its peaks, which must not pass for another shape.
    least_seen = (detection_limits(filled) / np.where(totals > 0, totals, np.inf)).max(axis=1)
    shapes = np.sqrt(as_shares(np.maximum(smooth, least_seen.reshape(-1, 1, 1))))
    shapes[row_means(np.where(n_seen > 0, n_seen, np.nan)) < _FEWEST_FRACTIONS] = np.nan
    traits = [np.nan_to_num(row_means(np.log(np.where(totals > 0, totals, np.nan)))), n_seen.mean(axis=1)]
    test, control = condition_means(shares, labels.is_test)
    gain = np.nan_to_num(test - control)
    lost, gained = (
        Stretch._make(positions[each] for each in _largest_stretch(sign * gain)) for sign in (-1, 1)
    )
    return ElutionChanges(
        compare_profiles(shapes, labels, traits),
        moved_share(test, control),
        lost,
        gained,
        drift,
        aligned,
        is_failed,
    )


def _failed_fractions(intensities: Floats) -> Mask:
    """Tells where a run has no protein at all, while another run's fraction is as full as most."""
    counts = (intensities > 0).sum(axis=0)
    usual = row_medians(np.where(counts > 0, counts, np.nan))
    is_full = (counts >= np.fmax(usual / 2, _FEWEST_MISSED)[:, np.newaxis]).any(axis=0)
    return np.asarray((intensities == 0).all(axis=0) & is_full)


def _with_gaps_filled(intensities: Floats) -> Floats:
    """Fills each single empty fraction with the lower of its neighbours, as it is mostly a miss."""
    filled, inner = intensities.copy(), intensities[..., 1:-1]
    filled[..., 1:-1] = np.where(inner > 0, inner, np.minimum(intensities[..., :-2], intensities[..., 2:]))
    return filled


def _largest_stretch(gain: Floats) -> Stretch:
    apex, positions = gain.argmax(axis=1), np.arange(gain.shape[1])
    is_outside = gain < _EDGE * gain.max(axis=1, keepdims=True)
    first = np.where(is_outside & (positions < apex[:, np.newaxis]), positions, -1).max(axis=1) + 1
    last = np.where(is_outside & (positions > apex[:, np.newaxis]), positions, len(positions)).min(axis=1) - 1
    return Stretch(apex, first, last)
