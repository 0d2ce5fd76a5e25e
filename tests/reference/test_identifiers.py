"""Which protein an identifier names, and what the catalogue says of it."""

import pytest

from tests.support import Lab, locus, paxdb, table


@pytest.fixture(scope="module")
def linked(tmp_path_factory):
    lab = Lab(tmp_path_factory.mktemp("linked"))
    fasta = [
        f">{locus(1)}.10 | Symbols: ONE, UNO | tenth | chr1:1-9 FORWARD LENGTH=10",
        f">{locus(1)}.2 | Symbols: ONE |  | chr1:1-9 FORWARD LENGTH=2",
        f">{locus(2)}.1 | Symbols: TWO, TWIN, PIP2;1 | second | chr1:1-9 FORWARD LENGTH=20",
        f">{locus(3)}.1 | Symbols: TWIN, PIP2;2, HKT1 | third | chr1:1-9 FORWARD LENGTH=30",
        ">sp|Z9Z902|TWO_ARATH by UniProt OS=Arabidopsis thaliana\nMKKK",
        f">tr|Z9Z904|Z9Z904_ARATH fourth OS=Arabidopsis thaliana GN={locus(4).capitalize()}\nMK",
    ]
    lab.add("catalogue", "proteins", "\n".join(fasta))
    lab.add("masses", "proteins", table([("id", "length", "mass_kda"), (locus(1), 99, 5)]))
    first = [
        (locus(2), "Z9Z902"),
        (locus(3), "NP_000003.1"),
        (locus(5), "Z9Z905"),
        (locus(6), "Z9Z905"),
        (locus(5), "old7"),
        (locus(6), "old7"),
    ]
    lab.add("first", "aliases", table([("id", "alias"), *first]))
    lab.add("second", "aliases", table([("id", "alias"), (locus(9), "Z9Z902"), (locus(8), "Z9Z908")]))
    lab.add("paxdb", "paxdb", paxdb({f"{locus(1)}.1": 1, f"{locus(1)}.2": 2, "Z9Z902": 4, locus(3): 1}))
    places = [
        ("id", "location"),
        ("ONE", "MT"),
        ("TWIN", "PM"),
        (f"{locus(2)}.1", "stroma"),
        ("Z9Z902", "thylakoid"),
        (f"{locus(4)}.1", "ER"),
        (f"{locus(4)}.2", "PM"),
        (locus(5), "ER,PM"),
        (f"{locus(5)}.2", "ER"),
    ]
    lab.add("places", "markers", table(places))
    lab.add(
        "counted",
        "counts",
        table([("id", "leaf"), ("TWO", 1), (f"{locus(1)}.1", 2), (f"{locus(1)}.2;{locus(3)}", 3)]),
    )
    lab.add("listed", "list", "TWO\nTWIN\nhello\nZ9Z999\nuno\n")
    lab.add(
        "bins", "annotations", table([("1.1", "na", locus(1).lower(), "z9z902", "bra1")]), path="bins.gmt"
    )
    lab.rebuild()
    return lab


@pytest.mark.parametrize(
    ("written", "protein", "status"),
    [
        *(
            (text, locus(1), "matched")
            for text in (
                "At1g00001.2",
                "3702.AT1G00001.1",
                "TAIR:AT1G00001 atpf",
                f" {locus(1)};{locus(2)}",
                "uno",
            )
        ),
        *(
            (text, locus(2), "matched")
            for text in (
                "z9z902",
                "sp|Z9Z902|TWO_ARATH",
                "3702.Z9Z902",
                "Z9Z902-2",
                "TWO_ARATH",
                f"Z9Z902;{locus(1)}",
                "TWO",
            )
        ),
        *((text, locus(3), "matched") for text in ("NP_000003", "NP_000003.2", "gi|1|ref|NP_000003.1|")),
        ("pip2;1", locus(2), "matched"),
        ("PIP2;2", locus(3), "matched"),
        ("HKT1;5", None, "not recognised"),
        ("x_AT1G00001 atpf", None, "not recognised"),
        (f"{locus(1)}.1_REVERSED", None, "decoy or contaminant"),
        ("Z9Z904", locus(4), "matched"),
        ("Z9Z905", locus(5), "matched"),
        ("Z9Z908", locus(8), "matched"),
        (locus(777), locus(777), "not in the reference"),
        ("TWIN", None, "ambiguous symbol"),
        *(
            (text, None, "not recognised")
            for text in ("old7", "hello", "AT1G000011", "AT6G00001", "x'); drop table npas; --")
        ),
        *(
            (text, None, "decoy or contaminant")
            for text in (f"REV__{locus(1)}", "sp|DECOY_Z9Z902|X", "con__Z9Z902")
        ),
    ],
)
def test_matching(linked, written, protein, status):
    assert linked.query("select protein_id, status from match_identifiers(?)", [written]) == [
        (protein, status)
    ]


def test_each_field_comes_from_the_first_source_and_lowest_isoform_that_has_it(linked):
    found = linked.query(
        "select symbol, description, length_aa, mass_da, other_names from protein where protein_id = ?",
        locus(1),
    )
    assert found == [("ONE", "tenth", 2, 5000, "UNO")]


def test_abundances_of_one_locus_add_up(linked):
    assert linked.mapping("select protein_id, npas from npas") == pytest.approx(
        {locus(1): 3 / 8, locus(2): 4 / 8, locus(3): 1 / 8}
    )


def test_symbols_do_not_resolve_in_counts(linked):
    assert linked.mapping(
        "select protein_id, spectral_count from sample_protein where source = 'counted'"
    ) == {locus(1): 5, "TWO": 1}
    assert '1 ("TWO")' in linked.notes("warning")


def test_a_list_resolves_symbols_and_reports_the_rest(linked):
    found = linked.mapping("select protein_id, identifier from sample_protein where source = 'listed'")
    assert found == {locus(1): "uno", locus(2): "TWO", "Z9Z999": "Z9Z999"}
    warnings = "\n".join(
        row[0]
        for row in linked.query("select message from load_note where source = 'listed' and level = 'warning'")
    )
    assert all(name in warnings for name in ("TWIN", "hello", "Z9Z999"))


def test_a_marker_has_exactly_one_compartment(linked):
    assert linked.query("select protein_id, compartment, label from marker order by 1") == [
        (locus(1), "MT", "MT"),
        (locus(2), "PLTD", "stroma"),
    ]
    assert "are no markers: 2" in linked.notes()


def test_annotations_keep_other_species_out_of_the_catalogue(linked):
    assert linked.query("select protein_id from annotation order by 1") == [
        (locus(1),),
        (locus(2),),
        ("bra1",),
    ]
    assert linked.query("select protein_id from protein_term order by 1") == [(locus(1),), (locus(2),)]


def test_a_reviewed_whole_entry_gives_the_length(lab):
    lab.add(
        "uniprot",
        "proteins",
        f">tr|Z9Z901|A a (Fragment) GN={locus(1)}\nMK\n>sp|Z9Z902|B b GN={locus(1)}\nMKKK\n",
    )
    lab.rebuild()
    assert lab.mapping("select protein_id, length_aa from protein") == {locus(1): 4}


def test_warnings_of_what_would_skew_a_composition(lab):
    lab.add("places", "markers", table((locus(number), "MT") for number in range(30)))
    lab.add("stacked", "counts", table([("id", "PSMs"), (locus(1), 1), ("id", "PSMs"), (locus(1), 2)]))
    lab.add(
        "shared",
        "peptides",
        table([("peptide", "protein", "count"), *(("AAAAAAK", locus(n), 3) for n in (1, 2))]),
    )
    lab.rebuild()
    assert lab.query(
        "select source from load_note where level = 'warning' and source is not null order by 1"
    ) == [("places",), ("shared",), ("stacked",)]


def test_another_species_works_from_end_to_end(lab):
    lab.add("paxdb", "paxdb", paxdb({"YAL001C": 1, "YAL002W": 3, "YAL003W": 4}).replace("3702", "4932"))
    lab.add("places", "markers", table([("YAL001C", "mitochondrion"), ("YAL002W", "lysosome")]))
    lab.add("listed", "list", "yal001c\nYAL002W\n")
    lab.rebuild()
    assert lab.mapping("select protein_id, npas from npas") == pytest.approx(
        {"YAL001C": 1 / 8, "YAL002W": 3 / 8, "4932.YAL003W": 4 / 8}
    )
    expected = pytest.approx({"MT": 7 / 12, "lysosome": 5 / 12, "unassigned": 0})
    assert lab.mapping("select compartment, npas_org from sample_composition") == expected
    assert lab.mapping("select compartment, npas_org from mmap(['4932.YAL001C', 'YAL002W'])") == expected
    assert not lab.notes("warning")
