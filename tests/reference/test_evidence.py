"""The views that join the methods."""

import pytest

from tests.support import Lab, locus, table


@pytest.fixture(scope="module")
def places(tmp_path_factory):
    lab = Lab(tmp_path_factory.mktemp("evidence"))
    first = [(1, "nucleus"), (2, "nucleus"), (3, "nucleus,cytosol"), (4, "nucleus"), (5, "stroma")]
    first += [(6, "Golgi"), (7, "TGN/EE")]
    lab.add("first", "markers", table((locus(number), label) for number, label in first), remove=locus(5))
    second = [
        (1, "nucleus", "cytosol:1;cytosol:2"),
        (2, "cytosol", ""),
        (3, "cytosol", ""),
        (6, "Golgi/TGN", ""),
    ]
    lab.add(
        "second",
        "markers",
        table([("id", "location", "GFP"), *((locus(number), *rest) for number, *rest in second)]),
    )
    rows = [("id", "markers", "F1", "F2"), (locus(4), "ER lumen", 1, 2), (locus(5), "ER lumen", 1, 3)]
    lab.add("own", "spatial", table(rows), min_class_size=2)
    lab.add(
        "borrowed",
        "spatial",
        table([rows[0], *((locus(number), "", number, 1) for number in (1, 2, 4))]),
        min_class_size=2,
        markers="first",
    )
    lab.rebuild()
    return lab


def test_each_origin_has_one_vote(places):
    found = places.mapping(
        "select protein_id, (compartment, compartments, support, n_origins, has_conflict, "
        "other_compartments) from location_consensus"
    )
    assert found == {
        locus(1): ("NCL", "NCL", pytest.approx(2 / 3), 3, True, "CYT"),
        locus(2): (None, "CYT|NCL", 0.5, 2, True, None),
        locus(3): ("CYT", "CYT", 0.75, 2, False, "NCL"),
        locus(4): (None, "ER|NCL", 0.5, 2, True, None),
        locus(5): ("ER", "ER", 1, 1, False, None),
        locus(6): ("GLG", "GLG", 0.75, 2, False, "TGN"),
        locus(7): ("TGN/EE", "TGN/EE", 1, 1, False, None),
    }


def test_the_summary_has_each_protein_once(demo):
    assert demo.query("select count(*), count(distinct protein_id) from protein_summary") == [(4400, 4400)]
    assert demo.query(
        "select sum(n_samples), sum(n_sec_runs), sum(n_predicted), sum(n_n15_runs) from protein_summary"
    ) == demo.query(
        "select (select count(*) from sample_protein) + (select count(*) from sample_intensity), "
        "(select count(*) from sec_protein), "
        "(select 2 * count(*) from predicted_interaction), (select count(*) from n15_protein)"
    )


@pytest.mark.parametrize(
    ("view", "pairs"),
    [("interaction_evidence", "predicted_interaction"), ("network_edge_evidence", "network_edge")],
)
def test_whether_partners_share_a_compartment_and_are_known(demo, view, pairs):
    located = {
        name: set(text.split("|"))
        for name, text in demo.query("select protein_id, compartments from location_consensus")
    }
    known = set(demo.query("select protein_a, protein_b from known_pair"))
    found = demo.query(f"select protein_a, protein_b, shares_compartment, is_known from {view} order by all")
    assert found == [
        (a, b, bool(located[a] & located[b]) if {a, b} <= located.keys() else None, (a, b) in known)
        for a, b in demo.query(f"select protein_a, protein_b from {pairs} order by all")
    ]
    assert {row[2] for row in found} == {True, False, None}


def test_the_best_partners_are_those_of_the_highest_r(demo):
    [(hub,)] = demo.query(
        "select arg_max(protein_id, degree) from network_node where network = 'simulated_day'"
    )
    edges = (
        "select r from network_edge where network = 'simulated_day' and ? in (protein_a, protein_b) order "
        "by r desc limit 10"
    )
    assert demo.query(
        "select r from protein_partner where network = 'simulated_day' and protein_id = ? order by place", hub
    ) == demo.query(edges, hub)


def test_lineage_and_sql(small):
    assert small.query("select uses from lineage where model = 'qsep'") == [("class_distance",)]
    assert ("spatial_profile",) in small.query("select uses from lineage where model = 'class_distance'")
    assert small.query("select kind, sql like '%weighted_geomean%' from model where model = 'npas'") == [
        ("table", True)
    ]
