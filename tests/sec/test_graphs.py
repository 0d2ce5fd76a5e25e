"""Centralities against counting every path, and modules and random networks on known graphs."""

import random
from collections import Counter
from itertools import combinations

import igraph
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from thaledb.analytics.sec.centrality import centralities
from thaledb.analytics.sec.modules import find_modules
from thaledb.analytics.sec.random_networks import Size, betweenness_changes, random_edges


def test_a_square_with_a_tail_and_a_lone_pair():
    found = centralities(7, np.array([(0, 1), (1, 2), (2, 3), (3, 0), (3, 4), (5, 6)]))
    assert found.degree.tolist() == [2, 2, 2, 3, 1, 1, 1]
    assert found.stress.tolist() == [4, 2, 4, 10, 0, 0, 0]
    assert found.betweenness == pytest.approx([2 / 12, 1 / 12, 2 / 12, 7 / 12, 0, 0, 0])
    assert found.closeness == pytest.approx([4 / 6, 4 / 7, 4 / 6, 4 / 5, 4 / 8, 1, 1])
    assert found.component_size.tolist() == [5] * 5 + [2] * 2


@given(st.integers(0, 10**6), st.integers(2, 25), st.floats(0, 1))
def test_every_measure_against_a_list_of_all_shortest_paths(seed, n_nodes, density):
    edges = random_edges(
        Size(n_nodes, int(density**2 * n_nodes * (n_nodes - 1) / 2)), np.random.default_rng(seed)
    )
    graph, found = igraph.Graph(n_nodes, edges), centralities(n_nodes, edges)
    paths = [path for node in range(n_nodes) for path in graph.get_all_shortest_paths(node)]
    through = Counter(node for path in paths for node in path[1:-1])
    assert found.stress.tolist() == [through[node] for node in range(n_nodes)]
    assert_like_igraph(found, graph)


def test_a_graph_of_many_words_and_tasks():
    edges = random_edges(Size(700, 2000), np.random.default_rng(1))
    assert_like_igraph(centralities(700, edges), igraph.Graph(700, edges))


def assert_like_igraph(found, graph):
    size = np.array([len(graph.subcomponent(node)) for node in range(graph.vcount())])
    assert found.degree.tolist() == graph.degree()
    assert found.betweenness * (size - 1) * (size - 2) / 2 == pytest.approx(graph.betweenness())
    assert found.closeness == pytest.approx(np.nan_to_num(graph.closeness()))
    assert found.clustering == pytest.approx(graph.transitivity_local_undirected(mode="zero"))


def test_stress_beyond_whole_numbers_of_64_bits():
    """Forty layers of four nodes, each linked to all of the next."""
    edges = [(a, b) for a in range(156) for b in range(a // 4 * 4 + 4, a // 4 * 4 + 8)]
    crossing = sum(4.0 ** (last - first) for first in range(20) for last in range(21, 40))
    assert centralities(160, np.array(edges)).stress[80] == pytest.approx(2 * crossing, rel=1e-12)


def test_modules_are_those_of_igraph_with_pythons_own_generator():
    edges = random_edges(Size(300, 3000), np.random.default_rng(1))
    igraph.set_random_number_generator(random.Random(5))
    try:
        expected = igraph.Graph(300, edges).community_leiden("CPM", resolution=0.2, n_iterations=10)
    finally:
        igraph.set_random_number_generator(random)
    found = find_modules(300, edges, 0.2, 1, seed=5)
    assert {tuple(np.flatnonzero(found == module)) for module in found} == set(map(tuple, expected))


def test_modules_are_the_cliques_by_falling_size():
    edges = np.array([*combinations(range(4), 2), (3, 4), *combinations(range(4, 10), 2), (10, 11), (9, 12)])
    assert find_modules(13, edges, 0.5, 2, seed=1).tolist() == [2] * 4 + [1] * 6 + [3, 3, 0]
    assert find_modules(13, edges, 0.5, 5, seed=1).tolist() == [0] * 4 + [1] * 6 + [0, 0, 0]


def test_a_seed_fixes_the_modules():
    edges = random_edges(Size(200, 900), np.random.default_rng(1))
    first, again, other = (find_modules(200, edges, 0.3, 2, seed).tolist() for seed in (1, 1, 2))
    assert first == again != other


def test_random_networks_have_the_size_asked_for():
    edges = random_edges(Size(6, 15), np.random.default_rng(1))
    assert sorted(map(sorted, edges.tolist())) == list(map(list, combinations(range(6), 2)))
    size = Size(100, 600)
    changes = betweenness_changes(size, size, 40, repeats=20, seed=1)
    assert len(changes) == pytest.approx(800, abs=5)
    assert abs(changes.mean()) < 0.15
    # In a denser network, paths are shorter and pass fewer nodes.
    assert betweenness_changes(Size(100, 2400), size, 40, repeats=5, seed=1).mean() < -0.5
