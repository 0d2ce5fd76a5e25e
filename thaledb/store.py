"""Opening a store."""

from __future__ import annotations

import os
import warnings
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from .errors import SimulatedDataWarning, StoreError
from .version import FORMAT_VERSION

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

DATABASE = "thaledb.duckdb"
SNAPSHOT = "thaledb.sqlite"
SIMULATED_NOTICE = (
    "SIMULATED DATA: this store was built from simulated sources. Its figures are not measurements."
)


def connect(store: str | os.PathLike[str] = "store") -> DuckDBPyConnection:
    """A read-only connection to the store's current build, with thaledb's functions.

    It keeps showing that build; connect again after a rebuild.
    """
    connection = open_store(store)
    if is_simulated(connection):
        warnings.warn(SIMULATED_NOTICE, SimulatedDataWarning, stacklevel=2)
    return connection


def open_store(store: str | os.PathLike[str]) -> DuckDBPyConnection:
    import duckdb

    path = store_file(store, DATABASE)
    try:
        connection = duckdb.connect(path, read_only=True)
        prepare(connection)
        [(version,)] = connection.execute("select format_version from store_info").fetchall()
    except duckdb.Error as error:
        raise StoreError(f"{Path(store) / DATABASE} cannot be opened: {error}") from error
    try:
        check_format(version, store)
    except StoreError:
        connection.close()
        raise
    return connection


def check_format(version: int, store: str | os.PathLike[str]) -> None:
    if version > FORMAT_VERSION:
        raise StoreError(
            f"{store} has format {version}, but this thaledb reads up to {FORMAT_VERSION}. Upgrade it."
        )


def store_file(store: str | os.PathLike[str], name: str) -> Path:
    """The file of the current build. Each build has a path of its own, so no cache can serve an older one."""
    path = (Path(store) / name).resolve()
    if Path(store).is_file():
        raise StoreError(f"{store} is a file. Give the store's folder instead.")
    if not path.is_file():
        raise StoreError(
            f"There is no store in {store}. Build one with `thaledb rebuild MANIFEST --store {store}`."
        )
    return path


def prepare(connection: DuckDBPyConnection) -> None:
    """Adds the UDFs, and keeps DuckDB from downloading extensions or drawing on standard output."""
    import duckdb
    from duckdb.func import ARROW, SPECIAL

    from .analytics.udfs import UDFS

    connection.execute("set autoinstall_known_extensions = false; set autoload_known_extensions = false")
    connection.execute("set enable_progress_bar = false")
    for name, udf in UDFS.items():
        # All connections to one file share their functions, so another may have added them.
        with suppress(duckdb.CatalogException):
            connection.create_function(
                name,
                udf.function,
                [duckdb.sqltype(parameter) for parameter in udf.parameter_types],
                duckdb.sqltype(udf.return_type),
                type=ARROW,
                null_handling=SPECIAL,
            )


def is_simulated(connection: DuckDBPyConnection) -> bool:
    return bool(connection.execute("select simulated from store_info").fetchall()[0][0])
