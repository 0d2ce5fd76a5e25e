"""The whole envelope as a sum of a light form and one that is labelled to an unknown degree."""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices
from .atoms import C13_STEP_DA, N15_STEP_DA, NATURAL_15N
from .envelopes import Envelopes

BINS_ABOVE_HEAVY = 3

_GRID = np.linspace(0.04, 1, 49)  # below it, a labelled form cannot be told from a light one
_N_HALVINGS = 8
_MOST_13C = 3


class Fit(NamedTuple):
    """Each ion's 15N enrichment, the amounts of its forms, and the envelope that these predict."""

    enrichment: Floats
    amounts: Floats
    """A column for the light form, the labelled one, and the standard if there is one."""
    expected: Floats


def bin_masses_da(n_labelled: int) -> tuple[Floats, Floats]:
    """Returns the least and the greatest mass by which each bin may lie above the light M.

    A bin is a range, since its extra neutrons may be those of 15N or of 13C.
    """
    neutrons = np.arange(n_labelled + BINS_ABOVE_HEAVY + 1)
    fewest, most = np.maximum(neutrons - n_labelled - 1, 0), np.minimum(neutrons, _MOST_13C)
    low, high = (neutrons * N15_STEP_DA + n_13c * (C13_STEP_DA - N15_STEP_DA) for n_13c in (fewest, most))
    return low, high


def fit_envelopes(atoms: Indices, observed: Floats, enrichment: float | None, standard: float | None) -> Fit:
    """Fits each ion's observed envelope as a sum of a light and a labelled form, by least squares.

    `observed` has a column for each bin from the light M on; NaN ends a row. `enrichment` is fitted unless it
    is given. `standard` is the enrichment of a third form, if the sample has one.
    """
    envelopes, is_measured, values = Envelopes(atoms), ~np.isnan(observed), np.nan_to_num(observed)

    def shape(share: float | Floats) -> Floats:
        return np.asarray(envelopes.binned(share)[:, : observed.shape[1]] * is_measured)

    light, others = shape(NATURAL_15N), [] if standard is None else [shape(standard)]

    def fitted(share: float | Floats) -> tuple[Floats, Floats]:
        shapes = np.stack([light, shape(share), *others], axis=1)
        amounts = _non_negative_fit(shapes, values)
        return amounts, np.einsum("pf,pfb->pb", amounts, shapes)

    def squared_error(share: float | Floats) -> Floats:
        return np.asarray(((fitted(share)[1] - values) ** 2).sum(axis=1))

    if enrichment is not None:
        return Fit(np.full(len(atoms), enrichment), *fitted(enrichment))
    grid_errors = np.array([squared_error(share) for share in _GRID])
    best, least_error, step = _GRID[grid_errors.argmin(axis=0)], grid_errors.min(axis=0), _GRID[1] - _GRID[0]
    for _ in range(_N_HALVINGS):
        step /= 2
        for candidate in np.clip([best - step, best + step], _GRID[0], 1):
            is_better = (error := squared_error(candidate)) < least_error
            best, least_error = np.where(is_better, candidate, best), np.minimum(error, least_error)
    return Fit(best, *fitted(best))


def _non_negative_fit(shapes: Floats, values: Floats) -> Floats:
    """Returns the amounts of the shapes, none negative, that fit each row of values by least squares.

    With two or three shapes it is quickest to try every subset of them.
    """
    gram, overlap = shapes @ shapes.transpose(0, 2, 1), np.einsum("pfb,pb->pf", shapes, values)
    n_shapes = shapes.shape[1]
    gram += 1e-12 * np.eye(n_shapes)  # the labelled form may be the same as the standard
    best, most_explained = np.zeros_like(overlap), np.zeros(len(values))
    for subset in (
        list(each) for size in range(n_shapes) for each in combinations(range(n_shapes), size + 1)
    ):
        amounts = np.zeros_like(overlap)
        amounts[:, subset] = np.linalg.solve(gram[:, subset][:, :, subset], overlap[:, subset, np.newaxis])[
            ..., 0
        ]
        explained = (amounts * overlap).sum(axis=1)
        is_better = (amounts >= 0).all(axis=1) & (explained > most_explained)
        best[is_better], most_explained[is_better] = amounts[is_better], explained[is_better]
    return np.asarray(best)
