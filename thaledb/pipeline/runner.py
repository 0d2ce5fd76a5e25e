"""Where the pure tasks of a build run: here in threads, or on a cluster."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Protocol

from .cache import Cache, Compute, Entry

Task = Callable[[Cache], Entry]


class Runner(Protocol):
    @property
    def cache(self) -> Cache: ...

    def start(self, task: Task) -> Callable[[], Entry]:
        """Gives the function that waits for the result."""

    def fetch_each(self, jobs: Iterable[tuple[str, Compute]]) -> Iterable[Entry]:
        """The results of large computations with known keys, in their order."""


@dataclass(frozen=True)
class _Threads:
    cache: Cache
    pool: ThreadPoolExecutor

    def start(self, task: Task) -> Callable[[], Entry]:
        return self.pool.submit(task, self.cache).result

    def fetch_each(self, jobs: Iterable[tuple[str, Compute]]) -> Iterable[Entry]:
        # One at a time: each has threads of its own, and needs much memory.
        return (self.cache.fetch(key, compute) for key, compute in jobs)


@contextmanager
def local_runner(cache: Cache, n_threads: int) -> Iterator[Runner]:
    pool = ThreadPoolExecutor(n_threads)
    try:
        yield _Threads(cache, pool)
    finally:
        pool.shutdown(cancel_futures=True)
