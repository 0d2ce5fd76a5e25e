"""Kills rebuilds at random moments under a running server, and counts damaged stores and failed requests."""

import random
import sqlite3
import subprocess
import threading
import time
from collections import Counter
from contextlib import closing
from itertools import cycle
from pathlib import Path

import duckdb
from timing import THALEDB, report, serving

from thaledb.demo import write_demo

N_KILLS = 50
PAGES = ("/", "/protein/AT1G90000", "/samples", "/thaledb/npas.json", "/sql.json?sql=from+sample")
# One value in the files, and what the database and the snapshot make of it.
MARK = "select count(*), (select count(*) from npas) from sample_protein where sample = 'changing'"


def is_whole(store: Path, sizes: set[int]) -> bool:
    with (
        duckdb.connect((store / "thaledb.duckdb").resolve(), read_only=True) as database,
        closing(sqlite3.connect(f"{(store / 'thaledb.sqlite').as_uri()}?mode=ro", uri=True)) as snapshot,
    ):
        for (table,) in database.execute("select table_name from duckdb_tables()").fetchall():
            database.execute(f"select max(hash(every_column)) from {table} as every_column").fetchall()
        found = database.execute(MARK).fetchall()
        is_sound = snapshot.execute("pragma quick_check").fetchall() == [("ok",)]
        return is_sound and found == snapshot.execute(MARK).fetchall() and found[0][0] in sizes


def count_faults(folder: Path) -> list[bool]:
    manifest, store, chance = write_demo(folder), folder / "store", random.Random(1)
    with manifest.open("a") as stream:
        stream.write('\n[[source]]\nname = "changing"\nkind = "list"\npath = "changing.txt"\n')
    sizes = set()

    def start() -> subprocess.Popen[bytes]:
        sizes.add(size := 100 + len(sizes))
        (folder / "changing.txt").write_text("".join(f"AT1G9{10 * number:04}\n" for number in range(size)))
        return subprocess.Popen([*THALEDB, "rebuild", manifest, "--store", store], stderr=subprocess.DEVNULL)

    assert start().wait() == 0
    answers, done = Counter(), threading.Event()
    with serving(store) as connect:

        def browse() -> None:
            with connect() as client:
                for path in cycle(PAGES):
                    try:
                        answers[client.get(path).status_code] += 1
                    except Exception as error:  # whatever it is, it is a failed request
                        answers[repr(error)] += 1
                    if done.wait(0.05):
                        return

        (visitor := threading.Thread(target=browse)).start()
        began = time.perf_counter()
        assert start().wait() == 0
        seconds, n_killed, n_damaged = time.perf_counter() - began, 0, 0
        try:
            while n_killed < N_KILLS:
                process = start()
                try:
                    n_damaged += process.wait(chance.uniform(0.1, 1.15) * seconds) != 0
                except subprocess.TimeoutExpired:
                    process.kill()
                    n_killed += process.wait() < 0
                n_damaged += not is_whole(store, sizes)
            n_damaged += start().wait() != 0 or not is_whole(store, {max(sizes)})
        finally:
            done.set()
            visitor.join()
    n_failed = answers.total() - answers[200]
    return [
        report(f"{N_KILLS} kills in {len(sizes)} rebuilds: damaged stores", n_damaged, "", limit=0),
        report(f"  failed requests, of {answers.total():,}", n_failed, "", limit=0),
    ]
