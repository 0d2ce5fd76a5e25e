"""Where the package keeps its schema and its SQL."""

from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).parents[1]
SCHEMA, SQL = PACKAGE / "schema", PACKAGE / "sql"
CHECKS, QUERIES = "checks", "queries"
"""The folders, within a subject's SQL, of its data checks and of the queries that Python runs."""


@cache
def read_query(subject: str, name: str) -> str:
    """Returns the text of sql/SUBJECT/queries/NAME.sql."""
    return (SQL / subject / QUERIES / f"{name}.sql").read_text("utf-8")
