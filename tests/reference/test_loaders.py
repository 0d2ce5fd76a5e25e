"""The loaders of proteins, aliases, annotations, markers and PaxDb."""

import pytest

from tests.support import Loaded, locus, table, workbook
from thaledb.loaders.columns.compartments import compartments_of
from thaledb.loaders.errors import InputError


@pytest.mark.parametrize(
    ("header", "expected"),
    [
        (
            "AT1G01010.1 | Symbols: ONE, UNO | a|b kinase | chr1:1-9 FORWARD LENGTH=429",
            ("AT1G01010.1", "ONE", "a|b kinase", 429),
        ),
        (
            "AT1G01010.1 | Symbols: no symbol available |  | chr1:1-9 REVERSE LENGTH=7",
            ("AT1G01010.1", None, None, 7),
        ),
        ("AT1G01010.2 | a kinase | Chr1:1-9 FORWARD LENGTH=8 | 201606", ("AT1G01010.2", None, "a kinase", 8)),
        (
            "sp|Z9Z901|ONE_ARATH A kinase OS=Arabidopsis thaliana OX=3702 GN=ONE PE=1 SV=1",
            ("sp|Z9Z901|ONE_ARATH", "ONE", "A kinase", None),
        ),
        (
            "AT1G01010.1 pep chromosome:TAIR10:1:1:9:1 gene:AT1G01010 "
            "gene_symbol:ONE description:A kinase [Source:X;Acc:1]",
            ("AT1G01010.1", "ONE", "A kinase", None),
        ),
        ("NP_000001.1 a kinase [Arabidopsis thaliana]", ("NP_000001.1", None, "a kinase", None)),
        (
            "lcl|NC_1.9_prot_1 [gene=ONE] [locus_tag=AT1G01010] [protein=a kinase] [protein_id=NP_000001.1]",
            ("lcl|NC_1.9_prot_1", "ONE", "a kinase", None),
        ),
    ],
)
def test_fasta_headers(header, expected):
    loaded = Loaded("proteins", f">{header}\n")
    assert loaded.rows("input_protein", "identifier", "symbol", "description", "length_aa") == [expected]


def test_a_sequence_gives_length_and_average_mass():
    # Met-enkephalin, C27H35N5O7S.
    [(length, mass, sequence)] = Loaded("proteins", ">a\r\nygg\r\n\r\nFM*\r\n").rows(
        "input_protein", "length_aa", "mass_da", "sequence"
    )
    assert (length, mass, sequence) == (5, pytest.approx(573.66, abs=0.01), "YGGFM")


def test_decoys_in_a_fasta_are_counted():
    loaded = Loaded("proteins", ">a1\nMK\n>rev_a1\nKM\n>sp|DECOY_Z9Z901|X\nKM\n>contam_b\nMM\n")
    assert (loaded.report.rows_read, loaded.report.rows_kept) == (4, 1)
    assert loaded.rows("input_protein", "identifier") == [("a1",)]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (">a\nMK\n>b\nMK\nM3K\n", 'line 5: "3" is not an amino acid'),
        (">a\nMK\n>\nMK\n", "line 3: this FASTA header has no identifier"),
        (">a\n" + "ACGT" * 20, "nucleotide"),
        (table([("id", "mass_da"), (locus(1), 49.4)]), "these masses are in kDa"),
        (table([("id", "length"), (locus(1), 49.4)]), "not a number of amino acids"),
        (table([("id", "colour"), (locus(1), "red")]), "no length, mass"),
    ],
)
def test_bad_proteins(content, message):
    with pytest.raises(InputError, match=message):
        Loaded("proteins", content)


@pytest.mark.parametrize(
    ("header", "value"), [("MW [kDa]", 49.5), ("mass_da", 49500), ("Mass", 49.5), ("Mass", 49500)]
)
def test_masses_become_daltons(header, value):
    assert Loaded("proteins", table([("id", header), (locus(1), value)])).rows(
        "input_protein", "mass_da"
    ) == [(49500,)]


@pytest.mark.parametrize(
    "rows",
    [
        [("From", "Entry"), (locus(1), "Z9Z901; Z9Z902")],
        [("From", "To"), ("Z9Z901", locus(1)), ("Z9Z902", locus(1))],
        [("Z9Z901", locus(1)), ("Z9Z902", locus(1))],
    ],
)
def test_aliases_point_at_the_locus(rows):
    assert Loaded("aliases", table(rows)).rows("input_alias", "alias", "identifier") == [
        ("Z9Z901", locus(1)),
        ("Z9Z902", locus(1)),
    ]


def test_symbols_are_told_from_aliases():
    loaded = Loaded(
        "aliases",
        table(
            [
                ("From", "Entry", "Gene Names"),
                (locus(1), "Z9Z901", "ONE At1g00001 UNO2;1"),
                (locus(2), "", ""),
            ]
        ),
    )
    assert loaded.rows("input_alias", "alias", "is_symbol") == [
        ("Z9Z901", False),
        ("ONE", True),
        ("UNO2;1", True),
    ]
    assert loaded.report.rows_kept == 1


def gaf_row(qualifier, term):
    return [
        "DB",
        "Z9Z901",
        "ONE",
        qualifier,
        term,
        "REF:1",
        "IDA",
        "",
        "C",
        "a kinase",
        f"UNO|{locus(1)}",
        "protein",
        "taxon:3702",
        "20200101",
        "DB",
    ]


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        (
            "mapping.txt",
            table(
                [
                    ("BINCODE", "NAME", "IDENTIFIER", "DESCRIPTION", "TYPE"),
                    ("'1'", "'PS'"),
                    ("'1.10'", "'PS.light'", "'at1g00001'", "'5\" end'", "T"),
                    ("'1.1'", "'PS.dark'", "'sucrose'", "''", "M"),
                ]
            ),
            [("at1g00001", "1.10")],
        ),
        (
            "sets.gmt",
            table([("1.10", "na", "a1", "a2"), ("2", "x", "a1")]),
            [("a1", "1.10"), ("a2", "1.10"), ("a1", "2")],
        ),
        ("sets.txt", table([("set", "na", locus(1), locus(2))]), [(locus(1), "set"), (locus(2), "set")]),
        (
            "go.gaf",
            "!gaf-version: 2.2\n"
            + table([gaf_row("located_in", "GO:0000001"), gaf_row("NOT|located_in", "GO:0000002")]),
            [(locus(1), "GO:0000001")],
        ),
        (
            "go.txt",
            table([(locus(1), "GO:0000001,GO:0000002"), (locus(2), "-")]),
            [(locus(1), "GO:0000001"), (locus(1), "GO:0000002")],
        ),
        (
            "go.tsv",
            table([("Entry", "Gene Ontology (GO)"), ("Z9Z901", "DNA binding [GO:0000001]; x [GO:0000002]")]),
            [("Z9Z901", "GO:0000001"), ("Z9Z901", "GO:0000002")],
        ),
    ],
)
def test_annotations(name, content, expected):
    assert Loaded("annotations", content, name).rows("input_annotation", "identifier", "term") == expected


def test_a_large_gmt_of_equal_sets():
    rows = [(f"set{number}", "na", locus(number), locus(number + 1)) for number in range(400)]
    found = Loaded("annotations", table(rows), "sets.gmt").rows("input_annotation", "term", "identifier")
    assert sorted(found) == sorted((row[0], member) for row in rows for member in row[2:])


@pytest.mark.parametrize(
    ("label", "expected"),
    [
        *(
            (label, ("PLTD",))
            for label in (
                "Chloroplast",
                "STR",
                "THY",
                "ENV",
                "Envelope",
                "thylakoid lumen",
                "stroma,thylakoid",
            )
        ),
        *((label, ("ER",)) for label in ("ER Lumen", "ER membrane", "endoplasmic_reticulum")),
        ("nuclear envelope", ("NCL",)),
        ("Nucleus - Non-chromatin", ("NCL",)),
        ("mitochondrial inner membrane", ("MT",)),
        ("Golgi apparatus", ("GLG",)),
        ("tonoplast", ("VAC",)),
        ("cell wall", ("EXC",)),
        ("golgi,plasma membrane", ("GLG", "PM")),
        ("ER/Golgi", ("ER", "GLG")),
        *(
            (label, (label,))
            for label in ("TGN", "TGN/EE", "trans-Golgi network", "postGolgi", "membrane", "not plastid")
        ),
        ("mitochondrion, inner membrane", ("MT",)),
        ("Golgi (cis, medial)", ("GLG",)),
        ("cytosol; membrane", ("CYT", "membrane")),
        ("Unknown", ()),
    ],
)
def test_compartment_spellings(label, expected):
    assert compartments_of(label) == expected


def test_a_suba_export():
    rows = [
        ["Protein Properties", None, "Location Consensus", "Location Predictors"],
        ["Gene", "Description", "Location SUBAcon", "Location TargetP 1.1 "],
        ["AT1G00001.1", "a kinase", "mitochondrion", "plastid"],
        ["AT1G00002.1", "a lyase", None, "plastid"],
    ]
    loaded = Loaded("markers", workbook(Suba=rows))
    assert loaded.rows("input_location", "line", "identifier", "compartment") == [(3, "AT1G00001.1", "MT")]
    assert "1 row left out: no location" in loaded.notes()


def test_markers_without_a_header_may_start_with_a_label_of_their_own():
    loaded = Loaded(
        "markers", table([("YAL003W", "Ribosome"), ("YAL001C", "nucleus"), ("YAL005C", "cytosol")])
    )
    assert loaded.rows("input_location", "compartment") == [("Ribosome",), ("NCL",), ("CYT",)]


def test_a_header_over_something_else_than_locations():
    loaded = Loaded("markers", table([("AGI", "Marker", "Location"), (locus(1), "COX2", "mitochondrion")]))
    assert loaded.rows("input_location", "compartment") == [("MT",)]


def test_markers_without_a_header_may_start_with_a_symbol():
    loaded = Loaded("markers", table([("ONE", "stroma"), (locus(2), "TGN"), (locus(3), "PM")]))
    assert loaded.rows("input_location", "identifier", "label", "compartment")[0] == ("ONE", "stroma", "PLTD")


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("#internal_id\tstring_external_id\tabundance\traw_spectral_count", "7\t3702.AT1G00001.1\t12.5\t99"),
        ("#internal_id\tstring_external_id\tabundance\traw_spectral_count", "7\t3702.AT1G00001.1\t12.5"),
        ("#internal_id\tstring_external_id\tabundance", "7\t3702.AT1G00001.1\t12.5\t99"),
        ("#internal_id\tstring_external_id\tabundance", "3702.AT1G00001.1\t12.5\t99"),
        ("#string_external_id\tabundance", "3702.AT1G00001.1\t12.5"),
        ("#string_external_id\tabundance", "7\t3702.AT1G00001.1\t12.5"),
        ("#gene_name\tstring_external_id\tabundance", "ONE\t3702.AT1G00001.1\t12.5"),
        ("#", "7\t3702.AT1G00001.1\t12.5\t99"),
    ],
)
def test_paxdb_layouts(header, row):
    loaded = Loaded(
        "paxdb",
        f"#name: Leaf, made up\n#organ: LEAF\n#integrated : true\n#\n{header}\n{row}\n",
        "3702-2.1leaf.txt.gz",
    )
    assert loaded.rows("input_paxdb", "identifier", "ppm") == [("3702.AT1G00001.1", 12.5)]
    assert loaded.rows("input_paxdb_dataset", "name", "title", "organ", "is_integrated") == [
        ("3702-2.1leaf", "Leaf, made up", "LEAF", True)
    ]
