"""GO's annotations as known complexes. The terms are real but for GO:99..., and the members are made up."""

import re

import pytest

from tests.support import Lab, Loaded, locus, table
from thaledb.loaders.reference.go_terms import Verdict, by_name

A, B, C, D = map(locus, range(1, 5))
PROTEASOME, EXOCYST, NUCLEUS, ROOT, NEW = "GO:0000502", "GO:0000145", "GO:0005634", "GO:0032991", "GO:9900001"
NAMES = {
    PROTEASOME: "proteasome complex",
    EXOCYST: "exocyst",
    NUCLEUS: "nucleus",
    ROOT: "protein-containing complex",
    "GO:0043248": "proteasome assembly",
    NEW: "made-up complex",
}
MEMBERS = [(EXOCYST, C), (EXOCYST, D), (PROTEASOME, A), (PROTEASOME, B)]
PLAIN = [
    *((gene, "part_of", term) for term, gene in MEMBERS),
    *((gene, "located_in", NUCLEUS) for gene in (A, C)),
    *((gene, "part_of", ROOT) for gene in (A, D)),
    (D, "involved_in", "GO:0043248"),
]
ROWS = [
    *PLAIN,
    (C, "NOT|part_of", PROTEASOME),
    (D, "colocalizes_with", PROTEASOME),
    (A, "contributes_to", EXOCYST),
]
NUMBERS = {
    "part_of": "BFO:0000050",
    "located_in": "RO:0001025",
    "involved_in": "RO:0002331",
    "colocalizes_with": "RO:0002325",
    "contributes_to": "RO:0002326",
}


def aspect(relation):
    return "P" if relation == "involved_in" else "C"


def gaf(rows, version="2.2"):
    def qualifier(relation):
        is_written = version == "2.2" or relation.startswith("co")
        return relation if is_written else "NOT" * ("NOT" in relation)

    return f"!gaf-version: {version}\n" + table(
        (
            *("TAIR", "locus:1", "ONE", qualifier(relation), term, "PMID:1", "IDA", "", aspect(relation)),
            *("made up", gene, "protein", "taxon:3702", 20200101, "TAIR", "", ""),
        )
        for gene, relation, term in rows
    )


def gpad_1(rows):
    about = ("PMID:1", "ECO:0000314", "", "", 20200101, "TAIR", "", "")
    return table(("AGI_LocusCode", g, r.replace("located_in", "part_of"), t, *about) for g, r, t in rows)


def gpad_2(rows):
    about = ("PMID:1", "ECO:0000314", "", "", "2020-01-01", "TAIR", "", "")
    return table(
        (f"AGI_LocusCode:{g}", "NOT" * ("NOT" in r), NUMBERS[r.removeprefix("NOT|")], t, *about)
        for g, r, t in rows
    )


def goslim(rows):
    about = ("other", "IDA", "made up", "", "PMID:1", "TAIR", "2020-01-01")
    return table(
        (g, "locus:1", g, r.replace("NOT|", "not ").replace("_", " "), NAMES[t], t, 11, aspect(r), *about)
        for g, r, t in rows
    )


def quickgo(rows):
    header = ("GENE PRODUCT DB", "GENE PRODUCT ID", "SYMBOL", "QUALIFIER", "GO TERM", "GO NAME")
    return table([header, *(("TAIR", g, "ONE", r, t, NAMES[t]) for g, r, t in rows)])


def sets(label):
    by_term = {term: [g for g, _, t in PLAIN if t == term] for _, _, term in PLAIN}
    return [(*label(term), *genes) for term, genes in by_term.items()]


def lists(written, separator):
    return [(gene, separator.join(written(t) for g, _, t in PLAIN if g == gene)) for gene in (A, B, C, D)]


UNNAMED = {
    "GAF 2.2": gaf(ROWS),
    "GAF 2.1": gaf(ROWS, "2.1"),
    "GPAD 1.1": gpad_1(ROWS),
    "GPAD 2.0": gpad_2(ROWS),
    "two columns": table((g, t) for g, _, t in PLAIN),
    "terms first": table((t, g) for g, _, t in PLAIN),
    "relations without a header": table(ROWS),
    "lists of terms": table(lists(str, ",")),
    "lists of members": table([("GO ID", "genes"), *((t, ";".join(g)) for t, *g in sets(lambda t: [t]))]),
    "a term on each line": table(sets(lambda term: [term])),
    "names of genes": table([("gene", "name", "GO"), *((g, f"of {g[-1]}", t) for g, _, t in PLAIN)]),
}
NAMED = {
    "GOSLIM": goslim(ROWS),
    "QuickGO": quickgo(ROWS),
    "GMT": table(sets(lambda term: (term, NAMES[term]))),
    "BioMart": table(
        [("Gene stable ID", "GO term accession", "GO term name"), *((g, t, NAMES[t]) for g, _, t in PLAIN)]
    ),
    "UniProt": table(
        [
            ("Gene Names (ordered locus)", "Gene Ontology (cellular component)"),
            *lists(lambda term: f"{NAMES[term]} [{term}]", "; "),
        ]
    ),
    "names of terms": table([("name", "gene", "GO"), *((NAMES[t], g, t) for g, _, t in PLAIN)]),
}


def load(content, name="made_up.txt", **options):
    return Loaded("complexes", content, name, **options)


def members(loaded):
    return sorted(loaded.rows("input_complex_member", "complex", "identifier"))


@pytest.mark.parametrize("layout", [*UNNAMED, *NAMED])
def test_each_layout_gives_the_complexes_and_no_places(layout):
    loaded = load((UNNAMED | NAMED)[layout])
    assert (members(loaded), loaded.notes("warning")) == (MEMBERS, "")
    names = dict(loaded.rows("input_complex_member", "complex", "complex_name"))
    assert names == {term: NAMES[term] if layout in NAMED else None for term in (PROTEASOME, EXOCYST)}
    assert loaded.report.rows_kept == len(set(loaded.rows("input_complex_member", "line")))


def test_each_row_left_out_has_its_reason():
    notes = load(gaf(ROWS)).notes()
    for note in ("1 row left out: qualified with NOT", "2 rows left out: the relation colocalizes_with"):
        assert note in notes
    for note in ("2 rows left out: a GO term for a whole class", "3 rows left out: a GO term that is no"):
        assert note in notes


@pytest.mark.parametrize(
    ("content", "column"), [(gaf(ROWS), 5), (goslim(ROWS), 5), (quickgo(ROWS), "GO NAME"), (table(ROWS), 3)]
)
def test_choosing_the_terms_column_lets_no_place_in(content, column):
    assert members(load(content, columns={"complex": column})) == MEMBERS


@pytest.mark.parametrize(
    ("write", "is_taken", "warning"),
    [
        (gaf, True, ""),
        (gpad_2, True, ""),
        (goslim, True, ""),
        (lambda rows: gaf(rows, "2.1"), False, "nothing in the file tells"),
        (gpad_1, False, "nothing in the file tells"),
        (lambda rows: table((t, NAMES[t], g) for g, _, t in rows[-2::-5]), True, "a guess"),
    ],
)
def test_a_newer_term_goes_by_its_relation_or_else_its_name(write, is_taken, warning):
    name = "made_up.gmt" if warning == "a guess" else "made_up.txt"
    loaded = load(write([*PLAIN, (A, "part_of", NEW), (B, "part_of", NEW)]), name)
    assert ((NEW, A) in members(loaded)) == is_taken
    assert warning in loaded.notes("warning") if warning else not loaded.notes("warning")


def test_a_place_is_no_complex_whatever_its_name_or_relation():
    assert members(load(goslim([*PLAIN, (A, "located_in", NEW)]))) == MEMBERS
    loaded = load(gaf([*PLAIN, (B, "part_of", NUCLEUS)]))
    assert (members(loaded), NUCLEUS in loaded.notes("warning")) == (MEMBERS, True)


@pytest.mark.parametrize(
    "label",
    [
        lambda term: (f"{NAMES[term]} ({term})", ""),
        lambda term: (f"{NAMES[term]}%GOCC%{term}", NAMES[term]),
        lambda term: (NAMES[term], f"https://example.org/term/{term}"),
        lambda term: (
            "GOCC_" + NAMES[term].upper().replace(" ", "_").replace("-", "_"),
            "https://example.org",
        ),
    ],
)
def test_the_labels_of_gmt(label):
    found = load(table(sets(label)), "made_up.gmt").rows("input_complex_member", "complex_name", "identifier")
    assert sorted(found) == [(NAMES[term], gene) for term, gene in MEMBERS]


def test_terms_in_words_are_a_guess():
    loaded = load(table([("gene", "GO term"), *((g, NAMES[t]) for g, _, t in PLAIN)]))
    assert members(loaded) == [(NAMES[term], gene) for term, gene in MEMBERS]
    assert "a guess" in loaded.notes("warning")


def test_a_novel_gene_model_is_no_further_member():
    loaded = load(table([(f"{A}.novel1", EXOCYST), (B, EXOCYST)]))
    assert (members(loaded), "Novel gene models" in loaded.notes()) == ([(EXOCYST, A), (EXOCYST, B)], True)


def test_names():
    complexes = ["COP9 signalosome", "photosystem II", "respiratory chain complex I", "cap binding complex"]
    others = ["peroxisome", "endosome", "chromosome", "Golgi complex", "catalytic complex", "chloroplast"]
    others += ["photosystem II assembly", "protein targeting to the TOC complex"]
    assert [name for name in complexes + others if by_name(name) is Verdict.COMPLEX] == complexes


@pytest.mark.parametrize(("term", "cause"), [(NEW, "nothing tells"), (NUCLEUS, "none of its GO terms")])
def test_a_list_with_no_complex_is_kept_with_a_warning_whose_advice_works(term, cause):
    """The first release took such lists."""
    rows = [(term, A), (term, B)]
    for kept in (
        load(table([("GO ID", "protein"), *rows])),
        load(table([("GO ID", "protein"), *rows]), columns={"complex": "GO ID", "id": "protein"}),
        load(table([(term, "", A, B)]), name="sets.gmt"),
    ):
        assert members(kept) == rows
        assert re.search(
            f'Every term was kept.*{cause}.*GAF 2.2.*"complex" and "protein"', kept.notes("warning")
        )
    loaded = load(table([("complex", "protein"), *rows]))
    assert members(loaded) == rows
    assert ("were kept" in loaded.notes("warning")) == (term == NUCLEUS)


@pytest.mark.parametrize("header", ["complex", "name"])
def test_go_terms_beside_a_tables_own_complexes_change_nothing(header):
    own = [("x", A), ("x", B), ("y", C), ("y", D)]
    assert members(load(table([(header, "protein", "GO"), *((*row, NUCLEUS) for row in own)]))) == own


def test_an_annotations_source_names_the_complexes_of_go_alone(tmp_path):
    lab = Lab(tmp_path)
    lab.add("go", "complexes", gaf(ROWS))
    lab.add("own", "complexes", table([("complex", "protein"), (1, A), (1, B)]))
    lab.add("named", "complexes", table([(PROTEASOME, "its own name", A, B)]), path="named.gmt")
    lab.add("terms", "annotations", table([(PROTEASOME, "given", C), (1, "a bin", C)]), path="terms.gmt")
    lab.rebuild()
    assert lab.query(
        "select source, complex, complex_name, count(*) from known_complex_member group by all order by all"
    ) == [
        ("go", EXOCYST, None, 2),
        ("go", PROTEASOME, "given", 2),
        ("named", PROTEASOME, "its own name", 2),
        ("own", "1", None, 2),
    ]
