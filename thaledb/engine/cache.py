"""Results of pure tasks, as Parquet files under a key made of all that the task depends on."""

import hashlib
import json
import re
import secrets
import shutil
import threading
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from ..loaders.report import Note, Report

Tables = dict[str, pa.Table]
"""Rows, by the name of the table that they are for."""

_INDEX = "entry.json"
_OURS = re.compile(r"[0-9a-f]{32}(\.draft)?")
_KEY_LOCKS: dict[str, threading.Lock] = {}


@dataclass(frozen=True)
class Entry:
    """The result of one task."""

    folder: Path
    tables: Collection[str]
    report: Report
    checksum: str
    """Of its tables and its report."""
    was_cached: bool

    def read(self, table: str) -> pa.Table:
        return pq.ParquetFile(pa.BufferReader((self.folder / f"{table}.parquet").read_bytes())).read()

    def read_in_parts(self, table: str) -> Iterator[pa.Table]:
        """Yields a table's rows in order, about a million at a time."""
        with (self.folder / f"{table}.parquet").open("rb") as stream:
            parts = pq.ParquetFile(stream)
            yield from map(parts.read_row_group, range(parts.num_row_groups))


@dataclass(frozen=True)
class Cache:
    """A folder of results, with a folder in it for each key."""

    folder: Path
    kept: set[str] = field(default_factory=set)
    """The keys that this build has asked for."""

    def fetch(self, key: str, compute: Callable[[Report, "Cache"], Tables]) -> Entry:
        """Returns the entry, computed if need be. What `compute` fetches in turn is kept along with it."""
        # Two sources may name one file, and so ask for one key at the same time.
        with _KEY_LOCKS.setdefault(key, threading.Lock()):
            if (entry := self.find(key)) is not None:
                return entry
            report, for_subtasks = Report(), Cache(self.folder)
            tables = compute(report, for_subtasks)
            self.keep(for_subtasks.kept)
            checksum = self._write(key, tables, report, sorted(for_subtasks.kept))
            return Entry(self.folder / key, list(tables), report, checksum, was_cached=False)

    def find(self, key: str) -> Entry | None:
        """Returns the entry, or None if it is missing or damaged."""
        self.kept.add(key)
        folder = self.folder / key
        try:
            checksum, text = (folder / _INDEX).read_text("ascii").split("\n", 1)
            index = json.loads(text)
            if checksum != _checksum(folder, index["tables"], text):
                return None
        except (OSError, ValueError, KeyError, TypeError):
            return None
        self.keep(index["subtasks"])
        report = Report(index["rows_read"], [Note(**note) for note in index["notes"]])
        return Entry(folder, index["tables"], report, checksum, was_cached=True)

    def keep(self, keys: Iterable[str]) -> None:
        """Saves these entries from being pruned."""
        self.kept.update(keys)

    def prune(self) -> None:
        """Removes every entry that this build has not asked for."""
        for path in self.folder.glob("*"):
            if path.name not in self.kept and _OURS.fullmatch(path.name):
                _remove(path)

    @contextmanager
    def scratch(self) -> Iterator[Path]:
        """Makes a folder of this process's own. If the process is killed, the next build prunes it."""
        folder = self.folder / f"{secrets.token_hex(16)}.draft"
        folder.mkdir(parents=True)
        try:
            yield folder
        finally:
            _remove(folder)

    def _write(self, key: str, tables: Tables, report: Report, subtasks: list[str]) -> str:
        with self.scratch() as draft:
            for name, table in tables.items():
                with (draft / f"{name}.parquet").open("wb") as stream:
                    coded = [column.name for column in table.schema if pa.types.is_dictionary(column.type)]
                    pq.write_table(
                        table, stream, compression="lz4", use_dictionary=coded, write_statistics=False
                    )
            text = json.dumps({"tables": list(tables), "subtasks": subtasks, **asdict(report)})
            checksum = _checksum(draft, tables, text)
            (draft / _INDEX).write_text(f"{checksum}\n{text}", "ascii")
            try:
                draft.rename(self.folder / key)
            except OSError:
                # A whole entry is another worker's, and may be being read.
                if self.find(key) is None:
                    _remove(self.folder / key)
                    draft.rename(self.folder / key)
        return checksum


def _remove(path: Path) -> None:
    if path.is_file():
        path.unlink()
    shutil.rmtree(path, ignore_errors=True)


def _checksum(folder: Path, tables: Collection[str], index: str) -> str:
    digest = hashlib.sha256(index.encode())
    for name in tables:
        with (folder / f"{name}.parquet").open("rb") as stream:
            digest.update(hashlib.file_digest(stream, "sha256").digest())
    return digest.hexdigest()
