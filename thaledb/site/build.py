"""What the pages know of the build that a Datasette serves, and of the server."""

from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

from datasette.app import Datasette

from .workers import Workers


@dataclass(frozen=True)
class Build:
    database: Path
    filled: Collection[str]
    """The snapshot's tables that have rows."""
    simulated: bool
    profiler: Workers
    sql: Workers | None
    """None if SQL is switched off."""


class DatasetteOfBuild(Datasette):  # type: ignore[misc]
    def __init__(self, build: Build, **arguments: object) -> None:
        self.build = build  # first, since Datasette calls its plugins while it is made
        super().__init__(**arguments)
