"""Runs, q-values and decoys under headers that no known engine writes. All values are made up."""

import pytest

from tests.spectral.test_psm_loader import MZIDENTML, MZTAB, PEPXML
from tests.support import Loaded, locus, table
from thaledb.loaders.errors import InputError
from thaledb.loaders.spectral.psms.matches import Mark

A, B = locus(1), locus(2)


def psms(columns, /, **options):
    """Two matches to scan 7, with these further columns."""
    columns = {"peptide": ("AAMK", "CCCK"), "proteins": (A, B), "scan": (7, 7), **columns}
    return Loaded("psms", table([columns, *zip(*columns.values(), strict=True)]), "leaf.txt", **options)


def column(loaded, name):
    return loaded.tables["matches"][name].to_pylist()


@pytest.mark.parametrize(
    ("header", "cells", "runs"),
    [
        ("raw_name", "ab", ["a", "b"]),
        ("Source File", ("a.raw", "b.raw"), ["a.raw", "b.raw"]),
        ("Datei", ("a.mzML", "b.mzML"), ["a.mzML", "b.mzML"]),
        ("reference_file_name", "ab", ["a", "b"]),
        ("Sample Name", "ab", ["a", "b"]),
        ("Fraction", (1, 2), ["1", "2"]),
        ("file_idx", (0, 1), ["leaf/0", "leaf/1"]),
        ("Title", ("a.7.7.2", "b.7.7.3"), ["a", "b"]),
        ("pep_scan_title", ("x File:a.raw, y", "x File:b.raw, y"), ["a.raw", "b.raw"]),
        ("usi", ("mzspec:PXD0:a:scan:7", "mzspec:PXD0:b:scan:7"), ["a", "b"]),
        ("scan", ("F1:7", "F2:7"), ["F1", "F2"]),
    ],
)
def test_runs_under_an_unknown_header(header, cells, runs):
    loaded = psms({header: cells})
    assert column(loaded, "run") == runs
    assert f'The runs were told apart by "{header}"' in loaded.notes("warning")


def test_proteome_discoverers_file_ids_hold_within_their_file():
    loaded = psms({"File ID": ("F1", "F2")})
    assert (column(loaded, "run"), loaded.notes("warning")) == (["leaf/F1", "leaf/F2"], "")
    assert column(psms({"File ID": ("F1", "F2"), "Spectrum File": ("a.raw", "b.raw")}), "run") == [
        "a.raw",
        "b.raw",
    ]


@pytest.mark.parametrize(("cells", "options"), [("aa", {}), ("ab", {"ignore_columns": "raw_name"})])
def test_one_run_keeps_the_files_name(cells, options):
    loaded = psms({"raw_name": cells}, **options)
    assert (column(loaded, "run"), loaded.notes("warning")) == (["leaf", "leaf"], "")


@pytest.mark.parametrize(
    ("columns", "runs"),
    [
        ({"file": ("f1.raw", "f1.raw"), "sample": ("leaf", "root")}, ["leaf/f1.raw", "root/f1.raw"]),
        ({"sample": ("leaf", "leaf"), "replicate": (1, 2)}, ["leaf 1", "leaf 2"]),
    ],
)
def test_a_second_column_tells_runs_of_one_name_apart(columns, runs):
    loaded = psms(columns)
    assert column(loaded, "run") == runs
    assert "Runs of one name were told apart" in loaded.notes("warning")


def test_a_samples_fractions_are_one_run_with_spectra_of_their_own():
    loaded = psms({"sample": ("leaf", "leaf"), "fraction": (1, 2)})
    assert (column(loaded, "run"), len(set(column(loaded, "spectrum")))) == (["leaf", "leaf"], 2)


@pytest.mark.parametrize(
    "header",
    ["qval", "FDR", "MS-GF:QValue", "psm_q", "global_qvalue", "q-value (PSM)", "q_value.x", "PSM FDR (%)"],
)
def test_q_values_under_an_unknown_header(header):
    scale = 100 if "%" in header else 1
    loaded = psms({"peptide_q": (0, 0), header: (0.005 * scale, 0.5 * scale), "local FDR": (1, 1)})
    assert column(loaded, "q_value") == [0.005, 0.5]
    assert f'"{header}" was read as the PSMs\' q-values' in loaded.notes("warning")


def test_of_two_possible_q_values_one_must_be_named():
    columns = {"tdc_qval": (0.1, 0.2), "rescored_qval": (0.3, 0.4)}
    with pytest.raises(InputError, match='could be in any of "tdc_qval", "rescored_qval"'):
        psms(columns)
    loaded = psms(columns, columns={"q_value": "rescored_qval"})
    assert (column(loaded, "q_value"), loaded.notes("warning")) == ([0.3, 0.4], "")


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("target_decoy", ("target+decoy", "decoy")),
        ("Target/Decoy", "TD"),
        ("Target/Decoy", ("", "D")),
        ("database", "TD"),
        ("is_target", ("True", "False")),
        ("label", (1, -1)),
        ("DecoyHit", (0, 1)),
        ("Reversed", ("", "+")),
        ("hit type", ("forward", "reverse")),
        ("kind of match", ("Target", "Decoy")),
    ],
)
def test_decoys_under_an_unknown_header(header, cells):
    loaded = psms({header: cells})
    assert column(loaded, "mark") == [Mark.NONE, Mark.DECOY]
    assert f'"{header}" was read as the marks of decoys' in loaded.notes("warning")


@pytest.mark.parametrize(
    ("header", "cells"),
    [("label", (0, 1)), ("Cumulative Decoy", (0, 1)), ("database", ("a.fasta", "b.fasta"))],
)
def test_what_marks_no_decoys(header, cells):
    assert column(psms({header: cells}), "mark") == [Mark.NONE] * 2


def test_unclear_marks_of_decoys_are_asked_about():
    with pytest.raises(
        InputError, match='"target_decoy" may mark decoys, but it is not clear which of "0", "1"'
    ):
        psms({"target_decoy": (0, 1)})
    assert column(psms({"target_decoy": (0, 1)}, ignore_columns="target_decoy"), "mark") == [Mark.NONE] * 2


@pytest.mark.parametrize(
    ("header", "sign", "direction"),
    [
        ("XCorr", 1, "known"),
        ("-10lgP", 1, "known"),
        ("PEP", -1, "known"),
        ("pep_score", 1, "assumed"),
        ("Score value", 1, "assumed"),
        ("Probability score", 1, "assumed"),
    ],
)
def test_a_score_under_an_unknown_header(header, sign, direction):
    loaded = psms({"Delta Score": (1, 2), "b score": (1, 2), header: (0.5, 0.25)})
    assert loaded.rows("about", "score", "sign", "direction") == [(header, sign, direction)]


def test_decoys_and_q_values_among_the_values_of_xml():
    marked = MZIDENTML.replace(' isDecoy="true"', "").replace(
        'value="0.5"/>', 'value="0.5"/><userParam name="target_decoy" value="decoy"/>'
    )
    assert column(Loaded("psms", marked), "mark") == [Mark.NONE, Mark.DECOY]
    for element in ('<percolator_result q-Value="', '<parameter name="qvalue" value="'):
        content = PEPXML.replace('<search_score name="q-value" value="', element)
        assert column(Loaded("psms", content), "q_value") == [0.005, 0.5]


def test_a_column_after_percolators_proteins_holds_no_protein():
    rows = [("PSMId", "q-value", "peptide", "proteinIds", "note"), ("a_7_2_1", 0, "AAMK", A, "good")]
    assert column(Loaded("psms", table(rows)), "proteins") == [A]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("is_decoy", ("False", "True")),
        ("Protein Decoy/Contaminant/Target", "TC"),
        ("Is Contaminant", "NY"),
        ("type", ("target", "decoy")),
    ],
)
@pytest.mark.parametrize("kind", ["counts", "intensities"])
def test_flags_in_a_table_of_proteins(kind, header, cells):
    rows = [("Protein", header, "leaf"), (A, cells[0], 5000), (B, cells[1], 7000)]
    loaded = Loaded(kind, table(rows))
    assert (loaded.report.rows_kept, header in loaded.notes("warning")) == (1, True)


def test_a_table_of_proteins_that_is_not_filtered():
    rows = [("Protein", "Protein QValue", "count"), (A, 0.001, 5), (B, 0.3, 7)]
    assert '1 row with "Protein QValue" above 0.05 kept' in Loaded("counts", table(rows)).notes("warning")


def test_identifications_for_15n():
    header = ("id", "sequence", "charge", "rt_min", "qval", "target_decoy", "raw_name")
    rows = [header, (A, "AAMK", 2, 1, 0.005, "target", "a"), (B, "CCCK", 2, 1, 0.5, "decoy", "b")]
    loaded = Loaded("n15", table(rows), spectra=["a.mzML"], select="*")
    assert loaded.rows("matches", "run", "q_value", "mark") == [("a", 0.005, 0), ("b", 0.5, 1)]


def test_mokapot_is_not_taken_for_sage():
    header = (
        "SpecId",
        "Label",
        "ScanNr",
        "filename",
        "Peptide",
        "mokapot score",
        "mokapot q-value",
        "Proteins",
    )
    loaded = Loaded("psms", table([header, (1, True, 7, "a", "K.AAMK.A", 1.5, 0.5, A)]))
    assert loaded.rows("matches", "run", "scan", "q_value") == [("a", 7, 0.5)]
    assert "Read as mokapot" in loaded.notes()


@pytest.mark.parametrize(
    ("columns", "runs"),
    [
        ({"File_Name": ("a.7.7.2.0.dta", "a.8.8.2.0.dta")}, ["a", "a"]),
        ({"SpecId": ("wt_7_2_1", "ko_7_2_1")}, ["wt", "ko"]),
        ({"Experiment name": "xx", "MS/MS sample name": "ab"}, ["a", "b"]),
        ({"run": ("", "")}, ["leaf", "leaf"]),
        ({"file": "aa", "raw_idx": (100, 101)}, ["a", "a"]),
    ],
    ids=["pFind", "Percolator's names", "Scaffold", "psm_utils", "AlphaPept"],
)
def test_the_runs_of_other_programs(columns, runs):
    assert column(psms(columns), "run") == runs


def test_a_title_that_repeats_joins_no_spectra():
    assert len(set(column(psms({"scan": (7, 8), "Title": ("digest", "digest")}), "spectrum"))) == 2


def test_optional_columns_of_mztab():
    rows = [*MZTAB[:3], (*MZTAB[3][:-1], "opt_global_is_target"), (*MZTAB[4][:-1], 1), (*MZTAB[6][:-1], 0)]
    assert column(Loaded("psms", table(rows)), "mark") == [Mark.NONE, Mark.DECOY]


@pytest.mark.parametrize(
    ("header", "cells", "kept", "warning"),
    [
        ("Decoy", "TD", [A], ""),
        ("Decoy", "FT", [A], ""),
        ("Decoy", ("", "ja"), [A, B], 'Rows with "ja" under "Decoy" were kept'),
        ("is_target", ("True", "False"), [A, B], '"is_target" may mark 1 row as decoys'),
    ],
)
def test_flags_that_are_easily_misread(header, cells, kept, warning):
    loaded = Loaded("counts", table([("Protein", header, "leaf"), (A, cells[0], 5), (B, cells[1], 7)]))
    assert (list(loaded.counts()["leaf"]), loaded.notes("warning").partition(".")[0].partition(",")[0]) == (
        kept,
        warning,
    )


def test_a_swap_of_labels_marks_no_decoys():
    rows = [
        ("id", "sequence", "light", "heavy", "direction"),
        (A, "AAMK", 1, 2, "forward"),
        (B, "CCCK", 2, 1, "reverse"),
    ]
    assert Loaded("n15", table(rows)).rows("matches", "mark") == [(Mark.NONE,)] * 2
