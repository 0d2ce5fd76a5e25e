"""How well each map resolves its classes: distances, projections and the dendrogram."""

import numpy as np
import pyarrow as pa

from ...analytics.arrays import Floats
from ...engine.analysis import Analysis
from ...loaders.errors import quoted
from ...loaders.report import Report
from .profiles import MapProfiles

_STORED_COMPONENTS = {"pc": 3, "ld": 2}


def _measure_resolution(report: Report, dataset: str, n_across: int, rows: pa.Table) -> dict[str, pa.Table]:
    from ...analytics.spatial import projections

    found = MapProfiles(dataset, rows)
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


def _class_tables(found: MapProfiles, report: Report) -> dict[str, pa.Table]:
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


def _tree_table(found: MapProfiles, merges: Floats) -> pa.Table:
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


RESOLUTION = Analysis(
    fills=(
        "class_distance",
        "marker_distance",
        "spatial_projection",
        "spatial_variance",
        "spatial_density",
        "spatial_dendrogram",
    ),
    jobs="resolution_jobs",
    inputs={"rows": "profiles_with_markers"},
    compute=_measure_resolution,
)
