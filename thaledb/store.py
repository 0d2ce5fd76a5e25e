"""Opening a store, with thaledb's functions."""

from __future__ import annotations

import os
import warnings
from contextlib import suppress
from typing import TYPE_CHECKING

from .engine.file_format import open_for_reading
from .errors import SimulatedDataWarning

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

SIMULATED_NOTICE = (
    "SIMULATED DATA: this store was built from simulated sources. Its figures are not measurements."
)


def connect(store: str | os.PathLike[str] = "store") -> DuckDBPyConnection:
    """Opens a read-only connection to the store's current build, with thaledb's functions.

    It keeps showing that build; connect again after a rebuild.
    """
    connection = open_store(store)
    if is_simulated(connection):
        warnings.warn(SIMULATED_NOTICE, SimulatedDataWarning, stacklevel=2)
    return connection


def open_store(store: str | os.PathLike[str]) -> DuckDBPyConnection:
    """Opens a store as `connect` does, but leaves it to the caller to say that the data is simulated."""
    connection = open_for_reading(store)
    add_functions(connection)
    return connection


def add_functions(connection: DuckDBPyConnection) -> None:
    """Gives a connection the UDFs."""
    import duckdb
    from duckdb.func import ARROW, SPECIAL

    from .analytics.udfs import UDFS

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
    """Tells whether any source of the store is simulated."""
    return bool(connection.execute("select simulated from store_info").fetchall()[0][0])
