"""Errors whose message is written for the user."""


class ThaledbError(Exception):
    """Anything that the user can mend."""


class ManifestError(ThaledbError):
    """The manifest is malformed, or names a file that is not there."""


class SourceError(ThaledbError):
    """A file cannot be read, or its data fails a check."""


class StoreError(ThaledbError):
    """The store is missing, busy or cannot be written."""


class SimulatedDataWarning(UserWarning):
    """The store was built from simulated sources."""
