"""Formulas, envelopes, peaks and tests, on made-up peptides and simulated peaks."""

import duckdb
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from thaledb.analytics.n15.atoms import ABUNDANCES, LABELLED, NATURAL_15N, formula_text
from thaledb.analytics.n15.changes import compare_as_limma, fit_label_swap
from thaledb.analytics.n15.envelope_fit import fit_envelopes
from thaledb.analytics.n15.envelopes import Envelopes
from thaledb.analytics.n15.peak_picking import AREA, HEIGHT, looks_like_profile
from thaledb.analytics.n15.peaks import PeakSums
from thaledb.analytics.n15.peptides import ALKYLATED, Chemistry
from thaledb.analytics.n15.ratios import amounts, efficiencies
from thaledb.analytics.n15.targets import Targets, regions_in_time
from thaledb.analytics.stats.moderated_t import benjamini_hochberg, moderated_t
from thaledb.loaders.n15.spectra import Survey

parse = Chemistry(ALKYLATED, {}).parse
sequences = st.text("ACDEFGHIKLMNPQRSTVWY", min_size=3, max_size=40)


@pytest.mark.parametrize(
    ("text", "is_heavy"),
    [
        ("[Acetyl]-AM[Oxidation]CK", False),
        ("Acetyl-AM(Oxidation)C(Carbamidomethyl)K", False),
        ("_(Acetyl (Protein N-term))AM(Oxidation (M))CK_", False),
        ("_(ac)AM(ox)CK_", False),
        ("K.n[43]AM[147]C[160]K.-", False),
        ("[+42.0106]-AM[+15.9949]C[+57.0215]K", False),
        ("+42.011AM+15.995C+57.021K", False),
        (".(UniMod:1)AM(UniMod:35)C(UniMod:4)K", False),
        ("[UniProt:N-acetylalanine on A]AM[Common Variable:Oxidation on M]CK", False),
        (
            "Acetyl-A(Label:15N(1))M(Label:15N(1)+Oxidation)C(Label:15N(1)+Carbamidomethyl)K(Label:15N(2))",
            True,
        ),
        ("[+42.0106]-A[+0.9970]M[+16.9919]C[+58.0185]K[+1.9941]", True),
        ("n[43]A[72]M[148]C[161]K[130]", True),
    ],
)
def test_one_peptide_as_each_engine_writes_it(text, is_heavy):
    found = parse(text)
    assert (found.modified_sequence, found.is_heavy) == (
        "[Acetyl]-AM[Oxidation]C[Carbamidomethyl]K",
        is_heavy,
    )
    assert (formula_text(found.atoms), found.atoms[LABELLED], found.unknown) == ("C21H38N6O8S2", 5, ())


@pytest.mark.parametrize(
    ("text", "same_as"),
    [
        ("M(Met-loss+Acetyl)AK", "[Acetyl]-AK"),
        ("AN[+0.984]K", "ADK"),
        ("Q[-17.0265]K", "E(Glu->pyro-Glu)K"),
        ("amk", "AMK"),
    ],
)
def test_lost_nitrogen_was_labelled(text, same_as):
    assert parse(text).atoms.tolist() == parse(same_as).atoms.tolist()


@pytest.mark.parametrize(
    ("text", "unknown"),
    [
        ("AS(Mystery)K", "Mystery"),
        ("AM*K", "*"),
        ("AXK", "X"),
        ("AmK", "m"),
        ("AS[+123]K", "+123"),
        ("K(Label:13C(6))", "Label:13C(6)"),
    ],
)
def test_what_is_unknown_is_named(text, unknown):
    assert parse(text).unknown == (unknown,)


def test_an_exact_shift_with_no_formula_moves_the_mass_and_is_named():
    found = parse("AS[+123.4567]K")
    assert (found.mass_da - parse("ASK").mass_da, found.bare_shifts) == (
        pytest.approx(123.4567),
        ("+123.4567",),
    )


def test_own_and_fixed_modifications():
    own = Chemistry({"N-term": "Tag"}, {"Tag": "H(3) C(2) N", "GG": "C4H6N*2O2"}).parse("CK[GG]")
    assert (own.modified_sequence, formula_text(own.atoms), own.atoms[LABELLED]) == (
        "[Tag]-CK[GG]",
        "C15H28N6O5S1",
        5,
    )
    assert formula_text(parse("C[+0]K").atoms) == "C9H19N3O3S1"
    assert [parse(text).is_modified for text in ("CK", "C(Carbamidomethyl)K", "M(ox)K")] == [
        False,
        False,
        True,
    ]


@given(st.text("ACKMn[]()+-.0157:?_ é", max_size=14))
def test_any_text_is_a_peptide_or_is_named_as_unknown(text):
    found = parse(text)
    assert found.unknown or parse(found.modified_sequence).atoms.tolist() == found.atoms.tolist()


@given(sequences, st.floats(0, 1))
def test_an_envelope_is_the_product_of_its_atoms(sequence, enrichment):
    atoms, expected = parse(sequence).atoms, np.ones(1)
    for kind, count in enumerate(atoms):
        for _ in range(count):
            expected = np.convolve(
                expected, [1 - enrichment, enrichment] if kind == LABELLED else ABUNDANCES[kind]
            )
    [found] = Envelopes(atoms[np.newaxis]).binned(enrichment)
    assert found == pytest.approx(expected[: len(found)], abs=1e-11)
    assert found.sum() == pytest.approx(1)


@given(sequences, st.floats(0.8, 0.999), st.floats(0.05, 5), st.booleans())
def test_efficiency_and_ratio_come_back_also_where_the_forms_overlap(
    sequence, efficiency, ratio, is_resolved
):
    atoms, yes = parse(sequence).atoms[np.newaxis], np.ones(1, bool)
    light, heavy = (Envelopes(atoms).of_pair(each, is_resolved) for each in (NATURAL_15N, efficiency))
    found = amounts(atoms, ratio * light + heavy, efficiency, is_resolved, np.ones(1, int))
    assert (found.light[0], found.heavy[0]) == pytest.approx((ratio, 1))
    if 7 <= len(sequence) <= 12 and heavy[0, 4] > 0.1 * ratio * light[0, 0]:  # small and strong
        assert efficiencies(atoms, ratio * light + heavy, yes, yes, is_resolved) == pytest.approx(
            [efficiency], abs=1e-4
        )


@pytest.mark.parametrize("standard", [None, 0.99])
def test_the_whole_envelope_is_fitted(standard):
    atoms, enrichments = (
        np.array([parse(each).atoms for each in ("GASTLK", "WHNQELVRTK", "CMPEDFYK")]),
        np.array([0.1, 0.45, 0.83]),
    )
    envelopes = Envelopes(atoms)
    observed = (
        2 * envelopes.binned(NATURAL_15N)
        + 5 * envelopes.binned(enrichments)
        + (3 * envelopes.binned(standard) if standard else 0)
    )
    fit = fit_envelopes(atoms, observed, None, standard)
    assert fit.enrichment == pytest.approx(enrichments, abs=1e-3)
    assert fit.amounts == pytest.approx(np.tile([2, 5, 3] if standard else [2, 5], (3, 1)), rel=0.01)


def summed(scans, is_profile=False, takes_nearest=False, limits=(0.0, np.inf)):
    """One peak at 500, within 10 ppm, in two windows of time that overlap."""
    ranges, times = np.array([[[499.995]], [[500.005]]]), np.array([[10.0, 15], [20, 25]])
    sums = PeakSums(Targets(*ranges, regions_in_time(np.array([0, 0]), *times), takes_nearest))
    for time_s, *peaks in scans:
        sums.add(Survey(float(time_s), (limits,), *np.array(peaks, float), is_profile))
    total = sums.total()
    return total.of_peak[HEIGHT, 0, 0], total.of_peak[AREA, 0, 0], total.n_scans[0]


def test_each_scan_in_a_window_counts_once():
    scans = [(time, [499.99, 499.996, 500.001, 500.006], [900, 5, 3, 900]) for time in (9, 10, 17, 25, 26)]
    # A scan stands for the time until the next: 2, 8 and 1 s, or 7, 8 and 1 s.
    assert summed([*scans[:2], (12, [], []), *scans[2:]]) == (15, 55, 4)
    assert summed(scans, takes_nearest=True) == (9, 48, 3)
    assert summed(scans, limits=(300.0, 500.0)) == (0, 0, 0)


@pytest.mark.parametrize(
    ("baseline", "floor"), [(0, -1), (50, -1), (0, 1)], ids=["zeros", "baseline", "zeros left out"]
)
def test_a_profile_gives_its_gaussians_height_and_area(baseline, floor):
    mz = np.arange(499.5003, 500.5, 0.002)
    intensity = baseline + sum(
        height * np.exp(-(((mz - at) / 0.003) ** 2) / 2) for height, at in ((1000, 500.001), (9000, 500.04))
    )
    scans = [(10, mz[intensity > floor], intensity[intensity > floor]), (12, [], [])]
    height, area, _ = summed(scans, is_profile=True)
    assert (height, area) == (
        pytest.approx(1000),
        pytest.approx(2 * 1000 * 0.003 * np.sqrt(2 * np.pi), rel=0.01),
    )
    assert looks_like_profile(mz)
    assert not looks_like_profile(np.sort(np.random.default_rng(0).uniform(400, 420, 900)))


def test_the_label_term_is_least_squares_and_null_p_values_are_even():
    random, directions = np.random.default_rng(1), np.array([1.0, 1, 1, -1, -1])
    ratios = random.normal(0.7, np.sqrt(0.2 / random.chisquare(4, (4000, 1))), (4000, 5))
    ratios[0, 1], ratios[1, 3:] = np.nan, np.nan
    found = compare_as_limma(ratios, directions, with_label_bias=True)
    assert (found.log2_fold_change[0], found.label_bias[0]) == pytest.approx(
        np.polyfit(directions[[0, 2, 3, 4]], ratios[0, [0, 2, 3, 4]], 1)
    )
    assert np.isnan(found.label_bias[1])
    prior = moderated_t(fit_label_swap(ratios, directions, with_label_bias=True)[0]).prior
    assert (prior.df, prior.variance[0]) == pytest.approx((4, 0.05), rel=0.1)
    assert stats.kstest(found.p_value, "uniform").pvalue > 0.01
    q_values = benjamini_hochberg(np.append(found.p_value, np.nan))
    assert q_values[:-1] == pytest.approx(stats.false_discovery_control(found.p_value))


@pytest.mark.parametrize("ratios", [[[1.0], [2.0]], [[0.3, 0.3, 0.3], [0.7, 0.7, 0.7]]])
def test_with_no_variance_there_is_no_p_value(ratios):
    assert np.isnan(compare_as_limma(np.array(ratios), np.ones(len(ratios[0])), False).p_value).all()


def test_the_sql_functions(small):
    query = """
        select peptide_formula(p), labelled_nitrogens(p), light_mz(p, 1), heavy_mz(p, 2),
            list_sum(isotope_envelope(p, 0.5)), heavy_fine_peaks(p, 0.9)[1] / heavy_fine_peaks(p, 0.9)[2]
        from (values ('GG'), (null)) as peptides(p)
    """
    known, null = small.query(query)
    assert known == ("C4H8N2O3", 2, *map(pytest.approx, (133.060769, 68.031057, 1, 2 / 9)))
    assert set(null) == {None}
    for call, message in (
        ("light_mz('AS(Mystery)K', 2)", "Mystery"),
        ("isotope_envelope('AK', 97)", "from 0 to 1"),
    ):
        with pytest.raises(duckdb.Error, match=message):
            small.query(f"select {call}")


@pytest.mark.parametrize(
    ("heavy", "light"),
    [
        ("Q[-16.0295]K[+1.9941]", "Q[-17.0265]K"),
        ("Q[+1.9941][-18.0236]K[+1.9941]", "Q[-17.0265]K"),
        ("Q[+1.9941][-17.0265]K[+1.9941]", "Q[-17.0265]K"),
        ("[-18.0236]-Q[+1.9941]K[+1.9941]", "[-17.0265]-QK"),
        ("Q[-16]K[+2]", "Q[-17]K"),
        ("E[-17]K[+2]", "E[-18]K"),
        ("N[+1.9811]K[+1.9941]", "N[+0.9840]K"),
    ],
)
def test_a_heavy_peptide_loses_heavy_nitrogen(heavy, light):
    found, expected = parse(heavy), parse(light)
    assert (found.modified_sequence, found.mass_da) == (expected.modified_sequence, expected.mass_da)
    assert found.is_heavy and not found.bare_shifts and not found.unknown
