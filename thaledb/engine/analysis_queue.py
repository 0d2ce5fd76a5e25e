"""Running the analyses of a build one after another, while another thread goes on with the SQL.

The analyses stay in the caller's thread, where Ctrl-C reaches them. DuckDB can be interrupted from outside.
"""

import queue
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor, wait

from .cache import Entry

Work = Callable[[], Iterable[Entry]]

_INTERRUPT_AGAIN_S = 0.05


class AnalysisQueue:
    """Takes analyses from the thread of the SQL, and runs them in that order."""

    def __init__(self) -> None:
        self._waiting: queue.SimpleQueue[tuple[Work, Future[list[Entry]]] | None] = queue.SimpleQueue()
        self._results: list[Future[list[Entry]]] = []
        self._stopped = threading.Event()

    def run_beside(self, build_tables: Callable[[], None], interrupt: Callable[[], None]) -> None:
        """Calls `build_tables` in a new thread, and runs here what it adds. An error in either stops both."""
        with ThreadPoolExecutor(1) as thread:
            try:
                building = thread.submit(build_tables)
                building.add_done_callback(lambda _: self._stop())
                self._run_all()
            except BaseException:
                self._stop()
                for result in self._results:
                    result.cancel()
                interrupt()
                # An interrupt between two statements is lost.
                after_it = thread.submit(lambda: None)
                while wait([after_it], _INTERRUPT_AGAIN_S).not_done:
                    interrupt()
                raise
        building.result()

    def add(self, work: Work) -> Future[list[Entry]]:
        """Queues an analysis, given as a function that yields the result of each of its tasks."""
        self._results.append(result := Future[list[Entry]]())
        self.raise_if_stopped()
        self._waiting.put((work, result))
        return result

    @property
    def is_busy(self) -> bool:
        return not all(result.done() for result in self._results)

    def wait_until_idle(self) -> None:
        for result in self._results:
            result.result()

    def raise_if_stopped(self) -> None:
        if self._stopped.is_set():
            raise CancelledError

    def _run_all(self) -> None:
        while (taken := self._waiting.get()) and not self._stopped.is_set():
            work, result = taken
            entries = []
            for entry in work():
                if self._stopped.is_set():
                    return
                entries.append(entry)
            result.set_result(entries)

    def _stop(self) -> None:
        self._stopped.set()
        self._waiting.put(None)
