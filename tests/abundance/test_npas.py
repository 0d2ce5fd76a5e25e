"""NPAS against a plain calculation from its definition."""

import math
import statistics

import numpy as np
import pytest

from tests.support import locus, paxdb, table
from thaledb import SourceError


def test_alignment_weights_and_bounds(lab):
    random = np.random.default_rng(1)
    leaf = {locus(number): float(10 ** random.normal(2, 1)) for number in range(40)}
    root = {locus(number): float(10 ** random.normal(1, 1)) for number in range(10, 50)}
    lengths = {locus(number): int(random.integers(100, 900)) for number in range(55)}
    counts = {locus(number): int(random.integers(1, 500)) for number in range(5, 56)}
    lab.write("pax/leaf.txt", paxdb(leaf | {locus(52): 0}))
    lab.write("pax/root.txt", paxdb(root))
    lab.write("pax/mixed.txt", paxdb({locus(1): 1e6, locus(99): 1}, integrated=True))
    lab.add("paxdb", "paxdb", path="pax/*")
    lab.add("lengths", "proteins", table([("id", "length"), *lengths.items()]))
    lab.add("merged", "counts", table([("id", "prep"), *counts.items()]), in_npas=True, protein_weight=3)
    lab.add("apart", "counts", table([("id", "prep"), (locus(1), 999)]))
    lab.rebuild()

    values = {
        name: [(math.log10(each[name]), 10) for each in (leaf, root) if name in each] for name in lengths
    }
    baseline = {name: statistics.mean(log for log, _ in found) for name, found in values.items() if found}
    own = {name: math.log10(count / lengths[name]) for name, count in counts.items() if name in lengths}
    theirs, ours = ([each[name] for name in own if name in baseline] for each in (baseline, own))
    for name, log in own.items():
        stretched = (log - statistics.median(ours)) * statistics.stdev(theirs) / statistics.stdev(ours)
        values[name].append((stretched + statistics.median(theirs), 3))
    means = {
        name: np.average([log for log, _ in found], weights=[w for _, w in found])
        for name, found in values.items()
    }
    total = sum(10**mean for mean in means.values())

    stored = {
        row[0]: row[1:]
        for row in lab.query(
            "select protein_id, pas, npas, npas_min, npas_max, log10_sd, n_datasets from npas"
        )
    }
    assert stored.keys() == values.keys()
    for name, found in values.items():
        spread = math.sqrt(sum(w * (log - means[name]) ** 2 for log, w in found) / sum(w for _, w in found))
        npas = 10 ** means[name] / total
        expected = (
            10 ** means[name],
            npas,
            npas / 10**spread,
            npas * 10**spread,
            spread if found[1:] else None,
            len(found),
        )
        np.testing.assert_allclose(np.array(stored[name], float), np.array(expected, float), rtol=1e-12)
    contributions = (
        "select protein_id, sum(weight_share * log10(aligned_abundance)) from npas_contribution group by 1"
    )
    assert lab.mapping(contributions) == pytest.approx(means)
    assert f'left out of NPAS: 1 ("{locus(55)}")' in lab.notes("warning")


def test_integrated_data_sets_serve_where_there_are_no_others(lab):
    lab.add("paxdb", "paxdb", paxdb({locus(1): 1, locus(2): 3}, integrated=True))
    lab.rebuild()
    assert lab.mapping("select protein_id, npas from npas") == pytest.approx({locus(1): 0.25, locus(2): 0.75})


@pytest.mark.parametrize(
    ("counts", "keys", "message"),
    [
        ((1, 2, 3), {}, "it shares 3 proteins with the baseline, and aligning needs 30"),
        ((1, 2, 3), {"min_shared_proteins": 3}, "all have the same abundance"),
    ],
)
def test_a_sample_that_cannot_be_aligned_is_an_error(lab, counts, keys, message):
    lab.add_small_sources()
    lab.add(
        "few",
        "counts",
        table([("id", "leaf"), *zip(map(locus, (1, 2, 3)), counts, strict=True)]),
        in_npas=True,
        **keys,
    )
    with pytest.raises(
        SourceError, match=f'source "few": few.txt: "leaf" cannot be merged into NPAS: .*{message}'
    ):
        lab.rebuild()


def test_merging_counts_without_any_length_is_an_error(lab):
    lab.add("prep", "counts", table([("id", "leaf"), (locus(1), 3)]), in_npas=True)
    with pytest.raises(SourceError, match="`in_npas` needs protein lengths"):
        lab.rebuild()


def test_the_peptide_rule(lab):
    # Theoretical lengths: a1 has 7, 8 and an empty end of 1; b1 has 7 and an end of 7 + 1; c1 has only 4.
    lab.write("sequences.fasta", ">a1\nAAAAAAKCCCCCCCR\n>b1\nAAAAAAKDDDDDDD\n>c1\nEEE\n")
    peptides = [("AAAAAAK", 3), ("CCCCCCCR", 2), ("AAAAAAK", 1), ("EEE", 5), ("WWWWWWK", 9)]
    lab.add(
        "leaf", "peptides", table([("peptide", "count"), *peptides]), fasta="sequences.fasta", in_npas=True
    )
    lab.rebuild()
    expected_residues = 7 * (4 / 2) + 8 * (2 / 2)
    assert lab.mapping("select protein_id, abundance from dataset_abundance") == pytest.approx(
        {"a1": (2 * 7 + 2 * 8) / expected_residues, "b1": 2 * 7 / expected_residues}
    )
    assert lab.mapping("select protein_id, spectral_count from sample_protein") == {"a1": 4, "b1": 2, "c1": 5}
    assert lab.query("select rule, weight from dataset") == [("peptide", 2)]
    warnings = lab.notes("warning")
    assert all(
        text in warnings
        for text in ("1 peptide found in no sequence, with 45.0%", "such as c1", "is the baseline")
    )


def test_peptides_without_sequences_follow_the_protein_rule(lab):
    lab.add("lengths", "proteins", table([("id", "length"), (locus(1), 100), (locus(2), 50)]))
    rows = [
        ("peptide", "protein", "count"),
        ("AAAAAAK", f"{locus(1)}; {locus(2)}", 3),
        ("CCCCCCK", locus(1), 1),
        ("DDDDDDK", locus(2), 6),
    ]
    lab.add("leaf", "peptides", table(rows), in_npas=True)
    lab.rebuild()
    assert lab.mapping("select protein_id, npas from npas") == pytest.approx({locus(1): 0.25, locus(2): 0.75})
    assert lab.query("select rule, weight from dataset") == [("protein", 1)]
    assert "follow the protein rule" in lab.notes("warning")


def test_peptides_without_proteins_or_sequences_are_an_error(lab):
    lab.add("leaf", "peptides", "PEPTIDEK\t3\n")
    with pytest.raises(SourceError, match="give their sequences"):
        lab.rebuild()


def test_two_species_and_a_repeated_file_are_warned_of(lab):
    lab.add("thale", "paxdb", paxdb({locus(1): 1}))
    lab.add("again", "paxdb", paxdb({locus(1): 1}))
    lab.add("yeast", "paxdb", paxdb({"YAL001C": 1}))
    lab.rebuild()
    assert "count twice in NPAS" in lab.notes("warning")
    assert lab.query("select source from load_note where message like '%another species%'") == [("yeast",)]


@pytest.mark.parametrize(
    ("call", "expected"),
    [
        ("weighted_geomean([10, 1000], [3, 1])", 10**1.5),
        ("weighted_geomean([10, 0, null], [1, 1, 1])", 10),
        ("weighted_geomean([], [])", None),
        ("weighted_geomean(null, [1])", None),
        ("weighted_log10_sd([10, 1000], [3, 1])", math.sqrt(0.75)),
        ("weighted_log10_sd([10], [3])", None),
        ("scaling_factor(0.2, 0.5)", 4),
        ("scaling_factor(0.2, 1)", None),
        ("scaling_factor(0, 0.5)", None),
        ("scaling_factor(null, 0.5)", None),
    ],
)
def test_udfs(small, call, expected):
    assert small.query(f"select {call}") == [(pytest.approx(expected),)]
