"""Real tables of intensities: their known answers, limma's results, and the error rates of the tests."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest

from tests.support import Lab
from thaledb.analytics.intensities.compartments import compare_intensities, compare_spectra
from thaledb.analytics.intensities.normalisation import mode_offsets
from thaledb.analytics.intensities.quality import resembled_conditions
from thaledb.analytics.intensities.similarity import compare_samples
from thaledb.analytics.stats.linear_model import Design
from thaledb.store import open_store

AMOUNTS = (50, 125, 250, 500, 2500, 5000, 12500, 25000, 50000)
PAIRS = ((50000, 25000), (25000, 12500), (12500, 5000), (5000, 2500), (25000, 2500))
RAMUS, CHLAMY = "spike_in/ramus_proteinGroups.txt.gz", "spike_in/chlamy_UPS_protm_processed.csv.gz"
SPIKED = "CT=mixture;QY={} amol;CN=UPS1;CV=Standards Research Group"


def read(data, name):
    return pd.read_csv(data / "intensities" / name, sep="," if ".csv" in name else "\t", low_memory=False)


@pytest.fixture(scope="module")
def store(reference_data, tmp_path_factory):
    lab, folder = Lab(tmp_path_factory.mktemp("real_intensities")), reference_data / "intensities"
    lab.append(f'include = "{reference_data}/manifests/reference.toml"')

    def add(name, path, kind="intensities", **keys):
        lab.add(name, kind, path=f"{folder}/{path}", **keys)

    def compare(name, test, control, **keys):
        lab.append("[[contrast]]", name=name, test=test, control=control, **keys)

    add("ramus", RAMUS, conditions={f"{each} amol": f"{each}amol_*" for each in AMOUNTS})
    add("limma", RAMUS, normalisation="none", conditions={"more": "25000amol_*", "less": "12500amol_*"})
    add(
        "discoverer", "spike_in/ramus_PD24_Proteins.txt.gz", design=f"{folder}/spike_in/PXD001819.sdrf.tsv.gz"
    )
    add("proline", "spike_in/ramus_Proline.xlsx.gz", conditions={"50": "*-50fmol-*", "25": "*-25fmol-*"})
    add("progenesis", "spike_in/chlamy_UPS_protm.csv.gz")
    headers = list(read(reference_data, CHLAMY).columns[1:])
    add("chlamy", CHLAMY, conditions={"x1": headers[:4], "x2": headers[4:8], "x4": headers[8:]})
    add("cp4p", "spike_in/cp4p_LFQRatio2.DERIVED.tsv.gz", conditions={"twice": "A.*", "once": "B.*"})
    add(
        "matrix",
        "dia/diann_PXD028735.pg_matrix.tsv.gz",
        design=f"{folder}/dia/diann_PXD028735_samples.txt.gz",
    )
    add("report", "dia/diann_PXD028735.report.tsv.gz")
    add("pivot", "dia/spectronaut_einprot.tsv.gz")
    add("long", "dia/spectronaut_aps.tsv.gz")
    add("phytozome", "plants/Creinhardtii_281_v5.5.annotation_info.txt.gz", "orthologues")
    add("tobacco", "plants/nb_protein_levels.tsv.gz")
    add("hits", "plants/nb_FC_homologs.tsv.gz", "orthologues")
    add("mehta", "plants/mehta_TP.xlsx.gz", sheet="Sheet1")
    add("valledor", "plants/valledor_n.xlsx.gz", sheet="Proteome")
    add("ip", "plants/ip_counts1.txt.gz", "counts", design=f"{folder}/plants/ip_samples1.txt.gz")
    add("sloan", "../abundance/organelles/sloan/arabidopsis_abundance.csv.gz")
    for test, control in PAIRS:
        compare(f"nine {test}/{control}", f"{test} amol", f"{control} amol")
        compare(f"discoverer {test}/{control}", SPIKED.format(test), SPIKED.format(control))
    for test, control in (("x2", "x1"), ("x4", "x2"), ("x4", "x1"), ("twice", "once")):
        compare(f"nine {test}/{control}", test, control)
    compare("p", "more", "less", trend=False, min_fold_change=1)
    compare("p_treat_1.1", "more", "less", trend=False)
    compare("p_blocked", "more", "less", trend=False, min_fold_change=1, paired=True)
    for names in (("proline", "50", "25"), ("progenesis", "100 fmol", "25 fmol"), ("species", "A", "B")):
        compare(*names)
    for names in (("bait", "LST8", "GFP"), ("urt1", "urt1", "M1"), ("starved", "T72", "T0")):
        compare(*names)
    lab.rebuild()
    with open_store(lab.store) as connection:
        yield connection


def changes(store, pattern):
    return store.execute("from protein_contrast where contrast like ?", [pattern]).df()


def values(store, source):
    """The source's log2 intensities as read, the number of each group's compartment, and that of MT."""
    rows = store.execute(
        "select intensities, compartment from intensity_group left join (from marker where marker_set = "
        "'suba4') using (protein_id) where source = ? and protein_group not like '%UPS' order by "
        "group_number",
        [source],
    ).df()
    linear, (numbers, names) = np.stack(rows.intensities), pd.factorize(rows.compartment)
    return np.log2(np.where(linear > 0, linear, np.nan)), numbers, list(names).index("MT")


def compared(logs, compartments, blocks=()):
    """The second half of the samples against the first, with the defaults."""
    is_seen = ~np.isnan(logs).all(axis=1)
    logs = logs - mode_offsets(logs[is_seen], compare_samples(logs[is_seen]).distance)
    design = Design(np.arange(logs.shape[1]) >= logs.shape[1] / 2, blocks)
    return compare_intensities(logs, np.zeros(len(logs)), compartments, design, 1.1, True)


def halves(columns):
    """Every way to part the samples in two."""
    first, *others = columns
    for mates in combinations(others, len(columns) // 2 - 1):
        yield [first, *mates, *(each for each in others if each not in mates)]


def test_every_table_has_its_samples_and_groups(store):
    found = store.sql("select source, (n_samples, n_groups, scale) from intensity_source").fetchall()
    assert dict(found) == {
        "ramus": (27, 1062, "linear"),
        "limma": (27, 1062, "linear"),
        "discoverer": (27, 1263, "linear"),
        "proline": (27, 1170, "linear"),
        "progenesis": (12, 1816, "linear"),
        "chlamy": (12, 1246, "linear"),
        "cp4p": (6, 1481, "log2"),
        "matrix": (6, 10478, "linear"),
        "report": (6, 72, "linear"),
        "pivot": (6, 200, "linear"),
        "long": (1, 33, "linear"),
        "tobacco": (9, 4468, "log2"),
        "mehta": (3, 3662, "log2"),
        "valledor": (24, 949, "linear"),
        "sloan": (6, 5085, "linear"),
    }
    [(n_proteins,)] = store.sql(
        "select count(distinct protein_id) from sample_intensity where source = 'tobacco'"
    ).fetchall()
    assert n_proteins == 4468
    assert store.sql("from sample_quality where resembles is not null").fetchall() == []


def test_a_repeated_quantity_is_taken_once(store, reference_data):
    [(intensity,)] = store.sql(
        "select intensity from sample_intensity where source = 'long' and protein_group = 'A0AVT1'"
    ).fetchall()
    assert intensity == pytest.approx(5682.34, abs=0.01)
    rows = read(reference_data, "dia/diann_PXD028735.report.tsv.gz").query("`PG.Q.Value` <= 0.01")
    found = store.sql(
        "select (protein_group, sample), intensity from sample_intensity where source = 'report'"
    )
    assert dict(found.fetchall()) == rows.groupby(["Protein.Group", "Run"])["PG.MaxLFQ"].first().to_dict()


@pytest.mark.parametrize(
    ("sample", "markers", "compartment", "share", "purity"),
    [
        ("mt1", "suba4", "MT", 0.664, 0.707),
        ("mt1", "curated", "MT", 0.352, 0.694),
        ("X20141222_WOS521", "suba4", "PLTD", 0.4453, None),
        ("NO_Phos", "suba4", "MT", 0.148, None),
    ],
)
def test_measured_compositions(store, sample, markers, compartment, share, purity):
    [found] = store.execute(
        "select intensity_share, best_share, purity from sample_composition "
        "where sample = ? and marker_set = ? and compartment = ?",
        [sample, markers, compartment],
    ).fetchall()
    assert found == pytest.approx((share, share, purity or found[2]), abs=5e-4)


def test_matched_runs_bring_a_warning(store):
    query = "select source from load_note where level = 'warning' and message like '%matching between runs%'"
    assert ("sloan",) in store.sql(query).fetchall()


@pytest.mark.parametrize("name", ["p", "p_treat_1.1", "p_blocked"])
def test_the_test_equals_limma(store, reference_data, name):
    expected = read(reference_data, "expected_limma_ramus.tsv.gz").set_index("protein_ids")
    found = changes(store, name).dropna(subset="p_value").set_index("protein_group")
    assert sorted(found.index) == sorted(expected.index)
    found = found.loc[expected.index]
    np.testing.assert_allclose(found.p_value, expected[name], rtol=1e-8)
    change = "log2_fold_change_blocked" if name == "p_blocked" else "log2_fold_change"
    np.testing.assert_allclose(found.log2_fold_change, expected[change], atol=1e-10)
    if name == "p":
        np.testing.assert_allclose(found.q_value, expected.q, rtol=1e-8)


@pytest.fixture(scope="module")
def spiked(reference_data):
    ramus, cp4p = read(reference_data, RAMUS), read(reference_data, "spike_in/cp4p_LFQRatio2.DERIVED.tsv.gz")
    discoverer = read(reference_data, "spike_in/ramus_PD24_Proteins.txt.gz")
    groups = {
        "ramus": ramus["Protein IDs"][ramus["Fasta headers"].str.contains("UPS", na=False)],
        "cp4p": cp4p["Majority.protein.IDs"][cp4p.Organism == "human"],
        "discoverer": discoverer.Accession[discoverer["Marked as"] == "Ups1"],
    }
    keys = {f"{source} {group}" for source, own in groups.items() for group in own}
    return lambda rows: (
        (rows.source + " " + rows.protein_group).isin(keys) | rows.protein_group.str.contains("UPS")
    )


def test_the_nine_spike_in_comparisons(store, spiked):
    rows = changes(store, "nine %").query("q_value < 0.05")
    assert rows.contrast.nunique() == 9
    assert spiked(rows).sum() >= 340
    assert (~spiked(rows)).mean() <= 0.1


@pytest.mark.parametrize(
    ("contrast", "log2_change"), [("discoverer 25000/12500", 1), ("proline", 1), ("progenesis", 2)]
)
def test_the_other_programs_tables_show_the_spiked_change(store, spiked, contrast, log2_change):
    rows = changes(store, contrast)
    assert rows[spiked(rows)].log2_fold_change.median() == pytest.approx(log2_change, abs=0.3)
    assert rows[~spiked(rows)].log2_fold_change.median() == pytest.approx(0, abs=0.02)
    assert (rows[spiked(rows)].call == "up").sum() >= 40


def test_summed_intensities_of_the_same_runs_give_more_false_calls(store, spiked):
    rows = changes(store, "discoverer %").query("q_value < 0.05")
    assert spiked(rows).sum() >= 190
    assert (~spiked(rows)).mean() <= 0.25


def test_the_three_species(store, reference_data):
    names = read(reference_data, "dia/diann_PXD028735.pg_matrix.tsv.gz").set_index("Protein.Group")[
        "Protein.Names"
    ]
    species = names.str.findall(r"_([A-Z0-9]+)(?=;|$)").dropna().map(lambda found: " ".join(set(found)))
    rows = changes(store, "species").assign(species=lambda rows: rows.protein_group.map(species))
    medians = rows.groupby("species").log2_fold_change.median()[["HUMAN", "YEAST", "ECOLI"]]
    np.testing.assert_allclose(medians, [0, 1, -2], atol=0.25)
    n_called = rows.query("q_value < 0.05").species.value_counts()
    assert n_called.YEAST + n_called.ECOLI >= 2000
    assert n_called.HUMAN <= 0.02 * (n_called.YEAST + n_called.ECOLI)


def test_the_authors_fold_changes_of_tobacco(store, reference_data):
    theirs = read(reference_data, "plants/nb_FC_homologs.tsv.gz").query(
        "group1 == 'Nb_35S_LST8' and group2 == 'Nb_35S_GFP'"
    )
    both = changes(store, "bait").merge(theirs, left_on="protein_group", right_on="query")
    assert len(both) > 4400
    assert both.log2_fold_change.corr(both.logFC) > 0.99


def test_broad_changes_of_biology_are_not_taken_for_noise(store):
    assert (changes(store, "starved").q_value < 0.05).sum() >= 40


def test_counts_agree_with_edger(store, reference_data):
    edger = read(reference_data, "edger_ip_counts.tsv.gz")
    both = (
        changes(store, "urt1")
        .dropna(subset="p_value")
        .merge(edger, left_on="protein_group", right_on="accession")
    )
    assert len(both) == 1350
    assert both.log2_fold_change_x.corr(both.log2_fold_change_y) > 0.999
    assert (both.query("q_value < 0.05").q < 0.05).sum() >= 10
    assert both.query("q_value < 0.05").q.max() < 0.1


@pytest.mark.parametrize("source", ["progenesis", "valledor"])
def test_replicates_against_each_other_give_almost_no_calls(store, source):
    logs, compartments, _ = values(store, source)
    found = [
        compared(logs[:, order], compartments)
        for start in range(0, logs.shape[1], 4)
        for order in halves(range(start, start + 4))
    ]
    n_calls = np.array(
        [
            [(each.q_value < 0.05).sum() for each in (one.proteins, one.within, one.compartments)]
            for one in found
        ]
    )
    assert (np.median(n_calls, axis=0) == 0).all()
    assert (n_calls.mean(axis=0) <= [1, 1, 0.2]).all()


@pytest.fixture(scope="module")
def spectra(store, reference_data):
    counts = read(reference_data, "plants/ip_counts1.txt.gz").set_index("accession")
    numbers, names = pd.factorize(changes(store, "urt1").set_index("protein_group").compartment[counts.index])
    return counts.to_numpy(float), numbers, list(names).index("MT")


def test_counted_replicates_against_each_other_give_no_calls(spectra):
    counts, compartments, _ = spectra
    for order in (*halves(range(4)), *halves(range(4, 8))):
        found = compare_spectra(counts[:, order], compartments, Design(np.arange(4) > 1), 1.1, True)
        assert [
            (each.q_value < 0.05).sum() for each in (found.proteins, found.within, found.compartments)
        ] == [0, 0, 0]


def test_changes_planted_in_real_counts(spectra):
    """Each side has two replicates of each condition. A tenth of the proteins keep a quarter."""
    (counts, compartments, _), random, true, false = spectra, np.random.default_rng(1), 0, 0
    for _ in range(10):
        planted = counts[:, [*random.permutation(4), *(4 + random.permutation(4))]][
            :, [0, 1, 4, 5, 2, 3, 6, 7]
        ]
        is_changed = random.random(len(counts)) < 0.1
        planted[is_changed, 4:] = random.binomial(planted[is_changed, 4:].astype(int), 0.25)
        design = Design(np.arange(8) > 3, [np.array([0, 0, 1, 1] * 2)])
        is_called = compare_spectra(planted, compartments, design, 1.1, True).proteins.q_value < 0.05
        true, false = true + (is_called & is_changed).sum(), false + (is_called & ~is_changed).sum()
    assert true > 300
    assert false <= 0.05 * (true + false)


@pytest.mark.parametrize("source", ["chlamy", "progenesis"])
def test_more_mitochondria_are_a_change_of_the_compartment_and_not_within_it(store, source):
    logs, compartments, mitochondria = values(store, source)
    mixed, is_mitochondrial = logs[:, :8].copy(), compartments == mitochondria
    mixed[is_mitochondrial, 4:] += np.log2(1.3)
    found = compared(mixed, compartments)
    assert list(np.flatnonzero(found.compartments.q_value < 0.05)) == [mitochondria]
    assert 2 ** found.compartments.log2_fold_change[mitochondria] == pytest.approx(1.3, abs=0.03)
    assert (found.proteins.q_value[is_mitochondrial] < 0.05).mean() > 0.2
    assert (found.within.q_value[is_mitochondrial] < 0.05).mean() < 0.01

    planted = np.flatnonzero(is_mitochondrial & ~np.isnan(found.within.q_value))[::10]
    mixed[planted, 4:] += 1
    called = np.flatnonzero(compared(mixed, compartments).within.q_value < 0.05)
    assert np.isin(planted, called).mean() >= 0.7
    assert (~np.isin(called, planted)).sum() <= 2


@pytest.mark.parametrize("is_paired", [False, True])
def test_leaves_with_real_mitochondria_added(store, is_paired):
    logs, compartments, mitochondria = values(store, "sloan")
    linear, is_mitochondrial = np.nan_to_num(2**logs), compartments == mitochondria
    added, leaves = linear[:, 2:4], linear[:, 4:]
    mixed = leaves + added * 0.3 * leaves[is_mitochondrial].sum(axis=0) / added[is_mitochondrial].sum(axis=0)
    both = np.log2(np.where(np.tile(leaves, 2) > 0, np.hstack([leaves, mixed]), np.nan))
    found = compared(both, compartments, [np.array([0, 1, 0, 1])] * is_paired)
    assert list(np.flatnonzero(found.compartments.q_value < 0.05)) == [mitochondria]
    assert 2 ** found.compartments.log2_fold_change[mitochondria] == pytest.approx(1.3, abs=0.1)
    assert (found.within.q_value[is_mitochondrial] < 0.05).mean() < 0.01


def test_random_sets_of_proteins_are_not_enriched(store):
    """The stored SQL, on the real terms and real measured proteins, with the calls dealt out at random."""
    [(sql,)] = store.sql("select sql from model where model = 'contrast_enrichment'").fetchall()
    shuffled = """
        (select
            seed::varchar as contrast, source, protein_id, p_value, 'unchanged' as call,
            1 as log2_fold_change,
            if(md5_number_lower(seed || protein_id) % 10 = 0, 0, 1) as q_value
        from protein_contrast, range(100) as seeds(seed)
        where contrast = 'urt1' and p_value is not null)
    """
    query = sql.partition("by name")[2].replace("from protein_contrast", f"from {shuffled}")
    lowest = store.sql(f"select min(q_value) from ({query}) group by contrast").df().iloc[:, 0]
    assert len(lowest) == 100
    assert (lowest < 0.05).mean() <= 0.05


def test_swapped_samples_are_found(store):
    for source, n_replicates in (("chlamy", 4), ("matrix", 3)):
        rows = store.execute("from sample_intensity where source = ?", [source]).df()
        logs = rows.pivot(index="group_number", columns=["condition", "sample"], values="log2_normalised")
        conditions, distances = (
            pd.factorize(logs.columns.get_level_values(0))[0],
            compare_samples(logs.to_numpy()).distance,
        )
        for number in range(n_replicates):
            pair, labels = [np.flatnonzero(conditions == each)[number] for each in (0, 1)], conditions.copy()
            labels[pair] = 1, 0
            resembled = resembled_conditions(logs.to_numpy(), labels, distances)
            assert list(resembled) == list(np.where(labels != conditions, conditions, -1))
