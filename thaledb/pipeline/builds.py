"""The store's folder: the lock, the builds, and the one rename that publishes a build.

    DIR/builds/NAME/thaledb.duckdb, thaledb.sqlite, build.json
    DIR/current        -> builds/NAME
    DIR/thaledb.duckdb -> current/thaledb.duckdb, and the snapshot likewise

Two files cannot be replaced in one step, but the link to their folder can.
"""

import fcntl
import json
import os
import re
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from ..errors import StoreError
from ..store import DATABASE, SNAPSHOT

_RECORD = "build.json"
_BUILD_NAME = re.compile(r"\d{8}T\d{6}Z-[0-9a-f]{8}")


@dataclass(frozen=True)
class StoreFolder:
    path: Path

    @property
    def current(self) -> Path:
        return self.path / "current"

    @contextmanager
    def locked(self) -> Iterator[None]:
        """The system frees the lock however its holder ends, so none is ever stale."""
        self.path.mkdir(parents=True, exist_ok=True)
        with (self.path / "rebuild.lock").open("a") as lock:
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise StoreError(
                    f"Another rebuild of {self.path} is running. Try again when it has ended."
                ) from None
            if (
                self.current.exists()
                and not self.current.is_symlink()
                and not (self.current / _RECORD).is_file()
            ):
                raise StoreError(
                    f"{self.current} is in the way of the store. Move it, or choose another folder."
                )
            for name in (DATABASE, SNAPSHOT):
                if (self.path / name).is_dir():
                    raise StoreError(f"The folder {self.path / name} is in the way of the store. Move it.")
            yield

    def current_record(self) -> dict[str, Any] | None:
        """What was recorded with the current build, if its files are still as they were written."""
        try:
            record: dict[str, Any] = json.loads((self.current / _RECORD).read_bytes())
            # A client that wrote to the database may have left its changes in a log beside it.
            is_untouched = record["files"] == _file_states(self.path) and not any(self.current.glob("*.wal"))
            return record if is_untouched else None
        except (OSError, ValueError, KeyError, TypeError):
            return None

    @contextmanager
    def draft(self) -> Iterator[Path]:
        """A folder for a new build, which is removed again unless it is published."""
        folder = self._new_build_path()
        self._remove_builds(keep=self.current.resolve())
        folder.mkdir(parents=True)
        try:
            yield folder
        finally:
            if folder.resolve() != self.current.resolve():
                shutil.rmtree(folder, ignore_errors=True)

    def publish(self, build: Path, record: dict[str, Any]) -> None:
        (build / _RECORD).write_text(json.dumps({**record, "files": _file_states(build)}, indent=1), "ascii")
        for path in (*build.iterdir(), build, build.parent):
            _flush(path)
        if (
            self.current.is_dir() and not self.current.is_symlink()
        ):  # a copy of a store that followed its links
            self.current.rename(self._new_build_path())
        self._link(self.current, build.relative_to(self.path))
        for name in (DATABASE, SNAPSHOT):
            self._link(self.path / name, Path(self.current.name, name))
        _flush(self.path)

    def _new_build_path(self) -> Path:
        return self.path / "builds" / f"{datetime.now(UTC):%Y%m%dT%H%M%SZ}-{secrets.token_hex(4)}"

    def _remove_builds(self, keep: Path) -> None:
        """Done before a build and not after it, so that readers of the build it replaces can finish."""
        for folder in self.path.glob("builds/*"):
            if _BUILD_NAME.fullmatch(folder.name) and folder.resolve() != keep:
                shutil.rmtree(folder, ignore_errors=True)

    def _link(self, link: Path, target: Path) -> None:
        if link.is_symlink() and link.readlink() == target:
            return
        draft = self.path / ".new-link"
        draft.unlink(missing_ok=True)
        draft.symlink_to(target)
        draft.replace(link)


def _file_states(folder: Path) -> dict[str, list[int]]:
    states = {name: (folder / name).stat() for name in (DATABASE, SNAPSHOT)}
    return {name: [state.st_size, state.st_mtime_ns] for name, state in states.items()}


def _flush(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
