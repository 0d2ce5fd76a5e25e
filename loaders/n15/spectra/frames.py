"""Joining the mobility scans of a frame, where the file has each as a spectrum of its own."""

import numpy as np

from ...io import limits
from .binary_arrays import too_many_points
from .scans import Survey
from .spectrum import Spectrum

_LONGEST_FRAME_S = 0.2  # where each of its scans has a time of its own


class Frames:
    """Takes the spectra of a file in order, and gives its survey scans, with each frame as one."""

    def __init__(self) -> None:
        self._scans: list[tuple[Survey, float]] = []
        self._mobilities: set[float] = set()
        self._number: int | None = None
        self._n_points = 0

    def add(self, spectrum: Spectrum) -> list[Survey] | None:
        """Returns the survey scans and frames that are complete, now that this spectrum has come."""
        if (scan := spectrum.survey()) is None:
            return None
        if scan.mobility is not None or (mobility := spectrum.mobility()) is None:
            return [*self.close(), scan]
        number = spectrum.number(b"frame")
        complete = [] if self._goes_on(scan, mobility, number) else self.close()
        self._number, self._n_points = number, self._n_points + len(scan.mz)
        if self._n_points > limits.MOST_SPECTRUM_POINTS:
            raise ValueError(f"with the rest of its frame, {too_many_points()}")
        self._scans.append((scan, mobility))
        self._mobilities.add(mobility)
        return complete

    def close(self) -> list[Survey]:
        """Returns the frame that is still open, if there is one."""
        if not self._scans:
            return []
        scans, mobilities = zip(*self._scans, strict=True)
        self._scans, self._mobilities, self._n_points = [], set(), 0
        order = np.argsort(mz := np.concatenate([each.mz for each in scans]), kind="stable")
        frame = scans[0]._replace(
            mz=mz[order],
            intensity=np.concatenate([each.intensity for each in scans])[order],
            mobility=np.repeat(mobilities, [len(each.mz) for each in scans])[order],
            is_profile=max(scans, key=lambda each: len(each.mz)).is_profile,
        )
        return [frame]

    def _goes_on(self, scan: Survey, mobility: float, number: int | None) -> bool:
        if not self._scans or number != self._number or mobility in self._mobilities:
            return False
        first = self._scans[0][0]
        is_alike = (scan.windows, scan.voltage, scan.function) == (
            first.windows,
            first.voltage,
            first.function,
        )
        return is_alike and (number is not None or abs(scan.time_s - first.time_s) < _LONGEST_FRAME_S)
