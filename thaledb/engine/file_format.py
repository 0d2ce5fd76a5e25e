"""The two files of a build, and opening them if this version of thaledb can read them."""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import StoreError
from ..version import FORMAT_VERSION

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

DATABASE = "thaledb.duckdb"
SNAPSHOT = "thaledb.sqlite"
OLDEST_CLIENT = "v1.4.0"
"""The earliest DuckDB that can open the database."""


def open_for_reading(store: str | os.PathLike[str]) -> DuckDBPyConnection:
    """Opens the database of a store's current build, without the UDFs."""
    import duckdb

    path = store_file(store, DATABASE)
    try:
        connection = duckdb.connect(path, read_only=True)
        keep_offline(connection)
        [(version,)] = connection.execute("select format_version from store_info").fetchall()
    except duckdb.Error as error:
        raise StoreError(f"{Path(store) / DATABASE} cannot be opened: {error}") from error
    try:
        check_format(version, store)
    except StoreError:
        connection.close()
        raise
    return connection


def keep_offline(connection: DuckDBPyConnection) -> None:
    """Keeps DuckDB from downloading extensions, and from drawing on standard output."""
    connection.execute("set autoinstall_known_extensions = false; set autoload_known_extensions = false")
    connection.execute("set enable_progress_bar = false")


def check_format(version: int, store: str | os.PathLike[str]) -> None:
    """Refuses a store of a later format than this version reads."""
    if version > FORMAT_VERSION:
        raise StoreError(
            f"{store} has format {version}, but this thaledb reads up to {FORMAT_VERSION}. Upgrade it."
        )


def store_file(store: str | os.PathLike[str], name: str) -> Path:
    """Finds a file of the current build, by the build's own path, so that no cache can serve an older one."""
    path = (Path(store) / name).resolve()
    if Path(store).is_file():
        raise StoreError(f"{store} is a file. Give the store's folder instead.")
    if not path.is_file():
        raise StoreError(
            f"There is no store in {store}. Build one with `thaledb rebuild MANIFEST --store {store}`."
        )
    return path
