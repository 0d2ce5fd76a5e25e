"""The rows of a build's SQLite snapshot, as pages ask for them."""

import re
import sqlite3
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from ..errors import DeclarationError
from ..subjects.registry import project

Row = dict[str, Any]


class NotFoundError(Exception):
    """The store has nothing of the name in an address."""


@dataclass(frozen=True)
class Snapshot:
    """A connection to a build's SQLite snapshot, which gives rows as dictionaries."""

    connection: sqlite3.Connection
    filled: Collection[str]
    """The tables that have rows."""

    def rows(self, query: str, *parameters: object) -> list[Row]:
        """Runs a query. It gives no rows if the store was built before a table that it reads was added."""
        try:
            cursor = self.connection.execute(query, parameters)
        except sqlite3.OperationalError as error:
            if not (missing := re.fullmatch(r"no such table: (\w+)", str(error))):
                raise
            if missing[1] not in project().models.published:
                raise DeclarationError(
                    f"A page reads {missing[1]}, which is in no store's snapshot."
                ) from error
            return []
        names = [column[0] for column in cursor.description]
        return [dict(zip(names, row, strict=True)) for row in cursor]

    def values(self, query: str, *parameters: object) -> list[Any]:
        """Runs a query, and returns the values of its first column."""
        return [next(iter(row.values())) for row in self.rows(query, *parameters)]

    def named(self, table: str, column: str, name: str, what: str) -> Row:
        """Returns the first row whose `column` is `name`, or raises NotFoundError, calling it a `what`."""
        if not (found := self.rows(f"select * from {table} where {column} = ?", name)):
            raise NotFoundError(f'There is no {what} "{name}" in this store.')
        return found[0]


def grouped(rows: list[Row], column: str) -> dict[Any, list[Row]]:
    """Groups rows by their value in a column, in the order in which the values first appear."""
    groups: dict[Any, list[Row]] = {}
    for row in rows:
        groups.setdefault(row[column], []).append(row)
    return groups
