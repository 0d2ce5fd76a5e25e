"""Rebuilding a store, and checking its sources without building it."""

import os
import sqlite3
import tempfile
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from ..errors import MemoryLimitError, StoreWriteError
from ..manifest import Manifest, read_manifest
from .builds import Record, StoreFolder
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
    with _writing(store):
        parsed = read_manifest(manifest)  # a mistake in it is found before anything is written
        with folder.locked(), resources.limiting_threads():
            parsed, downloads = _download(parsed, folder, refresh, shown)
            inputs = list_inputs(parsed)
            record = None if force else folder.current_record()
            if record and record.get("key") == _build_key(parsed, inputs):
                summary = Summary.of_unchanged(record["summary"])
            else:
                job = _Rebuild(parsed, inputs, folder, downloads, resources, shown)
                summary = job.run(record, scheduler, allow_shrink)
            downloads.prune(folder.downloads_of(folder.previous))
    return replace(summary, notes=summary.notes + download_notes(parsed))


def check(
    manifest: str | os.PathLike[str], store: str | os.PathLike[str] = "store", *, progress: bool = False
) -> Summary:
    """Reads the sources and runs every data check in a scratch folder. Only downloads are kept."""
    from .building import build, starting_point

    shown, resources = Progress(progress), Resources()
    parsed, _ = _download(read_manifest(manifest), StoreFolder(Path(store)), refresh=False, progress=shown)
    inputs = list_inputs(parsed)
    with (
        tempfile.TemporaryDirectory(prefix="thaledb-") as scratch,
        _runner(Cache(Path(scratch)), resources, None) as runner,
    ):
        results = run_tasks(inputs, runner, shown)
        ledger = starting_point(parsed, Path(scratch))
        return build(parsed, inputs, results, Path(scratch), shown, resources, ledger, with_snapshot=False)[0]


@dataclass(frozen=True)
class _Rebuild:
    """For whoever holds the store's lock."""

    manifest: Manifest
    inputs: Sequence[Input]
    folder: StoreFolder
    downloads: Downloads
    resources: Resources
    progress: Progress

    def run(self, start: Record | None, scheduler: str | None, allow_shrink: bool) -> Summary:
        """`start` is the record of the current build, if its tables may be reused."""
        from .building import build, starting_point  # here, to keep a rebuild with nothing to do quick

        cache = Cache(self.folder.path.absolute() / "cache")
        with self.folder.draft() as draft:
            with _runner(cache, self.resources, scheduler) as runner, ThreadPoolExecutor(1) as meanwhile:
                ledger = meanwhile.submit(starting_point, self.manifest, draft, self.folder.current, start)
                results = run_tasks(self.inputs, runner, self.progress)
                summary, for_next = build(
                    self.manifest, self.inputs, results, draft, self.progress, self.resources, ledger.result()
                )
            if not allow_shrink and (last := self.folder.last_record()):
                refuse_shrunk_sources(self.manifest, summary.files, last)
            # A later run must not repeat that this one's refresh failed.
            passing = download_notes(self.manifest)
            summary = replace(summary, notes=[note for note in summary.notes if note not in passing])
            self.folder.publish(draft, self._record(summary) | for_next)
        cache.prune()
        return summary

    def _record(self, summary: Summary) -> Record:
        return {
            "key": _build_key(self.manifest, self.inputs),
            "summary": asdict(summary),
            "selections": selections(self.manifest),
            "downloads": self.downloads.checksums(),
        }


def _download(
    manifest: Manifest, folder: StoreFolder, refresh: bool, progress: Progress
) -> tuple[Manifest, Downloads]:
    """The manifest, now with the files of the sources that have a url."""
    downloads = Downloads(folder.downloads, refresh, progress, folder.downloads_of(folder.current))
    if any(source.keys["url"] for source in manifest.sources):
        manifest = replace(
            read_manifest(manifest.path, downloads.fetch), download_warnings=downloads.warnings
        )
    return manifest, downloads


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
