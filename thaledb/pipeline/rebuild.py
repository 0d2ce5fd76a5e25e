"""Rebuilding a store, and checking its sources without building it."""

import os
import sqlite3
import tempfile
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

from ..errors import StoreError
from ..manifest import Manifest, read_manifest
from ..store import DATABASE, SNAPSHOT
from .builds import StoreFolder
from .cache import Cache
from .fingerprints import code_version, fingerprint
from .inputs import Input, list_inputs
from .progress import Progress
from .summary import Summary
from .tasks import Results, run_tasks


def rebuild(
    manifest: str | os.PathLike[str],
    store: str | os.PathLike[str] = "store",
    *,
    force: bool = False,
    progress: bool = False,
) -> Summary:
    """Builds the store from the manifest's sources, unless nothing has changed and `force` is off.

    On any error the store stays as it was. `progress` shows the stages on standard error.
    """
    parsed = read_manifest(manifest)
    folder = StoreFolder(Path(store))
    try:
        with folder.locked():
            inputs = list_inputs(parsed)
            key = _build_key(parsed, inputs)
            if not force and (record := folder.current_record()) and record.get("key") == key:
                return Summary.of_unchanged(record["summary"])
            cache = Cache(folder.path / "cache")
            results = run_tasks(inputs, cache, Progress(progress))
            with folder.draft() as draft:
                summary = _build(parsed, inputs, results, draft, Progress(progress), with_snapshot=True)
                folder.publish(draft, {"key": key, "summary": asdict(summary)})
            cache.prune()
            return summary
    except (OSError, sqlite3.OperationalError) as error:
        raise StoreError(f"The store in {store} cannot be written: {error}") from error


def check(manifest: str | os.PathLike[str], *, progress: bool = False) -> Summary:
    """Reads the sources and runs every data check in a scratch folder, so it fails where a rebuild would."""
    parsed = read_manifest(manifest)
    inputs = list_inputs(parsed)
    with tempfile.TemporaryDirectory(prefix="thaledb-") as scratch:
        results = run_tasks(inputs, Cache(Path(scratch)), Progress(progress))
        return _build(parsed, inputs, results, Path(scratch), Progress(progress), with_snapshot=False)


def _build_key(manifest: Manifest, inputs: Sequence[Input]) -> str:
    return fingerprint(
        # In a checkout the named folders are links, which a walk of "." does not follow.
        code_version(".", "loaders", "analytics", "schema", "sql"),
        [manifest.name, manifest.title, manifest.settings.model_dump()],
        [source.keys for source in manifest.sources],
        [contrast.model_dump() for contrast in manifest.contrasts],
        [(item.path, item.sha256) for item in inputs],
    )


def _build(
    manifest: Manifest,
    inputs: Sequence[Input],
    results: Results,
    folder: Path,
    progress: Progress,
    with_snapshot: bool,
) -> Summary:
    # Imported here to keep a rebuild with nothing to do quick.
    import duckdb

    from .database import fill, new_database
    from .snapshot import write_snapshot

    try:
        with new_database(folder / DATABASE) as database:
            fill(database, manifest, inputs, results, progress)
            if with_snapshot:
                write_snapshot(database, folder / SNAPSHOT, progress)
            from_cache = sum(entry.was_cached for entry in results.loaded.values())
            return Summary.of_store(database, manifest.simulated, from_cache)
    except (duckdb.OperationalError, duckdb.FatalException) as error:
        raise StoreError(f"The database cannot be written: {error}") from error
