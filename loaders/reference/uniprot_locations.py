"""UniProt's column "Subcellular location [CC]"."""

import re
from collections.abc import Iterator

from ..columns.compartments import compartment_code

HEADER = "Subcellular location [CC]"

_START = "SUBCELLULAR LOCATION:"
# Older releases wrote evidence as "(Probable)", and an isoform's or a chain's name without brackets.
_NOT_LOCATIONS = re.compile(
    rf"\{{[^{{}}]*\}}|\[[^\]]{{0,500}}+\]:|\((?:By similarity|Probable|Potential)\)|Note=.*?(?={_START}|$)",
    re.DOTALL | re.IGNORECASE,
)
# These say nothing of which compartment.
_VAGUE = {"membrane", "endomembrane system"}
# Experimental evidence in a manual assertion, and two kinds of it: a direct and a high-throughput assay.
# A curator's inference (0000305) is none, even from a paper, nor is a mix with computation (0007744).
_EXPERIMENTAL = re.compile(r"(?i)\{[^{}]*?\bECO:(?:0000269|0000314|0007005)\b")
_EVIDENCE = re.compile(r"(?i)\{\s*ECO:\d{7}")
# Stands for experimental evidence while a comment is taken apart. No text has it.
_SHOWN = "\0"


def is_comment(cell: str) -> bool:
    """Tells whether a cell is UniProt's comment on subcellular location."""
    return cell.upper().startswith(_START)


def has_evidence(cell: str) -> bool:
    """Tells whether a cell is UniProt's comment with any code of evidence."""
    return is_comment(cell) and _EVIDENCE.search(cell) is not None


def plain_label(cell: str) -> str:
    """Reduces UniProt's comment to the locations of all isoforms, parted by semicolons.

    Topology, evidence and notes are left out. Any other cell is returned as it is.
    """
    if not is_comment(cell):
        return cell
    return "; ".join(dict.fromkeys(location for location, _ in _locations(cell)))


def experimental_label(cell: str) -> str:
    """Reduces UniProt's comment to the locations that have experimental evidence of their own.

    Evidence for the topology, a note or another location does not count. Any other cell has none.
    """
    locations = _locations(cell) if is_comment(cell) else ()
    return "; ".join(dict.fromkeys(location for location, is_shown in locations if is_shown))


def _locations(comment: str) -> Iterator[tuple[str, bool]]:
    """Yields each location of a comment, and whether an experiment has shown it."""
    bare = _NOT_LOCATIONS.sub(lambda found: _SHOWN if _EXPERIMENTAL.match(found[0]) else "", comment)
    for sentence in re.split(rf"(?i){_START}|\.(?:\s|;|$|(?={_SHOWN}))", bare):
        location = sentence.partition(";")[0].rpartition(":")[2]
        is_shown = location.rstrip().endswith(_SHOWN)
        outer, *inner = (part.strip() for part in location.replace(_SHOWN, "").split(","))
        if any("trans-golgi network" in part.lower() for part in inner):
            yield "TGN", is_shown
        elif inner and inner[0].lower() == "cytoskeleton":
            yield "Cytoskeleton", is_shown
        elif outer and outer.lower() not in _VAGUE:
            yield outer if compartment_code(outer) else outer.removesuffix(" membrane"), is_shown
