"""Inverse Gaussians fitted to the histogram of log10 abundances."""

from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from ..arrays import Floats

N_BINS = 60

_MARGIN = 0.5  # from the shifted zero to the lowest value


class Fit(NamedTuple):
    weights: Floats
    means: Floats
    shapes: Floats
    density: Floats
    r_squared: float


class Distribution(NamedTuple):
    centres: Floats
    counts: Floats
    density: Floats
    shift: float
    """What is added to the values to make them positive."""
    single: Fit
    mixture: Fit


def fit_distribution(values: Floats) -> Distribution:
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
    """The parameters are each log mean and log shape, and the log odds of the first of two weights."""

    def parts(parameters: Floats) -> tuple[Floats, Floats, Floats]:
        odds = np.exp(parameters[4:])
        means, shapes = np.exp(parameters[:4]).reshape(-1, 2).T
        return np.append(odds, 1) / (1 + odds.sum()), means, shapes

    def curve(parameters: Floats) -> Floats:
        weights, means, shapes = (each[:, np.newaxis] for each in parts(parameters))
        each = np.sqrt(shapes / (2 * np.pi * x**3)) * np.exp(-shapes * (x - means) ** 2 / (2 * means**2 * x))
        return np.asarray((weights * each).sum(axis=0))

    def misfit(parameters: Floats) -> Floats:
        return curve(parameters) - density

    found = least_squares(misfit, np.clip(start, -19, 19), bounds=(-20, 20))
    weights, means, shapes = parts(found.x)
    order, spread = np.argsort(means), ((density - density.mean()) ** 2).sum()
    return Fit(
        weights[order],
        means[order],
        shapes[order],
        curve(found.x),
        float(1 - 2 * found.cost / spread) if spread else np.nan,
    )
