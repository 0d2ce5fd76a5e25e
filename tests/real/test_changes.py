"""The test of changed profiles on real maps and gels, as they are and with planted moves."""

import re
from itertools import combinations

import numpy as np
import pandas as pd
import pytest

from tests.support import Lab
from thaledb.analytics.profiles.labels import Labels
from thaledb.analytics.sec.elution_change import compare_elution
from thaledb.analytics.spatial.movement import compare_gradients
from thaledb.analytics.spatial.mr_scores import mr_scores
from thaledb.store import open_store
from thaledb.subjects.sec.elution_changes import changes_of_amount

DAVIES_WEIGHTS = [0.2667944, 0.2747807, 0.1189815, 0.1010689, 0.2383745]
THREE_OF_SIX = [np.isin(range(6), (0, *others)) for others in combinations(range(1, 6), 2)]
TWO_OF_FOUR = [np.isin(range(4), (0, other)) for other in (1, 2, 3)]


@pytest.fixture(scope="module")
def changes(reference_data, tmp_path_factory):
    """The rows of spatial_change for each published experiment, best first."""
    lab, folder = Lab(tmp_path_factory.mktemp("dynamic")), reference_data / "spatial/dynamic"
    davies = {
        "path": str(folder / "davies2018_profiles.csv.gz"),
        "columns": {"id": "Lead protein ID"},
        "scale": "linear",
        "reciprocal": True,
        "fraction_weights": DAVIES_WEIGHTS,
    }
    knockouts = ["AP4B1_1", "AP4B1_2", "AP4E1_1", "AP4E1_2"]
    lab.add("ko", "spatial", condition="ko", fractions="AP4", replicates=knockouts, **davies)
    lab.add("wt", "spatial", condition="wt", fractions="WT", replicates=["WT_1", "WT_2"], **davies)
    lab.append("[[contrast]]", name="davies", test="ko", control="wt")
    for name, tag in (("egf", "EGF"), ("control", "Con")):
        keys = {
            "columns": {"id": "Lead ID"},
            "replicates": [f"{tag}{n}" for n in (1, 2, 3)],
            "reciprocal": True,
        }
        lab.add(name, "spatial", path=str(folder / f"itzhak2016_{name}.csv.gz"), condition=name, **keys)
    lab.append("[[contrast]]", name="paired", test="egf", control="control", paired=True)
    lab.append("[[contrast]]", name="unpaired", test="egf", control="control")
    lab.rebuild()
    with open_store(lab.store) as store:
        return dict(
            list(
                store.execute("from spatial_change order by p_value, statistic desc").df().groupby("contrast")
            )
        )


def test_davies_movers_are_called(changes):
    found = changes["davies"]
    assert len(found) == 3926
    assert set(found.protein_id[:3]) == {"Q7Z3C6", "Q9NRX5", "Q13530"}  # ATG9A, SERINC1 and SERINC3
    assert 3 <= (found.q_value < 0.05).sum() <= 10


def test_davies_r_is_reproduced(changes, reference_data):
    published = pd.read_csv(reference_data / "spatial/dynamic/davies2018_published_mr.csv.gz")
    published = published.sort_values(["Lead protein ID", "R score"])
    found = changes["davies"].sort_values(["identifier", "r_score"])
    assert list(found.identifier) == list(published["Lead protein ID"])
    assert found.r_score.to_numpy() == pytest.approx(published["R score"], abs=1e-5)


@pytest.mark.parametrize("contrast", ["paired", "unpaired"])
def test_egf_moves_its_receptor_and_adaptors(changes, contrast):
    first = changes[contrast][:3].set_index("protein_id")
    assert set(first.index) == {"P00533", "P62993", "P29353"}  # EGFR, GRB2 and SHC1
    assert (first.q_value < 0.05).all()
    assert tuple(first.loc["P00533", ["from_class", "to_class"]]) == ("Plasma membrane", "Endosome")


def test_mr_agrees_with_bandle(changes, reference_data):
    theirs = pd.read_csv(reference_data / "spatial/dynamic/itzhak2016_egf_bandle_mr.csv.gz")
    both = theirs.merge(changes["paired"], left_on="id", right_on="identifier")
    assert len(both) == 2237
    assert both.r_score.to_numpy() == pytest.approx(both.R, abs=1e-9)
    assert set(both.query("m_score > 2 and r_score > 0.9").id) == set(both.query("M > 2 and R > 0.9").id)


@pytest.fixture(scope="module")
def static_maps(reference_data):
    """Itzhak's six maps of one condition as shares, and each protein's marker class."""
    table = pd.read_csv(reference_data / "spatial/datasets/itzhak2016stcSILAC.csv.gz")
    amounts = 2 ** -table.iloc[:, 1:31].to_numpy().reshape(-1, 6, 5)
    return amounts / amounts.sum(axis=2, keepdims=True), table.markers.to_numpy()


def with_half_moves(shares, classes, is_test, random):
    """Moves 40 markers halfway to a marker of another class in the test's maps."""
    markers = np.flatnonzero((classes != "unknown") & ~np.isnan(shares).any(axis=(1, 2)))
    planted, moved = shares.copy(), random.choice(markers, 40, replace=False)
    for marker in moved:
        other = random.choice(markers[classes[markers] != classes[marker]])
        planted[marker, is_test] = (shares[marker, is_test] + shares[other, is_test]) / 2
    return planted, np.isin(range(len(shares)), moved)


def true_and_false(is_called, is_planted):
    return np.array([(is_called & is_planted).sum(), (is_called & ~is_planted).sum()])


def test_static_maps_give_no_calls(static_maps):
    calls = [
        (compare_gradients(static_maps[0], Labels(each)).test.q_value < 0.05).sum() for each in THREE_OF_SIX
    ]
    print("calls:", calls)
    assert np.median(calls) <= 1


def test_planted_half_moves_are_found(static_maps):
    random, by_test, by_m, by_mr = np.random.default_rng(0), 0, 0, 0
    for is_test in THREE_OF_SIX:
        shares, is_moved = with_half_moves(*static_maps, is_test, random)
        by_test += true_and_false(compare_gradients(shares, Labels(is_test)).test.q_value < 0.05, is_moved)
        m_score, r_score = mr_scores(np.log2(shares[:, is_test]), np.log2(shares[:, ~is_test]))
        by_m += true_and_false(m_score > 2, is_moved)
        by_mr += true_and_false((m_score > 2) & (r_score > 0.9), is_moved)
    print("true and false by the test, M, and M with R:", by_test, by_m, by_mr)
    assert by_test[0] >= 0.9 * 400
    assert by_test[1] <= 0.1 * by_test.sum()


@pytest.mark.parametrize("is_scaled", [False, True])
@pytest.mark.parametrize(("share", "divisor"), [(0.1, 8), (1, 3)])
def test_zeros_of_scarcer_proteins_are_no_moves(static_maps, share, divisor, is_scaled):
    """Real profiles get simulated abundances and a detection limit, as in a label-free gradient."""
    random, is_test = np.random.default_rng(0), np.arange(6) % 2 == 0
    amounts = static_maps[0][:2000] * random.lognormal(16, 1.8, (2000, 1, 1))
    limit = np.nanquantile(amounts, 0.15)
    amounts[np.outer(random.random(2000) < share, is_test)] /= divisor
    amounts[amounts < limit] = 0
    if is_scaled:
        amounts /= np.maximum(amounts.sum(axis=2, keepdims=True), 1)
    assert (compare_gradients(amounts, Labels(is_test)).test.q_value < 0.05).sum() <= 2


def stacked(tables):
    """Makes one array of runs, by the first protein of each row and without decoys or contaminants."""
    tables = [each.groupby(each.index.str.split(";").str[0]).first() for each in tables]
    names = sorted(
        name for name in set().union(*(each.index for each in tables)) if not re.match("CON|REV", name)
    )
    return np.stack([each.reindex(names).fillna(0).to_numpy(float) for each in tables], axis=1)


@pytest.fixture(scope="module")
def gels(reference_data):
    """Gorka's two gels of the night and two of the day."""
    tables = [
        pd.read_csv(reference_data / f"sec/arabidopsis/gorka2019_PXD010919_{name}.tsv", sep="\t", index_col=0)
        for name in ("EN_1", "EN_2", "ED_1", "ED_2")
    ]
    return stacked(
        [each[sorted(each, key=lambda name: int(re.search(r"Fract(\d+)_", name)[1]))] for each in tables]
    )


def elution_calls(intensities, is_test, paired=False):
    return compare_elution(intensities, Labels(is_test, paired)).test.q_value < 0.05


@pytest.mark.parametrize("is_test", TWO_OF_FOUR)
def test_gels_give_no_calls(gels, is_test):
    assert elution_calls(gels, is_test).sum() <= 5


def test_planted_shifts_in_gels_are_found(gels):
    random, found = np.random.default_rng(0), 0
    for is_test in TWO_OF_FOUR:
        planted, moved = (
            gels.copy(),
            random.choice(np.flatnonzero(((gels > 0).sum(axis=2) >= 5).all(axis=1)), 60, replace=False),
        )
        for protein in moved:
            shift = np.eye(gels.shape[2], k=4 if gels[protein].sum(axis=0).argmax() < 12 else -4)
            planted[protein, is_test] = (gels[protein, is_test] + gels[protein, is_test] @ shift) / 2
        found += true_and_false(elution_calls(planted, is_test), np.isin(range(len(gels)), moved))
    print("true and false:", found)
    assert found[0] >= 120
    assert found[1] <= 0.1 * found.sum()


def test_a_drift_of_one_conditions_gels_is_no_change(gels):
    drifted, is_test = gels.copy(), TWO_OF_FOUR[1]
    drifted[:, is_test, 1:] = gels[:, is_test, :-1]
    assert elution_calls(drifted, is_test).sum() <= 5


def test_a_change_of_amount_in_gels_is_no_change_of_elution(gels):
    random, is_test = np.random.default_rng(0), TWO_OF_FOUR[1]
    is_scarcer = np.outer(random.random(len(gels)) < 0.1, is_test)
    scarcer = gels[is_scarcer] / 8
    scarcer[scarcer < np.quantile(gels[gels > 0], 0.05) * random.lognormal(0, 0.7, scarcer.shape)] = 0
    planted = gels.copy()
    planted[is_scarcer] = scarcer
    assert elution_calls(planted, is_test).sum() <= 5


def test_the_q_values_of_amounts_in_gels_hold(gels):
    def calls(totals, is_test):
        return changes_of_amount(totals, Labels(is_test))["amount_q_value"].to_numpy(False) < 0.05

    random, totals, found = np.random.default_rng(0), gels.sum(axis=2), 0
    for is_test in TWO_OF_FOUR[1:]:
        assert calls(totals, is_test).sum() <= 5
        is_changed = (random.random(len(totals)) < 0.1) & (totals > 0).all(axis=1)
        found += true_and_false(
            calls(totals * np.where(np.outer(is_changed, is_test), 4, 1), is_test), is_changed
        )
        print(
            "unchanged calls, planted, and true and false so far:",
            calls(totals, is_test).sum(),
            is_changed.sum(),
            found,
        )
    assert found[0] >= 50
    assert found[1] <= 0.1 * found.sum()


def test_apoptosis_changes_elution(reference_data):
    files = [f"scott2017_SEC{number}_{label}.csv.gz" for label in ("heavy", "medium") for number in (1, 2, 3)]
    runs = stacked([pd.read_csv(reference_data / "sec/complexes" / name, index_col=0) for name in files])
    is_heavy = np.arange(6) < 3
    calls = [
        elution_calls(runs, is_heavy ^ (np.arange(6) % 3 == pair), paired=True).sum() for pair in range(3)
    ]
    n_real = elution_calls(runs, is_heavy, paired=True).sum()
    print("calls, and with each pair relabelled:", n_real, calls)
    assert n_real >= 50
    assert max(calls) <= 2
