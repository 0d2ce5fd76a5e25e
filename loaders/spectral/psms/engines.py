"""How each engine lays out its table of matches. A new one is an entry here."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from ...errors import InputError
from ...table import Table
from .matches import Traits


@dataclass(frozen=True)
class Engine:
    """The layout of one search engine's table of matches."""

    name: str
    signs: Sequence[str]
    """Headers that together only this engine writes."""
    columns: Mapping[str, Sequence[str]]
    """The headers of each role, in the engine's new versions and its old ones."""
    separator: str = ";"
    traits: Traits = field(default_factory=Traits)
    spills: bool = False
    """Whether further proteins stand in further cells."""
    writes_decoys_apart: bool = False
    """Whether decoys go to a file of their own, where they do not always have a prefix."""
    precursor: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """The further columns that 15N quantification needs."""


PLAIN = Engine(
    "a plain table",
    (),
    {
        "peptide": (
            *(
                "naked sequence",
                "peptide",
                "sequence",
                "peptide sequence",
                "base sequence",
                "stripped sequence",
            ),
            *("annotated sequence", "peptidoform", "pep_seq", "database peptide"),
        ),
        "proteins": (
            *("proteins", "protein", "protein ids", "protein accessions", "accessions", "accession"),
            *("master protein accessions", "protein accession", "protein id", "protein list", "prot_acc"),
        ),
        "run": (
            *("run", "raw file", "SpecFile", "file", "file name", "spectrum file", "experiment", "sample"),
            "File ID",
        ),
        "scan": ("scan", "ScanNum", "scan number", "first scan", "ScanNr", "scan no", "spectrum scan number"),
        "q_value": ("q-value", "PSM q-value", "Percolator q-value", "q", "spectrum_q"),
        "score": ("score",),
        "decoy": ("decoy", "is decoy", "reverse"),
        "contaminant": ("contaminant", "is contaminant", "potential contaminant"),
        "rank": ("rank", "hit rank", "PSM rank", "pep_rank"),
    },
    separator=",",
)
_SAGE = Engine(
    "Sage",
    ("scannr", "peptide", "label", "filename"),
    {
        "peptide": ["peptide"],
        "proteins": ["proteins"],
        "run": ["filename"],
        "scan": ["scannr"],
        "charge": ["charge"],
        "q_value": ["spectrum_q", "spectrum_fdr", "q_value"],
        "score": ["sage_discriminant_score", "discriminant_score", "hyperscore"],
        "decoy": ["label", "is_decoy"],
        "rank": ["rank"],
    },
    traits=Traits(has_chimeras=True),
    precursor={"rt": ["rt"], "mass": ["calcmass"]},
)
ENGINES = (
    Engine(
        "Morpheus",
        ("Base Peptide Sequence", "Morpheus Score"),
        {
            "peptide": ["Base Peptide Sequence"],
            "proteins": ["Protein Description"],
            "run": ["Filename"],
            "scan": ["Spectrum Number"],
            "charge": ["Precursor Charge"],
            "q_value": ["Q-Value (%)"],
            "score": ["Morpheus Score"],
            "decoy": ["Decoy?"],
        },
        traits=Traits(names_one_protein=True, has_chimeras=True),
        precursor={
            "modified": ["Peptide Sequence"],
            "rt_min": ["Retention Time (minutes)", "Retention Time (min)"],
            "mz": ["Precursor m/z"],
        },
    ),
    Engine(
        "MetaMorpheus",
        ("Base Sequence", "Full Sequence", "File Name"),
        {
            "peptide": ["Base Sequence"],
            "proteins": ["Protein Accession", "Accession"],
            "run": ["File Name"],
            "scan": ["Scan Number"],
            "charge": ["Precursor Charge"],
            "q_value": ["QValue"],
            "score": ["Score"],
            "decoy": ["Decoy/Contaminant/Target", "Decoy"],
            "contaminant": ["Decoy/Contaminant/Target", "Contaminant"],
        },
        separator="|",
        traits=Traits(marks_proteins=True, has_chimeras=True),
        precursor={"modified": ["Full Sequence"], "rt_min": ["Scan Retention Time"], "mz": ["Precursor MZ"]},
    ),
    Engine(
        "FragPipe",
        ("Spectrum", "Peptide", "Hyperscore"),
        {
            "peptide": ["Peptide"],
            "proteins": ["Protein"],
            "more_proteins": ["Mapped Proteins"],
            "spectrum": ["Spectrum"],
            "q_value": ["Qvalue"],
            "score": ["Probability", "PeptideProphet Probability", "Hyperscore"],
            "decoy": ["Is Decoy"],
        },
        separator=",",
        traits=Traits(is_filtered=True, has_chimeras=True),
        precursor={
            "modifications": ["Assigned Modifications"],
            "charge": ["Charge"],
            "rt_s": ["Retention"],
            "mz": ["Calculated M/Z"],
        },
    ),
    Engine(
        "MaxQuant",
        ("Raw file", "Scan number", "Sequence", "PEP"),
        {
            "peptide": ["Sequence"],
            "proteins": ["Proteins"],
            "run": ["Raw file"],
            "scan": ["Scan number"],
            "charge": ["Charge"],
            "score": ["PEP"],
            "decoy": ["Reverse", "Decoy"],
            "type": ["Type"],
        },
        traits=Traits(is_filtered=True, has_chimeras=True),
        precursor={"modified": ["Modified sequence"], "rt_min": ["Retention time"], "mz": ["m/z"]},
    ),
    Engine(
        "Percolator",
        ("PSMId", "peptide", "proteinIds"),
        {
            "peptide": ["peptide"],
            "proteins": ["proteinIds"],
            "run": ["filename"],
            "spectrum": ["PSMId"],
            "q_value": ["q-value"],
            "score": ["score"],
        },
        separator=",",
        traits=Traits(counts_each_row=True),
        spills=True,
        writes_decoys_apart=True,
    ),
    Engine(
        "Crux",
        ("scan", "sequence", "protein id"),
        {
            "peptide": ["sequence"],
            "proteins": ["protein id"],
            "run": ["file", "file_idx"],
            "scan": ["scan"],
            "charge": ["charge"],
            "q_value": [
                "percolator q-value",
                "tdc q-value",
                "mix-max q-value",
                "barista q-value",
                "q-ranker q-value",
            ],
            "score": [
                "percolator score",
                "combined p-value",
                "exact p-value",
                "tailor score",
                "e-value",
                "xcorr score",
                "res-ev p-value",
                "refactored xcorr",
            ],
            "decoy": ["target/decoy"],
            "rank": ["xcorr rank"],
        },
        separator=",",
        traits=Traits(counts_each_row=True),
        writes_decoys_apart=True,
        precursor={"mz": ["spectrum precursor m/z"]},
    ),
    Engine(
        "mokapot",
        ("mokapot q-value", "Peptide", "Proteins"),
        {
            "peptide": ["Peptide"],
            "proteins": ["Proteins"],
            "run": ["filename"],
            "spectrum": ["SpecId"],
            "scan": ["ScanNr"],
            "q_value": ["mokapot q-value"],
            "score": ["mokapot score"],
            "decoy": ["Label"],
        },
        traits=Traits(counts_each_row=True),
        spills=True,
    ),
    _SAGE,  # after mokapot, which may have the same signs
    replace(_SAGE, name="Sage's Parquet", signs=("scannr", "peptide", "is_decoy", "filename", "hyperscore")),
    Engine(
        "Comet",
        ("scan", "num", "plain_peptide"),
        {
            "peptide": ["plain_peptide"],
            "proteins": ["protein"],
            "scan": ["scan"],
            "charge": ["charge"],
            "score": ["e-value"],
            "rank": ["num"],
        },
        separator=",",
        precursor={
            "modified": ["modified_peptide"],
            "rt_s": ["retention_time_sec"],
            "mass": ["calc_neutral_mass"],
        },
    ),
)
ALL_HEADERS = [
    header for engine in ENGINES for headers in (engine.signs, *engine.columns.values()) for header in headers
]
_OTHER_TABLES = (
    (("Evidence IDs",), 'MaxQuant\'s table of peptides. Load msms.txt, or this as `kind = "peptides"`'),
    (
        ("MS/MS count", "Sequence"),
        'MaxQuant\'s evidence.txt, whose rows are features. Load msms.txt, or this as `kind = "peptides"`',
    ),
    (("Protein.Group", "Genes"), "DIA-NN's, which has intensities and no spectra to count"),
    (("Label", "ScanNr", "SpecId"), "Percolator's input. Load its output"),
)
_COUNT_HEADERS = ("# PSMs", "PSMs", "Spectral Count", "count", "spectra")


def recognise_engine(table: Table) -> Engine:
    """Returns the engine that wrote a table, or `PLAIN`. Refuses known tables that hold no single matches."""

    def has(headers: Sequence[str]) -> bool:
        return all(table.named([header]) for header in headers)

    if engine := next((engine for engine in ENGINES if has(engine.signs)), None):
        return engine
    for headers, what in _OTHER_TABLES:
        if has(headers):
            raise InputError(f"this is {what}.", table.header_line)
    if "peptide" not in table.options.columns and (counts := table.named(_COUNT_HEADERS)):
        raise table.error(
            f'going by "{table.names[counts[0]]}", the rows are counts and no single matches. '
            'Load the file as `kind = "peptides"`, or for NSAF as `kind = "counts"`.'
        )
    return PLAIN
