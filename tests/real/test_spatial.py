"""Real spatial maps against pRoloc's results."""

import numpy as np
import pandas as pd
import pytest

from tests.support import Lab, Loaded
from thaledb.store import open_store

# The rows, and the fractions of those that have any.
ORIGINALS = {
    "245589ST2_protein_distributions.csv.gz": (1385, 20),
    "Dunkley2006.csv.gz": (689, 16),
    "Groen_Supplemental_Table2.csv": (424, 18),
    "Groen_Supplemental_Table3a.csv.gz": (1340, 6),
    "Nikolovski2012_SupplTable1.csv.gz": (1385, 32),
    "Nikolovski2012_SupplTable2.csv.gz": (1385, 32),
    "pmic_201000359_sm_Shallow.csv.gz": (347, 8),
    "pmic_201000359_sm_Steep.csv.gz": (347, 8),
    "dunkley2006.RData": (689, 16),
    "245589ST3_MarkerList_250614.csv.gz": (252, None),
    "Groen_MarkerList.csv": (1404, None),
}


@pytest.fixture(scope="module")
def data(reference_data):
    return reference_data / "spatial"


@pytest.fixture(scope="module")
def frame(data, tmp_path_factory):
    lab = Lab(tmp_path_factory.mktemp("spatial"))
    lab.append(f'include = "{data.parent}/manifests/spatial.toml"')
    lab.add("from R", "spatial", path=str(data / "originals/dunkley2006.RData"), join=True)
    lab.rebuild()
    with open_store(lab.store) as store:
        yield lambda sql: store.execute(sql).df()


def assert_agree(found, path, keys, columns):
    both = pd.read_csv(path).merge(found, "left", keys, suffixes=("_expected", ""))
    for column in columns:
        assert both[column].to_numpy() == pytest.approx(both[f"{column}_expected"].to_numpy(), rel=1e-9), (
            column
        )
    return len(both)


def test_every_qsep_cell(frame, data):
    keys = ["dataset", "reference", "other"]
    assert (
        assert_agree(frame("from qsep"), data / "expected/qsep_all_long.csv", keys, ["raw", "normalised"])
        == 1384
    )
    assert len(frame("from qsep where dataset != 'from R'")) == 1384


def test_the_summary_of_each_map(frame, data):
    found = frame(
        """select
            dataset, n_proteins as proteins, n_fractions as fractions, n_missing as missing_values,
            n_classes as clusters_min7, n_markers as markers_min7,
            q1_qsep as qsep_q1, median_qsep as qsep_median, q3_qsep as qsep_q3, pc1_pct, pc2_pct,
            max(variance_pct) filter (method = 'PCA' and component = 3) as pc3_pct,
            max(variance_pct) filter (method = 'LDA' and component = 1) as ld1_pct,
            max(variance_pct) filter (method = 'LDA' and component = 2) as ld2_pct
        from spatial_resolution join spatial_variance using (dataset) group by all"""
    )
    assert assert_agree(found, data / "expected_summary.csv", "dataset", found.columns[1:]) == 15


def test_the_dendrograms(frame, data):
    path = data / "expected/marker_dendrograms.csv"
    found, expected = frame("from spatial_dendrogram"), pd.read_csv(path)
    assert assert_agree(found, path, ["dataset", "step"], ["height"]) == len(expected) > 100
    both = expected.merge(found, on=["dataset", "step"])
    assert list(map(set, both.members_x.str.split("|"))) == list(map(set, both.members_y.str.split("|")))


def test_the_scores_of_pca_and_lda(frame, data):
    expected = pd.read_csv(data / "expected/dunkley2006_pca_lda_scores.csv", index_col=0)
    found = frame("from spatial_protein where dataset = 'dunkley2006' order by row_number")
    assert found.identifier.tolist() == expected.index.tolist()
    for axis in expected:
        sign = np.sign(found[axis][0] * expected[axis].iloc[0])
        assert sign * found[axis].to_numpy() == pytest.approx(expected[axis].to_numpy(), abs=1e-7)


@pytest.mark.parametrize("relation", ["qsep", "spatial_protein", "spatial_class_profile"])
def test_an_msnset_gives_what_its_csv_gives(frame, relation):
    query = f"select * exclude (dataset) from {relation} where dataset = '{{}}' order by all"
    pd.testing.assert_frame_equal(
        frame(query.format("from R")), frame(query.format("dunkley2006")), rtol=1e-9
    )


def test_the_classifier(frame, data):
    maps = pd.read_csv(data / "expected/classifier_baselines.csv").groupby("dataset").markers.first()
    found = frame("from spatial_classifier").set_index("dataset")
    assert found.n_markers[maps.index].tolist() == maps.tolist()
    assert found.macro_f1[maps.index].mean() >= 0.87
    assert (found.mean_probability - found.accuracy).abs().max() < 0.06


def test_two_spellings_are_noticed_and_parts_are_not(frame):
    notes = frame("select message from load_note where message like '%look like one class%'").message
    assert [note.split(" look")[0] for note in notes] == [
        'In the map "groen2014cmb", "PM", "Plasma Membrane"'
    ]


def test_every_original_table(data):
    assert {path.name for path in (data / "originals").iterdir()} == set(ORIGINALS)
    for name, (n_rows, n_fractions) in ORIGINALS.items():
        loaded = Loaded("spatial" if n_fractions else "markers", (data / "originals" / name).read_bytes())
        assert loaded.report.rows_read == n_rows, name
        if n_fractions:
            profiles = loaded.rows("input_map_row", "profile")
            assert (len(profiles), len(profiles[0][0]), loaded.notes("warning")) == (
                n_rows,
                n_fractions,
                "",
            ), name
