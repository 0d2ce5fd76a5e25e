"""What the proteins' main peaks tell of a run: which end is heavy, and where the void volume ends."""

import numpy as np

from ..arrays import Floats

_FEWEST_PROTEINS = 50
_LEAST_Z, _PLENTY_OF_MASSES = 3.5, 500
_VOID_PART = 0.15  # of the run, in which the void volume must peak
_LEAST_PILE, _LEAST_VOID_SHARE = 1.5, 0.05


def heavy_end(apexes: Floats, masses: Floats) -> str | None:
    """Tells whether heavy proteins peak in the first or in the last fractions, or None if that is unclear.

    It compares the tenths of the proteins that peak nearest to the two ends. In between, complexes of small
    subunits blur the trend.
    """
    is_known = masses > 0
    if is_known.sum() < _FEWEST_PROTEINS:
        return None
    logs, n = np.log(masses[is_known][np.argsort(apexes[is_known], kind="stable")]), is_known.sum() // 10
    difference = logs[:n].mean() - logs[-n:].mean()
    if abs(difference) <= _LEAST_Z * logs.std() * np.sqrt(2 / n) + 1e-9:
        return None
    return "first" if difference > 0 else "last"


def could_tell(masses: Floats) -> bool:
    """Tells whether so many masses are known that the heavy end would usually show."""
    return bool((masses > 0).sum() >= _PLENTY_OF_MASSES)


def void_length(apexes: Floats, n_fractions: int, peak_width: float) -> int:
    """Returns the number of fractions in the void volume, or 0 if peaks do not pile up at the heavy end.

    Apexes and the width count fractions from that end, starting at 0. The void volume ends half a peak's
    width after the top of the pile.
    """
    if len(apexes) < _FEWEST_PROTEINS:
        return 0
    counts = np.bincount(np.rint(apexes).astype(np.intp), minlength=n_fractions)
    crowding = np.convolve(counts, [1, 2, 1], "same")
    top = int(crowding[: int(_VOID_PART * n_fractions) + 1].argmax())
    start, end = max(round(top - peak_width / 2), 0), min(round(top + peak_width / 2) + 1, n_fractions // 3)
    pile, beyond = counts[start:end], counts[end : end + max(round(2 * peak_width), n_fractions // 5)]
    is_pile = len(pile) and pile.mean() >= _LEAST_PILE * beyond.mean()
    return end if is_pile and pile.sum() >= _LEAST_VOID_SHARE * len(apexes) else 0
