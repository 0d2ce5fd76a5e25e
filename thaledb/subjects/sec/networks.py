"""The centralities and modules of each network, and the random baseline of each contrast."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...analytics.arrays import Indices
from ...engine.analysis import Analysis
from ...loaders.report import Report
from ..arrow_columns import repeated

_RANDOM_RANGE = (0.025, 0.975)


def _numbered(edges: pa.Table) -> tuple[pa.Array, Indices]:
    nodes = pa.chunked_array(edges["protein_a"].chunks + edges["protein_b"].chunks).unique().sort()
    return nodes, np.column_stack([pc.index_in(end, nodes).to_numpy() for end in edges.columns]).astype(
        np.intp
    )


def _measure_centralities(_: Report, network: str, edges: pa.Table) -> dict[str, pa.Table]:
    from ...analytics.sec.centrality import centralities

    nodes, ends = _numbered(edges)
    measures = centralities(len(nodes), ends)._asdict()
    return {
        "network_node": pa.table({"network": repeated(network, len(nodes)), "protein_id": nodes, **measures})
    }


def _find_modules(
    _: Report, network: str, density: float, min_size: int, seed: int, edges: pa.Table
) -> dict[str, pa.Table]:
    from ...analytics.sec.modules import find_modules

    nodes, ends = _numbered(edges)
    modules = find_modules(len(nodes), ends, density, min_size, seed)
    members = pa.table({"network": repeated(network, len(nodes)), "module": modules, "protein_id": nodes})
    return {"network_module_member": members.filter(modules > 0)}


def _draw_random_baseline(
    _: Report, contrast: str, test: list[int], control: list[int], n_shared: int, repeats: int, seed: int
) -> dict[str, pa.Table]:
    from ...analytics.sec.random_networks import Size, betweenness_changes

    changes = betweenness_changes(Size(*test), Size(*control), n_shared, repeats, seed)
    if len(changes) < 2:
        return {}
    low, high = np.quantile(changes, _RANDOM_RANGE)
    baseline = {
        "contrast": contrast,
        "n_changes": len(changes),
        "mean": changes.mean(),
        "sd": changes.std(ddof=1),
        "low": low,
        "high": high,
    }
    return {"network_random_baseline": pa.Table.from_pylist([baseline])}


CENTRALITIES = Analysis(
    fills=("network_node",),
    jobs="centrality_jobs",
    inputs={"edges": "edges_of_network"},
    compute=_measure_centralities,
)
MODULES = Analysis(
    fills=("network_module_member",),
    jobs="module_jobs",
    inputs={"edges": "edges_of_network"},
    compute=_find_modules,
)
RANDOM_BASELINE = Analysis(
    fills=("network_random_baseline",), jobs="random_baseline_jobs", compute=_draw_random_baseline
)
