"""Times 15N quantification against pymzml's decoding of the same simulated file."""

import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from timing import median_seconds, report, seconds_and_megabytes

from thaledb.demo.folder import DemoFolder
from thaledb.demo.mixture import HEADER, Mixture
from thaledb.demo.mzml_writer import Scan, write_mzml
from thaledb.store import open_store

N_PEPTIDES, N_SURVEYS, STEP_S, EFFICIENCY = 20_000, 3600, 2, 0.98
NOISE_PEAKS, FRAGMENT_SCANS, FRAGMENT_PEAKS = 2500, 15, 350

DECODE = """
import sys, pymzml
for spectrum in pymzml.run.Reader(sys.argv[1]):
    spectrum.mz, spectrum.i
"""
QUANTIFY = """
import sys, tempfile, pathlib
from thaledb.engine import cache, loading, progress, runner, source_files
from thaledb.manifest.parse import read_manifest
from thaledb.subjects.registry import project
with tempfile.TemporaryDirectory() as folder:
    files = source_files.list_source_files(read_manifest(sys.argv[1], project().vocabulary))
    with runner.local_runner(cache.Cache(pathlib.Path(folder)), 2) as threads:
        loading.load_sources(project(), files, threads, progress.Progress(False))
"""


def write_run(folder: Path) -> None:
    """Two hours, with 15 fragment spectra after each survey scan."""
    random, demo = np.random.default_rng(1), DemoFolder(folder)
    residues = np.array(list("ACDEFGHILMNPQSTVWY"))
    sequences = ["".join(random.choice(residues, random.integers(7, 22))) + "K" for _ in range(N_PEPTIDES)]
    amounts = random.lognormal(11, 1.5, N_PEPTIDES)
    mixture = Mixture(sequences, amounts, amounts, EFFICIENCY, N_SURVEYS * STEP_S, random)

    def scans() -> Iterator[Scan]:
        for survey in mixture.scans(np.arange(N_SURVEYS) * float(STEP_S), NOISE_PEAKS):
            yield survey
            for _ in range(FRAGMENT_SCANS):
                mz = np.sort(random.uniform(100, 1600, FRAGMENT_PEAKS))
                yield Scan(survey.time_s, mz, random.lognormal(7, 1, FRAGMENT_PEAKS), precursor_mz=600.0)

    write_mzml(folder / "simulated.mzML", scans(), N_SURVEYS * (1 + FRAGMENT_SCANS))
    rows = mixture.identifications([f"SIM{index // 5}" for index in range(N_PEPTIDES)])
    demo.add_source("run", "n15", demo.write_table("simulated.tsv", HEADER, rows), spectra="simulated.mzML")
    demo.write_manifest("sources.toml")


def time_quantification(folder: Path) -> list[bool]:
    write_run(folder)
    spectra, manifest, peaks = folder / "simulated.mzML", str(folder / "sources.toml"), []

    def run(*arguments: object) -> None:
        peaks.append(seconds_and_megabytes([sys.executable, *map(str, arguments)])[1])

    theirs, ours, whole = median_seconds(
        lambda: run("-c", DECODE, spectra),
        lambda: run("-c", QUANTIFY, manifest),
        lambda: run("-m", "thaledb", "rebuild", manifest, "--store", folder / f"store_{len(peaks)}"),
        repeats=3,
    )
    with open_store(folder / "store_2") as store:
        [(efficiency, n_peptides)] = store.execute("select efficiency, n_peptides from n15_run").fetchall()
    return [
        abs(efficiency - EFFICIENCY) < 0.003 and n_peptides > 0.99 * N_PEPTIDES,
        report(f"pymzml decodes an mzML of {spectra.stat().st_size / 1e6:.0f} MB", theirs, "s"),
        report("20,000 peptides from it to their ratios, over pymzml", ours / theirs, "x", limit=1.5),
        report("  the whole cold rebuild, over pymzml", whole / theirs, "x", limit=1.5),
        report("  peak memory", max(peaks[1::3] + peaks[2::3]), "MB", limit=1000),
    ]
