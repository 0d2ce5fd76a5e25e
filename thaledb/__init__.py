"""One DuckDB store for a lab's plant proteomics results."""

from typing import TYPE_CHECKING

from .errors import ManifestError, SimulatedDataWarning, SourceError, StoreError, ThaledbError
from .store import connect
from .version import VERSION as __version__

if TYPE_CHECKING:
    from .pipeline.rebuild import rebuild
else:

    def __getattr__(name: str) -> object:
        # The loaders take half a second to import, which a program that only reads need not pay.
        if name != "rebuild":
            raise AttributeError(f"module 'thaledb' has no attribute {name!r}")
        from .pipeline.rebuild import rebuild

        return rebuild


__all__ = [
    "ManifestError",
    "SimulatedDataWarning",
    "SourceError",
    "StoreError",
    "ThaledbError",
    "__version__",
    "connect",
    "rebuild",
]
