"""UniProt's column "Subcellular location [CC]"."""

import re

from ..columns.compartments import compartment_code

HEADER = "Subcellular location [CC]"

_START = "SUBCELLULAR LOCATION:"
# Older releases wrote evidence as "(Probable)", and an isoform's or a chain's name without brackets.
_NOT_LOCATIONS = re.compile(
    rf"\{{[^{{}}]*\}}|\[[^\]]{{0,500}}+\]:|\((?:By similarity|Probable|Potential)\)|Note=.*?(?={_START}|$)",
    re.DOTALL,
)
# These say nothing of which compartment.
_VAGUE = {"membrane", "endomembrane system"}


def is_comment(cell: str) -> bool:
    """Tells whether a cell is UniProt's comment on subcellular location."""
    return cell.upper().startswith(_START)


def plain_label(cell: str) -> str:
    """Reduces UniProt's comment to the locations of all isoforms, parted by semicolons.

    Topology, evidence and notes are left out. Any other cell is returned as it is.
    """
    if not is_comment(cell):
        return cell
    locations = []
    for sentence in re.split(rf"(?i){_START}|\.(?:\s|;|$)", _NOT_LOCATIONS.sub("", cell)):
        outer, *inner = (part.strip() for part in sentence.partition(";")[0].rpartition(":")[2].split(","))
        if any("trans-golgi network" in part.lower() for part in inner):
            locations.append("TGN")
        elif inner and inner[0].lower() == "cytoskeleton":
            locations.append("Cytoskeleton")
        elif outer and outer.lower() not in _VAGUE:
            locations.append(outer if compartment_code(outer) else outer.removesuffix(" membrane"))
    return "; ".join(dict.fromkeys(locations))
