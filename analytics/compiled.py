"""Loops compiled by Numba, and threads to run them in."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar, cast

import numba
import pyarrow as pa

Function = TypeVar("Function", bound=Callable[..., Any])
Task = TypeVar("Task")
Result = TypeVar("Result")

_MOST_THREADS = 8


def compiled(function: Function) -> Function:
    """Compiles a function with Numba, so that it releases the GIL and, if possible, is cached on disk."""
    try:
        return cast(Function, numba.njit(nogil=True, error_model="numpy", cache=True)(function))
    except RuntimeError:  # no folder can be written to keep the compiled code in
        return cast(Function, numba.njit(nogil=True, error_model="numpy")(function))


def in_threads(function: Callable[[Task], Result], tasks: Iterable[Task]) -> Iterator[Result]:
    """Calls the function on each task in a pool of threads, and yields the results in the tasks' order."""
    with ThreadPoolExecutor(min(pa.cpu_count(), _MOST_THREADS)) as pool:
        yield from pool.map(function, tasks)
