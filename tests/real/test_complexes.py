"""Peaks and known complexes on real runs: against published results, random sets and planted changes."""

import numpy as np
import pandas as pd
import pytest

from tests.real.test_changes import TWO_OF_FOUR, stacked
from tests.support import Lab, table
from thaledb.analytics.profiles.labels import Labels
from thaledb.analytics.sec.complex_change import changing_together
from thaledb.analytics.sec.elution_change import compare_elution
from thaledb.analytics.stats.moderated_t import benjamini_hochberg
from thaledb.store import open_store

COMPLEX_I, PROTEASOME_CORE = "GO:0005747", "GO:0005839"


@pytest.fixture(scope="module")
def data(reference_data):
    return reference_data / "sec"


def lab_without_pairs(folder):
    lab = Lab(folder)
    lab.append("[settings]", min_r=1, high_confidence_r=1, min_training_pairs=10**9)
    return lab


def add_sets(lab, name, sets):
    rows = [(key, member) for key, members in sets.items() for member in members]
    lab.add(name, "complexes", table([("complex", "id"), *rows]))


def measured_sets(members, measured):
    """The distinct sets of 2 to 60 measured members."""
    sets = sorted({tuple(sorted(set(each) & set(measured))) for each in members})
    return {f"known_{n}": each for n, each in enumerate(sets) if 2 <= len(each) <= 60}


def random_sets(known, seed):
    random, proteins = np.random.default_rng(seed), sorted(set().union(*known.values()))
    return {f"random_{key}": random.choice(proteins, len(each), replace=False) for key, each in known.items()}


def frame(lab, sql):
    with open_store(lab.store) as store:
        return store.execute(sql).df()


@pytest.fixture(scope="module")
def corum(data):
    return (
        pd.read_csv(data / "human/ccprofiler_corum.tsv.gz", sep="\t")
        .groupby("complex_id")
        .protein_id.agg(list)
    )


@pytest.fixture(scope="module")
def hek_sets(data, corum):
    return measured_sets(corum, pd.read_csv(data / "human/hek_protein_traces.tsv.gz", sep="\t").id)


@pytest.fixture(scope="module")
def hek(data, hek_sets, tmp_path_factory):
    lab = lab_without_pairs(tmp_path_factory.mktemp("hek"))
    standards = str(data / "human/ccprofiler_calibration.tsv")
    lab.add("hek", "sec", path=str(data / "human/hek_protein_traces.tsv.gz"), standards=standards)
    add_sets(lab, "corum", hek_sets)
    add_sets(lab, "random", random_sets(hek_sets, 1))
    add_sets(lab, "mixed", hek_sets | random_sets(hek_sets, 2))
    add_sets(lab, "less_one", {key: each[len(each) >= 4 :] for key, each in hek_sets.items()})
    lab.rebuild()
    return lab


def test_corum_is_detected_and_random_sets_are_not(hek):
    rows = frame(hek, "from complex_detection")
    corum, random = (rows[rows.source == name] for name in ("corum", "random"))
    print("detected:", corum.is_detected.sum(), random.is_detected.sum(), (random.p_value < 0.05).mean())
    assert (len(corum), len(random)) == (771, 771)
    assert (corum.q_value < 0.05).sum() >= 355
    assert (random.q_value < 0.05).mean() <= 0.02
    assert 0.025 <= (random.p_value < 0.05).mean() <= 0.075


def test_the_rate_holds_where_half_of_the_sets_are_random(hek):
    called = frame(hek, "from complex_detection where source = 'mixed' and is_detected").complex
    print("called, and random among them:", len(called), called.str.startswith("random").sum())
    assert len(called) >= 250
    assert called.str.startswith("random").mean() <= 0.05


def test_a_member_that_is_left_out_returns_as_a_candidate(hek, hek_sets):
    left_out = {key: each[0] for key, each in hek_sets.items() if len(each) >= 4}
    detected = frame(hek, "from complex_detection where source = 'less_one' and is_detected").complex
    rows = frame(hek, "from complex_candidate where source = 'less_one'")
    ranks = rows[rows.protein_id == rows.complex.map(left_out)]["rank"]
    n_asked = detected.isin(left_out).sum()
    print("asked, first, in five, in twenty:", n_asked, (ranks == 1).sum(), (ranks <= 5).sum(), len(ranks))
    assert (ranks <= 5).sum() >= 0.15 * n_asked


@pytest.fixture(scope="module")
def examples(data, tmp_path_factory):
    lab = lab_without_pairs(tmp_path_factory.mktemp("examples"))
    standards = str(data / "human/ccprofiler_calibration.tsv")
    lab.add(
        "traces", "sec", path=str(data / "complexes/ccprofiler_example_traces.csv.gz"), standards=standards
    )
    lab.add("hypotheses", "complexes", path=str(data / "complexes/ccprofiler_example_hypotheses.csv.gz"))
    lab.add("prince", "sec", path=str(data / "complexes/prince_scott_input.csv.gz"))
    lab.rebuild()
    return lab


def test_ccprofilers_peak_groups(examples, data):
    theirs = pd.read_csv(data / "complexes/ccprofiler_example_features.csv.gz")
    theirs = theirs[~theirs.complex_id.str.startswith("DECOY")].reset_index()
    ours = frame(
        examples,
        "from complex_peak join complex_detection using (condition, source, complex) where is_detected",
    )
    both = theirs.merge(ours[ours.condition == "traces"], left_on="complex_id", right_on="complex")
    is_found = theirs["index"].isin(both["index"][(both.apex - both.apex_fraction).abs() <= 2])
    print(
        "found:",
        is_found.sum(),
        "of those with r above 0.9:",
        is_found[theirs.peak_corr > 0.9].agg(["sum", "size"]),
    )
    assert len(theirs) == 27
    assert is_found[theirs.peak_corr > 0.9].mean() >= 0.8
    assert not ours.complex.str.startswith("DECOY").any()


def test_peaks_fit_princes_example(examples, data):
    theirs = pd.read_csv(data / "complexes/prince_scott_gaussians.csv.gz")
    ours = frame(
        examples, "from sec_peak join sec_profile using (run, protein_id) where run = 'prince' and peak = 1"
    )
    shared = ours[ours.identifier.isin(theirs.id)]
    distances = shared.merge(theirs, left_on="identifier", right_on="id").eval("abs(apex - mu)")
    nearest = distances.groupby(shared.merge(theirs, left_on="identifier", right_on="id").id).min()
    profiles, fractions = np.vstack(shared.intensities), np.arange(1, 56)
    peaks = frame(examples, "from sec_peak where run = 'prince'").set_index("protein_id")
    curves = peaks.height.to_numpy()[:, None] * 0.5 ** (
        (2 * (fractions - peaks.apex.to_numpy()[:, None]) / peaks.width.to_numpy()[:, None]) ** 2
    )
    fitted = pd.DataFrame(curves, peaks.index).groupby(level=0).sum().loc[shared.protein_id].to_numpy()
    scaled = profiles / profiles.max(axis=1, keepdims=True)
    unsmoothed = np.median(1 - ((scaled - fitted) ** 2).sum(axis=1) / scaled.var(axis=1) / 55)
    print(
        "proteins, R², unsmoothed, apexes:",
        len(shared),
        shared.r_squared.median(),
        unsmoothed,
        (nearest <= 2).mean(),
    )
    assert len(shared) >= 0.95 * theirs.id.nunique()
    assert min(ours.r_squared.median(), shared.r_squared.median()) >= 0.98
    assert unsmoothed >= 0.9
    assert (nearest <= 2).mean() >= 0.8


@pytest.fixture(scope="module")
def plants(data, reference_data, tmp_path_factory):
    lab = lab_without_pairs(tmp_path_factory.mktemp("plants"))
    lab.add("gel", "sec", path=str(data / "complexes/rugen2019_cell_culture.csv.gz"), heavy_end="last")
    for replicate in (1, 2):
        path = str(data / f"arabidopsis/gilbert2019_PXD009511_Rep{replicate}.tsv.gz")
        lab.add(f"root_{replicate}", "sec", path=path, condition="root")
        lab.add(f"alone_{replicate}", "sec", path=path)
    for replicate in (2, 1):
        path = str(data / f"arabidopsis/gilbert2019_PXD009511_Rep{replicate}.tsv.gz")
        lab.add(f"swapped_{replicate}", "sec", path=path, condition="swapped")
    lab.add("go", "complexes", path=str(reference_data / "abundance/locations/Go_final.txt.gz"))
    add_sets(lab, "one", {"three_subunits": ["AT5G08530", "AT5G37510", "AT1G47260"]})
    lab.rebuild()
    return lab


def test_complex_i_is_in_rugens_gel(plants):
    rows = frame(plants, "from complex_detection where condition = 'gel' and is_detected").set_index(
        "complex"
    )
    print(rows.loc[COMPLEX_I])
    assert {*rows.loc[[COMPLEX_I, "three_subunits"]].apex_fraction} <= {24, 25}
    assert rows.n_coeluting[COMPLEX_I] >= 40
    candidates = frame(
        plants, "from complex_candidate where condition = 'gel' and source = 'one' and rank <= 10"
    )
    assert candidates.protein_id.isin(rows.members[COMPLEX_I].split()).sum() >= 7


def test_the_proteasome_is_in_gilberts_runs_and_replicates_add_to_the_evidence(plants):
    rows = frame(plants, "from complex_detection where source = 'go' and is_detected")
    proteasome = rows[rows.complex == PROTEASOME_CORE].set_index("condition")
    counts = rows.condition.value_counts()
    print(proteasome.loc["root"], counts)
    assert proteasome.n_coeluting["root"] >= 14
    assert counts["root"] > (counts["alone_1"] + counts["alone_2"]) / 2


def test_the_order_of_gilberts_runs_hardly_moves_a_complex(plants):
    rows = frame(plants, "from complex_detection where source = 'go' and is_detected")
    apexes = rows.pivot(index="complex", columns="condition", values="apex_fraction")[["root", "swapped"]]
    distances = (apexes.root - apexes.swapped).abs().dropna()
    print(apexes.count(), distances.describe())
    assert len(distances) >= 0.8 * apexes.count().max()
    assert (distances <= 2).mean() >= 0.8


def changed_sets(intensities, labels, sets):
    """Which sets of rows are called, by the test of each profile and then that of the complexes."""
    found = compare_elution(intensities, labels)
    p_values, (lost, gained) = (
        found.test.p_value,
        (np.column_stack([s.first, s.last, s.apex]) for s in (found.lost, found.gained)),
    )
    tested = [members[~np.isnan(p_values[members])] for members in sets]
    combined = [
        changing_together(p_values[m], lost[m], gained[m])[0] if len(m) > 1 else np.nan for m in tested
    ]
    return benjamini_hochberg(np.array(combined)) < 0.05


def runs_and_sets(tables, members):
    names = pd.Index(sorted({name.split(";")[0] for each in tables for name in each.index}))
    names = names[~names.str.match("CON|REV")]
    names = names.str[:9] if names[0].startswith("AT") else names.str.split("-").str[0]
    row_of = pd.Series(range(len(names)), names).groupby(level=0).first()
    return stacked(tables), [
        row_of[list(each)].to_numpy() for each in measured_sets(members, row_of.index).values()
    ]


def test_complexes_change_in_apoptosis_and_not_between_relabelled_runs(data, corum):
    names = [f"scott2017_SEC{n}_{label}.csv.gz" for label in ("heavy", "medium") for n in (1, 2, 3)]
    runs, sets = runs_and_sets([pd.read_csv(data / "complexes" / name, index_col=0) for name in names], corum)
    calls = []
    for swapped in ([], [0], [1], [2]):
        order = np.arange(6).reshape(2, 3)
        order[:, swapped] = order[::-1, swapped]
        calls.append(changed_sets(runs[:, order.ravel()], Labels(np.arange(6) < 3, True), sets).sum())
    print("sets, and calls as labelled and relabelled:", len(sets), calls)
    assert calls[0] >= 10
    assert sum(calls[1:]) <= 1


def test_complexes_that_are_moved_in_real_gels_are_found(data):
    names = [f"arabidopsis/gorka2019_PXD010919_{name}.tsv" for name in ("EN_1", "EN_2", "ED_1", "ED_2")]
    tables = [pd.read_csv(data / name, sep="\t", index_col=0) for name in names]
    tables = [
        each.iloc[:, np.argsort(each.columns.str.extract(r"Fract(\d+)_")[0].astype(int))] for each in tables
    ]
    gold = pd.read_csv(data / "gold/gold_virnog_agi.tsv", sep="\t").groupby("complex").agi.agg(list)
    gels, sets = runs_and_sets(tables, gold)
    random, counts = np.random.default_rng(0), np.zeros(4, int)
    for is_test in TWO_OF_FOUR:
        assert not changed_sets(gels, Labels(is_test), sets).any()
        is_seen = (gels > 0).any(axis=2).all(axis=1)
        small = [each for each in sets if is_seen[each].sum() >= 2 and len(each) <= 10]
        planted, is_moved = gels.copy(), np.zeros(len(gels), bool)
        for index in random.choice(len(small), 6, replace=False):
            is_moved[small[index]] = True
        cells = np.ix_(is_moved, is_test)
        planted[cells] = np.roll(gels[cells], 4, axis=2)
        moved_apexes = [np.sort(gels[each[is_moved[each]]].sum(axis=1).argmax(axis=1)) for each in sets]
        is_true = np.array([len(apexes) >= 2 for apexes in moved_apexes])
        # Members that never shared a peak cannot leave it together.
        is_sought = np.array([(np.diff(apexes) <= 1).any() for apexes in moved_apexes])
        is_called = changed_sets(planted, Labels(is_test), sets)
        counts += is_sought.sum(), (is_called & is_sought).sum(), (is_called & ~is_true).sum(), len(sets)
    print("moved, found, false, sets:", counts)
    assert counts[1] >= 0.6 * counts[0]
    assert counts[2] <= 0.05 * (counts[1] + counts[2])
