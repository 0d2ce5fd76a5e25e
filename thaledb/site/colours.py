"""One colour for each compartment. Nine are from Paul Tol's muted scheme, for colour-blind readers."""

import zlib

from ..loaders.columns.compartments import UNASSIGNED, compartment_code

ACCENT, CONTRAST, MUTED, INK = "#0077BB", "#EE7733", "#B8BEC4", "#1C2733"
SERIES = (ACCENT, CONTRAST, "#009988", "#EE3377", "#33BBEE", "#CC3311", "#777777")

_OF_COMPARTMENTS = {
    "CYT": "#88CCEE",
    "ER": "#44AA99",
    "EXC": "#3B3B3B",
    "GLG": "#AA4499",
    "MT": "#CC6677",
    "NCL": "#332288",
    "PLTD": "#117733",
    "PM": "#882255",
    "PRX": "#999933",
    "VAC": "#DDCC77",
    UNASSIGNED: "#DDDDDD",
    # Common in plant marker sets, and so never alike.
    "postgolgi": "#F2A900",
    "ribosome": "#EE7733",
    "tgn": "#0077BB",
}
_OF_OTHERS = ("#EE7733", "#0077BB", "#8C6D46", "#F2A900", "#7F8C99", "#EE3377")


def colour_of(label: str) -> str:
    """Returns the colour of a compartment or class.

    A part, such as the stroma, has its organelle's colour. Any other label gets a colour from its text, and
    so always has the same one too.
    """
    known = _OF_COMPARTMENTS.get(compartment_code(label) or label.lower())
    return known or _OF_OTHERS[zlib.crc32(label.lower().encode()) % len(_OF_OTHERS)]
