"""Fitting a profile with a sum of Gaussian curves, their number chosen by AICc (Stacey et al. 2017).

A curve is a height, an apex and a standard deviation. Positions count fractions, from 0.
"""

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats
from ..compiled import compiled, in_threads

Spans = NDArray[np.uint64]
"""For each curve, the first position that it reaches and the one after its last."""

MOST_CURVES = 5

_SMOOTHING = 0.5  # the variance that a mean weighted 1, 2, 1 adds
_NARROWEST = 0.85  # smoothing makes a single value nearly this wide
_REACH = 4.0  # standard deviations, beyond which a curve is nothing
_GOOD_ENOUGH = 0.997  # R squared, beyond which a further curve only traces the tail of a peak
_SLIGHT_GAIN = 0.02  # of R squared: a curve that adds less must be a hill of its own, and no shoulder
_LEAST_HEIGHT = 0.02  # of the profile's highest value
_MOST_STEPS, _LEAST_GAIN = 25, 0.003
_PROFILES_PER_TASK = 256


def fit_curves(measured: Floats, smoothed: Floats, positions: Floats) -> tuple[Floats, Floats]:
    """Returns each profile's curves, as profiles x MOST_CURVES x 3 with NaN for none, and their R squared.

    The curves are fitted to the smoothed profile, which R squared is of, and then narrowed by what smoothing
    added. AICc judges them against the measured profile, or it would take smoothed noise for peaks. Both
    profiles are on the scale at which the smoothed one has a maximum of 1.
    """
    tasks = np.array_split(np.arange(len(measured)), len(measured) // _PROFILES_PER_TASK + 1)
    parts = list(in_threads(lambda rows: _fit_each(measured[rows], smoothed[rows], positions), tasks))
    return np.concatenate([part[0] for part in parts]), np.concatenate([part[1] for part in parts])


@compiled
def _fit_each(measured: Floats, smoothed: Floats, x: Floats) -> tuple[Floats, Floats]:
    curves, r_squared = np.full((len(measured), MOST_CURVES, 3), np.nan), np.zeros(len(measured))
    n, narrowed, unused = len(x), np.zeros(3 * MOST_CURVES), np.empty(len(x))
    slopes, spans = np.empty((3 * MOST_CURVES, n)), np.empty((MOST_CURVES, 2), np.uint64)
    for row in range(len(measured)):
        y, residuals = smoothed[row], smoothed[row].copy()
        mean, total = y.sum() / n, 1e-12
        for value in y:
            total += (value - mean) ** 2
        parameters, best = np.zeros(3 * MOST_CURVES), np.inf
        for k in range(3, 3 * MOST_CURVES + 1, 3):
            if k > 3 and n <= k + 1:
                break
            _start_curve(residuals, x, parameters[k - 3 : k])
            squares = _refine(y, x, parameters[:k], residuals)
            for a in range(0, k, 3):
                narrowed[a + 1], narrowed[a + 2] = (
                    parameters[a + 1],
                    np.sqrt(parameters[a + 2] ** 2 - _SMOOTHING),
                )
                narrowed[a] = parameters[a] * parameters[a + 2] / narrowed[a + 2]
            unexplained = _evaluate(measured[row], x, narrowed[:k], unused, slopes, spans)
            aicc = n * np.log(unexplained / n + 1e-300) + 2 * k * n / max(n - k - 1, 1)
            is_slight = 1 - squares / total < r_squared[row] + _SLIGHT_GAIN
            if aicc >= best or (k > 3 and not _are_distinct(parameters[:k], is_slight)):
                break
            best, r_squared[row] = aicc, max(1 - squares / total, 0.0)
            for each in range(k):
                curves[row, each // 3, each % 3] = narrowed[each]
            if r_squared[row] >= _GOOD_ENOUGH:
                break
    return curves, r_squared


@compiled
def _start_curve(residuals: Floats, x: Floats, curve: Floats) -> None:
    """Puts a curve where most is left to explain."""
    last, top, most = len(x) - 1, 0, -np.inf
    for i in range(len(x)):
        around = residuals[max(i - 1, 0)] + 1.5 * residuals[i] + residuals[min(i + 1, last)]
        if around > most:
            top, most = i, around
    height, left, right = max(most / 3.5, residuals[top], _LEAST_HEIGHT), top, top
    while left > 0 and residuals[left - 1] > height / 2:
        left -= 1
    while right < last and residuals[right + 1] > height / 2:
        right += 1
    curve[0], curve[1], curve[2] = height, x[top], max((x[right] - x[left] + 1) / 2.355, _NARROWEST)


@compiled
def _are_distinct(parameters: Floats, is_slight: bool) -> bool:
    """Tells whether every curve is high enough to be a peak, and stands apart from those of like width.

    If the last one adds only slightly to the fit, it must stand well apart from all.
    """
    for a in range(0, len(parameters), 3):
        if parameters[a] < _LEAST_HEIGHT:
            return False
        for b in range(0, a, 3):
            narrow = min(parameters[a + 2], parameters[b + 2])
            wide = max(parameters[a + 2], parameters[b + 2])
            distance = abs(parameters[a + 1] - parameters[b + 1])
            if distance < narrow and wide < 2 * narrow:
                return False
            if is_slight and a == len(parameters) - 3 and distance < 1.5 * (narrow + wide):
                return False
    return True


@compiled
def _refine(y: Floats, x: Floats, parameters: Floats, residuals: Floats) -> float:
    """Improves the parameters by Levenberg and Marquardt's steps. Returns the sum of squared residuals."""
    k = len(parameters)
    slopes, trial, trial_residuals = np.empty((k, len(x))), np.empty(k), np.empty(len(x))
    normal, gradient, step, factor = np.empty((k, k)), np.empty(k), np.empty(k), np.empty((k, k))
    spans = np.empty((k // 3, 2), np.uint64)
    squares = _evaluate(y, x, parameters, residuals, slopes, spans)
    damping, has_moved = 0.01, True
    for _ in range(_MOST_STEPS):
        if has_moved:
            _normal_equations(slopes, spans, residuals, normal, gradient)
            for a in range(k):
                low, high = _bounds(a, x)
                # A parameter that presses against its bound stays there, and the others move without it.
                if (parameters[a] <= low and gradient[a] < 0) or (parameters[a] >= high and gradient[a] > 0):
                    normal[a, a] = 1e12
        _solve(normal, gradient, damping, factor, step)
        for a in range(k):
            low, high = _bounds(a, x)
            trial[a] = min(max(parameters[a] + step[a], low), high)
        trial_squares = _evaluate(y, x, trial, trial_residuals, slopes, spans)
        has_moved = trial_squares < squares
        damping *= 0.3 if has_moved else 10
        if has_moved:
            gain, squares = 1 - trial_squares / squares, trial_squares
            for a in range(k):
                parameters[a] = trial[a]
            for i in range(len(x)):
                residuals[i] = trial_residuals[i]
            if gain < _LEAST_GAIN:
                break
    return squares


@compiled
def _bounds(parameter: int, x: Floats) -> tuple[float, float]:
    if parameter % 3 == 0:
        return 1e-3, 2.0
    if parameter % 3 == 1:
        return x[0], x[-1]
    return _NARROWEST, max((x[-1] - x[0]) / 4, 1.0)


@compiled
def _evaluate(
    y: Floats, x: Floats, parameters: Floats, residuals: Floats, slopes: Floats, spans: Spans
) -> float:
    """Fills in the residuals, and each parameter's slopes over the span of its curve."""
    for i in range(len(x)):
        residuals[i] = y[i]
    for a in range(0, len(parameters), 3):
        height, apex, inverse = parameters[a], parameters[a + 1], 1 / parameters[a + 2]
        first, end = 0, len(x)
        while first < end and (apex - x[first]) * inverse > _REACH:
            first += 1
        while end > first and (x[end - 1] - apex) * inverse > _REACH:
            end -= 1
        spans[a // 3, 0], spans[a // 3, 1] = first, end
        for i in range(spans[a // 3, 0], spans[a // 3, 1]):
            z = (x[i] - apex) * inverse
            shape = np.exp(-z * z / 2)
            residuals[i] -= height * shape
            by_apex = height * shape * z * inverse
            slopes[a, i], slopes[a + 1, i], slopes[a + 2, i] = shape, by_apex, by_apex * z
    squares = 0.0
    for each in residuals:
        squares += each * each
    return squares


@compiled
def _normal_equations(
    slopes: Floats, spans: Spans, residuals: Floats, normal: Floats, gradient: Floats
) -> None:
    """Fills in the gradient, and the lower triangle of the slopes' products."""
    for a in range(len(slopes)):
        first, end, total = spans[a // 3, 0], spans[a // 3, 1], 0.0
        for i in range(first, end):
            total += slopes[a, i] * residuals[i]
        gradient[a] = total
        for b in range(0, a + 1, 3):
            one = two = three = 0.0
            for i in range(max(first, spans[b // 3, 0]), min(end, spans[b // 3, 1])):
                one += slopes[a, i] * slopes[b, i]
                two += slopes[a, i] * slopes[b + 1, i]
                three += slopes[a, i] * slopes[b + 2, i]
            normal[a, b], normal[a, b + 1], normal[a, b + 2] = one, two, three


@compiled
def _solve(normal: Floats, gradient: Floats, damping: float, factor: Floats, step: Floats) -> None:
    """Solves the damped normal equations by Cholesky's method, which LAPACK is slow to start at this size."""
    for a in range(len(step)):
        for b in range(a + 1):
            total = normal[a, b] * (1 + damping) + 1e-12 if a == b else normal[a, b]
            for c in range(b):
                total -= factor[a, c] * factor[b, c]
            factor[a, b] = 1 / np.sqrt(max(total, 1e-18)) if a == b else total * factor[b, b]
        total = gradient[a]
        for b in range(a):
            total -= factor[a, b] * step[b]
        step[a] = total * factor[a, a]
    for a in range(len(step) - 1, -1, -1):
        total = step[a]
        for b in range(a + 1, len(step)):
            total -= factor[b, a] * step[b]
        step[a] = total * factor[a, a]
