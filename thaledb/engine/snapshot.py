"""The SQLite copy of a store's results, which Datasette serves."""

import sqlite3
from collections.abc import Collection, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import duckdb
import pyarrow as pa

from .build_rules import SnapshotLayout
from .fingerprints import table_hash
from .progress import Progress
from .project import Project
from .relation_versions import NO_ROWS, Versions

_ARROW_TYPES = {"BOOLEAN": "bool", "INTEGER": "int32", "BIGINT": "int64", "DOUBLE": "double"}
_TYPES = {"bool": "integer", "int32": "integer", "int64": "integer", "double": "real"}
_BATCH_ROWS = 50_000
_MOST_PARAMETERS = 999  # in every SQLite


def write_snapshot(
    store: duckdb.DuckDBPyConnection,
    path: Path,
    project: Project,
    skipped_subjects: Collection[str],
    versions: Versions,
    progress: Progress,
) -> None:
    """Writes the published relations to SQLite. In a copy of the last snapshot, only those that differ."""
    published = {
        model.name: NO_ROWS if model.subject in skipped_subjects else versions.of(model.name)
        for model in project.models.relations
        if model.in_snapshot
    }
    written = versions.ledger.published
    stale = [name for name, version in published.items() if written.get(name, [None])[0] != version]
    empty = _empty_tables(store, [name for name in stale if published[name] == NO_ROWS])
    layout = _whole_layout(store, project, published)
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
                    _write(snapshot, name, rows, layout)
                written[name] = [published[name], content]


def _whole_layout(
    store: duckdb.DuckDBPyConnection, project: Project, published: Collection[str]
) -> SnapshotLayout:
    """Joins what the schema's primary keys say and what the subjects declare."""
    keys = {table: column for table, column in _single_column_keys(store).items() if table in published}
    # A column links to the table that it is named after, as file_id does to source_file.
    links = {column: table for table, column in keys.items() if table.endswith(column.removesuffix("_id"))}
    indexed_with: dict[str, str] = {}
    full_text: dict[str, Sequence[str]] = {}
    for declared in (subject.snapshot for subject in project.subjects):
        keys |= declared.keys
        links |= declared.links
        indexed_with |= declared.indexed_with
        full_text |= declared.full_text
    return SnapshotLayout(keys, links, indexed_with, full_text)


def _single_column_keys(store: duckdb.DuckDBPyConnection) -> dict[str, str]:
    return dict(
        store.execute(
            "select table_name, constraint_column_names[1] from duckdb_constraints() "
            "where constraint_type = 'PRIMARY KEY' and len(constraint_column_names) = 1"
        ).fetchall()
    )


def _empty_tables(store: duckdb.DuckDBPyConnection, names: Sequence[str]) -> dict[str, pa.Table]:
    """Makes tables with no rows from the dictionary, since even planning a view takes long."""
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


def _write(snapshot: sqlite3.Connection, name: str, rows: pa.Table, layout: SnapshotLayout) -> None:
    keys, links = layout.keys, layout.links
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
        indexed = [each for each in (column, layout.indexed_with.get(column, "")) if each in types]
        snapshot.execute(f"create index {name}_by_{column} on {name} ({', '.join(indexed)})")
    if searched := ", ".join(layout.full_text.get(name, ())):
        snapshot.executescript(
            f"""
            drop table if exists {name}_fts;
            create virtual table {name}_fts using fts5 ({searched}, content="{name}");
            insert into {name}_fts ({name}_fts) values ('rebuild');
            """
        )
    snapshot.commit()


def _insert(snapshot: sqlite3.Connection, name: str, rows: pa.RecordBatch) -> None:
    """Inserts many rows with each statement, which is twice as fast as one."""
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
