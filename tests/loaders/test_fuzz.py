"""Seeded damage to made-up files of every format gives a result or a clean error, and nothing else.

THALEDB_FUZZ_ROUNDS sets the cases for each sample, and THALEDB_FUZZ_SEED another series of them.
"""

import bz2
import gzip
import io
import lzma
import os
import re
import signal
import tempfile
import zipfile
from contextlib import contextmanager
from pathlib import Path
from random import Random
from typing import NamedTuple

import numpy as np
import pytest

from tests.intensities import test_loaders as intensities
from tests.loaders import test_table_reader as tables
from tests.n15 import test_loaders as n15
from tests.reference import test_known_pair_loaders as known
from tests.reference import test_loaders as reference
from tests.reference import test_orthologues as orthologues
from tests.sec import test_loaders as sec
from tests.spatial import r_files
from tests.spatial import test_loaders as spatial
from tests.spectral import test_psm_loader as psm
from tests.support import LOADERS, as_bytes, locus, paxdb, read_manifest, table, workbook
from thaledb.analytics.n15.peptides import ALKYLATED, Chemistry
from thaledb.demo.mzml_writer import Scan, write_mzml
from thaledb.errors import ManifestError
from thaledb.loaders.columns.peptide_sequences import listed_modifications, with_modifications
from thaledb.loaders.errors import InputError
from thaledb.loaders.io.files import InputFile
from thaledb.loaders.n15 import spectra
from thaledb.loaders.report import Report
from thaledb.loaders.spectral.psms.engines import ENGINES

ROUNDS = int(os.environ.get("THALEDB_FUZZ_ROUNDS", "5"))
SEED = os.environ.get("THALEDB_FUZZ_SEED", "")
A, B, C = map(locus, (1, 2, 3))
NUMBERS = [
    *b"0 -1 -0 1e308 -1e308 1e999 1e-999 nan inf -inf 0x1f 1,5 1.234 1_0 2.5 40000 3000000000 1e19".split(),
    *(b"", b"9" * 20, b"9" * 400, b"9" * 5000, "\u0663".encode(), "\u00b2".encode()),
]
ODD = [
    *NUMBERS,
    *map(
        str.encode,
        [
            "NA",
            "-",
            ".",
            ",",
            ";",
            "|",
            '"',
            "'",
            "#",
            ">",
            "<",
            "(",
            ")",
            "[",
            "]",
            "{",
            "}",
            "*",
            "\\",
            "/",
            "=",
            ":",
            "@",
            "+",
            "%",
            "?",
            "&",
            "true",
            "Total",
            "REV_a",
        ],
    ),
    *map(
        str.encode,
        ["٣", "²", "İ", "ß", "\u2212", "\u2028", "\x85", "\xa0", "\ufeff", "🌱", "\x1c", "\x0b"],
    ),
    *(b"", b"", b" ", b"\t", b"\n", b"\r", b"\0", b"\xff", b'"a\nb"'),
    *(b"a1;" * 40 + b" a b", b"(" * 3000, b"[" * 3000, A.encode()),
]


class Sample(NamedTuple):
    kind: str
    content: str | bytes
    options: dict = {}  # noqa: RUF012
    name: str = "made_up.txt"


def _on_pieces(pattern):
    """Damage to what the pattern finds: lines, cells, words or attributes."""

    def damage(data, random):
        parts = re.split(b"(" + pattern + b")", data)
        if len(parts) < 2:
            return data
        one, other = (random.randrange(1, len(parts), 2) for _ in range(2))
        match random.randrange(8):
            case 0:
                parts[one] = b""
            case 1:
                parts[one] = (parts[one] + parts[one + 1][:1]) * random.choice((1, 1, 40)) + parts[one]
            case 2:
                parts[one], parts[other] = parts[other], parts[one]
            case 3:
                parts[one] = parts[other]
            case 4:
                odd = random.choice(ODD)
                parts[1::2] = [odd if part == parts[one] else part for part in parts[1::2]]
            case _:
                parts[one] = random.choice(ODD)
        return b"".join(parts)

    return damage


def _flipped(data, random):
    at = random.randrange(len(data))
    return data[:at] + bytes([data[at] ^ 1 << random.randrange(8)]) + data[at + 1 :]


def _inserted(data, random):
    at = random.randrange(len(data))
    return data[:at] + random.choice(ODD) + data[at:]


def _column_changed(data, random):
    separator = b"\t" if b"\t" in data else b","
    rows = [line.split(separator) for line in data.split(b"\n")]
    column, odd = random.randrange(max(map(len, rows))), random.choice(ODD)
    first, new = random.choice([(0, []), (1, []), (1, [odd]), (1, [odd]), (0, [odd])])
    for row in rows[first:]:
        row[column : column + 1] = new if row != [b""] else []
    return b"\n".join(map(separator.join, rows))


def _number_changed(data, random):
    numbers = list(re.finditer(rb"(?<![\w:.])\d+(?:\.\d+)?(?![\w.])", data)) or list(
        re.finditer(rb"\d+|$", data)
    )
    found = random.choice(numbers)
    return data[: found.start()] + random.choice(NUMBERS) + data[found.end() :]


DAMAGES = [
    *[_number_changed] * 3,
    _flipped,
    _inserted,
    _column_changed,
    lambda data, random: data[: random.randrange(len(data))],
    lambda data, random: data[random.randrange(len(data)) :],
    *map(_on_pieces, (rb"[^\n]*\n", rb"[^\t,\n]+", rb"[^\t,\n]+", rb"\w+", rb"\d+(?:\.\d+)?")),
]
XML_DAMAGES = list(map(_on_pieces, (rb' \w+="[^"]*"', rb'(?<==")[^"]*', rb'(?<==")[^"]*', rb"<[^<>]*/>")))


def damaged(data, random):
    if data.startswith(b"PK") and random.random() < 0.7:  # else a checksum is all that would be tried
        parts = members(data)
        name = random.choice(
            [name for name in parts if re.search("sheet|Strings|workbook|content|csv", name)]
        )
        return zipped(parts | {name: damaged(parts[name], random)})
    damages = DAMAGES + XML_DAMAGES * 4 * data.startswith(b"<")
    for _ in range(random.choice((1, 1, 2, 3))):
        data = data and random.choice(damages)(data, random)
    return data


def members(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(parts, method=zipfile.ZIP_DEFLATED):
    """With no date, so that the cases are the same in each run."""
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, content in parts.items():
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return packed.getvalue()


def xlsx(rows):
    return zipped({name: part for name, part in members(workbook(s=rows)).items() if "core" not in name})


def ods(rows, repeats=1):
    cell = (
        '<table:table-cell office:value-type="string" table:number-columns-repeated="{}"><text:p>{}</text:p>'
    )
    lines = (
        f'<table:table-row table:number-rows-repeated="{repeats}">'
        + "".join(cell.format(repeats, each) + "</table:table-cell>" for each in row)
        + "</table:table-row>"
        for row in rows
    )
    sheet = f'<table:table table:name="s">{"".join(lines)}</table:table>'
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f"<office:document-content>{sheet}</office:document-content>",
        }
    )


def made_up_mzml():
    mz = np.array([300.25, 400.5])
    with tempfile.TemporaryDirectory() as folder:
        write_mzml(
            path := Path(folder, "a.mzML"), [Scan(6, mz, mz * 2), Scan(9, mz, mz, precursor_mz=400.5)], 2
        )
        return path.read_text()


def engine_table(engine):
    cells = {
        **dict.fromkeys(("peptide", "modified"), "AAMK"),
        **dict.fromkeys(("proteins", "more_proteins"), A),
        **dict.fromkeys(("decoy", "contaminant"), "target"),
        **{"run": "a", "spectrum": "a.7.7.2", "q_value": 0.005, "modifications": "3M(15.9949)"},
    }
    row = dict.fromkeys(engine.signs, 1)
    row |= {names[0]: cells.get(role, 1) for role, names in {**engine.precursor, **engine.columns}.items()}
    return table([row, *[row.values()] * 3])


MZML = made_up_mzml()
MSNSET = r_files.msnset(spatial.READ, "abc")
COUNTS = tables.CLEAN.encode()
FASTA = (
    f">{A}.1 | Symbols: ONE, UNO | a kinase | chr1:1-9 FORWARD LENGTH=6\nYGG\nFM*\n"
    ">sp|Z9Z901|ONE_ARATH A kinase OS=Made up OX=3702 GN=ONE\nMKK\n"
    f">{B}.1 pep gene:{B} gene_symbol:TWO description:A lyase [Source:X]\nMXK\n"
    f">lcl|1 [gene=SIX] [locus_tag={C}] [protein_id=NP_000001.1]\nMM\n"
)
SKYLINE = [
    ("Protein", "Peptide Modified Sequence", "Replicate", "Isotope Label Type", "Fragment Ion", "Area"),
    *((A, "AC[+57]K", "a", form, ion, 8) for form in ("light", "heavy") for ion in ("precursor", "y5")),
]
PIVOTED = [
    ("Protein", "Peptide", "light a Total Area", "heavy a Total Area"),
    (A, "AK", 1, 2),
    (B, "GK", 3, 4),
]
PEPTIDE_REPORT = [
    (
        "",
        "Acc #",
        "z",
        "DB Peptide",
        "Variable Mods",
        "Int Pk 1",
        "Int Pk 2",
        "CS Pk 1",
        "CS Pk 2",
        "L/H Intensity",
    ),
    *(("[1]", A, 2, "AMK", "Oxidation@2", 100, 300, 0.9, 0.8, ratio) for ratio in (0.333, ">12.5", "high")),
]
PROTEIN_REPORT = [("Rank", "Acc #", "Med L/H I", "Q1", "Q3", "Num"), (1, A, 2, 1, 3, 4), (2, B, 6, 5, 7, 8)]
MODIFIED_PEPXML = psm.PEPXML.replace(
    '<alternative_protein protein="P2"/>',
    '<modification_info mod_nterm_mass="43.018">'
    '<mod_aminoacid_mass position="3" mass="147.03"/></modification_info>',
).replace('start_scan="7"', 'start_scan="7" precursor_neutral_mass="480.2" retention_time_sec="9"')
MODIFIED_MZIDENTML = psm.MZIDENTML.replace(
    "</Peptide>",
    '<Modification location="2" monoisotopicMassDelta="15.99">'
    '<cvParam name="Oxidation"/></Modification></Peptide>',
).replace('rank="1"', 'rank="1" chargeState="2" experimentalMassToCharge="365.2"')
MODIFIED_MZTAB = [
    *psm.MZTAB[:3],
    (*psm.MZTAB[3], "modifications", "charge", "retention_time"),
    *((*row, "3-UNIMOD:35", 2, 9.5) for row in psm.MZTAB[4:]),
]
SAMPLES = {
    "FASTA": Sample("fasta", FASTA),
    "catalogue": Sample(
        "proteins",
        table(
            [
                ("id", "length", "MW [kDa]", "symbol", "sequence"),
                (A, 3, 49.5, "ONE", "MKK"),
                (B, 2, 7, "TWO", "MK"),
            ]
        ),
    ),
    "aliases": Sample(
        "aliases",
        table([("From", "Entry", "Gene Names"), (A, "Z9Z901; Z9Z902", "ONE UNO2;1"), (B, "Z9Z903", "")]),
    ),
    "GMT": Sample("annotations", table([("1.10", "na", A, B), ("2", "x", A)]), name="sets.gmt"),
    "GAF": Sample(
        "annotations",
        "!gaf-version: 2.2\n"
        + table(reference.gaf_row(each, "GO:0000001") for each in ("located_in", "NOT|x", "enables")),
    ),
    "MapMan": Sample(
        "annotations",
        table(
            [
                ("BINCODE", "NAME", "IDENTIFIER", "DESCRIPTION", "TYPE"),
                ("'1'", "'PS'"),
                ("'1.10'", "'PS.light'", f"'{A}'", "''", "T"),
                ("'1.1'", "'PS.dark'", "'sucrose'", "''", "M"),
            ]
        ),
    ),
    "terms": Sample(
        "annotations",
        table(
            [("Entry", "Gene Ontology (GO)"), ("Z9Z901", "a [GO:0000001]; x [GO:0000002]"), (A, "GO:0000003")]
        ),
    ),
    "markers": Sample(
        "markers",
        table([("id", "location", "score"), (A, "plastid", 0.9), (B, "ER;Golgi", 0.5), (C, "nucleus", 1)]),
        {"high_confidence": True},
    ),
    "SUBA": Sample(
        "markers",
        table(
            [
                ("locus", "location_consensus", "Location GFP"),
                (A, "plastid", "nucleus:21908688;plastid:in house"),
                (B, "cytosol", ""),
            ]
        ),
    ),
    "UniProt": Sample(
        "markers",
        table(
            [
                ("Entry", "Gene Names (ordered locus)", "Subcellular location [CC]"),
                (
                    "Z9Z901",
                    f"{A} {B}",
                    "SUBCELLULAR LOCATION: [Isoform 1]: Plastid, chloroplast {ECO:1}. Nucleus. Note=x.",
                ),
            ]
        ),
    ),
    "PaxDb": Sample("paxdb", paxdb({A: 10.5, B: 3, C: 0})),
    "pasted": Sample("list", f'My list:\n1. {A} (a kinase)\n- {B};{C}\nc("Z9Z901", "PIP2;1")\n'),
    "list in a table": Sample("list", COUNTS, {"columns": {"count": 2}}),
    "list in FASTA": Sample("list", FASTA),
    "counts": Sample("counts", COUNTS),
    "two header rows": Sample(
        "counts",
        table([("Protein", "leaf", "", "root", ""), ("", 1, 2, 1, 2), (A, 5, 6, 7, 8), (B, 0, 1, 0, 2)]),
    ),
    "stated header": Sample("counts", tables.SAME["units row"], {"header": [1, 2]}),
    "long counts": Sample(
        "counts",
        table(
            [
                ("protein", "sample", "replicate", "count", "length"),
                (A, "a", 1, 3, 90),
                (A, "a", 2, 4, 90),
                (B, "b", 1, 5, 80),
            ]
        ),
    ),
    "many rows": Sample("counts", table(tables.LARGE[:400], ",")),
    **{
        name: Sample("counts", tables.SAME[name])
        for name in ("utf-16", "cp1252", "quoted", "spaces", "thousands points")
    },
    "gzip": Sample("counts", gzip.compress(COUNTS, mtime=0)),
    "bzip2": Sample("counts", bz2.compress(COUNTS)),
    "xz": Sample("counts", lzma.compress(COUNTS)),
    **{
        f"zip {method}": Sample("counts", zipped({"a.csv": COUNTS}, method))
        for method in (zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA)
    },
    "xlsx": Sample("counts", xlsx([tables.HEADER, *tables.ROWS])),
    "ods": Sample("counts", ods([tables.HEADER, *tables.ROWS])),
    "peptides": Sample(
        "peptides",
        table(
            [
                ("Annotated Sequence", "Master Protein Accessions", "# PSMs"),
                ("[K].AAMK.[A]", f"{A}; {B}", 3),
                ("GGM(ox)K", C, 1),
            ]
        ),
    ),
    **{engine.name: Sample("psms", engine_table(engine)) for engine in ENGINES},
    **{f"15N {engine.name}": Sample("n15", engine_table(engine), n15.SPECTRA) for engine in ENGINES},
    "plain PSMs": Sample("psms", table(psm.PLAIN)),
    "PSMs in chunks": Sample("psms", table([psm.SAGE[0], *psm.SAGE[1:] * 900])),
    "Morpheus's summary": Sample("psms", table([("Dataset", "Target PSMs"), ("a.raw", 3), ("AGGREGATE", 3)])),
    "Morpheus's groups": Sample(
        "psms",
        table(
            [
                ("Protein Description", "Protein Sequence", "Number of Proteins in Group", "Q-Value (%)"),
                ("P1 a;; P2 b", "MK;; MMK", 2, 0),
                ("P3", "AK", 1, 1),
            ]
        ),
    ),
    "MaxQuant's groups": Sample(
        "psms",
        table(
            [
                ("Protein IDs", "Majority protein IDs", "Sequence lengths", "Q-value", "Reverse", "id"),
                ("P1;P2", "P1", "90;80", 0, "", 0),
                ("P3", "P3", 70, 0.01, "+", 1),
            ]
        ),
    ),
    **{
        f"{name} as {kind}": Sample(kind, content, options)
        for name, content in {
            "pepXML": MODIFIED_PEPXML,
            "mzIdentML": MODIFIED_MZIDENTML,
            "mzTab": table(MODIFIED_MZTAB),
        }.items()
        for kind, options in (("psms", {}), ("n15", n15.SPECTRA))
    },
    **{
        f"Skyline {form} as {kind}": Sample(kind, table(rows, ","))
        for form, rows in (("long", SKYLINE), ("pivoted", PIVOTED))
        for kind in ("srm", "n15")
    },
    "intensities": Sample("n15", table(n15.PLAIN)),
    "ratios": Sample("n15", table([("Protein", "Ratio H/L"), (A, 4), (B, 0.5)])),
    "identifications": Sample(
        "n15",
        table(
            [
                ("id", "sequence", "Modifications", "charge", "scan", "rt_min", "label"),
                (A, "AMK", "Oxidation@2", 2, 7, 1.5, "15N"),
                (B, "SK", "1xPhospho [S1]", 3, 8, 2.5, "14N"),
            ]
        ),
        n15.SPECTRA,
    ),
    **{
        f"Prospector's {name}": Sample("n15", n15.report(rows[0], rows[1:], {2: "made/up"}))
        for name, rows in (("peptides", PEPTIDE_REPORT), ("proteins", PROTEIN_REPORT))
    },
    "mzML": Sample("spectra", MZML),
    "plain mzML": Sample("spectra", n15.with_shared_terms(n15.uncompressed(MZML))),
    "spectrum": Sample("spectra", table([("m/z", "intensity"), (300.25, 5), (300.5, 7), (301, 0)])),
    "wide run": Sample("sec", table(sec.wide("F{}"))),
    "run by pattern": Sample("sec", table(sec.wide("a{}b")), {"fractions": r"a(.+)b"}),
    "long run": Sample("sec", table([("protein", "fraction", "intensity"), *sec.long()])),
    "MaxQuant's run": Sample("sec", sec.MAXQUANT),
    "standards": Sample(
        "standards", table([("name", "mass_kda", "fraction"), ("a", 669, 3), ("b", 158, 9.5), ("c", 44, 14)])
    ),
    "whitelist": Sample("whitelist", table([("Subunit", "Locus"), ("tag", "GFP"), ("one", A)])),
    "map": Sample("spatial", table([spatial.HEADER, *spatial.ROWS])),
    "rds": Sample("spatial", gzip.decompress(r_files.save_rds(MSNSET))),
    "RData": Sample("spatial", gzip.decompress(r_files.save(made_up=MSNSET))),
    "members": Sample(
        "complexes",
        table([("complex", "protein", "subunit", "copies"), *((*row, "s", 2) for row in known.MEMBERS)]),
    ),
    "Complex Portal": Sample(
        "complexes",
        table(
            [
                (
                    "#Complex ac",
                    "Recommended name",
                    "Identifiers (and stoichiometry) of molecules in complex",
                ),
                ("x", "made up", f"CHEBI:1(2)|{A}(1)|[{B},{C}](0)"),
                ("y", "too", f"{A}(1)|{C}(2)"),
            ]
        ),
    ),
    **{
        f"intensities, {name}": Sample("intensities", content)
        for name, content in intensities.LAYOUTS.items()
    },
    "Progenesis": Sample("intensities", table(intensities.PROGENESIS)),
    "Perseus": Sample("intensities", intensities.PERSEUS),
    "DIA-NN's report": Sample("intensities", table(intensities.DIA_NN)),
    "DIA-NN's Parquet": Sample("intensities", intensities.parquet(intensities.DIA_NN)),
    "Spectronaut's report": Sample("intensities", intensities.SPECTRONAUT),
    "design": Sample("design", table([("sample", "condition", "batch"), ("a", "wt", 1), ("b", "ko", 2)])),
    **{f"orthologues, {name}": Sample("orthologues", content) for name, content in orthologues.FORMS.items()},
    "complexes by line": Sample("complexes", table([("x", A, B, C), ("y", A, C)])),
    "BioGRID": Sample("interactions", known.BIOGRID, {"taxon": 3702}),
    "MITAB": Sample(
        "interactions",
        table(known.mitab("uniprotkb:Z9Z901", f"uniprotkb:Z9Z90{n}") for n in (2, 3)),
        {"min_score": 0.45},
    ),
    "STRING": Sample(
        "interactions",
        table(
            [
                ("protein1", "protein2", "combined_score"),
                (f"3702.{A}", f"3702.{B}", 900),
                (f"3702.{B}", f"3702.{C}", 150),
            ],
            " ",
        ),
    ),
}


@contextmanager
def patience(seconds=20):
    """A pattern that backtracks without end is a fault too."""

    def give_up(*_):
        pytest.fail("this input takes far too long")

    before = signal.signal(signal.SIGVTALRM, give_up)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)


def load(sample, folder):
    (path := folder / sample.name).write_bytes(as_bytes(sample.content))
    kind, file, report = LOADERS[sample.kind], InputFile(path), Report()
    for found in kind.load(file, kind.options(**sample.options), report).values():
        found.validate(full=True)
    if sample.kind == "spectra":
        assert all(len(each.mz) == len(each.intensity) for each in spectra.surveys(file))
        assert all(np.isfinite(each.time_s) for each in spectra.headers(file))
    assert 0 <= report.rows_kept <= report.rows_read
    return report


def fuzz(name, content, read, error_type, rounds=ROUNDS):
    for number in range(rounds):
        data = damaged(as_bytes(content), Random(f"{SEED} {name} {number}"))
        try:
            with patience():
                read(data)
        except error_type as error:
            assert str(error).encode(errors="strict")
        except BaseException as error:
            error.add_note(f"Round {number} of {name}: {data[:3000]!r}")
            raise


def test_every_kind_has_a_sample():
    assert {sample.kind for sample in SAMPLES.values()} == set(LOADERS)


@pytest.mark.parametrize("name", SAMPLES)
def test_damaged_files(name, tmp_path):
    sample = SAMPLES[name]
    assert load(sample, tmp_path).rows_kept
    fuzz(name, sample.content, lambda data: load(sample._replace(content=data), tmp_path), InputError)


def changed(name, old, new):
    assert old in SAMPLES[name].content
    return SAMPLES[name]._replace(content=SAMPLES[name].content.replace(old, new, 1))


@pytest.mark.parametrize(
    ("sample", "message"),
    [
        (Sample("psms", "a1;" * 40 + " a b\tyes\n"), "no header|no search engine"),
        (
            Sample("n15", table([("sequence", "light", "heavy"), ("", 1, 2)])),
            'no peptide sequences in "sequence"',
        ),
        (changed("pepXML as psms", 'charge="2"', 'charge="40000"'), "line 4: 40000 is no charge"),
        (changed("pepXML as n15", 'sec="9"', 'sec="inf"'), "line 4: .*infinite retention time"),
        (changed("MaxQuant's groups", "90", "9" * 20), "line 2: .*not a list of lengths"),
        (changed("MaxQuant's groups", "90", "9" * 5000), "line 2: .*not a list of lengths"),
        (changed("mzML", '"0.100000"', '"nan"'), "line 9: .*nan as a time"),
    ],
    ids=lambda _: "",
)
def test_faults_that_fuzzing_found(sample, message, tmp_path):
    with patience(), pytest.raises(InputError, match=message):
        load(sample, tmp_path)


@pytest.mark.parametrize(
    ("name", "before", "sign"),
    [("FASTA", "lyase", " "), ("UniProt", "Note", "{"), ("pasted", "(a kinase", " ")],
)
def test_a_long_run_of_one_sign_is_read_in_good_time(name, before, sign, tmp_path):
    with patience():
        assert load(changed(name, before, sign * 300_000 + before), tmp_path).rows_kept


@pytest.mark.filterwarnings("error")
def test_a_charge_of_zero_gives_no_mz():
    content = SAMPLES["15N Comet"].content.replace(f"{A}\t1", f"{A}\t0", 1)
    assert n15.read(content, "mz", **n15.SPECTRA)[0] == (None,)


CHEMISTRY = Chemistry(ALKYLATED, {})
NOTATIONS = [
    "[Phospho]?[Acetyl]-AM[+15.9949]C[UNIMOD:4]K-[Amidated]",
    "_(Acetyl (Protein N-term))AM(Oxidation (M))CK_",
    "K.n[43]AoxM[147]C+57.021K.-",
    "Acetyl-A(Label:15N(1))M(Label:15N(1)+Oxidation)K[UniProt:N6-acetyllysine on K]-Amidated",
    "Oxidation@2=14;2M(15.9949), N-Term(Acetyl); 2xPhospho [S3; T5]",
]


def read_notation(data):
    text = data.decode(errors="replace")
    for notation in (text, with_modifications("AMK", listed_modifications(text))):
        peptide = CHEMISTRY.parse(notation)
        assert peptide.unknown or (np.isfinite(peptide.mass_da) and peptide.sequence.isalpha())


@pytest.mark.parametrize("notation", NOTATIONS)
def test_damaged_peptides_are_read_or_named_as_unknown(notation):
    fuzz(notation, notation, read_notation, (), 10 * ROUNDS)


@pytest.mark.parametrize("text", ["AKp", "[Phosph"])
def test_a_stray_p_is_unknown(text):
    assert "p" in CHEMISTRY.parse(text).unknown


@pytest.mark.parametrize(
    ("cell", "name"), [("a\nb", "a\nb"), ("Oxidation@" + "9" * 4500, "Oxidation")], ids=["lines", "site"]
)
def test_odd_listed_modifications_have_no_site(cell, name):
    assert listed_modifications(cell) == [(None, name)]


MANIFEST = """title = "made up"
include = ["other.toml"]
[settings]
decoy_prefixes = ["REV_"]
default_markers = "places"
[[source]]
name = "places"
kind = "markers"
path = "a.txt"
header = [1, 2]
encoding = "cp1250"
columns = { id = "Accession", compartment = 2 }
[[source]]
name = "day"
kind = "sec"
path = "a.*"
fractions = 'F(\\d+)'
calibration = { slope = -3.4, intercept = 59.0 }
[[source]]
name = "mix"
kind = "n15"
path = ["a.txt"]
spectra = "a.txt"
light = "wild"
heavy = "mutant"
rt_window_s = [-20, 15]
modifications = { Tag = "H(3) C(2) N" }
[[contrast]]
name = "both"
test = "mutant"
control = "wild"
"""


def read_as_manifest(data, folder):
    (folder / "a.txt").write_bytes(COUNTS)
    (folder / "other.toml").write_text("")
    (folder / "sources.toml").write_bytes(as_bytes(data))
    return read_manifest(folder / "sources.toml")


def test_damaged_manifests(tmp_path):
    assert len(read_as_manifest(MANIFEST, tmp_path).sources) == 3
    fuzz("manifest", MANIFEST, lambda data: read_as_manifest(data, tmp_path), ManifestError, 20 * ROUNDS)


def test_a_number_too_long_for_python_in_a_manifest(tmp_path):
    with pytest.raises(ManifestError, match="a number is too long"):
        read_as_manifest("a = " + "9" * 5000, tmp_path)
