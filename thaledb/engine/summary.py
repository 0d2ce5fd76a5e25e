"""What a rebuild or a check tells its caller."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from ..loaders.errors import file_position, quoted

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection


class FileSummary(NamedTuple):
    """The account of one file's rows."""

    source: str
    kind: str
    path: str
    rows_read: int
    rows_kept: int


class LoadNote(NamedTuple):
    """A row of load_note."""

    source: str | None
    path: str | None
    line: int | None
    level: str
    message: str

    def __str__(self) -> str:
        where = (
            f"source {quoted(self.source)}: {file_position(self.path, self.line)}: "
            if self.source and self.path
            else ""
        )
        return f"{self.level}: {where}{self.message}"


@dataclass(frozen=True)
class Summary:
    """What was read, what was noted, and how much the store holds."""

    files: list[FileSummary]
    notes: list[LoadNote]
    counts: dict[str, int]
    """The rows of the tables that the subjects count."""
    simulated: bool
    changed: bool = True
    """False if the store was up to date and nothing was built."""
    files_from_cache: int = 0
    missing_sources: list[str] = field(default_factory=list)
    """The optional sources that the store lacks."""

    @classmethod
    def of_store(
        cls, store: DuckDBPyConnection, counted: Iterable[str], simulated: bool, files_from_cache: int
    ) -> Summary:
        """Reads the summary from a new build, with the number of rows of each table in `counted`."""
        files = store.execute(
            f"select {', '.join(FileSummary._fields)} from source_file order by file_id"
        ).fetchall()
        notes = store.execute(f"select {', '.join(LoadNote._fields)} from load_note").fetchall()
        missing = store.execute("select source from missing_source").fetchall()
        counts = {table: store.execute(f"select count(*) from {table}").fetchall()[0][0] for table in counted}
        return cls(
            list(map(FileSummary._make, files)),
            list(map(LoadNote._make, notes)),
            counts,
            simulated,
            True,
            files_from_cache,
            [name for (name,) in missing],
        )

    @classmethod
    def of_unchanged(cls, saved: dict[str, Any]) -> Summary:
        """Restores the summary that a build recorded."""
        files, notes = list(map(FileSummary._make, saved["files"])), list(map(LoadNote._make, saved["notes"]))
        return cls(
            files,
            notes,
            saved["counts"],
            saved["simulated"],
            changed=False,
            files_from_cache=len(files),
            missing_sources=saved.get("missing_sources", []),
        )
