"""The evidence that two proteins elute together, in each of a row of overlapping windows.

A pair's likeness joins the correlation in the window with that of the whole profiles. It counts for less
where either protein is like many others. Its evidence is -ln of the share of all pairs that are as alike
there, so a crowded place such as the void volume is no more convincing than an empty one.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Indices, Mask, Singles
from ..compiled import compiled, in_threads
from .cleaning import shapes

PER_UNIT = 20
"""Evidence is stored as a byte, in twentieths."""

_WINDOW_IN_WIDTHS, _NARROWEST_WINDOW = 2.6, 5
_LEAST_HEIGHT = 0.1  # of its maximum, for a protein to count as present in a window
_LOCAL_CEILING, _WHOLE_CEILING = np.float32(1.01), np.float32(1.02)  # -ln(this - r) spreads out high r
_CROWD = 0.01  # the share of the proteins that are a protein's near neighbours
_STEPS_OF_LIKENESS, _MOST_STEPS = 100, 4000


class Windows(NamedTuple):
    """The first column of each window, and their common length."""

    starts: Indices
    length: int

    @classmethod
    def for_peaks(cls, width: float, n_fractions: int) -> "Windows":
        """Makes windows that hold a peak of this width with its flanks, each a third further on."""
        length = min(max(round(_WINDOW_IN_WIDTHS * width), _NARROWEST_WINDOW), n_fractions)
        last = n_fractions - length
        return cls(np.unique([*range(0, last, max(length // 3, 1)), last]), length)

    def around(self, column: int) -> int:
        """Returns the index of the window whose middle is nearest to a column."""
        return int(np.abs(self.starts + (self.length - 1) / 2 - column).argmin())


class Evidence(NamedTuple):
    """Each pair's mean evidence over the replicates in which both are measured."""

    of_pairs: NDArray[np.uint8]
    """Windows x proteins x proteins, in PER_UNIT."""
    is_present: Mask
    """Windows x proteins."""


def coelution_evidence(replicates: Sequence[Floats], windows: Windows) -> Evidence:
    """Weighs every pair in every window. Replicates have the same rows and columns, and maxima of 1."""
    n_proteins = len(replicates[0])
    evidence = Evidence(
        np.zeros((len(windows.starts), n_proteins, n_proteins), np.uint8),
        np.zeros((len(windows.starts), n_proteins), np.bool_),
    )
    whole = [shapes(profiles) for profiles in replicates]
    in_run = np.array([(profiles > 0).sum(axis=1) >= 2 for profiles in replicates], np.float32)
    n_runs = np.maximum(in_run.T @ in_run, 1)

    def weigh(window: int) -> None:
        cuts = [each[:, windows.starts[window] :][:, : windows.length] for each in replicates]
        present = [(cut.max(axis=1) >= _LEAST_HEIGHT) & ((cut > 0).sum(axis=1) >= 2) for cut in cuts]
        evidence.is_present[window] = in_any = np.logical_or.reduce(present)
        total = np.zeros((in_any.sum(), in_any.sum()), np.float32)
        for cut, of_whole, is_present, n_measured in zip(
            cuts, whole, present, in_run.sum(axis=1), strict=True
        ):
            if is_present.sum() > 1:
                of_present = _of_present(shapes(cut[is_present]), of_whole[is_present], n_measured)
                _add_at(total, np.flatnonzero(is_present[in_any]), of_present)
        _store_means(evidence.of_pairs[window], np.flatnonzero(in_any), total, n_runs)

    list(in_threads(weigh, range(len(windows.starts))))
    return evidence


@compiled
def _add_at(total: Singles, proteins: Indices, part: Singles) -> None:
    for a in range(len(proteins)):
        for b in range(len(proteins)):
            total[proteins[a], proteins[b]] += part[a, b]


@compiled
def _store_means(of_pairs: NDArray[np.uint8], proteins: Indices, total: Singles, n_runs: Singles) -> None:
    for a in range(len(proteins)):
        for b in range(len(proteins)):
            mean = total[a, b] / n_runs[proteins[a], proteins[b]]
            of_pairs[proteins[a], proteins[b]] = min(np.float32(PER_UNIT) * mean + np.float32(0.5), 255)


def _of_present(local: Singles, whole: Singles, n_proteins: float) -> Singles:
    """Returns the evidence of the pairs that are present in a window. All others rank below them."""
    likeness = -np.log((_LOCAL_CEILING - local @ local.T) * (_WHOLE_CEILING - whole @ whole.T))
    n_near = min(int(_CROWD * n_proteins) + 2, len(local))
    crowding = np.partition(likeness, -n_near, axis=1)[:, -n_near] / 2
    likeness -= crowding[:, np.newaxis] + crowding
    steps = (likeness * _STEPS_OF_LIKENESS + _MOST_STEPS // 2).astype(np.intp)
    np.fill_diagonal(steps, 0)
    n_as_alike = np.bincount(steps.ravel())[::-1].cumsum()[::-1]
    return np.asarray(np.log(n_proteins**2 / n_as_alike).astype(np.float32)[steps])
