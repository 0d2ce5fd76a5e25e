"""Times the rebuilds of a store of all reference data, and of the demo at two sizes."""

import json
import shutil
import subprocess
import time
from collections import Counter
from pathlib import Path

import duckdb
from timing import REFERENCE, THALEDB, report, seconds_and_megabytes

from thaledb.demo import write_demo

SAMPLE = """
    select protein_id as protein, spectral_count + 1 as added_sample from sample_protein
    where sample_id = (select min(sample_id) from sample_protein where spectral_count > 0)
"""


def rebuild(manifest: Path, store: Path) -> tuple[float, float]:
    return seconds_and_megabytes([*THALEDB, "rebuild", str(manifest), "--store", str(store)])


def timed_stages(manifest: Path, store: Path) -> tuple[Counter[str], float]:
    """The seconds of each stage, from when the log names it; and the peak memory."""
    command = [*THALEDB, "rebuild", str(manifest), "--store", str(store), "--report", "-"]
    stages, stage, since = Counter(), "Starting", time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        for line in process.stderr:
            stages[stage] += time.perf_counter() - since
            stage, since = line.rpartition(" (")[0] if line.endswith(")\n") else stage, time.perf_counter()
            if "note" in line or "warning" in line or line.startswith("Built"):
                break
        outcome = json.loads(process.communicate()[0])
    stages[stage] += time.perf_counter() - since
    assert outcome["status"] == "built", outcome
    return stages, outcome["peak_memory_mb"]


def time_atlas(folder: Path) -> list[bool]:
    """Leaves the store in the folder."""
    folder.mkdir()
    manifest, store = folder / "sources.toml", folder / "store"
    manifest.write_text(f"include = {json.dumps(str((REFERENCE / 'manifests/atlas.toml').resolve()))}\n")
    stages, megabytes = timed_stages(manifest, store)
    cold, unchanged = stages.total(), rebuild(manifest, store)[0]
    with (folder / "added.csv").open("w") as stream:
        subprocess.run([*THALEDB, "sql", SAMPLE, "--store", str(store)], stdout=stream, check=True)
    with manifest.open("a") as stream:
        stream.write('[[source]]\nname = "added"\nkind = "counts"\npath = "added.csv"\nin_npas = true\n')
    added = rebuild(manifest, store)[0]
    return [
        report("cold rebuild of atlas.toml, the whole command", cold, "s"),
        *(report(f"  of which {name.lower()}", seconds, "s") for name, seconds in stages.items()),
        report("  peak memory", megabytes, "MB", limit=4000),
        report("  with nothing changed", 100 * unchanged / cold, "%", limit=3),
        report("  with one sample added, and merged into NPAS", 100 * added / cold, "%", limit=25),
    ]


def time_scale(folder: Path) -> list[bool]:
    measured = []
    for scale in (1, 10):
        seconds, megabytes = rebuild(write_demo(folder, scale=scale), folder / "store")
        with duckdb.connect(folder / "store/thaledb.duckdb", read_only=True) as store:
            [(n_pairs,)] = store.execute("select count(*) from sec_pair").fetchall()
        measured.append((seconds, megabytes, n_pairs))
        shutil.rmtree(folder)
    time_ratio, memory_ratio, pair_ratio = (large / small for small, large in zip(*measured, strict=True))
    return [
        report("cold rebuild of the demo at 10 times its size", measured[1][0], "s"),
        report("  over the demo's, all-pairs work included", time_ratio, "x", limit=12),
        report("  peak memory over the demo's", memory_ratio, "x", limit=12),
        report("  correlated pairs over the demo's", pair_ratio, "x"),
    ]
