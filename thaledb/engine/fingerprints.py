"""Hashes of values, files and tables, which say when work can be reused."""

import hashlib
import json
from pathlib import Path

import pyarrow as pa

from ..loaders.io.files import reading
from ..loaders.io.limits import check_file_size


def fingerprint(*parts: object) -> str:
    """Hashes anything that JSON can hold. The order of a mapping counts, as it may in a manifest."""
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:32]


def file_sha256(path: Path) -> str:
    """Hashes a file, and raises an InputError if it cannot be read or is too large."""
    check_file_size(path)
    with reading(), path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def table_hash(rows: pa.Table) -> str:
    """Hashes a table's columns and rows, in their order."""
    sink = pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, rows.schema) as writer:
        writer.write_table(rows.combine_chunks())
    return hashlib.sha256(sink.getvalue()).hexdigest()
