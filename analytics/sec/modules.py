"""Modules of a network by Leiden clustering."""

import random
import threading

import igraph
import numpy as np

from ..arrays import Indices

_ITERATIONS = 10
# igraph has one random number generator for the whole process.
_GENERATOR_LOCK = threading.Lock()


class _Generator(random.Random):
    """Draws the same numbers as its parent.

    igraph keeps the GIL for seconds. Other threads get their turn whenever it calls code written in Python.
    """

    def getrandbits(self, k: int, /) -> int:
        return super().getrandbits(k)


def find_modules(n_nodes: int, edges: Indices, density: float, min_size: int, seed: int) -> Indices:
    """Clusters a network, and returns each node's module: numbered from 1 by falling size, or 0 for none.

    The constant Potts model keeps together what has more than `density` of its possible edges. Modularity
    would instead merge whatever elutes in one part of the column, the more so the larger the network.
    """
    # igraph reads an array five times as slowly as pairs of Python's own numbers.
    graph = igraph.Graph(n_nodes, zip(*edges.reshape(-1, 2).T.tolist(), strict=True))
    with _GENERATOR_LOCK:
        igraph.set_random_number_generator(_Generator(seed))
        try:
            clustering = graph.community_leiden("CPM", resolution=density, n_iterations=_ITERATIONS)
        finally:
            igraph.set_random_number_generator(random)
    _, first_nodes, cluster, sizes = np.unique(
        np.array(clustering.membership, np.intp), return_index=True, return_inverse=True, return_counts=True
    )
    numbers = np.lexsort((first_nodes, -sizes)).argsort() + 1
    return np.where(sizes >= min_size, numbers, 0)[cluster]
