"""What a search is made from: its settings and its loaded files."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import pyarrow as pa

from ...errors import SourceError
from ...loaders.errors import InputError
from ..cache import Entry
from ..inputs import Input

Keys = dict[str, Any]


@dataclass(frozen=True)
class Part:
    item: Input
    entry: Entry

    def has(self, table: str) -> bool:
        return table in self.entry.tables

    def read(self, table: str) -> pa.Table:
        return self.entry.read(table)

    def error(self, cause: str, line: int | None = None) -> SourceError:
        return self.item.error(InputError(cause, line))


def tables_of(parts: Sequence[Part], name: str) -> list[pa.Table]:
    return [part.read(name) for part in parts if part.has(name)]


def is_within(q_values: Any, limit: float, keys: Keys) -> Any:
    """A missing q-value passes. MSpC keeps only what is below the limit."""
    if limit >= 1:
        return ~(q_values > 1)
    return ~(q_values >= limit) if keys["rules"] == "mspc" else ~(q_values > limit)
