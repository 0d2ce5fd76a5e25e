"""The centralities and modules of each network, and the random baseline of each contrast."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...analytics.arrays import Indices
from ...loaders.report import Report
from .analysis import Analysis, repeated

_EDGES = {"edges": "select protein_a, protein_b from network_edge where network = $network order by all"}
_RANDOM_RANGE = (0.025, 0.975)


def _numbered(edges: pa.Table) -> tuple[pa.Array, Indices]:
    nodes = pa.chunked_array(edges["protein_a"].chunks + edges["protein_b"].chunks).unique().sort()
    return nodes, np.column_stack([pc.index_in(end, nodes).to_numpy() for end in edges.columns]).astype(
        np.intp
    )


def _measure(_: Report, network: str, edges: pa.Table) -> dict[str, pa.Table]:
    from ...analytics.sec.centrality import centralities

    nodes, ends = _numbered(edges)
    measures = centralities(len(nodes), ends)._asdict()
    return {
        "network_node": pa.table({"network": repeated(network, len(nodes)), "protein_id": nodes, **measures})
    }


def _cluster(
    _: Report, network: str, density: float, min_size: int, seed: int, edges: pa.Table
) -> dict[str, pa.Table]:
    from ...analytics.sec.modules import find_modules

    nodes, ends = _numbered(edges)
    modules = find_modules(len(nodes), ends, density, min_size, seed)
    members = pa.table({"network": repeated(network, len(nodes)), "module": modules, "protein_id": nodes})
    return {"network_module_member": members.filter(modules > 0)}


def _randomise(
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
    ("network_node",), "select distinct network from network_edge order by all", _EDGES, _measure
)
MODULES = Analysis(
    ("network_module_member",),
    """
        select
            network,
            setting_number('module_density') as density,
            setting_number('min_module_size')::integer as min_size,
            setting_number('seed')::integer as seed
        from (select distinct network from network_edge)
        order by network
    """,
    _EDGES,
    _cluster,
)
RANDOM_BASELINE = Analysis(
    ("network_random_baseline",),
    """
        with size as (
            select network, [count(*), sum(degree)::bigint // 2] as size, list(protein_id) as nodes
            from network_node group by network
        )
        select
            contrast,
            of_test.size as test,
            of_control.size as control,
            len(list_intersect(of_test.nodes, of_control.nodes)) as n_shared,
            setting_number('random_networks')::integer as repeats,
            setting_number('seed')::integer as seed
        from contrast
        join size as of_test on of_test.network = contrast.test
        join size as of_control on of_control.network = contrast.control
        order by contrast
    """,
    {},
    _randomise,
)
