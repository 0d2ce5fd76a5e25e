"""Running a data check of sql/."""

from collections.abc import Sequence
from dataclasses import asdict

from duckdb import DuckDBPyConnection

from ..loaders.errors import place
from ..loaders.report import Note
from ..manifest import Manifest
from .inputs import Input
from .models import Model
from .provenance import Row
from .tasks import combined_error


def run_check(
    connection: DuckDBPyConnection, check: Model, manifest: Manifest, inputs: Sequence[Input]
) -> list[Row]:
    """Gives rows of load_note. docs/development.md says what a check selects."""
    notes: list[Row] = []
    errors = []
    columns = [column[0] for column in connection.execute(f"from (\n{check.sql}\n) order by all").description]
    for found in (dict(zip(columns, row, strict=True)) for row in connection.fetchall()):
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
    return notes
