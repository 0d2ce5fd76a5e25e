"""Known complexes, their candidates and their changes, in simulated runs whose answers are known."""

import math
from itertools import combinations

import numpy as np
import pytest

from tests.sec.test_peaks import FRACTIONS, INTERCEPT, SLOPE, add_run, curve
from tests.support import Lab, locus, table
from thaledb.analytics.sec.coeluting_groups import best_group, random_sets
from thaledb.analytics.sec.coelution import PER_UNIT, Evidence
from thaledb.analytics.sec.complex_change import changing_together
from thaledb.analytics.stats.fdr import storey_q_values

CALIBRATION = {"slope": SLOPE, "intercept": INTERCEPT}
MASSES = dict.fromkeys(range(1, 301), 50_000)
RING, STRAY, UNLISTED, IN_ONE_RUN, TWINS, BIG = (1, 2, 3, 4, 5), 6, 7, 8, (9, 10, 11), (12, 13, 14, 15)


def simulated_run(seed, ring_at=19, first=False):
    """A ring of 9 subunits of 50 kDa whose first two also form a part, and background with random peaks."""
    fixed, noise = np.random.default_rng(0), np.random.default_rng(seed)
    profiles = {
        n: sum(curve(fixed.uniform(2, 38), fixed.uniform(3, 7), fixed.uniform(0.2, 1)) for _ in range(2))
        for n in MASSES
    }
    profiles |= {n: curve(ring_at, height=2 if n < 5 else 1) for n in (*RING, UNLISTED)}
    profiles |= {n: profiles[n] + curve(26, 3, 1.2) for n in RING[:2]}
    profiles |= {STRAY: curve(35), IN_ONE_RUN: curve(19 if first else 10)}
    profiles |= dict.fromkeys(TWINS, curve(30, 2.5)) | dict.fromkeys(BIG, curve(3, 3))
    return {n: values * noise.lognormal(0, 0.05, len(FRACTIONS)) for n, values in profiles.items()}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    lab, keys = Lab(tmp_path_factory.mktemp("complexes")), {"calibration": CALIBRATION, "void_fraction": 5}
    lab.append("[settings]", min_training_pairs=10**9)
    for n in (1, 2, 3):
        add_run(lab, f"day_{n}", simulated_run(n, first=n == 1), MASSES, condition="day", **keys)
        add_run(lab, f"night_{n}", simulated_run(10 + n, ring_at=12), MASSES, condition="night", **keys)
    add_run(
        lab,
        "gel_1",
        simulated_run(1),
        MASSES,
        41 - FRACTIONS,
        condition="gel",
        heavy_end="last",
        void_fraction=36,
    )
    add_run(lab, "gel_2", simulated_run(2), MASSES, 100 + 2 * FRACTIONS, condition="gel")
    lab.append("[[contrast]]", name="dusk", test="night", control="day")
    random = np.random.default_rng(1)
    sets = {
        "ring": (*RING, STRAY, 999),
        "ring again": (*RING, STRAY),
        "twins": TWINS,
        "big": BIG,
        "alone": (20, 998),
    }
    sets |= {f"absent_{n}": random.choice(range(20, 301), 4, replace=False) for n in range(30)}
    rows = [(key, locus(n), f"s{n}", 2 if n < 5 else 1) for key, members in sets.items() for n in members]
    lab.add("known", "complexes", table([("complex", "id", "subunit", "copies"), *rows]))
    lab.add("single", "complexes", table([("complex", "id"), *(("ring", locus(n)) for n in RING)]))
    lab.rebuild()
    return lab


def of_complex(lab, columns, relation="complex_detection", name="ring", condition="day", source="known"):
    where = "complex = ? and condition = ? and source = ?"
    return lab.query(f"select {columns} from {relation} where {where} order by all", name, condition, source)


def test_the_present_complexes_are_detected(built):
    detected = (
        "select complex from complex_detection where condition = 'day' and source = 'known' and is_detected"
    )
    assert {name for (name,) in built.query(detected)} == {"ring", "ring again", "twins", "big"}
    assert '"day", 34 of the 35 complexes of "known" were tested and 4 detected' in built.notes("info")


def test_a_source_of_one_complex(built):
    assert of_complex(built, "is_detected, n_coeluting", source="single") == [(True, 5)]
    assert '"single" has only 5 measured proteins, so its decoys also take 25 others' in built.notes(
        "warning"
    )
    assert '"known" has only' not in built.notes()


def test_the_same_members_are_one_test(built):
    assert of_complex(built, "p_value, q_value") == of_complex(built, "p_value, q_value", name="ring again")


def test_the_main_peak(built):
    assert of_complex(built, "n_listed, n_members, n_coeluting, apex_fraction, members, n_subcomplexes") == [
        (7, 6, 5, 19, " ".join(map(locus, RING)), 1)
    ]
    apparent = 50_000 * math.exp(11 / 5)
    assert of_complex(built, "apparent_mass_da, expected_mass_da, mass_ratio") == [
        pytest.approx((apparent, 450_000, apparent / 450_000))
    ]
    [(stoichiometry,)] = of_complex(built, "stoichiometry")
    assert list(map(float, stoichiometry.split(":"))) == pytest.approx([1, 1, 1, 1, 0.5], abs=0.11)


def test_the_sub_complex(built):
    assert of_complex(built, "peak, form, apex_fraction, n_coeluting", "complex_peak") == [
        (1, "main", 19, 5),
        (2, "sub-complex", 26, 2),
    ]
    members = of_complex(built, "peak, protein_id", "complex_peak_member")
    assert [name for peak, name in members if peak == 2] == [locus(1), locus(2)]


def test_monomers_and_the_void_volume_are_marked(built):
    marks = {
        name: of_complex(built, "may_be_monomers, is_void", name=name) for name in ("ring", "twins", "big")
    }
    assert marks == {"ring": [(False, False)], "twins": [(True, False)], "big": [(False, True)]}


def test_replicates_that_are_numbered_otherwise(built):
    assert of_complex(built, "is_detected, n_coeluting, apex_fraction, n_subcomplexes", condition="gel") == [
        (True, 5, 22, 1)
    ]


def test_a_candidate_shares_the_peak_in_every_replicate(built):
    rows = of_complex(built, "rank, protein_id, n_by_chance", "complex_candidate")
    assert rows[0][:2] == (1, locus(UNLISTED))
    assert rows[0][2] < 2
    assert not {name for _, name, _ in rows} & set(map(locus, (*RING, STRAY, IN_ONE_RUN)))
    assert [chance for *_, chance in rows] == sorted(chance for *_, chance in rows)


def test_the_complex_that_moves_is_called(built):
    assert built.query(
        "select complex, n_members, n_together, lost_fraction, gained_fraction from complex_change "
        "where source = 'known' and q_value < 0.05 order by complex"
    ) == [("ring", 6, 5, 19, 12), ("ring again", 6, 5, 19, 12)]


def test_one_changed_member_or_two_that_part_are_no_changed_complex():
    here, there, beyond = [4, 6, 5], [14, 16, 15], [24, 26, 25]
    p_values, alike = np.array([1e-9, 1e-6, 0.6]), np.array([here] * 3)
    p_value, members = changing_together(p_values, alike, alike + 10)
    assert (p_value, members.tolist()) == (pytest.approx(2e-6), [0, 1])
    assert changing_together(np.array([1e-9, 0.3, 0.6]), alike, alike + 10)[0] == pytest.approx(0.6)
    apart = np.array([here, there, beyond])
    assert changing_together(p_values, apart, apart + 5)[0] == 1


def test_the_best_group_is_that_of_a_full_search():
    random = np.random.default_rng(0)
    of_pairs = np.triu(random.integers(0, 25, (8, 8)), 1)
    of_pairs[np.ix_([1, 4, 6], [1, 4, 6])] += 60
    of_pairs = np.triu(of_pairs, 1) + np.triu(of_pairs, 1).T
    total, group = best_group(
        Evidence(of_pairs[None].astype(np.uint8), np.ones((1, 8), bool)), 0, np.arange(8)
    )
    totals = {
        members: sum(of_pairs[pair] / PER_UNIT - 1.5 for pair in combinations(members, 2))
        for size in range(2, 9)
        for members in combinations(range(8), size)
    }
    assert (tuple(group), total) == (max(totals, key=totals.get), pytest.approx(max(totals.values())))


def test_decoys_are_dealt_evenly_and_without_repeats():
    sets = random_sets(np.random.default_rng(0), np.arange(10, 20), 5000, 4)
    assert all(len(set(row)) == 4 for row in sets)
    assert np.bincount(sets.ravel())[10:] == pytest.approx(np.full(10, 2000), rel=0.06)


def test_storeys_q_values():
    p_values = np.array([0.001, 0.02, 0.03, 0.04, 0.2, 0.3, 0.4, 0.9])  # 2 x (1 + 1) are taken as null
    assert storey_q_values(p_values) == pytest.approx([0.004, 0.04, 0.04, 0.04, 0.2, 0.3, 0.4, 1])
