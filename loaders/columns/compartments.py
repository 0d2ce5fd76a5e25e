"""From a location as people write it to the ten compartments of Hooper et al. (2017)."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cache

UNASSIGNED = "unassigned"

# Each compartment's name, then the other words for it or for a part that only it has.
COMPARTMENTS = {
    "CYT": ("cytosol", "cytosolic", "cytoplasm", "cytoplasmic", "cyto"),
    "ER": ("endoplasmic reticulum",),
    "EXC": ("extracellular", "cell wall", "apoplast", "apoplastic", "secreted", "ex"),
    "GLG": ("Golgi",),
    "MT": ("mitochondrion", "mitochondria", "mitochondrial", "mito", "mit", "cristae"),
    "NCL": ("nucleus", "nuclear", "nuclei", "nuc", "nucleolus", "nucleoplasm", "chromatin", "non chromatin"),
    "PLTD": (
        *("plastid", "plastids", "plastidial", "plastidic", "ptd", "chloroplast", "chloroplasts"),
        *("chloroplastic", "chloro", "amyloplast", "chromoplast", "etioplast", "leucoplast", "thylakoid"),
        *(
            "thylakoids",
            "thy",
            "stroma",
            "stromal",
            "str",
            "plastoglobule",
            "plastoglobules",
            "plastoglobuli",
        ),
    ),
    "PM": ("plasma membrane", "cell membrane", "plasmalemma", "plasmamembrane"),
    "PRX": ("peroxisome", "peroxisomes", "peroxisomal", "perox", "glyoxysome", "microbody"),
    "VAC": ("vacuole", "vacuoles", "vacuolar", "tonoplast"),
}
_CODES = {word.lower(): code for code, words in COMPARTMENTS.items() for word in (code, *words)}
_ORGANELLE = re.compile(rf"\b({'|'.join(sorted(_CODES, key=len, reverse=True))})\b")
# Words that narrow a location down without moving it. Not "network": the trans-Golgi network is no Golgi.
_PARTS = {
    *("membrane", "membranes", "lumen", "lumenal", "luminal", "matrix", "inner", "outer", "envelope", "env"),
    *("intermembrane", "space", "apparatus", "stack", "body", "complex", "region", "cis", "medial", "trans"),
    *("rough", "smooth", "integral", "peripheral", "side", "soluble", "nucleoid", "pore", "speckle"),
    *("lytic", "central", "plant", "type", "protein", "proteins", "storage", "of", "the"),
}
_IS_PART = re.compile("thy|str|plastoglob|cristae|nucleol|nucleop|chromatin|non chr|tonoplast|cell wall")
_NO_LOCATION = {UNASSIGNED, "unknown", "unclear", "undefined", "unclassified", "not assigned", "no data"}


@cache
def compartments_of(label: str) -> tuple[str, ...]:
    """Returns the distinct compartments that a label names. One that fits none stays as it is written."""
    found = []
    for part in filter(None, (part.strip(" .") for part in re.split(r"[,;|]", label))):
        # "ER/Golgi" is two locations, but "TGN/EE" is the name of one.
        halves = [compartment_code(half) for half in re.split(r"(?i)[/+&]| and | or ", part)]
        if all(halves):
            found += halves
        elif part.lower() not in _NO_LOCATION and not (found and _narrows_down(part)):
            found.append(compartment_code(part) or part)
    return tuple(dict.fromkeys(filter(None, found)))


def _narrows_down(part: str) -> bool:
    """Tells whether the words only narrow a location down, as in "mitochondrion, inner membrane".

    UniProt's plain "membrane" does not: it is a location of its own.
    """
    words = set(re.findall(r"[^\W_]+", part.lower()))
    return words <= _PARTS and words != {"membrane"}


def compartment_code(label: str) -> str | None:
    """Returns the code of the one compartment that a label names, such as PLTD for "stroma", or None."""
    words = " ".join(re.findall(r"[^\W_]+", label.lower()))
    codes = {_CODES[word] for word in _ORGANELLE.findall(words)}
    rest = set(_ORGANELLE.sub("", words).split())
    if not codes and rest & {"envelope", "env"}:
        codes = {"PLTD"}  # in plants, an envelope with no owner is the plastid's
    return codes.pop() if len(codes) == 1 and rest <= _PARTS else None


def names_compartment(label: str) -> bool:
    """Tells whether a label names at least one of the ten compartments."""
    return any(compartment in COMPARTMENTS for compartment in compartments_of(label))


def alike_classes(labels: Iterable[str]) -> list[list[str]]:
    """Finds sets of labels that differ only in case, punctuation, a plural or a compartment's synonym."""
    by_words = defaultdict(list)
    for label in labels:
        words = " ".join(re.findall(r"[^\W_]+", label.lower()))
        # A part such as the stroma is another class than its organelle.
        words = _ORGANELLE.sub(
            lambda found: found[0] if _IS_PART.match(found[0]) else _CODES[found[0]], words
        )
        by_words[re.sub(r"\b(apparatus|complex)\b|s\b| ", "", words)].append(label)
    return [alike for alike in by_words.values() if len(alike) > 1]
