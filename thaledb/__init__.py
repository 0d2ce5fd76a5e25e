"""One DuckDB store for a lab's plant proteomics results."""

from .errors import ManifestError, SimulatedDataWarning, SourceError, StoreError, ThaledbError
from .pipeline.rebuild import rebuild
from .store import connect
from .version import VERSION as __version__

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
