"""A row of `thaledb diff`."""

from typing import NamedTuple

from duckdb import DuckDBPyConnection

Store = DuckDBPyConnection


class Change(NamedTuple):
    """One difference between two builds, such as in a setting, a file or a relation."""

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
        """Makes the change from one value to another: "added" or "removed" if one is None, else "changed"."""
        change = "added" if before is None else "removed" if after is None else "changed"
        return cls(what, name, change, before, after, through=through)
