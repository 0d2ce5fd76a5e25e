"""From an analysis and its queries to tasks, with arguments of the types that its function declares."""

import inspect
import re
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyConnection
from pydantic import TypeAdapter, ValidationError

from ..errors import DeclarationError
from .analysis import Analysis
from .task import Task, task

_MOST_WAITING_BYTES = 100_000_000


def analysis_tasks(
    connection: DuckDBPyConnection, analysis: Analysis, queries: Mapping[str, str]
) -> Iterator[Task]:
    """Yields a task for each job, and runs its queries only when it is asked for."""

    def rows(name: str, job: Mapping[str, object]) -> pa.Table:
        wanted = set(re.findall(r"\$(\w+)", re.sub(r"(?m)^--.*", "", queries[name])))
        for column in sorted(wanted - job.keys()):
            raise DeclarationError(f"{name}.sql uses ${column}, which is no column of {analysis.jobs}.sql.")
        parameters = {column: job[column] for column in wanted}
        return connection.sql(queries[name], params=parameters).to_arrow_table().combine_chunks()

    jobs = rows(analysis.jobs, {})
    _, *parameters = inspect.signature(analysis.compute, eval_str=True).parameters.values()
    types = {parameter.name: parameter.annotation for parameter in parameters}
    if types.keys() != (given := {*jobs.column_names, *analysis.inputs}):
        raise DeclarationError(
            f"After its report, {analysis.compute.__name__} takes {sorted(types)}, "
            f"but {analysis.jobs}.sql and the `inputs` give {sorted(given)}."
        )
    for job in jobs.to_pylist():
        for column, value in job.items():
            if not _has_type(value, types[column]):
                raise DeclarationError(
                    f"{analysis.jobs}.sql gives {value!r} as `{column}`, "
                    f"which is not of the type that {analysis.compute.__name__} declares."
                )
        yield task(
            analysis.compute, **job, **{name: rows(query, job) for name, query in analysis.inputs.items()}
        )


def take_first_tasks(tasks: Iterator[Task]) -> tuple[list[Task], bool]:
    """Takes as many tasks as may wait in memory with their tables, and tells whether these are all."""
    taken, size = [], 0
    for each in tasks:
        taken.append(each)
        size += sum(value.nbytes for value in each.keywords.values() if isinstance(value, pa.Table))
        if size > _MOST_WAITING_BYTES:
            return taken, False
    return taken, True


def _has_type(value: object, annotation: Any) -> bool:
    try:
        if annotation is not inspect.Parameter.empty:
            _adapter(annotation).validate_python(value, strict=True)
    except ValidationError:
        return False
    return True


@cache
def _adapter(annotation: Any) -> TypeAdapter[Any]:
    return TypeAdapter(annotation)
