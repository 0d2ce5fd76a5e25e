"""15N runs in the store, from made-up tables and simulated spectra."""

import numpy as np
import pandas as pd
import pytest

from tests.support import Lab, locus, table
from thaledb import ThaledbError
from thaledb.analytics.n15.atoms import NATURAL_15N, PROTON_DA
from thaledb.analytics.n15.envelopes import Envelopes, pair_offsets
from thaledb.analytics.n15.peptides import ALKYLATED, Chemistry
from thaledb.demo.folder import DemoFolder
from thaledb.demo.mixture import HEADER, Mixture
from thaledb.demo.mzml_writer import Scan, write_mzml
from thaledb.demo.n15 import write_n15_sources
from thaledb.demo.proteome import simulate_proteome
from thaledb.loaders.n15 import spectra

ELVIS, LIVES, PAST = "ELVISGATK", "LIVESDAFR", "PASTMEETGK"
COLUMNS = ("protein", "sequence", "light", "heavy")


def pair(sequence, light, heavy, efficiency=0.98):
    """The m/z and the heights of the seven peaks, in charge 2."""
    peptide = Chemistry(ALKYLATED, {}).parse(sequence)
    envelopes = Envelopes(peptide.atoms[np.newaxis])
    heights = light * envelopes.of_pair(NATURAL_15N, False) + heavy * envelopes.of_pair(efficiency, False)
    mz = (peptide.mass_da + pair_offsets(envelopes.n_labelled)[1]) / 2 + PROTON_DA
    return np.vstack([mz, heights * (heights > 1)])


def write_slice(lab, name, *pairs):
    """Surveys from 60 to 70 s. Scan 2 is of the first pair's heavy form."""
    mz, heights = np.hstack(pairs)
    scans = [Scan(time, mz, heights) for time in (60, 65, 70)]
    scans.insert(1, Scan(61, mz, heights, precursor_mz=mz[4]))
    write_mzml(lab.folder / f"{name}.mzML", scans, len(scans))


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    lab = Lab(tmp_path_factory.mktemp("n15"))
    rows = [
        (locus(1), f"AA{residue}K", light, 1) for residue, light in zip("GSTV", (2, 4, 8, 16), strict=True)
    ]
    rows += [
        (locus(2), "GGGK", 5, ""),
        (locus(2), "GGAK", 5000, 1),
        (locus(3), "SSSK", 0, 3),
        (locus(4), "TTTK", 1, 2),
    ]
    rows += [(f"{locus(5)};{locus(1)}.2", "EEEK", 50, 1), (f"{locus(6)};{locus(7)}", "DDDK", 3, 1)]
    rows += [(locus(8), "AS(Mystery)K", 1, 1), ("CON_P1", "YYYK", 1, 1)]
    lab.add("all", "n15", table([COLUMNS, *rows]), ratio_normalisation="all")
    lab.add("symbols", "aliases", table([("agi", "symbol"), (locus(4), "KEEP1")]))
    lab.add(
        "kept", "n15", path="all.txt", ratio_normalisation="housekeeping", housekeeping=["keep1", "LOST9"]
    )
    lab.add("abundant", "n15", path="all.txt", n_abundant=1)
    lab.add(
        "corrected",
        "n15",
        table([COLUMNS, (locus(1), ELVIS, *pair(ELVIS, 3e3, 1e3, 0.95)[1, [0, 4]])]),
        efficiency=0.95,
    )
    lab.add(
        "proteins", "n15", table([("protein", "L/H"), (locus(1), 4), (f"{locus(1)}.2", 9), (locus(2), 400)])
    )

    peaks = zip(
        ["light"] * 3 + ["heavy"] * 4,
        ("", " [M+1]", " [M+2]", " [M-1]", "", " [M+1]", " [M+2]"),
        pair(ELVIS, 3e3, 1e3)[1],
        strict=True,
    )
    long = [
        (locus(1), ELVIS.replace("K", "K[+2]" if form == "heavy" else "K"), form, f"precursor{ion}", area)
        for form, ion, area in peaks
    ]
    lab.add(
        "skyline",
        "n15",
        table([("Protein", "Modified Sequence", "Isotope Label Type", "Fragment Ion", "Area"), *long]),
    )
    header = ("", "Acc #", "DB Peptide", "Peptide", "L/H Intensity")
    cells = [
        ("[1]", locus(1), "AK", "A(Label:15N(1))K(Label:15N(2))" if cell == "2" else "AK", cell)
        for cell in ("2", ">8", "high", "---")
    ]
    lab.add("prospector", "n15", table([header, *cells, ("[2]", "decoy", "GK", "GK", 1)]), efficiency=0.9)

    interfered = pair(PAST, 2e3, 1e3)
    interfered[1, 0] *= 6
    write_slice(lab, "slice_1", pair(ELVIS, 2e3, 1e3), pair(LIVES, 5e3, 0), interfered)
    write_slice(lab, "slice_2", pair(ELVIS, 8e3, 1e3))
    identified = [
        ("protein", "sequence", "z", "raw file", "RT", "scan", "m/z"),
        (locus(1), ELVIS, 2, "D:\\raw\\Slice_1.raw", 1.0, "", pair(ELVIS, 1, 1)[0, 0]),
        (locus(1), ELVIS, 2, "D:\\raw\\Slice_1.raw", 1.1, "", pair(ELVIS, 1, 1)[0, 5]),
        (locus(1), PAST, 2, "D:\\raw\\Slice_1.raw", 1.0, "", ""),
        (locus(2), LIVES, 2, "D:\\raw\\Slice_1.raw", 1.0, "", ""),
        (locus(1), ELVIS, 2, "slice_2", "", 2, ""),
        (locus(3), LIVES, 2, "slice_2", "", 2, ""),
        (locus(3), PAST, 2, "slice_2", "", 3, ""),
        (locus(3), PAST, 2, "slice_3", 1.0, "", ""),
    ]
    lab.add("gel", "n15", table(identified), spectra="slice_*.mzML")
    lab.add("areas", "n15", path="gel.txt", spectra="slice_*.mzML", quantity="area", min_cosine=0)
    lab.rebuild()
    return lab


def proteins(lab, run, *columns):
    return lab.mapping(f"select protein_id, ({', '.join(columns)}) from n15_protein where run = ?", run)


def test_medians_and_hinges_are_taken_on_logarithms(runs):
    found = proteins(runs, "all", "median_ratio", "q1", "q3", "n_peptides")
    assert found[locus(1)] == pytest.approx((2**2.5, 2**1.5, 2**3.5, 4))
    assert found[locus(4)] == (pytest.approx(0.5), None, None, 1)
    assert "NOT corrected" in runs.notes("warning")


def test_one_form_counts_as_the_bound_and_is_marked(runs):
    found = proteins(runs, "all", "median_ratio", "forms")
    assert (found[locus(2)], found[locus(3)]) == ((100, "both"), (0.01, "heavy only"))
    assert proteins(runs, "gel", "median_ratio", "forms")[locus(2)] == (100, "light only")


def test_shared_peptides_count_only_where_there_are_no_others(runs):
    assert proteins(runs, "all", "is_shared") == {
        **dict.fromkeys(map(locus, range(1, 5)), False),
        locus(6): True,
    }
    assert runs.query(
        "select protein_id, is_used from n15_peptide where run = 'all' and sequence = 'EEEK'"
    ) == [(locus(1), False)]


def test_the_three_normalisations(runs):
    found = runs.mapping(
        "select run, median_ratio / normalised_ratio from n15_protein where protein_id = ?", locus(1)
    )
    assert [found[run] for run in ("all", "kept", "abundant")] == pytest.approx([3, 0.5, 100])
    assert 'have no ratio in this run: "LOST9"' in runs.notes("warning")


def test_an_unknown_modification_is_reported_and_not_quantified(runs):
    assert 'Unknown modifications or residues: "Mystery"' in runs.notes("warning")
    query = (
        "select line, status from n15_identification join n15_rule using (file_id) where run = 'all' and "
        "ion_id is null"
    )
    assert runs.mapping(query) == {12: "unknown modification", 13: "contaminant"}


def test_tables_are_corrected_for_the_efficiency(runs):
    assert proteins(runs, "corrected", "median_ratio") == {locus(1): pytest.approx(3)}
    assert "The labelling efficiency is 95.0%, below 97%" in runs.notes("warning")
    query = (
        "select ratio, cs_light, cs_heavy, efficiency from n15_peptide join n15_run using (run) where run = "
        "'skyline'"
    )
    assert runs.query(query) == [pytest.approx((3, 1, 1, 0.98), rel=1e-3)]


def test_prospectors_ratios_are_not_corrected_again(runs):
    assert proteins(runs, "prospector", "median_ratio", "n_peptides") == {locus(1): pytest.approx((8, 3))}
    assert runs.mapping("select form, fdr from n15_fdr where run = 'prospector'") == {
        "light": 1 / 3,
        "heavy": 0,
    }


def test_a_table_of_proteins(runs):
    assert proteins(runs, "proteins", "median_ratio") == {locus(1): 4, locus(2): 100}
    assert "Rows that name the same protein" in runs.notes("warning")


def test_each_slice_gives_both_forms_of_its_own_peptides(runs):
    query = (
        "select slice, ratio, identified_as, n_scans from n15_peptide where run = 'gel' and sequence = ? "
        "order by 1"
    )
    assert runs.query(query, ELVIS) == [
        ("slice_1", pytest.approx(2, rel=1e-3), "both", 3),
        ("slice_2", pytest.approx(8, rel=1e-3), "heavy", 3),
    ]
    query = (
        "select line, status from n15_identification join n15_rule using (file_id) where run = 'gel' and "
        "ion_id is null"
    )
    assert runs.mapping(query) == {7: "mass of neither form", 8: "scan not found", 9: "of another raw file"}


def test_a_co_eluting_peak_is_flagged_and_left_out(runs):
    assert runs.query("select sequence from n15_peptide where run = 'gel' and is_flagged") == [(PAST,)]
    assert proteins(runs, "gel", "median_ratio", "n_peptides")[locus(1)] == pytest.approx((4, 2), rel=1e-3)
    assert proteins(runs, "areas", "median_ratio", "n_peptides")[locus(1)] == pytest.approx((8, 3), rel=1e-3)


def test_the_peaks_can_be_traced(runs):
    query = (
        "select observed, expected from n15_peak join n15_peptide using (run, ion_id) where run = 'gel' and "
        "slice = 'slice_2' order by mz"
    )
    assert np.transpose(runs.query(query)) == pytest.approx(
        np.array([pair(ELVIS, 8e3, 1e3)[1]] * 2), rel=1e-3
    )


def test_spectra_are_read_again_only_for_other_peaks(lab, monkeypatch):
    read, surveys = [], spectra.surveys
    monkeypatch.setattr(spectra, "surveys", lambda file: read.append(file) or surveys(file))
    write_slice(lab, "mix", pair(ELVIS, 2e3, 1e3))
    ratios, heights = [], []
    for keys in (
        {},
        {"ratio_normalisation": "none", "light": "a", "heavy": "b"},
        {"efficiency": 0.9},
        {"quantity": "area"},
        {"tolerance_ppm": 5},
    ):
        lab.manifest.unlink(missing_ok=True)
        lab.add("run", "n15", table([HEADER[:4], (locus(1), ELVIS, 2, 1)]), spectra="mix.mzML", **keys)
        if "light" in keys:
            lab.append("[[contrast]]", name="a_vs_b", test="a", control="b")
        lab.rebuild()
        ratios.append(lab.query("select ratio from n15_peptide")[0][0])
        heights.append(lab.query("select max(observed) from n15_peak")[0][0])
        assert len(read) == 1 + ("tolerance_ppm" in keys)
        assert ("has no p-values" in lab.notes("warning")) == ("light" in keys)
    assert ratios[0] == ratios[1] == ratios[4] > 1.5 * ratios[2]
    assert heights[3] == pytest.approx(15 * heights[0], rel=1e-4)  # the area of three scans, 5 s apart


def test_a_label_bias_is_told_from_a_change(lab):
    random = np.random.default_rng(1)
    change, bias = np.eye(40)[:2] * 2
    for number, (light, heavy) in enumerate(["ab", "ab", "ba"]):
        ratios = 2 ** random.normal(change * (1 if light == "a" else -1) + bias, 0.05)
        rows = zip(map(locus, range(40)), ratios, strict=True)
        lab.add(f"run_{number}", "n15", table([("protein", "L/H"), *rows]), light=light, heavy=heavy)
    lab.append("[[contrast]]", name="plain", test="a", control="b")
    lab.append("[[contrast]]", name="with term", test="b", control="a", label_bias=True)
    lab.rebuild()
    query = (
        "select log2_fold_change, label_bias from n15_contrast where contrast = ? order by protein_id limit 2"
    )
    assert lab.query(query, "plain") == [(pytest.approx(each, abs=0.1), None) for each in (2, 2 / 3)]
    assert np.array(lab.query(query, "with term")) == pytest.approx(np.array([[-2, 0], [0, 2]]), abs=0.1)
    assert lab.query("from network_contrast") == []


@pytest.mark.parametrize(
    ("keys", "contrast", "message"),
    [
        ({"efficiency": 97}, None, "such as 0.97"),
        ({"light": "a"}, None, "both `light` and `heavy`"),
        ({"quantification": "envelope"}, None, "only from `spectra`"),
        ({"fixed_modifications": {"C": "Mystery"}}, None, "no known modification"),
        ({"modifications": {"Tag": "C2Xx"}}, None, "is no formula"),
        (
            {"ratio_normalisation": "housekeeping", "housekeeping": locus(9)},
            None,
            "have no ratio in this run",
        ),
        ({"light": "a", "heavy": "b"}, {"label_bias": True}, "each of the two conditions"),
        ({"spectra": "mix.mzML", "rt_window_s": [100, 200]}, None, "mix.mzML: 1 of the 1 peptides"),
        ({"spectra": "mix.mzML", "fixed_modifications": {"K": "Acetyl"}}, None, "mass of neither form"),
        ({"spectra": ["mix.mzML", "other.mzML"]}, None, "no identification is of the raw file"),
    ],
)
def test_bad_sources(lab, keys, contrast, message):
    for name in ("mix", "other"):
        write_slice(lab, name, pair(ELVIS, 2e3, 1e3))
    lab.add(
        "run",
        "n15",
        table([(*HEADER, "light", "heavy"), (locus(1), ELVIS, 2, 1, pair(ELVIS, 1, 1)[0, 0], 1, 2)]),
        **keys,
    )
    if contrast:
        lab.append("[[contrast]]", name="c", test="a", control="b", **contrast)
    with pytest.raises(ThaledbError, match=message):
        lab.rebuild()


def test_simulated_spectra_give_back_their_truth(lab):
    efficiencies, demo = (0.93, 0.95, 0.97, 0.99), DemoFolder(lab.folder)
    write_n15_sources(
        demo, simulate_proteome(np.random.default_rng(0)), np.random.default_rng(7), 1000, efficiencies
    )
    random = np.random.default_rng(8)
    sequences = ["".join(random.choice(list("ADEFGLNQSTV"), 11)) + "K" for _ in range(100)]
    partly = Mixture(sequences, np.full(100, 1e5), np.full(100, 2e5), 0.6, 400, random)
    write_mzml(lab.folder / "partly.mzML", partly.scans(np.arange(0, 400.0, 2), 100), 200)
    identified = demo.write_table("partly.tsv", HEADER, partly.identifications([locus(1)] * 100))
    demo.add_source("partly", "n15", identified, spectra="partly.mzML", quantification="envelope")
    demo.write_manifest(lab.manifest.name)
    lab.rebuild()

    measured = [each for (each,) in lab.query("select efficiency from n15_run order by 1")]
    assert measured == pytest.approx([0.6, *efficiencies], abs=0.003)
    assert proteins(lab, "simulated_partly", "median_ratio") == {locus(1): pytest.approx(0.5, rel=0.03)}
    truth = pd.read_csv(
        lab.folder / "truth/simulated_changes.tsv", sep="\t", comment="#", index_col=0
    ).log2_change
    query = (
        "select median(median_ratio) from n15_protein where protein_id in (select unnest(?)) group by run "
        "order by 1"
    )
    unchanged = [each for (each,) in lab.query(query, truth.index[truth == 0].tolist())]
    assert unchanged == pytest.approx([0.8, 0.95, 1.1, 1.25], rel=0.03)
    called = pd.Series(
        lab.mapping("select protein_id, log2_fold_change from n15_contrast where q_value < 0.05")
    )
    assert (truth[called.index] == 0).mean() <= 0.05
    assert (np.sign(called) == np.sign(truth[called.index])).sum() > 0.9 * (truth != 0).sum()
    [modified] = lab.query(
        "select log2_against_protein, q_value < 0.01 from n15_peptide_contrast where is_modified"
    )
    assert modified == (pytest.approx(3, abs=0.3), True)


def test_isotope_peaks_of_no_area_lower_the_cosine(lab):
    light, heavy = pair(ELVIS, 3e3, 1e3)[1, :3], pair(ELVIS, 3e3, 1e3)[1, 4:]
    rows = [
        (locus(1), ELVIS, form, f"precursor{ion}", area)
        for form, areas in (("light", light * [1, 0, 0]), ("heavy", heavy))
        for ion, area in zip(("", " [M+1]", " [M+2]"), areas, strict=True)
    ]
    header = ("Protein", "Peptide", "Isotope Label Type", "Fragment Ion", "Area")
    lab.add("run", "n15", table([header, *rows]), efficiency=0.98)
    lab.rebuild()
    expected = pytest.approx(light[0] / np.linalg.norm(light), rel=1e-3)
    assert lab.query("select cs_light, is_flagged from n15_peptide") == [(expected, True)]


@pytest.mark.parametrize("raw_file", ["forward.raw", "reverse.raw", ""])
def test_spectra_of_another_name_bring_a_warning(lab, raw_file):
    write_slice(lab, "forward", pair(ELVIS, 2e3, 1e3))
    rows = [(*HEADER[:4], "raw file"), (locus(1), ELVIS, 2, 1, raw_file)]
    lab.add("run", "n15", table(rows), spectra="forward.mzML")
    lab.rebuild()
    assert ('quantified from "forward"' in lab.notes("warning")) == (raw_file == "reverse.raw")


def test_an_efficiency_that_is_not_applied_brings_a_warning(lab):
    lab.add("peptides", "n15", table([("protein", "sequence", "L/H"), (locus(1), ELVIS, 2)]), efficiency=0.98)
    lab.add("proteins", "n15", table([("protein", "L/H"), (locus(1), 2)]), efficiency=0.98)
    lab.rebuild()
    assert lab.query("select median_ratio from n15_protein") == [(pytest.approx(2),)] * 2
    assert "To apply `efficiency`" in lab.notes("warning")
    assert "`efficiency` was not used" in lab.notes("warning")


def test_a_peptide_that_is_repeated_under_a_homologue_is_shared(lab):
    rows = [("[1]", locus(1), ELVIS, 8), ("[1]", locus(1), LIVES, 2), ("[1-1]", locus(2), ELVIS, 8)]
    lab.add("run", "n15", table([("", "Acc #", "DB Peptide", "L/H Intensity"), *rows]))
    lab.rebuild()
    assert proteins(lab, "run", "median_ratio", "is_shared") == {
        locus(1): (pytest.approx(2), False),
        locus(2): (pytest.approx(8), True),
    }
