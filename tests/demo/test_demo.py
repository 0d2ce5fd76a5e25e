"""The store recovers what the demo's sources were drawn from."""

import numpy as np
import pandas as pd
import pytest

import thaledb
from tests.support import KINDS, run
from thaledb.demo import write_demo
from thaledb.demo.intensities import MITOCHONDRIA_FOLD


def truth(demo, name):
    return pd.read_csv(demo.folder / "truth" / f"simulated_{name}.tsv", sep="\t", comment="#")


def frame(demo, sql):
    with pytest.warns(thaledb.SimulatedDataWarning), thaledb.connect(demo.store) as store:
        return store.execute(sql).df()


def test_npas_recovers_the_true_abundances(demo):
    both = truth(demo, "proteins").merge(frame(demo, "from npas"))
    errors = np.log10(both.npas / both.share)
    # Four organs, each with noise of 0.25, leave 0.125; counting adds a little.
    assert len(both) > 3900
    assert abs(errors.median()) < 0.05
    assert errors.std() < 0.17


def test_markers_and_lengths_are_the_true_ones(demo):
    both = frame(
        demo,
        "select protein_id, compartment, length_aa from marker join protein using (protein_id) where not "
        "is_lent",
    )
    assert len(both.merge(truth(demo, "proteins"))) == len(both) > 4000


def test_compositions_recover_the_true_ones(demo):
    found = frame(demo, "from sample_composition where marker_set = 'simulated_locations'")
    both = truth(demo, "compositions").merge(found)
    assert both["sample"].nunique() == 6
    for name, sample in both.groupby("sample"):
        if name != "simulated_whole_leaf":  # the one in which nothing is enriched
            assert sample.npas_org.idxmax() == sample.share.idxmax(), name
        if sample.spectral_share.notna().all():
            assigned = sample.spectral_share / sample.spectral_share.sum()
            assert (assigned - sample.share).abs().sum() / 2 < 0.1, name
    mitochondria = both[both.compartment == "MT"].set_index("sample").npas_org
    assert mitochondria[
        ["simulated_whole_leaf", "simulated_crude_mitochondria", "simulated_pure_mitochondria"]
    ].is_monotonic_increasing


def test_changes_in_amount_recover_the_true_ones(demo):
    found = frame(demo, "from protein_contrast where source = 'simulated_lfq'")
    both = found.merge(truth(demo, "amounts"), on="protein_id", suffixes=("", "_true"))
    for q, true in (
        (both.q_value, both.log2_fold_change_true),
        (both.q_within_compartment, both.log2_within_compartment_true),
    ):
        assert (true[q < 0.05] == 0).mean() < 0.05
        assert (q[q.notna() & (true.abs() > 0.8)] < 0.05).mean() > 0.7
    assert set(both.call[both.log2_fold_change_true < -10]) == {"control only"}
    assert demo.mapping(
        "select compartment, 2 ** log2_fold_change from compartment_contrast where source = 'simulated_lfq' "
        "and call != 'unchanged'"
    ) == {"MT": pytest.approx(MITOCHONDRIA_FOLD, abs=0.03)}
    [(compartment, purity)] = demo.query(
        "select compartment, purity from sample_purity where source = 'simulated_crop' and marker_set = "
        "'simulated_locations'"
    )
    assert (compartment, purity > 0.9) == ("PLTD", True)


def test_the_demo_builds_without_warnings_and_uses_every_kind_and_rule(demo):
    assert not demo.notes("warning")
    assert {kind for (kind,) in demo.query("select kind from source")} == set(KINDS)
    assert {rule for (rule,) in demo.query("select rule from dataset where in_npas")} == {
        "paxdb",
        "peptide",
        "protein",
    }


def test_a_seed_fixes_the_files_and_each_says_simulated(demo, tmp_path):
    write_demo(tmp_path / "same")
    write_demo(tmp_path / "other", seed=2)
    names = [path.relative_to(tmp_path / "same") for path in (tmp_path / "same").rglob("*.*")]
    assert len(names) > 10
    for name in names:
        assert (tmp_path / "same" / name).read_text() == (demo.folder / name).read_text()
        assert "SIMULATED" in (demo.folder / name).read_text().splitlines()[0]
    assert (tmp_path / "other/simulated_counts.csv").read_text() != (
        demo.folder / "simulated_counts.csv"
    ).read_text()


def test_every_command_and_the_database_say_simulated(demo):
    for command in (
        ["sql", "select 1"],
        ["mmap", demo.folder / "simulated_golgi.txt"],
        ["rebuild", demo.manifest],
    ):
        assert "SIMULATED" in run(*command, "--store", demo.store).stderr
    assert "SIMULATED" in run("check", demo.manifest).stderr
    assert demo.query("select bool_and(comment like 'SIMULATED%') from duckdb_tables()") == [(True,)]


def test_modules_recover_the_true_complexes_and_their_masses(demo):
    modules = "from network_module_member natural join network_module where network = 'simulated_day'"
    both = truth(demo, "complexes").merge(frame(demo, modules))
    assert (both.groupby("complex").module.nunique() == 1).mean() > 0.7
    # A fraction spans 15% in mass.
    assert np.abs(np.log(both.apparent_mass_da / both.mass_da)).median() < 0.1


def test_complexes_that_fall_apart_leave_the_network(demo):
    both = truth(demo, "complexes").merge(frame(demo, "from network_contrast_node"))
    lost = (both.change == "lost").groupby(both.apart_at_night).mean()
    assert lost[True] == 1
    assert lost[False] < 0.05


def test_the_search_recovers_occupancy_isoforms_and_amounts(demo):
    true = truth(demo, "subunits")
    of_subunit = true.groupby("subunit").share_of_complex.sum()
    found = demo.mapping("select subunit, mean_share from complex_stoichiometry")
    assert found == pytest.approx(of_subunit.to_dict(), abs=0.03)
    slopes = frame(demo, "select protein_group[:9] as isoform, slope from nsaf_linearity").merge(true)
    assert slopes.slope.to_numpy() == pytest.approx(slopes.share_of_complex.to_numpy(), abs=0.04)
    isoforms = demo.query("select mean_share from isoform_share where subunit = 'alpha' order by 1")
    assert [share for (share,) in isoforms] == pytest.approx([0.25, 0.75], abs=0.07)


def test_the_map_localises_proteins_where_they_are(demo):
    both = truth(demo, "proteins").merge(frame(demo, "from spatial_protein where not is_marker"))
    labels = demo.mapping("select distinct label, compartment from location")
    called = both[both.localisation != "unassigned"]
    assert len(called) > 0.6 * len(both)
    assert (called.localisation.map(labels) == called.compartment).mean() > 0.9


def test_the_planted_moves_are_called_with_their_compartments(demo):
    moves = truth(demo, "moves")
    called = frame(demo, "from spatial_change where q_value < 0.05")
    found = moves.merge(called)
    assert len(found) >= 0.9 * len(moves) > 15
    assert len(found) >= 0.85 * len(called)
    assert (found.from_class == found.from_compartment).mean() >= 0.9
    assert (found.to_class == found.to_compartment).mean() >= 0.7


def test_complexes_that_fall_apart_are_called_and_elute_later(demo):
    apart = truth(demo, "complexes").query("apart_at_night")
    called = frame(demo, "from sec_elution_change where q_value < 0.05")
    found = apart.merge(called)
    assert len(found) >= 0.9 * len(apart) > 30
    assert len(found) >= 0.9 * len(called)
    assert (found.gained_mass_da < found.lost_mass_da).all()
