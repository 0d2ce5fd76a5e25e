"""The processors and the memory that a rebuild may use on this machine."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import pyarrow as pa

_MOST_FILES_AT_ONCE = 8
_MEMORY_OF_A_FILE_MB = 1500
_TURN_S = 0.0005


@dataclass(frozen=True)
class Resources:
    jobs: int | None = None
    memory_mb: int | None = None

    def __post_init__(self) -> None:
        if any(value is not None and value < 1 for value in (self.jobs, self.memory_mb)):
            raise ValueError("jobs and memory_mb must be at least 1")

    @property
    def files_at_once(self) -> int:
        most = self.jobs or min(pa.cpu_count(), _MOST_FILES_AT_ONCE)
        return max(1, min(most, self.memory_mb // _MEMORY_OF_A_FILE_MB)) if self.memory_mb else most

    @property
    def is_unlimited(self) -> bool:
        """Whether several kinds of work may go on at once, though each can take the whole machine."""
        return self.jobs is None and self.memory_mb is None

    @property
    def duckdb_settings(self) -> dict[str, str]:
        """DuckDB's threads, and the share of the memory beyond which it spills to disk."""
        threads = {"threads": str(self.jobs)} if self.jobs else {}
        return threads | ({"memory_limit": f"{self.memory_mb * 0.4:.0f}MB"} if self.memory_mb else {})

    @contextmanager
    def limiting_threads(self) -> Iterator[None]:
        """Holds Arrow and BLAS to `jobs` threads. thaledb's own numerics go by Arrow's count."""
        if self.jobs is None:
            yield
            return
        import scipy.linalg  # noqa: F401 - its BLAS can be limited only once it is loaded
        from threadpoolctl import threadpool_limits

        before = pa.cpu_count()
        pa.set_cpu_count(self.jobs)
        try:
            with threadpool_limits(self.jobs):
                yield
        finally:
            pa.set_cpu_count(before)


@contextmanager
def short_turns() -> Iterator[None]:
    """Makes threads hand on the GIL sooner. DuckDB and SQLite wait for it several times in each statement."""
    before = sys.getswitchinterval()
    sys.setswitchinterval(_TURN_S)
    try:
        yield
    finally:
        sys.setswitchinterval(before)
