"""Vectors for proteins whose products say how alike two proteins are, and the pairs to take them for."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Singles

NEAR_ONE = 1.02  # log(this - r) spreads out the high correlations, where the partners are
_LEAST_VARIANCE = 0.3  # of log amounts; agreement closer than this is luck
_WHITENING_FLOOR = 0.3  # of the mean variance, so that directions of mere noise are not blown up
_MOST_DIRECTIONS = 30


class Pairing(NamedTuple):
    """Pairs given as two equally long lists, or as a grid of each with each."""

    first: Indices
    second: Indices
    is_grid: bool = False

    def dot(self, left: Singles, right: Singles) -> Singles:
        """Returns the dot product of the first protein's row of `left` and the second's row of `right`."""
        a, b = left.take(self.first, axis=0), right.take(self.second, axis=0)
        return a @ b.T if self.is_grid else np.einsum("ij,ij->i", a, b)


class Likeness(NamedTuple):
    """A measure of a pair that is one dot product, or its logarithm, so that a grid is one matrix product."""

    left: Singles
    right: Singles
    is_logarithmic: bool = False

    def of(self, pairs: Pairing) -> Singles:
        """Returns the measure of each pair."""
        products = pairs.dot(self.left, self.right)
        return np.log(products, out=products) if self.is_logarithmic else products


def cosine(rows: Floats) -> Likeness:
    """Returns the cosine of the angle between two rows, which is 0 for a row of zeros."""
    vectors = unit(rows).astype(np.float32)
    return Likeness(vectors, vectors)


def log_distance(rows: Floats) -> Likeness:
    """Returns the logarithm of how far the cosine of two rows falls short of 1."""
    vectors, ones = unit(rows), np.ones(len(rows))
    return Likeness(_columns(-vectors, NEAR_ONE * ones), _columns(vectors, ones), is_logarithmic=True)


def log_variance_of_difference(rows: Floats) -> Likeness:
    """Returns the logarithm of the variance of two rows' difference, which is least if they run parallel."""
    vectors = (rows - rows.mean(axis=1, keepdims=True)) / np.sqrt(rows.shape[1])
    squares, ones = (vectors**2).sum(axis=1), np.ones(len(rows))
    left, right = _columns(-2 * vectors, squares + _LEAST_VARIANCE, ones), _columns(vectors, ones, squares)
    return Likeness(left, right, is_logarithmic=True)


def unit(rows: Floats) -> Floats:
    """Scales each row to length 1. A row of next to no length becomes zeros."""
    lengths = np.linalg.norm(rows, axis=1, keepdims=True)
    return np.asarray(rows / np.where(lengths > 1e-6, lengths, np.inf))


def whitened(rows: Floats) -> Floats:
    """Tones down what most rows share, so that agreeing in something rare counts more.

    Only the directions in which the rows vary most are kept.
    """
    centred = rows - rows.mean(axis=0)
    variances, directions = np.linalg.eigh(centred.T @ centred / len(centred))
    scaled = directions / np.sqrt(variances + _WHITENING_FLOOR * variances.mean() + 1e-9)
    return unit(centred @ scaled[:, -_MOST_DIRECTIONS:])


def _columns(*parts: Floats) -> Singles:
    return np.column_stack(parts).astype(np.float32)
