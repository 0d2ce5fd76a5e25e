"""QSep, projections and the classifier on simulated profiles."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.distance import cdist
from sklearn.metrics.pairwise import nan_euclidean_distances

from thaledb.analytics.spatial.localisation import localise
from thaledb.analytics.spatial.projections import hexagonal_bins, linear_discriminants, principal_components
from thaledb.analytics.spatial.qsep import class_distances


def simulated(seed, n_rows, n_classes=3, noise=0.3, n_fractions=5):
    random = np.random.default_rng(seed)
    classes = random.permutation(np.arange(n_rows) % n_classes)
    return random.normal(np.eye(n_fractions)[classes], noise), classes


@given(st.integers(0, 999), st.sampled_from([30, 200, 900]), st.sampled_from([0, 0.2, 0.7]))
def test_qsep_is_the_mean_over_pairs_that_share_a_fraction(seed, n_rows, missing):
    profiles, classes = simulated(seed, n_rows)
    profiles[np.random.default_rng(seed).random(profiles.shape) < missing] = np.nan
    every = nan_euclidean_distances(profiles)
    np.fill_diagonal(every, np.nan)
    for (reference, other), raw in np.ndenumerate(class_distances(profiles, classes)[0]):
        block = every[np.ix_(classes == reference, classes == other)]
        assert np.isnan(raw) if np.isnan(block).all() else raw == pytest.approx(np.nanmean(block), rel=1e-7)


def test_qsep_keeps_its_digits_far_from_zero_and_for_equal_markers():
    profiles, classes = simulated(1, 60)
    profiles[classes == 0] = profiles[classes == 0][0]
    raw = class_distances(profiles + 1e7, classes)[0]
    assert raw[0, 0] == 0
    assert raw == pytest.approx(class_distances(profiles, classes)[0], rel=1e-7)


def test_constant_and_collinear_fractions_change_nothing():
    profiles, classes = simulated(2, 90)
    everyone, constant = np.ones(90, bool), np.ones((90, 1))
    assert principal_components(np.hstack([profiles, constant])).scores == pytest.approx(
        principal_components(profiles).scores
    )
    wider = np.hstack([profiles, constant, 1 - profiles.sum(axis=1, keepdims=True)])
    assert linear_discriminants(wider, everyone, classes).scores == pytest.approx(
        linear_discriminants(profiles, everyone, classes).scores
    )


def test_each_point_is_counted_in_its_nearest_hexagon():
    points = simulated(3, 2000)[0][:, :2]
    centres, counts, width = hexagonal_bins(points, 12)
    assert np.bincount(cdist(points, centres).argmin(axis=1)).tolist() == counts.tolist()
    assert np.sort(cdist(centres, centres), axis=1)[:, 1].min() == pytest.approx(width)


def test_probabilities_hold_for_proteins_that_were_not_learned_from():
    (markers, classes), (others, truth) = simulated(4, 300, noise=0.5), simulated(5, 3000, noise=0.5)
    found = localise(markers, classes, others, 0).of_others
    best, is_right = found.max(axis=1), found.argmax(axis=1) == truth
    assert 0.75 < is_right.mean() < 0.9
    for part in (best < 0.7, best >= 0.9):
        assert is_right[part].mean() == pytest.approx(best[part].mean(), abs=0.07)


@pytest.mark.parametrize("n_classes", [2, 3])
def test_classes_that_mean_nothing_are_neither_learned_nor_believed(n_classes):
    markers, classes = simulated(6, 240, n_classes)
    classes = np.random.default_rng(0).permutation(classes)
    found = localise(markers, classes, markers[:50] + 0.2, 0)
    assert (found.held_out.argmax(axis=1) == classes).mean() < 1 / n_classes + 0.1
    assert found.of_others.max() < 0.9


def test_a_held_out_marker_owes_nothing_to_the_others_of_its_fold():
    markers, classes = simulated(7, 90)
    markers[0, 0] = np.nan
    before = localise(markers, classes, markers[:0], 0)
    markers[np.flatnonzero(before.folds == before.folds[0])[1:]] += 50
    assert localise(markers, classes, markers[:0], 0).held_out[0] == pytest.approx(before.held_out[0])
