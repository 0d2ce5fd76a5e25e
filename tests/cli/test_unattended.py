"""A rebuild from cron: its log, report and status, the guard, the differences and the way back."""

import csv
import errno
import io
import json
import subprocess
import sys
from pathlib import Path

import duckdb
import pytest

from tests.support import locus, paxdb, run
from thaledb.comparison import compare, facts
from thaledb.engine import rebuild
from thaledb.engine.store_folder import StoreFolder


def nightly(lab, *options):
    result = run(
        "rebuild",
        lab.manifest,
        "--store",
        lab.store,
        "--quiet",
        "--report",
        lab.folder / "report.json",
        *options,
    )
    report = json.loads((lab.folder / "report.json").read_text())
    assert (report["exit_status"], result.stdout) == (result.exit_code, "")
    return report, result.stderr


def diff(lab, *options):
    result = run("diff", "--store", lab.store, "--format", "csv", *options)
    assert result.exit_code == 0, result.stderr
    return list(csv.DictReader(io.StringIO(result.stdout)))


def write_paxdb(lab, n_proteins):
    lab.write("paxdb.txt", paxdb({locus(number): number for number in range(1, n_proteins + 1)}))


def test_a_source_that_shrinks_sharply_is_refused_until_it_is_allowed(built):
    write_paxdb(built, 100)
    report, _ = nightly(built)
    assert (report["status"], report["counts"]["npas"], report["files"][0]["rows_kept"]) == (
        "built",
        100,
        100,
    )
    report, log = nightly(built)
    assert (report["status"], log) == ("unchanged", "")

    write_paxdb(built, 49)
    report, log = nightly(built)
    assert (report["status"], report["exit_status"], report["error"]["kind"]) == ("failed", 4, "ShrinkError")
    assert 'source "paxdb": it has shrunk from 100 rows to 49' in log
    assert built.query("select count(*) from npas") == [(100,)]
    assert nightly(built, "--allow-shrink")[0]["counts"]["npas"] == 49


def test_a_warning_is_logged_once(built):
    built.write("prep.txt", (built.folder / "prep.txt").read_text() + f"{locus(1)}\t1\n")
    assert "warning: " in nightly(built)[1]
    assert nightly(built)[1] == ""


def test_each_kind_of_failure_has_its_status(built, monkeypatch):
    with StoreFolder(built.store).locked():
        assert nightly(built)[0]["exit_status"] == 3
    built.write("prep.txt", "")
    assert nightly(built)[0]["error"]["message"].endswith("prep.txt: the file is empty.")
    monkeypatch.setattr(rebuild, "list_source_files", lambda _: 1 / 0)
    report, log = nightly(built)
    assert (report["exit_status"], "Traceback" in log) == (70, True)


def test_a_report_that_cannot_be_written_does_not_leave_the_last(lab, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    report = lab.write("report.json", '{"status": "built"}')
    monkeypatch.setattr(Path, "write_text", full)
    result = run("rebuild", lab.manifest, "--store", lab.store, "--report", report)
    assert (result.exit_code, "No space left" in result.stderr, report.exists()) == (6, True, False)


@pytest.mark.parametrize("size", ["4", "lots", "100MB"])
def test_a_size_needs_a_unit_and_room(built, size):
    assert run("rebuild", built.manifest, "--store", built.store, "--memory", size).exit_code == 2


def test_a_rebuild_ends_at_its_memory_limit(built):
    greedy = "import time; from thaledb.engine import rebuild; from thaledb.cli import main; "
    greedy += "rebuild.list_source_files = lambda _: (b'x' * 600_000_000, time.sleep(30)); main()"
    arguments = ["rebuild", built.manifest, "--store", built.store, "--memory", "500MB", "--report", "-"]
    result = subprocess.run([sys.executable, "-c", greedy, *arguments], capture_output=True, text=True)
    assert (result.returncode, json.loads(result.stdout)["error"]["kind"]) == (7, "MemoryLimitError")


def test_what_changed_and_through_which_source_and_the_way_back(built):
    assert "no previous build" in run("diff", "--store", built.store).stderr
    assert "no previous build" in run("rollback", "--store", built.store).stderr
    built.write("paxdb.txt", (built.folder / "paxdb.txt").read_text().replace("400", "1400"))
    built.write("other_places.txt", f"{locus(1)}\tvacuole\n{locus(3)}\tcytosol\n")
    built.rebuild(jobs=1, memory_mb=1000)
    changes = {(row["what"], row["name"]): row for row in diff(built)}
    assert [key for key in changes if key[0] != "relation"] == [
        ("file", "other_places.txt"),
        ("file", "paxdb.txt"),
    ]
    assert {
        name: changes["relation", name]["through"] for name in ("npas", "marker", "sample_composition")
    } == {
        "npas": "paxdb",
        "marker": "other_places",
        "sample_composition": "other_places|paxdb",
    }
    assert ("relation", "protein") not in changes
    assert [(row["_change"], row["compartment"]) for row in diff(built, "--relation", "marker")] == [
        ("removed", "NCL"),
        ("added", "VAC"),
    ]

    built.add("words", "list", "hello\n")
    assert nightly(built)[0]["exit_status"] == 1  # which must not cost the previous build
    for top in (0.4, 0.7):
        assert run("rollback", "--store", built.store).exit_code == 0
        assert built.query("select max(npas) from npas") == [(pytest.approx(top),)]
    assert diff(built, built.store, built.store) == []


def test_a_change_of_the_manifest_is_named_once_and_only_where_it_is_read(built):
    built.append("[settings]", paxdb_weight=5, seed=2)
    built.rebuild()
    [weight, seed, *results] = diff(built)
    assert (weight["name"], weight["before"], weight["after"], seed["name"]) == (
        "paxdb_weight",
        "10.0",
        "5.0",
        "seed",
    )
    through = {row["name"]: row["through"] for row in results}
    assert (through["dataset"], through["marker_stability"]) == ("setting paxdb_weight", "setting seed")


def test_only_the_source_that_was_moved_is_named():
    assert facts._moved(list("abcd"), list("dabc")) == ["d"]


def test_builds_of_two_versions_are_compared():
    with duckdb.connect() as old, duckdb.connect() as new:
        for store in (old, new):
            store.execute("create table source (source text, kind text, precedence int)")
        old.execute("create table contrast (contrast text); create table npas as select 1 as n_datasets")
        new.execute("create table contrast (contrast text); create table tissue (tissue text)")
        new.execute("create table npas as select 1::double as n_datasets, 2 as log10_sd")
        assert {change[:3] for change in compare(old, new)} == {
            ("relation", "tissue", "added"),
            ("column", "npas.log10_sd", "added"),
            ("column", "npas.n_datasets", "changed"),
        }


def test_every_key_of_a_contrast_is_compared():
    with duckdb.connect() as old, duckdb.connect() as new:
        for store, further in (
            (old, "false as label_bias"),
            (new, "true as label_bias, 2 as fold, null::text as block"),
        ):
            store.execute("create table source (source text, kind text, precedence int)")
            store.execute(
                f"create table contrast as select 'c' as contrast, 'a' as test, 'b' as control, {further}"
            )
        assert [change[2:5] for change in facts.changed_facts(old, new)] == [
            ("changed", "a against b", "a against b, with fold = 2, with label_bias")
        ]
