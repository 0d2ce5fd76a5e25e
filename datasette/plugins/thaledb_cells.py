"""Readable numbers, and links from query results to proteins."""

from typing import Any

from datasette import hookimpl
from datasette.utils import tilde_encode
from markupsafe import Markup

from thaledb.cells import readable_number


@hookimpl
def render_cell(
    value: object, column: str, table: str | None, database: str, datasette: Any
) -> Markup | None:
    if isinstance(value, float):
        return Markup('<span class="number" title="{}">{}</span>').format(value, readable_number(value))
    # Tables have their links from foreign keys.
    if table is None and column == "protein_id" and isinstance(value, str):
        path = f"{datasette.urls.table(database, 'protein')}/{tilde_encode(value)}"
        return Markup('<a href="{}">{}</a>').format(path, value)
    return None
