"""Inverse Gaussians fitted to the histogram of log10 abundances."""

from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from ..arrays import Floats

N_BINS = 60

_MARGIN = 0.5  # from the shifted zero to the lowest value


class Fit(NamedTuple):
    """One inverse Gaussian or a mixture: the components' parameters, the density at each bin, and R²."""

    weights: Floats
    means: Floats
    shapes: Floats
    density: Floats
    r_squared: float


class Distribution(NamedTuple):
    """A histogram of log10 abundances, with the two curves that are fitted to it."""

    centres: Floats
    counts: Floats
    density: Floats
    shift: float
    """What is added to the values to make them positive."""
    single: Fit
    mixture: Fit


def fit_distribution(values: Floats) -> Distribution:
    """Bins the values, and fits both one inverse Gaussian and a mixture of two to the histogram."""
    counts, edges = np.histogram(values, N_BINS)
    centres, density = (edges[1:] + edges[:-1]) / 2, counts / counts.sum() / np.diff(edges)
    shift = _MARGIN - float(values.min())
    mean, variance = values.mean() + shift, values.var()
    single = _fit(centres + shift, density, np.log([mean, mean**3 / variance]))
    # The sum of squares has several minima: a shoulder on either side, and the single fit itself.
    starts = [
        np.array(
            [*np.log([mean + side * variance**0.5 / 2, 2 * mean**3 / variance, mean, mean**3 / variance]), 0]
        )
        for side in (-1, 1)
    ]
    starts.append(np.array([*np.log([single.means[0], single.shapes[0]] * 2), 0]))
    mixture = max((_fit(centres + shift, density, start) for start in starts), key=lambda fit: fit.r_squared)
    return Distribution(centres, counts.astype(np.float64), density, shift, single, mixture)


def _fit(x: Floats, density: Floats, start: Floats) -> Fit:
    """Fits one or two inverse Gaussians to a density by least squares.

    `start` holds the first guess: each component's log mean and log shape and, if there are two, the log odds
    of the first one's weight.
    """

    def unpack(parameters: Floats) -> tuple[Floats, Floats, Floats]:
        odds = np.exp(parameters[4:])
        means, shapes = np.exp(parameters[:4]).reshape(-1, 2).T
        return np.append(odds, 1) / (1 + odds.sum()), means, shapes

    def curve(parameters: Floats) -> Floats:
        weights, means, shapes = (each[:, np.newaxis] for each in unpack(parameters))
        each = np.sqrt(shapes / (2 * np.pi * x**3)) * np.exp(-shapes * (x - means) ** 2 / (2 * means**2 * x))
        return np.asarray((weights * each).sum(axis=0))

    def residuals(parameters: Floats) -> Floats:
        return curve(parameters) - density

    solution = least_squares(residuals, np.clip(start, -19, 19), bounds=(-20, 20))
    weights, means, shapes = unpack(solution.x)
    order, total_squares = np.argsort(means), ((density - density.mean()) ** 2).sum()
    return Fit(
        weights[order],
        means[order],
        shapes[order],
        curve(solution.x),
        float(1 - 2 * solution.cost / total_squares) if total_squares else np.nan,
    )
