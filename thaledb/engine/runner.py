"""What runs the tasks of a build, and the runner that uses threads of this machine."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Protocol

from .cache import Cache, Entry
from .task import Task


class Runner(Protocol):
    @property
    def cache(self) -> Cache: ...

    def start(self, task: Task) -> Callable[[], Entry]:
        """Starts a task, and returns the function that waits for its result."""

    def run_large(self, tasks: Iterable[Task]) -> Iterable[Entry]:
        """Runs tasks that each take a whole machine, and gives their results in order."""


@dataclass(frozen=True)
class _Threads:
    cache: Cache
    pool: ThreadPoolExecutor

    def start(self, task: Task) -> Callable[[], Entry]:
        return self.pool.submit(task.fetch, self.cache).result

    def run_large(self, tasks: Iterable[Task]) -> Iterable[Entry]:
        return (task.fetch(self.cache) for task in tasks)


@contextmanager
def local_runner(cache: Cache, n_threads: int) -> Iterator[Runner]:
    """Provides a runner that works on this many tasks at once, here."""
    pool = ThreadPoolExecutor(n_threads)
    try:
        yield _Threads(cache, pool)
    finally:
        pool.shutdown(cancel_futures=True)
