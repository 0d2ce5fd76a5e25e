"""The loaders of lists, counts and peptides."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support import KINDS, Loaded, locus, table, workbook
from thaledb.loaders.errors import InputError

A, B, C, D = map(locus, range(1, 5))

PASTED = {
    "lines": f"{A}\n{B}\r\n\n{C}\n{D}",
    "commas": f"{A}, {B},{C}, {D}",
    "spaces": f" {A} {B}  {C} {D}\n",
    "tabs": f"{A}\t{B}\t{C}\t{D}",
    "semicolons": f"{A}; {B};{C}; {D};",
    "wrapped commas": f"{A}, {B},\n{C}, {D}",
    "wrapped semicolons": f"{A}; {B};\n{C}; {D}",
    "a grid": f"{A}\t{B}\n{C}\t{D}\n",
    "a grid of spaces": f"{A} {B}\n{C} {D}\n",
    "slashes and bars": f"{A}/{B}|{C}+{D}",
    "symbols in brackets": f"{A} (ONE), {B} (TWO),\n{C} (THREE), {D} (FOUR)",
    "R's console": f'> ids\n[1] "{A}" "{B}" "{C}" "{D}"',
    "header": f"AGI\n{A}\n{B}\n{C}\n{D}\n",
    "title": f"My list of mito proteins\n\n{A}\n{B}\n{C}\n{D}\n",
    "quoted": f'"{A}"\n"{B}"\n"{C}"\n"{D}"\n',
    "R": f'ids <- c("{A}", "{B}",\n  "{C}", "{D}")',
    "R's print": f'[1] "{A}" "{B}"\n[3] "{C}" "{D}"',
    "R's write.csv": f'"","x"\n"1","{A}"\n"2","{B}"\n"3","{C}"\n"4","{D}"\n',
    "Python": str([A, B, C, D]),
    "bullets": f"- {A}\n- {B}\n* {C}\n\u2022 {D}\n",
    "numbered": f"1. {A}\n2. {B}\n3) {C}\n4. {D}\n",
    "descriptions": f"{A} ATP synthase, subunit 1\n{B} atpf\n{C}\n{D} CAT 2\n",
    "FASTA": f">{A} | x\nMKAT\n>{B}\nCAT\n>{C}\n>{D}\n",
    "table": table([("Gene", "Accession", "score"), ("ONE", A, 1), ("TWO", B, 2), ("x", C, 3), ("y", D, 4)]),
    "table without a header": table([(A, "CAT", 1), (B, "DOG", 2), (C, "x", 3), (D, "y", 4)], ","),
    "workbook": workbook(s=[["Locus"], [A], [B], [C], [D]]),
    "workbook of one row": workbook(s=[[A, B, C, D]]),
    "UTF-16": f"{A}\r\n{B}\r\n{C}\r\n{D}".encode("utf-16"),
    "no-break spaces": f"{A}\u00a0{B}\u00a0{C}\u200b {D}",
    "decoys": f"{A}\n{A}.1_REVERSED\nrev-{B}\n{B}\nREV__{locus(9)}\n{C}\nCON__Z9Z901\n{D}\n",
}


@pytest.mark.parametrize("form", PASTED)
def test_a_list_however_pasted(form):
    assert Loaded("list", PASTED[form]).rows("input_count", "identifier") == [(A,), (B,), (C,), (D,)]


def test_a_group_in_a_list_stays_one_item_with_a_warning():
    loaded = Loaded("list", f"{A}; {B}\n{C}\n")
    assert loaded.rows("input_count", "identifier") == [(f"{A};{B}",), (C,)]
    assert "first member" in loaded.notes("warning")


def test_symbols_in_a_list_are_kept():
    assert Loaded("list", f"ONE\n{A}\nTWO, THREE\n").rows("input_count", "identifier") == [
        ("ONE",),
        (A,),
        ("TWO",),
        ("THREE",),
    ]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"PIP2;1\nPIP2;2\n{A}", ["PIP2;1", "PIP2;2", A]),
        ("PIP2;1; PHO1;H3; ONE", ["PIP2;1", "PHO1;H3", "ONE"]),
        (f"{A}, {B}, {C}\n{D}, ONE", [A, B, C, D, "ONE"]),
        (f"{A},{B},ONE\n{C},{D},TWO", [A, B, "ONE", C, D, "TWO"]),
    ],
)
def test_lists_with_symbols(text, expected):
    assert [name for (name,) in Loaded("list", text).rows("input_count", "identifier")] == expected


def test_a_locus_that_does_not_count_is_named():
    assert B in Loaded("list", f"{A} much like the gene {B}\n{C}\n").notes("warning")


def test_two_lists_side_by_side_are_not_merged():
    content = f"mito,crude\n{A},{A}\n{B},{C}\n,{D}\n"
    with pytest.raises(InputError, match='any of "mito", "crude"'):
        Loaded("list", content)
    assert Loaded("list", content, columns={"id": "mito"}).rows("input_count", "identifier") == [(A,), (B,)]


def test_a_count_table_as_a_list():
    content = f"protein,mito\n{A},3\n{B},0\n"
    assert 'some have 0 in "mito"' in Loaded("list", content).notes("warning")
    assert Loaded("list", content, columns={"count": "mito"}).rows("input_count", "identifier") == [(A,)]


@pytest.mark.parametrize(
    "header", [("condition", "count"), ("tissue", "PSMs"), ("name", "value"), ("variable", "value")]
)
def test_long_counts_under_other_headers(header):
    loaded = Loaded("counts", table([("protein", *header), (A, "mito", 3), (A, "leaf", 4), (B, "leaf", 5)]))
    assert loaded.counts() == {"mito": {A: 3}, "leaf": {A: 4, B: 5}}


@pytest.mark.parametrize("header", ["sample", "condition"])
def test_replicates_stay_apart(header):
    rows = [
        ("protein", header, "replicate", "count"),
        (A, "mito", 1, 3),
        (A, "mito", 2, 4),
        (A, "leaf", 1, 5),
    ]
    assert Loaded("counts", table(rows)).counts() == {"mito 1": {A: 3}, "mito 2": {A: 4}, "leaf 1": {A: 5}}


def test_an_unknown_column_that_tells_repeats_apart_is_an_error():
    content = table([("protein", "Gewebe", "count"), *((name, part, 1) for name in (A, B) for part in "xy")])
    with pytest.raises(InputError, match='"Gewebe" tells them apart'):
        Loaded("counts", content)
    assert list(Loaded("counts", content, columns={"sample": "Gewebe"}).counts()) == ["x", "y"]
    assert list(Loaded("counts", content, samples=["count"]).counts()) == ["count"]


@pytest.mark.parametrize(
    "header", ["Normalized spectral count", "SD", "Mean mito", "mito Peptides", "Pi", "Scan number"]
)
def test_other_quantities_are_passed_over_with_a_warning(header):
    loaded = Loaded("counts", table([("N", "protein", "mito", header), (1, A, 3, 7), (2, B, 4, 8)]))
    assert loaded.counts() == {"mito": {A: 3, B: 4}}
    assert f'The numbers in "{header}" were not read' in loaded.notes("warning")


def test_a_total_extract_is_a_sample():
    assert Loaded("counts", table([("protein", "mito", "total"), (A, 10, 1)])).counts() == {
        "mito": {A: 10},
        "total": {A: 1},
    }


def test_master_protein_candidates_do_not_count_again():
    rows = [("Master", "Accession", "# PSMs"), ("Master Protein", A, 9), ("Master Protein Candidate", B, 9)]
    assert Loaded("counts", table(rows)).counts() == {"made_up": {A: 9}}


def test_long_counts():
    rows = [
        ("Sample", "Protein", "Spectral count"),
        ("leaf", A, 2),
        ("root", A, 3),
        ("Leaf", B, 4),
        ("root", B, 0),
    ]
    loaded = Loaded("counts", table(rows))
    assert loaded.counts() == {"leaf": {A: 2, B: 4}, "root": {A: 3}}
    assert '"Leaf" were read as "leaf"' in loaded.notes("warning")
    assert Loaded("counts", table(rows), samples=["r*"]).counts() == {"root": {A: 3}}


def test_samples_pick_columns():
    content = table([("id", "leaf 1", "leaf 2", "root", "stem"), (A, 1, 2, 3, 4)])
    assert Loaded("counts", content, samples=["leaf*", 5]).counts() == {
        "leaf 1": {A: 1},
        "leaf 2": {A: 2},
        "stem": {A: 4},
    }
    with pytest.raises(InputError, match=r'no column "rot"\. Did you mean "root"'):
        Loaded("counts", content, samples=["rot"])


def test_one_count_column_is_named_after_the_file():
    content = table([("Accession", "Coverage [%]", "# Peptides", "# PSMs"), (A, 40, 3, 9)])
    assert Loaded("counts", content, "mito.1.csv.gz").counts() == {"mito.1": {A: 9}}


def test_a_count_column_beside_possible_samples_is_ambiguous():
    with pytest.raises(InputError, match="samples = "):
        Loaded("counts", table([("id", "leaf", "root", "count"), (A, 1, 2, 3)]))


def test_intensities_are_not_taken_for_counts():
    with pytest.raises(InputError, match="no column of spectral counts"):
        Loaded("counts", table([("id", "LFQ intensity leaf", "iBAQ"), (A, 1000000, 20000)]))


def test_maxquant_protein_groups():
    header = (
        "Protein IDs",
        "Peptides",
        "MS/MS count a",
        "MS/MS count b",
        "MS/MS count",
        "Reverse",
        "Potential contaminant",
        "id",
    )
    rows = [(f"{A};{B}", 2, 1, 2, 3, "", "", 0), (C, 2, 5, 5, 10, "+", "", 1), (D, 2, 5, 5, 10, "", "+", 2)]
    loaded = Loaded("counts", table([header, *rows]))
    assert loaded.counts() == {"MS/MS count a": {f"{A};{B}": 1}, "MS/MS count b": {f"{A};{B}": 2}}
    assert (loaded.report.rows_read, loaded.report.rows_kept) == (3, 1)


def test_fragpipe_combined_protein():
    header = (
        "Protein",
        "Combined Spectral Count",
        "a Spectral Count",
        "a Unique Spectral Count",
        "a Total Spectral Count",
    )
    assert Loaded("counts", table([header, (A, 9, 3, 2, 4)])).counts() == {"a Spectral Count": {A: 3}}


def test_a_sample_without_spectra_is_reported():
    loaded = Loaded("counts", table([("id", "blank", "leaf"), (A, 0, 1)]))
    assert loaded.counts() == {"leaf": {A: 1}}
    assert '"blank"' in loaded.notes("warning")


@pytest.mark.parametrize(
    "written",
    [
        "PEPMTIDEK",
        "K.PEPMTIDEK.A",
        "[K].PEPmTIDEK.[AS]",
        "-.PEPM[15.99]TIDEK.-",
        "_(ac)PEPM(Oxidation (M))TIDEK_",
        "n[42]PEPM*TIDEK",
        "PEPM+15.995TIDEK",
        "PEPoxMpTIDEK",
    ],
)
def test_peptides_lose_flanks_and_modifications(written):
    loaded = Loaded("peptides", table([("Sequence", "count"), (written, 2)]), "leaf.tsv")
    assert loaded.counts("input_peptide", "peptide") == {"leaf": {"PEPMTIDEK": 2}}


def test_proteome_discoverer_peptides():
    header = (
        "Checked",
        "Sequence",
        "# Protein Groups",
        "# Proteins",
        "# PSMs",
        "Master Protein Accessions",
        "# Missed Cleavages",
    )
    loaded = Loaded("peptides", workbook(s=[header, (False, "PEPTIDEK", 2, 5, 3, f"{A}; {B}", 0)]))
    assert loaded.rows("input_peptide", "peptide", "identifier", "spectral_count") == [
        ("PEPTIDEK", f"{A}; {B}", 3)
    ]


def test_maxquant_evidence():
    header = ("Sequence", "Proteins", "Raw file", "Experiment", "MS/MS count", "Reverse", "id")
    rows = [
        ("PEPTIDEK", A, "r1", "leaf", 2, "", 0),
        ("KEDITPEP", "", "r1", "leaf", 1, "+", 1),
        ("PEPTIDER", A, "r2", "root", 4, "", 2),
    ]
    assert Loaded("peptides", table([header, *rows])).counts("input_peptide", "peptide") == {
        "leaf": {"PEPTIDEK": 2},
        "root": {"PEPTIDER": 4},
    }


def test_plain_peptides_without_a_header():
    loaded = Loaded("peptides", table([("PEPTIDEK", 2), ("PEPTIDER", 3)]))
    assert loaded.rows("input_peptide", "peptide", "identifier", "spectral_count") == [
        ("PEPTIDEK", None, 2),
        ("PEPTIDER", None, 3),
    ]


CELLS = [
    A,
    B,
    "Z9Z901",
    "id",
    "count",
    "sample",
    "Sequence",
    "PEPTIDEK",
    "plastid",
    "GO:0000001",
    "BINCODE",
    "IDENTIFIER",
    "abundance",
    "length",
    "1",
    "2,5",
    "0",
    "",
    "#",
    '"',
    ">",
    "é",
    "NA",
    ";",
]


@pytest.mark.parametrize("kind", KINDS)
@given(
    rows=st.lists(st.lists(st.sampled_from(CELLS), max_size=4), max_size=5),
    separator=st.sampled_from("\t,; "),
)
def test_any_jumble_loads_with_its_rows_accounted_for_or_is_refused_cleanly(kind, rows, separator):
    try:
        report = Loaded(kind, table(rows, separator)).report
    except InputError as error:
        assert error.cause.endswith((".", "?"))
    else:
        assert 0 <= report.rows_kept <= report.rows_read <= sum(map(len, rows)) * 2
