"""How far betweenness changes by chance alone, between two random networks."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices
from .centrality import centralities


class Size(NamedTuple):
    n_nodes: int
    n_edges: int


def random_edges(size: Size, random: np.random.Generator) -> Indices:
    """Draws the edges of a random network. Every set of that many distinct edges is equally likely."""
    row_starts = np.arange(size.n_nodes).cumsum() - np.arange(size.n_nodes)
    cells = random.choice(size.n_nodes * (size.n_nodes - 1) // 2, size.n_edges, replace=False)
    rows = np.searchsorted(row_starts, cells, side="right") - 1
    return np.column_stack([rows, cells - row_starts[rows]])


def betweenness_changes(test: Size, control: Size, n_shared: int, repeats: int, seed: int) -> Floats:
    """Draws pairs of random networks of these sizes, and returns their nodes' log2 ratios of betweenness.

    Only the shared nodes that have a betweenness in both networks count. The repeats are pooled.
    """
    random = np.random.default_rng(seed)
    changes = [np.zeros(0)]
    for _ in range(repeats if n_shared else 0):
        after, before = (
            centralities(size.n_nodes, random_edges(size, random)).betweenness[:n_shared]
            for size in (test, control)
        )
        both = (after > 0) & (before > 0)
        changes.append(np.log2(after[both] / before[both]))
    return np.concatenate(changes)
