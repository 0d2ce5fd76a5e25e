"""A column of isotope labels, which says whether a row is of the light or the heavy form."""

import pyarrow as pa
import pyarrow.compute as pc

from ..table import Table
from ..table.names import name_key

_LIGHT, _HEAVY = "light|l|14N|N14|unlabell?ed", "heavy|h|15N|N15|labell?ed"


def holds_isotope_labels(table: Table, column: int) -> bool:
    """Tells whether a column that is headed as the label does hold isotope labels.

    A bare `label` or `form` must have light or heavy under it, since there 1 and -1 are targets and decoys.
    """
    return name_key(table.headers[column]) not in ("label", "form") or bool(
        table.matches(column, f"(?i)^({_LIGHT}|{_HEAVY})$").any()
    )


def heavy_flags(table: Table, column: int) -> pa.Array:
    """Returns whether each row is of the heavy form, with null where the cell is empty."""
    is_heavy = table.matches(column, f"(?i)^({_HEAVY}|1([.,]0)?|true|yes|wahr|vrai)$")
    is_light = table.matches(column, f"(?i)^({_LIGHT}|0([.,]0)?|false|no|falsch|faux)$")
    table.refuse(~(is_heavy | is_light | table.is_missing(column)), column, "is neither light nor heavy.")
    return pc.if_else(is_heavy | is_light, is_heavy, None)
