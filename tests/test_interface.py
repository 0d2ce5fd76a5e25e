"""Everything that users' programs may rely on is listed in interface.txt, and nothing is ever taken from it.

After adding to the interface, run `python -m tests.test_interface` to add the new lines.
"""

import inspect
import re
import shutil
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

import click
import duckdb
import pytest
import yaml

import thaledb
from tests.support import KINDS, LOADERS, Lab, run
from thaledb.analytics.udfs import UDFS
from thaledb.cli import main
from thaledb.comparison import Change
from thaledb.engine.summary import FileSummary, LoadNote, Summary
from thaledb.manifest.keys import TopKeys
from thaledb.site.pages import all_pages
from thaledb.site.routes import routes
from thaledb.store import open_store
from thaledb.subjects.registry import project
from thaledb.version import FORMAT_VERSION

ROOT = Path(__file__).parent.parent
PINNED = Path(__file__).with_name("interface.txt")


def of_commands(command, name):
    yield f"command {name}"
    arguments = [each for each in command.params if isinstance(each, click.Argument)]
    yield from (f"command {name} argument {place} {each.name}" for place, each in enumerate(arguments, 1))
    for option in (each for each in command.params if each not in arguments):
        yield from (f"command {name} {flag}" for flag in option.opts)
        yield from (f"command {name} {option.opts[0]}={each}" for each in getattr(option.type, "choices", ()))
    for word, inner in getattr(command, "commands", {}).items():
        yield from of_commands(inner, f"{name} {word}")


def of_python():
    for name in thaledb.__all__:
        value = getattr(thaledb, name)
        yield f"python {name}"
        if hasattr(value, "exit_status"):
            yield f"python {name} exits {value.exit_status}"
        elif inspect.isfunction(value):
            for place, each in enumerate(inspect.signature(value).parameters.values(), 1):
                yield f"python {name} {'keyword' if each.kind == each.KEYWORD_ONLY else place} {each.name}"
    for kind in (Summary, FileSummary, LoadNote, Change):
        yield from (f"field {kind.__name__}.{name}" for name in kind.__annotations__)


def of_manifests():
    for where, model in {
        "top": TopKeys,
        "contrast": project().vocabulary.contrast_keys,
        "settings": project().vocabulary.settings,
    }.items():
        yield from (f"key {where}.{key}" for key in model.model_fields)
    for kind in KINDS:
        yield from (f"key {kind}.{key}" for key in KINDS[kind].keys.model_fields)
        yield from (f"key {kind}.columns.{role}" for role in LOADERS[kind].layout.roles)


def of_store(store):
    """Working tables and the macros that the manual leaves out are not promised."""
    results, rest = (ROOT / "docs/store.md").read_text("utf-8").split("## Working tables")
    public = set(re.findall(r"`(\w+)`", results))
    for name, column, kind in store.execute(
        "select relation, column_name, data_type from data_dictionary where position > 0"
    ).fetchall():
        if name in public:
            yield f"column {name}.{column} {kind}"
    macros = "select function_name, parameters from duckdb_functions() where database_name = 'thaledb'"
    for name, parameters in store.execute(macros).fetchall():
        if f"`{name}(" in rest:
            yield from (f"macro {name} {place} {each}" for place, each in enumerate(parameters, 1))
    yield from (f"column mmap().{name}" for name in store.sql("from mmap(['ONE'])").columns)
    for name, udf in UDFS.items():
        yield f"function {name}({', '.join(udf.parameter_types)}) {udf.return_type}"


def of_website():
    tools = [tool + ending for tool in ("/mmap", "/sql") for ending in ("", ".json", ".csv")]
    for path in (*all_pages(), *tools):
        if any(re.match(pattern, path) for pattern, _ in routes()):
            yield f"route {path}"
    metadata = yaml.safe_load((ROOT / "datasette/metadata.yaml").read_text("utf-8"))
    yield from (f"route /thaledb/{name}" for name in metadata["databases"]["thaledb"]["queries"])


def interface(lab):
    with open_store(lab.store) as store:
        return {*of_commands(main, "thaledb"), *of_python(), *of_manifests(), *of_store(store), *of_website()}


def test_nothing_is_lost_and_nothing_is_added_unawares(small):
    pinned, present = set(PINNED.read_text("utf-8").splitlines()), interface(small)
    assert sorted(pinned - present) == [], "users' programs rely on these"
    assert sorted(present - pinned) == [], "run `python -m tests.test_interface` to promise these"


def test_a_later_format_is_refused_wherever_a_store_is_opened(built):
    later = f"update store_info set format_version = {FORMAT_VERSION + 1}"
    with duckdb.connect(built.store / "thaledb.duckdb") as database:
        database.execute(later)
    with closing(sqlite3.connect(built.store / "thaledb.sqlite")) as snapshot, snapshot:
        snapshot.execute(later)
    with pytest.raises(thaledb.StoreError, match="Upgrade it"):
        thaledb.connect(built.store)
    for command in (["sql", "select 1"], ["serve", "--port", "0"], ["diff", built.store]):
        assert "Upgrade it" in run(*command, "--store", built.store).stderr


if __name__ == "__main__":
    scratch = Lab(Path(tempfile.mkdtemp()))
    scratch.add_small_sources()
    scratch.rebuild()
    lines = interface(scratch) | set(PINNED.read_text("utf-8").splitlines())
    PINNED.write_text("".join(f"{line}\n" for line in sorted(lines)), "utf-8")
    shutil.rmtree(scratch.folder)
