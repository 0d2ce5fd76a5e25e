"""A pure function from the results of queries to rows of tables, cached by what the queries gave."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyConnection

from ...analytics.arrays import Floats, Indices
from ..cache import Compute
from ..fingerprints import code_version, fingerprint, table_hash


@dataclass(frozen=True)
class Analysis:
    fills: tuple[str, ...]
    jobs: str
    """A query with a row for each call, such as one for each run."""
    inputs: Mapping[str, str]
    """Queries with their rows in a fixed order. They may use a job's columns, as `$run`."""
    compute: Callable[..., dict[str, pa.Table]]
    """Takes a report, and a job's columns and inputs by name. It imports its heavy libraries when called."""

    def calls(self, store: DuckDBPyConnection) -> Iterator[tuple[str, Compute]]:
        """Each with its key in the cache."""
        for job in store.sql(self.jobs).to_arrow_table().to_pylist():
            inputs = {
                name: store.sql(query, params={key: job[key] for key in re.findall(r"\$(\w+)", query)})
                .to_arrow_table()
                .combine_chunks()
                for name, query in self.inputs.items()
            }
            contents = list(map(table_hash, inputs.values()))
            key = fingerprint(self.fills, job, contents, code_version("analytics", "pipeline"))
            yield key, partial(self.compute, **job, **inputs)


def matrix(lists: pa.ChunkedArray) -> Floats:
    """A column of equally long lists, as rows."""
    return np.asarray(lists.combine_chunks().flatten(), np.float64).reshape(len(lists), -1)


def named(numbers: Indices, names: pa.ChunkedArray) -> pa.Array:
    """The names at these places, without a copy of each."""
    return pa.DictionaryArray.from_arrays(numbers.astype(np.int32), names.combine_chunks())


def repeated(name: str, count: int) -> pa.Array:
    return named(np.zeros(count, np.intp), pa.chunked_array([[name]]))
