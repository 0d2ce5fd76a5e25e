"""Rebuilding a store, and checking its sources without building it."""

import os
import sqlite3
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import asdict, replace
from pathlib import Path

from ..errors import MemoryLimitError, StoreWriteError
from ..manifest import Manifest, read_manifest
from .builds import StoreFolder
from .cache import Cache
from .downloads import Downloads
from .fingerprints import fingerprint, whole_code_version
from .inputs import Input, list_inputs
from .progress import Progress
from .provenance import download_notes
from .resources import Resources
from .runner import Runner, local_runner
from .shrinking import refuse_shrunk_sources, selections
from .summary import Summary
from .tasks import run_tasks


def rebuild(
    manifest: str | os.PathLike[str],
    store: str | os.PathLike[str] = "store",
    *,
    force: bool = False,
    progress: bool = False,
    refresh: bool = False,
    allow_shrink: bool = False,
    jobs: int | None = None,
    memory_mb: int | None = None,
    scheduler: str | None = None,
) -> Summary:
    """Builds the store from the manifest's sources, unless nothing has changed and `force` is off.

    On any error the store stays as it was. `progress` shows the stages on standard error. The other keywords
    are the options of `thaledb rebuild`.
    """
    folder, shown, resources = StoreFolder(Path(store)), Progress(progress), Resources(jobs, memory_mb)
    downloads = Downloads(folder.downloads, refresh, shown)
    with _writing(store):
        parsed = _read(manifest, downloads)
        with folder.locked(), resources.limiting_threads():
            inputs = list_inputs(parsed)
            key = _build_key(parsed, inputs)
            record = None if force else folder.current_record()
            if record and record.get("key") == key:
                downloads.prune()
                summary = Summary.of_unchanged(record["summary"])
                return replace(summary, notes=summary.notes + download_notes(parsed))

            from .building import build, starting_point  # here, to keep a rebuild with nothing to do quick

            cache = Cache(folder.path.absolute() / "cache")
            with _runner(cache, resources, scheduler) as runner, folder.draft() as draft:
                results = run_tasks(inputs, runner, shown)
                ledger = starting_point(parsed, draft, folder.current, record)
                summary, for_next = build(parsed, inputs, results, draft, shown, resources, ledger)
                if not allow_shrink and (last := folder.last_record()):
                    refuse_shrunk_sources(parsed, summary.files, last)
                # A later run must not repeat that this one's refresh failed.
                passing = download_notes(parsed)
                lasting = replace(summary, notes=[note for note in summary.notes if note not in passing])
                folder.publish(
                    draft,
                    {"key": key, "summary": asdict(lasting), "selections": selections(parsed), **for_next},
                )
            cache.prune()
            downloads.prune()
            return summary


def check(
    manifest: str | os.PathLike[str], store: str | os.PathLike[str] = "store", *, progress: bool = False
) -> Summary:
    """Reads the sources and runs every data check in a scratch folder. Only downloads are kept."""
    from .building import build

    shown, resources = Progress(progress), Resources()
    parsed = _read(manifest, Downloads(StoreFolder(Path(store)).downloads, refresh=False, progress=shown))
    inputs = list_inputs(parsed)
    with (
        tempfile.TemporaryDirectory(prefix="thaledb-") as scratch,
        _runner(Cache(Path(scratch)), resources, None) as runner,
    ):
        results = run_tasks(inputs, runner, shown)
        return build(parsed, inputs, results, Path(scratch), shown, resources, with_snapshot=False)[0]


def _read(path: str | os.PathLike[str], downloads: Downloads) -> Manifest:
    manifest = read_manifest(path)  # a mistake in it is found before anything is downloaded
    if any(source.keys["url"] for source in manifest.sources):
        manifest = replace(read_manifest(path, downloads.fetch), download_warnings=downloads.warnings)
    return manifest


def _runner(cache: Cache, resources: Resources, scheduler: str | None) -> AbstractContextManager[Runner]:
    if scheduler is None:
        return local_runner(cache, resources.files_at_once)
    from .cluster import cluster_runner

    return cluster_runner(cache, scheduler)


@contextmanager
def _writing(store: str | os.PathLike[str]) -> Iterator[None]:
    try:
        yield
    except MemoryError as error:
        raise MemoryLimitError("The rebuild needs more memory than there is.") from error
    except (OSError, sqlite3.OperationalError) as error:
        raise StoreWriteError(f"The store in {store} cannot be written: {error}") from error


def _build_key(manifest: Manifest, inputs: Sequence[Input]) -> str:
    return fingerprint(
        whole_code_version(),
        [manifest.name, manifest.title, manifest.settings.model_dump()],
        [source.keys for source in manifest.sources],
        [contrast.model_dump() for contrast in manifest.contrasts],
        [(item.path, item.sha256) for item in inputs],
    )
