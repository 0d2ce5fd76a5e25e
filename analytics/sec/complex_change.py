"""Whether the members of a complex change together, from the p-values of their own changes."""

import numpy as np

from ..arrays import Floats, Indices, Mask

_CLEAR_CHANGE = 0.05


def changing_together(p_values: Floats, lost: Floats, gained: Floats) -> tuple[float, Indices]:
    """Returns the p-value of "at most one member changes", and the members that speak against it.

    `lost` and `gained` have a row for each member: the first and last fraction of a stretch, and its apex.
    The test is Simes's on all but the best member (Benjamini and Heller 2008), which holds though the members
    of a complex share their noise. Only members that move as some one member does count, and as that can only
    raise the p-value, it still holds.
    """
    best, together = 1.0, np.zeros(0, np.intp)
    for is_alike in np.unique(_meet(lost) | _meet(gained), axis=0):
        group = np.flatnonzero(is_alike)
        group = group[np.argsort(p_values[group], kind="stable")]
        if len(group) > 1:
            bounds = p_values[group[1:]] * (len(p_values) - 1) / np.arange(1, len(group))
            if bounds.min() < best:
                n_changed = max(bounds.argmin() + 2, (p_values[group] < _CLEAR_CHANGE).sum())
                best, together = float(bounds.min()), np.sort(group[:n_changed])
    return best, together


def _meet(stretches: Floats) -> Mask:
    """Tells for each two members whether each one's apex lies in the other's stretch, or next to it."""
    first, last, apex = stretches.T
    is_inside = (apex[:, np.newaxis] >= first - 1) & (apex[:, np.newaxis] <= last + 1)
    return np.asarray(is_inside & is_inside.T)
