"""sample_composition and mmap() on the small store, whose NPAS shares are in `add_small_sources`."""

import duckdb
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support import locus, paxdb, table

COLUMNS = (
    "compartment, n_proteins, scaling_factor, npas_org, npas_org_min, npas_org_max, protein_share, "
    "reference_npas, fold_change"
)


def loci(*numbers):
    return list(map(locus, numbers))


def test_compartment_abundance(small):
    found = small.mapping("select compartment, npas from compartment_abundance where marker_set = 'places'")
    assert found == pytest.approx({"MT": 0.2, "PLTD": 0.5, "CYT": 0.2, "PRX": 0, "unassigned": 0.1})


def test_composition_by_hand(small):
    # q = 1/2, 1/4, 1/4, so e = 4, 1/3, 3 and p x e = 4/5, 1/6, 3/10, which sum to 38/30.
    rows = small.query(
        "select compartment, n_proteins, scaling_factor, npas_org, fold_change, spectral_share "
        "from sample_composition where marker_set = 'places' order by compartment"
    )
    assert rows == [
        ("CYT", 0, 0, 0, 0, 0),
        pytest.approx(("MT", 2, 4, 24 / 38, 120 / 38, 0.8)),
        pytest.approx(("PLTD", 1, 1 / 3, 5 / 38, 10 / 38, 0.1)),
        ("PRX", 0, None, 0, None, 0),
        pytest.approx(("unassigned", 1, 3, 9 / 38, 90 / 38, 0.1)),
    ]


def test_the_macro_agrees_with_the_udf_for_every_sample_and_marker_set(demo):
    profiles = demo.query("select distinct sample_id, marker_set from sample_composition")
    assert len(profiles) == 38
    for sample, markers in profiles:
        stored = demo.query(
            f"select {COLUMNS} from sample_composition where sample_id = ? and marker_set = ? order by 1",
            sample,
            markers,
        )
        called = demo.query(
            "from mmap((select list(protein_id) from (select sample_id, protein_id from sample_protein "
            "union select sample_id, protein_id from sample_intensity) where sample_id = ?), markers := ?)",
            sample,
            markers,
        )
        assert [row[0] for row in called] == [row[0] for row in stored]
        numbers = [np.array([row[1:] for row in rows], float) for rows in (called, stored)]
        np.testing.assert_allclose(*numbers, rtol=1e-10)


def test_bounds(lab):
    # The mitochondrial protein's log10 values are 0 and 2, so its NPAS of 1/2 runs from 1/20 to 5.
    lab.add("one", "paxdb", paxdb({locus(1): 1, locus(2): 10}))
    lab.add("two", "paxdb", paxdb({locus(1): 100, locus(2): 10}))
    lab.add("places", "markers", table([(locus(1), "MT")]))
    lab.rebuild()
    found = lab.query("select npas_org_min, npas_org, npas_org_max from mmap(?)", loci(1, 2))
    assert found == [pytest.approx((1 / 11, 0.5, 10 / 11)), pytest.approx((0.5, 0.5, 0.5))]


def test_a_reference_list_replaces_the_proteome(small):
    # p = 1/5 and 4/5, q = 1/2 each: e = 4 and 1/4.
    rows = small.query(
        "select compartment, reference_npas, npas_org, fold_change "
        "from mmap(?, reference_ids := ?) where n_proteins > 0",
        loci(2, 4),
        ["ONE", locus(3)],
    )
    assert rows == [pytest.approx(("MT", 0.2, 0.8, 4)), pytest.approx(("PLTD", 0.8, 0.2, 0.25))]


def test_a_list_wholly_in_one_compartment(small):
    rows = small.query(
        "select compartment, scaling_factor, npas_org, npas_org_min, npas_org_max "
        "from mmap(?) where npas_org != 0",
        loci(1, 2),
    )
    assert rows == [("MT", None, 1, 1, 1)]


def test_a_compartment_without_abundance_gets_the_limit(small):
    found = small.mapping("select compartment, npas_org from mmap(?) where n_proteins > 0", loci(1, 7))
    assert found == pytest.approx({"MT": 0.8 / 1.8, "PRX": 1 / 1.8})


@pytest.mark.parametrize(
    ("ids", "reference"), [([], None), (["hello"], None), (loci(1, 3), loci(1)), (loci(1), ["hello"])]
)
def test_no_estimate_is_null_and_never_a_number(small, ids, reference):
    assert small.query(
        "select count(*), count(npas_org) from mmap(?, reference_ids := ?)", ids, reference
    ) == [(5, 0)]


def test_marker_set_choice(small):
    assert small.mapping("select compartment, npas_org from mmap(?, 'other_places')", loci(1))["NCL"] == 1
    with pytest.raises(duckdb.Error, match=r'no marker set "nope". The store has: .*places'):
        small.query("from mmap(?, markers := 'nope')", loci(1))


def test_arguments_may_be_columns_named_like_the_stores_own(small):
    lists = "(select 'other_places' as marker_set, ?::varchar[] as protein_id, ?::varchar[] as npas)"
    call = "mmap(protein_id, markers := marker_set, reference_ids := npas)"
    found = small.mapping(f"select compartment, npas_org from {lists}, {call}", loci(1, 3), loci(1, 3))
    assert found == pytest.approx({"NCL": 0.8, "CYT": 0.2, "unassigned": 0})


def test_default_markers_is_a_setting(lab):
    lab.append("[settings]", default_markers="other_places")
    lab.add_small_sources()
    lab.rebuild()
    assert lab.mapping("select compartment, npas_org from mmap(?)", loci(1))["NCL"] == 1


def test_without_abundances_the_counts_remain(lab):
    lab.add("places", "markers", table([(locus(1), "MT")]))
    lab.add("prep", "counts", table([("id", "leaf"), (locus(1), 3), (locus(2), 1)]))
    lab.rebuild()
    assert lab.query("select npas_org, spectral_share from sample_composition") == [
        (None, 0.75),
        (None, 0.25),
    ]
    assert "There is no NPAS" in lab.notes("warning")


@given(numbers=st.lists(st.integers(1, 9), min_size=1, max_size=12))
def test_shares_sum_to_one_whatever_the_order_repeats_and_stray_text(small, numbers):
    shares = small.mapping("select compartment, npas_org from mmap(?)", loci(*numbers))
    assert sum(shares.values()) == pytest.approx(1)
    respelt = [f"{name.lower()}.2" for name in sorted(loci(*numbers))] * 2 + ["hello", None, ""]
    assert small.mapping("select compartment, npas_org from mmap(?)", respelt) == pytest.approx(shares)
