"""What the proteins' main peaks tell of a run: which end is heavy, and where the void volume ends."""

import numpy as np

from ..arrays import Floats
from ..stats.ranks import rank_correlation

_FEWEST_PROTEINS = 50
_LEAST_CORRELATION, _LEAST_Z = 0.1, 4
_VOID_PART = 0.15  # of the run, in which the void volume must peak
_LEAST_PILE, _LEAST_VOID_SHARE = 1.5, 0.05


def heavy_end(apexes: Floats, masses: Floats) -> str | None:
    """Tells whether heavy proteins peak in the first or in the last fractions, or None if that is unclear."""
    is_known = masses > 0
    if is_known.sum() < _FEWEST_PROTEINS:
        return None
    r = rank_correlation(apexes[is_known], masses[is_known])
    if abs(r) < max(_LEAST_CORRELATION, _LEAST_Z / np.sqrt(is_known.sum())):
        return None
    return "first" if r < 0 else "last"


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
