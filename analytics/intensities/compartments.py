"""A protein's change, parted into that of its compartment and that within it."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, row_means
from ..stats.linear_model import Design
from .changes import FEWEST_VALUES, Changes, compare_counts, compare_logarithms, has_enough_values
from .normalisation import common_levels, count_levels, count_offsets

FEWEST_MARKERS = 5


class Comparison(NamedTuple):
    """The changes of the proteins, of the compartments, and of the proteins within their compartments."""

    proteins: Changes
    compartments: Changes
    n_markers: Indices
    within: Changes


def compare_intensities(
    logs: Floats,
    n_peptides: Floats,
    compartments: Indices,
    design: Design,
    min_fold_change: float,
    with_trend: bool,
) -> Comparison:
    """Compares normalised logarithms. `compartments` numbers each protein's from 0, with -1 for none."""
    traits = [row_means(logs), np.nan_to_num(n_peptides)] if with_trend else []
    is_measured = has_enough_values(logs, design)
    markers, levels = _markers(np.where(is_measured, compartments, -1), compartments, logs.shape[1])
    for compartment, rows in markers.items():
        levels[compartment] = common_levels(logs[rows])
    return Comparison(
        compare_logarithms(logs, design, min_fold_change, traits),
        *_compare_levels(levels, markers, design, min_fold_change),
        compare_logarithms(logs - levels[compartments], design, min_fold_change, traits),
    )


def compare_spectra(
    counts: Floats, compartments: Indices, design: Design, min_fold_change: float, with_trend: bool
) -> Comparison:
    """Compares spectral counts, which are not yet normalised. `compartments` are as for intensities."""
    is_measured = (counts > 0).sum(axis=1) >= FEWEST_VALUES
    sizes = count_offsets(counts[is_measured], design.is_test)
    markers, levels = _markers(np.where(is_measured, compartments, -1), compartments, counts.shape[1])
    for compartment, rows in markers.items():
        levels[compartment] = count_levels(counts[rows]) - sizes
    is_located = ~np.isnan(levels[compartments, 0])
    within = np.full((len(Changes._fields), len(counts)), np.nan)
    within[:, is_located] = compare_counts(
        counts[is_located], sizes + levels[compartments[is_located]], design, min_fold_change, with_trend
    )
    return Comparison(
        compare_counts(counts, sizes, design, min_fold_change, with_trend),
        *_compare_levels(levels, markers, design, min_fold_change),
        Changes(*within),
    )


def _markers(measured: Indices, compartments: Indices, n_samples: int) -> tuple[dict[int, Indices], Floats]:
    """Returns the rows of each compartment that has enough markers, and an array for the levels of all.

    Its last row stays NaN, for the proteins of no compartment.
    """
    n_compartments = compartments.max(initial=-1) + 1
    rows = {compartment: np.flatnonzero(measured == compartment) for compartment in range(n_compartments)}
    enough = {compartment: own for compartment, own in rows.items() if len(own) >= FEWEST_MARKERS}
    return enough, np.full((n_compartments + 1, n_samples), np.nan)


def _compare_levels(
    levels: Floats, markers: dict[int, Indices], design: Design, min_fold_change: float
) -> tuple[Changes, Indices]:
    """Tests the compartments' levels, and counts their markers.

    The samples are the replicates. The markers are not, since they rise and fall together.
    """
    n_markers = np.array([len(markers.get(number, ())) for number in range(len(levels) - 1)], np.intp)
    return compare_logarithms(levels[:-1], design, min_fold_change, []), n_markers
