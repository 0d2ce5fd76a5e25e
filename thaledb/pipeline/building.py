"""Making the database and the snapshot of one build."""

import shutil
from collections.abc import Sequence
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


def starting_point(manifest: Manifest, folder: Path, last: Path, record: Record | None) -> Ledger | None:
    """Copies the last build into the folder, if a build can start from it."""
    if not record or record.get("ledger", {}).get("basis") != _basis(manifest):
        return None
    for name in (DATABASE, SNAPSHOT):
        shutil.copyfile(last / name, folder / name)
    if _checksums(folder) == record["checksums"]:
        return Ledger(**record["ledger"])
    for name in (DATABASE, SNAPSHOT):  # or damage would be handed on for ever
        (folder / name).unlink()
    return None


def build(
    manifest: Manifest,
    inputs: Sequence[Input],
    results: Results,
    folder: Path,
    progress: Progress,
    resources: Resources,
    ledger: Ledger | None = None,
    with_snapshot: bool = True,
) -> tuple[Summary, Record]:
    """Gives what the next build needs, too."""
    try:
        if ledger is None:
            (folder / DATABASE).write_bytes(blank_database(Basis.of(manifest)))
        with open_database(folder / DATABASE, resources.duckdb_settings) as database:
            versions = Versions(database, ledger or Ledger(_basis(manifest)))
            Filling(database, manifest, inputs, results, versions).run(progress)
            if with_snapshot:
                write_snapshot(database, folder / SNAPSHOT, versions, progress)
            from_cache = sum(entry.was_cached for entry in results.loaded.values())
            summary = Summary.of_store(database, manifest.simulated, from_cache)
    except duckdb.OutOfMemoryException as error:
        raise MemoryLimitError(
            f"The tables need more memory than there is: {str(error).splitlines()[0]}"
        ) from error
    except (duckdb.OperationalError, duckdb.FatalException) as error:
        raise StoreWriteError(f"The database cannot be written: {error}") from error
    return summary, {"ledger": asdict(versions.ledger), "checksums": _checksums(folder)}


def _basis(manifest: Manifest) -> str:
    return fingerprint(whole_code_version(), Basis.of(manifest))


def _checksums(folder: Path) -> dict[str, str]:
    return {name: file_sha256(folder / name) for name in (DATABASE, SNAPSHOT) if (folder / name).exists()}
