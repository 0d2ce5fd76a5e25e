"""The SQLite copy of a store's results, which Datasette serves."""

import sqlite3
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import duckdb
import pyarrow as pa

from . import models
from .fingerprints import table_hash
from .progress import Progress
from .versions import Versions

_ARROW_TYPES = {"BOOLEAN": "bool", "INTEGER": "int32", "BIGINT": "int64", "DOUBLE": "double"}
_TYPES = {"bool": "integer", "int32": "integer", "int64": "integer", "double": "real"}
# Pages ask for the edges among some proteins, and for one protein in one network.
_INDEXED_AFTER = {"protein_a": ["protein_b"], "protein_id": ["network"]}
_BATCH_ROWS = 50_000
_MOST_PARAMETERS = 999  # in every SQLite
_PROTEIN_SEARCH = """
    drop table if exists protein_fts;
    create virtual table protein_fts using fts5 (
        protein_id, symbol, description, other_names, content="protein"
    );
    insert into protein_fts (protein_fts) values ('rebuild');
"""


def write_snapshot(
    store: duckdb.DuckDBPyConnection, path: Path, versions: Versions, progress: Progress
) -> None:
    """In a copy of the last snapshot, only the tables that differ are written."""
    published = [model.name for model in models.relations() if model.in_snapshot]
    written = versions.ledger.published
    stale = [name for name in published if written.get(name, [None])[0] != versions.of(name)]
    empty = _empty_tables(store, list(filter(versions.is_empty, stale)))
    keys = {table: column for table, column in _single_column_keys(store).items() if table in published}
    # A column links to the table that it is named after: protein_id to protein, file_id to source_file.
    links = {column: table for table, column in keys.items() if table.endswith(column.removesuffix("_id"))}
    links |= {"protein_a": "protein", "protein_b": "protein"}
    keys |= {"protein_summary": "protein_id", "location_consensus": "protein_id"}  # views, which declare none
    with closing(sqlite3.connect(path)) as snapshot:
        # The file is published only when whole, so it needs no journal.
        snapshot.executescript(
            "pragma journal_mode = off; pragma synchronous = off; pragma cache_size = -200000"
        )
        # DuckDB computes the next relations while SQLite takes in this one.
        with ThreadPoolExecutor(1) as reader:
            pending = {name: reader.submit(_read, store, name) for name in stale if name not in empty}
            for name in progress.track(stale, "Writing the snapshot"):
                rows, content = _hashed(empty[name]) if name in empty else pending.pop(name).result()
                if written.get(name, [None])[-1] != content:
                    _write(snapshot, name, rows, keys, links)
                written[name] = [versions.of(name), content]


def _single_column_keys(store: duckdb.DuckDBPyConnection) -> dict[str, str]:
    return dict(
        store.execute(
            "select table_name, constraint_column_names[1] from duckdb_constraints() "
            "where constraint_type = 'PRIMARY KEY' and len(constraint_column_names) = 1"
        ).fetchall()
    )


def _empty_tables(store: duckdb.DuckDBPyConnection, names: Sequence[str]) -> dict[str, pa.Table]:
    """Their columns from the dictionary, since even planning a view takes long."""
    fields: dict[str, dict[str, pa.DataType]] = {name: {} for name in names}
    described = (
        "select relation, column_name, data_type from data_dictionary where position > 0 order by position"
    )
    for relation, column, data_type in store.execute(described).fetchall():
        if relation in fields:
            fields[relation][column] = pa.type_for_alias(_ARROW_TYPES.get(data_type, "string"))
    return {name: pa.schema(columns).empty_table() for name, columns in fields.items()}


def _read(store: duckdb.DuckDBPyConnection, name: str) -> tuple[pa.Table, str]:
    return _hashed(store.sql(f"from {name} order by all").to_arrow_table())


def _hashed(rows: pa.Table) -> tuple[pa.Table, str]:
    return rows, table_hash(rows)


def _write(
    snapshot: sqlite3.Connection, name: str, rows: pa.Table, keys: Mapping[str, str], links: Mapping[str, str]
) -> None:
    key = keys.get(name)
    types = {field.name: _TYPES.get(str(field.type), "text") for field in rows.schema}
    linked = [column for column in types if links.get(column, name) != name]
    definitions = [
        f"[{column}] {data_type}"
        + (" primary key" if column == key else "")
        + (f" references {links[column]} ({keys[links[column]]})" if column in linked else "")
        for column, data_type in types.items()
    ]
    snapshot.execute(f"drop table if exists {name}")
    snapshot.execute(f"create table {name} ({', '.join(definitions)})")
    as_text = (
        field.with_type(pa.string()) if types[field.name] == "text" else field for field in rows.schema
    )
    rows = rows.cast(pa.schema(as_text))
    for batch in rows.to_batches(_BATCH_ROWS):
        _insert(snapshot, name, batch)
    for column in (column for column in linked if column != key):
        further = [each for each in _INDEXED_AFTER.get(column, ()) if each in types]
        snapshot.execute(f"create index {name}_by_{column} on {name} ({', '.join([column, *further])})")
    if name == "protein":
        snapshot.executescript(_PROTEIN_SEARCH)
    snapshot.commit()


def _insert(snapshot: sqlite3.Connection, name: str, rows: pa.RecordBatch) -> None:
    """Many rows to a statement, which is twice as fast as one."""
    width = rows.num_columns
    cells: list[object] = [None] * (width * len(rows))
    for place, column in enumerate(rows.columns):
        # NumPy makes Python values much faster than Arrow does, but only where there is no NULL.
        cells[place::width] = (
            column.to_pylist() if column.null_count else column.to_numpy(zero_copy_only=False).tolist()
        )
    row, step = f"({', '.join('?' * width)})", _MOST_PARAMETERS // width * width
    for start in range(0, len(cells), step):
        values = cells[start : start + step]
        snapshot.execute(f"insert into {name} values {', '.join([row] * (len(values) // width))}", values)
