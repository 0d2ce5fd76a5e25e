"""Peaks, the heavy end and the void volume, on simulated profiles whose answers are known."""

import math

import numpy as np
import pytest

import thaledb
from tests.support import Lab, locus, table
from thaledb.analytics.sec.peaks import find_peaks
from thaledb.errors import ThaledbError

FRACTIONS = np.arange(1, 41)
SLOPE, INTERCEPT = -5, 30 + 5 * math.log(50_000)  # 50 kDa elutes in fraction 30


def curve(apex, width=4, height=1):
    values = height * 0.5 ** ((2 * (FRACTIONS - apex) / width) ** 2)
    return np.where(values > 0.002 * height, values, 0)


def add_run(lab, name, profiles, masses=None, numbers=FRACTIONS, **keys):
    rows = [
        (locus(n), *([] if masses is None else [masses[n]]), *(1e6 * row).round())
        for n, row in profiles.items()
    ]
    lab.add(
        name,
        "sec",
        table([("id", *([] if masses is None else ["mass_da"]), *(f"F{n}" for n in numbers)), *rows]),
        **keys,
    )


def test_two_peaks_are_recovered():
    found = find_peaks(np.array([curve(10.3, 3, 5) + curve(28, 6, 10)]), FRACTIONS)
    assert found.number.tolist() == [1, 2]
    assert found.apex == pytest.approx([28, 10.3], abs=0.05)
    assert found.width == pytest.approx([6, 3], abs=0.1)
    assert found.height == pytest.approx([1, 0.5], abs=0.02)
    assert found.share == pytest.approx([0.8, 0.2], abs=0.01)


def test_noise_is_seldom_taken_for_a_second_peak():
    random = np.random.default_rng(0)
    found = find_peaks(curve(20, 6) * random.lognormal(0, 0.15, (200, 40)), FRACTIONS)
    assert np.abs(found.apex[found.number == 1] - 20).mean() < 0.4
    assert (found.share[found.number == 1] > 0.8).mean() > 0.8


def test_a_gap_does_not_split_a_peak_and_a_lone_value_is_none():
    profile = curve(20, 6)
    profile[[18, 35]] = 0, 0.8
    assert find_peaks(np.array([profile]), FRACTIONS).apex == pytest.approx([20], abs=0.1)


def test_profiles_without_a_shape():
    profiles = np.zeros((4, 40))
    profiles[1, [3, 9, 20]], profiles[2, 5:7], profiles[3] = 1, 1, 1
    found = find_peaks(np.vstack([profiles, curve(9)]), FRACTIONS)
    assert set(found.profile) == {4}
    assert np.isfinite(np.array(found)).all()
    assert len(find_peaks(profiles, FRACTIONS).apex) == 0


def test_a_gap_in_the_numbers_keeps_its_length():
    is_read = (FRACTIONS < 12) | (FRACTIONS > 15)
    found = find_peaks(np.array([curve(30)[is_read]]), FRACTIONS[is_read])
    assert (*found.apex, *found.width) == pytest.approx((30, 4), abs=0.1)


@pytest.fixture(scope="module")
def simulated():
    """Monomers, 60 proteins in the void volume, and the protein 1, a quarter of which is assembled."""
    random = np.random.default_rng(0)
    masses = dict(enumerate(random.lognormal(math.log(50_000), 0.6, 300).round(), 1))
    profiles = {n: curve(SLOPE * math.log(mass) + INTERCEPT) for n, mass in masses.items()}
    for n in sorted(masses, key=masses.get)[-60:]:
        profiles[n] = curve(random.normal(3, 0.3))
    masses[1], profiles[1] = 50_000, curve(30, height=3) + curve(15)
    masses[2], profiles[2] = 50_000, curve(3)
    return profiles, masses


@pytest.fixture(scope="module")
def runs(simulated, tmp_path_factory):
    lab, (profiles, masses) = Lab(tmp_path_factory.mktemp("peaks")), simulated
    standards = [(mass, SLOPE * math.log(1000 * mass) + INTERCEPT) for mass in (20, 100, 700)]
    lab.write("forward.tsv", table([("mass_kda", "fraction"), *standards]))
    lab.write("backward.tsv", table([("mass_kda", "fraction"), *((mass, 41 - at) for mass, at in standards)]))
    add_run(lab, "forward", profiles, masses, standards="forward.tsv")
    add_run(lab, "backward", profiles, masses, 41 - FRACTIONS, standards="backward.tsv")
    add_run(
        lab,
        "steps",
        profiles,
        masses,
        5 * FRACTIONS,
        calibration={"slope": 5 * SLOPE, "intercept": 5 * INTERCEPT},
    )
    add_run(lab, "gel", profiles, masses, 41 - FRACTIONS)
    add_run(lab, "told", profiles, None, 41 - FRACTIONS, heavy_end="last", void_fraction=26)
    add_run(lab, "no_void", profiles, None, void_fraction=False)
    add_run(
        lab, "wrong_sign", profiles, masses, calibration={"slope": 5, "intercept": -30}, void_fraction=False
    )
    lab.rebuild()
    return lab


@pytest.mark.parametrize(
    ("run", "apexes", "width"),
    [("forward", (30, 15), 4), ("backward", (11, 26), 4), ("steps", (150, 75), 20)],
)
def test_any_numbering_gives_the_same_masses(runs, run, apexes, width):
    rows = runs.query(
        "select apex, width, share, mass_ratio, assembled_share from sec_peak where run = ? and protein_id = "
        "? order by peak",
        run,
        locus(1),
    )
    assembled = (curve(30, height=3) + curve(15))[:26].sum() / (4 * curve(15).sum())  # 100 kDa is at 26.5
    assert rows == [
        pytest.approx((apexes[0], width, 0.75, 1, assembled), rel=0.02),
        pytest.approx((apexes[1], width, 0.25, math.e**3, assembled), rel=0.02),
    ]


def test_a_run_from_the_other_end_has_the_same_shifts_and_pairs(runs):
    for query in (
        "select protein_id, shift, status from sec_protein where run = ? order by all",
        "select protein_a, protein_b, round(r, 8), n_window_points, high_confidence from sec_pair where run "
        "= ? order by all",
    ):
        assert runs.query(query, "backward") == runs.query(query, "forward") != []


def test_masses_beyond_the_standards_are_marked(runs):
    query = "select is_extrapolated from sec_peak where run = ? and protein_id = ? order by peak"
    assert runs.query(query, "forward", locus(1)) == [(False,), (True,)]
    assert runs.query(query, "steps", locus(1)) == [(None,), (None,)]


def test_the_heavy_end_and_the_void_volume(runs):
    assert runs.query(
        "select run, heavy_end, heavy_end_basis, void_fraction, void_basis from sec_separation order by run"
    ) == [
        ("backward", "last", "calibration", 36, "found"),
        ("forward", "first", "calibration", 5, "found"),
        ("gel", "last", "masses", 36, "found"),
        ("no_void", "first", "assumed", None, "given"),
        ("steps", "first", "calibration", 25, "found"),
        ("told", "last", "given", 26, "given"),
        ("wrong_sign", "last", "calibration", None, "given"),
    ]
    in_void = "select list(distinct run order by run) from sec_peak where protein_id = ? and is_void"
    assert runs.query(in_void, locus(2)) == [(["backward", "forward", "gel", "steps", "told"],)]
    assert runs.query(in_void, locus(1)) == [(["told"],)]


def test_guesses_and_contradictions_are_warnings(runs):
    warnings = runs.notes("warning")
    assert 'these fractions: 5 in "forward", 36 in "backward", 25 in "steps", 36 in "gel". Peaks' in warnings
    assert warnings.count('To confirm it, set `heavy_end = "last"`') == 1
    assert 'In "gel", heavy proteins peak in the last fractions' in warnings
    assert 'In the run "wrong_sign", heavy proteins peak in the first fractions' in warnings


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"void_fraction": 35}, "not in the heavy half of the run.*set `heavy_end`"),
        ({"void_fraction": True}, "give the number of a fraction, or false"),
        ({"heavy_end": "last", "standards": "standards.tsv"}, "the standards put the heaviest in the first"),
        (
            {"heavy_end": "last", "calibration": {"slope": -5, "intercept": 80}},
            "slope of `calibration` says otherwise",
        ),
    ],
)
def test_keys_that_cannot_be_right(lab, keys, cause):
    lab.write("standards.tsv", table([("mass_kda", "fraction"), (700, 10), (100, 20), (20, 30)]))
    add_run(lab, "run", {1: curve(10)}, **keys)
    with pytest.raises(ThaledbError, match=cause):
        thaledb.rebuild(lab.manifest, lab.store)
