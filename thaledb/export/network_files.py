"""A network of the store as nodes and edges, and as GraphML."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, TextIO
from xml.sax.saxutils import escape, quoteattr

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

# Cytoscape takes `name` for a node's label and key, and these three edge columns with no clicks.
_NODE = "protein_id as name, symbol, description"
_EDGE = "protein_a as source, protein_b as target, 'pp' as interaction"
_GRAPHML_TYPES = {"INTEGER": "int", "BIGINT": "long", "DOUBLE": "double", "BOOLEAN": "boolean"}
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_BATCH_ROWS = 10_000


@dataclass(frozen=True)
class Graph:
    """Queries with one parameter, a name. Nodes start with their identifier, and edges with both ends."""

    names: str
    nodes: str
    edges: str


GRAPHS = {
    "network": Graph(
        "select network from network",
        f"""select {_NODE}, network_node.* exclude (network, protein_id), module
            from network_node join protein using (protein_id)
            left join network_module_member using (network, protein_id)
            where network = $1 order by name""",
        f"""select {_EDGE}, r, is_known is not null as is_known
            from network_edge left join any_known_pair using (protein_a, protein_b)
            where network = $1 order by 1, 2""",
    ),
    "contrast": Graph(
        "select contrast from network_contrast",
        f"""select {_NODE}, node.* exclude (contrast, protein_id), category_change
            from network_contrast_node as node join protein using (protein_id)
            left join sec_abundance_change using (contrast, protein_id)
            where contrast = $1 order by name""",
        f"""select {_EDGE}, change, test_r, control_r from network_contrast_edge
            where contrast = $1 order by 1, 2""",
    ),
    "predictions": Graph(
        "select 'predicted_interaction' from interaction_evaluation where is_stored",
        f"""select {_NODE} from protein
            where protein_id in (select unnest([protein_a, protein_b]) from query_table($1)) order by name""",
        f"select {_EDGE}, score, is_known from query_table($1) order by 1, 2",
    ),
}


def write_graphml(store: "DuckDBPyConnection", graph: Graph, name: str, title: str, stream: TextIO) -> None:
    stream.write(
        '<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    )
    stream.write('<key id="title" for="graph" attr.name="name" attr.type="string"/>\n')
    columns = {}
    for element, query, first in (("node", graph.nodes, 0), ("edge", graph.edges, 2)):
        described = store.execute(f"describe {query}", [name]).fetchall()[first:]
        columns[element] = [f"{element}_{column}" for column, *_ in described]
        for column, data_type, *_ in described:
            stream.write(
                f'<key id="{element}_{column}" for="{element}" attr.name="{column}" '
                f'attr.type="{_GRAPHML_TYPES.get(data_type, "string")}"/>\n'
            )
    stream.write(f'<graph id={_attribute(title)} edgedefault="undirected">{_data(["title"], (title,))}\n')
    for row in _rows(store, graph.nodes, name):
        stream.write(f"<node id={_attribute(row[0])}>{_data(columns['node'], row)}</node>\n")
    for row in _rows(store, graph.edges, name):
        ends = f"source={_attribute(row[0])} target={_attribute(row[1])}"
        stream.write(f"<edge {ends}>{_data(columns['edge'], row[2:])}</edge>\n")
    stream.write("</graph>\n</graphml>\n")


def _rows(store: "DuckDBPyConnection", query: str, name: str) -> Iterator[tuple[object, ...]]:
    store.execute(query, [name])
    while batch := store.fetchmany(_BATCH_ROWS):
        yield from batch


def _text(value: object) -> str:
    if isinstance(value, str):
        return _NOT_XML.sub("\ufffd", value)
    return str(value).lower()


def _attribute(value: object) -> str:
    return quoteattr(_text(value))


def _data(keys: list[str], values: tuple[object, ...]) -> str:
    given = ((key, value) for key, value in zip(keys, values, strict=True) if value is not None)
    return "".join(f'<data key="{key}">{escape(_text(value))}</data>' for key, value in given)
