"""The class of each protein of a map, and the compartments that the classes stand for."""

import numpy as np
import pyarrow as pa

from ...engine.analysis import Analysis
from ...loaders.columns.compartments import alike_classes, compartments_of
from ...loaders.errors import listed, quoted
from ...loaders.report import Report
from ..arrow_columns import named
from .profiles import MapProfiles


def _localise(_: Report, dataset: str, seed: int, rows: pa.Table) -> dict[str, pa.Table]:
    from threadpoolctl import threadpool_limits

    from ...analytics.spatial.localisation import localise

    found = MapProfiles(dataset, rows)
    # One thread for each product keeps the digits the same whatever the number of processors.
    with threadpool_limits(1):
        result = localise(found.markers, found.classes, found.profiles[~found.is_marker], seed)
    probabilities, folds = np.zeros((len(rows), len(found.names))), np.zeros(len(rows), np.intp)
    probabilities[found.is_marker], probabilities[~found.is_marker] = result.held_out, result.of_others
    folds[found.is_marker] = result.folds + 1
    row, index = np.indices(probabilities.shape).reshape(2, -1)
    names = pa.chunked_array([found.names])
    every = found.table(row_number=found.row_numbers[row], probability=probabilities.ravel())
    best = found.table(
        row_number=found.row_numbers, probability=probabilities.max(axis=1), fold=np.ma.masked_equal(folds, 0)
    )
    return {
        "spatial_prediction": best.append_column("best_class", named(probabilities.argmax(axis=1), names)),
        "spatial_probability": every.append_column("class", named(index, names)),
    }


def _read_class_names(report: Report, dataset: str, names: list[str]) -> dict[str, pa.Table]:
    for alike in alike_classes(names):
        report.warn(
            f"In the map {quoted(dataset)}, {listed(alike)} look like one class. They were kept apart."
        )
    rows = [
        {"dataset": dataset, "class": name, "compartment": compartment}
        for name in names
        for compartment in compartments_of(name)
        if compartment.lower() not in ("other", "others")
    ]
    return {"class_compartment": pa.Table.from_pylist(rows)}


LOCALISATION = Analysis(
    fills=("spatial_prediction", "spatial_probability"),
    jobs="localisation_jobs",
    inputs={"rows": "profiles_to_localise"},
    compute=_localise,
)
CLASS_NAMES = Analysis(fills=("class_compartment",), jobs="class_name_jobs", compute=_read_class_names)
