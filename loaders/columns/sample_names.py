"""A sample's name from its header or its raw file, and the form in which names are compared."""

import re

from .quantities import RAW_FILE_ENDING, quantity_of

_RUNNING_NUMBER = re.compile(r"^(\[\d+\] |[Xx]\.\d+\.\.)")  # Spectronaut's, and what R makes of it
_ENDING = re.compile(rf"(?i)(?<=.){RAW_FILE_ENDING}[\\/]?$")
_TEXT_ENDING = re.compile(r"(?i)\.(txt|csv|tsv|xlsx?)$")
_PATH = re.compile(r"^([A-Za-z]:|\.{0,2})/|\\")
_LOGARITHM = re.compile(r"(?i)(?<![a-z\d])log[ _.]?(2|10)(?![a-z\d])")
_COUNTS = re.compile(
    r"(?i)^(MS.MS.count|# PSMs|psm.count|Spectral.counts?)[\W_]+(?=.)|(?<=.).Spectral.Count$"
)


def sample_name(header: str) -> str:
    """Returns a header without the quantity's name, the folder and the raw file's ending."""
    name = header
    if quantity := quantity_of(header):
        name = _LOGARITHM.sub("", re.sub(quantity.pattern, "", header, count=1))
        name = re.sub(r"^[ _.:]*\((.*)\)$", r"\1", name).replace("()", "").lstrip(" _.:)").rstrip(" _.:")
        name = " ".join(name.split())
    return raw_file_name(name) or header


def raw_file_name(text: str) -> str:
    """Returns the name of a raw file, without its folder and its ending. Any other text stays as it is."""
    name, n_endings = _ENDING.subn("", _RUNNING_NUMBER.sub("", text))
    return re.split(r"[\\/]", name)[-1] if n_endings or _PATH.search(name) else name


def sample_key(text: str) -> str:
    """Returns what stays of a sample's name whichever program has written it, to match a sample sheet by."""
    words = re.findall(r"[^\W_]+", _COUNTS.sub("", sample_name(_TEXT_ENDING.sub("", text))).casefold())
    # R puts an X before a digit, and SDRF the reagent before a channel.
    return re.sub(r"^(x|tmt(pro)? ?|itraq ?)(?=\d)", "", " ".join(words))


def holds_counts(header: str) -> bool:
    """Tells whether a header says that its column counts spectra."""
    return re.search(r"(?i)count|PSM|spectra|SpC", header) is not None


def logarithm_in(header: str) -> str | None:
    """Returns "log2" or "log10" if a header says so."""
    found = _LOGARITHM.search(re.sub(r"(?<=\d)(?=[A-Z])", " ", header))
    return f"log{found[1]}" if found else None


def in_natural_order(name: str) -> str:
    """Returns a key by which rep_9 sorts before rep_10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), name.casefold())
