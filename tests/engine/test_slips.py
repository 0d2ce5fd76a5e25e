"""What a developer forgets in a subject stops the build or the page, and says what is missing."""

import sqlite3
from dataclasses import replace
from pathlib import Path

import pyarrow as pa
import pytest
import yaml
from pydantic import Field

from tests.support import Lab
from thaledb.engine.analysis import Analysis
from thaledb.engine.progress import Progress
from thaledb.engine.rebuild import Rebuilder
from thaledb.engine.resources import Resources
from thaledb.engine.store_folder import StoreFolder
from thaledb.errors import DeclarationError
from thaledb.loaders.options import Keys, ReadOptions, SampleOptions
from thaledb.loaders.table import Layout
from thaledb.manifest.keys import SourceKeys
from thaledb.manifest.kinds import Kind, Loader
from thaledb.site.snapshot_reader import Snapshot
from thaledb.site.sql_page import EXAMPLES
from thaledb.subjects.declaration import MenuEntry, Subject
from thaledb.subjects.registry import project, project_of, subjects_by_module

TABLE = "-- Made up.\ncreate table {} (\n    {}\n);\n"
GOOD = TABLE.format("input_toy", "file_id integer, line bigint")


def load_what_it_names(file, options, report):
    return {file.read().decode(): pa.table({"line": [1]})}


def fill_another(report, line):
    return {"toy_other": pa.table({"line": [1]})}


TOY = Kind("toy", SourceKeys, Loader(load_what_it_names, Layout({}), ReadOptions))


def toy(lab, files, **declared):
    for name, text in {"schema.sql": GOOD, **files}.items():
        lab.write(name, text)
    return Subject(name="toy", folder=lab.folder, **declared)


@pytest.mark.parametrize(
    ("files", "declared", "message"),
    [
        ({"schema.sql": GOOD + "create table bare (line bigint);"}, {}, "table bare has no description"),
        ({"schema.sql": "create table bare (line bigint);\n" + GOOD}, {}, "table bare has no description"),
        ({"schema.sql": GOOD.replace(";", "") + GOOD}, {}, "schema.sql"),
        ({"schema.sql": GOOD + GOOD}, {}, "input_toy is declared 2 times"),
        ({"schema.sql": "-- A view.\ncreate view v as select 1;"}, {}, "may only create tables"),
        ({"schema.sql": TABLE.format("t", "identifier text")}, {}, "in no subject's `identifier_columns`"),
        ({"sql/v.sql": "create view v as select 1"}, {}, "view v has no description"),
        ({"sql/v.sql": "-- Two.\ncreate view v as select 1; create view w as select 2"}, {}, "2 statements"),
        ({"sql/v.sql": "select 'error' as level"}, {}, "wrong folder"),
        ({"sql/checks/v.sql": "-- A view.\ncreate view v as select 1"}, {}, "wrong folder"),
        ({"sql/t.sql": "insert into t by name select 1"}, {}, "fills the table t, which the schema lacks"),
        (
            {"sql/queries/jobs.sql": "select 1"},
            {"analyses": [Analysis(fills=("t",), jobs="jobs", compute=fill_another)]},
            "fills the table t, which the schema lacks",
        ),
        ({}, {"menu": MenuEntry("Toy", "/toy", "", ("input_tyo",), ("", ""))}, "needs input_tyo"),
        ({}, {"kinds": [TOY, TOY]}, "kind toy is declared 2 times"),
    ],
)
def test_before_anything_is_built(lab, files, declared, message):
    with pytest.raises(DeclarationError, match=message):
        _ = project_of({__name__: toy(lab, files, **declared)}).models


def test_keys_that_clash_or_lack_the_loaders_options(lab):
    class Clashing(Keys):
        seed: int = Field(default=0)

    subjects = {**subjects_by_module(), __name__: toy(lab, {}, settings=[Clashing])}
    with pytest.raises(DeclarationError, match="and Clashing declare the key `seed`"):
        _ = project_of(subjects).vocabulary.settings
    with pytest.raises(DeclarationError, match="must inherit SampleOptions"):
        replace(TOY, loader=replace(TOY.loader, options=SampleOptions))


@pytest.fixture(scope="module")
def with_toy(tmp_path_factory):
    files = {
        "schema.sql": GOOD
        + TABLE.format("unnumbered", "line bigint")
        + TABLE.format("toy_result", "line bigint"),
        "sql/queries/jobs.sql": "select line from input_toy",
    }
    analysis = Analysis(fills=("toy_result",), jobs="jobs", compute=fill_another)
    subject = toy(Lab(tmp_path_factory.mktemp("toy")), files, kinds=[TOY], analyses=[analysis])
    return project_of({**subjects_by_module(), __name__: subject})


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("input_tyo", "The kind toy gives rows for input_tyo, but the schema has no such table"),
        ("npas", "gives rows for npas, but the schema has no such table to load"),
        ("unnumbered", "needs a column file_id"),
        ("input_toy", "fill_another returns rows for toy_other, which is not in its `fills`"),
    ],
)
def test_rows_that_have_no_table_are_never_dropped(lab, with_toy, table, message):
    lab.add("toy", "toy", table)
    with pytest.raises(DeclarationError, match=message):
        Rebuilder(with_toy, StoreFolder(lab.store), Progress(False), Resources()).check(lab.manifest)


@pytest.mark.parametrize("name", ["npsa", "search_psm"])
def test_a_page_that_reads_a_table_of_no_snapshot(name):
    empty = Snapshot(sqlite3.connect(":memory:"), ())
    assert empty.rows("select * from npas") == []
    with pytest.raises(DeclarationError, match=f"A page reads {name}"):
        empty.rows(f"select * from {name}")


def test_ready_queries_need_tables_that_are_published():
    """One that waited for a misspelt table would never be offered."""
    metadata = yaml.safe_load((Path(__file__).parents[2] / "datasette/metadata.yaml").read_text("utf-8"))
    database = metadata["databases"]["thaledb"]
    needed = {query["needs"] for query in database["queries"].values() if "needs" in query}
    needed |= {name for name, _ in EXAMPLES.values()} | database["tables"].keys()
    assert needed - project().models.published == set()
