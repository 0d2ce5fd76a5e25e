"""Brandes' search for shortest paths, compiled.

Co-elution networks are dense, and most edges lie on no shortest path from a given source. With neighbours
held as bits, one operation passes over 64 of them.
"""

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numpy.typing import NDArray

from ..arrays import Floats, Indices
from ..compiled import compiled

Words = NDArray[np.uint64]

_ONE = np.uint64(1)


def neighbour_bits(
    starts: NDArray[np.integer], neighbours: NDArray[np.integer]
) -> tuple[Words, Words, Words]:
    """Packs each node's neighbours, given as sorted compressed sparse rows, into words of 64 bits.

    It returns where each node's words start, which block of 64 nodes each word stands for, and each word's
    bits.
    """
    owners = np.repeat(np.arange(len(starts) - 1), np.diff(starts))
    blocks, offsets = np.divmod(neighbours.astype(np.uint64), np.uint64(64))
    firsts = np.flatnonzero(np.r_[True, (np.diff(owners) != 0) | (np.diff(blocks) != 0)])
    word_starts = np.searchsorted(owners[firsts], np.arange(len(starts))).astype(np.uint64)
    return word_starts, blocks[firsts], np.bitwise_or.reduceat(_ONE << offsets, firsts)


@compiled
def sums_over_sources(
    n_neighbours: Indices, starts: Words, blocks: Words, bits: Words, sources: Indices
) -> Floats:
    """Searches breadth first from each source, and returns four rows of sums with a column for each node.

    Row 0 is the node's share of the shortest paths from the sources, and row 1 the number of those paths that
    go through it. For a node that is a source, row 2 is the sum of its distances, and row 3 the number of
    ordered pairs of its neighbours that are linked.
    """
    n_nodes = len(starts) - 1
    sums = np.zeros((4, n_nodes))
    queue, first_child = np.zeros(n_nodes, np.uint32), np.zeros(n_nodes + 1, np.uint64)
    children = np.empty(n_neighbours.sum() // 2, np.uint32)
    n_paths, share_onward, ways_onward = np.zeros(n_nodes), np.zeros(n_nodes), np.zeros(n_nodes)
    unseen, next_level = np.zeros(n_nodes // 64 + 1, np.uint64), np.zeros(n_nodes // 64 + 1, np.uint64)

    for source in sources:
        n_paths[:] = 0
        n_paths[source], queue[0] = 1, source
        unseen[:] = ~np.uint64(0)
        unseen[source // 64] ^= _ONE << np.uint64(source % 64)
        level_start, level_end, distance, n_children = 0, 1, 0, np.uint64(0)
        while level_start < level_end:
            for position in range(level_start, level_end):
                node = queue[position]
                paths = n_paths[node]
                # Once every node is seen, as it soon is in a random network, none has children.
                for word in range(starts[node], starts[node + _ONE] if level_end < n_nodes else starts[node]):
                    new = bits[word] & unseen[blocks[word]]
                    if new:
                        next_level[blocks[word]] |= new
                        base = blocks[word] * np.uint64(64)
                        while new:
                            child = base + trailing_zeros(new)
                            new &= new - _ONE
                            n_paths[child] += paths
                            children[n_children] = child
                            n_children += _ONE
                first_child[position + 1] = n_children
                if distance == 1:
                    # A neighbour's neighbours are the source, its children, and the source's neighbours.
                    sums[3, source] += n_neighbours[node] - 1 - np.int64(n_children - first_child[position])
            level_start, distance = level_end, distance + 1
            for block in range(len(next_level)):
                new, next_level[block] = next_level[block], 0
                unseen[block] ^= new
                while new:
                    queue[level_end] = np.uint64(64 * block) + trailing_zeros(new)
                    new &= new - _ONE
                    level_end += 1
            sums[2, source] += distance * (level_end - level_start)

        for position in range(level_end - 1, 0, -1):
            node, share, ways = queue[position], 0.0, 0.0
            for link in range(first_child[position], first_child[position + 1]):
                share += share_onward[children[link]]
                ways += ways_onward[children[link]]
            sums[0, node] += n_paths[node] * share
            sums[1, node] += n_paths[node] * ways
            # The node is a target too, for those before it.
            share_onward[node], ways_onward[node] = share + 1 / n_paths[node], ways + 1
    return sums
