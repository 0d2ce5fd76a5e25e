"""The loaded files of a search engine, and what they say of the search as a whole."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import PurePosixPath

import pyarrow as pa

from ...engine.task_inputs import LoadedFile
from ...errors import SourceError
from ...loaders.errors import InputError
from ...loaders.spectral.psms.matches import Traits
from ...loaders.spectral.psms.scores import Score
from .keys import SearchKeys


@dataclass
class EngineFile:
    """One file of a search: of matches, of protein groups, a summary or a side file."""

    loaded: LoadedFile
    _small_tables: dict[str, pa.Table] = field(default_factory=dict)

    @property
    def path(self) -> str:
        return self.loaded.path

    @property
    def folder(self) -> PurePosixPath:
        return PurePosixPath(self.path).parent

    @cached_property
    def score(self) -> Score:
        """What its matches are ranked by. The name is empty if there is nothing."""
        if not self.has("about"):
            return Score("", 1)
        return Score(*(self.read("about")[name][0].as_py() for name in ("score", "sign", "direction")))

    @cached_property
    def traits(self) -> Traits:
        """How the engine writes its matches."""
        if not self.has("about"):
            return Traits()
        return Traits(*(self.read("about")[name][0].as_py() for name in Traits._fields))

    @property
    def unread(self) -> str:
        """The values of its matches that could serve as a q-value or a score, as a list for a message."""
        return str(self.read("about")["unread"][0].as_py()) if self.has("about") else ""

    def has(self, table: str) -> bool:
        return table in self.loaded.entry.tables

    def read(self, table: str) -> pa.Table:
        """Reads one of its tables. All but the matches, which may be large, are kept for the next time."""
        if table == "matches":
            return self.loaded.entry.read(table)
        if table not in self._small_tables:
            self._small_tables[table] = self.loaded.entry.read(table)
        return self._small_tables[table]

    def error(self, cause: str, line: int | None = None) -> SourceError:
        return self.loaded.error(InputError(cause, line))


def tables_of(files: Sequence[EngineFile], name: str) -> list[pa.Table]:
    """Reads the table of this name from each file that has one."""
    return [file.read(name) for file in files if file.has(name)]


def group_tables(files: Sequence[EngineFile], keys: SearchKeys) -> list[pa.Table]:
    """Reads the engine's tables of protein groups, unless the source asks for parsimony."""
    return tables_of(files, "members") if keys.groups == "engine" else []


def has_engines_groups(files: Sequence[EngineFile], keys: SearchKeys) -> bool:
    """Tells whether one table groups the proteins of the whole search."""
    tables = group_tables(files, keys)
    return len(tables) == 1 and len(tables[0]) > 0 and tables[0]["is_of_search"][0].as_py()


def keeps_decoys(files: Sequence[EngineFile], keys: SearchKeys) -> bool:
    """Tells whether decoys and contaminants count, as MSpC counts whatever is among the engine's groups."""
    return keys.rules == "mspc" and has_engines_groups(files, keys)
