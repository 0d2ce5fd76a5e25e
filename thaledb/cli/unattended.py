"""What a rebuild needs when nobody watches: a report of how it ended, and a guard on its memory."""

import json
import os
import re
import resource
import sys
import threading
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ..errors import MemoryLimitError, ThaledbError
from ..version import VERSION
from .terminal import say

if TYPE_CHECKING:
    from ..pipeline.summary import Summary

CRASH_STATUS = 70

_LEAST_MEMORY_MB = 500
_WATCH_S = 0.02


@dataclass
class RunReport:
    path: Path | None
    manifest: Path
    store: Path
    _started: float = field(default_factory=time.time)

    @contextmanager
    def recording_failure(self) -> Iterator[None]:
        self._write("running", None)  # which is what a killed rebuild leaves, and not the last one's success
        try:
            yield
        except ThaledbError as error:
            self.failed(error)
            say(f"{error}\nThe store was not changed.")
            sys.exit(error.exit_status)
        except Exception as error:
            if str(error) == "Query interrupted":
                raise
            traceback.print_exc()
            self._write("failed", CRASH_STATUS, error={"kind": type(error).__name__, "message": str(error)})
            sys.exit(CRASH_STATUS)

    def failed(self, error: ThaledbError) -> None:
        try:
            self._write(
                "failed", error.exit_status, error={"kind": type(error).__name__, "message": str(error)}
            )
        except OSError as cause:  # the same full disk, perhaps
            say(f"{self.path} cannot be written: {cause.strerror}.")

    def succeeded(self, summary: "Summary") -> None:
        self._write(
            "built" if summary.changed else "unchanged",
            0,
            simulated=summary.simulated,
            counts=summary.counts,
            files_from_cache=summary.files_from_cache,
            files=[file._asdict() for file in summary.files],
            notes=[note._asdict() for note in summary.notes],
        )

    def _write(self, status: str, exit_status: int | None, **details: object) -> None:
        if self.path is None or (status == "running" and not self._is_file):
            return
        text = json.dumps(
            {
                "status": status,
                "exit_status": exit_status,
                "version": VERSION,
                "manifest": str(self.manifest),
                "store": str(self.store),
                "started_at": datetime.fromtimestamp(self._started, UTC).isoformat(timespec="seconds"),
                "seconds": round(time.time() - self._started, 2),
                "peak_memory_mb": round(_peak_memory_mb()),
                "error": None,
                **details,
            },
            indent=1,
        )
        if str(self.path) == "-":
            print(text, flush=True)
        elif self._is_file:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            (draft := self.path.with_name(f".{self.path.name}.{os.getpid()}")).write_text(
                text + "\n", "ascii"
            )
            draft.replace(self.path)
        else:
            self.path.write_text(text + "\n", "ascii")

    @property
    def _is_file(self) -> bool:
        """A pipe or a device must be written to, and not replaced."""
        path = self.path
        return (
            path is not None
            and str(path) != "-"
            and not path.is_symlink()
            and (path.is_file() or not path.exists())
        )


@contextmanager
def watching_memory(limit_mb: int | None, report: RunReport) -> Iterator[None]:
    """Ends the process once it has used more. A store stays whole however its rebuild ends."""
    done = threading.Event()

    def watch(limit_mb: int) -> None:
        while not done.wait(_WATCH_S):
            if _peak_memory_mb() > limit_mb:
                error = MemoryLimitError(
                    f"The rebuild needs more than the {limit_mb:,} MB of --memory. Lower --jobs."
                )
                report.failed(error)
                say(str(error))
                os._exit(error.exit_status)

    if limit_mb:
        threading.Thread(target=watch, args=[limit_mb], daemon=True).start()
    try:
        yield
    finally:
        done.set()


def as_megabytes(_context: click.Context, _parameter: click.Parameter, size: str | None) -> int | None:
    if size is None:
        return None
    if not (found := re.fullmatch(r"(?i)(\d{1,9}(?:\.\d+)?) ?([MGT])(i?)B?", size.strip())):
        raise click.BadParameter("give a size with its unit, such as 4GB or 1500MB.")
    megabytes = round(
        float(found[1]) * (1024 if found[3] else 1000) ** (2 + "MGT".index(found[2].upper())) / 1e6
    )
    if megabytes < _LEAST_MEMORY_MB:
        raise click.BadParameter(f"a rebuild needs at least {_LEAST_MEMORY_MB}MB.")
    return int(megabytes)


def _peak_memory_mb() -> float:
    status = Path("/proc/self/status")
    if status.exists():  # on Linux getrusage would count the peak of the parent too
        return (
            next(int(line.split()[1]) for line in status.read_bytes().splitlines() if b"VmHWM" in line)
            * 1024
            / 1e6
        )
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
