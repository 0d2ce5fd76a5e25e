"""The --memory of a rebuild: reading it, and holding the process to it."""

import re
import resource
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from ..errors import MemoryLimitError

_LEAST_MEMORY_MB = 500
_WATCH_S = 0.02


@contextmanager
def watching_memory(limit_mb: int | None, end: Callable[[MemoryLimitError], None]) -> Iterator[None]:
    """Watches the process's peak memory from a new thread, which calls `end` once it passes the limit."""
    done = threading.Event()

    def watch(limit_mb: int) -> None:
        while not done.wait(_WATCH_S):
            if peak_memory_mb() > limit_mb:
                needs = f"The rebuild needs more than the {limit_mb:,} MB of --memory."
                return end(MemoryLimitError(f"{needs} Raise that, or lower --jobs."))

    if limit_mb:
        threading.Thread(target=watch, args=[limit_mb], daemon=True).start()
    try:
        yield
    finally:
        done.set()


def as_megabytes(_context: click.Context, _parameter: click.Parameter, size: str | None) -> int | None:
    """Converts the value of --memory, such as 4GB or 1500MiB, to megabytes."""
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


def peak_memory_mb() -> float:
    """Returns the most resident memory that this process has used so far."""
    status = Path("/proc/self/status")
    if status.exists():  # on Linux getrusage would count the peak of the parent too
        [kibibytes] = re.findall(rb"VmHWM:\s*(\d+)", status.read_bytes())
        return int(kibibytes) * 1024 / 1e6
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
