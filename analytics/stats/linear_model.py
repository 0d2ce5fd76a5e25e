"""A linear model of two conditions and their blocks, fitted to each row on the values that it has."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Mask

_NOTHING_LEFT = 1e-9
_CELLS_AT_ONCE = 4_000_000


class Design(NamedTuple):
    """Which samples are of the test condition, and each sample's level, from 0, in each block."""

    is_test: Mask
    blocks: Sequence[Indices] = ()


class Fit(NamedTuple):
    """For each row, the test's effect over the control, which is NaN if the blocks hide it."""

    effect: Floats
    unscaled_variance: Floats
    """The effect's variance, where that of a single value is 1."""
    variance: Floats
    """Of the residuals. It is 0 where they have no degrees of freedom."""
    df: Floats


def fit_rows(values: Floats, design: Design) -> Fit:
    """Fits the design to each row by least squares. A NaN is left out."""
    blocks = sorted(design.blocks, key=lambda levels: -levels.max()) or [np.zeros(values.shape[1], np.intp)]
    largest, *others = map(indicators, blocks)
    columns = [column for block in others for column in block.T[1:]]
    n_parts = 1 + values.size * (1 + len(columns)) // _CELLS_AT_ONCE
    fits = [_fit(part, design.is_test, largest, columns) for part in np.array_split(values, n_parts)]
    return Fit(*map(np.concatenate, zip(*fits, strict=True)))


def indicators(levels: Indices) -> Floats:
    """Returns a row for each sample and a column for each level, with 1 where the sample has the level."""
    return np.eye(levels.max() + 1)[levels]


def _fit(values: Floats, is_test: Mask, largest_block: Floats, other_columns: Sequence[Floats]) -> Fit:
    """Takes the blocks out of the values and of the condition, and regresses what is left.

    The largest block goes by its levels' means, so that hundreds of pairs cost no more than one.
    """
    is_present = ~np.isnan(values)
    level_sizes = is_present @ largest_block
    directions: list[Floats] = []

    def left_over(column: Floats) -> Floats:
        rest = np.where(is_present, column, 0.0)
        rest -= is_present * ((rest @ largest_block / np.maximum(level_sizes, 1)) @ largest_block.T)
        for direction in directions:
            rest -= direction * (direction * rest).sum(axis=1, keepdims=True)
        return rest

    df = is_present.sum(axis=1) - (level_sizes > 0).sum(axis=1) - 1.0
    for column in other_columns:
        rest = left_over(column)
        squares = (rest**2).sum(axis=1)
        directions.append(rest / np.sqrt(np.where(squares > _NOTHING_LEFT, squares, np.inf))[:, np.newaxis])
        df -= squares > _NOTHING_LEFT
    condition, response = left_over(is_test.astype(np.float64)), left_over(values)
    squares = (condition**2).sum(axis=1)
    df += squares <= _NOTHING_LEFT
    unscaled_variance = 1 / np.where(squares > _NOTHING_LEFT, squares, np.nan)
    effect = (condition * response).sum(axis=1) * unscaled_variance
    residuals = response - condition * np.nan_to_num(effect)[:, np.newaxis]
    variance = np.where(df > 0, (residuals**2).sum(axis=1) / np.maximum(df, 1), 0)
    return Fit(effect, unscaled_variance, variance, df)
