"""Made-up 15N tables, Search Compare reports and mzML files."""

import base64
import gzip
import re

import numpy as np
import pytest

from tests.support import Loaded, locus, table, workbook
from thaledb.demo.mzml_writer import Scan, write_mzml
from thaledb.loaders.columns.peptide_sequences import listed_modifications, with_modifications
from thaledb.loaders.errors import InputError
from thaledb.loaders.io.files import InputFile
from thaledb.loaders.n15 import spectra
from thaledb.loaders.n15.spectra import mzml

PLAIN = [
    ("Protein", "Sequence", "Charge", "Light", "Heavy"),
    (locus(1), "AM(ox)K", 2, 10.5, 20),
    (locus(2), "GGR", "3+", "", 7.25),
]
SPECTRA = {"spectra": ["made_up.mzML"]}


def read(content, *columns, **options):
    return Loaded("n15", content, **options).rows("matches", *columns)


@pytest.mark.parametrize(("header", "expected"), [("L/H", [2, 0]), ("H/L", [0.5, np.inf])])
def test_a_ratio_of_zero_is_of_one_form(header, expected):
    rows = [("Protein", "Sequence", header), *((locus(1), "GGR", cell) for cell in (2, 0, ""))]
    assert read(table(rows), "ratio") == [(each,) for each in expected]


@pytest.mark.parametrize(
    "content",
    [
        table(PLAIN),
        table(PLAIN, ";").replace(".", ","),
        table([("Table 1",), (), *PLAIN, ("Total", "", "", 10.5, 27.25)], ",").encode("utf-16"),
        table([row[::-1] for row in PLAIN]).replace("Light", "14N intensity").replace("Heavy", "INTENSITY H"),
        gzip.compress(table(PLAIN).encode()),
        workbook(ratios=PLAIN),
    ],
    ids=["plain", "decimal comma", "title and total", "other headers", "gzip", "excel"],
)
def test_light_and_heavy_columns(content):
    found = read(content, "proteins", "modified", "charge", "light", "heavy")
    assert found == [(locus(1), "AM(ox)K", 2, 10.5, 20), (locus(2), "GGR", 3, None, 7.25)]


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("Oxidation@2=14;Acetyl@N-term", "[Acetyl]-AM[Oxidation]K"),
        ("2M(15.9949), C-term(-0.9840)", "AM[+15.9949]K-[-0.9840]"),
        ("M2(Oxidation); N-Term(Acetyl)", "[Acetyl]-AM[Oxidation]K"),
        (
            "Acetyl (Protein N-term),2 Oxidation (M)",
            "[Acetyl (Protein N-term)][Oxidation (M)][Oxidation (M)]?AMK",
        ),
        ("2xPhospho [S3; T5]", "[Phospho][Phospho]?AMK"),
        ("Unmodified", "AMK"),
    ],
)
def test_modifications_in_a_column_of_their_own(cell, expected):
    assert with_modifications("AMK", listed_modifications(cell)) == expected
    assert read(
        table([("sequence", "Modifications", "light", "heavy"), ("AMK", cell, 1, 2)]), "modified"
    ) == [(expected,)]


def test_skyline_pivoted_by_label_and_replicate():
    header = [
        f"{form} {name} {area}"
        for form in ("light", "heavy")
        for name in ("rep 1", "rep 2")
        for area in ("Total Area", "Total Area Ratio")
    ]
    content = table(
        [
            ("Protein Name", "Peptide Modified Sequence", *header),
            (locus(1), "AC[+57]K", 1, 9, 2, 9, 3, "#N/A", 4, "#N/A"),
        ],
        ",",
    )
    assert read(content, "run", "light", "heavy", "n_summed", select=["rep 2"]) == [("rep 2", 2, 4, 3)]
    assert len(read(content, "run", select=["*"])) == 2
    with pytest.raises(InputError, match='one mixture, but the file has the replicates "rep 1", "rep 2"'):
        read(content)


def test_skyline_with_a_row_for_each_label_and_isotope():
    rows = [
        ("a", "light", "precursor", 8),
        ("a", "heavy", "precursor [M-1]", 2),
        ("a", "heavy", "y5", 99),
        ("b", "light", "precursor", 5),
    ]
    header = ("Protein", "Peptide", "Replicate", "Isotope.Label.Type", "Fragment.Ion", "Area")
    loaded = Loaded("n15", table([header, *((locus(1), "AAK", *row) for row in rows)], ","), select=["a"])
    assert loaded.rows("matches", "light", "heavy_minus_1", "heavy", "is_part") == [
        (8, None, None, True),
        (None, 2, None, True),
    ]
    assert (loaded.report.rows_read, loaded.report.rows_kept) == (4, 2)


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("Label", ("15N", "14N"), [(True, 0), (False, 0)]),
        ("Label", (1, -1), [(None, 0), (None, 1)]),
        ("GlobalMod", (1, 0), [(True, 0), (False, 0)]),
    ],
)
def test_a_label_is_a_form_or_a_decoy_by_its_values(header, cells, expected):
    content = table([("id", "sequence", header), *((locus(1), "AAK", cell) for cell in cells)])
    assert read(content, "is_heavy", "mark", **SPECTRA) == expected


@pytest.mark.parametrize(
    ("rows", "message", "line"),
    [
        ([*PLAIN, (locus(3), "AAK", 2, -1, 5)], "is negative", 4),
        ([*PLAIN, (locus(3), "AAK", 2.5, 1, 5)], "is no charge", 4),
        ([row[:4] for row in PLAIN], "cannot both be told", 1),
        ([(*PLAIN[0], "Light", "Heavy"), (*PLAIN[1], 8, 1)], 'several columns are headed "Light"', 1),
        ([(*PLAIN[0], "Mixture"), (*PLAIN[1], "a"), (*PLAIN[2], "b")], 'has the replicates "a", "b"', 1),
        ([("Protein", "Fold change"), (locus(1), 4)], 'can name them among "Protein", "Fold change"', 1),
        ([row[:3] for row in PLAIN], "Name its mzML files with `spectra`", None),
        (
            [("sequence", "label", "area"), ("AAK", "light", 1), ("AAK", "medium", 2)],
            "neither light nor heavy",
            3,
        ),
        ([("sequence", "label", "area"), ("AAK", "light", 1), ("GGK", "light", 2)], "of one form", 1),
    ],
)
def test_bad_tables(rows, message, line):
    with pytest.raises(InputError, match=message) as raised:
        read(table(rows))
    assert raised.value.line == line


def report(header, rows, names):
    """`names` are those of the searches, by their first column."""
    titles = [("Search Name:", name) for name in names.values()]
    return table([*titles, [names.get(place, "") for place in range(len(header))], header, *rows])


def test_a_peptide_report_with_its_censored_ratios():
    header = (
        "",
        "Acc #",
        "z",
        "DB Peptide",
        "Peptide",
        "CS Pk 1",
        "CS Pk 2",
        "L/H Intensity",
        "CS Pk 1",
        "CS Pk 2",
        "L/H Area",
    )
    rows = [
        ("[1]", locus(1), 2, "AK", "AK", 0.9, 0.8, cell, 0.7, 0.6, 3)
        for cell in ("0.523", ">12.5", "<0.1", "high", "low", "---", "")
    ]
    content = report(header, [*rows, ("[2]", "decoy", *rows[0][2:])], {2: "made/up"})
    assert read(content, "ratio", "censored")[:7] == [
        (0.523, None),
        (12.5, ">"),
        (0.1, "<"),
        (np.inf, None),
        (0, None),
        (None, None),
        (None, None),
    ]
    assert read(content, "cs_light", "cs_heavy", "is_corrected", "mark")[::7] == [
        (0.9, 0.8, True, 0),
        (0.9, 0.8, True, 1),
    ]
    assert read(content, "ratio", "cs_light", "cs_heavy", quantity="area")[0] == (3, 0.7, 0.6)


@pytest.mark.parametrize(("ratio", "is_corrected"), [(0.333, False), (0.28, True)])
def test_the_peaks_show_whether_a_report_is_corrected(ratio, is_corrected):
    header = ("", "Acc #", "DB Peptide", "Variable Mods", "Int Pk 1", "Int Pk 2", "L/H Intensity")
    content = report(header, [("[1]", locus(1), "AMK", "Oxidation@2", 100, 300, ratio)], {2: "made/up"})
    assert read(content, "modified", "is_corrected") == [("AM[Oxidation]K", is_corrected)]


def test_searches_side_by_side_are_one_mixture_only_if_of_the_same_raw_files():
    block = ("DB Peptide", "Fraction", "L/H Intensity")
    rows = [("[1]", locus(1), "AK", "one", 1, "GK", "two", 2), ("[1]", locus(1), "", "", "", "SK", "two", 3)]
    content = report(("", "Acc #", *block, *block), rows, {2: "p/first", 5: "p/second"})
    assert read(content.replace("two", "one"), "peptide", "ratio") == [("AK", 1), ("GK", 2), ("SK", 3)]
    assert read(content, "peptide", select=["p/first"]) == [("AK",)]
    with pytest.raises(InputError, match="has the searches"):
        read(content)


def test_a_protein_report_has_its_quartiles_twice():
    header = ("Rank", "Acc #", "Med L/H A", "Q1", "Q3", "Num", "Med L/H I", "Q1", "Q3", "Num", "Protein Name")
    rows = [
        ("1", locus(1), 2, 1, 3, 4, 6, 5, 7, 8, "a"),
        ("2", "decoy", *[1] * 8, "b"),
        ("3", locus(2), *[""] * 8, "c"),
    ]
    for quantity, expected in (("area", (2, 1, 3, 4)), ("intensity", (6, 5, 7, 8))):
        loaded = Loaded("n15", report(header, rows, {2: "made/up"}), quantity=quantity)
        assert loaded.rows("input_n15_protein", "ratio", "q1", "q3", "n_peptides") == [expected]
        assert loaded.report.rows_kept == 1


def test_times_in_mzidentml_and_modifications_at_the_ends_in_pepxml():
    identified = """<MzIdentML><DBSequence id="d" accession="P1"/>
        <Peptide id="p"><PeptideSequence>AMK</PeptideSequence>
        <Modification location="2"><cvParam name="Oxidation"/></Modification></Peptide>
        <PeptideEvidence id="e" dBSequence_ref="d" peptide_ref="p"/><SpectraData id="s" location="a.mzML"/>
        <SpectrumIdentificationResult spectrumID="scan=1" spectraData_ref="s">
        <SpectrumIdentificationItem peptide_ref="p" experimentalMassToCharge="365.2">
        <PeptideEvidenceRef peptideEvidence_ref="e"/>
        </SpectrumIdentificationItem><cvParam name="scan start time" value="2.5" unitAccession="UO:0000031"/>
        </SpectrumIdentificationResult></MzIdentML>"""
    assert read(identified, "modified", "rt", "rt_unit_s", "mz", **SPECTRA) == [
        ("AM[Oxidation]K", 2.5, 60, 365.2)
    ]
    searched = """<msms_pipeline_analysis><spectrum_query retention_time_sec="9">
        <search_hit peptide="AMK" protein="P1">
        <modification_info mod_nterm_mass="43.018"/></search_hit></spectrum_query></msms_pipeline_analysis>"""
    assert read(searched, "modified", "rt", "rt_unit_s", **SPECTRA) == [("[43.018]-AMK", 9, 1)]


@pytest.fixture
def scans(tmp_path):
    """Reads the surveys of a small file after a change to its text."""
    path, mz = tmp_path / "made_up.mzML", np.array([400.5, 300.25])
    write_mzml(
        path, [Scan(6, mz, mz * 2), Scan(9, mz, mz, precursor_mz=400.5), Scan(12, mz[:0], mz[:0], True)], 3
    )
    written = path.read_text()

    def surveys(change):
        path.write_bytes(changed if isinstance(changed := change(written), bytes) else changed.encode())
        return [
            (each.time_s, each.mz.tolist(), each.intensity.tolist(), each.is_profile)
            for each in spectra.surveys(InputFile(path))
        ]

    return surveys


def uncompressed(text):
    def plain(found):
        return "<binary>" + base64.encodebytes(mzml.zlib.decompress(base64.b64decode(found[1]))).decode()

    return re.sub("<binary>([^<]*)", plain, text).replace("MS:1000574", "MS:1000576")


def with_shared_terms(text):
    term = re.search(r'<cvParam[^>]*ms level" value="1"/>', text)[0]
    group = f'<referenceableParamGroup id="survey">{term}</referenceableParamGroup><run'
    return text.replace(term, '<referenceableParamGroupRef ref="survey"/>').replace("<run", group)


@pytest.mark.parametrize(
    "change",
    [
        str,
        uncompressed,
        with_shared_terms,
        lambda text: gzip.compress(text.encode()),
        lambda text: text.replace('"', "'").replace("\n", "\r\n"),
        lambda text: text.replace("\n", ""),
        lambda text: (
            text.replace("0.100000", "6").replace("0.200000", "12").replace("UO:0000031", "UO:0000010")
        ),
    ],
)
@pytest.mark.parametrize("chunk_bytes", [64, 1 << 20])
def test_mzml_as_converters_write_it(scans, change, chunk_bytes, monkeypatch):
    monkeypatch.setattr(mzml, "_CHUNK_BYTES", chunk_bytes)
    assert scans(change) == [(6, [300.25, 400.5], [600.5, 801], False), (12, [], [], True)]


@pytest.mark.parametrize(
    ("change", "message", "line"),
    [
        (lambda text: "\n".join(text.splitlines()[:40]), "cut short", 40),
        (lambda text: text.replace("<binary>eA", "<binary>AA", 1), "cannot be read", 9),
        (lambda text: text.replace('Length="2"', 'Length="3"', 1), "should have 3", 9),
        (lambda text: text.replace("zlib", "MS-Numpress linear prediction"), "Convert again", 9),
        (
            lambda text: text.replace("UO:0000031", "").replace("minute", "hour"),
            "neither seconds nor minutes",
            9,
        ),
        (lambda text: text.replace("mzML", "mzXML"), "no mzML file", 1),
    ],
)
def test_bad_mzml(scans, change, message, line):
    with pytest.raises(InputError, match=message) as raised:
        scans(change)
    assert raised.value.line == line


@pytest.mark.parametrize(
    ("header", "is_named", "expected"),
    [
        ("Ratio H/L", False, 0.25),
        ("15N/14N", False, 0.25),
        ("Ratio.H.L.normalized", True, 0.25),
        ("RatioHeavyToLight", True, 0.25),
        ("L/H", False, 4),
        ("L/H leaf", True, 4),
        ("HL L/H", True, 4),
        ("24 h light", True, 4),
        ("2_h_L_H", True, 4),
    ],
)
def test_a_ratio_of_heavy_over_light_is_inverted(header, is_named, expected):
    content = table([("Protein", "Sequence", header), (locus(1), "AAK", 4)])
    assert read(content, "ratio", columns={"ratio": header} if is_named else {}) == [(expected,)]


@pytest.mark.parametrize(("header", "message"), [("log2(L/H)", "logarithms"), ("HL", "which way round")])
def test_a_ratio_of_a_doubtful_kind_is_refused(header, message):
    with pytest.raises(InputError, match=message):
        read(table([("Protein", header), (locus(1), 4)]), columns={"ratio": header})


def test_replicates_of_one_number_in_two_experiments_are_not_pooled():
    header = ("Protein", "Sequence", "Replicate", "Experiment", "Light", "Heavy")
    rows = [(locus(1), "AAK", 1, "forward", 2, 1), (locus(1), "AAK", 1, "reverse", 3, 6)]
    assert read(table([header, *rows]), "light", select=["reverse/1"]) == [(3,)]
    assert read(table([header, rows[0]]), "light", select=["1"]) == [(2,)]
    with pytest.raises(InputError, match='"forward/1", "reverse/1"'):
        read(table([header, *rows]))


def test_quantity_chooses_between_a_tables_intensities_and_areas():
    header = ("Protein", "Sequence", "Light intensity", "Heavy intensity", "Light area", "Heavy area")
    content = table([header, (locus(1), "AAK", 1, 2, 30, 40)])
    found = [read(content, "light", "heavy", quantity=each) for each in ("intensity", "area")]
    assert found == [[(1, 2)], [(30, 40)]]


def test_with_spectra_a_run_is_a_raw_file_and_not_a_replicate():
    content = table([("Protein", "Sequence", "Replicate", "Raw file"), (locus(1), "AAK", "one", "slice_1")])
    assert read(content, "run", **SPECTRA) == [("slice_1",)]


@pytest.mark.parametrize("header", ["{form} {name} Total Area", "{name} {form} Total Area"])
def test_a_skyline_replicate_may_have_light_in_its_name(header):
    names = ("WT", "WT light", "light 1")
    headers = [header.format(form=form, name=name) for name in names for form in ("light", "heavy")]
    content = table([("Protein", "Peptide", *headers), (locus(1), "AAK", 1, 2, 3, 4, 5, 6)])
    found = [read(content, "light", "heavy", select=[name])[0] for name in names]
    assert found == [(1, 2), (3, 4), (5, 6)]
