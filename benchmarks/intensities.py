"""Times a large table of intensities with many contrasts, and DIA-NN's long report."""

import shutil
import sys
from pathlib import Path
from statistics import median

import duckdb
import numpy as np
import pyarrow as pa
import pyarrow.csv as arrow_csv
import pyarrow.parquet as pq
from timing import THALEDB, report, seconds_and_megabytes

from thaledb.demo import write_demo
from thaledb.demo.proteome import simulate_proteome

N_CONDITIONS, N_CONTRASTS, MISSING = 25, 20, 0.15
N_RUNS, N_PRECURSORS, PRECURSORS_EACH = 200, 100_000, 10
Q_VALUES = ("Q.Value", "Global.Q.Value", "Lib.Q.Value", "PG.Q.Value", "Global.PG.Q.Value", "Lib.PG.Q.Value")
OTHER_NUMBERS = (
    *("Precursor.Quantity", "Precursor.Normalised", "Ms1.Area", "RT", "RT.Start", "RT.Stop", "iRT", "PEP"),
    *("Predicted.RT", "Evidence", "Quantity.Quality", "Ms1.Profile.Corr", "IM", "Precursor.Mz"),
)
READ_ONLY = "import duckdb, sys; duckdb.execute('create table report as from ' + sys.argv[1], sys.argv[2:])"
READERS = {
    "report.parquet": "read_parquet(?)",
    "report.tsv": "read_csv(?, delim = '\t', header = true, quote = '')",
}
TAB_SEPARATED = arrow_csv.WriteOptions(include_header=False, delimiter="\t", quoting_style="none")


def write_experiment(folder: Path, n_samples: int) -> Path:
    """12,000 proteins, beside the demo's catalogue, markers, terms and PaxDb at three times their size."""
    demo = write_demo(folder, scale=3).read_text().split("\n\n")
    kept = [
        part
        for part in demo
        if any(f'kind = "{kind}"' in part for kind in ("proteins", "markers", "annotations", "paxdb"))
    ]
    proteome, random = simulate_proteome(np.random.default_rng([1, 0]), 3), np.random.default_rng(1)
    conditions = np.arange(n_samples) % N_CONDITIONS
    shape = len(proteome.loci), N_CONDITIONS
    changes = (random.random(shape) < 0.05) * random.normal(0, 2, shape)
    logs = random.normal(np.log2(1e11 * proteome.shares)[:, np.newaxis] + changes[:, conditions], 0.25)
    values = (2**logs * (random.random(logs.shape) > MISSING)).round(1)
    columns = {"Protein IDs": proteome.loci} | {
        f"LFQ intensity c{condition}_{number}": values[:, number]
        for number, condition in enumerate(conditions)
    }
    with (folder / "simulated.tsv").open("wb") as stream:
        stream.write("\t".join(columns).encode() + b"\n")
        arrow_csv.write_csv(pa.table(columns), stream, TAB_SEPARATED)
    patterns = ", ".join(f'c{number} = "c{number}_*"' for number in range(N_CONDITIONS))
    kept.append(
        '[[source]]\nname = "lfq"\nkind = "intensities"\npath = "simulated.tsv"\nconditions = '
        f"{{ {patterns} }}"
    )
    kept += [
        f'[[contrast]]\nname = "c{number}"\ntest = "c{number}"\ncontrol = "c0"'
        for number in range(1, N_CONTRASTS + 1)
    ]
    (manifest := folder / "sources.toml").write_text("\n\n".join(["simulated = true", *kept]))
    return manifest


def cold_rebuild(manifest: Path) -> tuple[float, float]:
    shutil.rmtree(store := manifest.with_name("store"), ignore_errors=True)
    return seconds_and_megabytes([*THALEDB, "rebuild", str(manifest), "--store", str(store)])


def count(manifest: Path, query: str) -> int:
    with duckdb.connect(manifest.with_name("store") / "thaledb.duckdb", read_only=True) as store:
        return store.execute(query).fetchall()[0][0]


def time_experiment(folder: Path) -> list[bool]:
    manifests = (
        write_demo(folder / "demo"),
        write_experiment(folder / "50", 50),
        write_experiment(folder / "500", 500),
    )
    runs = [[cold_rebuild(manifest) for manifest in manifests] for _ in range(3)]
    demo, small, large = (median(seconds for seconds, _ in own) for own in zip(*runs, strict=True))
    return [
        count(manifests[2], "select count(*) from protein_contrast_summary where n_up > 100") == N_CONTRASTS,
        report("cold rebuild of the demo", demo, "s"),
        report("12,000 proteins x 500 samples, 20 contrasts, cold", large, "s"),
        report("  over the demo", large / demo, "x", limit=2),
        report("  over the same with 50 samples", large / small, "x", limit=12),
        report("  peak memory", max(own[2][1] for own in runs), "MB", limit=2000),
    ]


def write_reports(folder: Path) -> None:
    """The same 20 million rows of 30 columns as Parquet and as text. DIA-NN writes about twice as many."""
    random, proteins = np.random.default_rng(1), np.arange(N_PRECURSORS) // PRECURSORS_EACH
    random.shuffle(proteins)
    groups = pa.array([f"AT{number % 5 + 1}G9{number // 5:04}" for number in range(proteins.max() + 1)]).take(
        proteins
    )
    peptides = pa.array(map("".join, random.choice(list("ACDEFGHIKLMNPQRSTVWY"), (N_PRECURSORS, 12))))
    levels = random.normal(20, 2, proteins.max() + 1)
    parquet = None
    with (folder / "report.tsv").open("wb") as text:
        for run in range(N_RUNS):
            columns = {
                "Run": pa.repeat(f"simulated_{run}", N_PRECURSORS),
                **dict.fromkeys(("Protein.Group", "Protein.Ids", "Genes"), groups),
                **dict.fromkeys(("Precursor.Id", "Modified.Sequence", "Stripped.Sequence"), peptides),
                "Precursor.Charge": np.full(N_PRECURSORS, 2),
                "Decoy": np.zeros(N_PRECURSORS, np.int64),
                "PG.MaxLFQ": (2 ** random.normal(levels, 0.2)).astype(np.float32)[proteins],
                **{
                    name: random.exponential(0.002, N_PRECURSORS).round(7).astype(np.float32)
                    for name in Q_VALUES
                },
                **{
                    name: random.uniform(1, 100, N_PRECURSORS).round(4).astype(np.float32)
                    for name in OTHER_NUMBERS
                },
            }
            rows = pa.table(columns)
            if parquet is None:
                parquet = pq.ParquetWriter(folder / "report.parquet", rows.schema)
                text.write("\t".join(columns).encode() + b"\n")
            parquet.write_table(rows)
            arrow_csv.write_csv(rows, text, TAB_SEPARATED)
    parquet.close()


def time_reports(folder: Path) -> list[bool]:
    folder.mkdir()
    write_reports(folder)
    met = []
    for name, reader in READERS.items():
        manifest = folder / "sources.toml"
        manifest.write_text(
            f'simulated = true\n[[source]]\nname = "dia"\nkind = "intensities"\npath = "{name}"\n'
        )
        theirs, _ = seconds_and_megabytes([sys.executable, "-c", READ_ONLY, reader, str(folder / name)])
        ours, megabytes = cold_rebuild(manifest)
        met += [
            count(manifest, "select count(*) from sample_intensity")
            == N_RUNS * N_PRECURSORS // PRECURSORS_EACH,
            report(f"DuckDB reads 20 million rows of {name} into a table", theirs, "s"),
            report("cold rebuild from it, the whole command", ours, "s"),
            report("  over DuckDB", ours / theirs, "x", limit=3),
            report("  peak memory", megabytes, "MB", limit=4000),
        ]
    return met
