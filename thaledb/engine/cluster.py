"""Running tasks on a Dask cluster. Results travel through the cache, on storage that all workers share."""

import logging
import secrets
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from ..errors import ClusterError
from ..loaders.errors import quoted
from .cache import Cache, Entry
from .runner import Runner
from .task import Task

WAIT_FOR_WORKERS_S = 600

_CONNECT_S, _POLL_S = 15, 2
_LOST = "The connection to the scheduler was lost."


@dataclass(frozen=True)
class _Cluster:
    cache: Cache
    client: Any
    token: Path
    """A file that only a worker on the same storage can see."""

    def start(self, task: Task) -> Callable[[], Entry]:
        from distributed.client import ClosedClientError

        work = _Work(task, task.key, self.cache.folder, self.token)
        try:
            return partial(self._wait, self.client.submit(work, key=f"thaledb-{secrets.token_hex(8)}"))
        except ClosedClientError as error:
            raise ClusterError(_LOST) from error

    def run_large(self, tasks: Iterable[Task]) -> Iterable[Entry]:
        # The rows of a task that is cached need not be sent.
        started = [self.cache.find(task.key) or self.start(task) for task in tasks]
        return (each if isinstance(each, Entry) else each() for each in started)

    def _wait(self, future: Any) -> Entry:
        from distributed import KilledWorker
        from distributed.comm import CommClosedError

        try:
            self._wait_until_done(future)
            result: tuple[Entry, set[str]] = future.result()
        except KilledWorker as error:
            raise ClusterError("A task has killed several workers. Give them more memory.") from error
        except (CancelledError, CommClosedError) as error:
            raise ClusterError(_LOST) from error
        except ImportError as error:
            raise ClusterError(f"A worker lacks thaledb, or a part of it: {error}.") from error
        except RuntimeError as error:
            if "deserialization of the task graph" not in str(error):  # Dask has no class for this
                raise
            raise ClusterError(
                "The scheduler needs the same installation of thaledb as this machine."
            ) from error
        entry, keys = result
        self.cache.keep(keys)
        return entry

    def _wait_until_done(self, future: Any) -> None:
        """Waits while there are workers. With none left, Dask itself would wait for ever."""
        last_seen = time.monotonic()
        while not future.done():
            try:
                future.exception(timeout=_POLL_S)
            except TimeoutError:
                if self._has_workers():
                    last_seen = time.monotonic()
                elif time.monotonic() - last_seen > WAIT_FOR_WORKERS_S:
                    raise ClusterError(f"The cluster has had no worker for {WAIT_FOR_WORKERS_S} s.") from None

    def _has_workers(self) -> bool:
        if self.client.status == "running":
            with suppress(OSError):  # which would pass for a store that cannot be written
                return bool(self.client.nthreads())
        raise ClusterError(_LOST)


@dataclass(frozen=True, repr=False)
class _Work:
    """What a worker runs. It is one object, so that Dask looks for nothing of its own among the arguments."""

    task: Task
    key: str
    """The task's key on the machine that sent it. Other code gives another."""
    cache_folder: Path
    token: Path

    def __call__(self) -> tuple[Entry, set[str]]:
        if self.task.compute_key() != self.key:
            raise ClusterError("A worker has other versions of thaledb or its libraries than this machine.")
        if not self.token.exists():
            raise ClusterError(f"A worker cannot see {self.cache_folder}. Put the store on shared storage.")
        cache = Cache(self.cache_folder)
        return self.task.fetch(cache), cache.kept


@contextmanager
def cluster_runner(cache: Cache, address: str) -> Iterator[Runner]:
    """Provides a runner that sends tasks to the scheduler at this address."""
    try:
        from distributed import Client
    except ImportError as error:
        raise ClusterError('A cluster needs Dask: run `pip install ".[cluster]"` in a clone.') from error
    for name in ("distributed", "distributed.client"):
        logging.getLogger(name).setLevel(logging.CRITICAL)  # it logs what it then raises
    try:
        client = Client(address, timeout=_CONNECT_S, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ClusterError(f"The scheduler at {quoted(address, 200)} cannot be reached: {error}") from error
    with client, cache.scratch() as token:
        yield _Cluster(cache, client, token)
