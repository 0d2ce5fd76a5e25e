"""How a rebuild ended, as an exit status and as the JSON of --report."""

import json
import os
import sys
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import StoreWriteError, ThaledbError
from ..version import VERSION
from .memory import peak_memory_mb
from .terminal import is_interruption, say

if TYPE_CHECKING:
    from ..engine.summary import Summary

CRASH_STATUS = 70


@dataclass
class RunReport:
    """The JSON report of one rebuild. With no `path` none is written."""

    path: Path | None
    manifest: Path
    store: Path
    _started: float = field(default_factory=time.time)

    @contextmanager
    def recording_failure(self) -> Iterator[None]:
        """Catches a failure of the rebuild, prints and reports it, and exits with its status."""
        if self.path and _is_plain_file(self.path):
            self._write("running", None)  # so that a kill does not leave the last rebuild's success
        try:
            yield
        except ThaledbError as error:
            say(f"{error}\nThe store was not changed.")
            self._failed(error, error.exit_status)
            sys.exit(error.exit_status)
        except Exception as error:
            if is_interruption(error):
                raise
            traceback.print_exc()
            self._failed(error, CRASH_STATUS)
            sys.exit(CRASH_STATUS)

    def end_at_once(self, error: ThaledbError) -> None:
        """Reports the error and ends the process without cleaning up. Any thread may call it.

        That is safe, since a store stays whole however its rebuild ends.
        """
        try:
            say(str(error))
            self._failed(error, error.exit_status)
        finally:
            os._exit(error.exit_status)

    def succeeded(self, summary: "Summary") -> None:
        """Writes the report of a rebuild that built the store, or found it unchanged."""
        self._write(
            "built" if summary.changed else "unchanged",
            0,
            simulated=summary.simulated,
            missing_sources=summary.missing_sources,
            counts=summary.counts,
            files_from_cache=summary.files_from_cache,
            files=[file._asdict() for file in summary.files],
            notes=[note._asdict() for note in summary.notes],
        )

    def _failed(self, error: Exception, exit_status: int) -> None:
        try:
            self._write("failed", exit_status, error={"kind": type(error).__name__, "message": str(error)})
        except StoreWriteError as cause:  # the same full disk, perhaps
            say(str(cause))

    def _write(self, status: str, exit_status: int | None, **details: object) -> None:
        if self.path is None:
            return
        report = {
            "status": status,
            "exit_status": exit_status,
            "version": VERSION,
            "manifest": str(self.manifest),
            "store": str(self.store),
            "started_at": datetime.fromtimestamp(self._started, UTC).isoformat(timespec="seconds"),
            "seconds": round(time.time() - self._started, 2),
            "peak_memory_mb": round(peak_memory_mb()),
            "error": None,
            **details,
        }
        try:
            _write_text(self.path, json.dumps(report, indent=1) + "\n")
        except OSError as error:
            raise StoreWriteError(f"The report {self.path} cannot be written: {error.strerror}.") from error


def _write_text(path: Path, text: str) -> None:
    """Prints the text if the path is "-", replaces a plain file with it, and writes into anything else."""
    if str(path) == "-":
        print(text, end="", flush=True)
    elif _is_plain_file(path):
        _replace(path, text)
    else:
        path.write_text(text, "ascii")


def _replace(path: Path, text: str) -> None:
    """Replaces a file in one step. If that fails, it removes the old file too."""
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_text(text, "ascii")
        draft.replace(path)
    except OSError:
        for stale in (draft, path):  # the last rebuild's success must not pass for this one's
            with suppress(OSError):
                stale.unlink()
        raise


def _is_plain_file(path: Path) -> bool:
    """Returns whether the path is a regular file or a new one, which may be replaced.

    A pipe or a device must be written to instead.
    """
    return str(path) != "-" and not path.is_symlink() and (path.is_file() or not path.exists())
