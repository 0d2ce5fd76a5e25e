"""The test of 15N contrasts, on simulated tables of weak peptides."""

from itertools import product

import numpy as np
import pytest

from tests.n15.weak_tables import BOUND, NOISES, calls, simulate, summarise, tally
from tests.support import locus, table
from thaledb.analytics.n15.changes import Ratios, compare_as_limma, compare_ratios

SWAPPED = np.array([1.0, -1, 1, -1])


@pytest.mark.parametrize("noise", NOISES)
def test_q_values_hold_among_weak_proteins_too(noise):
    counts, n_found_by_limma, n_nulls_with_calls = 0, 0, 0
    for seed, (n_runs, changed, biased) in enumerate(product((2, 3, 4, 6), (0, 0.05, 0.2), (0, 0.05))):
        made = simulate(seed, n_runs, changed, biased, **NOISES[noise])
        ratios = summarise(made.light, made.heavy)
        called = calls(ratios, made.directions, label_bias=biased > 0)
        counts += tally(called, made.change, ratios, made.level)
        by_limma = calls(ratios, made.directions, label_bias=biased > 0, trend=False)
        n_found_by_limma += (by_limma * made.change > 0).sum()
        n_nulls_with_calls += not changed and called.any()
    false, true, _ = counts.T
    assert (false <= 0.06 * (false + true)).all()
    assert true[0] > 0.8 * n_found_by_limma
    assert n_nulls_with_calls <= 1


def test_one_prior_for_all_fails_on_such_tables():
    made = simulate(0, 4, 0.05)
    ratios = summarise(made.light, made.heavy)
    false, true, _ = tally(calls(ratios, made.directions, trend=False), made.change, ratios, made.level)[0]
    assert false > 0.1 * (false + true)


def test_what_each_kind_of_row_is_tested_by():
    inf, nan = np.inf, np.nan
    rows = np.random.default_rng(0).normal(0, 0.1, (500, 4))
    rows[-25:] += 1  # a label bias
    rows[:7] = [
        [2, nan, nan, nan],
        [inf, nan, inf, nan],
        [inf, inf, inf, inf],
        [0.9, nan, 0.9, nan],
        [3, nan, 3, nan],
        [1, -1, 1, inf],
        [inf, -inf, inf, -inf],
    ]
    unknown = np.full(rows.shape, nan)
    found = compare_ratios(Ratios(rows.clip(-BOUND, BOUND), rows, rows, unknown, unknown), SWAPPED, False)
    single_run, one_form_unswapped, light_only, like_a_bias, beyond_any_bias, once_lost, absent = (
        found.p_value[:7]
    )
    assert np.isnan([single_run, one_form_unswapped]).all()
    assert (light_only, like_a_bias > 0.05, beyond_any_bias < 0.01) == (1, True, True)
    assert max(once_lost, absent) < 0.01
    assert found.log2_fold_change[[0, 5, 6]] == pytest.approx([2, 1, BOUND])


@pytest.mark.parametrize("rows", [[[1.0]], [[1.0, np.nan], [np.nan, 2]], [[0.3, -0.3], [0.7, -0.7]]])
def test_with_no_variance_there_is_no_p_value(rows):
    rows = np.array(rows)
    found = compare_ratios(
        Ratios(rows, rows, rows, rows * np.nan, rows * np.nan), SWAPPED[: rows.shape[1]], True
    )
    assert np.isnan(found.q_values(np.ones(len(rows), bool))).all()


def sequence(digits):
    return "".join("ADEFGLNQST"[int(digit)] for digit in digits) + "K"


def test_the_store_tests_a_table_as_the_simulation_does(lab):
    made = simulate(1, 4, 0.2, n=300, lost=0.1)
    for run, direction in enumerate(made.directions):
        forms = made.light[:, run], made.heavy[:, run]
        # Two rows of each sequence, as of two charges.
        rows = [
            (locus(protein), sequence(f"{protein:03}{ion // 2}"), *(form[protein, ion] for form in forms))
            for protein, ion in np.argwhere(sum(forms))
        ]
        light, heavy = "ab" if direction > 0 else "ba"
        lab.add(
            f"run_{run}",
            "n15",
            table([("protein", "sequence", "light", "heavy"), *rows]),
            light=light,
            heavy=heavy,
        )
    zeros = table([("protein", "H/L"), (locus(1), 0), (locus(2), 2)])
    lab.add("zeros", "n15", zeros)
    lab.append("[[contrast]]", name="default", test="a", control="b")
    lab.append("[[contrast]]", name="limma", test="a", control="b", trend=False)
    lab.rebuild()

    assert lab.query("select forms from n15_protein where run = 'zeros' order by 1") == [
        ("both",),
        ("light only",),
    ]
    assert "1 ratio of 0, read as light only" in lab.notes("warning")
    ratios = summarise(made.light, made.heavy)
    for name, found in (
        ("default", compare_ratios(ratios, made.directions, False)),
        ("limma", compare_as_limma(ratios.log2_ratio, made.directions, False)),
    ):
        query = "select columns('fold|value') from n15_contrast where contrast = ? order by protein_id"
        expected = found.log2_fold_change, found.p_value, found.q_values(np.ones(len(found.t), bool))
        stored = np.array(lab.query(query, name), float).T
        assert stored == pytest.approx(np.array(expected), rel=1e-6, abs=1e-12, nan_ok=True)
    called = lab.query(
        "select protein_id from n15_peptide_contrast where contrast = 'default' and q_value < 0.05"
    )
    change = dict(zip(map(locus, range(300)), made.change, strict=False))
    assert len(called) > 20
    assert np.mean([change[protein] == 0 for (protein,) in called]) <= 0.06
