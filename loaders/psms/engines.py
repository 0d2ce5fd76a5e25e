"""How each engine lays out its table of matches. A new one is an entry here."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ..errors import InputError
from ..table import Table


@dataclass(frozen=True)
class Engine:
    name: str
    signs: Sequence[str]
    """Headers that together only this engine writes."""
    columns: Mapping[str, Sequence[str]]
    """By role, new names and old."""
    separator: str = ";"
    spectrum_separator: str | None = None
    """For a spectrum's name that is the run's and three numbers, such as run.scan.scan.charge."""
    traits: Mapping[str, bool] = field(default_factory=dict)


PLAIN = Engine(
    "a plain table",
    (),
    {
        "peptide": (
            "peptide",
            "sequence",
            "peptide sequence",
            "base sequence",
            "stripped sequence",
            "annotated sequence",
        ),
        "proteins": ("proteins", "protein", "protein ids", "protein accessions", "accessions", "accession"),
        "run": ("run", "raw file", "file", "file name", "spectrum file", "experiment", "sample"),
        "scan": ("scan", "scan number", "first scan"),
        "q_value": ("q-value", "PSM q-value", "Percolator q-value", "q"),
        "score": ("score",),
        "decoy": ("decoy", "is decoy", "reverse"),
        "rank": ("rank", "hit rank"),
    },
    traits={"has_chimeras": True},
)
_ENGINES = (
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
        separator="",
        traits={"names_one_protein": True},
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
        traits={"has_chimeras": True},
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
            "contaminant": ["Is Contaminant"],
        },
        separator=",",
        spectrum_separator=".",
        traits={"is_filtered": True, "has_chimeras": True},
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
        traits={"is_filtered": True, "has_chimeras": True},
    ),
    Engine(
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
            "decoy": ["label"],
            "rank": ["rank"],
        },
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
        spectrum_separator="_",
    ),
    Engine(
        "Crux",
        ("scan", "sequence", "protein id"),
        {
            "peptide": ["sequence"],
            "proteins": ["protein id"],
            "run": ["file"],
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
            ],
            "decoy": ["target/decoy"],
            "rank": ["xcorr rank"],
        },
        separator=",",
    ),
)
ALL_HEADERS = [
    header
    for engine in _ENGINES
    for headers in (engine.signs, *engine.columns.values())
    for header in headers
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
    def has(headers: Sequence[str]) -> bool:
        return all(table.named([header]) for header in headers)

    if engine := next((engine for engine in _ENGINES if has(engine.signs)), None):
        return engine
    for headers, what in _OTHER_TABLES:
        if has(headers):
            raise InputError(f"this is {what}.", table.header_line)
    if "peptide" not in table.options.columns and (counts := table.named(_COUNT_HEADERS)):
        raise table.error(
            f'going by "{table.names[counts[0]]}", the rows are counts and no single matches. Load the file as '
            '`kind = "peptides"`, or as `kind = "counts"`, which gives NSAF too.'
        )
    return PLAIN
