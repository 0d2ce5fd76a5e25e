"""From runs to networks, on made-up profiles small enough to work out by hand."""

import io
import math
from xml.etree import ElementTree

import igraph
import numpy as np
import pandas as pd
import pytest
from scipy import stats

import thaledb
from tests.support import Lab, locus, run, table
from thaledb.store import open_store

FRACTIONS = range(11, 31)
# A mass of 50 kDa is expected in fraction 24, and each fraction earlier is e^(1/4) times as heavy.
CALIBRATION = {"slope": -4, "intercept": 24 + 4 * math.log(50_000)}
PEAK = [2, 6, 10, 7, 3]
ODD = '=1+1 <b>&"x"\x0b'


def peak(apex, shape=PEAK, height=1):
    values = [0] * len(FRACTIONS)
    start = FRACTIONS.index(apex) - shape.index(max(shape))
    values[start : start + len(shape)] = [height * value for value in shape]
    return values


def add_run(lab, name, profiles, **keys):
    rows = [(locus(key) if isinstance(key, int) else key, *values) for key, values in profiles.items()]
    lab.add(name, "sec", table([("id", *(f"F{n}" for n in FRACTIONS)), *rows]), **keys)


def add_catalogue(lab, masses):
    rows = [(locus(n), mass, f"SYM{min(n, 11)}", ODD if n == 1 else "made up") for n, mass in masses.items()]
    lab.add("catalogue", "proteins", table([("id", "mass_da", "symbol", "description"), *rows]))


def numbers(rows):
    return {tuple(int(name[4:]) for name in row) for row in rows}


@pytest.fixture(scope="module")
def shifts(tmp_path_factory):
    lab = Lab(tmp_path_factory.mktemp("shifts"))
    add_catalogue(lab, {**dict.fromkeys(range(1, 12), 50_000), 12: 500_000})
    profiles = {
        1: peak(18),
        2: peak(19),
        3: peak(28),
        4: peak(29, [2, 6, 10, 7][:4]),
        5: peak(15, [5, 10, 0, 5, 5, 5]),
        6: peak(15, [1, 5, 10, 5, 1]),
        7: [0] * len(FRACTIONS),
        8: peak(14, [5, 10, 10, 5, 2]),
        12: peak(15),
        99: peak(15),
        f"{locus(1)}.2": peak(25, height=0.5),
    }
    add_run(lab, "given", profiles, calibration=CALIBRATION)
    add_run(lab, "bare", profiles)
    add_run(lab, "lenient", profiles, calibration=CALIBRATION, complex_shift=-5, peak_threshold=0.05)
    lab.write(
        "standards.csv",
        "Standard;MW;Ve (ml);Peak frac.\nbig;1000 kDa;8,1;F12\nmid;100;12,0;21,5\nsmall;10;15,9;30\n"
        "Total;1110;36;63,5\n",
    )
    own_mass = table([("id", "Mol. weight [kDa]", *FRACTIONS), (locus(1), 100, *peak(15))])
    lab.add("fitted", "sec", own_mass, standards="standards.csv")
    lab.rebuild()
    return lab


def test_filter_shift_and_status(shifts):
    columns = "apex_fraction, expected_fraction, shift, status"
    query = f"select {columns} from sec_protein where run = ? order by protein_id"
    assert shifts.query(query, "given") == [
        (18, 24, -6, "complex"),
        (19, 24, -5, "monomer"),
        (28, 24, 4, "monomer"),
        (29, 24, 5, "degraded"),
        (15, 24, -9, "filtered"),
        (15, 24, -9, "filtered"),
        (None, 24, None, "filtered"),
        (14, 24, -10, "complex"),
        (15, 15, 0, "monomer"),
        (15, None, None, "unknown"),
    ]
    assert [row[3] for row in shifts.query(query, "lenient")][1:6:4] == ["complex", "complex"]
    assert shifts.query(
        "select mass_ratio, apparent_mass_da from sec_protein where run = 'given' and shift = -6"
    ) == [pytest.approx((math.exp(1.5), 50_000 * math.exp(1.5)))]


def test_without_a_calibration_all_that_pass_are_correlated(shifts):
    counts = "select status, is_correlated, count(*) from sec_protein where run = 'bare' group by all"
    assert sorted(shifts.query(counts)) == [("filtered", False, 3), ("unknown", True, 7)]
    assert numbers(shifts.query("select protein_a, protein_b from sec_pair where run = 'bare'")) == {
        (8, 12),
        (8, 99),
        (12, 99),
    }


def test_the_smaller_of_two_profiles_is_left_out_and_counted(shifts):
    assert shifts.query("select rows_read, rows_kept from source_file where source = 'given'") == [(11, 10)]
    assert shifts.query("select line from load_note where source = 'given' and rows_dropped = 1") == [(12,)]


def test_standards_are_fitted_and_the_runs_own_mass_wins(shifts):
    fit = stats.linregress(np.log([1e6, 1e5, 1e4]), [12, 21.5, 30])
    found = shifts.query("select slope, intercept, r_squared from sec_run where run = 'fitted'")
    assert found == [pytest.approx((fit.slope, fit.intercept, fit.rvalue**2))]
    assert f"R squared {fit.rvalue**2:.4f}" in shifts.notes("info")
    assert shifts.query("select mass_da, expected_fraction from sec_protein where run = 'fitted'") == [
        (1e5, 21)
    ]


@pytest.fixture(scope="module")
def networks(tmp_path_factory):
    """By day 1 to 4 and 5 to 7 are complexes; 8 joins in one replicate. At night 4 changes over."""
    lab = Lab(tmp_path_factory.mktemp("networks"))
    add_catalogue(lab, dict.fromkeys(range(1, 13), 50_000))
    day = {n: peak(14 if n < 5 else 18, height=100 - n) for n in range(1, 8)}
    add_run(
        lab, "day_1", day | {8: peak(14, height=500), 9: peak(24)}, condition="day", calibration=CALIBRATION
    )
    second = day | {8: peak(14, [6, 6, 10, 6, 3]), 9: peak(24, height=2)}
    add_run(lab, "day_2", second, condition="day", calibration=CALIBRATION)
    add_run(lab, "night", day | {4: peak(18, height=200), 9: peak(24)}, calibration=CALIBRATION)
    lab.append("[[contrast]]", name="dark", test="night", control="day")
    members = [("big", locus(n)) for n in (1, 2, 3, 8, 9)] + [("small", "SYM5"), ("small", "SYM11")]
    lab.add("complexes", "complexes", table([("complex", "id"), *members]))
    known = [("SYM2", "SYM1"), (locus(1), locus(2)), ("SYM1", "SYM5"), ("SYM1", locus(1)), ("SYM11", "SYM1")]
    lab.add("pairs", "interactions", table([("a", "b"), *known, ("SYM1", "NOSUCH1")]))
    bins = [(locus(n), "1.1" if n < 3 else "1.2" if n < 5 else "2") for n in range(1, 13) if n != 7]
    lab.add("bins", "annotations", table([("id", "bin"), *bins]))
    lab.rebuild()
    return lab


def test_a_network_has_the_high_confidence_pairs_of_all_replicates(networks):
    edges = numbers(networks.query("select protein_a, protein_b from network_edge where network = 'day'"))
    assert edges == {(1, 2), (1, 3), (1, 4), (2, 3), (2, 4), (3, 4), (5, 6), (5, 7), (6, 7)}
    assert networks.query("from network order by 1") == [
        ("day", 2, 8, 13, 9, 7, 2),
        ("night", 1, 7, 9, 9, 7, 2),
    ]
    assert networks.query("from sec_replicate_agreement") == [
        ("day", "day_1", "day_2", 9, 8, 0, 13, 1, 9, 9 / 13)
    ]


def test_modules_with_their_apex_mass_and_best_match(networks):
    found = networks.query(
        "select n_members, density, apex_fraction, round(apparent_mass_da), summed_mass_da, match_complex, "
        "match_jaccard from network_module where network = 'day' order by module"
    )
    assert found == [
        (4, 1, 14, round(50_000 * math.exp(2.5)), 200_000, "big", 3 / 5),
        (3, 1, 18, round(50_000 * math.exp(1.5)), 150_000, None, None),
    ]


def test_a_contrast(networks):
    assert networks.query(
        "select edges_gained, edges_lost, edges_kept, nodes_kept from network_contrast"
    ) == [(3, 3, 6, 7)]
    gained = networks.query("select protein_a, protein_b from network_contrast_edge where change = 'gained'")
    assert numbers(gained) == {(4, 5), (4, 6), (4, 7)}
    ratios = networks.query(
        "select log2_degree, log2_betweenness from network_contrast_node order by protein_id"
    )
    assert ratios[2:5] == [(math.log2(2 / 3), None), (0, None), (math.log2(3 / 2), None)]


def test_abundance_categories_and_their_change(networks):
    categories = networks.query("select category from sec_abundance where run = 'day_1' order by protein_id")
    assert [category for (category,) in categories] == [23, 34, 45, 56, 67, 78, 89, 12, 100]
    noisy = networks.query("select protein_id from sec_condition_abundance where not is_reproducible")
    assert noisy == [(locus(8),)]
    changes = networks.mapping("select protein_id, category_change from sec_abundance_change")
    assert (len(changes), changes[locus(4)]) == (8, 13 - (56 + 45) / 2)


def test_known_pairs_are_resolved_and_counted(networks):
    assert networks.query("from known_source order by 1") == [
        ("complexes", "complexes", 10, 10, 10),
        ("pairs", "interactions", 3, 2, 2),
    ]
    kept = networks.mapping("select source, rows_read - rows_kept from source_file")
    assert (kept["pairs"], kept["complexes"]) == (2, 1)
    assert "2 of the source's 3 distinct pairs could be resolved" in networks.notes()
    assert "There is no interaction_score" in networks.notes("warning")
    assert not networks.query("from interaction_score")


def test_predicted_pairs_are_compared_with_the_other_pairs(networks):
    [found] = networks.query(
        "select * exclude (source, condition, run, high_confidence) from known_pair_enrichment "
        "where source = 'complexes' and condition = 'day' and run is null and high_confidence"
    )
    counts = [[3, 6], [3, 16]]
    chi = stats.chi2_contingency(counts, correction=False)
    binomial, fisher = stats.binomtest(3, 9, 3 / 19, "greater"), stats.fisher_exact(counts, "greater")
    assert found == pytest.approx(
        (3, 6, 3, 16, 19 / 9, binomial.pvalue, chi.statistic, chi.pvalue, fisher.pvalue)
    )


def test_a_bin_includes_its_children(networks):
    found = networks.query(
        "select n_with_term, n_background, n_tests, p_value, bonferroni_p, q_value from term_enrichment "
        "where set_name = 'day' and module = 1 order by term"
    )
    p = [1 / 15, 6 / 15, 6 / 15]
    q = stats.false_discovery_control([*p, 1])
    expected = [(n, 6, 4, p[i], min(4 * p[i], 1), q[i]) for i, n in enumerate((4, 2, 2))]
    assert found == list(map(pytest.approx, expected))


def test_summaries_against_pandas(demo):
    with open_store(demo.store) as store:
        pairs, proteins = (store.execute(f"from {name}").df() for name in ("sec_pair", "sec_protein"))
        ends = pairs.reset_index().melt(
            ["index", "run", "r"], ["protein_a", "protein_b"], value_name="protein_id"
        )
        shifted = ends.merge(proteins).drop_duplicates(["index", "shift"])
        for name, rows, key in [
            ("protein", ends, "protein_id"),
            ("window", pairs, "window_end"),
            ("points", pairs, "n_points"),
            ("shift", shifted, "shift"),
        ]:
            found = store.execute(
                f"select n_pairs, mean_r, median_r from sec_r_by_{name} order by run, {key}"
            ).df()
            expected = rows.groupby(["run", key]).r.agg(["size", "mean", "median"])
            assert found.to_numpy() == pytest.approx(expected.to_numpy(), rel=1e-9)
    distance = demo.mapping(
        "select is_known, sum(apex_distance * share) / 4 from sec_apex_distance group by 1"
    )
    assert distance[True] < distance[False]


def test_the_function_gives_every_stored_r(demo):
    [(n_pairs, n_same)] = demo.query(
        """select count(*), count(*) filter (
            r = profile_correlation(a.intensities, b.intensities)
            and n_points = shared_fractions(a.intensities, b.intensities) and protein_a < protein_b
        )
        from sec_pair
        left join sec_profile as a on (a.run, a.protein_id) = (sec_pair.run, protein_a)
        left join sec_profile as b on (b.run, b.protein_id) = (sec_pair.run, protein_b)"""
    )
    assert n_same == n_pairs > 10_000


def test_graphml_holds_the_network_and_keeps_text_as_text(networks, tmp_path):
    text = run("export", "network", "day", "--store", networks.store).stdout
    (path := tmp_path / "day.graphml").write_text(text, "utf-8")
    graph = igraph.Graph.Read_GraphML(str(path))
    assert (graph.is_directed(), graph["name"], graph.vs["degree"]) == (False, "day", graph.degree())
    assert (graph.ecount(), sum(graph.es["is_known"])) == (9, 3)
    assert ODD.strip() in [element.text for element in ElementTree.fromstring(text.encode()).iter()]


def test_tables_for_cytoscape(networks, demo):
    def exported(lab, *arguments):
        return pd.read_csv(io.StringIO(run("export", *arguments, "--store", lab.store).stdout), sep="\t")

    edges = exported(networks, "contrast", "dark", "--format", "edges")
    assert (list(edges)[:3], len(edges)) == (["source", "target", "interaction"], 12)
    nodes = exported(networks, "network", "day", "--format", "nodes")
    assert (nodes.name[0], nodes.description[0][:3]) == (locus(1), "'=1")
    predicted = exported(demo, "predictions", "--format", "edges")
    assert [(len(predicted),)] == demo.query("select count(*) from predicted_interaction")
    assert "SIMULATED" in run("export", "predictions", "--store", demo.store).stdout


def test_exporting_what_is_not_there(networks, small):
    for lab, arguments, message in [
        (networks, ["network", "dy"], 'Did you mean "day"?'),
        (networks, ["predictions"], "This store has no predictions"),
        (small, ["network", "day"], "This store has no network"),
    ]:
        result = run("export", *arguments, "--store", lab.store)
        assert (result.exit_code, result.stdout, message in result.stderr) == (1, "", True)


def test_only_what_changed_is_analysed_again(lab):
    def cached():
        return {path: path.stat().st_mtime_ns for path in lab.store.glob("cache/*/numbered_pair.parquet")}

    add_run(lab, "a", {1: peak(14), 2: peak(14)})
    add_run(lab, "b", {1: peak(14), 2: peak(14, [6, 6, 10, 6, 3])})
    lab.rebuild()
    before = cached()
    lab.append("high_confidence_r = 0.7")
    lab.append("[[contrast]]", name="c", test="b", control="a")
    lab.rebuild()
    assert (len(cached()), len(cached().items() & before.items())) == (2, 1)
    assert lab.query("select edges_kept from network_contrast") == [(1,)]


def test_unlike_replicates_and_conditions_bring_warnings(lab, networks):
    assert 'The contrast "dark" sets 1 against 2 runs' in networks.notes("warning")
    add_catalogue(lab, dict.fromkeys(range(1, 5), 50_000))
    add_run(lab, "a", {1: peak(14), 2: peak(14)}, condition="apart", calibration=CALIBRATION)
    add_run(lab, "b", {3: peak(14), 4: peak(14)}, condition="apart")
    lab.rebuild()
    for text in ('The network "apart" is empty', "only some have a calibration"):
        assert text in lab.notes("warning")


def test_doubtful_runs_bring_warnings(lab):
    add_catalogue(lab, dict.fromkeys(range(1, 61), 50_000))
    broken = {n: peak(15, [1, 2, 3 + n / 99, 0, 9, 3, 2, 1], height=n) for n in range(1, 61)}
    add_run(lab, "first", broken, condition="same")
    add_run(lab, "again", broken, condition="same")
    add_run(lab, "scaled", {n: peak(15, [1, 2, 3 + n / 99, 9]) for n in range(1, 61)})
    add_run(lab, "in_kda", broken, calibration={"slope": -4, "intercept": 24 + 4 * math.log(50)})
    lab.rebuild()
    warnings = lab.notes("warning")
    for text in (
        "Fraction 14 holds 0",
        'very profiles of "first"',
        "same maximum",
        "typical monomer",
        "no pairs",
    ):
        assert text in warnings
    assert not lab.query("from sec_abundance where run = 'scaled'")


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"calibration": {"slope": -3}}, "line 4.*`intercept` is missing in `calibration`"),
        ({"calibration": {"slop": -3, "intercept": 1}}, 'not a key in `calibration`. Did you mean "slope"'),
        ({"calibration": {"slope": -0.09, "intercept": 7.4}}, "must be solved for the fraction"),
        ({"calibration": CALIBRATION, "standards": "run.txt"}, "not both"),
        ({"fractions": r"F\d+"}, "round brackets"),
        ({"fractions": "F(("}, "no regular expression"),
        ({"min_r": 0.95}, "min_r is above high_confidence_r"),
        ({"standards": {"path": "run.txt", "columns": {"mas": 1}}}, 'Did you mean "mass"'),
        ({"calibration": "run.txt"}, "name a file with `standards`"),
        ({"module_density": 0.7}, r"Put it under \[settings\]"),
        ({"condition": "Other"}, 'has the condition "Other"'),
    ],
)
def test_mistakes_in_a_source(lab, keys, message):
    add_run(lab, "run", {1: peak(14)}, **keys)
    add_run(lab, "other", {1: peak(14)})
    with pytest.raises(thaledb.ManifestError, match=message):
        lab.rebuild()


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"test": "nigt", "control": "day"}, 'line 13: .*Did you mean "night"'),
        ({"test": "day", "control": "day"}, "the same condition"),
        ({"test": "day"}, "`control` is missing"),
    ],
)
def test_mistakes_in_a_contrast(lab, keys, message):
    add_run(lab, "day", {1: peak(14)})
    add_run(lab, "night", {1: peak(14)})
    lab.append("[[contrast]]", name="dark", **keys)
    with pytest.raises(thaledb.ManifestError, match=message):
        lab.rebuild()


def test_a_source_is_one_run(lab):
    lab.write("runs/a.txt", "")
    lab.write("runs/b.txt", "")
    lab.add("both", "sec", path="runs/*")
    with pytest.raises(thaledb.ManifestError, match="is one run"):
        lab.rebuild()


@pytest.mark.parametrize(
    ("standards", "message"),
    [
        ("kDa,fraction\n100,20\n", "at least two standards"),
        ("kDa,fraction\n100,20\n30,25\n10,12\n", "these are in no order"),
        ("kDa,volume\n100,10\n10,12\n", "Convert volumes"),
        ("No,MW,Elution\n1,100,10\n2,10,12\n", "is headed as the fraction"),
        ("log MW,fraction\n5.8,10\n4.1,12\n", "is headed as the mass"),
        ("MW (MDa),fraction\n0.669,10\n0.044,12\n", "no logarithms or MDa"),
    ],
)
def test_bad_standards(lab, standards, message):
    lab.write("standards.csv", standards)
    add_run(lab, "run", {1: peak(14)}, standards="standards.csv")
    with pytest.raises(thaledb.SourceError, match=f"standards.csv, line 1: .*{message}"):
        lab.rebuild()
