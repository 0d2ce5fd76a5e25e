"""Headers of no known engine that could stand over runs, spectra, q-values or decoys, told by their words."""

import re

from ..table.names import name_key

_OPTIONAL_OF_MZTAB = re.compile(r"(?i)^opt_(global|ms_run\[\d+\])_")
_Q_VALUE = re.compile(
    r"(?!.*(local|count|number|fdrscore|confidence|threshold|cutoff))"
    r"(.*(?<!se)qval.*|.*fdr.*|(spectrum|psm|peptide|protein|pg|precursor)?q(percent)?)"
)
_OF_MORE_THAN_A_MATCH = re.compile(
    r"(?!.*(psm|spectrum)).*(pep|prot(?!eome)|^pg|pgq|group|gene|site|precursor)"
)
_OF_A_NUMBER = (
    r"(?!.*(cumul|count|number|score|ratio|rate|prefix|sequence|paired|index|percent|qval|fdr"
    r"|psms|peptides|groups))"
)
_DECOY = re.compile(
    rf"{_OF_A_NUMBER}(.*decoy.*|(is)?(rev|reversed?|target)(hit|match|psm)?|td|td(label|class))"
)
_CONTAMINANT = re.compile(rf"{_OF_A_NUMBER}(.*contam.*|(is)?crap)")
_ID = r"(name|id|idx|index|no|nr|num|number|path|label)?s?"
_RAW = r"(raw|rawdata|spec|spectrum|spectra|spectral|source|input|data|ms|ms2|mzml|mgf|reference|original|r)"
_FILE = re.compile(rf"{_RAW}?file{_ID}|(lc)?(ms)?run{_ID}|(raw|mzml)(name|path)?|injection{_ID}")
_FILE_NUMBER = re.compile(r".*file(id|idx|index|no|nr|num|number)")
_SAMPLE = re.compile(
    rf"(bio(logical)?|tech(nical)?|ms|msms|lcms)?(sample|experiment|exp|dataset|condition|replicate|rep){_ID}"
)
_FRACTION = re.compile(rf"(fraction|frac|(gel)?(slice|band)){_ID}")
_SPECTRUM = re.compile(
    r"(spec|spectrum|spectra|scan|pepscan|native|spectrumnative)(title|id|name|ref|reference|index|idx)"
    r"|spectrum|title|usi|(pep)?query(id|idx|number)?"
)


def header_key(header: str) -> str:
    """Returns the `name_key` of a header, without what mzTab puts before its optional columns."""
    return name_key(_OPTIONAL_OF_MZTAB.sub("", header))


def is_q_value(header: str) -> bool:
    """Tells whether a header names a q-value or an FDR, of whatever level."""
    return _Q_VALUE.fullmatch(header_key(header)) is not None


def is_psm_q_value(header: str) -> bool:
    """Tells whether a header names a q-value of PSMs, and not of peptides or proteins."""
    return is_q_value(header) and not _OF_MORE_THAN_A_MATCH.match(header_key(header))


def is_decoy_flag(header: str) -> bool:
    """Tells whether a header could stand over the marks of decoys and targets."""
    return _DECOY.fullmatch(header_key(header)) is not None


def is_contaminant_flag(header: str) -> bool:
    """Tells whether a header could stand over the marks of contaminants."""
    return _CONTAMINANT.fullmatch(name_key(header)) is not None


def is_raw_file(header: str) -> bool:
    """Tells whether a header could stand over raw files, by name or by number."""
    return _FILE.fullmatch(name_key(header)) is not None


def is_file_number(header: str) -> bool:
    """Tells whether a header stands over numbers of raw files, which hold within one search alone."""
    return _FILE_NUMBER.fullmatch(name_key(header)) is not None


def is_sample(header: str) -> bool:
    """Tells whether a header could stand over samples, or over a part of their names such as a replicate."""
    return _SAMPLE.fullmatch(name_key(header)) is not None


def is_fraction(header: str) -> bool:
    """Tells whether a header could stand over the fractions of a sample."""
    return _FRACTION.fullmatch(name_key(header)) is not None


def is_spectrum(header: str) -> bool:
    """Tells whether a header could stand over the titles or identifiers of spectra."""
    return _SPECTRUM.fullmatch(name_key(header)) is not None
