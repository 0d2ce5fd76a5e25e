"""A call of a pure function, cached under a key that follows from its arguments and its code."""

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from types import FunctionType
from typing import Concatenate, ParamSpec, Protocol, runtime_checkable

import numpy as np
import pyarrow as pa
from pydantic import BaseModel

from ..errors import DeclarationError
from ..loaders.report import Report
from .cache import Cache, Entry, Tables
from .code_version import code_version
from .fingerprints import fingerprint, table_hash

Inputs = ParamSpec("Inputs")


@runtime_checkable
class TaskInput(Protocol):
    """An argument that says itself what a result can depend on."""

    def key_parts(self) -> object: ...


@dataclass(frozen=True, repr=False)
class Task:
    """A function and its arguments. `task` and `task_with_subtasks` make one, and check the types."""

    function: Callable[..., Tables]
    arguments: tuple[object, ...]
    keywords: Mapping[str, object]
    takes_cache: bool = False

    @cached_property
    def key(self) -> str:
        """Its key in the cache."""
        return self.compute_key()

    def compute_key(self) -> str:
        """Hashes the function's code and the arguments, with the code that is installed on this machine."""
        return fingerprint(code_version(__name__), _key_parts([self.function, self.arguments, self.keywords]))

    def fetch(self, cache: Cache) -> Entry:
        """Returns the result from the cache, and computes it first if it is not there."""

        def compute(report: Report, for_subtasks: Cache) -> Tables:
            first = (report, for_subtasks) if self.takes_cache else (report,)
            return self.function(*first, *self.arguments, **self.keywords)

        return cache.fetch(self.key, compute)


def task(
    function: Callable[Concatenate[Report, Inputs], Tables],
    /,
    *arguments: Inputs.args,
    **keywords: Inputs.kwargs,
) -> Task:
    """Makes the task of calling a function with a report for its notes, and then these arguments.

    Give it only what it uses, since a change of any argument runs it again.
    """
    return Task(function, arguments, keywords)


def task_with_subtasks(
    function: Callable[Concatenate[Report, Cache, Inputs], Tables],
    /,
    *arguments: Inputs.args,
    **keywords: Inputs.kwargs,
) -> Task:
    """Makes a task whose function also gets a cache, for slow steps that need few of its arguments."""
    return Task(function, arguments, keywords, takes_cache=True)


def _key_parts(value: object) -> object:
    """Describes an argument in what JSON can hold."""
    if value is None or isinstance(value, int | float | str):
        return value
    if isinstance(value, list | tuple):
        return [_key_parts(item) for item in value]
    if isinstance(value, Mapping):
        return {"items": _key_parts(list(value.items()))}
    if isinstance(value, FunctionType):
        return _code_of(value)
    if isinstance(value, BaseModel):
        return [_code_of(type(value)), value.model_dump()]
    if isinstance(value, pa.Table):
        return table_hash(value)
    if isinstance(value, np.ndarray) and not value.dtype.hasobject:
        return [value.dtype.str, value.shape, hashlib.sha256(value.tobytes()).hexdigest()]
    if isinstance(value, TaskInput):
        return _key_parts(value.key_parts())
    raise DeclarationError(
        f"A task cannot take a {type(value).__name__}, since no cache key follows from it. "
        "Give it plain values, keys, tables, loaded files and functions of a module."
    )


def _code_of(named: FunctionType | type) -> list[str]:
    if "<" in named.__qualname__:  # what it has captured would be missing from the key
        raise DeclarationError(f"A task cannot use {named.__qualname__}. Define it at the top of its module.")
    return [named.__module__, named.__qualname__, code_version(named.__module__)]
