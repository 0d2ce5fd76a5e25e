"""Starting the processes of `confined_process.py`: a few at once, each until a deadline."""

import asyncio
import json
import os
import pickle
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

from .visitor_limits import Limits

_MOST_WAITING = 50
_ENVIRONMENT = {
    # Each of these would otherwise reserve address space that it never uses.
    "MALLOC_ARENA_MAX": "2",
    "OPENBLAS_NUM_THREADS": "1",
    "ARROW_DEFAULT_MEMORY_POOL": "system",
}
_INHERITED = (
    "HOME",
    "LD_LIBRARY_PATH",
    "OPENBLAS_CORETYPE",
    "PYTHONHOME",
    "PYTHONPATH",
    "PYTHONUSERBASE",
    "TZ",
)


class RefusalError(Exception):
    """A request that is not answered, with the message for the visitor and the HTTP status."""

    def __init__(self, message: str, status: int = 400) -> None:
        super().__init__(message)
        self.status = status


class Workers:
    """Runs visitors' requests, each in a confined process of its own, and only a few at once.

    It lasts for the life of the server, so that the limits hold across rebuilds.
    """

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self._slots = asyncio.Semaphore(limits.at_once)
        self._n_waiting = 0

    async def run(self, task: str, database: Path, **arguments: object) -> dict[str, Any]:
        """Runs a "query" or "profile" task once a slot is free, and returns its answer.

        It raises RefusalError if the server is busy, or the task fails or passes a limit.
        """
        await self._wait_for_slot()
        try:
            output = await self._output(pickle.dumps((task, database, self.limits, arguments)))
        finally:
            self._slots.release()
        try:
            answer: dict[str, Any] = await asyncio.to_thread(json.loads, output)
        except ValueError:
            raise RefusalError(
                f"This could not be finished. It may need more than the limit of {self.limits.memory_mb:,} "
                "MB of memory."
            ) from None
        if "error" in answer:
            raise RefusalError(answer["error"])
        return answer

    async def _wait_for_slot(self) -> None:
        self._n_waiting += 1
        try:
            async with asyncio.timeout(self.limits.seconds if self._n_waiting <= _MOST_WAITING else 0):
                await self._slots.acquire()
        except TimeoutError:
            raise RefusalError(
                f"The server is busy: it runs {self.limits.at_once} of these at once. Try again soon.", 503
            ) from None
        finally:
            self._n_waiting -= 1

    async def _output(self, request: bytes) -> bytes:
        """Starts a process, sends it the request, and returns what it writes before the deadline."""
        process = await asyncio.create_subprocess_exec(
            *(sys.executable, "-P", "-m", f"{__package__}.confined_process"),
            stdin=asyncio.subprocess.PIPE,
            stdout=asyncio.subprocess.PIPE,
            stderr=asyncio.subprocess.DEVNULL,
            env={name: os.environ[name] for name in _INHERITED if name in os.environ} | _ENVIRONMENT,
        )
        try:
            async with asyncio.timeout(self.limits.seconds):
                return (await process.communicate(request))[0]
        except TimeoutError:
            raise RefusalError(f"This was stopped at the limit of {self.limits.seconds:g} seconds.") from None
        finally:
            with suppress(ProcessLookupError):
                process.kill()
            await process.wait()
