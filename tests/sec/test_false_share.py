"""The estimated share of false pairs, the confident pairs, and the check of networks by location."""

import shutil
from itertools import combinations

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

from tests.sec.scoring import Scoring
from tests.support import Lab
from thaledb.analytics.sec.false_share import Tally, false_shares
from thaledb.loaders.report import Report
from thaledb.store import open_store
from thaledb.subjects.sec.network_location import NETWORK_LOCATIONS

N_PROTEINS = 600
COMPARTMENTS = np.arange(N_PROTEINS) % 5


def estimate(best_pairs, compartments=COMPARTMENTS, held_out=((0,), (False,))):
    """The estimate for these pairs, where they score 0.9 and all others next to nothing."""
    band = np.triu(np.full((N_PROTEINS, N_PROTEINS), 2, np.int32), 1) - 1
    band[tuple(np.array(best_pairs).T)] = 900_000
    shares = false_shares(Tally.of(band, 0, compartments), np.array(held_out[0]), np.array(held_out[1]))
    assert shares.n_pairs.tolist() == [N_PROTEINS * (N_PROTEINS - 1) // 2, len(best_pairs)]
    assert shares.false_share[0] == pytest.approx(1)
    return shares.false_share[1], shares.by_markers


def together(n_pairs):
    return [(first, first + 300) for first in range(n_pairs)]


def test_a_planted_share_of_random_pairs_is_recovered():
    random = np.random.default_rng(1).permutation(list(combinations(range(300), 2)))[:200].tolist()
    share, by_markers = estimate(together(300) + random)
    assert (0.4 <= share < 0.47, by_markers) == (True, True)


def test_a_lucky_handful_is_not_believed():
    assert estimate(together(29))[0] == 1
    assert 0.1 < estimate(together(30))[0] < 0.11


def test_the_pairs_of_one_complex_count_as_no_more_than_its_proteins():
    assert estimate(list(combinations(range(0, 50, 5), 2)))[0] > 2.5 * estimate(together(45))[0]


@pytest.mark.parametrize(
    "compartments",
    [
        np.full(N_PROTEINS, -1),
        np.where(np.arange(N_PROTEINS) < 59, COMPARTMENTS, -1),
        np.zeros(N_PROTEINS, int),
        np.where(np.arange(N_PROTEINS) < 120, COMPARTMENTS, 0),
    ],
    ids=["none", "too few", "one compartment", "mostly one"],
)
def test_markers_without_power_give_way_to_held_out_pairs(compartments):
    # 50 of 100,000 false pairs reach 0.9, which makes 90 of all pairs, and 113 at the confidence limit.
    scores, is_true = np.repeat([900_000, 900_000, 1], [200, 50, 99_950]), np.arange(100_200) < 200
    assert estimate(together(300), compartments, (scores, is_true)) == (
        pytest.approx(113 / 300, abs=0.01),
        False,
    )


def test_pairs_that_outscore_all_held_out_ones_are_not_believed():
    held_out = np.ones(100_000, int), np.arange(100_000) < 200
    assert estimate(together(300), np.full(N_PROTEINS, -1), held_out) == (pytest.approx(1, abs=0.01), False)


@pytest.mark.parametrize(
    ("counts", "false_share", "verdict"),
    [
        ((1000, 400, 500, 0.8), 0.5, "better than chance"),
        ((100_000, 76_000, 5000, 0.8), 0.95, "no better than chance"),
        ((45, 27, 10, 0.8), 0.75, "no better than chance"),
        ((1000, 900, 500, 0.8), 1, "no better than chance"),
        ((29, 0, 58, 0.8), None, "not checked"),
        ((1000, 10, 500, 0.1), None, "not checked"),
        ((0, 0, 0, None), None, "not checked"),
    ],
)
def test_a_networks_verdict(counts, false_share, verdict):
    [row] = NETWORK_LOCATIONS.compute(Report(), "day", *counts)["network_location_check"].to_pylist()
    assert (row["false_share"], row["verdict"]) == (pytest.approx(false_share), verdict)


def located(store, relation):
    """The rows of a relation of pairs, and whether each lies apart by the default markers."""
    with open_store(store) as connection:
        pairs = connection.execute(f"from {relation}").df()
        places = dict(connection.execute("from checking_marker").fetchall())
    a, b = pairs.protein_a.map(places), pairs.protein_b.map(places)
    return pairs.assign(is_located=a.notna() & b.notna(), is_apart=a.notna() & b.notna() & (a != b)), places


def test_the_counts_are_those_of_the_stored_scores(demo):
    pairs, _ = located(demo.store, "interaction_score")
    assert [(len(pairs),)] == demo.query("select sum(n_partners) from scored_protein")
    rows = demo.query("from interaction_false_share order by score")
    for score, *counts, chance, _, basis in rows[::20]:
        reaching = pairs[pairs.score >= score]
        assert counts == [len(reaching), reaching.is_located.sum(), reaching.is_apart.sum()]
        assert (chance, basis) == (pytest.approx(pairs.is_apart.sum() / pairs.is_located.sum()), "markers")
    assert (np.diff([row[-2] for row in rows]) <= 0).all()


def test_a_networks_counts(demo):
    edges, places = located(demo.store, "network_edge where network = 'simulated_day'")
    nodes = sorted({*edges.protein_a, *edges.protein_b} & places.keys())
    chance = np.mean([places[a] != places[b] for a, b in combinations(nodes, 2)])
    assert demo.query(
        "select n_located, n_apart, chance_apart from network_location_check where network = 'simulated_day'"
    ) == [(edges.is_located.sum(), edges.is_apart.sum(), pytest.approx(chance))]


def test_the_confident_pairs_are_as_false_as_they_say(demo):
    truth = pd.read_csv(demo.folder / "truth" / "simulated_complexes.tsv", sep="\t", comment="#")
    complexes = truth.set_index("protein_id")["complex"]
    pairs, _ = located(demo.store, "confident_interaction")
    assert [(len(pairs),)] == demo.query(
        "select max(n_pairs) from interaction_false_share where false_share <= 0.5"
    )
    is_false = pairs.protein_a.map(complexes) != pairs.protein_b.map(complexes)
    for most in (0.3, 0.5):
        assert (pairs.false_share <= most).sum() > 100
        assert most - 0.15 < is_false[pairs.false_share <= most].mean() < most + 0.05
    assert f"confident_interaction has the {len(pairs):,} best pairs" in demo.notes()


def test_a_high_min_interaction_score_changes_no_result(demo, tmp_path):
    lab = Lab(shutil.copytree(demo.folder, tmp_path / "lab", symlinks=True))
    # The confident pairs then reach below the predicted ones.
    lab.append("[settings]", min_interaction_score=1, target_precision=0.8)
    lab.rebuild()
    for relation in ("interaction_false_share", "confident_interaction"):
        assert lab.query(f"from {relation} order by all") == demo.query(f"from {relation} order by all")
    pairs = "select protein_a, protein_b, score from {} order by all"
    assert lab.query(pairs.format("interaction_score")) == lab.query(pairs.format("confident_interaction"))
    [(threshold,)] = lab.query("select threshold from interaction_evaluation where is_stored")
    predicted = demo.query(pairs.format(f"interaction_score where score >= {threshold}"))
    assert lab.query(pairs.format("predicted_interaction")) == predicted


@pytest.fixture(scope="module")
def scoring(demo):
    return Scoring.of(demo.store).with_inputs(n_seeds=1)


def test_markers_do_not_touch_the_scores(scoring):
    report, strict = Report(), scoring.with_inputs(max_false_share=1e-9)
    with_markers, without = strict.tables(), strict.without_markers().tables(report)
    for name in ("leading_pair", "packed_score", "interaction_evaluation"):
        pd.testing.assert_frame_equal(with_markers[name], without[name])
    assert set(without["interaction_false_share"].basis) == {"held-out pairs"}
    assert without["interaction_false_share"].chance_apart.isna().all()
    assert "The default marker set locates 0 of" in report.notes[-1].message


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_nothing_is_confident_where_there_is_nothing_to_find(scoring, seed):
    shuffled = scoring.with_names_shuffled(seed=seed)
    for each in (shuffled, shuffled.without_markers(), scoring.with_markers_shuffled(seed)):
        assert each.tables()["interaction_false_share"].false_share.min() > 0.75


def test_the_scores_are_the_same_with_any_number_of_threads(scoring):
    before, results = pa.cpu_count(), []
    try:
        for n_threads in (1, 4):
            pa.set_cpu_count(n_threads)
            results.append(scoring.tables())
    finally:
        pa.set_cpu_count(before)
    for name, table in results[0].items():
        pd.testing.assert_frame_equal(table, results[1][name], check_exact=True)
