"""The numerics as Arrow functions that DuckDB can call. A result with no value is NULL."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from . import composition
from .weighting import Floats, log10_mean_and_sd


def weighted_geomean(abundances: pa.ChunkedArray, weights: pa.ChunkedArray) -> pa.Array:
    return _nullable(10 ** _by_row(abundances, weights)[0])


def weighted_log10_sd(abundances: pa.ChunkedArray, weights: pa.ChunkedArray) -> pa.Array:
    return _nullable(_by_row(abundances, weights)[1])


def scaling_factor(p: pa.ChunkedArray, q: pa.ChunkedArray) -> pa.Array:
    return _nullable(composition.scaling_factor(_floats(p), _floats(q)))


class Udf(NamedTuple):
    function: Callable[..., pa.Array]
    parameter_types: tuple[str, ...]
    return_type: str = "double"


UDFS = {
    "weighted_geomean": Udf(weighted_geomean, ("double[]", "double[]")),
    "weighted_log10_sd": Udf(weighted_log10_sd, ("double[]", "double[]")),
    "scaling_factor": Udf(scaling_factor, ("double", "double")),
}


def _by_row(abundances: pa.ChunkedArray, weights: pa.ChunkedArray) -> tuple[Floats, Floats]:
    both_given = pc.and_(abundances.is_valid(), weights.is_valid())
    rows = np.flatnonzero(both_given.to_numpy())
    n_rows, abundances, weights = len(abundances), abundances.take(rows), weights.take(rows)
    lengths = pc.list_value_length(abundances).to_numpy()
    if (lengths != pc.list_value_length(weights).to_numpy()).any():
        raise ValueError("each abundance needs one weight")
    values = _floats(pc.list_flatten(abundances))
    return log10_mean_and_sd(values, _floats(pc.list_flatten(weights)), np.repeat(rows, lengths), n_rows)


def _floats(column: pa.ChunkedArray) -> Floats:
    return np.asarray(column.to_numpy(), dtype=np.float64)


def _nullable(values: Floats) -> pa.Array:
    return pa.array(values, pa.float64(), mask=np.isnan(values))
