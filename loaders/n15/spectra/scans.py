"""What is read of a spectrum."""

from typing import NamedTuple

import numpy as np

from ...table.numbers import Floats

Windows = tuple[tuple[float, float], ...]

ANY_MZ: Windows = ((0.0, np.inf),)


class Header(NamedTuple):
    """What is known of a spectrum without decoding its peaks."""

    scan: int | None
    time_s: float
    precursor_mz: float | None


class Fragment(NamedTuple):
    """When and where a fragment spectrum was taken, with NaN for what the file does not say."""

    scan: float
    time_s: float
    precursor_mz: float
    voltage: float
    mobility: float


class Survey(NamedTuple):
    """A survey (MS1) scan with its peaks, or all the scans of one frame of ion mobility."""

    time_s: float
    """NaN for a lone spectrum."""
    windows: Windows
    """The ranges of m/z that were scanned."""
    mz: Floats
    """In rising order."""
    intensity: Floats
    is_profile: bool | None
    """None if the file does not say."""
    voltage: float = 0.0
    """The FAIMS compensation voltage, and 0 without FAIMS."""
    mobility: Floats | None = None
    """In a frame, the drift time or 1/K0 of each point."""
    function: int = 0
    """The number of its function, in a run of a Waters instrument."""
    is_ion_trap: bool = False
