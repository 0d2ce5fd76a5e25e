"""A small made-up file of every format."""

import bz2
import gzip
import io
import lzma
import tempfile
import zipfile
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from tests.intensities import test_loaders as intensities
from tests.loaders import test_table_reader as tables
from tests.n15 import test_loaders as n15
from tests.n15.made_up_mzml import of_every_kind
from tests.reference import provider_files
from tests.reference import test_known_pair_loaders as known
from tests.reference import test_loaders as reference
from tests.reference import test_orthologues as orthologues
from tests.sec import test_loaders as sec
from tests.spatial import r_files
from tests.spatial import test_loaders as spatial
from tests.spectral import test_psm_loader as psm
from tests.support import locus, paxdb, table, workbook
from thaledb.demo.mzml_writer import Scan, write_mzml
from thaledb.loaders.spectral.psms.engines import ENGINES

A, B, C = map(locus, (1, 2, 3))


class Sample(NamedTuple):
    kind: str
    content: str | bytes
    options: dict = {}  # noqa: RUF012
    name: str = "made_up.txt"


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


def parquet(cells):
    pq.write_table(cells, saved := io.BytesIO())
    return saved.getvalue()


NESTED_PARQUET = parquet(
    pa.table(
        {
            "sequence": ["AAMK", "CCCK"],
            "modifications": [[{"name": "Oxidation", "position": 3}], []],
            "proteins": [[A, B], [B]],
            "qvalue": pa.array([0.05, 0.5], pa.float32()),
            "is_decoy": [False, True],
        }
    )
)
UNKNOWN_ENGINE = [
    (
        "Title",
        "pep_seq",
        "prot_acc",
        "Sample Name",
        "rep",
        "RT",
        "Ions score",
        "qval",
        "Target/Decoy",
        "contam",
    ),
    ("a.7.7.2", "K.AAMK2.A", f"['{A}', '{B}']", "x", 1, 1.5, 30, 0.005, "T", "no"),
    (
        "b.7.7.2",
        "CCCK/3",
        f"{A} | Symbols: ONE, UNO | x; y, {B} | Symbols: | z",
        "x",
        2,
        2.5,
        9,
        0.5,
        "D",
        "no",
    ),
]
SAMPLES = {
    **{f"provider: {name}": Sample(*file) for name, file in provider_files.FILES.items()},
    "PSMs in Parquet": Sample("psms", NESTED_PARQUET),
    "PSMs of an unknown engine": Sample("psms", table(UNKNOWN_ENGINE)),
    "run in wells": Sample(
        "sec", table([("id", *(f"s{n}_{'EF'[n // 4]}{n % 4 + 1}" for n in range(8))), (A, *range(8))])
    ),
    "row names from R": Sample("counts", table([("a1", "a2", "a3"), (A, 1, 2, ""), (B, 3, 4, "")])),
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
    "list in a table": Sample("list", tables.CLEAN, {"columns": {"count": 2}}),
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
    "mzML of every kind of scan": Sample("spectra", of_every_kind()),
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
