"""What a developer forgets in a subject stops the build or the page, and says what is missing."""

import sqlite3
from dataclasses import replace
from pathlib import Path

import duckdb
import pyarrow as pa
import pytest
import yaml
from pydantic import Field

from tests.support import Lab, read_manifest
from thaledb.engine.analysis import Analysis
from thaledb.engine.analysis_tasks import analysis_tasks
from thaledb.engine.build_rules import SummaryCount
from thaledb.engine.data_checks import run_check
from thaledb.engine.progress import Progress
from thaledb.engine.provenance import provenance_rows
from thaledb.engine.rebuild import Rebuilder
from thaledb.engine.resources import Resources
from thaledb.engine.sql_files import parse_model
from thaledb.engine.store_folder import StoreFolder
from thaledb.errors import DeclarationError
from thaledb.loaders.options import Keys, ReadOptions, SampleOptions
from thaledb.loaders.table import Layout
from thaledb.manifest.keys import SourceKeys
from thaledb.manifest.kinds import Kind, Loader
from thaledb.site.snapshot_reader import Snapshot
from thaledb.site.sql_page import EXAMPLES
from thaledb.subjects import registry
from thaledb.subjects.declaration import MenuEntry, Subject
from thaledb.subjects.registry import project, project_of, subjects_by_module

TABLE = "-- Made up.\ncreate table {} (\n    {}\n);\n"
GOOD = TABLE.format("input_toy", "file_id integer, line bigint")


def load_what_it_names(file, options, report):
    return {file.read().decode(): pa.table({"line": [1]})}


def fill_another(report, line: int):
    return {"toy_other": pa.table({"line": [1]})}


TOY = Kind("toy", SourceKeys, Loader(load_what_it_names, Layout({}), ReadOptions))


MENU = MenuEntry("Toy", "/toy", "", ("input_tyo",), ("", ""))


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
        ({}, {"menu": MENU, "pages": {"/toy": "toy:page"}}, "needs input_tyo"),
        ({}, {"menu": MENU}, "leads to /toy, which is not among the `pages`"),
        ({}, {"pages": {"toy": "toy:page"}}, "must start with a slash"),
        (
            {},
            {"analyses": [Analysis(fills=("t",), jobs="gone", compute=fill_another)]},
            "gone.sql, but there",
        ),
        ({"schema.sql": TABLE.format("t", "line bigint")}, {}, "Nothing fills the table t"),
        ({"sql/v.sql": "-- A view.\n-- snapshot: false\ncreate view v as select 1"}, {}, "snapshot: no"),
        ({"sql/checks/c.sql": "select setting_number('sed')"}, {}, "c reads `sed` with setting_number"),
        ({"sql/checks/c.sql": "select source_number(a.b, 'sed')"}, {}, "which no kind's keys have"),
        ({}, {"summary_counts": [SummaryCount("tyo", "", "")]}, "counts tyo"),
        ({}, {"source_columns": {"is_toy": bool}}, "Add the column is_toy to the table source"),
        ({}, {"rows_from_keys": {"tyo": list}}, "`rows_from_keys` fills tyo"),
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
        "schema.sql": GOOD + TABLE.format("toy_result", "line bigint"),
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


@pytest.mark.parametrize(
    ("queries", "message"),
    [
        ({"jobs": "select 1 as lien"}, r"takes \['line'\], but jobs.sql and the `inputs` give \['lien'\]"),
        ({"jobs": "select null::integer as line"}, "gives None as `line`"),
        ({"jobs": "select 1.5::double as line"}, "gives 1.5 as `line`"),
        ({"jobs": "select $line as line"}, r"uses \$line, which is no column"),
    ],
)
def test_an_analysis_gets_what_its_function_declares(queries, message):
    analysis = Analysis(fills=("t",), jobs="jobs", compute=fill_another)
    with duckdb.connect() as store, pytest.raises(DeclarationError, match=message):
        list(analysis_tasks(store, analysis, queries))


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ("'eror' as level, '' as message", "c.sql gives the level 'eror'"),
        ("'info' as level", "A check gives"),
        ("'info' as level, '' as message, 1 as lines", "A check gives"),
    ],
)
def test_a_check_gives_known_columns_and_levels(columns, message):
    with duckdb.connect() as store, pytest.raises(DeclarationError, match=message):
        run_check(store, parse_model(f"select {columns}", "c"), None, [])


def test_wrong_sql_is_named(lab):
    subject = toy(lab, {"sql/toy_view.sql": "-- A view.\ncreate view toy_view as from input_tyo"})
    lab.add("list", "list", "AT1G01010")
    with pytest.raises(DeclarationError, match=r"The SQL of toy_view: .*input_tyo does not exist"):
        Rebuilder(
            project_of({**subjects_by_module(), __name__: subject}),
            StoreFolder(lab.store),
            Progress(False),
            Resources(),
        ).check(lab.manifest)


def test_sql_in_the_folder_of_no_subject(lab, monkeypatch):
    monkeypatch.setattr(registry, "SQL", lab.write("all/stray/check_stray.sql", "select 1").parents[1])
    with pytest.raises(DeclarationError, match=r"check_stray\.sql would never run"):
        _ = project_of({__name__: toy(lab, {})}).models


def test_two_subjects_add_to_one_table_of_keys(lab):
    subject = toy(lab, {}, rows_from_keys={"condition_pattern": lambda keys: [{"condition": "toy"}]})
    lab.add("list", "list", "AT1G01010", condition="leaf")
    rows = provenance_rows(
        project_of({**subjects_by_module(), __name__: subject}), read_manifest(lab.manifest), []
    )
    assert [row["condition"] for row in rows["condition_pattern"]] == ["leaf", "toy"]
