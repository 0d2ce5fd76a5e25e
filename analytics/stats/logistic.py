"""Logistic regression with a ridge penalty, by Newton's method."""

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Mask

_MOST_STEPS = 100
_TOLERANCE = 1e-8  # of the fall in the loss that a step promises
_NEARLY_THERE = 1e-4  # from here on the curvature, which costs the most, hardly changes
_ROUNDING = 1e-6  # of the loss, in single precision


def ridge_logistic(design: NDArray[np.float32], is_true: Mask, weights: Floats, ridge: float) -> Floats:
    """Returns the coefficients that minimise the weighted log loss plus `ridge` / 2 times their squares.

    The last column of the design is the intercept's, which has no penalty.
    """
    penalties = np.append(np.full(design.shape[1] - 1, ridge), 0)
    signs = np.where(is_true, -1.0, 1.0)

    def at(coefficients: Floats) -> tuple[float, Floats]:
        """Returns the loss, and the probability that each row is given of the wrong label."""
        odds = np.exp(np.minimum(signs * (design @ coefficients.astype(np.float32)), 500))
        return weights @ np.log1p(odds) + penalties @ coefficients**2 / 2, odds / (1 + odds)

    coefficients = np.zeros(design.shape[1])
    loss, wrong = at(coefficients)
    promised = np.inf
    for _ in range(_MOST_STEPS):
        gradient = (weights * signs * wrong).astype(np.float32) @ design + penalties * coefficients
        if promised > _NEARLY_THERE:
            scaled = design * np.sqrt(weights * wrong * (1 - wrong)).astype(np.float32)[:, np.newaxis]
            curvature = scaled.T @ scaled + np.diag(penalties)
        step = np.linalg.solve(curvature, gradient)
        if (promised := gradient @ step) < _TOLERANCE:
            return np.asarray(coefficients - step)
        while (trial := at(coefficients - step))[0] > loss + _ROUNDING:
            step /= 2
        coefficients, (loss, wrong) = coefficients - step, trial
    raise ArithmeticError("the logistic regression did not converge")
