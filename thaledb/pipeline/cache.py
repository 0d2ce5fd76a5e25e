"""Results of pure tasks, as Parquet files under a key made of all that the task depends on."""

import hashlib
import json
import re
import shutil
import threading
from collections.abc import Callable, Collection, Iterable
from dataclasses import asdict, dataclass, field
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from ..loaders.report import Note, Report

_INDEX = "entry.json"
_OURS = re.compile(r"[0-9a-f]{32}(\.draft)?")
_KEY_LOCKS: dict[str, threading.Lock] = {}


@dataclass(frozen=True)
class Entry:
    folder: Path
    tables: Collection[str]
    report: Report
    was_cached: bool

    def read(self, table: str) -> pa.Table:
        return pq.ParquetFile(pa.BufferReader((self.folder / f"{table}.parquet").read_bytes())).read()


@dataclass(frozen=True)
class Cache:
    folder: Path
    _fetched: set[str] = field(default_factory=set)

    def fetch(self, key: str, compute: Callable[[Report], dict[str, pa.Table]]) -> Entry:
        self._fetched.add(key)
        # Two sources may name one file, and so ask for one key at the same time.
        with _KEY_LOCKS.setdefault(key, threading.Lock()):
            if (entry := self._intact_entry(key)) is not None:
                return entry
            report = Report()
            tables = compute(report)
            self._write(key, tables, report)
            return Entry(self.folder / key, list(tables), report, was_cached=False)

    def keep(self, keys: Iterable[str]) -> None:
        self._fetched.update(keys)

    def prune(self) -> None:
        """Keeps only what this build has asked for."""
        for folder in self.folder.iterdir():
            if folder.name not in self._fetched and _OURS.fullmatch(folder.name):
                shutil.rmtree(folder, ignore_errors=True)

    def _intact_entry(self, key: str) -> Entry | None:
        folder = self.folder / key
        try:
            checksum, text = (folder / _INDEX).read_text("ascii").split("\n", 1)
            index = json.loads(text)
            if checksum != _checksum(folder, index["tables"], text):
                return None
        except (OSError, ValueError, KeyError, TypeError):
            return None
        report = Report(index["rows_read"], [Note(**note) for note in index["notes"]])
        return Entry(folder, index["tables"], report, was_cached=True)

    def _write(self, key: str, tables: dict[str, pa.Table], report: Report) -> None:
        draft = self.folder / f"{key}.draft"
        draft.mkdir(parents=True, exist_ok=True)
        for name, table in tables.items():
            with (draft / f"{name}.parquet").open("wb") as stream:
                coded = [column.name for column in table.schema if pa.types.is_dictionary(column.type)]
                pq.write_table(table, stream, use_dictionary=coded, write_statistics=False)
        text = json.dumps({"tables": list(tables), **asdict(report)})
        (draft / _INDEX).write_text(f"{_checksum(draft, tables, text)}\n{text}", "ascii")
        shutil.rmtree(self.folder / key, ignore_errors=True)
        draft.rename(self.folder / key)


def _checksum(folder: Path, tables: Collection[str], index: str) -> str:
    digest = hashlib.sha256(index.encode())
    for name in tables:
        with (folder / f"{name}.parquet").open("rb") as stream:
            digest.update(hashlib.file_digest(stream, "sha256").digest())
    return digest.hexdigest()
