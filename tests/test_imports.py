"""The package's modules import each other in one direction."""

import ast
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

PACKAGE = Path(__file__).parent.parent / "thaledb"


def modules():
    # A walk does not follow the links to loaders/ and the others.
    paths = [*PACKAGE.glob("*.py"), *(path for each in PACKAGE.iterdir() for path in each.glob("**/*.py"))]
    for path in paths:
        *package, stem = path.relative_to(PACKAGE.parent).with_suffix("").parts
        yield ".".join(package if stem == "__init__" else [*package, stem]), ".".join(package), path


def imported(path, package, names):
    """Also inside functions, and for types alone."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (each.name for each in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = resolve_name("." * node.level + (node.module or ""), package)
            yield from (name if (name := f"{base}.{each.name}") in names else base for each in node.names)


def test_there_is_no_circle_of_imports():
    names = {name for name, *_ in modules()}
    graph = {name: set(imported(path, package, names)) for name, package, path in modules()}
    assert "thaledb.loaders.files" in graph["thaledb.pipeline.inputs"] & names
    TopologicalSorter(graph).prepare()
