"""Building a store from Python. This is where the engine is handed the subjects."""

import os
from pathlib import Path

from .engine.progress import Progress
from .engine.rebuild import Rebuilder
from .engine.resources import Resources
from .engine.store_folder import StoreFolder
from .engine.summary import Summary
from .subjects.registry import project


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
    rebuilder = Rebuilder(
        project(), StoreFolder(Path(store)), Progress(progress), Resources(jobs, memory_mb), scheduler
    )
    return rebuilder.rebuild(Path(manifest), force=force, refresh=refresh, allow_shrink=allow_shrink)


def check(
    manifest: str | os.PathLike[str], store: str | os.PathLike[str] = "store", *, progress: bool = False
) -> Summary:
    """Reads the sources and runs every data check in a scratch folder. Only downloads are kept."""
    return Rebuilder(project(), StoreFolder(Path(store)), Progress(progress), Resources()).check(
        Path(manifest)
    )
