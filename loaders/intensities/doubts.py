"""Signs that a table holds something other than each sample's own intensities, from its linear values."""

from collections.abc import Sequence
from itertools import compress

import numpy as np

from ..columns.quantities import Measure
from ..errors import listed
from ..report import Report
from ..table.numbers import Floats

_FEWEST_TO_JUDGE, _MOST_JUDGED = 100, 2000
# In log2. The middle half of a real proteome spans about 3.
_NARROW_SPREAD, _NEAR_ZERO = 0.7, 0.3
_LEAST_FILLED_SHARE, _TIMES_THE_NEXT = 0.01, 5
_NEXT_TO_NOTHING = 0.005


def measure_of(values: Floats, stated: Measure, report: Report) -> Measure:
    """Returns what the values measure. Warns if they cannot say how much there is of each protein."""
    measure = stated
    if measure != "relative" and len(values) >= _FEWEST_TO_JUDGE:
        logs = np.log2(judged := _thinned(values))
        low, middle, high = np.quantile(np.nanmean(logs, axis=1), [0.25, 0.5, 0.75])
        spread_of_sums = np.ptp(np.quantile(np.log2(np.nansum(judged, axis=1)), [0.25, 0.75]))
        is_scaled = min(high - low, spread_of_sums) < _NEXT_TO_NOTHING * np.nanstd(logs)
        if is_scaled or (high - low < _NARROW_SPREAD and abs(middle) < _NEAR_ZERO):
            measure = "relative"
        elif high - low < _NARROW_SPREAD:
            report.warn(
                "The proteins differ very little in their mean values. Is `scale` right? If the values are "
                "ratios, or were scaled protein by protein, their intensity_share means nothing."
            )
    if measure == "relative":
        report.warn(
            "The values are ratios, or were scaled protein by protein. They give changes, but no "
            "intensity_share. For that, load the intensities that they came from."
        )
    return measure


def warn_of_a_filled_in_value(values: Floats, report: Report) -> None:
    """Warns if one value is far commoner than any other, as where it stands for the missing ones."""
    judged = _thinned(values)
    counts = np.sort(np.unique(judged[~np.isnan(judged)], return_counts=True)[1])
    share = counts[-1] / counts.sum()
    if (
        len(counts) >= _FEWEST_TO_JUDGE
        and share > _LEAST_FILLED_SHARE
        and counts[-1] > _TIMES_THE_NEXT * max(counts[-2], 2)
    ):
        report.warn(
            f"{share:.0%} of the values are the very same number. If it was filled in for missing values, it "
            "spoils the tests: leave those cells empty."
        )


def warn_of_derived_samples(values: Floats, names: Sequence[str], report: Report) -> None:
    """Warns if some samples follow exactly from others, as copies, normalised copies, sums and means do."""
    complete = _thinned(values[~np.isnan(values).any(axis=1)])
    if len(names) < 3 or len(complete) < max(_FEWEST_TO_JUDGE, 2 * len(names)):
        return
    logs = np.log2(complete)
    shares = complete / complete.mean(axis=0)
    for columns in (shares / shares.mean(axis=1, keepdims=True), logs - logs.mean(axis=0)):
        _, sizes, directions = np.linalg.svd(columns, full_matrices=False)
        # The first direction is what all samples have in common, and the second their largest difference.
        weights = np.linalg.norm(directions[sizes < _NEXT_TO_NOTHING * sizes[1]], axis=0)
        if weights.any():
            report.warn(
                f"Among {listed(compress(names, weights > 0.05 * weights.max()))}, some are copies, "
                "multiples, sums or means of the others. Those are no replicates: name the real samples with "
                "`samples = [...]`."
            )
            return


def _thinned(values: Floats) -> Floats:
    return values[:: 1 + len(values) // _MOST_JUDGED]
