"""The test of changed profiles, on simulated arrays."""

import numpy as np
import pytest
from scipy.stats import chi2
from sklearn.covariance import MinCovDet

from thaledb.analytics.profiles.labels import Labels
from thaledb.analytics.sec.drift import drifts, straightened
from thaledb.analytics.sec.elution_change import compare_elution
from thaledb.analytics.spatial.movement import compare_gradients
from thaledb.analytics.spatial.mr_scores import mr_scores

pytestmark = pytest.mark.filterwarnings("error")


def halves(n_test, n_control, paired=False):
    return Labels(np.arange(n_test + n_control) < n_test, paired)


def gradients(n_runs, n_proteins=400, seed=0):
    random = np.random.default_rng(seed)
    profiles = random.normal(random.normal(size=(4, 6))[np.arange(n_proteins) % 4], 0.2)
    return np.exp(random.normal(profiles[:, np.newaxis], 0.1, (n_proteins, n_runs, 6)))


def peaks(apexes, n_fractions=30):
    return 1e6 * np.exp(-(((np.arange(n_fractions) - apexes[..., np.newaxis]) / 1.5) ** 2) / 2)


@pytest.mark.parametrize(
    ("labels", "n_others", "likeness"),
    [
        (halves(2, 2), 2, 0),
        (halves(3, 3), 9, 1 / 3),
        (halves(4, 2), 8, 1 / 4),
        (halves(4, 4), 18, 0),
        (halves(2, 2, True), 1, 0),
        (halves(3, 3, True), 3, 1 / 3),
        (halves(40, 40), 24, 0),
    ],
)
def test_relabellings_mix_the_conditions_evenly(labels, n_others, likeness):
    others, everywhere = labels.relabellings(), np.ones((1, len(labels.is_test)), bool)
    assert [labels.likeness(other, everywhere)[0] for other in others] == pytest.approx([likeness] * n_others)
    assert {other.is_test.sum() for other in others} == {labels.is_test.sum()}


@pytest.mark.parametrize("labels", [halves(2, 2), halves(3, 2), halves(3, 3, True), halves(6, 6)])
def test_moves_are_found_among_missing_values(labels):
    amounts, random = gradients(len(labels.is_test)), np.random.default_rng(1)
    amounts[:12, labels.is_test] = amounts[21:33, labels.is_test]
    amounts[12:][random.random(amounts[12:].shape) < 0.03] = np.nan
    amounts[12:][random.random(amounts[12:].shape[:2]) < 0.1] = np.nan
    is_called = compare_gradients(amounts, labels).test.q_value < 0.05
    assert is_called[:12].all()
    assert is_called[12:].sum() <= 3


def test_p_values_are_uniform_with_nothing_to_find():
    p_values = compare_gradients(gradients(6, 3000), halves(3, 3)).test.p_value
    assert [(p_values < each).mean() for each in (0.01, 0.1, 0.5)] == pytest.approx([0.01, 0.1, 0.5], rel=0.4)


def test_amounts_and_the_direction_of_ratios_play_no_part():
    amounts = gradients(4)
    scaled = np.random.default_rng(1).lognormal(size=(400, 4, 1)) / amounts
    one, other = (compare_gradients(each, halves(2, 2)).test.statistic for each in (amounts, scaled))
    assert one == pytest.approx(other)


def test_a_distortion_of_one_conditions_maps_is_no_move():
    amounts = gradients(6)
    amounts[:, :3] = amounts[:, :3] ** 0.8 * [1, 2, 1, 0.5, 1, 1]
    assert not (compare_gradients(amounts, halves(3, 3)).test.q_value < 0.05).any()


def test_pairs_take_out_what_a_batch_does_to_each_protein():
    amounts = gradients(6) * np.tile(np.random.default_rng(1).lognormal(0, 0.8, (400, 3, 6)), (1, 2, 1))
    amounts[:10, :3] *= [3, 1, 1, 1, 1, 1 / 3]
    is_called = compare_gradients(amounts, halves(3, 3, True)).test.q_value < 0.01
    assert np.flatnonzero(is_called).tolist() == list(range(10))


@pytest.mark.parametrize(
    ("amounts", "labels"),
    [
        (gradients(3), halves(2, 1)),
        (gradients(4, 20), halves(2, 2)),
        (gradients(2).repeat(2, axis=1), halves(2, 2)),
    ],
)
def test_too_little_gives_distances_alone(amounts, labels):
    found = compare_gradients(amounts, labels)
    assert np.isnan(found.test.p_value).all()
    assert (found.distance > 0).all()


def test_drifts_are_measured_and_bends_straightened():
    apexes = np.random.default_rng(0).uniform(6, 24, (200, 1))
    assert drifts(peaks(apexes + np.array([0, 2, -1])), 0).tolist() == [0, 2, -1]
    bent = straightened(peaks(apexes + (apexes - 15) / 10 * [-0.5, 0.5]))
    centres = bent @ np.arange(30) / bent.sum(axis=2)
    assert centres == pytest.approx(apexes.repeat(2, axis=1), abs=0.1)


def test_where_the_signal_went():
    random = np.random.default_rng(0)
    apexes = random.uniform(6, 24, (200, 1)).repeat(4, axis=1)
    apexes[0] = [22, 22, 8, 8]
    apexes[:, 0] += 2
    intensities = peaks(apexes) * random.lognormal(0, 0.1, (200, 4, 30))
    found = compare_elution(intensities, halves(2, 2))
    assert np.flatnonzero(found.test.q_value < 0.01).tolist() == [0]
    assert found.distance[0] == pytest.approx(1, abs=0.01)
    assert [[each[0] for each in stretch] for stretch in (found.lost, found.gained)] == [
        [8, 6, 10],
        [22, 20, 24],
    ]


def test_m_agrees_with_scikit_learns_robust_distances():
    differences = np.random.default_rng(0).normal(size=(1000, 1, 4)) @ np.triu(np.ones((4, 4)))
    differences[0] = [6, 0, 0, 0]
    m_score, r_score = mr_scores(differences, np.zeros_like(differences))
    distance = MinCovDet(random_state=0).fit(differences[:, 0]).mahalanobis(differences[:1, 0])[0]
    assert m_score[0] == pytest.approx(-np.log10(1000 * chi2.sf(distance, 4)), rel=0.2)
    assert (m_score[1:] < 2).all()
    assert np.isnan(r_score).all()


def test_fractions_that_a_run_lacks_or_lost_are_left_out_after_the_drift():
    random = np.random.default_rng(0)
    intensities = peaks(random.uniform(6, 20, (300, 1)) + np.array([5, 5, 0, 0])).round(-4)
    intensities *= random.lognormal(0, 0.05, intensities.shape)
    intensities[:, 0, 12], intensities[:, :2, 17:19] = np.nan, 0
    found = compare_elution(intensities, halves(2, 2))
    assert found.drifts.tolist() == [5, 5, 0, 0]
    assert np.argwhere(found.is_failed).tolist() == [[0, 12], [0, 13], [1, 12], [1, 13]]
    assert found.distance.max() < 0.1
