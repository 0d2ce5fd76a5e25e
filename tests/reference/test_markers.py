"""Choosing and judging marker sets, on made-up tables."""

import numpy as np
import pytest

from tests.support import Lab, Loaded, locus, paxdb, table
from thaledb import ThaledbError
from thaledb.loaders.errors import InputError

# Ten are predicted in mitochondria, the best scored of them in plastids too; the later, the more abundant.
SCORED = [
    (locus(0), "mitochondrion,plastid", 1),
    *((locus(n), "mitochondrion", 1 - n / 10) for n in range(1, 10)),
]
SCORED += [(locus(10), "plastid", 0.2), (locus(11), "plastid", 0.2), (locus(12), "plastid", "")]
EVIDENCE = {
    1: "mitochondrion:1;mitochondrion:2;plastid:1",
    2: "mitochondrion:1;plastid:1",
    3: "nucleus:3;nucleus:4;mitochondrion:5",
    4: "unclear:in house",
    9: "mitochondrion:1",
}


@pytest.fixture(scope="module")
def sets(tmp_path_factory):
    lab = Lab(tmp_path_factory.mktemp("markers"))
    lab.add("paxdb", "paxdb", paxdb({locus(n): 2**n for n in range(13)}))
    rows = [(*row, EVIDENCE.get(number, "")) for number, row in enumerate(SCORED)]
    lab.add(
        "all",
        "markers",
        table([("locus", "location", "score", "Location GFP"), *rows, (f"{locus(2)}.2", *rows[2][1:])]),
    )
    lab.add("best", "markers", path="all.txt", high_confidence=True, high_confidence_share=0.4)
    edits = {"add": {locus(0): "stroma", locus(99): "TGN"}, "remove": [locus(1).lower(), locus(98)]}
    lab.add("edited", "markers", path="all.txt", high_confidence=True, high_confidence_share=0.4, **edits)
    lab.add("few", "markers", table([(locus(8), "MT"), (locus(9), "MT")]), predicted="all")
    lab.rebuild()
    return lab


def markers(lab, name, compartment):
    query = "select protein_id from marker where marker_set = ? and compartment = ? order by 1"
    return [int(each[4:]) for (each,) in lab.query(query, name, compartment)]


def test_the_best_singly_located_of_each_compartment(sets):
    assert (markers(sets, "best", "MT"), markers(sets, "best", "PLTD")) == ([1, 2, 3, 4], [10, 11])
    assert markers(sets, "all", "MT") == list(range(1, 10))
    assert "are used only with `high_confidence = true`" in sets.notes("info")


def test_additions_and_removals(sets):
    assert [markers(sets, "edited", each) for each in ("MT", "PLTD", "TGN")] == [[2, 3, 4], [0, 10, 11], [99]]
    assert f'`remove` names proteins that the files do not: "{locus(98)}"' in sets.notes("warning")


def test_proteins_without_a_score_are_named(sets):
    assert 'Proteins of "PLTD" have no score, and so are no markers: 1.' in sets.notes("warning")


def test_an_addition_joins_its_compartment_in_any_letter_case(lab):
    lab.add("set", "markers", table([(locus(1), "nucleus"), (locus(2), "tgn")]), add={locus(3): "TGN"})
    lab.rebuild()
    assert markers(lab, "set", "tgn") == [2, 3]


def test_two_columns_of_scores_for_one_compartment_are_refused():
    rows = [
        ("locus", "location", "plastid", "nucleus", "cytosol", "stroma"),
        (locus(1), "plastid", 9, 1, 0, 2),
    ]
    with pytest.raises(InputError, match="could both be the scores of PLTD"):
        Loaded("markers", table(rows), high_confidence=True)


def test_coverage_accuracy_and_bias(sets):
    query = (
        "select marker_set, (coverage, n_fluorescent, accuracy, n_tied, abundance_bias) from marker_quality "
        "where compartment = 'MT'"
    )
    found = sets.mapping(query)
    assert found["best"] == pytest.approx((0.4, 3, 1 / 3, 1, 0.25))
    assert found["few"] == pytest.approx((0.2, 1, 1, 0, 16))
    assert sets.query(
        "select coverage from marker_quality where marker_set = 'best' and compartment is null"
    ) == [(6 / 13,)]


def test_smaller_sets_are_less_stable(demo):
    query = """
        select n_markers, mean_share, sd_share, whole_share from marker_stability
        where marker_set = 'simulated_locations' and compartment = 'PLTD' order by coverage_pct desc
    """
    sizes, means, spreads, whole = np.transpose(demo.query(query))
    [(n_markers,)] = demo.query(
        "select count(*) from marker where marker_set = 'simulated_locations' and compartment = 'PLTD' "
        "and not is_lent"
    )
    assert sizes == pytest.approx(n_markers * np.array([23, 18, 14, 9, 5, 2.4]) / 45, abs=0.5)
    assert means[0] == pytest.approx(whole[0], abs=0.03)
    assert 0 < spreads[0] < spreads[-1]


def test_suggested_srm_markers_are_typical_and_in_most_tissues(demo):
    query = (
        "select count(*), min(n_tissues), max(abs(log2(fold_over_typical))) from srm_candidate where "
        "marker_set = 'simulated_locations'"
    )
    [(count, fewest_tissues, farthest)] = demo.query(query)
    assert (count, fewest_tissues, farthest < 0.5) == (100, 4, True)


def test_a_column_of_scores_for_each_compartment():
    rows = [
        ("locus", "SUBAcon", "cytosol", "plasma membrane score", "score_plastid"),
        (locus(1), "plastid", 0.1, 0.2, 0.7),
    ]
    assert Loaded("markers", table(rows), high_confidence=True).rows("input_location", "score") == [(0.7,)]


@pytest.mark.parametrize(
    ("comment", "compartments"),
    [
        (
            "Plastid, chloroplast thylakoid membrane {ECO:0000269|PubMed:1}; Peripheral membrane protein; "
            "Stromal side.",
            ["PLTD"],
        ),
        (
            "Cytoplasm, cytosol. Nucleus speckle {ECO:0000250}. Note=Moves to the Golgi. Mitochondrion, "
            "perhaps.",
            ["CYT", "NCL"],
        ),
        ("[Isoform 1]: Mitochondrion matrix.; SUBCELLULAR LOCATION: [Isoform 2]: Peroxisome.", ["MT", "PRX"]),
        ("Cell membrane; Multi-pass membrane protein. Membrane {ECO:0000305}.", ["PM"]),
        ("Golgi apparatus, trans-Golgi network membrane. Endosome membrane.", ["TGN", "Endosome"]),
        ("Isoform 1: Mitochondrion.; SUBCELLULAR LOCATION: Isoform 2: Mitochondrion matrix.", ["MT"]),
        ("Processed bZIP 2, N-terminal: Nucleus (Probable). Note=Also: Vacuole.", ["NCL"]),
        ("[Isoform 1]: Nucleus. [Isoform 2]: Vacuole.", ["NCL", "VAC"]),
        ("Secreted, extracellular space, apoplast.", ["EXC"]),
    ],
)
def test_uniprots_locations(comment, compartments):
    rows = [
        ("Entry", "Gene Names (ordered locus)", "Subcellular location [CC]"),
        ("Q9Z901", "At1g00001", f"SUBCELLULAR LOCATION: {comment}"),
        ("Q9Z902", "", "SUBCELLULAR LOCATION: Vacuole."),
        ("Q9Z903", "At1g00003", "SUBCELLULAR LOCATION: Membrane; Single-pass membrane protein."),
        ("Q9Z904", "At1g00004", ""),
    ]
    loaded = Loaded("markers", table(rows))
    expected = [*(("At1g00001", each) for each in compartments), ("Q9Z902", "VAC")]
    assert (loaded.rows("input_location", "identifier", "compartment"), loaded.report.rows_kept) == (
        expected,
        2,
    )


SHOWN, PREDICTED = "{ECO:0000269|PubMed:1}", "{ECO:0000255}"


@pytest.mark.parametrize(
    ("comment", "compartments"),
    [
        (f"Plastid, chloroplast stroma {SHOWN}.", ["PLTD"]),
        ("Nucleus {ECO:0000255|HAMAP-Rule:MF_1, ECO:0000269|Ref.6}.", ["NCL"]),
        (f"Cytoplasm {PREDICTED}. Nucleus {SHOWN}. Peroxisome.", ["NCL"]),
        (f"Cell membrane {SHOWN}; Multi-pass membrane protein {PREDICTED}.", ["PM"]),
        (f"Cell membrane {PREDICTED}; Lipid-anchor {SHOWN}; Cytoplasmic side {SHOWN}.", []),
        (f"Nucleus. Note=Made up. Cytoplasm {SHOWN}.", []),
        (f"Nucleus. {SHOWN}.", []),
        (f"Membrane {SHOWN}. Nucleus {PREDICTED}.", []),
        (
            f"[Isoform 1]: Nucleus {PREDICTED}.; SUBCELLULAR LOCATION: [Isoform 2]: Cytoplasm {SHOWN}.",
            ["CYT"],
        ),
        (f"Nucleus {SHOWN}. Note=A. {SHOWN}.; SUBCELLULAR LOCATION: [B]: Cytoplasm {SHOWN}.", ["NCL", "CYT"]),
        ("Nucleus {ECO:0000314|PubMed:1}.", ["NCL"]),
        *((f"Nucleus {{ECO:{code:07}|PubMed:1}}.", []) for code in (250, 256, 303, 305, 312, 7744)),
    ],
)
@pytest.mark.parametrize("written", [str, str.upper, str.lower])
def test_uniprots_experimental_locations(comment, compartments, written):
    rows = [
        ("Entry", "Subcellular location [CC]"),
        ("Q9Z901", written(f"SUBCELLULAR LOCATION: {comment}")),
        ("Q9Z902", ""),
        ("Q9Z903", f"SUBCELLULAR LOCATION: Vacuole {SHOWN}. Nucleus {PREDICTED}."),
    ]
    loaded = Loaded("markers", table(rows), evidence="experimental")
    expected = [*((2, each) for each in compartments), (4, "VAC")]
    assert loaded.rows("input_location", "line", "compartment") == expected
    assert loaded.report.rows_kept == 1 + bool(compartments)
    assert ("1 row left out: no location with experimental evidence" in loaded.notes()) != bool(compartments)
    assert "further locations without experimental evidence" in loaded.notes()


@pytest.mark.parametrize("cell", ["nucleus", "SUBCELLULAR LOCATION: Nucleus."])
def test_experimental_evidence_needs_codes(cell):
    with pytest.raises(InputError, match="needs the codes in UniProt's"):
        Loaded("markers", table([("id", "location"), (locus(1), cell)]), evidence="experimental")


def test_every_locus_of_a_uniprot_entry_is_located():
    rows = [
        ("Entry", "Gene names  (ordered locus )", "Subcellular location [CC]"),
        ("Q9Z901", "At1g00001; At1g00002", "SUBCELLULAR LOCATION: Nucleus."),
    ]
    found = Loaded("markers", table(rows)).rows("input_location", "identifier", "compartment")
    assert found == [("At1g00001", "NCL"), ("At1g00002", "NCL")]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"high_confidence": True}, "needs scores"),
        ({"add": {locus(1): "ER, Golgi"}}, "one location"),
        ({"remove": "NOBODY"}, 'names no one protein by "NOBODY"'),
        ({"add": {locus(1): "ER"}, "remove": locus(1)}, "say different things"),
        ({"predicted": "other"}, "no markers source"),
    ],
)
def test_bad_keys(lab, keys, message):
    lab.add("set", "markers", table([(locus(1), "nucleus")]), **keys)
    with pytest.raises(ThaledbError, match=message):
        lab.rebuild()
