"""Running a data check of sql/. docs/development.md says what a check selects."""

from collections.abc import Sequence
from dataclasses import asdict

from duckdb import DuckDBPyConnection

from ..errors import DeclarationError
from ..loaders.errors import file_position
from ..loaders.report import Note
from ..manifest.model import Manifest
from .build_rules import Row
from .loading import combined_error
from .source_files import SourceFile
from .sql_models import Model

_REQUIRED, _OPTIONAL = {"level", "message"}, {"file_id", "line", "rows_dropped"}
_LEVELS = ("error", "warning", "info")


def run_check(
    connection: DuckDBPyConnection, check: Model, manifest: Manifest, files: Sequence[SourceFile]
) -> list[Row]:
    """Runs a check, and returns its rows of load_note or raises its errors."""
    notes: list[Row] = []
    errors = []
    columns = [column[0] for column in connection.execute(f"from (\n{check.sql}\n) order by all").description]
    if not _REQUIRED <= set(columns) <= _REQUIRED | _OPTIONAL:
        raise DeclarationError(
            f"{check.name}.sql gives {columns}. "
            f"A check gives {sorted(_REQUIRED)}, and may give {sorted(_OPTIONAL)}."
        )
    for found in (dict(zip(columns, row, strict=True)) for row in connection.fetchall()):
        file = files[found["file_id"] - 1] if found.get("file_id") else None
        line, level, message = found.get("line"), found["level"], found["message"]
        if level not in _LEVELS:
            raise DeclarationError(f"{check.name}.sql gives the level {level!r}, which is none of {_LEVELS}.")
        if level == "error":
            where = f"{file.source.where}: {file_position(file.path, line)}" if file else manifest.name
            errors.append(f"{where}: {message}")
        source, path = (file.source.name, file.path) if file else (None, None)
        note = Note(level, message, line, found.get("rows_dropped") or 0)
        notes.append({"source": source, "path": path, **asdict(note)})
        if file and note.rows_dropped:
            update = "update source_file set rows_kept = rows_kept - ? where file_id = ?"
            connection.execute(update, [note.rows_dropped, file.file_id])
    if errors:
        raise combined_error(errors)
    return notes
