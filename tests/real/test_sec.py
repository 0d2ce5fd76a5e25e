"""Real co-fractionation data against published figures and Cytoscape."""

import gzip
import json
import shutil

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from sklearn.metrics import average_precision_score, roc_auc_score

import thaledb
from tests.sec.scoring import Scoring
from tests.support import Lab, Loaded
from thaledb.analytics.sec.centrality import centralities
from thaledb.loaders.errors import InputError
from thaledb.store import open_store

MAXQUANT = "maxquant/PXD002322_Hs_IEX_1_proteinGroups.txt.gz"


@pytest.fixture(scope="module")
def data(reference_data):
    return reference_data / "sec"


@pytest.fixture(scope="module")
def built(reference_data, tmp_path_factory):
    lab = Lab(tmp_path_factory.mktemp("sec"))
    thaledb.rebuild(reference_data / "manifests" / "sec.toml", lab.store)
    return lab


def test_the_root_membrane_network(built):
    runs = "select n_passing, n_complex, n_pairs from sec_run_summary where run like 'root_m%' order by run"
    assert built.query(runs) == [(1533, 1298, 101_116), (3006, 1850, 282_800)]
    network = "select n_candidates, n_pairs, n_edges, n_nodes from network where network = 'root_membrane'"
    assert built.query(network) == [(959, 25_707, 1682, 455)]
    aha2 = "select degree from network_node where network = 'root_membrane' and protein_id = 'AT4G30190'"
    assert built.query(aha2) == [(11,)]


def test_r_inside_the_window(lab, built, reference_data, data):
    shutil.copytree(built.store / "cache", lab.store / "cache")  # the files need not be read again
    lab.append(f"include = {json.dumps(str(reference_data / 'manifests' / 'reference.toml'))}")
    lab.append("[settings]", correlation_range="window")
    for replicate in (1, 2):
        path = str(data / f"arabidopsis/gilbert2019_PXD009511_Rep{replicate}.tsv.gz")
        calibration = {"slope": -3.464, "intercept": 59.067}
        lab.add(f"run_{replicate}", "sec", path=path, condition="root", calibration=calibration)
    lab.rebuild()
    assert lab.query("select n_pairs from sec_run_summary order by run") == [(101_022,), (277_898,)]
    assert lab.query("select n_pairs, n_edges, n_nodes from network") == [(24_251, 1659, 467)]
    assert lab.query("select degree from network_node where protein_id = 'AT4G30190'") == [(24,)]


def test_apparent_masses_are_the_published_ones(built, data):
    published = pd.read_csv(data / "arabidopsis/aryal2017_masses.tsv", sep="\t", index_col=0)["Bio1-Mapp"]
    found = built.mapping(
        "select identifier, apparent_mass_da from sec_protein join sec_profile using (run, protein_id) "
        "where run = 'leaf_cytosol_1' and apparent_mass_da is not null"
    )
    assert len(found) > 1500
    assert np.abs(np.log10(pd.Series(found) / published[list(found)])).max() < 0.01


@pytest.fixture(scope="module")
def gold(data):
    """Complexes of at most 30 orthogroups, cut to the proteins with five fractions in both Mergner runs."""
    gold = pd.read_csv(data / "gold/gold_virnog_agi.tsv", sep="\t").query("n_orthogroups <= 30")
    loci = pd.read_csv(data / "gold/uniprot_agi_virnog.tsv.gz", sep="\t").groupby("uniprot").agi.first()
    proteins = set(gold.agi)
    for tissue in ("sRT", "sLF"):
        rows = pd.read_csv(data / f"arabidopsis/mergner2020_PXD013868_{tissue}.tsv.gz", sep="\t", index_col=0)
        rows = rows.loc[rows.sum(axis=1).sort_values(ascending=False).index]
        n_fractions = (rows > 0).sum(axis=1).groupby(rows.index.str.split(";").str[0].map(loci)).first()
        proteins &= set(n_fractions.index[n_fractions >= 5])
    return gold[gold.agi.isin(proteins)]


@pytest.fixture(scope="module")
def scoring(built):
    """The inputs of the score, to learn it again without a rebuild."""
    return Scoring.of(built.store).with_inputs(n_seeds=1, min_score=1.0)


def test_interaction_score_by_the_protocol(scoring, gold):
    members = {
        "complex": pd.factorize(gold["complex"])[0],
        "size": gold.groupby("complex").agi.transform("nunique"),
        "protein_id": gold.agi,
    }
    tables = scoring.with_inputs(members=pa.table(members), n_seeds=10).tables()
    seeds = tables["interaction_evaluation"].query("method == 'interaction_score'")
    assert seeds.n_pairs.tolist() == [91_806] * 10
    assert seeds.auroc.min() >= 0.785
    assert seeds.average_precision.min() >= 0.28


def test_the_confident_pairs(built):
    [(n_pairs, n_known, most)] = built.query(
        "select count(*), count(*) filter (is_known), max(false_share) from confident_interaction"
    )
    assert n_pairs >= 100
    assert n_known > n_pairs / 4
    assert most <= 0.5
    best = "select basis, n_apart / n_located from interaction_false_share where n_located >= 1000"
    [(basis, apart)] = built.query(f"{best} order by score desc limit 1")
    assert (basis, apart < 0.55) == ("markers", True)
    verdicts = built.mapping("select network, verdict from network_location_check")
    assert (verdicts["root_membrane"], verdicts["root"]) == ("better than chance", "no better than chance")


@pytest.fixture(scope="module")
def best_measured(scoring):
    """The known proteins and those in most runs, which have few of the pairs and most of the best."""
    proteins = scoring.inputs["proteins"].to_pandas()
    n_runs = scoring.inputs["profiles"]["protein_id"].to_pandas().value_counts()
    is_known = proteins.protein_id.isin(scoring.inputs["members"]["protein_id"].to_pylist())
    is_kept = is_known | (proteins.protein_id.map(n_runs) >= 5)
    return scoring.with_inputs(proteins=pa.Table.from_pandas(proteins[is_kept]))


@pytest.mark.parametrize("has_markers", [True, False])
def test_no_pair_is_confident_once_the_names_are_shuffled(best_measured, has_markers):
    shuffled = best_measured.with_names_shuffled()
    tables = (shuffled if has_markers else shuffled.without_markers()).tables()
    assert tables["interaction_false_share"].false_share.min() > 0.75


def test_no_pair_is_confident_once_the_markers_are_shuffled(best_measured):
    tables = best_measured.with_markers_shuffled().tables()
    assert tables["interaction_false_share"].false_share.min() > 0.75


def test_real_pairs_are_found_among_shuffled_ones(best_measured):
    names = best_measured.inputs["proteins"]["protein_id"].to_numpy()
    is_real = np.random.default_rng(1).random(len(names)) < 0.5
    is_real |= pd.Index(names).isin(best_measured.inputs["members"]["protein_id"].to_pylist())
    tables = best_measured.with_names_shuffled(except_for=names[is_real]).tables()
    least = tables["interaction_false_share"].query("false_share <= 0.5").score.min()
    pairs = tables["leading_pair"][tables["leading_pair"].millionths / 1e6 >= least]
    assert len(pairs) >= 100
    assert (is_real[pairs.number_a] & is_real[pairs.number_b]).mean() > 0.9


def test_the_stored_scores_on_the_protocols_pairs(built, gold):
    proteins = set(gold.agi)
    with open_store(built.store) as store:
        among = (
            "from interaction_score where protein_a in (from unnest($1)) and protein_b in (from unnest($1))"
        )
        pairs = store.execute(among, [sorted(proteins)]).df()
    partners = gold.merge(gold, on="complex")
    is_true = pd.MultiIndex.from_frame(pairs[["protein_a", "protein_b"]]).isin(
        pd.MultiIndex.from_frame(partners[["agi_x", "agi_y"]])
    )
    assert (len(proteins), len(pairs), is_true.sum(), pairs.is_held_out.all()) == (429, 91_806, 1794, True)
    assert roc_auc_score(is_true, pairs.score) >= 0.785
    assert average_precision_score(is_true, pairs.score) >= 0.28


def test_centralities_equal_cytoscapes(data):
    elements = json.loads(gzip.decompress((data / "network/galFiltered.json.gz").read_bytes()))["elements"]
    nodes, edges = (pd.DataFrame(each["data"] for each in elements[kind]) for kind in ("nodes", "edges"))
    ends = np.column_stack([pd.Index(nodes.id).get_indexer(edges[end]) for end in ("source", "target")])
    found = centralities(len(nodes), ends)
    assert len(nodes) == 331
    assert (found.degree.tolist(), found.stress.tolist()) == (nodes.Degree.tolist(), nodes.Stress.tolist())
    assert found.betweenness == pytest.approx(nodes.BetweennessCentrality.to_numpy(), abs=1e-8)
    assert found.closeness == pytest.approx(nodes.ClosenessCentrality.to_numpy(), abs=1e-8)
    assert found.clustering == pytest.approx(nodes.ClusteringCoefficient.to_numpy(), abs=1e-8)


def test_the_human_runs_and_the_databases(lab, data):
    standards = str(data / "human/ccprofiler_calibration.tsv")
    lab.append("[settings]", fold_seeds=1, min_interaction_score=0.99)
    lab.add("hek", "sec", path=str(data / "human/hek_protein_traces.tsv.gz"), standards=standards)
    lab.add("iex", "sec", path=str(data / MAXQUANT), fractions=r"(?:09|22)_AGILENTUHPLC_F(\d+)")
    lab.add("corum", "complexes", path=str(data / "human/ccprofiler_corum.tsv.gz"))
    for path in sorted((data / "ppi").glob("*sample*")) + sorted((data / "ppi").glob("string*")):
        lab.add(path.name[:6], "interactions", path=str(path))
    lab.rebuild()
    assert lab.query("select n_fractions, round(r_squared, 3) from sec_run order by run") == [
        (81, 0.981),
        (96, None),
    ]
    assert lab.query("select mass_da from sec_protein where run = 'hek' and protein_id = 'Q9Y6Y8'") == [
        pytest.approx((111_076,))
    ]
    assert all(lab.mapping("select source, n_pairs from known_source").values())
    assert lab.query("from network_module where match_name like '39S ribosomal%' and match_jaccard > 0.7")
    precision = lab.mapping("select method, average_precision from interaction_evaluation")
    assert precision["interaction_score"] > precision["paper_rule"]
    # However high min_interaction_score is, the predictions stay whole.
    [(n_predicted, threshold)] = lab.query(
        "select n_predicted, threshold from interaction_evaluation where is_stored"
    )
    [(n_held_out, lowest)] = lab.query(
        "select count(*) filter (is_held_out), min(score) from interaction_score"
    )
    assert (n_held_out >= n_predicted, lowest) == (True, threshold)


def test_repeated_fractions_in_the_maxquant_file_are_named(data):
    with pytest.raises(InputError, match=r"09_AGILENTUHPLC_F02.* and .*30_AGILENTUHPLC_F02.* fraction 2"):
        Loaded("sec", (data / MAXQUANT).read_bytes())


@pytest.mark.parametrize(
    ("name", "n_complexes"),
    [("complexportal_3702_2022-07-11.tsv", 222), ("gold_virnog_agi.tsv", 395)],
)
def test_known_complexes_load_unaided(data, name, n_complexes):
    loaded = Loaded("complexes", (data / "gold" / name).read_bytes())
    assert len(set(loaded.rows("input_complex_member", "complex"))) == n_complexes
