"""An MSnSet of MSnbase and pRoloc, in a file that R's save() or saveRDS() wrote."""

import warnings
from typing import Any

import numpy as np

from ..errors import InputError, listed, quoted, suggestion
from ..io import limits, r_objects
from ..io.files import R_SAVED, R_SERIALISED
from ..io.limits import LimitError, check_columns, check_count
from ..report import Report
from ..table import Layout, Rows, Table
from .options import SpatialOptions


def is_r_data(data: bytes) -> bool:
    """Tells whether the bytes were written by R's save() or saveRDS()."""
    return data.startswith(R_SAVED + R_SERIALISED)


def read_msnset(
    data: bytes, layout: Layout, options: SpatialOptions, report: Report
) -> tuple[Table, list[int]]:
    """Reads an MSnSet as a table of its row names, its matrix and its feature data.

    Returns the table, and which of its columns are the matrix. Line numbers count the rows of the matrix.
    """
    msnset = _chosen_msnset(_objects(data), options.object)
    try:
        matrix = msnset.assayData["exprs"]
        values = np.ma.filled(np.ma.asarray(getattr(matrix, "data", matrix), np.float64), np.nan)
        features, fractions = msnset.featureData.data, msnset.phenoData.data.index
        check_columns(len(fractions) + len(features.columns), None)
        n_cells = len(features.index) * (1 + len(fractions) + len(features.columns))
        check_count(n_cells, limits.MOST_R_CELLS, "cells in the MSnSet", "Write the table as CSV.")
        names, headers = ([str(name) for name in index] for index in (features.index, fractions))
        if values.shape != (len(names), len(headers)):
            raise ValueError("its matrix and its annotations differ in size")
        annotations = {
            str(name): ["" if is_na else str(cell) for cell, is_na in zip(column, column.isna(), strict=True)]
            for name, column in features.items()
        }
    except (AttributeError, KeyError, TypeError, ValueError) as error:
        raise InputError(f"the MSnSet cannot be read: {error}.") from error
    records = (
        (line, [name, *map(repr, numbers), *cells])
        for line, (name, numbers, *cells) in enumerate(
            zip(names, values.tolist(), *annotations.values(), strict=True), 1
        )
    )
    rows = Rows.from_records(records)
    if not len(rows):
        raise InputError("the MSnSet has no rows.")
    report.rows_read = len(rows)
    as_r_wrote = options.model_copy(update={"decimal": "."})
    table = Table(rows, ["row names", *headers, *annotations], None, [], layout.roles, as_r_wrote, report)
    return table, list(range(1, len(headers) + 1))


def _objects(data: bytes) -> dict[str, Any]:
    """Returns the objects of an R file by name. The one object of an RDS file is named ""."""
    import rdata  # with pandas and xarray, which take a second

    is_saved = data.startswith(R_SAVED)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # one for each S4 class that it has no constructor for
            parsed = r_objects.parse(data[len(R_SAVED[0]) :] if is_saved else data)
            constructors = {**rdata.conversion.DEFAULT_CLASS_MAP, "data.frame": _flat_frame}
            found = rdata.conversion.convert(parsed, constructors, default_encoding="utf-8")
    except LimitError:
        raise
    except RecursionError:
        raise LimitError(
            f"its R objects are nested far deeper than the limit of {limits.MOST_NESTING} levels. "
            "Save the MSnSet alone, with saveRDS()."
        ) from None
    except Exception as error:  # a damaged file can fail in any way
        raise InputError(
            f"this R file cannot be read; it may be cut short or damaged ({error!r})."
        ) from error
    return dict(found) if is_saved else {"": found}


def _flat_frame(columns: Any, attributes: Any) -> Any:
    """Builds a data frame without any column that is itself a matrix or a table, as pRoloc's scores are."""
    import rdata

    flat = {name: column for name, column in columns.items() if getattr(column, "ndim", 1) == 1}
    return rdata.conversion.dataframe_constructor(flat, attributes)


def _chosen_msnset(objects: dict[str, Any], wanted: str | None) -> Any:
    """Returns the MSnSet that the manifest's `object` names, or the file's only one."""
    sets = {str(name): each for name, each in objects.items() if hasattr(each, "assayData")}
    if not sets:
        raise InputError("this R file holds no MSnSet. Save one with saveRDS(), or write the table as CSV.")
    if wanted is None and len(sets) > 1:
        raise InputError(f'the file holds the MSnSets {listed(sets)}. Choose one with `object = "..."`.')
    if wanted is not None and wanted not in sets and "" not in sets:
        raise InputError(f"there is no MSnSet {quoted(wanted)}. {suggestion(wanted, sets)}")
    return sets.get(wanted or "", next(iter(sets.values())))
