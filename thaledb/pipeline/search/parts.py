"""What a search is made from: its settings and its loaded files."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import PurePosixPath
from typing import Any

import pyarrow as pa

from ...analytics.arrays import Floats, Mask
from ...errors import SourceError
from ...loaders.errors import InputError
from ..cache import Entry
from ..inputs import Input

Keys = dict[str, Any]


@dataclass
class Part:
    item: Input
    entry: Entry
    _small_tables: dict[str, pa.Table] = field(default_factory=dict)

    @property
    def folder(self) -> PurePosixPath:
        return PurePosixPath(self.item.path).parent

    @cached_property
    def about(self) -> dict[str, Any]:
        """For a file of matches: its score and its engine's traits."""
        return dict(self.read("about").to_pylist()[0])

    def has(self, table: str) -> bool:
        return table in self.entry.tables

    def read(self, table: str) -> pa.Table:
        if table == "matches":
            return self.entry.read(table)
        if table not in self._small_tables:
            self._small_tables[table] = self.entry.read(table)
        return self._small_tables[table]

    def error(self, cause: str, line: int | None = None) -> SourceError:
        return self.item.error(InputError(cause, line))


def tables_of(parts: Sequence[Part], name: str) -> list[pa.Table]:
    return [part.read(name) for part in parts if part.has(name)]


def group_tables(parts: Sequence[Part], keys: Keys) -> list[pa.Table]:
    return tables_of(parts, "members") if keys["groups"] == "engine" else []


def has_engines_groups(parts: Sequence[Part], keys: Keys) -> bool:
    """Whether one table groups the proteins of the whole search."""
    tables = group_tables(parts, keys)
    return len(tables) == 1 and len(tables[0]) > 0 and tables[0]["is_of_search"][0].as_py()


def keeps_decoys(parts: Sequence[Part], keys: Keys) -> bool:
    """MSpC counts whatever is among the engine's groups, contaminants too."""
    return keys["rules"] == "mspc" and has_engines_groups(parts, keys)


def is_within(q_values: Floats, limit: float, keys: Keys) -> Mask:
    """A missing q-value passes. MSpC keeps only what is below the limit."""
    return ~(q_values >= limit) if keys["rules"] == "mspc" and limit < 1 else ~(q_values > limit)
