"""Every engine's layout gives the same matches. All values are made up."""

import gzip

import pytest

from tests.support import Loaded, table, workbook
from thaledb.loaders.errors import InputError
from thaledb.loaders.io.files import InputFile
from thaledb.loaders.options import ReadOptions
from thaledb.loaders.report import Report
from thaledb.loaders.spectral import whitelist
from thaledb.loaders.spectral.psms.matches import Mark
from thaledb.loaders.table import chunks

EXPECTED = [("run_a", 7, "AAMK", {"P1", "P2"}, 0.005), ("run_a", 8, "CCCK", {"P3"}, 0.5)]


def matches(content, name="made_up.txt", **options):
    rows = Loaded("psms", content, name, **options).rows(
        "matches", "run", "scan", "peptide", "proteins", "q_value"
    )
    return [
        (run.rpartition("/")[2].partition(".")[0], scan, peptide, set(proteins.split(";")) - {""}, q_value)
        for run, scan, peptide, proteins, q_value in rows
    ]


def marks(content, name="made_up.txt"):
    return [mark for (mark,) in Loaded("psms", content, name).rows("matches", "mark")]


def metamorpheus(accession):
    header = (
        "File Name",
        "Scan Number",
        "Base Sequence",
        "Full Sequence",
        accession,
        "Decoy/Contaminant/Target",
        "QValue",
    )
    return [
        header,
        ("run_a", 7, "AAMK", "x", "P1|P2", "T|D", 0.005),
        ("run_a", 8, "CCCK", "x", "P3", "D", 0.5),
    ]


def fragpipe(probability):
    return [
        (
            "Spectrum",
            "Peptide",
            "Hyperscore",
            probability,
            "Qvalue",
            "Is Decoy",
            "Protein",
            "Mapped Proteins",
        ),
        ("run_a.00007.00007.2", "AAMK", 9, 0.9, 0.005, "false", "P1", "P2"),
        ("run_a.00008.00008.3", "CCCK", 5, 0.1, 0.5, "true", "P3"),
    ]


SAGE = [
    ("peptide", "proteins", "filename", "scannr", "rank", "label", "hyperscore", "spectrum_q"),
    ("[+42.01]-AAM[+15.99]K", "P1;P2", "run_a.mzML", "controllerType=0 scan=7", 1, 1, 9, 0.005),
    ("DDDK", "P4", "run_a.mzML", "controllerType=0 scan=7", 2, 1, 8, 0.005),
    ("CCCK", "P3", "run_a.mzML", "controllerType=0 scan=8", 1, -1, -5.5, 0.5),
]
PERCOLATOR = [
    ("PSMId", "score", "q-value", "posterior_error_prob", "peptide", "proteinIds"),
    ("run_a_7_2_1", 9, 0.005, 0, "K.AAM[16]K.-", "P1", "P2"),
    ("run_a_8_2_1", -5, 0.5, 1, "-.CCCK.A", "P3"),
]
CRUX = [
    ("file", "scan", "charge", "xcorr score", "tdc q-value", "sequence", "protein id", "target/decoy"),
    ("/in/run_a.ms2", 7, 2, 9, 0.005, "AAM[15.99]K", "P1(3),P2(14)", "target"),
    ("/in/run_a.ms2", 8, 2, 5, 0.5, "CCCK", "P3(1)", "decoy"),
]
PLAIN = [
    ("Run", "Scan", "Sequence", "Proteins", "q-value", "decoy"),
    ("run_a", 7, "AAMK", "P1;P2", 0.005, "no"),
    ("run_a", 8, "CCCK", "P3", 0.5, "yes"),
]
PEPXML = """<?xml version="1.0"?>
<msms_pipeline_analysis xmlns="urn:made-up"><msms_run_summary base_name="/in/run_a">
<spectrum_query spectrum="run_a.7.7.2" start_scan="7" assumed_charge="2"><search_result>
<search_hit hit_rank="1" peptide="AAMK" protein="P1 words"><alternative_protein protein="P2"/>
<search_score name="expect" value="1e-5"/><search_score name="q-value" value="0.005"/></search_hit>
<search_hit hit_rank="2" peptide="DDDK" protein="P4"/></search_result></spectrum_query>
<spectrum_query spectrum="eight" start_scan="8"><search_result>
<search_hit hit_rank="1" peptide="CCCK" protein="P3">
<search_score name="expect" value="9"/><search_score name="q-value" value="0.5"/></search_hit>
</search_result></spectrum_query></msms_run_summary></msms_pipeline_analysis>
"""
MZIDENTML = """<MzIdentML>
<DBSequence id="d1" accession="P1" length="90"/>
<DBSequence id="d2" accession="P2"><Seq>GGAAMKGG</Seq></DBSequence>
<DBSequence id="d3" accession="P3" length="4"><Seq>CCCK</Seq></DBSequence>
<Peptide id="a"><PeptideSequence>AAMK</PeptideSequence></Peptide>
<Peptide id="c"><PeptideSequence>CCCK</PeptideSequence></Peptide>
<PeptideEvidence id="e1" dBSequence_ref="d1" peptide_ref="a"/>
<PeptideEvidence id="e2" dBSequence_ref="d2" peptide_ref="a"/>
<PeptideEvidence id="e3" dBSequence_ref="d3" peptide_ref="c" isDecoy="true"/>
<SpectraData id="s" location="file:///in/run_a.mgf"/>
<SpectrumIdentificationResult spectraData_ref="s" spectrumID="scan=7">
<SpectrumIdentificationItem rank="1" peptide_ref="a" passThreshold="true">
<PeptideEvidenceRef peptideEvidence_ref="e1"/><PeptideEvidenceRef peptideEvidence_ref="e2"/>
<cvParam name="MS-GF:PepQValue" value="0.9"/><cvParam name="MS-GF:QValue" value="0.005"/>
</SpectrumIdentificationItem></SpectrumIdentificationResult>
<SpectrumIdentificationResult spectraData_ref="s" spectrumID="index=0">
<SpectrumIdentificationItem rank="1" peptide_ref="c" passThreshold="true">
<PeptideEvidenceRef peptideEvidence_ref="e3"/><cvParam name="MS-GF:QValue" value="0.5"/>
</SpectrumIdentificationItem><cvParam name="scan number(s)" value="8"/></SpectrumIdentificationResult>
</MzIdentML>
"""
MZTAB = [
    ("MTD", "mzTab-version", "1.0.0"),
    ("MTD", "psm_search_engine_score[1]", "[MS, MS:1002354, PSM-level q-value, ]"),
    ("MTD", "ms_run[1]-location", "file:///in/run_a.mzML"),
    (
        "PSH",
        "sequence",
        "PSM_ID",
        "accession",
        "search_engine_score[1]",
        "spectra_ref",
        "opt_global_cv_MS:1002217_decoy_peptide",
    ),
    ("PSM", "AAMK", 1, "P1", 0.005, "ms_run[1]:scan=7", 0),
    ("PSM", "AAMK", 1, "P2", 0.005, "ms_run[1]:scan=7", 0),
    ("PSM", "CCCK", 2, "P3", 0.5, "ms_run[1]:scan=8", 1),
]
WITH_DECOY_MARKS = [
    *map(table, map(metamorpheus, ("Protein Accession", "Accession"))),
    *map(table, map(fragpipe, ("PeptideProphet Probability", "Probability"))),
    *map(table, (SAGE, CRUX, PLAIN, MZTAB)),
    MZIDENTML,
]
RESAVED = [
    gzip.compress(table(SAGE).encode()),
    gzip.compress(PEPXML.encode()),
    table(CRUX).encode("utf-16"),
    table(fragpipe("Probability"), ";").replace("0.005", "0,005").replace(";0.", ";0,").replace("\n", "\r\n"),
    workbook(matches=PLAIN),
]


@pytest.mark.parametrize(
    "content", [*WITH_DECOY_MARKS, table(PERCOLATOR), PEPXML, *RESAVED], ids=lambda _: ""
)
def test_the_same_matches_from_each(content):
    assert matches(content) == EXPECTED


@pytest.mark.parametrize("content", WITH_DECOY_MARKS, ids=lambda _: "")
def test_marked_decoys(content):
    assert marks(content) == [Mark.NONE, Mark.DECOY]


def test_percolators_file_of_decoys():
    assert marks(table(PERCOLATOR), "percolator.decoy.psms.txt") == [Mark.DECOY] * 2
    assert marks(table(PERCOLATOR), "target_decoy_search.target.psms.txt") == [Mark.NONE] * 2


@pytest.mark.parametrize(
    ("name", "run"), [("run_a_SII_7_1_7_2_1", "run_a"), ("run_a.7.7.2_1", "run_a"), ("decoy_0_7_2_1", "leaf")]
)
def test_the_run_in_percolators_names(name, run):
    content = table([PERCOLATOR[0], (name, *PERCOLATOR[1][1:])])
    assert matches(content, "leaf.target.psms.txt")[0][:2] == (run, 7)


@pytest.mark.parametrize(
    ("header", "cells"), [("decoy", ("0.0", "1.0")), ("decoy", "FT"), ("label", (1, -1))]
)
def test_flags_of_decoys(header, cells):
    content = table([("peptide", "proteins", header), *(("AAMK", "P1, P2", cell) for cell in cells)])
    loaded = Loaded("psms", content, columns={"decoy": header})
    assert loaded.rows("matches", "proteins", "mark") == [("P1;P2", Mark.NONE), ("P1;P2", Mark.DECOY)]


@pytest.mark.parametrize(
    ("header", "options", "sign"),
    [
        ("Expectation", {}, -1),
        ("p-value", {}, -1),
        ("-log10 e-value", {}, 1),
        ("merit", {}, 1),
        ("merit", {"lower_is_better": True}, -1),
    ],
)
def test_the_direction_of_a_score(header, options, sign):
    loaded = Loaded("psms", table([("peptide", header), ("AAMK", 1)]), columns={"score": header}, **options)
    assert loaded.rows("about", "sign") == [(sign,)]


def test_a_score_of_an_xml_file_can_be_named():
    assert Loaded("psms", PEPXML, columns={"score": "q-value"}).rows("matches", "score") == [(0.005,), (0.5,)]


def test_morpheus_gives_percent_and_one_protein():
    header = (
        "Filename",
        "Spectrum Number",
        "Spectrum Title",
        "Base Peptide Sequence",
        "Protein Description",
        "Morpheus Score",
        "Decoy?",
        "Q-Value (%)",
    )
    row = ("/in/run_a.raw", 7, 'File:"a.raw", "x', "AAMK", "P1 one; two", 9, "False", 0.5)
    assert matches(table([header, row])) == [("run_a", 7, "AAMK", {"P1"}, 0.005)]


@pytest.mark.parametrize("decoy", ["Reverse", "Decoy"])
def test_maxquant_leaves_out_second_peptides(decoy):
    rows = [
        ("Raw file", "Scan number", "Sequence", "Proteins", "Type", "PEP", decoy, "id"),
        ("run_a", 7, "AAMK", "P1;P2", "MULTI-MSMS", 0.001, "", 0),
        ("run_a", 7, "DDDK", "P4", "MULTI-SECPEP", 0.001, "", 1),
        ("run_a", 8, "CCCK", "", "MSMS", 0.9, "+", 2),
    ]
    loaded = Loaded("psms", table(rows))
    assert loaded.rows("matches", "peptide", "mark") == [("AAMK", Mark.NONE), ("CCCK", Mark.DECOY)]
    assert (loaded.rows("about", "score", "sign"), loaded.report.rows_kept) == ([("PEP", -1)], 2)


def test_metamorpheus_with_several_peptides_for_one_match():
    header, row, _ = metamorpheus("Accession")
    rows = [(*row[:2], peptides, *row[3:]) for peptides in ("AILK|ALLK", "AAAK|CCCK")]
    assert [row[2] for row in matches(table([header, *rows]))] == ["AILK"]


def test_mzidentml_gives_lengths_but_not_a_peptides():
    assert Loaded("psms", MZIDENTML).rows("proteins", "identifier", "length") == [("P1", 90), ("P2", 8)]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (PEPXML[:400], "line 6: the XML is damaged or cut short"),
        (PEPXML.replace("?>", '?>\n<!DOCTYPE x [<!ENTITY a "AAMK">]>'), "line 2: the XML declares an entity"),
        (MZIDENTML.replace('Evidence_ref="e2"', 'Evidence_ref="e9"'), "line 13: this element needs 'e9'"),
        ("<mzML/>", "neither mzIdentML nor pepXML"),
        (table(MZTAB[:3]), "no PSM section"),
        (table(SAGE)[:-12], "line 4: this row has 6 cells, but the header has 8. Is the file cut short"),
        (table(SAGE).replace("0.5\n", "50\n"), 'line 4, column "spectrum_q": "50" is no q-value'),
        (table(PLAIN).replace("CCCK", "C?K"), "line 3.*is not a peptide sequence"),
        (table([("Sequence", "# PSMs"), ("AAMK", 3)]), 'kind = "peptides"'),
        (table(PLAIN).replace("yes", "maybe"), 'line 3, column "decoy": "maybe" is neither yes nor no'),
        (table(PERCOLATOR).replace("run_a_8_2_1", "odd"), 'line 3, column "PSMId": "odd" names no run'),
        (table([("a", "b"), ("x1", 3)]), "no search engine is recognised"),
    ],
    ids=lambda _: "",
)
def test_errors(content, message):
    with pytest.raises(InputError, match=message):
        Loaded("psms", content)


@pytest.fixture
def long_file(monkeypatch):
    monkeypatch.setattr(chunks, "_HEAD_BYTES", 3000)
    monkeypatch.setattr(chunks, "_CHUNK_BYTES", 1000)
    return [SAGE[0], *(("AAMK", "P1", "run_a", scan, 1 + scan % 2, 1, 9.5, 0.005) for scan in range(400))]


@pytest.mark.parametrize(
    "change",
    [
        lambda line: line,
        lambda line: f"\n{line}",
        lambda line: line.replace("\n", "\r\n"),
        lambda line: line.replace("P1", '"P1"'),
        lambda line: table(SAGE[:1]) + line,
        lambda line: line.replace("\n", "\t\n"),
    ],
)
def test_later_chunks_are_read_like_the_first(long_file, change):
    lines = table(long_file).splitlines(keepends=True)
    lines[301] = change(lines[301])
    loaded = Loaded("psms", "".join(lines))
    assert matches("".join(lines)) == [("run_a", scan, "AAMK", {"P1"}, 0.005) for scan in range(0, 400, 2)]
    assert loaded.rows("matches", "line")[-1] == ("".join(lines).count("\n") - 1,)
    assert (loaded.report.rows_read, loaded.notes().count("left out")) == (400, 1)


def test_a_late_fault_has_its_line(long_file):
    long_file[301] = (*long_file[301][:-1], "low")
    with pytest.raises(InputError, match='line 302, column "spectrum_q": "low" is not a number'):
        Loaded("psms", table(long_file))


@pytest.mark.parametrize(
    "content",
    [
        "GFP,tag\nAT1G00001,one\n",
        "Our own list\n\nGFP;tag\nAT1G00001;one\n",
        "Subunit\tLocus\ntag\tGFP\none\tAT1G00001\n",
        "tag,GFP\none,AT1G00001\n",
    ],
)
def test_a_whitelist(lab, content):
    rows = whitelist.load(InputFile(lab.write("list.txt", content)), ReadOptions(), Report())["whitelist"]
    assert rows.drop_columns("line").to_pydict() == {
        "identifier": ["GFP", "AT1G00001"],
        "name": ["tag", "one"],
    }
