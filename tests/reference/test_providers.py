"""Each provider's file in its full layout, as published and as saved in other ways. All rows are made up."""

import csv
import gzip
import io

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from tests.reference import provider_files as files
from tests.reference.provider_files import CROP, FILES, OTHER_CROP, A, B, C, D, E, P, Q, R, S, T, headed, mi
from tests.support import Loaded, table, workbook
from thaledb.loaders.errors import InputError

RESULTS = {
    "complexes": ("input_complex_member", "complex", "identifier"),
    "interactions": ("input_interaction", "identifier_a", "identifier_b"),
    "aliases": ("input_alias", "alias", "identifier", "is_symbol"),
    "annotations": ("input_annotation", "identifier", "term"),
    "paxdb": ("input_paxdb", "identifier", "ppm"),
    "proteins": ("input_protein", "identifier", "symbol", "description", "length_aa"),
    "orthologues": ("input_orthologue", "identifier", "counterpart"),
}


def capitals(rows):
    return {tuple(cell.upper() if isinstance(cell, str) else cell for cell in row) for row in rows}


def result(kind, content, name="made_up.txt", **options):
    return capitals(Loaded(kind, content, name, **options).rows(*RESULTS[kind]))


def names(aliases="", symbols=""):
    """Rows of `input_alias` from words of the form name=protein."""
    return [
        (*word.split("="), is_symbol)
        for is_symbol, words in enumerate((aliases, symbols))
        for word in words.split()
    ]


FIRST_COMPLEX = [("CPX-1", P), ("CPX-1", f"{Q}-2")]
GO = [(A, "GO:0000001"), (B, "GO:0000002")]
BINS = [(A, "1.10"), (B, "1.1.1"), (B, "29.5")]
# By the longest start of the file's name.
EXPECTED = {
    "ComplexTAB": [*FIRST_COMPLEX, *(("CPX-2", each) for each in (R, S, P, f"{Q}-2")), ("CPX-3", T)],
    "ComplexTAB of one": FIRST_COMPLEX,
    "CORUM": [("1", P), ("1", Q), ("2", R), ("2", S)],
    "IntAct": [(A, Q), (A, R)],
    **dict.fromkeys(("BioGRID", "BAR"), ((A, B), (A, C))),
    "STRING": [(f"3702.{P}", f"3702.{Q}")],
    "STRING's aliases": names(f"{P}={A} NP_000001.1={A} ONE_ARATH={A} {Q}={B}", f"PIP2;1={A}"),
    "STRING's aliases of": names(f"{P}=3702.{A}.1", f"ONE=3702.{A}.1"),
    "STRING's info": names(f"{Q}={B}", f"ONE=3702.{P}"),
    "UniProt's idmapping": names(f"{P}={A} {P}-2={A} ONE_ARATH={A} NP_000001.1={A}", f"ONE={A}"),
    "UniProt's idmapping_": names(f"ONE_ARATH={P} TWO_ARATH={Q} NP_000001.1={P} NP_000002.1={P}"),
    "UniProt's From and To": names(f"{P}={A} {Q}={B}"),
    "UniProt's From and Entry": names(f"{P}={A} ONE_ARATH={A} NP_000001.1={A}", f"ONE={A}"),
    "UniProt's table": names(f"{P}={A} {Q}={B} ONE_ARATH={A} TWO_ARATH={B}", f"ONE={A} TWO={B} SIX={C}"),
    "UniProt's ordered": names(f"{P}={A} {Q}={B} {R}={D} {S}={E}", f"ONE={A} TWO={B} SIX={C}"),
    "TAIR's gene_aliases": names("", f"ONE={A} PIP2;1={A}"),
    "TAIR's Uniprot2AGI": names(f"{P}={A}.2 {Q}={B} {R}={D}"),
    "TAIR's RefSeq": names(f"NP_000001.1={A}.1 NP_000002.1={B}.1"),
    "TAIR's GeneID": names(f"900001={A} 900002={B}"),
    "BioMart's identifiers": names(f"{P}={A}.1 {Q}={B}.1 NP_000001.1={A}.1", f"ONE={A}.1 UNO={A}.1"),
    "NCBI's gene_info": names("", f"ONE={A} UNO={A} F1A1.1={B} F1A1_1={B}"),
    **dict.fromkeys(("GoMapMan", "Mercator4", "PLAZA's MapMan"), BINS),
    **dict.fromkeys(("TAIR's G", "GO", "GPAD", "QuickGO", "BioMart's GO", "PLAZA's GO", "agriGO"), GO),
    "UniProt's GO": [(P, "GO:0000001"), (P, "GO:0000002"), (Q, "GO:0000004"), (Q, "GO:0000005")],
    "PaxDb": [(f"3702.{P}", 12.5), (f"3702.{Q}", 0.25)],
    "UniProt's proteins": [
        (P, "ONE", "Made-up kinase", 100),
        (Q, "TWO", "Histone", 200),
        (R, "TEN", "Made-up lyase", 300),
    ],
    "STRING's proteins": [
        (f"3702.{P}", "ONE", "Made-up kinase; binds things, in leaves.", 100),
        (f"3702.{Q}", None, "Uncharacterized protein.", 200),
    ],
    "TAIR's descriptions": [
        (f"{A}.1", None, "made-up kinase", None),
        (f"{B}.1", None, "made-up lyase", None),
    ],
    "Phytozome's FASTA": [(f"{A}.1", None, None, 2)],
    "NCBI Datasets": [("NP_000001.1", "ONE", None, 2), ("NP_000002.1", None, None, 3)],
    **dict.fromkeys(
        ("Phytozome's annotation", "BioMart's homologues", "OrthoFinder", "PLAZA's orthologues"),
        ((CROP, A), (OTHER_CROP, B)),
    ),
    "Ensembl Compara": [(CROP, f"{A}.1"), (OTHER_CROP, f"{B}.1")],
}


def expected(name):
    return capitals(EXPECTED[max(filter(name.startswith, EXPECTED), key=len)])


def cells_of(content):
    return list(csv.reader(io.StringIO(content), delimiter="\t" if "\t" in content else " "))


def as_csv(content, separator):
    csv.writer(saved := io.StringIO(), delimiter=separator).writerows(cells_of(content))
    return saved.getvalue()


def as_parquet(content):
    """With the header as the names of the columns, or else with the names that Arrow makes up."""
    rows = [row for row in cells_of(content) if len(row) > 1]
    is_data = any(each.upper() in "".join(rows[0]).upper() for each in (A, P))
    header = [f"f{number}" for number in range(len(rows[0]))] if is_data else rows.pop(0)
    pq.write_table(pa.table(list(zip(*rows, strict=True)), header), saved := io.BytesIO())
    return saved.getvalue()


SAVED = {
    "packed UTF-16": lambda content: gzip.compress(content.replace("\n", "\r\n").encode("utf-16")),
    "commas": lambda content: as_csv(content, ","),
    "semicolons": lambda content: as_csv(content, ";"),
    "capitals": str.upper,
    "small letters": str.lower,
    "Parquet": as_parquet,
}


@pytest.mark.parametrize("name", FILES)
def test_each_layout_however_it_is_saved(name):
    kind, content = FILES[name]
    assert result(kind, content) == expected(name)
    for way, save in SAVED.items() if "FASTA" not in name else ():
        assert result(kind, save(content)) == expected(name), way


@pytest.mark.parametrize("name", ["ComplexTAB", "STRING's aliases", "GOA's GAF 2.2"])
def test_workbooks(name):
    kind, content = FILES[name]
    assert result(kind, workbook(sheet=cells_of(content))) == expected(name)


@pytest.mark.parametrize(
    ("name", "columns"),
    [
        ("ComplexTAB", {"complex": "Complex ac", "id": 5}),
        ("STRING's aliases", {"id": "#string_protein_id", "alias": "alias"}),
        ("UniProt's idmapping", {"id": 1, "alias": 3}),
        ("GO's GAF 2.2", {"id": 2, "term": 5}),
        ("Mercator4", {"id": "IDENTIFIER", "term": "BINCODE"}),
        ("GoMapMan's gene-to-mapman", {"id": 1, "term": 3}),
    ],
)
def test_naming_the_columns_changes_nothing(name, columns):
    assert result(*FILES[name], columns=columns) == expected(name)


def test_a_complex_that_the_file_lacks_and_one_without_proteins():
    content = files.complextab(files.COMPLEXES[1], (4, "CHEBI:1(1)|CHEBI:2(1)", "-"), n_columns=18)
    loaded = Loaded("complexes", content)
    assert 'their proteins with them: 1 ("CPX-1")' in loaded.notes("warning")
    assert "1 row left out: no member that is a protein" in loaded.notes()


def test_a_homomer_alone_and_a_complex_within_itself():
    assert result("complexes", files.complextab(files.COMPLEXES[2])) == {("CPX-3", T)}
    assert result("complexes", files.complextab((1, f"{P}(1)|CPX-1(1)", "-"))) == {("CPX-1", P)}


def test_descriptions_never_become_members():
    rows = [("x", f"{A};{B}", "binds things"), ("y", f"{C};{D}", "made up")]
    members = {("X", A), ("X", B), ("Y", C), ("Y", D)}
    assert result("complexes", table([("#complex", "parts", "about"), *rows])) == members
    with pytest.raises(InputError, match=r'line 1: .*"binds things" is no member'):
        result("complexes", table(rows))
    assert result("complexes", table(rows), columns={"complex": 1, "id": 2}) == members


def test_groups_among_single_members_are_counted():
    rows = [*(("x", each) for each in (A, B, C, "PIP2;1")), ("x", f"{D};{E}"), ("x", f"{P}, {Q}")]
    loaded = Loaded("complexes", table([("complex", "id"), *rows]))
    assert "2 cells with a group" in loaded.notes("warning")
    assert loaded.rows("input_complex_member", "identifier")[-1] == (f"{P};{Q}",)


@pytest.mark.parametrize(
    ("cells", "is_kept"),
    [
        ({"negative": "true"}, False),
        ({"kind": 'psi-mi:"MI:0403"'}, False),
        ({"kind": mi("2240", "down-regulates")}, False),
        ({"kind": f"{mi('0403', 'colocalization')}|{mi('0407', 'direct interaction')}"}, True),
        ({"kind": mi("0217", "phosphorylation reaction")}, True),
        ({"type_b": mi("0327", "peptide")}, True),
        ({"type_b": mi("0315", "protein complex")}, False),
        ({"type_a": mi("0681", "double stranded deoxyribonucleic acid")}, False),
        ({"method": mi("0413", "electrophoretic mobility shift assay")}, True),
        ({"method": mi("0402", "chromatin immunoprecipitation assay"), "type_b": "-"}, False),
        ({"method": mi("1314", "proximity-dependent biotin identification")}, False),
        ({"method": mi("0813", "proximity ligation assay")}, True),
    ],
)
def test_what_counts_as_binding(cells, is_kept):
    content = files.mitab(files.mitab_row(f"tair:{B}"), files.mitab_row(f"tair:{C}", **cells))
    assert result("interactions", content) == {(A, B), *[(A, C)] * is_kept}


def test_biogrid_s_evidence_counts_in_a_table_that_was_cut_down():
    content = headed("a|b|Experimental System", (A, B, "PCA"), (A, C, "Synthetic Rescue"))
    assert result("interactions", content) == {(A, B)}


@pytest.mark.parametrize(
    ("name", "file", "level"),
    [
        ("links", "3702.protein.links.v12.0.txt", "warning"),
        ("links", "3702.protein.physical.links.v12.0.txt", None),
        ("links", "pairs.txt", "info"),
        ("links.detailed", "pairs.txt", "warning"),
        ("physical.links.full", "pairs.txt", None),
        ("website", "string_interactions.tsv", "warning"),
        ("API", "network.tsv", "warning"),
    ],
)
def test_functional_association_is_told_from_binding(name, file, level):
    notes = Loaded(*FILES[f"STRING's {name}"], file).report.notes
    assert [note.level for note in notes if "functional" in note.message] == [level] * bool(level)


def test_another_species_keeps_its_names_where_one_is_a_locus():
    rows = [("4530.Z9Z901", A, "UniProt_GN_Name"), ("4530.Z9Z902", "TWO", "UniProt_GN_Name")]
    assert result("aliases", table(rows)) == {("TWO", "4530.Z9Z902", True)}


def test_string_s_aliases_in_another_order_and_from_an_unknown_source():
    rows = [("Made_up", 1, A, f"3702.{P}"), ("Made_up", 2, "X1", f"3702.{P}")]
    assert result("aliases", headed("source|n|alias|string_protein_id", *rows)) == {(P, A, False)}


@pytest.mark.parametrize("way", [1, -1])
def test_a_mapping_to_or_from_gene_names_gives_symbols(way):
    content = headed("From|To", (P, "ONE1")[::way], (Q, B)[::way], (R, C)[::way])
    assert result("aliases", content) == capitals(names(f"{Q}={B} {R}={C}", f"ONE1={P}"))


def test_descriptions_do_not_become_aliases():
    content = headed("id|alias", (A, f"{P} {Q}"), (B, "Protein kinase 1"), (C, f"{R}; 17"))
    assert result("aliases", content) == capitals(names(f"{P}={A} {Q}={A} {R}={C}"))
    assert '2 ("Protein kinase 1", "17")' in Loaded("aliases", content).notes("warning")


def test_the_advice_for_unknown_columns_keeps_symbols_symbols():
    content = files.without_header(FILES["TAIR's gene_aliases"][1]).replace("TWO RNA", "TWO")
    with pytest.raises(InputError, match=r"gene symbols with `columns = \{ symbol"):
        result("aliases", content)
    assert ("TWO", B, True) in result("aliases", content, columns={"symbol": 2})


def test_uniprot_s_table_of_proteins_links_its_entries_to_loci():
    found = capitals(Loaded(*FILES["UniProt's proteins"]).rows(*RESULTS["aliases"]))
    assert {(P, A, False), (Q, B, False), ("SIX", C, True)} <= found


@pytest.mark.parametrize("name", ["TAIR's GOSLIM", "QuickGO", "UniProt's GO", "BioMart's GO", "PLAZA's GO"])
def test_names_of_terms_stay_whole(name):
    assert Loaded(*FILES[name]).rows("input_term", "name")[:2] == [
        ("made up, with a comma",),
        ("[2Fe-2S] made up",),
    ]


def test_each_locus_of_an_entry_gets_its_terms():
    found = result(*FILES["UniProt's GO"], columns={"id": "Gene Names (ordered locus)"})
    assert {protein for protein, term in found if term == "GO:0000001"} == {A, C}


@pytest.mark.parametrize(
    ("cell", "terms"),
    [
        ("1.1.1, 29.5", ["1.1.1", "29.5"]),
        ("'1.1.1'|'29'", ["1.1.1", "29"]),
        ("29,5", ["29.5"]),
        ("transport, of ions; 2 Fe", ["TRANSPORT, OF IONS", "2 FE"]),
        ("F:GO:0000001; P:GO:0000002; P:GO:0008150", ["GO:0000001", "GO:0000002"]),
    ],
)
def test_lists_of_terms(cell, terms):
    assert result("annotations", headed("id|term", (A, cell))) == {(A, term) for term in terms}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("GO:0000002", "", "line 5: this row has no GO term"),
        ("\tND\t", "\tN\tD\t\t\t", "line 7: .* 20 cells"),
    ],
)
def test_a_broken_row_of_gaf(old, new, message):
    with pytest.raises(InputError, match=message):
        result("annotations", FILES["GO's GAF 2.2"][1].replace(old, new))
