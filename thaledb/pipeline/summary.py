"""What a rebuild or a check tells its caller."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from ..loaders.errors import place, quoted

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection


class FileSummary(NamedTuple):
    source: str
    kind: str
    path: str
    rows_read: int
    rows_kept: int


class LoadNote(NamedTuple):
    source: str | None
    path: str | None
    line: int | None
    level: str
    message: str

    def __str__(self) -> str:
        where = (
            f"source {quoted(self.source)}: {place(self.path, self.line)}: "
            if self.source and self.path
            else ""
        )
        return f"{self.level}: {where}{self.message}"


@dataclass(frozen=True)
class Summary:
    files: list[FileSummary]
    notes: list[LoadNote]
    counts: dict[str, int]
    """Rows of the main tables."""
    simulated: bool
    changed: bool = True
    """False if the store was up to date and nothing was built."""
    files_from_cache: int = 0

    @classmethod
    def of_store(cls, store: DuckDBPyConnection, simulated: bool, files_from_cache: int) -> Summary:
        files = store.execute(
            f"select {', '.join(FileSummary._fields)} from source_file order by file_id"
        ).fetchall()
        notes = store.execute(f"select {', '.join(LoadNote._fields)} from load_note").fetchall()
        counts = {
            table: store.execute(f"select count(*) from {table}").fetchall()[0][0]
            for table in (
                "protein",
                "npas",
                "marker_set",
                "sample",
                "search_psm",
                "spatial_dataset",
                "n15_rule",
                "sec_run",
                "network_edge",
            )
        }
        return cls(
            list(map(FileSummary._make, files)),
            list(map(LoadNote._make, notes)),
            counts,
            simulated,
            True,
            files_from_cache,
        )

    @classmethod
    def of_unchanged(cls, saved: dict[str, Any]) -> Summary:
        files, notes = list(map(FileSummary._make, saved["files"])), list(map(LoadNote._make, saved["notes"]))
        return cls(
            files, notes, saved["counts"], saved["simulated"], changed=False, files_from_cache=len(files)
        )
