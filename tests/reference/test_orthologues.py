"""Orthologues: each provider's table, and what a counterpart lends. All data here is made up."""

import pytest

from tests.support import Loaded, locus, table
from thaledb.loaders.errors import InputError

A, B, C = map(locus, (1, 2, 3))
ONE, TWO = "Madeup01g000010.1", "Madeup01g000020.1"
PHYTOZOME = [
    (
        "#pacId",
        "locusName",
        "transcriptName",
        "peptideName",
        "Pfam",
        "Panther",
        "KOG",
        "ec",
        "KO",
        "GO",
        "Best-hit-arabi-name",
        "arabi-symbol",
        "arabi-defline",
    ),
    *(
        (n, name[:-2], f"{name[:-2]}.t", name, "PF1", "PTHR1", "", "", "", "GO:1,GO:2", hit, "", "made up")
        for n, name, hit in ((1, ONE, A), (2, TWO, B), (3, "Madeup9.1", ""))
    ),
]
HITS = [
    (ONE, C, 1e-30, 120),
    (ONE, A, 1e-90, 300),
    (ONE, A, 1e-20, 90),
    (TWO, B, 0.0, 500),
    ("Madeup9.1", C, 0.5, 20),
]
BLAST = [
    (query, target, 80.5, 200, 30, 1, 1, 200, 1, 200, evalue, bits) for query, target, evalue, bits in HITS
]
FORMS = {
    "Phytozome": table(PHYTOZOME),
    "Phytozome without a header": table(PHYTOZOME[1:]),
    "BioMart": table(
        [
            (
                "Gene stable ID",
                "Protein stable ID",
                "Arabidopsis thaliana gene name",
                "Arabidopsis thaliana gene stable ID",
                "Arabidopsis thaliana homology type",
            ),
            (ONE[:-2], ONE, "ONE1", A, "ortholog_one2one"),
            (TWO[:-2], TWO, "", B, "ortholog_one2many"),
            ("Madeup9", "Madeup9.1", "", "", ""),
        ],
        ",",
    ),
    "OrthoFinder": table(
        [
            ("Orthogroup", "Athaliana", "Madeup"),
            ("OG0000001", A, ONE),
            ("OG0000002", B, TWO),
            ("OG0000003", C, ""),
        ]
    ),
    "BioMart from Arabidopsis": table(
        [
            ("Gene stable ID", "Made up gene name", "Made up gene stable ID"),
            (A, "one1", ONE),
            (B, "two2", TWO),
        ]
    ),
    "BLAST": table(BLAST),
    "BLAST from Arabidopsis, with comments": "# BLASTP 2.14.0+\n# Query: x\n"
    + table((row[1], row[0], *row[2:]) for row in BLAST),
    "MMseqs2 with a header": table([("query", "target", "evalue", "bits"), *HITS]),
    "two columns": table([(ONE, A), (TWO, B)]),
    "two headed columns": table([("at", "crop"), (A, ONE), (B, TWO)], ","),
}


def pairs(content, **options):
    return set(
        Loaded("orthologues", content, **options).rows("input_orthologue", "identifier", "counterpart")
    )


@pytest.mark.parametrize("name", FORMS)
def test_each_providers_table(name):
    assert pairs(FORMS[name]) == {(ONE, A), (TWO, B)}


def test_an_orthogroup_pairs_all_its_members():
    content = table(
        [
            ("HOG", "OG", "Gene Tree Parent Clade", "Madeup", "Other", "Araport11"),
            ("N0.HOG0000001", "OG0000001", "n1", f"{ONE}, {TWO}", "Other1", f"{A}, {B}"),
        ]
    )
    assert pairs(content) == {(own, other) for own in (ONE, TWO, "Other1") for other in (A, B)}


def test_hits_in_an_unknown_order_of_columns_are_asked_about():
    with pytest.raises(InputError, match=r"columns = \{ score = 5 \}"):
        pairs(table(HITS))
    assert (ONE, C) not in pairs(table(HITS), columns={"score": 4})


def test_counterparts_lend_locations_and_terms_and_nothing_else(built):
    lent = {
        "Crop1.1": [A, B],
        "Crop2": ["Z9Z902"],
        "Crop3.1": [A, C],
        "Crop4.1": [C, locus(6)],
        "Crop5.1": ["Z9Z999"],
    }
    built.add(
        "pairs",
        "orthologues",
        table([("crop", "Arabidopsis"), *((own, other) for own in lent for other in lent[own])]),
    )
    built.add("bins", "annotations", table([("protein", "term"), (A, "1.1"), (C, "2")]))
    measured = {
        "Crop1.1|PACid:7|": 1000,
        "Crop2_P001": 2000,
        "Crop3.1": 4000,
        "Crop4.1": 1000,
        "Crop4.2": 2000,
    }
    built.add("crop", "intensities", table([("protein", "leaf"), *measured.items()]))
    built.rebuild()
    located = """
        select protein_id, compartment
        from sample_intensity left join (from marker where marker_set = 'places') using (protein_id)
    """
    assert built.mapping(located) == dict(zip(measured, ["MT", "MT", None, "PLTD", None], strict=True))
    assert built.query("select term from protein_term where protein_id = 'Crop3.1' order by 1") == [
        ("1.1",),
        ("2",),
    ]
    assert built.query("select n_proteins, n_with_counterpart, signal_share from orthologue_coverage") == [
        (5, 4, 0.8)
    ]
    assert built.query(
        "select compartment, purity from sample_purity where sample = 'leaf' and marker_set = 'places'"
    ) == [("MT", pytest.approx(0.75))]
    assert built.query("select count(*), (select n_markers from marker_set where is_default) from npas") == [
        (6, 6)
    ]
    assert "make up 80% of the intensity" in built.notes("info")
    assert 'counterparts lead to no locus ("Z9Z999")' in built.notes("warning")
    assert "kept as written" not in built.notes("warning")


def test_other_forms_of_one_gene_find_its_counterpart(lab):
    known = ["Solyc01g005000.2.1", "Zm00001eb000010_T001", "Os01g0100100", "evm.model.ctg00001.1"]
    measured = ["Solyc01g005000.3.1", "Zm00001eb000010_P002", "Os01t0100100-01", "evm.model.ctg00001.2"]
    lab.add("pairs", "orthologues", table(zip(known, map(locus, range(4)), strict=True)))
    lab.add("unrelated", "orthologues", table([("Other1.1", A)]))
    lab.add("crop", "counts", table([("protein", "leaf"), *((name, 2) for name in measured)]))
    lab.rebuild()
    found = lab.mapping(
        "select protein_id, arabidopsis_id from orthologue semi join sample_protein using (protein_id)"
    )
    assert found == dict(zip(measured, map(locus, range(3)), strict=False))
    assert 'It has identifiers such as "Other1.1", and the others "Os01t0100100-01"' in lab.notes("warning")
