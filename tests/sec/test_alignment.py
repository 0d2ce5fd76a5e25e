"""Laying replicates over each other, on simulated runs whose answers are known."""

import math

import numpy as np
import pytest

from tests.sec.test_complexes import CALIBRATION, MASSES, RING, simulated_run
from tests.sec.test_peaks import FRACTIONS, INTERCEPT, SLOPE, add_run, curve
from tests.support import Lab, locus, table
from thaledb.analytics.sec.replicate_alignment import Line, laid_over, line_by_apexes

SAME, APEXES = Line(1, 0), np.linspace(8, 32, 60)
FIRST = np.array([curve(apex, 5) for apex in APEXES])
TURNED = {"slope": -SLOPE, "intercept": 41 - INTERCEPT}


@pytest.mark.parametrize(
    ("other", "numbers"),
    [
        (np.roll(FIRST, 3, axis=1), FRACTIONS),
        (FIRST[:, ::-1], FRACTIONS),
        (FIRST[:, ::2] + FIRST[:, 1::2], FRACTIONS[:20]),
        (FIRST, 100 + 5 * FRACTIONS),
    ],
    ids=["drifted", "reversed", "halved", "in steps"],
)
def test_a_replicate_is_laid_over_the_reference(other, numbers):
    laid = laid_over(other, numbers, line_by_apexes(other, numbers, FIRST, FRACTIONS, SAME), FRACTIONS)
    assert np.abs(laid @ FRACTIONS / laid.sum(axis=1) - APEXES).max() < 0.7


def test_a_gap_moves_nothing():
    kept = np.r_[:14, 22:40]
    assert line_by_apexes(FIRST[:, kept], FRACTIONS[kept], FIRST, FRACTIONS, Line(1, 5)) == SAME
    assert np.array_equal(
        laid_over(FIRST[:, kept], FRACTIONS[kept], SAME, FRACTIONS)[:, kept], FIRST[:, kept]
    )


def test_proteins_that_are_in_the_void_volume_of_one_run_bend_no_line():
    first = np.vstack([FIRST, [curve(apex) for apex in np.linspace(3, 14, 100)]])
    second = np.vstack([FIRST, [curve(2)] * 100])
    for one, other in ((first, second), (second, first)):
        assert line_by_apexes(one, FRACTIONS, other, FRACTIONS, Line(1, 5)) == SAME


def test_unrelated_apexes_give_no_line():
    shuffled = np.random.default_rng(0).permutation(FIRST)
    assert line_by_apexes(shuffled, FRACTIONS, FIRST, FRACTIONS, SAME) is None


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    lab = Lab(tmp_path_factory.mktemp("alignment"))
    lab.append("[settings]", min_training_pairs=10**9)

    def add(name, columns=slice(None), n_proteins=300, numbers=FRACTIONS, **keys):
        profiles = {n: row[columns] for n, row in simulated_run(int(name[-1])).items() if n <= n_proteins}
        add_run(lab, name, profiles, MASSES, numbers[columns], condition=name[:-2], **keys)

    add("short_1", slice(22, None))
    add("short_2", calibration=CALIBRATION)
    add("lent_1")
    add("lent_2", numbers=41 - FRACTIONS, calibration=TURNED, void_fraction=36)
    add("few_1", n_proteins=24, calibration=CALIBRATION)
    add("few_2", n_proteins=24, numbers=41 - FRACTIONS, calibration=TURNED)
    add("ends_1", n_proteins=24, heavy_end="first")
    add("ends_2", n_proteins=24, numbers=41 - FRACTIONS, heavy_end="last")
    add("unlike_1", calibration=CALIBRATION)
    add("unlike_2", calibration={"slope": SLOPE, "intercept": INTERCEPT + 5})
    add("apart_1", slice(25))
    add("apart_2", slice(15, None))
    add("wild_1", calibration={"slope": -0.5, "intercept": 500}, void_fraction=0)
    sets = {"ring": RING, "big": (12, 13, 14, 15)}
    lab.add("known", "complexes", table([("complex", "id"), *((k, locus(n)) for k in sets for n in sets[k])]))
    lab.rebuild()
    return lab


def test_each_run_has_its_line(built):
    lines = "select run, reference_run, round(slope, 9), round(intercept, 9), basis from sec_alignment"
    assert built.query(f"{lines} where run != reference_run order by run") == [
        ("apart_2", "apart_1", 1, 0, "apexes"),
        ("ends_2", "ends_1", -1, 41, "ends"),
        ("few_2", "few_1", -1, 41, "calibrations"),
        ("lent_2", "lent_1", -1, 41, "apexes"),
        ("short_1", "short_2", 1, 0, "apexes"),
        ("unlike_2", "unlike_1", 1, 0, "apexes"),
    ]


@pytest.mark.parametrize("condition", ["short", "lent", "few", "unlike"])
def test_the_mass_does_not_depend_on_how_the_runs_are_listed(built, condition):
    peak = "select apex_fraction, apparent_mass_da from complex_detection where complex = ? and condition = ?"
    assert built.query(peak, "ring", condition) == [(19, pytest.approx(50_000 * math.exp(11 / 5)))]


def test_a_replicate_lends_its_void_volume(built):
    marks = "select complex, is_void from complex_detection where condition = 'lent' order by complex"
    assert built.query(marks) == [("big", True), ("ring", False)]


@pytest.mark.parametrize(
    "text",
    [
        'the calibrations of "unlike_1" and "unlike_2" give masses that differ about 2.7-fold',
        '"ends_1" and "ends_2" are numbered differently, and their proteins\' peaks do not tell',
        '"lent_1" and "lent_2" have the same fraction numbers, but their proteins\' peaks agree only if',
        'peak where "apart_1" has no fractions',
        "`void_fraction` is 0, but the run's fractions go from 1 to 40",
    ],
)
def test_what_is_unsure_is_a_warning(built, text):
    assert built.notes("warning").count(text) == 1


def test_a_wild_calibration_gives_no_mass(built):
    masses = "select count(*) > 0, count(apparent_mass_da) from sec_peak where run = 'wild_1'"
    assert built.query(masses) == [(True, 0)]
