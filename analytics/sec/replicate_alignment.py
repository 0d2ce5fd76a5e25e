"""Laying a replicate over another run, though it may have drifted or be cut and numbered otherwise.

Each protein of both runs is a point: its apex in the one against its apex in the other. The runs belong
together along the line that has most points near it, less those that chance would put there. A regression
would instead follow the many proteins that peak in the void volume in only one run.
"""

from typing import NamedTuple

import numpy as np
from scipy.ndimage import gaussian_filter1d

from ..arrays import Floats, Indices
from .cleaning import smoothed
from .peaks import FEWEST_FRACTIONS, fraction_step

_FEWEST_SHARED = 30
_LEAST_SHARE, _LEAST_Z = 0.05, 4.5  # of the proteins, and in standard deviations, above chance
_NEAR = 0.7  # fractions across the line, as the standard deviation of a point's weight
_GRAIN = 0.1  # fractions, in which lines are moved
_STRETCHES = np.geomspace(1 / 6, 6, 121)
_AS_GOOD = 0.9  # of the best line's points, with which a plainer line is preferred


class Line(NamedTuple):
    """A replicate's fraction as slope x the reference's fraction + intercept."""

    slope: float
    intercept: float

    @classmethod
    def between(cls, of_reference: Indices, own: Indices) -> "Line":
        """Returns the line that joins two fractions of the reference with two of the replicate."""
        slope = (own[1] - own[0]) / (of_reference[1] - of_reference[0])
        return cls(float(slope), float(own[0] - slope * of_reference[0]))

    def in_reference(self, fraction: float) -> float:
        """Returns where a fraction of the replicate lies in the reference."""
        return (fraction - self.intercept) / self.slope


def line_by_apexes(
    profiles: Floats, fractions: Indices, reference: Floats, of_reference: Indices, expected: Line
) -> Line | None:
    """Finds the line along which the proteins' apexes agree, or None if they do not tell.

    The rows of both runs are the same proteins. The expected line is kept if it does nearly as well as the
    best, and else one that moves whole fractions, since any other blurs the profiles.
    """
    is_shared = np.minimum(*((each > 0).sum(axis=1) for each in (profiles, reference))) >= FEWEST_FRACTIONS
    if is_shared.sum() < _FEWEST_SHARED:
        return None
    apexes = (smoothed(each[is_shared]).argmax(axis=1) for each in (reference, profiles))
    points = _Points(of_reference, fractions, *apexes)
    best = max((points.best_line(sign * each) for sign in (1, -1) for each in _STRETCHES), key=points.excess)
    most = points.excess(best)
    if most < max(_LEAST_SHARE * is_shared.sum(), _LEAST_Z * np.sqrt(points.by_chance(best) + 1)):
        return None
    moved = max((points.best_line(sign, is_whole=True) for sign in (1, -1)), key=points.excess)
    return next(line for line in (expected, moved, best) if points.excess(line) >= _AS_GOOD * most)


def laid_over(profiles: Floats, fractions: Indices, line: Line, of_reference: Indices) -> Floats:
    """Returns the profiles in the reference's fractions. Where those are wider, each takes all it covers."""
    reach = max(abs(line.slope) * fraction_step(of_reference), fraction_step(fractions))
    distances = np.abs(fractions[:, np.newaxis] - (line.slope * of_reference + line.intercept))
    return profiles @ np.maximum(1 - distances.round(9) / reach, 0)


class _Points:
    """How many proteins peak at each pair of fractions, x of the reference and y of the replicate."""

    def __init__(self, x: Indices, y: Indices, x_apexes: Indices, y_apexes: Indices) -> None:
        self._x, self._y, self._x_step, self._y_step = x, y, fraction_step(x), fraction_step(y)
        counts = np.zeros((len(x), len(y)))
        np.add.at(counts, (x_apexes, y_apexes), 1)
        self._by_chance = np.outer(counts.sum(axis=1), counts.sum(axis=0)) / len(x_apexes)
        self._excess = counts - self._by_chance

    def excess(self, line: Line) -> float:
        """Counts the points near a line, less those that chance would put there."""
        return float((self._excess * self._nearness(line)).sum())

    def by_chance(self, line: Line) -> float:
        return float((self._by_chance * self._nearness(line)).sum())

    def best_line(self, stretch: float, is_whole: bool = False) -> Line:
        """Returns the best line that crosses this many steps of the replicate for each of the reference."""
        slope = stretch * self._y_step / self._x_step
        grain = self._y_step * (1 if is_whole else _GRAIN * np.hypot(1, stretch))
        intercepts = (self._y - slope * self._x[:, np.newaxis]).ravel()
        places = np.rint((intercepts - intercepts[0]) / grain).astype(np.intp)
        spread = _NEAR * self._y_step * np.hypot(1, stretch) / grain
        near = gaussian_filter1d(
            np.bincount(places - places.min(), self._excess.ravel()), spread, mode="constant"
        )
        return Line(float(slope), float(intercepts[0] + (near.argmax() + places.min()) * grain))

    def _nearness(self, line: Line) -> Floats:
        beside = (self._y - line.slope * self._x[:, np.newaxis] - line.intercept) / self._y_step
        across = beside / np.hypot(1, line.slope * self._x_step / self._y_step)
        return np.asarray(np.exp(-0.5 * (across / _NEAR) ** 2))
