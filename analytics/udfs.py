"""The numerics as Arrow functions that DuckDB can call. A result with no value is NULL."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from . import composition, enrichment
from .arrays import Floats
from .weighting import log10_mean_and_sd

# Any two points lie on a line.
_FEWEST_POINTS = 3


def weighted_geomean(abundances: pa.ChunkedArray, weights: pa.ChunkedArray) -> pa.Array:
    return _nullable(10 ** _by_row(abundances, weights)[0])


def weighted_log10_sd(abundances: pa.ChunkedArray, weights: pa.ChunkedArray) -> pa.Array:
    return _nullable(_by_row(abundances, weights)[1])


def scaling_factor(p: pa.ChunkedArray, q: pa.ChunkedArray) -> pa.Array:
    return _nullable(composition.scaling_factor(_floats(p), _floats(q)))


def profile_correlation(a: pa.ChunkedArray, b: pa.ChunkedArray) -> pa.Array:
    from .correlation import paired_r  # its compiler takes half a second to import

    lengths, others = (pc.list_value_length(profiles).fill_null(-1).to_numpy() for profiles in (a, b))
    given = (lengths >= 0) & (others >= 0)
    if (lengths != others)[given].any():
        raise ValueError("the two profiles have different numbers of fractions")
    r = np.full(len(a), np.nan)
    for length in np.unique(lengths[given]):
        rows = np.flatnonzero(given & (lengths == length))
        x, y = (_floats(pc.list_flatten(each.take(rows))).reshape(len(rows), length) for each in (a, b))
        if any(((values < 0) | np.isinf(values)).any() for values in (x, y)):
            raise ValueError("an intensity is negative or infinite")
        found, n_points = paired_r(np.nan_to_num(x), np.nan_to_num(y))
        r[rows] = np.where(n_points >= _FEWEST_POINTS, found, np.nan)
    return _nullable(r)


def _of_counts(test: Callable[[Floats, Floats, Floats, Floats], Floats]) -> "Udf":
    def function(a: pa.ChunkedArray, b: pa.ChunkedArray, c: pa.ChunkedArray, d: pa.ChunkedArray) -> pa.Array:
        counts = [_floats(each) for each in (a, b, c, d)]
        if any((values < 0).any() for values in counts):
            raise ValueError("a count is negative")
        return _nullable(test(*counts))

    return Udf(function, ("bigint",) * 4)


class Udf(NamedTuple):
    function: Callable[..., pa.Array]
    parameter_types: tuple[str, ...]
    return_type: str = "double"


UDFS = {
    "weighted_geomean": Udf(weighted_geomean, ("double[]", "double[]")),
    "weighted_log10_sd": Udf(weighted_log10_sd, ("double[]", "double[]")),
    "scaling_factor": Udf(scaling_factor, ("double", "double")),
    "profile_correlation": Udf(profile_correlation, ("double[]", "double[]")),
    "fisher_p": _of_counts(enrichment.fisher_p),
    "binomial_p": _of_counts(enrichment.binomial_p),
    "chi_square": _of_counts(enrichment.chi_square),
    "chi_square_p": _of_counts(enrichment.chi_square_p),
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
