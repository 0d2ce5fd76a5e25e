"""Making the database and the snapshot of one build."""

import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path

import duckdb

from ..errors import MemoryLimitError, StoreWriteError
from ..manifest import Manifest
from ..store import DATABASE, SNAPSHOT
from .builds import Record
from .database import Filling
from .definitions import Basis, blank_database, open_database
from .fingerprints import file_sha256, fingerprint, whole_code_version
from .inputs import Input
from .progress import Progress
from .resources import Resources
from .snapshot import write_snapshot
from .summary import Summary
from .tasks import Results
from .versions import Ledger, Versions


def starting_point(
    manifest: Manifest, folder: Path, last: Path | None = None, record: Record | None = None
) -> Ledger:
    """Puts the last build into the folder if a build can start from it, and else a blank database."""
    basis = fingerprint(whole_code_version(), Basis.of(manifest))
    if last and record and record.get("ledger", {}).get("basis") == basis:
        for name in (DATABASE, SNAPSHOT):
            shutil.copyfile(last / name, folder / name)
        if _checksums(folder) == record["checksums"]:  # or damage would be handed on for ever
            return Ledger(**record["ledger"])
        (folder / SNAPSHOT).unlink()
    with _explaining_errors():
        (folder / DATABASE).write_bytes(blank_database(Basis.of(manifest)))
    return Ledger(basis)


def build(
    manifest: Manifest,
    inputs: Sequence[Input],
    results: Results,
    folder: Path,
    progress: Progress,
    resources: Resources,
    ledger: Ledger,
    with_snapshot: bool = True,
) -> tuple[Summary, Record]:
    """Gives what the next build needs, too."""
    with _explaining_errors(), open_database(folder / DATABASE, resources.duckdb_settings) as database:
        versions = Versions(database, ledger)
        Filling(database, manifest, inputs, results, versions).run(progress)
        if with_snapshot:
            write_snapshot(database, folder / SNAPSHOT, versions, progress)
        from_cache = sum(entry.was_cached for entry in results.loaded.values())
        summary = Summary.of_store(database, manifest.simulated, from_cache)
    return summary, {"ledger": asdict(ledger), "checksums": _checksums(folder)}


@contextmanager
def _explaining_errors() -> Iterator[None]:
    try:
        yield
    except duckdb.OutOfMemoryException as error:
        cause = str(error).splitlines()[0]
        raise MemoryLimitError(f"The tables need more memory than there is: {cause}") from error
    except (duckdb.OperationalError, duckdb.FatalException) as error:
        raise StoreWriteError(f"The database cannot be written: {error}") from error


def _checksums(folder: Path) -> dict[str, str]:
    return {name: file_sha256(folder / name) for name in (DATABASE, SNAPSHOT) if (folder / name).exists()}
