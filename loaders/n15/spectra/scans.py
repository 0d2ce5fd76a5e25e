"""What is read of a spectrum."""

from typing import NamedTuple

from ...table.numbers import Floats


class Header(NamedTuple):
    """What is known of a spectrum without decoding its peaks."""

    scan: int | None
    time_s: float
    precursor_mz: float | None


class Survey(NamedTuple):
    """A survey (MS1) scan with its peaks."""

    time_s: float
    """NaN for a lone spectrum."""
    limits: tuple[float, float]
    """The m/z that were scanned."""
    mz: Floats
    """In rising order."""
    intensity: Floats
    is_profile: bool | None
    """None if the file does not say."""
