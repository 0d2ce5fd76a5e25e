"""One DuckDB store for a lab's plant proteomics results."""

from typing import TYPE_CHECKING

from .errors import (
    ClusterError,
    DownloadError,
    ManifestError,
    MemoryLimitError,
    ShrinkError,
    SimulatedDataWarning,
    SourceError,
    StoreBusyError,
    StoreError,
    StoreWriteError,
    ThaledbError,
)
from .store import connect
from .version import VERSION as __version__

if TYPE_CHECKING:
    from .api import rebuild
else:

    def __getattr__(name: str) -> object:
        # The loaders take half a second to import, which a program that only reads need not pay.
        if name != "rebuild":
            raise AttributeError(f"module 'thaledb' has no attribute {name!r}")
        from .api import rebuild

        return rebuild


__all__ = [
    "ClusterError",
    "DownloadError",
    "ManifestError",
    "MemoryLimitError",
    "ShrinkError",
    "SimulatedDataWarning",
    "SourceError",
    "StoreBusyError",
    "StoreError",
    "StoreWriteError",
    "ThaledbError",
    "__version__",
    "connect",
    "rebuild",
]
