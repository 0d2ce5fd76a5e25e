"""The text around a locus, lists of proteins, and names that a spreadsheet has damaged. All are made up."""

import datetime

import pytest

from tests.support import Lab, Loaded, locus, table, workbook
from thaledb.errors import ManifestError

A, B, C = map(locus, (1, 2, 3))
USUAL = [
    *(
        f"{A}.1.p",
        f"{A}.1.Araport11.447",
        f"{A}.1|PACid:1",
        f"{A}_ARATH",
        f"{A}_at",
        f"{A}.1 a kinase",
    ),
    *(f"gene:{A}", f"ath:{A}", f"AGI_LocusCode:{A}", f"gi|12|gb|{A}.1|", f"tr|{A}|x", f"3702.{A}.1"),
    *(
        f"{A},{B}",
        f"{A}/{B}",
        f"{A}:{B}",
        f"{A}.1-{B}.1",
        f"ONE1 ({A})",
        f'"{A}"',
        f"sp|Z9Z901|X_ARATH like {B} OS=made up GN={A} PE=1",
    ),
]
OWN = [f"GFP-{A}.1", f"{A}_tag7"]
UNKNOWN = [
    f"fake_{A}",
    f"{A}.1-R",
    f"Bna{A}",
    f"{A}::{B}",
    f"AXX17_{A}",
    f"Madeup01g1 similar to {A}",
    f"{A}_p53",
]
DECOYS = [
    f"dec_{A}",
    f"{A}.1_rev",
    f"SHUFFLED_{A}",
    f"DECOY1_{A}",
    f"RRRRR{A}",
    f"rev|{A}",
    f"{A}:reversed",
    f"{A}.1_reverse",
    f"{A}|decoy",
    f"{A}|REV",
    f"DECOY({A})",
    f"{A}.1 (reversed)",
    f"{A} a kinase:reversed",
]


@pytest.fixture(scope="module")
def named(tmp_path_factory):
    lab = Lab(tmp_path_factory.mktemp("names"))
    lab.append("[settings]", locus_forms=["GFP-LOCUS", "LOCUS_tag*"])
    for name, identifiers in {"usual": USUAL + OWN, "unknown": [A, *UNKNOWN], "decoys": [A, *DECOYS]}.items():
        lab.add(name, "counts", table([("id", "leaf"), *((each, 1) for each in identifiers)]))
    lab.add("terms", "annotations", table([("id", "term"), (f"fake_{A}", "x"), (A, "01.02.2003")]))
    lab.add("linked", "aliases", table([("id", "alias"), (C, f"mutant_{C}")]))
    lab.add("mutant", "counts", table([("id", "leaf"), (f"mutant_{C}", 4)]))
    ecotypes = [("Z9Z905", f"AXX17_{A}"), ("Z9Z906", f"AXX17_{A} {B}")]
    lab.add("uniprot", "aliases", table([("Entry", "Gene Names (ordered locus)"), *ecotypes]))
    lab.add("accessions", "counts", table([("id", "leaf"), ("Z9Z905", 1), ("Z9Z906", 2)]))
    lab.add(
        "symbols", "proteins", table([("id", "symbol"), (A, "3-Sep"), (B, "Apr-01"), (C, "SEP3"), (C, 45903)])
    )
    lab.add(
        "sheet", "markers", workbook(a=[("id", "location"), (datetime.date(2001, 9, 3), "ER"), (A, "ER")])
    )
    lab.rebuild()
    return lab


def counts(lab, source):
    query = "select protein_id, spectral_count from sample_protein where source = ?"
    return lab.mapping(query, source)


def notes(lab, source, start):
    query = "select message from load_note where source = ? and level = 'warning' and starts_with(message, ?)"
    return [message for (message,) in lab.query(query, source, start)]


def test_usual_forms_and_a_labs_own_name_their_locus(named):
    assert counts(named, "usual") == {A: len(USUAL + OWN)}
    assert not notes(named, "usual", "Identifiers")


def test_other_text_adds_nothing_to_the_locus_and_is_reported(named):
    assert counts(named, "unknown") == dict.fromkeys([A, *UNKNOWN], 1)
    [warning] = notes(named, "unknown", "Identifiers")
    assert f"do not count as that locus: {len(UNKNOWN)} " in warning
    assert '`locus_forms = ["fake_LOCUS"]`' in notes(named, "terms", "Identifiers with unknown text")[0]


def test_decoys_of_other_programs(named):
    assert counts(named, "decoys") == {A: 1}


def test_their_tags_can_be_turned_off():
    content = table([("id", "leaf"), (f"{A}_REV", 1), (f"rev_{A}", 2)])
    assert Loaded("counts", content, other_decoy_tags=False).counts() == {"leaf": {f"{A}_REV": 1}}


def test_an_alias_links_other_text(named):
    assert (counts(named, "mutant"), notes(named, "mutant", "Identifiers")) == ({C: 4}, [])


def test_another_ecotypes_genes_are_no_loci(named):
    assert counts(named, "accessions") == {"Z9Z905": 1, B: 2}
    rows = [("Entry", "Gene Names (ordered locus)", "location"), ("Z9Z905", f"AXX17_{A}", "nucleus")]
    assert Loaded("markers", table(rows)).rows("input_location", "identifier") == [("Z9Z905",)]


@pytest.mark.parametrize(
    ("source", "dates"),
    [("symbols", '3 ("3-Sep", "45903", "Apr-01")'), ("sheet", '1 ("2001-09-03")'), ("terms", "1 (")],
)
def test_dates(named, source, dates):
    assert dates in notes(named, source, "Names that are dates")[0]


def test_a_form_needs_its_locus(lab):
    lab.append("[settings]", locus_forms=["GFP-"])
    lab.add("a", "list", A)
    with pytest.raises(ManifestError, match="write LOCUS once in each"):
        lab.rebuild()


TAIR = f"{A} | Symbols: ONE, {C} | kinase, putative; {C} family | chr1:1-9"
HEADERS = {
    "plain": ("peptide", "proteins"),
    "FragPipe": ("Spectrum", "Hyperscore", "Peptide", "Protein", "Mapped Proteins"),
    "mokapot": ("mokapot q-value", "Peptide", "Proteins"),
    "MetaMorpheus": ("File Name", "Full Sequence", "Base Sequence", "Accession"),
}


@pytest.mark.parametrize(
    ("engine", "cells", "proteins"),
    [
        *(("plain", [f"{A}{sign}{B}"], [A, B]) for sign in (" ", ", ", "; ", ":", "/", "|", "||")),
        ("plain", [f"['{A}', '{B}']"], [A, B]),
        ("plain", ["Z9Z901|ONE_ARATH:Z9Z902|TWO_ARATH"], ["Z9Z901|ONE_ARATH", "Z9Z902|TWO_ARATH"]),
        ("plain", [f"{A} a kinase, putative; like {C};{B} a lyase"], [A, B]),
        ("plain", [f"{A}.1|{A}"], [f"{A}.1|{A}"]),
        ("plain", ["Madeup1g10 a kinase, putative, Madeup2g20 a lyase"], ["Madeup1g10", "Madeup2g20"]),
        ("plain", [f"{A}/"], [A]),
        ("plain", [f"{A} a kinase, putative:reversed"], [f"{A}:reversed"]),
        ("FragPipe", [TAIR, ""], [A]),
        ("FragPipe", [B, f"{TAIR}, {TAIR.replace(A, locus(4))}"], [B, A, locus(4)]),
        ("mokapot", [f'"{A}\t{B}"'], [A, B]),
        (
            "MetaMorpheus",
            ["sp|Z9Z901|ONE_ARATH|sp|Z9Z902|TWO_ARATH"],
            ["sp|Z9Z901|ONE_ARATH", "sp|Z9Z902|TWO_ARATH"],
        ),
    ],
)
def test_lists_of_proteins(engine, cells, proteins):
    header = HEADERS[engine]
    row = [*("a.7.7.2", 0)[3 + len(cells) - len(header) :], "AAMK", *cells]
    [(found,)] = Loaded("psms", table([header, row])).rows("matches", "proteins")
    assert list(filter(None, found.split(";"))) == proteins


@pytest.mark.parametrize(
    "written", ["K.n[42.01]AAMK2.A", "-.AAMKc[0.98]3.-", "AAM[UNIMOD:35]K/2", "_AAMK_.2"]
)
def test_a_charge_after_the_peptide(written):
    assert Loaded("psms", table([("peptide", "score"), (written, 1)])).rows("matches", "peptide") == [
        ("AAMK",)
    ]
