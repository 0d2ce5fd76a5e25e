"""The SQLite copy of a store's results, which Datasette serves."""

import sqlite3
from collections.abc import Mapping
from contextlib import closing
from pathlib import Path

import duckdb

from . import models
from .progress import Progress

_TYPES = {"BOOLEAN": "integer", "INTEGER": "integer", "BIGINT": "integer", "DOUBLE": "real"}
_BATCH_ROWS = 50_000
_PROTEIN_SEARCH = """
    create virtual table protein_fts using fts5 (protein_id, symbol, description, other_names, content="protein");
    insert into protein_fts (protein_fts) values ('rebuild');
"""


def write_snapshot(store: duckdb.DuckDBPyConnection, path: Path, progress: Progress) -> None:
    published = [model.name for model in models.relations() if model.in_snapshot]
    keys = {table: column for table, column in _single_column_keys(store).items() if table in published}
    # A column links to the table whose key it is named after.
    links = {column: table for table, column in keys.items() if column != "name"}
    with closing(sqlite3.connect(path)) as snapshot:
        # The file is published only when whole, so it needs no journal.
        snapshot.executescript("pragma journal_mode = off; pragma synchronous = off; pragma cache_size = -200000")
        for name in progress.track(published, "Writing the snapshot"):
            _copy(store, snapshot, name, keys.get(name), links)
        snapshot.executescript(_PROTEIN_SEARCH)


def _single_column_keys(store: duckdb.DuckDBPyConnection) -> dict[str, str]:
    return dict(
        store.execute(
            "select table_name, constraint_column_names[1] from duckdb_constraints() "
            "where constraint_type = 'PRIMARY KEY' and len(constraint_column_names) = 1"
        ).fetchall()
    )


def _copy(
    store: duckdb.DuckDBPyConnection, snapshot: sqlite3.Connection, name: str, key: str | None, links: Mapping[str, str]
) -> None:
    types = dict(
        store.execute(
            "select column_name, data_type from duckdb_columns() where table_name = ? order by column_index", [name]
        ).fetchall()
    )
    linked = [column for column in types if column in links and column != key]
    definitions = [
        f'"{column}" {_TYPES.get(data_type, "text")}'
        + (" primary key" if column == key else f" references {links[column]} ({column})" if column in linked else "")
        for column, data_type in types.items()
    ]
    snapshot.execute(f"create table {name} ({', '.join(definitions)})")
    selected = [f'"{column}"' if data_type in _TYPES else f'"{column}"::varchar' for column, data_type in types.items()]
    rows = store.execute(f"select {', '.join(selected)} from {name} order by all")
    while batch := rows.fetchmany(_BATCH_ROWS):
        snapshot.executemany(f"insert into {name} values ({', '.join('?' * len(types))})", batch)
    for column in linked:
        snapshot.execute(f"create index {name}_by_{column} on {name} ({column})")
    snapshot.commit()
