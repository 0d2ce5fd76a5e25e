"""q-values from decoys, parsimony, and the names of runs."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from thaledb.analytics.spectral.parsimony import parsimonious_groups
from thaledb.analytics.stats.fdr import q_values, q_values_from_probabilities
from thaledb.subjects.spectral.experiments import run_names


@given(st.lists(st.tuples(st.integers(0, 9), st.booleans()), min_size=1))
def test_q_values_against_their_definition(matches):
    def rate(threshold):
        passing = [is_decoy for score, is_decoy in matches if score >= threshold]
        return min(sum(passing) / max(passing.count(False), 1), 1)

    scores, is_decoy = map(np.array, zip(*matches, strict=True))
    expected = [min(rate(lower) for lower in scores if lower <= score) for score in scores]
    assert q_values(scores.astype(float), is_decoy) == pytest.approx(expected)


def test_q_values_from_probabilities():
    assert q_values_from_probabilities(np.array([0.5, 1, 0.9, 0.9])) == pytest.approx(
        [0.175, 0, 0.2 / 3, 0.2 / 3]
    )


def test_parsimony_merges_twins_and_drops_what_others_explain():
    holders = [{"A", "A2", "part"}, {"A", "A2"}, {"A", "A2", "bridge"}, {"B", "bridge"}, {"B"}]
    assert parsimonious_groups(holders, [1, 1, 5, 5, 1]) == [["A", "A2"], ["B"]]


@given(st.lists(st.frozensets(st.sampled_from("ABCDEFG"), min_size=1), unique=True), st.randoms())
def test_parsimony_explains_all_with_nothing_to_spare_in_any_order(holders, random):
    groups = parsimonious_groups(holders, [1] * len(holders))
    holding = [[group for group in groups if names.intersection(group)] for names in holders]
    assert all(holding)
    assert all([group] in holding for group in groups)
    assert parsimonious_groups(random.sample(holders, len(holders)), [1] * len(holders)) == groups


def test_runs_are_named_by_their_files():
    paths = [
        r"D:\x\leaf.1.raw",
        "/a/rep/run.mzML.gz",
        "/b/rep/run.mzML",
        "/c/tims.d/",
        "same.raw",
        "same.mgf",
    ]
    assert run_names(paths) == ["leaf.1", "a/rep/run", "b/rep/run", "tims", "same.raw", "same.mgf"]
