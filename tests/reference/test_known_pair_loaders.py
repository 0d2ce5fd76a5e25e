"""Known complexes and pairs in each layout. All values are made up."""

import pytest

from tests.support import Loaded, locus, table
from thaledb.loaders.errors import InputError

A, B, C, D = map(locus, range(1, 5))
MEMBERS = [("x", A), ("x", B), ("x", C), ("y", C), ("y", D)]


def members(content, name="made_up.txt", **options):
    return sorted(
        Loaded("complexes", content, name, **options).rows("input_complex_member", "complex", "identifier")
    )


def pairs(content, **options):
    return Loaded("interactions", content, **options).rows(
        "input_interaction", "identifier_a", "identifier_b"
    )


@pytest.mark.parametrize(
    "content",
    [
        table([("complex", "protein"), *MEMBERS]),
        table([("locus", "Knowns"), *(row[::-1] for row in MEMBERS)], ","),
        table(MEMBERS),
        table([("complex", "protein"), *MEMBERS[:-1], ("Y", D)]),
        table([("ComplexID", "subunits(UniProt IDs)"), ("x", f"{A};{B};{C}"), ("y", f"{C}, {D}")]),
        table(
            [
                (
                    "#Complex ac",
                    "Recommended name",
                    "Identifiers (and stoichiometry) of molecules in complex",
                ),
                ("x", "made up", f"CHEBI:1(2)|{A}(1)|[{B},{C}](0)"),
                ("y", "made up too", f"{C}(1)|{D}-PRO_0000000001(1)"),
            ]
        ),
        table([("x", A, B, C), ("y", C, D)]),
        table([("x", "na", A, B, C), ("y", "na", C, D)]),
        table([("Complex", "Subunit 1", "Subunit 2", "Subunit 3"), ("x", A, B, C), ("y", C, D, "")]),
        table([("ID", "Name", "Subunits"), (1, "x", f"{A} {B} {C}"), (2, "y", f"{C} {D}")]),
    ],
)
def test_complexes(content):
    assert members(content) == MEMBERS


def test_complexes_by_line_and_gmt():
    assert members(table([("x", "na", A, B, C), ("y", "na", C, D)]), "sets.gmt") == MEMBERS
    assert members(table([(A, B, C), (C, D)])) == [(f"line {1 + (c == 'y')}", p) for c, p in MEMBERS]


def test_a_line_may_start_with_a_symbol():
    assert [name for _, name in members(table([(A, B, C), ("RBCL", D)], " "), separator=" ")] == [
        A,
        B,
        C,
        D,
        "RBCL",
    ]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([("CSN", "TOC"), (A, B), (C, D)], "one column must name the complex"),
        ([("complex", "id"), ("x", A)], "two members"),
    ],
)
def test_tables_that_give_no_complexes(rows, message):
    with pytest.raises(InputError, match=message):
        members(table(rows))


def test_a_list_of_partners_in_one_cell_brings_a_warning():
    content = table([("bait", "prey"), (A, f"{B};{C}"), (A, "PIP2;1")])
    assert "count as their first: 1 " in Loaded("interactions", content).notes("warning")


def test_a_group_among_single_members_is_one_protein_and_a_symbol_keeps_its_semicolon():
    assert ("y", f"{A};{B}") in members(table([("complex", "id"), *MEMBERS, ("y", f"{A};{B}")]))
    assert members(table([("complex", "members"), ("x", "PIP2;1, PIP1;2")])) == [
        ("x", "PIP1;2"),
        ("x", "PIP2;1"),
    ]


@pytest.mark.parametrize(
    "content",
    [
        table([("protein_a", "protein_b"), (A, B), (C, D)]),
        table([("source", "left", "right"), ("Y2H", A, B), ("Y2H", C, D)]),
        table([(A, B), (C, D)], ","),
        table([("protein1", "protein2", "label"), (A, B, 1), (A, C, 0), (C, D, 1)]),
        table(
            [
                ("item_id_a", "item_id_b", "mode", "score"),
                (A, B, "binding", 900),
                (A, C, "expression", 900),
                (A, D, "binding", 150),
                (C, D, "binding", 400),
            ]
        ),
        table([(A, "pp", B), (C, "pp", D)]),
        table(
            [
                ("Bait", "Prey", "score"),
                (A, B, "high"),
                (A, A.lower(), "low"),
                (C, D, "low"),
                ("REV_1", A, ""),
            ]
        ),
    ],
)
def test_plain_pairs(content):
    assert pairs(content) == [(A, B), (C, D)]


def test_unknown_columns_must_be_named():
    content = table([("p", "q", "lab"), ("ONE1", "TWO2", "here"), ("ONE1", "SIX6", "there")])
    with pytest.raises(InputError, match=r"columns = \{ a = "):
        pairs(content)
    assert pairs(content, columns={"a": "p", "b": "q"}) == [("ONE1", "TWO2"), ("ONE1", "SIX6")]


@pytest.mark.parametrize("scores", [(399, 400, 700), (0.399, 0.4, 0.7)])
@pytest.mark.parametrize(("least", "n_kept"), [(None, 2), (700, 1), (0.7, 1), (0, 3)])
def test_string_on_either_scale(scores, least, n_kept):
    rows = [(f"3702.{A}.1", f"3702.{other}.1", score) for other, score in zip((B, C, D), scores, strict=True)]
    content = table([("protein1", "protein2", "combined_score"), *rows], " ")
    loaded = Loaded("interactions", content, min_score=least)
    assert loaded.rows("input_interaction", "identifier_a", "identifier_b", "score") == rows[-n_kept:]
    assert loaded.report.rows_kept == n_kept


def test_a_threshold_needs_scores():
    with pytest.raises(InputError, match="no column of scores"):
        pairs(table([("a", "b"), (A, B)]), min_score=0.5)


BIOGRID = table(
    [
        (
            "#BioGRID Interaction ID",
            *(
                f"{name} Interactor {side}"
                for name in ("Systematic Name", "Official Symbol", "SWISS-PROT Accessions", "Organism ID")
                for side in "AB"
            ),
            "Experimental System",
            "Experimental System Type",
        ),
        (1, A, B, "ONE", "TWO", "Z9Z901", "-", 3702, 3702, "Two-hybrid", "physical"),
        (2, A, C, "ONE", "SIX", "Z9Z901", "-", 3702, 3702, "Synthetic Lethality", "genetic"),
        (3, A, D, "ONE", "TEN", "Z9Z901", "-", 3702, 3702, "Affinity Capture-RNA", "physical"),
        (4, "YZZ001W", "-", "ONE", "TWO", "-", "Z9Z903|Z9Z904", 4932, 4932, "PCA", "physical"),
    ]
)


def test_biogrid():
    loaded = Loaded("interactions", BIOGRID)
    assert pairs(BIOGRID) == [(A, B), ("YZZ001W", "Z9Z903")]
    assert set(loaded.rows("input_interactor", "identifier", "other_name")) == {
        (A, "Z9Z901"),
        ("Z9Z903", "Z9Z904"),
    }
    assert "genetic interactions" in loaded.notes()
    assert pairs(BIOGRID, taxon=3702) == [(A, B)]
    by_symbol = Loaded("interactions", BIOGRID, columns={"a": 4, "b": 5})
    assert "mixes species" in by_symbol.notes("warning")


def mitab(a, b, alias_a="-", kind="physical association", score=0.6, negative="false"):
    evidence = ('psi-mi:"MI:0018"(two hybrid)', "-", "-", "taxid:3702(arath)", "taxid:3702(arath)")
    rest = (f'psi-mi:"MI:0915"({kind})', "-", "-", f"author score:A|intact-miscore:{score}", *["-"] * 20)
    return (a, b, "intact:EBI-1", "-", alias_a, "uniprotkb:B3GAT1(gene name)", *evidence, *rest, negative)


@pytest.mark.parametrize(
    "header", [[], [("#ID(s) interactor A", "ID(s) interactor B", *(f"c {n}" for n in "x" * 34))]]
)
def test_mitab(header):
    rows = [
        mitab("uniprotkb:Z9Z901", "uniprotkb:Z9Z902-PRO_0000000001", f"uniprotkb:{A.title()}(locus name)"),
        mitab("uniprotkb:Z9Z903", "uniprotkb:Z9Z904", score=0.3),
        mitab("uniprotkb:Z9Z903", 'chebi:"CHEBI:1"'),
        mitab("uniprotkb:Z9Z903", "uniprotkb:Z9Z905", kind="genetic interaction"),
        mitab("uniprotkb:Z9Z903", "uniprotkb:Z9Z906", negative="true"),
    ]
    content = table([*header, *rows])
    assert pairs(content, taxon=3702) == [(A.title(), "Z9Z902"), ("Z9Z903", "Z9Z904")]
    assert pairs(content, min_score=0.45) == [(A.title(), "Z9Z902")]
