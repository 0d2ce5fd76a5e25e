"""What users made with a release keeps working: its stores, its manifests and its interface."""

import csv
import io
import os
import re
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

import thaledb
from tests.site.crawling import crawl
from tests.support import Lab, run, serving
from thaledb.engine.store_folder import StoreFolder
from thaledb.site.pages import all_pages
from thaledb.version import FORMAT_VERSION

ROOT = Path(__file__).parents[1]
RELEASES = {1: "bef5c16"}
"""The commit of a release of each format."""


@pytest.fixture(scope="module", params=RELEASES.values())
def release(request, tmp_path_factory):
    """The release's files, from git's history."""
    if not shutil.which("git"):
        pytest.skip(f"git is not installed, so the release {request.param} cannot be read")
    packed = subprocess.run(["git", "archive", request.param], cwd=ROOT, capture_output=True)
    if packed.returncode:
        pytest.skip(
            f"git's history lacks the release {request.param}: run `git fetch --unshallow` in a clone"
        )
    folder = tmp_path_factory.mktemp("release")
    subprocess.run(["tar", "-x"], input=packed.stdout, cwd=folder, check=True)
    return folder


@pytest.fixture(scope="module")
def released(release, tmp_path_factory):
    """The release's demo, and the store that the release builds of it. Tests must not change them."""
    lab = Lab(tmp_path_factory.mktemp("released"))
    script = (
        "import sys, thaledb, thaledb.demo, pathlib; assert thaledb.__file__.startswith(sys.argv[1]); "
        "thaledb.rebuild(thaledb.demo.write_demo(pathlib.Path()), 'store')"
    )
    environment = os.environ | {"PYTHONPATH": str(release)}
    subprocess.run([sys.executable, "-c", script, release], cwd=lab.folder, env=environment, check=True)
    return lab


@pytest.fixture(scope="module")
def rebuilt(released, tmp_path_factory):
    """A copy of those, after a rebuild by this version."""
    lab = Lab(shutil.copytree(released.folder, tmp_path_factory.mktemp("rebuilt") / "lab", symlinks=True))
    assert lab.rebuild().changed
    return lab


def test_every_format_has_a_release():
    assert set(range(1, FORMAT_VERSION)) | {1} <= RELEASES.keys()


def test_nothing_was_taken_from_its_interface(release):
    then, now = (
        set((folder / "tests/interface.txt").read_text("utf-8").splitlines()) for folder in (release, ROOT)
    )
    assert len(then) > 1000
    assert sorted(then - now) == []


def test_its_store_opens_whole(released):
    with pytest.warns(thaledb.SimulatedDataWarning), thaledb.connect(released.store) as store:
        relations = [
            name for (name,) in store.execute("select model from model where kind != 'macro'").fetchall()
        ]
        empty = [name for name in relations if not store.execute(f"from {name} limit 1").fetchall()]
        assert len(relations) - len(empty) > 150
        assert store.execute("select scaling_factor(0.2, 0.5), count(*) from protein").fetchall() == [
            (4, 4000)
        ]


@pytest.mark.parametrize(
    ("command", "text"),
    [
        ("mmap simulated_golgi.txt --contaminants contaminants.csv", "GLG,"),
        ("export network simulated_day", "<edge "),
        ("export contrast simulated_night_vs_day --format nodes", "lost"),
        ("export predictions --format edges", "\tpp\t"),
        ("export matrix simulated_preparations", "simulated_chloroplasts"),
        ("export mspc simulated_search mspc", "Wrote"),
        ("export anndata simulated_map map.h5ad", "Wrote"),
    ],
)
def test_commands_read_its_store(released, tmp_path, monkeypatch, command, text):
    shutil.copy(released.folder / "simulated_golgi.txt", tmp_path)
    monkeypatch.chdir(tmp_path)
    result = run(*command.split(), "--store", released.store)
    assert (result.exit_code, text in result.output) == (0, True), result.stderr


@pytest.mark.parametrize("name", ["complexes", "confident"])
def test_a_newer_export_asks_for_a_rebuild(released, name):
    result = run("export", name, "--store", released.store)
    assert (result.exit_code, result.stdout, "Rebuild it" in result.stderr) == (1, "", True)


def test_its_store_is_served(released):
    with serving(released) as client:
        pages = crawl(client, most_alike=1)
        for pattern in all_pages().keys() - {"/search"}:
            if not any(re.fullmatch(pattern.replace("NAME", "[^/]+") + r"(\?.*)?", path) for path in pages):
                # A page of a newer subject has no link, and nothing to show.
                assert client.get(pattern.replace("NAME", "x")).status_code == 404, pattern
        assert {"/abundance", "/samples", "/searches", "/sec", "/maps", "/n15"} <= pages.keys()
        assert not [path for path, page in pages.items() if 'href="/complex' in page]
        assert client.get("/complex/simulated_complexes/SIMC1").status_code == 404
        assert client.get("/search", params={"q": "simulated complex"}).status_code == 200
        assert client.get("/mmap.json", params={"ids": "SIM1 SIM2 SIM3"}).json()["ok"]
        assert client.get("/sql.json", params={"sql": "select count(*) from protein"}).json()["rows"] == [
            [4000]
        ]


def test_its_manifest_builds_the_same_results_over_its_store(rebuilt):
    """A later version may add. One that corrects a result names it here."""
    result = run("diff", "--store", rebuilt.store, "--format", "csv")
    assert result.exit_code == 0, result.stderr
    changes = csv.DictReader(io.StringIO(result.stdout))
    differing = [row for row in changes if row["change"] != "added" and row["what"] != "program"]
    # The p-values and q-values of 15N contrasts were too low for weak proteins.
    corrected = ["n15_contrast", "n15_peptide_contrast", "protein_summary"]
    # interaction_score put free monomers of one mass first. The note on its predictions changes with it.
    corrected += [
        "interaction_evaluation",
        "interaction_evidence",
        "predicted_interaction",
        "protein_partner",
        "load_note",
    ]
    assert sorted((row["name"], row["change"]) for row in differing) == [
        (name, "changed") for name in sorted(corrected)
    ]
    assert not rebuilt.rebuild().changed


@pytest.mark.filterwarnings("ignore::thaledb.SimulatedDataWarning")
@pytest.mark.parametrize(
    ("relation", "corrected"),
    [
        ("n15_contrast", "t df p_value q_value"),
        ("n15_peptide_contrast", "t df p_value q_value"),
        ("protein_summary", "q_value n_predicted"),
        ("protein_partner", "score"),
        (
            "interaction_evaluation",
            "auroc average_precision threshold n_predicted precision recall false_positive_rate",
        ),
    ],
)
def test_a_corrected_result_differs_only_in_these_columns(released, rebuilt, relation, corrected):
    with thaledb.connect(released.store) as old, thaledb.connect(rebuilt.store) as new:
        columns = ", ".join(name for name in old.table(relation).columns if name not in corrected.split())
        query = f"select {columns} from {relation} order by all"
        assert new.execute(query).fetchall() == old.execute(query).fetchall()


@pytest.mark.filterwarnings("ignore::thaledb.SimulatedDataWarning")
@pytest.mark.parametrize(
    "query",
    [
        "select protein_a, protein_b, is_held_out from interaction_score",
        "select * replace (round(auroc, 12) as auroc, round(average_precision, 12) as average_precision) "
        "from interaction_evaluation where method = 'paper_rule'",
    ],
)
def test_the_same_pairs_are_scored(released, rebuilt, query):
    with thaledb.connect(released.store) as old, thaledb.connect(rebuilt.store) as new:
        then, now = (store.execute(f"{query} order by all").fetchall() for store in (old, new))
    assert now == then != []


def test_only_the_note_on_predictions_is_gone(released, rebuilt):
    """A new analysis adds its notes."""
    then, now = (Counter(lab.query("from load_note")) for lab in (released, rebuilt))
    [gone] = (then - now).elements()
    assert "predicted_interaction has" in str(gone)


def test_the_way_back_to_its_build(released, rebuilt, tmp_path):
    lab = Lab(shutil.copytree(rebuilt.folder, tmp_path / "lab", symlinks=True))
    assert run("rollback", "--store", lab.store).exit_code == 0
    assert (lab.store / "thaledb.duckdb").read_bytes() == (released.store / "thaledb.duckdb").read_bytes()


def test_the_guard_against_shrinking_knows_its_sources(released, rebuilt):
    """It compares only sources that are read alike, by what the last build recorded."""
    then, now = (StoreFolder(lab.store).last_record()["selections"] for lab in (released, rebuilt))
    assert then == now
