"""The learned score: what it finds in simulated runs, and that no label reaches its own pair."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import average_precision_score, roc_auc_score

from thaledb.analytics.sec.interaction_model import KnownComplexes, TooFewKnownPairsError, Trainer
from thaledb.analytics.sec.likeness import Pairing
from thaledb.analytics.sec.monomer_likeness import monomer_likeness
from thaledb.analytics.sec.pair_features import Features, Run
from thaledb.analytics.stats.logistic import ridge_logistic
from thaledb.analytics.stats.ranking import ranking, threshold_for
from thaledb.store import open_store

N_PROTEINS = 200


@pytest.fixture(scope="module")
def noise():
    """Features of runs that say nothing, and complexes of five."""
    random = np.random.default_rng(1)
    runs = [
        Run(np.sort(random.choice(N_PROTEINS, 170, replace=False)), random.lognormal(size=(170, n_fractions)))
        for n_fractions in (12, 20, 30)
    ]
    complexes = np.arange(N_PROTEINS) // 5
    known = KnownComplexes(
        np.arange(N_PROTEINS), complexes[:, None] == complexes, ~np.eye(N_PROTEINS, dtype=bool)
    )
    abundances = random.lognormal(size=(N_PROTEINS, 6)) * (random.random((N_PROTEINS, 6)) < 0.6)
    return Features(runs, random.lognormal(10, 1, N_PROTEINS), abundances), known


def test_a_grid_is_scored_by_the_features_that_were_learned_from(noise):
    features, _ = noise
    first, second = np.arange(20), np.arange(30, 70)
    matrix = features.matrix(Pairing(np.repeat(first, 40), np.tile(second, 20)))
    weights = np.random.default_rng(1).normal(size=matrix.shape[1])
    assert features.weighted_sum(first, second, weights).ravel() == pytest.approx(matrix @ weights, abs=1e-3)


def test_bare_inputs_give_finite_features():
    """No masses, a run of two flat profiles, and abundances of one protein only."""
    runs = [Run(np.arange(2), np.ones((2, 3))), Run(np.arange(1, 6), np.arange(1.0, 21).reshape(5, 4))]
    features = Features(runs, np.zeros(7), np.eye(7, 1) * np.ones(4))
    assert np.isfinite(features.matrix(Pairing(*np.triu_indices(7, 1)))).all()


def test_monomers_are_told_from_complexes_without_a_calibration():
    random = np.random.default_rng(1)
    log_masses, is_bound = random.uniform(9.5, 12, 300), np.arange(300) < 200
    apexes = 114 - 7 * log_masses - is_bound * random.uniform(8, 25, 300)
    likeness = monomer_likeness(np.exp(-((np.arange(50) - apexes[:, None]) ** 2) / 8), log_masses)
    assert likeness[~is_bound].min() > 0.9 > 0.1 > likeness[is_bound].max()


def test_folds_keep_overlapping_complexes_whole(noise):
    together = noise[1].together.copy()
    together[4, 5] = together[5, 4] = True
    known = replace(noise[1], together=together)
    folds = known.folds(1)
    assert (folds[:, None] == folds)[together].all()
    assert np.ptp(np.bincount(folds)) <= 10
    assert (folds != known.folds(2)).any()


def test_a_folds_labels_do_not_touch_its_scores(noise):
    features, known = noise
    folds = known.folds(1)
    inside = (folds == 0)[:, None] & (folds == 0)
    # Without the fold's true pairs, and with as many false pairs made true.
    order = np.arange(N_PROTEINS)
    order[folds == 0] = np.random.default_rng(1).permutation(order[folds == 0])
    relabelled = replace(
        known, together=np.where(inside, known.together[np.ix_(order, order)], known.together)
    )
    before, after = (Trainer(features, each, 10, 1).held_out_scores(folds) for each in (known, relabelled))
    assert after[folds == 0] == pytest.approx(before[folds == 0], rel=1e-4)
    assert after[folds != 0] != pytest.approx(before[folds != 0], rel=1e-2)


def test_noise_is_not_learned(noise):
    features, known = noise
    scores = Trainer(features, known, 10, 1).held_out_scores(known.folds(1))
    assert roc_auc_score(known.together[known.judged], scores[known.judged]) == pytest.approx(0.5, abs=0.05)


def test_every_model_needs_enough_pairs(noise):
    features, known = noise
    with pytest.raises(TooFewKnownPairsError):
        Trainer(features, known, 300, 1).held_out_scores(known.folds(1))


@pytest.mark.parametrize("separation", [0, 1, 30])
def test_the_regression_is_scikit_learns(separation):
    random = np.random.default_rng(1)
    is_true = np.arange(500) < 50
    values = random.normal(size=(500, 6)) + separation * is_true[:, None] * [1, 0.5, 0, 0, 0, 0]
    weights = 0.5 / np.where(is_true, 50, 450)
    expected = LogisticRegression(C=100, solver="newton-cholesky", tol=1e-10).fit(values, is_true, weights)
    found = ridge_logistic(np.column_stack([values, np.ones(500)]).astype(np.float32), is_true, weights, 0.01)
    assert found == pytest.approx([*expected.coef_[0], *expected.intercept_], abs=1e-3)


def test_the_ranking_is_scikit_learns_with_ties_and_gaps():
    random = np.random.default_rng(1)
    is_true = random.random(1000) < 0.1
    scores = np.where(random.random(1000) < 0.2, np.nan, (random.random(1000) + 0.3 * is_true).round(1))
    expected = [
        measure(is_true, np.nan_to_num(scores, nan=-2))
        for measure in (roc_auc_score, average_precision_score)
    ]
    assert list(ranking(is_true, scores)) == pytest.approx(expected)


def test_the_threshold_is_the_lowest_score_with_the_precision():
    scores, is_true = np.arange(100.0), np.arange(100) >= 70
    assert threshold_for(is_true, scores, 0.5) == 40
    assert threshold_for(is_true, scores, 1) == 70
    assert threshold_for(np.arange(100) >= 95, scores, 0.5) is None


@pytest.fixture(scope="module")
def scored(demo):
    truth = pd.read_csv(demo.folder / "truth" / "simulated_complexes.tsv", sep="\t", comment="#")
    complexes = truth.set_index("protein_id")["complex"]
    with open_store(demo.store) as store:
        pairs = store.execute("from interaction_score").df()
    return pairs.assign(is_true=pairs.protein_a.map(complexes) == pairs.protein_b.map(complexes))


def test_complexes_that_it_never_saw_are_found(scored):
    unseen = scored[~scored.is_held_out]
    assert unseen.is_true.sum() > 100
    assert roc_auc_score(unseen.is_true, unseen.score) > 0.97
    assert (scored.protein_a < scored.protein_b).all()
    assert not scored.duplicated(["protein_a", "protein_b"]).any()


def test_free_monomers_of_one_mass_do_not_lead(scored):
    assert scored.nlargest(100, "score").is_true.mean() > 0.8


def test_the_reported_figures_are_those_of_the_stored_scores(demo, scored):
    held_out = scored[scored.is_held_out]
    [(threshold, *found)] = demo.query(
        "select threshold, n_pairs, auroc, average_precision, precision "
        "from interaction_evaluation where is_stored"
    )
    precision = held_out[held_out.score >= threshold].is_true.mean()
    measures = (
        measure(held_out.is_true, held_out.score) for measure in (roc_auc_score, average_precision_score)
    )
    assert found == pytest.approx([len(held_out), *measures, precision], rel=1e-6)
    assert precision >= 0.5
    assert demo.query("select count(*) from predicted_interaction") == [((scored.score >= threshold).sum(),)]
    methods = demo.mapping("select method, count(*) from interaction_evaluation group by method")
    assert methods == {"interaction_score": 5, "paper_rule": 1}
