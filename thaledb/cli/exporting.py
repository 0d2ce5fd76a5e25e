"""The commands that write a store's results for other programs."""

import sys
from pathlib import Path

import click

from ..network_files import find_graph, write_graphml
from ..store import is_simulated
from .output import print_query
from .terminal import reading_store, store_option

graph_format_option = click.option(
    "--format",
    "output_format",
    type=click.Choice(["graphml", "edges", "nodes"], case_sensitive=False),
    default="graphml",
    show_default=True,
    help="GraphML has both edges and nodes; the other two are tab-separated tables.",
)


@click.group()
def export() -> None:
    """Write results to standard output in the formats of other programs.

    \b
    Example:
      thaledb export network root > root.graphml
    """


@export.command()
@click.argument("name")
@store_option
@graph_format_option
def network(name: str, store: Path, output_format: str) -> None:
    """The network of the condition NAME, with centralities and modules, for Cytoscape.

    \b
    Examples:
      thaledb export network root > root.graphml
      thaledb export network root --format edges > root_edges.tsv
    """
    _print_graph(store, "network", name, output_format)


@export.command()
@click.argument("name")
@store_option
@graph_format_option
def contrast(name: str, store: Path, output_format: str) -> None:
    """Both networks of the contrast NAME as one, with what is gained, lost and kept.

    \b
    Example:
      thaledb export contrast night_vs_day > rewiring.graphml
    """
    _print_graph(store, "contrast", name, output_format)


@export.command()
@store_option
@graph_format_option
def predictions(store: Path, output_format: str) -> None:
    """The pairs whose interaction_score reaches the threshold, as a network.

    \b
    Example:
      thaledb export predictions --format edges > predicted.tsv
    """
    _print_graph(store, "predictions", "predicted_interaction", output_format)


def _print_graph(store: Path, kind: str, name: str, output_format: str) -> None:
    with reading_store(store) as connection:
        graph = find_graph(connection, kind, name)
        if output_format == "graphml":
            title = f"{name} (SIMULATED DATA)" if is_simulated(connection) else name
            write_graphml(connection, graph, name, title, sys.stdout)
        else:
            print_query(connection, graph.edges if output_format == "edges" else graph.nodes, "tsv", [name])
