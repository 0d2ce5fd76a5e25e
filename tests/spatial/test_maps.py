"""Spatial maps in the store. All are made up or simulated."""

import sys

import anndata
import numpy as np
import pytest
from sklearn.metrics import f1_score

from tests.support import Lab, locus, run, table
from thaledb import ThaledbError

# Within A the distance is 1, within B 2 and within C 4.
BY_HAND = [("A", 0, 0), ("A", 1, 0), ("B", 10, 0), ("B", 12, 0), ("C", 100, 0), ("C", 104, 0), ("D", 5, 5)]
CLASSES = ("ER", "Golgi", "PM")


def as_map(rows, first=1):
    fractions = [f"F{number}" for number in range(1, len(rows[0]))]
    return table([["id", "markers", *fractions], *([locus(n), *row] for n, row in enumerate(rows, first))])


def simulated_rows(noise):
    """Twenty markers a class; an ER marker among the PM; one like the Golgi, one between, one empty."""
    random = np.random.default_rng(1)
    rows = [(CLASSES[n % 3], *random.normal(np.eye(4)[n % 3] + 1, noise)) for n in range(60)]
    return [*rows, ("ER", 1, 1, 2, 1), ("", 1, 2, 1, 1), ("", 1.5, 1.5, 1, 1), ("", "", "", "", "")]


@pytest.fixture(scope="module")
def maps(tmp_path_factory):
    lab = Lab(tmp_path_factory.mktemp("maps"))
    lab.add("hand", "spatial", as_map(BY_HAND), min_class_size=2)
    lab.add("sharp", "spatial", as_map(simulated_rows(0.05)))
    lab.add("blurred", "spatial", as_map(simulated_rows(0.5)))
    lab.add("bare", "spatial", as_map([("", 1, 2), ("", 2, 1), ("", 2, 4)]))

    labels = [(locus(1), "ER lumen"), (locus(2), "ER lumen"), (locus(3), "ER, Golgi"), (locus(4), "stroma")]
    lab.add("curated", "markers", table(labels))
    lab.write("replicate_1.txt", as_map([("A", 1, 3), ("A", 2, 2), ("B", 0, 5), ("", 0, 0)]))
    lab.write("replicate_2.txt", as_map([("B", 6, 2), ("", 1, 1), ("", 1, 4), ("", 1, 0)], 2).lower())
    for join, keys in {"shared": {}, "all": {"markers": "curated"}}.items():
        lab.add(join, "spatial", path="replicate_*.txt", join=join, row_normalisation="sum", **keys)
    lab.rebuild()
    return lab


@pytest.fixture(scope="module")
def awkward(tmp_path_factory):
    lab = Lab(tmp_path_factory.mktemp("awkward"))
    one, two, three = map(locus, (1, 2, 3))
    for number, names in enumerate(
        [(f"{one}.1", f"{two}.1", f"{three}.1", f"{three}.2"), (f"{one}.2", f"{two}.1;{two}.3", f"{three}.2")]
    ):
        rows = ([name, number, row] for row, name in enumerate(names, 1))
        lab.write(f"isoforms_{number}.txt", table([["id", "F1", "F2"], *rows]))
    lab.add("isoforms", "spatial", path="isoforms_*.txt", join=True)
    sharp = simulated_rows(0.05)[:60]
    lab.add(
        "zeros", "spatial", as_map([*sharp, ("ER", 0, 0, 0, 0), ("PM", "", "", "", ""), ("", 1, 1, 2, 1)])
    )
    lab.add("twice", "spatial", as_map(sharp).replace(locus(4), f"{one}.2"))
    lab.add("sparse", "spatial", as_map([*sharp, ("", 2, 1, "", ""), ("", 2, 1, 1, "")]))
    lab.add("raw", "spatial", as_map([("", 10**power, 5, "") for power in range(6)] + [("", 1, 2, 3)]))
    lab.add(
        "small",
        "spatial",
        as_map([*sharp, *[("TGN", 1, 1, 1, 2 + n) for n in range(3)], ("", 1, 1, 2, 1)]),
        min_class_size=3,
    )
    lab.add("few", "markers", table([(one, "ER"), (two, "Golgi")]))
    lab.add("from_set", "spatial", as_map(sharp), markers="few")
    lab.rebuild()
    return lab


def test_qsep_by_hand(maps):
    query = "select reference || other, [raw, normalised] from qsep where dataset = 'hand'"
    assert maps.mapping(query) == {
        key: pytest.approx(values)
        for key, values in {
            "AA": [1, 1], "AB": [10.5, 10.5], "AC": [101.5, 101.5],
            "BA": [10.5, 5.25], "BB": [2, 1], "BC": [91, 45.5],
            "CA": [101.5, 25.375], "CB": [91, 22.75], "CC": [4, 1],
        }.items()
    }  # fmt: skip
    assert (
        'too few markers are not used, and their proteins are localised like any other: "D"' in maps.notes()
    )


def test_leaving_out_each_class(maps):
    query = "select class, median_qsep_without from qsep_class where dataset = 'hand'"
    assert maps.mapping(query) == pytest.approx({"A": 34.125, "B": 63.4375, "C": 7.875})
    assert maps.mapping(query.replace("median_qsep_without", "nearest_class")) == {
        "A": "B",
        "B": "A",
        "C": "B",
    }


def test_the_maps_are_ranked(maps):
    ranks = maps.mapping("select dataset, qsep_rank from spatial_resolution")
    assert ranks == {"hand": 1, "sharp": 2, "blurred": 3, "bare": None, "shared": None, "all": None}
    assert maps.query("select median_qsep from spatial_resolution where qsep_rank = 1") == [
        (pytest.approx(24.0625),)
    ]
    assert 'The map "bare" has no two classes with enough markers' in maps.notes("warning")


def test_class_profiles_and_their_tree(maps):
    means = "select class, mean from spatial_class_profile where dataset = 'hand' and header = 'F1'"
    assert maps.mapping(means) == {"A": 0.5, "B": 11, "C": 102}
    tree = "select members, height from spatial_dendrogram where dataset = 'hand'"
    assert maps.mapping(tree) == {"A|B": 10.5, "A|B|C": 101.5}


def test_replicates_are_normalised_and_then_joined(maps):
    query = "select protein_id, profile from spatial_profile where dataset = ?"
    shared = {locus(2): [0.5, 0.5, 0.75, 0.25], locus(3): [0, 1, 0.5, 0.5], locus(4): [None, None, 0.2, 0.8]}
    assert maps.mapping(query, "shared") == shared
    assert maps.mapping(query, "all") == shared | {
        locus(1): [0.25, 0.75, None, None],
        locus(5): [None, None, 1, 0],
    }
    assert maps.query("select rows_read, rows_kept from source_file where source = 'shared'") == [
        (4, 3),
        (4, 3),
    ]
    assert "give these markers different classes" in maps.notes("warning")


def test_isoforms_are_joined_unless_a_file_tells_them_apart(awkward):
    assert awkward.mapping("select identifier, profile from spatial_profile where dataset = 'isoforms'") == {
        f"{locus(1)}.1": [0, 1, 1, 1],
        f"{locus(2)}.1": [0, 2, 1, 2],
        f"{locus(3)}.2": [0, 4, 1, 3],
    }
    kept = "select rows_kept from source_file where source = 'isoforms' order by file_id"
    assert awkward.query(kept) == [(3,), (3,)]
    assert "2 of the rows joined to another isoform" in awkward.notes("info")


@pytest.mark.parametrize(
    ("source", "note"),
    [
        ("zeros", f'zeros are taken for profiles, in QSep and the localisation too: "{locus(61)}".'),
        ("zeros", f'all zeros in the LDA: "{locus(62)}".'),
        ("twice", f'flatters the F1 and the probabilities: "{locus(1)}".'),
        ("twice", "Every row has a marker class"),
        ("sparse", f'as the median marker: "{locus(61)}".'),
        ("raw", "differ over a hundredfold"),
        ("from_set", "gives a class to 2 of the 60 rows"),
        ("from_set", 'Check the classes and identifiers of the set "few"'),
    ],
)
def test_what_would_mislead_brings_a_note(awkward, source, note):
    assert awkward.query("select source from load_note where contains(message, ?)", note) == [(source,)]


def test_a_marker_set_gives_its_labels_in_place_of_the_files(maps):
    query = "select class, n_markers from spatial_class where dataset = 'all'"
    assert maps.mapping(query) == {"ER lumen": 2, "stroma": 1}


def test_proteins_are_localised_or_left_unassigned(maps):
    query = "select localisation, best_class from spatial_protein where dataset = 'sharp' order by row_number"
    stray, like_golgi, between, empty = maps.query(query)[60:]
    assert (stray, like_golgi, between[0], empty) == (
        ("ER", "PM"),
        ("Golgi", "Golgi"),
        "unassigned",
        ("unassigned", None),
    )
    sums = maps.query("select sum(probability) from spatial_probability group by dataset, row_number")
    assert np.array(sums) == pytest.approx(1)


def test_a_protein_with_few_values_is_unassigned_however_probable(awkward):
    query = "select n_values, localisation from spatial_protein where dataset = 'sparse' and not is_marker"
    assert awkward.mapping(query + " and probability > 0.9") == {2: "unassigned", 3: "ER"}


def test_a_marker_far_from_its_class_is_flagged(maps):
    query = "select protein_id, is_far, is_misclassified from spatial_marker where dataset = 'sharp'"
    assert maps.query(query + " and (robust_z > 6 or is_misclassified)") == [(locus(61), True, True)]


def test_a_class_that_is_not_learned_is_not_misclassified(awkward):
    query = (
        "select class, bool_or(is_misclassified) from spatial_marker where dataset = 'small' group by class"
    )
    assert awkward.mapping(query) == {"ER": False, "Golgi": False, "PM": False, "TGN": None}


def test_f1_is_scikit_learns(maps):
    fold, true, called = np.array(
        maps.query("select fold, class, best_class from spatial_marker where dataset = 'blurred'")
    ).T
    by_fold = [f1_score(true[fold == each], called[fold == each], average="macro") for each in set(fold)]
    [found] = maps.query("select macro_f1, pooled_macro_f1 from spatial_classifier where dataset = 'blurred'")
    assert found == pytest.approx((np.mean(by_fold), f1_score(true, called, average="macro")))
    assert found[0] < 0.9


def test_anndata(maps, tmp_path):
    assert run("export", "anndata", "sharp", tmp_path / "map.h5ad", "--store", maps.store).exit_code == 0
    data = anndata.read_h5ad(tmp_path / "map.h5ad")
    assert (data.shape, data.obsm["X_pca"].shape, data.uns["qsep"]["raw"].shape) == ((64, 4), (64, 3), (3, 3))
    assert data[locus(62)].X.tolist() == [[1, 2, 1, 1]]
    assert data.obs.localisation[locus(62)] == "Golgi"
    assert run("export", "anndata", "bare", tmp_path / "bare.h5ad", "--store", maps.store).exit_code == 0


def test_anndata_says_what_it_lacks(maps, tmp_path, monkeypatch):
    assert '"sharp"' in run("export", "anndata", "shrap", tmp_path / "map.h5ad", "--store", maps.store).stderr
    monkeypatch.setitem(sys.modules, "anndata", None)
    assert (
        "[anndata]" in run("export", "anndata", "sharp", tmp_path / "map.h5ad", "--store", maps.store).stderr
    )


@pytest.mark.parametrize(
    ("content", "keys", "message"),
    [
        (
            as_map([("", 1, 2), ("", -1, 2)]),
            {"row_normalisation": "sum"},
            "line 3.*cannot go with negative values",
        ),
        (as_map(BY_HAND).replace(locus(2), locus(1)), {"join": True}, "line 3.*stand in several rows"),
        (as_map(BY_HAND), {"markers": "nowhere"}, "nowhere"),
    ],
)
def test_bad_sources(lab, content, keys, message):
    lab.add("map", "spatial", content, **keys)
    with pytest.raises(ThaledbError, match=message):
        lab.rebuild()
