"""Hashes that say when work can be reused."""

import hashlib
import json
from functools import cache
from importlib.metadata import version
from pathlib import Path

import pyarrow as pa

from ..loaders.io.files import reading
from ..loaders.io.limits import check_file_size

PACKAGE = Path(__file__).parent.parent
_LIBRARIES = (
    "duckdb",
    "numpy",
    "pyarrow",
    "python-calamine",
    "charset-normalizer",
    "igraph",
    "rdata",
    "scikit-learn",
    "scipy",
)


def fingerprint(*parts: object) -> str:
    """The order of a mapping counts, as that of a manifest's `experiments` does."""
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:32]


def file_sha256(path: Path) -> str:
    check_file_size(path)
    with reading(), path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def table_hash(rows: pa.Table) -> str:
    sink = pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, rows.schema) as writer:
        writer.write_table(rows.combine_chunks())
    return hashlib.sha256(sink.getvalue()).hexdigest()


@cache
def code_version(*folders: str) -> str:
    """Changes with any source file in these folders of the package, or any of the libraries above."""
    files = {path.resolve() for folder in folders for path in (PACKAGE / folder).rglob("*")}
    hashes = sorted(file_sha256(path) for path in files if path.suffix in (".py", ".sql", ".toml"))
    return fingerprint(hashes, _library_versions())


def whole_code_version() -> str:
    # In a checkout the named folders are links, which a walk of "." does not follow.
    return code_version(".", "loaders", "analytics", "schema", "sql")


@cache
def _library_versions() -> list[str]:
    return [version(library) for library in _LIBRARIES]
