"""The distances, projections and localisations of each spatial map."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...analytics.arrays import Floats, Indices, Mask
from ...loaders.columns.compartments import alike_classes, compartments_of
from ...loaders.errors import listed, quoted
from ...loaders.report import Report
from .analysis import Analysis, matrix, named, repeated

_STORED_COMPONENTS = {"pc": 3, "ld": 2}
_ROWS = {
    "rows": """
        select
            row_number,
            list_transform(profile, lambda value: coalesce(value, 'nan'::double)) as profile,
            if(is_marker, marker_class, '') as class
        from spatial_profile where dataset = $dataset order by row_number
    """
}


class _Map:
    def __init__(self, dataset: str, rows: pa.Table) -> None:
        self.dataset, self.row_numbers = dataset, rows["row_number"].to_numpy()
        self.profiles = matrix(rows["profile"])
        self.is_marker: Mask = pc.not_equal(rows["class"], "").to_numpy()
        names, classes = np.unique(rows["class"].filter(self.is_marker).to_pylist(), return_inverse=True)
        self.names: list[str] = names.tolist()
        self.classes: Indices = classes
        self.markers = self.profiles[self.is_marker]

    def table(self, **columns: object) -> pa.Table:
        """NaN is NULL."""
        rows = pa.table({name: pa.array(values, from_pandas=True) for name, values in columns.items()})
        return rows.append_column("dataset", repeated(self.dataset, len(rows)))


def _resolve(report: Report, dataset: str, n_across: int, rows: pa.Table) -> dict[str, pa.Table]:
    from ...analytics.spatial import projections

    found = _Map(dataset, rows)
    axes = {"pc": projections.principal_components(found.profiles)}
    tables = {}
    if axes["pc"].scores.shape[1] > 1:
        centres, counts, width = projections.hexagonal_bins(axes["pc"].scores[:, :2], n_across)
        tables["spatial_density"] = found.table(
            pc1=centres[:, 0], pc2=centres[:, 1], n_proteins=counts, width=np.full(len(counts), width)
        )
    if len(found.names) > 1:
        axes["ld"] = projections.linear_discriminants(found.profiles, found.is_marker, found.classes)
        tables |= _class_tables(found, report)
    scores = {
        f"{prefix}{number}": values
        for prefix, projection in axes.items()
        for number, values in enumerate(projection.scores.T[: _STORED_COMPONENTS[prefix]], start=1)
    }
    shares = [
        ({"pc": "PCA", "ld": "LDA"}[prefix], number, 100 * share)
        for prefix, projection in axes.items()
        for number, share in enumerate(projection.variance_shares.tolist(), start=1)
    ]
    if shares:
        method, component, variance_pct = zip(*shares, strict=True)
        tables["spatial_variance"] = found.table(
            method=method, component=component, variance_pct=variance_pct
        )
    return tables | {"spatial_projection": found.table(row_number=found.row_numbers, **scores)}


def _class_tables(found: _Map, report: Report) -> dict[str, pa.Table]:
    from ...analytics.spatial.projections import class_tree, distances_to_median
    from ...analytics.spatial.qsep import class_distances

    raw, n_pairs = class_distances(found.markers, found.classes)
    reference, other = np.indices(raw.shape).reshape(2, -1)
    names = np.array(found.names, object)
    to_median = np.zeros(len(found.markers))
    for each in range(len(names)):
        to_median[found.classes == each] = distances_to_median(found.markers[found.classes == each])
    tables = {
        "class_distance": found.table(
            reference=names[reference],
            other=names[other],
            raw=raw.ravel(),
            n_pairs=n_pairs.ravel().astype(np.int64),
        ),
        "marker_distance": found.table(row_number=found.row_numbers[found.is_marker], distance=to_median),
    }
    if (merges := class_tree(found.markers, found.classes)) is None:
        report.warn(
            f"The map {quoted(found.dataset)} has no dendrogram: two of its classes share no fraction."
        )
        return tables
    return tables | {"spatial_dendrogram": _tree_table(found, merges)}


def _tree_table(found: _Map, merges: Floats) -> pa.Table:
    branches = [[name] for name in found.names]
    joined = merges[:, :2].astype(np.intp)
    for first, second in joined:
        branches.append(sorted(branches[first] + branches[second]))
    texts = np.array(["|".join(members) for members in branches], object)
    return found.table(
        step=np.arange(1, len(merges) + 1),
        height=merges[:, 2],
        members=texts[len(found.names) :],
        first_branch=texts[joined[:, 0]],
        second_branch=texts[joined[:, 1]],
    )


def _localise(_: Report, dataset: str, seed: int, rows: pa.Table) -> dict[str, pa.Table]:
    from threadpoolctl import threadpool_limits

    from ...analytics.spatial.localisation import localise

    found = _Map(dataset, rows)
    # One thread for each product keeps the digits the same whatever the number of processors.
    with threadpool_limits(1):
        result = localise(found.markers, found.classes, found.profiles[~found.is_marker], seed)
    probabilities, folds = np.zeros((len(rows), len(found.names))), np.zeros(len(rows), np.intp)
    probabilities[found.is_marker], probabilities[~found.is_marker] = result.held_out, result.of_others
    folds[found.is_marker] = result.folds + 1
    row, place = np.indices(probabilities.shape).reshape(2, -1)
    names = pa.chunked_array([found.names])
    every = found.table(row_number=found.row_numbers[row], probability=probabilities.ravel())
    best = found.table(
        row_number=found.row_numbers, probability=probabilities.max(axis=1), fold=np.ma.masked_equal(folds, 0)
    )
    return {
        "spatial_prediction": best.append_column("best_class", named(probabilities.argmax(axis=1), names)),
        "spatial_probability": every.append_column("class", named(place, names)),
    }


def _read_names(report: Report, dataset: str, names: list[str]) -> dict[str, pa.Table]:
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


RESOLUTION = Analysis(
    (
        *("class_distance", "marker_distance", "spatial_projection", "spatial_variance"),
        *("spatial_density", "spatial_dendrogram"),
    ),
    """
        select dataset, source_number(source, 'density_bins')::integer as n_across
        from spatial_dataset semi join spatial_profile using (dataset) order by dataset
    """,
    _ROWS,
    _resolve,
)
LOCALISATION = Analysis(
    ("spatial_prediction", "spatial_probability"),
    """
        select dataset, source_number(source, 'cv_seed')::integer as seed
        from spatial_dataset
        where dataset in (select dataset from learnable_class group by dataset having count(*) > 1)
        order by dataset
    """,
    {
        "rows": """
            select
                row_number,
                list_transform(profile, lambda value: coalesce(value, 'nan'::double)) as profile,
                coalesce(class, '') as class
            from spatial_profile left join (select *, class as marker_class from learnable_class)
                using (dataset, marker_class)
            where dataset = $dataset and n_values > 0 order by row_number
        """
    },
    _localise,
)
CLASSES = Analysis(
    ("class_compartment",),
    "select dataset, list(class order by class) as names from spatial_class group by all order by dataset",
    {},
    _read_names,
)
