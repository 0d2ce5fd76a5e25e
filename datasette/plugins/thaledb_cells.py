"""Readable numbers, and links from Datasette's tables and query results to the proteins' pages."""

from datasette import hookimpl
from markupsafe import Markup

from thaledb.export.cell_text import readable_number
from thaledb.site.blocks import PROTEIN_HEADERS, address


@hookimpl
def render_cell(value: object, column: str) -> Markup | None:
    """Rounds a float for reading, and links a protein's identifier to its page. Other cells get None."""
    if isinstance(value, float):
        return Markup('<span class="number" title="{}">{}</span>').format(value, readable_number(value))
    name = value.get("value") if isinstance(value, dict) else value  # a foreign key comes with its label
    if column in PROTEIN_HEADERS and isinstance(name, str):
        return Markup('<a href="{}">{}</a>').format(address("protein", name), name)
    return None
