"""Networks and elution profiles as plots."""

import json
import math
from collections.abc import Mapping, Sequence
from functools import lru_cache

from .blocks import compartment_name
from .colours import INK, MUTED, SERIES, colour_of
from .figures import Figure, axis, line, points, protein_address, protein_label
from .snapshot_reader import Row, Snapshot, grouped

Positions = dict[str, tuple[float, float]]

_MOST_LABELLED = 30


def placeholders(count: int) -> str:
    """Returns this many SQL placeholders, parted by commas."""
    return ", ".join("?" * count)


def describe_nodes(snapshot: Snapshot, ids: Sequence[str]) -> list[Row]:
    """Returns each protein's identifier, symbol and compartment, in the order of `ids`."""
    query = (
        "select protein_id, symbol, compartment from protein left join location_consensus using "
        f"(protein_id) where protein_id in ({placeholders(len(ids))})"
    )
    found = {row["protein_id"]: row for row in snapshot.rows(query, *ids)}
    return [found[each] for each in ids if each in found]


def edges_among(snapshot: Snapshot, network: str, ids: Sequence[str]) -> list[Row]:
    """Returns the edges of a network that have both ends among these proteins."""
    among = placeholders(len(ids))
    # The + keeps SQLite from reading the whole network by its index.
    query = (
        f"select protein_a, protein_b, r from network_edge where +network = ? and protein_a in ({among}) and "
        f"protein_b in ({among})"
    )
    return snapshot.rows(query, network, *ids, *ids)


def around(ids: Sequence[str]) -> Positions:
    """Lays out the first protein in the middle, and the others on a circle around it."""
    angles = {each: 2 * math.pi * index / (len(ids) - 1) for index, each in enumerate(ids[1:])}
    return {ids[0]: (0, 0)} | {each: (math.sin(angle), math.cos(angle)) for each, angle in angles.items()}


def packed(edges: Sequence[Row]) -> Positions:
    """Lays out each connected component by itself, and packs the components in rows from the largest on."""
    return _packed(tuple((edge["protein_a"], edge["protein_b"]) for edge in edges))


@lru_cache(32)  # a layout can take a second, in which igraph lets no other thread run
def _packed(pairs: tuple[tuple[str, str], ...]) -> Positions:
    import igraph

    graph = igraph.Graph.TupleList(pairs)
    parts = sorted(graph.connected_components().subgraphs(), key=lambda part: -part.vcount())
    sizes = [1.3 * math.sqrt(part.vcount()) - 0.8 for part in parts]
    width = max(math.sqrt(2.2 * sum((size + 1) ** 2 for size in sizes)), *sizes, 0)
    positions: Positions = {}
    left, top, tallest = 0.0, 0.0, 0.0
    for part, size in zip(parts, sizes, strict=True):
        if left + size > width:
            left, top, tallest = 0, top + tallest + 1, 0
        layout = part.layout_kamada_kawai()
        layout.fit_into((size, size))
        positions |= {
            name: (left + x, -top - y) for name, (x, y) in zip(part.vs["name"], layout.coords, strict=True)
        }
        left, tallest = left + size + 1, max(tallest, size)
    return positions


def network_figure(
    name: str, title: str, nodes: Sequence[Row], edges: Sequence[Row], positions: Positions, caption: str
) -> Figure:
    """Draws a network at the given positions, with its nodes coloured by compartment."""
    ends = [
        positions.get(edge.get(end, ""), (None, None))
        for edge in edges
        for end in ("protein_a", "protein_b", "")
    ]
    traces = [line([x for x, _ in ends], [y for _, y in ends], colour=MUTED, width=0.8)]
    placed = [
        row | dict(zip("xy", positions[row["protein_id"]], strict=True))
        for row in nodes
        if row["protein_id"] in positions
    ]
    is_small = len(placed) <= _MOST_LABELLED
    for code, members in sorted(grouped(placed, "compartment").items(), key=lambda item: item[0] or "~"):
        marker = {
            "color": colour_of(code or "unassigned"),
            "size": 16 if is_small else 8,
            "opacity": 1,
            "line": {"color": "white" if code else "#7F8C99", "width": 1},
        }
        trace = points(members, "x", "y", compartment_name(code) if code else "no single location", marker)
        labels = {
            "mode": "markers+text",
            "text": [row["symbol"] or row["protein_id"] for row in members],
            "textposition": "top center",
            "cliponaxis": False,
        }
        traces.append(trace | (labels if is_small else {}))
    layout = {
        "xaxis": {"visible": False},
        "yaxis": {"visible": False, "scaleanchor": "x"},
        "height": 420 if is_small else 640,
    }
    return Figure(name, title, edges, traces, layout, caption, is_wide=not is_small)


def read_profiles(
    snapshot: Snapshot, run: str, ids: Sequence[str]
) -> tuple[list[int], dict[str, list[float]]]:
    """Returns a run's fractions, and these proteins' profiles in it, each as shares of its highest."""
    fractions = snapshot.values("select fraction from sec_fraction where run = ? order by fraction", run)
    rows = snapshot.rows(
        "select protein_id, profile from sec_elution "
        "where run = ? and protein_id in (select value from json_each(?))",
        run,
        json.dumps(ids),
    )
    return fractions, {
        row["protein_id"]: [int(each) / 1000 for each in row["profile"].split()] for row in rows
    }


def elution_figures(snapshot: Snapshot, condition: str, proteins: Sequence[Row], leads: bool) -> list[Figure]:
    """Draws the proteins' elution profiles, in one figure for each run of the condition.

    If the first protein `leads`, it is drawn above the others, and runs that lack it are left out.
    """
    figures = []
    ids = [row["protein_id"] for row in proteins]
    for number, run in enumerate(
        snapshot.values("select run from sec_run where condition = ? order by run", condition), 1
    ):
        fractions, profiles = read_profiles(snapshot, run, ids)
        if not leads or ids[0] in profiles:
            figures.append(_elution(f"elution-{number}", run, fractions, proteins, profiles, leads))
    return figures


def _elution(
    name: str,
    run: str,
    fractions: Sequence[int],
    proteins: Sequence[Row],
    profiles: Mapping[str, list[float]],
    leads: bool,
) -> Figure:
    traces, rows = [], []
    for index, protein in enumerate(proteins):
        if values := profiles.get(protein["protein_id"]):
            is_main = leads and index == 0
            trace = line(
                fractions,
                values,
                protein["symbol"] or protein["protein_id"],
                INK if is_main else SERIES[(index - leads) % len(SERIES)],
                width=3 if is_main else 1.4,
            )
            links = [protein_address(protein["protein_id"])] * len(values)
            traces.append(
                trace
                | {
                    "customdata": links,
                    "hoverinfo": "text+x",
                    "hovertext": protein_label(protein),
                    "zorder": int(is_main),
                    "showlegend": len(proteins) <= len(SERIES) + 1,
                }
            )
            rows += [
                {"run": run, "protein_id": protein["protein_id"], "fraction": x, "relative_intensity": y}
                for x, y in zip(fractions, values, strict=True)
            ]
    return Figure(
        name,
        f"Elution in {run}",
        rows,
        traces,
        {"xaxis": axis("Fraction"), "yaxis": axis("Share of the peak", range=[0, 1.05])},
    )
