"""Times all pairs against pandas, a rebuild against the release, and centralities against igraph."""

import sys
from pathlib import Path

import numpy as np
from release import RELEASE, cold_rebuild_seconds
from timing import REFERENCE, median_seconds, report, seconds_and_megabytes

import thaledb
from thaledb.analytics.arrays import Floats
from thaledb.analytics.sec.correlation import Pairs, correlated_pairs

N_PROTEINS, N_FRACTIONS, MISSING = 10_000, 60, 0.6


def simulated_profiles() -> Floats:
    """A peak over noise, so that about as many pairs correlate as in a real run."""
    random = np.random.default_rng(1)
    apexes, widths = random.uniform(0, N_FRACTIONS, (N_PROTEINS, 1)), random.uniform(2, 8, (N_PROTEINS, 1))
    peaks = 0.05 + np.exp(-(((np.arange(N_FRACTIONS) - apexes) / widths) ** 2) / 2)
    return peaks * random.lognormal(15, 0.3, peaks.shape) * (random.random(peaks.shape) > MISSING)


def our_pairs(profiles: Floats) -> list[Pairs]:
    return list(correlated_pairs(profiles, np.full(len(profiles), N_FRACTIONS), 5, 0.7))


def time_all_pairs() -> list[bool]:
    import pandas as pd

    profiles, found = simulated_profiles(), {}
    frame = pd.DataFrame(np.where(profiles > 0, profiles, np.nan).T)
    our_pairs(profiles[:10])  # compiles
    ours, theirs = median_seconds(
        lambda: found.update(ours=our_pairs(profiles)),
        lambda: found.update(theirs=frame.corr(min_periods=5)),
        repeats=3,
    )
    expected = np.flatnonzero(np.triu(found["theirs"].to_numpy() >= 0.7, 1))
    cells = np.concatenate([band.first * N_PROTEINS + band.second for band in found["ours"]])
    n_different = len(np.setxor1d(cells, expected))
    _, megabytes = seconds_and_megabytes([sys.executable, __file__])
    return [
        report(f"all pairs of 10,000 x 60, 60% missing: {len(expected):,} kept", ours, "s"),
        report("  pandas over it", theirs / ours, "x", least=12),
        report("  pairs that differ from pandas'", n_different, "") and not n_different,
        report("  peak memory of a process that does only this", megabytes, "MB", limit=1000),
    ]


def time_networks(folder: Path) -> list[bool]:
    import igraph

    from thaledb.analytics.sec.centrality import centralities

    cold, released = cold_rebuild_seconds(REFERENCE / "manifests" / "sec.toml", folder)
    with thaledb.connect(folder / "store") as connection:
        largest = "(select arg_max(network, n_edges) from network)"
        names = connection.execute(
            f"select protein_a, protein_b from network_edge where network = {largest}"
        ).df()
    nodes, edges = np.unique(names.to_numpy(str), return_inverse=True)
    graph = igraph.Graph(len(nodes), edges)
    ours, theirs = median_seconds(lambda: centralities(len(nodes), edges), graph.betweenness, repeats=3)
    return [
        report("cold rebuild of sec.toml, the whole command", cold, "s"),
        report(f"  the same by the release {RELEASE}", released, "s"),
        report("  over the release", cold / released, "x", limit=0.5),
        report(f"all centralities, {len(nodes):,} nodes and {len(edges):,} edges", ours, "s"),
        report("  over igraph's betweenness alone", ours / theirs, "x", limit=1),
    ]


if __name__ == "__main__":
    our_pairs(simulated_profiles())
