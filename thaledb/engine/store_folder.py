"""The store's folder: the lock, the builds, and the one rename that publishes a build.

    DIR/builds/NAME/thaledb.duckdb, thaledb.sqlite, build.json
    DIR/current        -> builds/NAME, and DIR/previous likewise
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

from ..errors import StoreBusyError, StoreError
from .file_format import DATABASE, SNAPSHOT, open_for_reading

Record = dict[str, Any]
"""The content of a build's build.json, which an earlier version may have written."""

_RECORD = "build.json"
_BUILD_NAME = re.compile(r"\d{8}T\d{6}Z-[0-9a-f]{8}")


@dataclass(frozen=True)
class StoreFolder:
    """The folder that a user calls the store."""

    path: Path

    @property
    def current(self) -> Path:
        return self.path / "current"

    @property
    def previous(self) -> Path:
        return self.path / "previous"

    @property
    def downloads(self) -> Path:
        return self.path / "downloads"

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Holds the store's lock. The system frees it however the process ends, so none is ever stale."""
        self.path.mkdir(parents=True, exist_ok=True)
        with (self.path / "rebuild.lock").open("a") as lock:
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise StoreBusyError(
                    f"Another rebuild of {self.path} is running. Try again when it has ended."
                ) from None
            for link in (self.current, self.previous):
                if link.exists() and not link.is_symlink() and not (link / _RECORD).is_file():
                    raise StoreError(f"{link} is in the way of the store. Move it, or choose another folder.")
            for name in (DATABASE, SNAPSHOT):
                if (self.path / name).is_dir():
                    raise StoreError(f"The folder {self.path / name} is in the way of the store. Move it.")
            yield

    def current_record(self) -> Record | None:
        """Returns what was recorded with the current build, if its files are still as they were written."""
        record = self.last_record()
        try:
            # A client that wrote to the database may have left its changes in a log beside it.
            is_untouched = record and record["files"] == _file_states(self.path)
        except OSError:
            return None
        return record if is_untouched and not any(self.current.glob("*.wal")) else None

    def last_record(self) -> Record | None:
        """Returns what was recorded with the current build, whatever has become of its files."""
        return _record(self.current)

    def downloads_of(self, build: Path) -> dict[str, str]:
        """Returns the checksum of each address that a build was made from."""
        return dict((_record(build) or {}).get("downloads", {}))

    @contextmanager
    def draft(self) -> Iterator[Path]:
        """Makes a folder for a new build, which is removed again unless it is published."""
        self._remove_other_builds()
        folder = self._new_build_path()
        folder.mkdir(parents=True)
        try:
            yield folder
        finally:
            self._remove_other_builds()

    def publish(self, build: Path, record: Record) -> None:
        """Writes a build's record, flushes it to the disk, and makes it the current one."""
        (build / _RECORD).write_text(json.dumps({**record, "files": _file_states(build)}, indent=1), "ascii")
        for path in (*build.iterdir(), build, build.parent):
            _flush(path)
        self._make_current(build)

    def roll_back(self) -> None:
        """Swaps the current and the previous build, so doing it again undoes it."""
        if not self.current.exists():
            raise StoreError(f"There is no store in {self.path}.")
        with self.locked():
            if not self.previous.exists() or self.previous.resolve() == self.current.resolve():
                raise StoreError(f"{self.path} has no previous build.")
            open_for_reading(self.previous).close()
            record = _record(self.previous)
            if not record or record["files"].get(SNAPSHOT, [0])[0] != _size(self.previous / SNAPSHOT):
                raise StoreError(f"The previous build in {self.path} is damaged.")
            self._adopt_copies()
            self._make_current(self.previous.resolve())

    def _remove_other_builds(self) -> None:
        """Removes all but the current build and the previous one, whose readers may not have finished."""
        kept = self.current.resolve(), self.previous.resolve()
        for folder in self.path.glob("builds/*"):
            if _BUILD_NAME.fullmatch(folder.name) and folder.resolve() not in kept:
                shutil.rmtree(folder, ignore_errors=True)

    def _make_current(self, build: Path) -> None:
        self._adopt_copies()
        replaced = self.current.resolve() if self.current.exists() else None
        self._link(self.current, Path("builds", build.name))
        for name in (DATABASE, SNAPSHOT):
            self._link(self.path / name, Path(self.current.name, name))
        if replaced:
            self._link(self.previous, Path("builds", replaced.name))
        _flush(self.path)

    def _adopt_copies(self) -> None:
        """Restores the links in a copy of a store that has folders in their place."""
        for link in (self.current, self.previous):
            if link.is_dir() and not link.is_symlink():
                (self.path / "builds").mkdir(exist_ok=True)
                self._link(link, Path("builds", link.rename(self._new_build_path()).name))

    def _new_build_path(self) -> Path:
        return self.path / "builds" / f"{datetime.now(UTC):%Y%m%dT%H%M%SZ}-{secrets.token_hex(4)}"

    def _link(self, link: Path, target: Path) -> None:
        if link.is_symlink() and link.readlink() == target:
            return
        draft = self.path / ".new-link"
        draft.unlink(missing_ok=True)
        draft.symlink_to(target)
        draft.replace(link)


def _record(build: Path) -> Record | None:
    try:
        record = json.loads((build / _RECORD).read_bytes())
    except (OSError, ValueError):
        return None
    return record if isinstance(record, dict) and {"files", "summary"} <= record.keys() else None


def _size(path: Path) -> int | None:
    return path.stat().st_size if path.is_file() else None


def _file_states(folder: Path) -> dict[str, list[int]]:
    states = {name: (folder / name).stat() for name in (DATABASE, SNAPSHOT)}
    return {name: [state.st_size, state.st_mtime_ns] for name, state in states.items()}


def _flush(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
