"""A row with a cell too many never shifts its values in silence. All values are made up."""

import pytest

from tests.spectral.test_psm_loader import MZTAB
from tests.support import Loaded, locus, table
from thaledb.loaders.errors import InputError

A, B, C = map(locus, (1, 2, 3))
COUNTS = {"leaf_1": {A: 5, B: 1}, "leaf_2": {A: 6, B: 2}}


@pytest.mark.parametrize(
    "rows",
    [
        [("leaf_1", "leaf_2", "leaf_3"), (A, 5, 6, ""), (B, 1, 2, "")],
        [("Protein", "leaf_1", "leaf_2", "note"), (1, A, 5, 6, ""), (2, B, 1, 2, "")],
        [("Protein", "leaf_1", "leaf_2", "note"), (17, A, 5, 6, ""), (4, B, 1, 2, "")],
        [("Protein", "leaf_1", "leaf_2"), ("x", A, 5, 6), ("y", B, 1, 2)],
        [("Protein", "leaf_1", "leaf_2", "Reverse"), (A, A, 5, 6, ""), (B, B, 1, 2, "")],
    ],
    ids=["names", "numbers", "numbers of a subset", "other names", "the identifiers again"],
)
def test_row_names_from_r(rows):
    assert Loaded("counts", table(rows), samples=["leaf_1", "leaf_2"]).counts() == COUNTS


def test_row_names_from_r_before_matches():
    rows = [("peptide", "proteins", "q-value"), (1, "AAMK", A, 0.005), (2, "CCCK", B, 0.5)]
    assert Loaded("psms", table(rows)).rows("matches", "peptide", "q_value") == [
        ("AAMK", 0.005),
        ("CCCK", 0.5),
    ]


@pytest.mark.parametrize(
    ("first", "is_in_doubt"), [("Protein", False), ("Name", False), ("protoplast", True)]
)
def test_a_separator_at_the_end_of_every_row(first, is_in_doubt):
    loaded = Loaded("counts", table([(first, "leaf_1", "leaf_2"), (A, 5, 6, ""), (B, 1, 2, "")]))
    assert loaded.counts() == COUNTS
    assert ("If it heads the second, as R writes" in loaded.notes("warning")) == is_in_doubt


@pytest.mark.parametrize(
    ("kind", "content"),
    [
        ("counts", f"id,a,b,c\n{A},1,2,3\n{B},1,5,2,\n{C},1,2,3\n"),
        ("counts", f"id,a,b,c,\n{A},1,2,3,\n{B},1,5,2,,\n{C},1,2,3,\n"),
        ("counts", f"{A}\t1\t2\t\n{C}\t1\t2\t3\n{B}\t\t1\t2\t\n"),
        ("markers", f"id,description,location,note\n{A},x,ER,\n{B},kinase, nucleus,ER,\n{C},x,ER,y\n"),
        ("psms", f"peptide,proteins,score,decoy\nAAMK,{A},1,\nAAMK,{A},1,5,\nCCCK,{B},1,+\n"),
    ],
    ids=["decimal comma", "beside trailing commas", "stray tab", "comma in a text", "matches"],
)
def test_one_row_too_long_with_its_last_cell_empty(kind, content):
    with pytest.raises(
        InputError, match=r"line 3: this row has \d cells.*only ends with a separator too many"
    ):
        Loaded(kind, content)


def test_where_the_last_column_is_never_empty_it_is_a_warning():
    rows = [("id", "a", "b"), *((locus(number), 1, 2) for number in range(1, 30)), (locus(30), 3, 4, "")]
    loaded = Loaded("counts", table(rows))
    assert loaded.counts()["b"][locus(30)] == 4
    assert "1 row with more cells than the others" in loaded.notes("warning")


def test_two_columns_cannot_shift():
    loaded = Loaded("counts", f"id\ta\n{A}\t1\t\n{B}\t2\n{C}\t3\n")
    assert (loaded.counts(), loaded.notes("warning")) == ({"a": {A: 1, B: 2, C: 3}}, "")


def test_a_row_of_mztab():
    rows = [*MZTAB[:5], (*MZTAB[6][:4], 0, *MZTAB[6][4:-1], "", "")]
    with pytest.raises(InputError, match="line 6: this row has 9 cells"):
        Loaded("psms", table(rows))
