"""A database with every table, view, macro and description, and no data."""

import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import duckdb
import pyarrow as pa

from ..loaders.identifiers import exclusion_patterns
from ..manifest import Manifest
from ..store import DATABASE, prepare
from . import models
from .descriptions import describe, literal
from .provenance import Row

_OLDEST_CLIENT = "v1.4.0"


class Basis(NamedTuple):
    """All of a manifest that the definitions depend on."""

    excluded_pattern: str
    simulated: bool

    @classmethod
    def of(cls, manifest: Manifest) -> "Basis":
        return cls("|".join(exclusion_patterns(manifest.settings).values()), manifest.simulated)


@contextmanager
def open_database(path: Path, settings: Mapping[str, str]) -> Iterator[duckdb.DuckDBPyConnection]:
    with duckdb.connect(
        path, config={"storage_compatibility_version": _OLDEST_CLIENT, **settings}
    ) as connection:
        prepare(connection)
        yield connection
        # Closing would swallow a failure to write, and leave rows in the log beside the file.
        connection.execute("checkpoint")


@lru_cache(maxsize=2)
def blank_database(basis: Basis) -> bytes:
    with tempfile.TemporaryDirectory(prefix="thaledb-") as scratch:
        with open_database(path := Path(scratch, DATABASE), {}) as connection:
            connection.begin()
            for model in models.stored():
                connection.execute(model.sql.replace("$excluded_pattern", literal(basis.excluded_pattern)))
            for name, rows in describe(connection, basis.simulated).items():
                insert(connection, name, rows)
            connection.commit()
        return path.read_bytes()


def insert(connection: duckdb.DuckDBPyConnection, table: str, rows: pa.Table | Sequence[Row]) -> None:
    if len(rows):
        connection.register("new_rows", rows if isinstance(rows, pa.Table) else pa.Table.from_pylist(rows))
        connection.execute(f"insert into {table} by name from new_rows")
        connection.unregister("new_rows")
