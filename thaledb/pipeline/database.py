"""Filling a new DuckDB database: the schema, the loaded rows, the models and the checks."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path

import duckdb
import numpy as np
import pyarrow as pa

from ..errors import SourceError
from ..loaders.errors import place
from ..loaders.identifiers import exclusion_patterns
from ..loaders.report import Note
from ..manifest import Manifest
from ..store import prepare
from . import models
from .analyses.analysis import Analysis
from .cache import Cache
from .descriptions import describe, literal
from .inputs import Input
from .progress import Progress
from .provenance import Row, provenance_rows
from .tasks import Results, combined_error

_OLDEST_CLIENT = "v1.4.0"


@contextmanager
def new_database(path: Path) -> Iterator[duckdb.DuckDBPyConnection]:
    with duckdb.connect(path, config={"storage_compatibility_version": _OLDEST_CLIENT}) as connection:
        prepare(connection)
        yield connection
        # Closing would swallow a failure to write, and leave rows in the log beside the file.
        connection.execute("checkpoint")


def fill(
    connection: duckdb.DuckDBPyConnection,
    manifest: Manifest,
    inputs: Sequence[Input],
    results: Results,
    progress: Progress,
) -> None:
    connection.begin()
    for table in models.tables():
        connection.execute(table.sql)
    for name, rows in provenance_rows(manifest, inputs, results).items():
        _insert_rows(connection, name, rows)
    _insert_results(connection, inputs, results)
    excluded = literal("|".join(exclusion_patterns(manifest.settings).values()))
    for step in progress.track(models.steps(), "Building tables"):
        try:
            if step.analysis:
                _run_analysis(connection, step.analysis, results.cache)
            elif step.kind == "check":
                _run_check(connection, step, manifest, inputs)
            else:
                connection.execute(step.sql.replace("$excluded_pattern", excluded))
        except (duckdb.DataError, duckdb.IntegrityError, duckdb.InvalidInputException) as error:
            raise SourceError(
                f"{manifest.name}: the table {step.name} cannot be built from these sources: {error}"
            ) from error
    for name, rows in describe(connection, manifest.simulated).items():
        _insert_rows(connection, name, rows)
    connection.commit()


def _insert(connection: duckdb.DuckDBPyConnection, table: str, rows: pa.Table) -> None:
    if len(rows):
        connection.register("new_rows", rows)
        connection.execute(f"insert into {table} by name from new_rows")
        connection.unregister("new_rows")


def _insert_rows(connection: duckdb.DuckDBPyConnection, table: str, rows: list[Row]) -> None:
    _insert(connection, table, pa.Table.from_pylist(rows))


def _insert_results(connection: duckdb.DuckDBPyConnection, inputs: Sequence[Input], results: Results) -> None:
    parts = defaultdict(list)
    stored = {table.name for table in models.tables()}
    for item in inputs:
        # A source's own FASTA serves its peptides, and is no part of the catalogue.
        for entry in [] if item.is_fasta else results.entries(item):
            # The other tables are for a later task, such as a search's files for the search.
            for name in stored.intersection(entry.tables):
                parts[name].append((item.file_id, entry))
    for name, entries in sorted(parts.items()):
        key = "search_id" if "search_id" in connection.table(name).columns else "file_id"
        tables = ((file_id, entry.read(name)) for file_id, entry in entries)
        numbered = [
            rows.append_column(key, [np.full(len(rows), file_id, np.int32)]) for file_id, rows in tables
        ]
        _insert(connection, name, pa.concat_tables(numbered, promote_options="permissive"))


def _run_analysis(connection: duckdb.DuckDBPyConnection, analysis: Analysis, cache: Cache) -> None:
    for entry in analysis.run(connection, cache):
        for name in entry.tables:
            _insert(connection, name, entry.read(name))
        _insert_rows(connection, "load_note", [asdict(note) for note in entry.report.notes])


def _run_check(
    connection: duckdb.DuckDBPyConnection, check: models.Model, manifest: Manifest, inputs: Sequence[Input]
) -> None:
    """A check selects `level` and `message`, and `file_id`, `line` and `rows_dropped` where it has them."""
    notes: list[Row] = []
    errors = []
    for found in connection.sql(check.sql).order("all").to_arrow_table().to_pylist():
        item = inputs[found["file_id"] - 1] if found.get("file_id") else None
        line, level, message = found.get("line"), found["level"], found["message"]
        if level == "error":
            where = f"{item.source.where}: {place(item.path, line)}" if item else manifest.name
            errors.append(f"{where}: {message}")
        source, path = (item.source.name, item.path) if item else (None, None)
        note = Note(level, message, line, found.get("rows_dropped") or 0)
        notes.append({"source": source, "path": path, **asdict(note)})
        if item and note.rows_dropped:
            update = "update source_file set rows_kept = rows_kept - ? where file_id = ?"
            connection.execute(update, [note.rows_dropped, item.file_id])
    if errors:
        raise combined_error(errors)
    _insert_rows(connection, "load_note", notes)
