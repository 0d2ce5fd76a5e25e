"""The cache, the lock and the swap."""

import hashlib
import os
import shutil
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

import thaledb
from tests.support import Lab, locus, paxdb, table
from thaledb.engine.store_folder import StoreFolder


def store_bytes(lab):
    return [(lab.store / name).read_bytes() for name in ("thaledb.duckdb", "thaledb.sqlite")]


def npas_counts(lab):
    with closing(sqlite3.connect(lab.store / "thaledb.sqlite")) as snapshot:
        return (
            lab.query("select count(*) from npas")[0]
            + snapshot.execute("select count(*) from npas").fetchone()
        )


def change_paxdb(lab):
    lab.write("paxdb.txt", paxdb({locus(1): 1, locus(3): 3}))


def test_nothing_is_built_if_nothing_changed(built):
    before = (built.store / "current").resolve()
    built.write("prep.txt", (built.folder / "prep.txt").read_bytes())
    summary = built.rebuild()
    assert (summary.changed, summary.counts["npas"], (built.store / "current").resolve()) == (
        False,
        6,
        before,
    )
    assert built.rebuild(force=True).changed


def test_only_a_changed_file_is_read_again(built):
    before = set((built.store / "cache").iterdir())
    change_paxdb(built)
    summary = built.rebuild()
    assert (len(summary.files), summary.files_from_cache, npas_counts(built)) == (6, 5, (2, 2))
    after = set((built.store / "cache").iterdir())
    # The file, and the two analyses of NPAS: the old entries are gone.
    assert (len(after - before), len(after)) == (3, len(before))


def test_a_changed_setting_rebuilds_and_a_changed_option_reads_again(built):
    built.append("[settings]", paxdb_weight=5)
    assert built.rebuild().files_from_cache == 6
    assert built.query("select weight from dataset where rule = 'paxdb'") == [(5,)]
    built.append("", decoy_prefixes=[f"3702.{locus(6)}"])
    assert built.rebuild().files_from_cache == 0
    assert npas_counts(built) == (5, 5)


def test_changed_sequences_change_the_peptide_rule(lab):
    lab.add("sequences", "proteins", ">a1\nAAAAAAK\n")
    lab.add("leaf", "peptides", "AAAAAAK\t2\n")
    lab.rebuild()
    lab.write("sequences.txt", ">a1\nAAAAAAK\n>b1\nAAAAAAK\n")
    lab.rebuild()
    assert lab.mapping("select protein_id, spectral_count from sample_protein") == {"a1": 1, "b1": 1}


@pytest.mark.parametrize(
    "damaged", ["cache/*/*.parquet", "cache/*/entry.json", "current/thaledb.sqlite", "current/build.json"]
)
def test_damage_is_noticed_and_mended(built, damaged):
    for path in built.store.glob(damaged):
        path.write_bytes(path.read_bytes()[:20])
    assert built.rebuild(force=damaged.startswith("cache")).changed
    assert npas_counts(built) == (6, 6)


def test_a_store_that_a_client_wrote_to_is_not_up_to_date(built):
    writer = (
        "import duckdb, os, sys; c = duckdb.connect(sys.argv[1]); c.execute('delete from npas'); os._exit(0)"
    )
    subprocess.run([sys.executable, "-c", writer, built.store / "thaledb.duckdb"], check=True)
    assert built.rebuild().changed
    assert npas_counts(built) == (6, 6)


def test_bad_files_are_all_named_and_the_store_stays(built):
    before = store_bytes(built)
    built.write("prep.txt", table([("id", "leaf"), (locus(1), 1), (locus(2), "1,2e5,3")]))
    built.write("places.txt", "")
    with pytest.raises(thaledb.SourceError) as raised:
        built.rebuild()
    assert str(raised.value).splitlines() == [
        'sources.toml, source "places": places.txt: the file is empty.',
        'sources.toml, source "prep": prep.txt, line 3, column "leaf": "1,2e5,3" is not a number.',
    ]
    assert store_bytes(built) == before


def test_a_failed_check_leaves_no_trace(built):
    before = store_bytes(built)
    built.add("words", "list", "hello\nworld\n")
    with pytest.raises(thaledb.SourceError, match="no identifier of sample"):
        built.rebuild()
    assert store_bytes(built) == before
    assert len(list((built.store / "builds").iterdir())) == 1


def test_a_file_with_no_usable_row_is_an_error(lab):
    lab.add("prep", "counts", table([("id", "leaf"), (f"REV__{locus(1)}", 1)]))
    with pytest.raises(thaledb.SourceError, match=r"none of its rows can be used\. 1 row left out: decoys"):
        lab.rebuild()


def test_two_rebuilds_at_once_lose_nothing(built):
    change_paxdb(built)
    command = [sys.executable, "-m", "thaledb", "rebuild", built.manifest, "--store", built.store, "--quiet"]
    statuses = [each.wait() for each in [subprocess.Popen(command) for _ in range(2)]]
    assert sorted(statuses) in ([0, 3], [0, 0])
    assert npas_counts(built) == (2, 2)


def test_damage_that_leaves_size_and_time_alone_is_not_handed_on(built):
    path = built.store / "current" / "thaledb.sqlite"
    state = path.stat()
    path.write_bytes(path.read_bytes().replace(b"made-up lyase", b"made-up ZZZZZ"))
    os.utime(path, ns=(state.st_atime_ns, state.st_mtime_ns))
    change_paxdb(built)
    built.rebuild()
    assert b"ZZZZZ" not in path.read_bytes()


def test_one_rebuild_at_a_time(built):
    with StoreFolder(built.store).locked(), pytest.raises(thaledb.StoreError, match="Another rebuild"):
        built.rebuild()
    assert not built.rebuild().changed


KILLED_REBUILD = """
import os, pkgutil, signal, sys, thaledb
owner, name, manifest, store = sys.argv[1:]
owner = pkgutil.resolve_name(owner)
original = getattr(owner, name)
def then_die(*arguments, **keywords):
    original(*arguments, **keywords)
    os.kill(os.getpid(), signal.SIGKILL)
setattr(owner, name, then_die)
thaledb.rebuild(manifest, store)
"""


@pytest.mark.parametrize(
    ("owner", "name", "proteins_after"),
    [
        ("pyarrow.parquet", "write_table", 6),
        ("thaledb.engine.table_updater:TableUpdater", "_insert_loaded_rows", 6),
        ("thaledb.engine.snapshot", "_write", 6),
        ("thaledb.engine.store_folder", "_flush", 6),
        ("pathlib:Path", "symlink_to", 6),
        ("pathlib:Path", "replace", 2),
    ],
)
def test_a_kill_leaves_one_whole_store_and_the_next_rebuild_clean(built, owner, name, proteins_after):
    change_paxdb(built)
    killed = subprocess.run([sys.executable, "-c", KILLED_REBUILD, owner, name, built.manifest, built.store])
    assert killed.returncode == -signal.SIGKILL
    assert npas_counts(built) == (proteins_after, proteins_after)
    built.rebuild()
    assert npas_counts(built) == (2, 2)
    assert len(list((built.store / "builds").iterdir())) == 2


def test_a_full_disk_is_an_error_and_the_store_stays(built):
    before = store_bytes(built)
    limited = "import resource, signal; signal.signal(signal.SIGXFSZ, signal.SIG_IGN); "
    limited += (
        "resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000)); from thaledb.cli import main; main()"
    )
    arguments = ["rebuild", built.manifest, "--store", built.store, "--force"]
    result = subprocess.run([sys.executable, "-c", limited, *arguments], capture_output=True, text=True)
    assert (result.returncode, "Traceback" in result.stderr) == (6, False), result.stderr
    assert "cannot be written" in result.stderr
    assert store_bytes(built) == before


def test_an_open_connection_keeps_its_build_and_a_new_one_sees_the_new(built):
    with thaledb.connect(built.store) as old:
        change_paxdb(built)
        built.rebuild()
        assert old.cursor().execute("select count(*), scaling_factor(0.2, 0.5) from npas").fetchall() == [
            (6, 4)
        ]
        assert npas_counts(built) == (2, 2)


def test_a_copy_that_followed_the_links_opens_and_rebuilds(small, tmp_path):
    copy = Lab(shutil.copytree(small.folder, tmp_path / "copy"))
    assert npas_counts(copy) == (6, 6)
    change_paxdb(copy)
    copy.rebuild()
    assert npas_counts(copy) == (2, 2)


def test_other_files_in_the_stores_folder_are_left_alone(built):
    own = [built.write(f"store/{folder}/mine/notes.txt", "x") for folder in ("cache", "builds")]
    built.rebuild(force=True)
    assert all(path.exists() for path in own)


def test_provenance(demo):
    files = demo.query("select path, sha256, rows_read - rows_kept from source_file")
    dropped = demo.mapping("select path, sum(rows_dropped) from load_note group by path")
    assert dropped["simulated_counts.csv"] == 2
    for path, sha256, missing in files:
        assert (sha256, missing) == (
            hashlib.sha256((demo.folder / path).read_bytes()).hexdigest(),
            dropped.get(path, 0),
        )
    assert demo.query("select format_version, program_version from store_info") == [(1, thaledb.__version__)]
    assert demo.mapping("select name, value from setting")["min_shared_proteins"] == "30"
