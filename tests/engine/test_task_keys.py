"""A task runs again when its arguments or the code that it runs have changed, and only then."""

import importlib.metadata

import numpy as np
import pyarrow as pa
import pytest

from tests.spectral.test_psm_loader import SAGE
from tests.support import KINDS, read_manifest, table
from thaledb.engine import code_version
from thaledb.engine.cache import Cache
from thaledb.engine.loading import load_sources
from thaledb.engine.progress import Progress
from thaledb.engine.runner import local_runner
from thaledb.engine.source_files import list_source_files
from thaledb.engine.task import task, task_with_subtasks
from thaledb.errors import DeclarationError
from thaledb.loaders.options import ReadOptions
from thaledb.subjects.registry import project


def echo(report, value):
    return {"rows": pa.table({"value": [str(value)]})}


def with_subtask(report, cache, value):
    return {"rows": task(echo, "inner").fetch(cache).read("rows")}


def test_other_arguments_give_another_key():
    values = [None, 1, 1.0, True, "1", [1], [[1]], {"a": 1, "b": 2}, {"b": 2, "a": 1}, echo, with_subtask]
    values += [
        np.zeros(2),
        np.zeros((1, 2)),
        np.zeros(2, np.int64),
        pa.table({"a": [1]}),
        pa.table({"b": [1]}),
    ]
    values += [ReadOptions(), ReadOptions(sheet=2)]
    keys = [task(echo, value).key for value in values]
    assert len(set(keys)) == len(values)
    assert keys == [task(echo, value).key for value in values]


@pytest.mark.parametrize(
    "value", [object(), {1}, lambda: 1, np.array([[]], object)], ids=lambda each: type(each).__name__
)
def test_what_cannot_be_hashed_is_refused(value):
    with pytest.raises(DeclarationError, match="A task cannot"):
        _ = task(echo, value).key


def test_a_subtask_is_kept_while_its_task_is(tmp_path):
    for was_cached in (False, True):
        cache = Cache(tmp_path)
        assert task_with_subtasks(with_subtask, 1).fetch(cache).was_cached == was_cached
        cache.prune()
        assert Cache(tmp_path).find(task(echo, "inner").key)


def test_an_edit_counts_if_the_function_can_reach_it(lab, monkeypatch):
    files = {
        "__init__": "",
        "fit": "def fit(report):\n    from .steps import (  # late\n        first as one,\n    )\n",
        "steps/first": "import made_up.constants, numpy as np; from made_up_helper import FACTOR\n",
        "../made_up_helper": "",
        "constants": "",
        "cluster": "from .fit import fit\n",
    }
    for name, text in files.items():
        lab.write(f"made_up/{name}.py", text)
    monkeypatch.syspath_prepend(lab.folder)
    fit = importlib.import_module("made_up.fit").fit

    def key():
        for name in ("code_version", "_read", "_module_file", "_folders"):  # as in a new process
            getattr(code_version, name).cache_clear()
        return task(fit).key

    counts = {}
    for name in list(files)[1:]:
        before = key()
        lab.write(f"made_up/{name}.py", files[name] + "EDITED = True\n")
        counts[name] = key() != before
    assert counts == {
        "fit": True,
        "steps/first": True,
        "../made_up_helper": True,
        "constants": True,
        "cluster": False,
    }
    before, real = key(), code_version._library_versions
    with monkeypatch.context() as patch:
        patch.setattr(
            code_version, "_library_versions", lambda name: ["0"] if name == "numpy" else real(name)
        )
        assert key() != before
    assert key() == before


def test_a_library_is_found_under_another_name_even_if_a_stub_has_its_own(lab, monkeypatch):
    lab.write("sklearn-0.dist-info/METADATA", "Name: sklearn\nVersion: 0\n")
    lab.write("sklearn-0.dist-info/RECORD", "sklearn-0.dist-info/METADATA,,\n")
    monkeypatch.syspath_prepend(lab.folder)
    assert code_version._library_versions.__wrapped__("sklearn") == [
        importlib.metadata.version("scikit-learn")
    ]


def test_no_task_depends_on_the_cluster_the_website_or_the_snapshot():
    functions = [
        *(kind.loader.load for kind in KINDS.values()),
        *project().task_planners.values(),
        *(analysis.compute for subject in project().subjects for analysis in subject.analyses),
    ]
    modules = {"thaledb.engine.task", "thaledb.engine.read_task", *(each.__module__ for each in functions)}
    behind = {name for module in modules for name in code_version.modules_behind(module)[0]}
    assert "thaledb.subjects.spectral.psm_filter" in behind
    assert [
        name for name in behind if {"cluster", "site", "cli", "snapshot", "rebuild"} & set(name.split("."))
    ] == []
    of_search = code_version.modules_behind("thaledb.subjects.spectral.search")[0]
    assert [name for name in of_search if {"sec", "spatial", "n15"} & set(name.split("."))] == []


@pytest.mark.parametrize(
    ("keys", "is_reused"),
    [
        ({"min_unique_peptides": 2, "condition": "leaf", "max_shrink": 0.1, "peptide_weight": 3}, True),
        ({"psm_fdr": 0.05}, False),
        ({"experiments": {"all": "*"}}, False),
    ],
)
def test_a_search_runs_again_only_for_the_keys_that_it_reads(lab, keys, is_reused):
    def search(**own):
        lab.write("sources.toml", "")
        lab.add("search", "psms", table(SAGE), **own)
        with local_runner(Cache(lab.store), 1) as runner:
            files = list_source_files(read_manifest(lab.manifest))
            return load_sources(project(), files, runner, Progress(False))[0]

    assert not search().analysed.was_cached
    again = search(**keys)
    assert (again.loaded.was_cached, again.analysed.was_cached) == (True, is_reused)
