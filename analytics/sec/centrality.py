"""The five node measures of Cytoscape's NetworkAnalyzer, for an undirected network."""

from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components, reverse_cuthill_mckee

from ..arrays import Floats, Indices
from ..compiled import in_threads
from .shortest_paths import neighbour_bits, sums_over_sources

# Fixed, so that sums are taken in one order whatever the number of processors.
_SOURCES_PER_TASK = 256


class Centralities(NamedTuple):
    """The five measures of each node, and the size of its connected component."""

    degree: Indices
    betweenness: Floats
    closeness: Floats
    stress: Floats
    clustering: Floats
    component_size: Indices


def centralities(n_nodes: int, edges: Indices) -> Centralities:
    """Computes each node's degree, betweenness, closeness, stress and clustering coefficient.

    `edges` has a row of two nodes for each edge. An edge that is given twice counts twice in the degree, and
    once in the other measures.
    """
    ends = np.concatenate([edges, edges[:, ::-1]]).astype(np.int32)
    degree = np.bincount(ends[:, 0], minlength=n_nodes)
    ends = ends[ends[:, 0] != ends[:, 1]]
    adjacency = sparse.csr_array((np.ones(len(ends), np.bool_), (ends[:, 0], ends[:, 1])), (n_nodes, n_nodes))
    _, component = connected_components(adjacency, directed=False)
    size = np.bincount(component)[component]
    n_neighbours = np.diff(adjacency.indptr).astype(np.intp)

    sums = np.zeros((4, n_nodes))
    if len(ends):
        # Numbered so, a node's neighbours lie together and fill few words of bits.
        order = reverse_cuthill_mckee(adjacency, symmetric_mode=True)
        renumbered = adjacency[order][:, order].sorted_indices()
        bits = neighbour_bits(renumbered.indptr, renumbered.indices)
        search = partial(sums_over_sources, n_neighbours[order], *bits)
        tasks = np.array_split(np.arange(n_nodes), -(-n_nodes // _SOURCES_PER_TASK))
        for part in in_threads(search, tasks):
            sums[:, order] += part
    path_share, stress, distance, closed_paths = sums

    return Centralities(
        degree,
        betweenness=path_share / np.maximum((size - 1.0) * (size - 2), 1),
        closeness=(size - 1) / np.maximum(distance, 1),
        stress=stress,
        clustering=closed_paths / np.maximum(n_neighbours * (n_neighbours - 1), 1),
        component_size=size,
    )
