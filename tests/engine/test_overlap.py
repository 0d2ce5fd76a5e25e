"""SQL goes on while analyses run, and the store is as if each step had waited for the last."""

import signal
import subprocess
import sys
import threading
from concurrent.futures import CancelledError
from types import SimpleNamespace

import duckdb
import pytest

import thaledb
from tests.support import differing_tables
from thaledb.engine import analysis_tasks
from thaledb.engine.analysis import Analysis
from thaledb.engine.analysis_queue import AnalysisQueue
from thaledb.engine.early_imports import modules_to_come
from thaledb.engine.schedule import Schedule
from thaledb.engine.sql_files import parse_model
from thaledb.engine.sql_models import Model, in_order
from thaledb.manifest.parse import read_manifest
from thaledb.store import open_store
from thaledb.subjects.registry import project

ENDLESS = "select count(*) from range(1000000000000000) where hash(range) = 7"


def analysis(table, *uses):
    declared = Analysis(fills=(table,), jobs="jobs", compute=print)
    return Model(name=table, kind="analysis", uses=frozenset(uses), analysis=declared)


def insert(table, query):
    return parse_model(f"insert into {table} by name {query}")


def schedule_of(*models):
    steps = in_order(models)
    return Schedule(
        SimpleNamespace(
            models=SimpleNamespace(
                steps=steps,
                build_steps=[step for step in steps if step.kind != "view"],
                makers={step.name: step for step in steps},
            ),
            subjects=[SimpleNamespace(analyses=[model.analysis for model in models if model.analysis])],
            imports_of=lambda step: step.uses & {"never_imported"},
        )
    )


def run_all_but_analyses(schedule, is_analysing=True):
    """Returns the steps in the order that they start, where no analysis ever ends."""
    started = []
    while step := schedule.take(is_analysing):
        started.append(step)
        if not step.analysis:
            schedule.finish(step)
    return started


def names(steps):
    return [step.name for step in steps]


def test_an_analysis_starts_first_and_holds_up_only_what_needs_it():
    schedule = schedule_of(
        insert("aside", "from loaded"),
        insert("needed", "from loaded"),
        slow := analysis("slow", "needed"),
        parse_model("create view through as from slow"),
        insert("after", "from through"),
    )
    assert names(run_all_but_analyses(schedule)) == ["needed", "slow", "aside"]
    schedule.finish(slow)
    assert names(run_all_but_analyses(schedule)) == ["after"]


@pytest.mark.parametrize(("level", "expected"), [("error", []), ("warning", ["second"])])
def test_no_step_gets_ahead_of_a_check_that_can_stop_the_build(level, expected):
    check = parse_model(f"select '{level}' as level from slow", "check")
    schedule = schedule_of(analysis("slow"), check, insert("first", "from x"), insert("second", "from first"))
    assert names(run_all_but_analyses(schedule)) == ["slow", "first", *expected]


def test_a_view_is_final_once_its_tables_are_unless_it_shows_notes():
    schedule = schedule_of(
        insert("first", "from source_file"),
        insert("second", "from first"),
        parse_model("create view of_both as from first, second"),
        parse_model("create view of_notes as from first, load_note"),
        parse_model("create view of_that as from of_notes"),
    )
    assert [schedule.finish(schedule.take(False)) for _ in range(2)] == [["first"], ["of_both", "second"]]


def test_a_view_waits_for_the_checks_that_drop_rows():
    schedule = schedule_of(
        insert("first", "from given"),
        parse_model("create view of_files as from source_file"),
        parse_model("select 'info' as level, 1 as rows_dropped from first", "check_rows"),
    )
    assert [schedule.finish(schedule.take(False)) for _ in range(2)] == [["first"], ["of_files"]]


def test_analyses_that_can_start_together_start_as_declared():
    started = run_all_but_analyses(schedule_of(analysis("z"), analysis("a")))
    assert [step.name for step in started] == ["z", "a"]


def test_a_function_imports_nothing_beside_an_analysis():
    schedule = schedule_of(insert("tested", "select never_imported(1)"))
    assert not run_all_but_analyses(schedule)
    assert names(run_all_but_analyses(schedule, is_analysing=False)) == ["tested"]


def test_every_step_of_the_project_comes_after_its_inputs():
    schedule, done, models = Schedule(project()), set(), project().models

    def inputs(step):
        makers = [models.makers[name] for name in step.uses & models.makers.keys() - set(step.fills)]
        return {name for each in makers for name in (inputs(each) if each in models.stored else [each.name])}

    while step := schedule.take(is_analysing=False):
        assert inputs(step) <= done, step.name
        schedule.finish(step)
        done.add(step.name)
    assert done == set(names(models.build_steps))


def test_only_subjects_with_sources_are_imported_early(small, demo):
    def modules(lab):
        return modules_to_come(project(), read_manifest(lab.manifest, project().vocabulary))

    assert {"thaledb.analytics.sec.correlation", "scipy.stats"} <= set(modules(demo))
    assert not [name for name in modules(small) if ".sec" in name or name.startswith("scipy")]


def test_the_store_and_the_order_of_its_notes_are_the_same_in_turn(demo, lab, monkeypatch):
    monkeypatch.setattr(analysis_tasks, "_MOST_WAITING_BYTES", 0)
    thaledb.rebuild(demo.manifest, lab.store)
    assert differing_tables(demo.store, lab.store) == []
    with open_store(demo.store) as overlapped, open_store(lab.store) as in_turn:
        assert overlapped.sql("from load_note").fetchall() == in_turn.sql("from load_note").fetchall()


def test_analyses_run_in_order_in_the_callers_thread():
    analyses, found = AnalysisQueue(), []

    def build():
        results = [analyses.add(lambda n=n: [n, threading.current_thread()]) for n in range(3)]
        found.extend(result.result() for result in results)

    analyses.run_beside(build, interrupt=pytest.fail)
    assert found == [[n, threading.current_thread()] for n in range(3)]


def fail():
    raise ValueError("in the analysis")


def press_ctrl_c():
    # A shell makes its background jobs ignore the signal.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        signal.raise_signal(signal.SIGINT)
    finally:
        signal.signal(signal.SIGINT, before)
    return []


@pytest.mark.parametrize(("work", "error"), [(fail, ValueError), (press_ctrl_c, KeyboardInterrupt)])
@pytest.mark.parametrize("is_waiting", [True, False])
def test_an_error_or_ctrl_c_in_an_analysis_ends_the_sql(work, error, is_waiting):
    analyses, ended, threads = AnalysisQueue(), [], set(threading.enumerate())

    def build():
        try:
            result = analyses.add(work)
            result.result() if is_waiting else connection.execute(ENDLESS)
        finally:
            ended.append(sys.exception())

    with duckdb.connect() as connection, pytest.raises(error):
        analyses.run_beside(build, connection.interrupt)
    assert isinstance(ended[0], CancelledError if is_waiting else duckdb.InterruptException)
    assert set(threading.enumerate()) <= threads


def test_an_error_in_the_sql_ends_an_analysis_after_its_present_task():
    analyses, has_begun = AnalysisQueue(), threading.Event()

    def endless():
        has_begun.set()
        while True:
            yield None

    def build():
        analyses.add(endless)
        analyses.add(pytest.fail)
        has_begun.wait()
        raise ValueError("in the SQL")

    with pytest.raises(ValueError, match="in the SQL"):
        analyses.run_beside(build, interrupt=pytest.fail)


def test_declaring_the_subjects_imports_no_heavy_library():
    script = "import sys; from thaledb.subjects.registry import project; project(); print(*sys.modules)"
    imported = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "thaledb.subjects.sec" in imported
    assert not {"igraph", "numba", "pandas", "scipy", "sklearn"} & set(imported)
