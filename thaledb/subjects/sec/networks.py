"""The centralities and modules of each network, and each contrast's random and relabelled baselines."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...analytics.arrays import Floats, Indices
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


def _betweenness_of_side(edges: pa.Table, side: str) -> tuple[pa.Array, Floats]:
    """Returns the proteins of the edges that are flagged in the column `side`, and their betweenness."""
    from ...analytics.sec.centrality import centralities

    own = edges.filter(edges[side]).select(["protein_a", "protein_b"])
    if not len(own):
        return pa.array([], pa.string()), np.zeros(0)
    nodes, ends = _numbered(own)
    return nodes, centralities(len(nodes), ends).betweenness


def _compare_relabelled(
    _: Report, contrast: str, repeats: int, seed: int, edges: pa.Table
) -> dict[str, pa.Table]:
    """Applies the rule of network_contrast to the networks of a contrast's relabelled runs."""
    from ...analytics.sec.random_networks import Size, betweenness_changes

    test_nodes, after = _betweenness_of_side(edges, "in_test")
    control_nodes, before = _betweenness_of_side(edges, "in_control")
    # Both lists of nodes are sorted, so the shared ones come in one order.
    after = after[np.asarray(pc.is_in(test_nodes, control_nodes))]
    before = before[np.asarray(pc.is_in(control_nodes, test_nodes))]
    both = (after > 0) & (before > 0)
    changes = np.log2(after[both] / before[both])

    n_test, n_control = (pc.sum(edges[side], min_count=0).as_py() for side in ("in_test", "in_control"))
    by_chance = betweenness_changes(
        Size(len(test_nodes), n_test), Size(len(control_nodes), n_control), len(after), repeats, seed
    )
    n_beyond = None
    if len(by_chance) >= 2:
        low, high = np.quantile(by_chance, _RANDOM_RANGE)
        n_beyond = np.count_nonzero((changes < low) | (changes > high))
    row = {
        "contrast": contrast,
        "edges_gained": len(edges) - n_control,
        "edges_lost": len(edges) - n_test,
        "n_betweenness_changes": len(changes),
        "betweenness_sd": changes.std(ddof=1) if len(changes) >= 2 else None,
        "n_beyond_random": n_beyond,
    }
    return {"network_relabelling": pa.Table.from_pylist([row])}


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
RELABELLING = Analysis(
    fills=("network_relabelling",),
    jobs="relabelling_jobs",
    inputs={"edges": "relabelled_edges"},
    compute=_compare_relabelled,
)
