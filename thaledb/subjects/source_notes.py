"""An analysis's notes and errors as rows, so that a data check can give them under their file."""

from collections.abc import Callable

import pyarrow as pa

from ..loaders.errors import InputError
from ..loaders.report import Report

_SCHEMA = pa.schema({"file_id": pa.int32(), "line": pa.int64(), "level": pa.string(), "message": pa.string()})


def noted(table: str, file_id: int, compute: Callable[[Report], dict[str, pa.Table]]) -> dict[str, pa.Table]:
    """Returns what `compute` gives, with its notes and any InputError as the rows of `table`."""
    report, results, errors = Report(), {}, []
    try:
        results = compute(report)
    except InputError as error:
        errors = [{"line": error.line, "level": "error", "message": error.cause}]
    notes = [{"line": note.line, "level": note.level, "message": note.message} for note in report.notes]
    return {
        **results,
        table: pa.Table.from_pylist([{"file_id": file_id, **row} for row in notes + errors], _SCHEMA),
    }
