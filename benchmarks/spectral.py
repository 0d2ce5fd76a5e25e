"""Times a rebuild from ten million simulated PSMs against DuckDB only reading them."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv as arrow_csv
from timing import report, seconds_and_megabytes

N_RUNS, N_PSMS, N_PROTEINS, PEPTIDES_EACH, PEPTIDE_LENGTH = 100, 100_000, 8000, 30, 14
SHARED, DECOYS = 0.15, 0.02
# The other columns of FragPipe's psm.tsv.
DECIMALS = (
    *("Retention", "Observed Mass", "Calibrated Observed Mass", "Observed M/Z", "Calibrated Observed M/Z"),
    *(
        "Calculated Peptide Mass",
        "Calculated M/Z",
        "Delta Mass",
        "Expectation",
        "Hyperscore",
        "Nextscore",
        "Intensity",
    ),
)
WHOLE = (
    "Peptide Length",
    "Number of Enzymatic Termini",
    "Number of Missed Cleavages",
    "Protein Start",
    "Protein End",
)
READ_ONLY = """
import duckdb, sys
duckdb.execute("create table psm as from read_csv(?, delim = '\t', header = true, quote = '')", [sys.argv[1]])
"""


def write_search(folder: Path) -> Path:
    """In FragPipe's layout, with decoys but no q-values and no groups, so that every step has work."""
    random = np.random.default_rng(1)
    letters = random.choice(
        np.frombuffer(b"ACDEFGHILMNPQSTVWY", np.uint8), (N_PROTEINS, PEPTIDES_EACH, PEPTIDE_LENGTH)
    )
    letters[:, :, -1] = ord("K")
    is_shared = np.repeat(random.random((N_PROTEINS // 2, PEPTIDES_EACH)) < SHARED, 2, axis=0)
    letters[1::2][is_shared[1::2]] = letters[::2][is_shared[::2]]
    names = np.array([f"AT{index % 5 + 1}G9{index // 5:04}.1" for index in range(N_PROTEINS)])
    entries = (
        f">{name} simulated\n{each.tobytes().decode()}\n" for name, each in zip(names, letters, strict=True)
    )
    (folder / "simulated.fasta").write_text("".join(entries))
    peptides = pa.array(letters.reshape(-1, PEPTIDE_LENGTH).view(f"S{PEPTIDE_LENGTH}").ravel().astype(str))
    weights = np.outer(random.lognormal(0, 1.8, N_PROTEINS), random.lognormal(0, 1, PEPTIDES_EACH)).ravel()

    for run in range(N_RUNS):
        drawn = random.choice(len(weights), N_PSMS, p=weights / weights.sum())
        proteins, is_decoy = drawn // PEPTIDES_EACH, random.random(N_PSMS) < DECOYS
        scans, own = pa.array(np.arange(N_PSMS)).cast(pa.string()), pa.array(names).take(proteins)
        columns = {
            "Spectrum": pc.binary_join_element_wise(f"simulated_{run}", scans, scans, "2", "."),
            "Spectrum File": pa.repeat(f"interact-simulated_{run}.pep.xml", N_PSMS),
            "Peptide": pc.if_else(is_decoy, pc.utf8_reverse(peptides.take(drawn)), peptides.take(drawn)),
            "Modified Peptide": peptides.take(drawn),
            "Charge": np.full(N_PSMS, 2),
            **{name: random.uniform(1, 3000, N_PSMS).round(4) for name in DECIMALS},
            "Probability": np.where(is_decoy, random.beta(1, 3, N_PSMS), random.beta(12, 1, N_PSMS)).round(4),
            **{name: random.integers(0, 400, N_PSMS) for name in WHOLE},
            "Is Unique": ~is_shared.ravel()[drawn],
            "Protein": pc.if_else(is_decoy, pc.binary_join_element_wise("rev", own, "_"), own),
            **dict.fromkeys(("Protein ID", "Entry Name", "Gene"), own),
            "Protein Description": pa.repeat("simulated protein", N_PSMS),
            "Mapped Proteins": np.where(is_shared.ravel()[drawn] & ~is_decoy, names[proteins ^ 1], ""),
        }
        (path := folder / f"run_{run}" / "psm.tsv").parent.mkdir()
        with path.open("wb") as stream:
            stream.write("\t".join(columns).encode() + b"\n")
            options = arrow_csv.WriteOptions(include_header=False, delimiter="\t", quoting_style="none")
            arrow_csv.write_csv(pa.table(columns), stream, options)
    manifest = folder / "sources.toml"
    manifest.write_text(
        'simulated = true\n[[source]]\nname = "simulated"\nkind = "psms"\n'
        'path = "run_*/psm.tsv"\nfasta = "simulated.fasta"\n'
    )
    return manifest


def time_search(folder: Path) -> list[bool]:
    folder.mkdir()
    manifest, store = write_search(folder), str(folder / "store")
    theirs, _ = seconds_and_megabytes([sys.executable, "-c", READ_ONLY, str(folder / "run_*/psm.tsv")])
    thaledb = [sys.executable, "-m", "thaledb"]
    ours, megabytes = seconds_and_megabytes([*thaledb, "rebuild", str(manifest), "--store", store])
    total = subprocess.check_output(
        [*thaledb, "sql", "select round(sum(dnsaf)) from nsaf", "--store", store], stderr=subprocess.DEVNULL
    )
    return [
        float(total.split()[-1]) == N_RUNS,
        report("DuckDB reads 10 million PSMs in 100 files into a table", theirs, "s"),
        report("cold rebuild from them to dNSAF, the whole command", ours, "s"),
        report("  over DuckDB", ours / theirs, "x", limit=4),
        report("  peak memory", megabytes, "MB", limit=4000),
    ]
