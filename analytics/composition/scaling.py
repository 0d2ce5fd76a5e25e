"""The scaling factor of multiple marker abundance profiling (Hooper et al. 2017)."""

import numpy as np

from ..arrays import Floats


def scaling_factor(p: Floats, q: Floats) -> Floats:
    """Returns the odds of a compartment in a list (share q) over its odds in the reference (share p).

    The factor is NaN where it has no finite value: at p = 0 or q = 1.
    """
    if ((p < 0) | (p > 1) | (q < 0) | (q > 1)).any():
        raise ValueError("shares must lie between 0 and 1")
    with np.errstate(divide="ignore", invalid="ignore"):
        factor = q * (1 - p) / (p * (1 - q))
    return np.where(np.isfinite(factor), factor, np.nan)
