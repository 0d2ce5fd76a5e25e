"""thaledb's errors. Those that a user can mend carry the status that a command exits with."""

from collections import Counter
from collections.abc import Iterable


class ThaledbError(Exception):
    """Anything that the user can mend."""

    exit_status = 1


class ManifestError(ThaledbError):
    """The manifest is malformed, or names a file that is not there."""


class SourceError(ThaledbError):
    """A file cannot be read, or its data fails a check."""


class StoreError(ThaledbError):
    """The store is missing, busy or cannot be written."""


class StoreBusyError(StoreError):
    """Another rebuild holds the store."""

    exit_status = 3


class ShrinkError(SourceError):
    """A source has far fewer rows than in the current build."""

    exit_status = 4


class DownloadError(SourceError):
    """A source cannot be downloaded whole, and there is no copy of it."""

    exit_status = 5


class StoreWriteError(StoreError):
    """The disk is full, or the folder cannot be written."""

    exit_status = 6


class MemoryLimitError(ThaledbError):
    """The rebuild needs more memory than it may have."""

    exit_status = 7


class ClusterError(ThaledbError):
    """The Dask cluster cannot be reached, or cannot do the work."""

    exit_status = 8


class DeclarationError(Exception):
    """A subject's code, schema and SQL do not agree. It is no ThaledbError, since no user can mend it."""


def refuse_repeats(what: str, names: Iterable[str]) -> None:
    """Raises a DeclarationError if a name is declared twice, where one would hide the other."""
    for name, count in Counter(names).items():
        if count > 1:
            raise DeclarationError(f"The {what} {name} is declared {count} times.")


class SimulatedDataWarning(UserWarning):
    """The store was built from simulated sources."""
