"""From the values of any layout to the rows of the store."""

from collections import Counter
from itertools import compress

import numpy as np
import pyarrow as pa

from ..columns.design_columns import factor_rows
from ..columns.sample_names import raw_file_name, sample_name
from ..errors import counted, listed
from ..report import Report
from ..table.names import distinct_names
from ..table.numbers import Floats
from ..table.rows import Mask
from .doubts import measure_of, warn_of_a_filled_in_value, warn_of_derived_samples
from .matrix import Matrix
from .options import IntensityOptions
from .scale import linear_values


def store_rows(matrix: Matrix, options: IntensityOptions, report: Report) -> dict[str, pa.Table]:
    """Makes the values linear, leaves out what is empty, and returns the rows by table name."""
    values, scale = linear_values(matrix, options.scale, report)
    names = _sample_names(matrix, report)
    has_values = np.asarray(~np.isnan(values).all(axis=0))
    if not has_values.all():
        report.warn(f"Samples with no intensities were left out: {listed(compress(names, ~has_values))}.")
    is_kept = np.asarray(~np.isnan(values).all(axis=1))
    _note_dropped(matrix, ~is_kept, "no intensity in any sample", report)
    is_kept &= ~_repeated_rows(matrix, values, is_kept, report)
    values, names = values[is_kept][:, has_values], list(compress(names, has_values))
    report.info(
        f"Read as {matrix.layout}: the {scale} {matrix.quantity} of {counted(len(values), 'protein group')} "
        f"in {counted(len(names), 'sample')}, {listed(names, limit=4)}."
    )

    measure = measure_of(values, matrix.measure, report)
    warn_of_a_filled_in_value(values, report)
    if measure != "relative":
        warn_of_derived_samples(values, names, report)

    def optional(numbers: Floats | None) -> pa.Array:
        return pa.array(
            np.full(len(values), np.nan) if numbers is None else numbers[is_kept], from_pandas=True
        )

    offsets = np.arange(len(values) + 1) * len(names)
    about = {
        "layout": matrix.layout,
        "quantity": matrix.quantity,
        "scale": scale,
        "measure": measure,
    }
    return {
        "input_sample": pa.table(
            {
                "position": np.arange(len(names)),
                "name": names,
                "header": list(compress(matrix.headers, has_values)),
            }
        ),
        "input_sample_factor": factor_rows(
            {name: list(compress(cells, has_values)) for name, cells in matrix.factors.items()}
        ),
        "input_intensity_file": pa.Table.from_pylist([about]),
        "input_intensity": pa.table(
            {
                "line": matrix.lines[is_kept],
                "row_index": np.arange(len(values)),
                "identifier": matrix.identifiers.filter(is_kept).cast(pa.large_string()),
                "n_peptides": optional(matrix.n_peptides),
                "length_aa": optional(matrix.lengths),
                "intensities": pa.LargeListArray.from_arrays(offsets, np.nan_to_num(values).ravel()),
            }
        ),
    }


def _sample_names(matrix: Matrix, report: Report) -> list[str]:
    """Names each sample. Those whose names would be the same keep their whole headers."""
    headers = matrix.headers
    short = list(map(raw_file_name if matrix.are_runs else sample_name, headers))
    counts = Counter(short)
    names = distinct_names(
        [name if counts[name] == 1 else header for name, header in zip(short, headers, strict=True)]
    )
    if renamed := [name for name, plain in zip(names, short, strict=True) if name != plain]:
        report.warn(f"Several samples have the same name, so these were called {listed(renamed)}.")
    return names


def _note_dropped(matrix: Matrix, is_dropped: Mask, reason: str, report: Report) -> None:
    if n_rows := int(matrix.n_rows[is_dropped].sum()):
        report.dropped_from(int(matrix.lines[is_dropped][0]), n_rows, reason)
    elif is_dropped.any():
        report.info(f"{counted(int(is_dropped.sum()), 'column')} left out: {reason}.", int(matrix.lines[0]))


def _repeated_rows(matrix: Matrix, values: Floats, is_kept: Mask, report: Report) -> Mask:
    """Tells which rows repeat an earlier one exactly. Warns of rows that share only their identifier."""
    identifiers = matrix.identifiers.to_pylist()
    counts = Counter(compress(identifiers, is_kept))
    is_repeat = np.zeros(len(values), np.bool_)
    seen: dict[str, set[bytes]] = {}
    for row in (row for row in np.flatnonzero(is_kept) if counts[identifiers[row]] > 1):
        earlier = seen.setdefault(identifiers[row], set())
        is_repeat[row] = values[row].tobytes() in earlier
        earlier.add(values[row].tobytes())
    _note_dropped(matrix, is_repeat, "the same protein and values again", report)
    if shared := [identifier for identifier, rows in seen.items() if len(rows) > 1]:
        report.warn(
            f"{counted(len(shared), 'identifier')} with several rows, each kept as a group of its own: "
            f"{listed(shared, limit=3)}.",
            int(matrix.lines[identifiers.index(shared[0])]),
        )
    return is_repeat
