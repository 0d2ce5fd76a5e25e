"""A row of `thaledb diff`."""

from typing import NamedTuple

from duckdb import DuckDBPyConnection

Store = DuckDBPyConnection


class Change(NamedTuple):
    what: str
    name: str
    change: str
    before: str | None
    after: str | None
    rows_removed: int | None = None
    rows_added: int | None = None
    through: str = ""
    """The sources, parted by bars."""

    @classmethod
    def between(
        cls, what: str, name: str, before: str | None, after: str | None, through: str = ""
    ) -> "Change":
        change = "added" if before is None else "removed" if after is None else "changed"
        return cls(what, name, change, before, after, through=through)
