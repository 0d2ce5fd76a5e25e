"""The numerics as Arrow functions that DuckDB can call. A result with no value is NULL."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from .arrays import Floats
from .composition import scaling
from .stats import enrichment
from .stats.weighting import log10_mean_and_sd

# Any two points lie on a line.
_FEWEST_POINTS = 3
_ARROW_TYPES = {
    "varchar": pa.string(),
    "bigint": pa.int64(),
    "double": pa.float64(),
    "double[]": pa.list_(pa.float64()),
}


def weighted_geomean(abundances: pa.ChunkedArray, weights: pa.ChunkedArray) -> pa.Array:
    """Returns the weighted geometric mean of each row's list of abundances."""
    return _nullable(10 ** _by_row(abundances, weights)[0])


def weighted_log10_sd(abundances: pa.ChunkedArray, weights: pa.ChunkedArray) -> pa.Array:
    """Returns the weighted standard deviation of the log10 of each row's list of abundances."""
    return _nullable(_by_row(abundances, weights)[1])


def scaling_factor(p: pa.ChunkedArray, q: pa.ChunkedArray) -> pa.Array:
    """Returns the odds of a compartment in a list (share q) over its odds in the reference (share p)."""
    return _nullable(scaling.scaling_factor(_floats(p), _floats(q)))


def profile_correlation(a: pa.ChunkedArray, b: pa.ChunkedArray) -> pa.Array:
    """Returns Pearson's r of each row's two profiles over their shared fractions, if three or more."""
    from .sec.correlation import paired_r  # its compiler takes half a second to import

    lengths, other_lengths = (pc.list_value_length(profiles).fill_null(-1).to_numpy() for profiles in (a, b))
    given = (lengths >= 0) & (other_lengths >= 0)
    if (lengths != other_lengths)[given].any():
        raise ValueError("the two profiles have different numbers of fractions")
    r = np.full(len(a), np.nan)
    for length in np.unique(lengths[given]):
        rows = np.flatnonzero(given & (lengths == length))
        x, y = (_floats(pc.list_flatten(each.take(rows))).reshape(len(rows), length) for each in (a, b))
        if any(((values < 0) | np.isinf(values)).any() for values in (x, y)):
            raise ValueError("an intensity is negative or infinite")
        correlations, n_points = paired_r(np.nan_to_num(x), np.nan_to_num(y))
        r[rows] = np.where(n_points >= _FEWEST_POINTS, correlations, np.nan)
    return _nullable(r)


def _of_counts(test: Callable[[Floats, Floats, Floats, Floats], Floats], *imports: str) -> "Udf":
    """Wraps a test on the four counts of a 2 x 2 table as a SQL function."""

    def function(a: pa.ChunkedArray, b: pa.ChunkedArray, c: pa.ChunkedArray, d: pa.ChunkedArray) -> pa.Array:
        counts = [_floats(each) for each in (a, b, c, d)]
        if any((values < 0).any() for values in counts):
            raise ValueError("a count is negative")
        return _nullable(test(*counts))

    return Udf(function, ("bigint",) * 4, imports=imports)


def _of_peptides(name: str, return_type: str, *further_types: str) -> "Udf":
    """Wraps the function of this name in n15/sql_functions.py. A row with a NULL argument gives NULL."""

    def function(*columns: pa.ChunkedArray) -> pa.Array:
        from .n15 import sql_functions  # with SciPy, which takes a while to import

        rows = np.flatnonzero(np.all([column.is_valid() for column in columns], axis=0)).tolist()
        results = (
            getattr(sql_functions, name)(*(column.take(rows).to_pylist() for column in columns))
            if rows
            else []
        )
        by_row = dict(zip(rows, results, strict=True))
        return pa.array(map(by_row.get, range(len(columns[0]))), _ARROW_TYPES[return_type])

    def of_two(text: pa.ChunkedArray, number: pa.ChunkedArray) -> pa.Array:
        return function(text, number)

    # DuckDB counts a function's parameters.
    imports = (f"{__package__}.n15.sql_functions",)
    return Udf(of_two if further_types else function, ("varchar", *further_types), return_type, imports)


class Udf(NamedTuple):
    """A function for DuckDB to register, with the SQL types of its parameters and its result."""

    function: Callable[..., pa.Array]
    parameter_types: tuple[str, ...]
    return_type: str = "double"
    imports: tuple[str, ...] = ()
    """The modules that it imports when it is first called."""


UDFS = {
    "weighted_geomean": Udf(weighted_geomean, ("double[]", "double[]")),
    "weighted_log10_sd": Udf(weighted_log10_sd, ("double[]", "double[]")),
    "scaling_factor": Udf(scaling_factor, ("double", "double")),
    "profile_correlation": Udf(
        profile_correlation, ("double[]", "double[]"), imports=(f"{__package__}.sec.correlation",)
    ),
    "fisher_p": _of_counts(enrichment.fisher_p, "scipy.stats"),
    "binomial_p": _of_counts(enrichment.binomial_p, "scipy.stats"),
    "chi_square": _of_counts(enrichment.chi_square),
    "chi_square_p": _of_counts(enrichment.chi_square_p, "scipy.special"),
    "peptide_formula": _of_peptides("peptide_formula", "varchar"),
    "labelled_nitrogens": _of_peptides("labelled_nitrogens", "bigint"),
    "light_mz": _of_peptides("light_mz", "double", "bigint"),
    "heavy_mz": _of_peptides("heavy_mz", "double", "bigint"),
    "isotope_envelope": _of_peptides("isotope_envelope", "double[]", "double"),
    "heavy_fine_peaks": _of_peptides("heavy_fine_peaks", "double[]", "double"),
}


def _by_row(abundances: pa.ChunkedArray, weights: pa.ChunkedArray) -> tuple[Floats, Floats]:
    """Returns the weighted mean and standard deviation of each row's log10 abundances."""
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
    """Converts floats to an Arrow array with NULL for NaN."""
    return pa.array(values, pa.float64(), mask=np.isnan(values))
