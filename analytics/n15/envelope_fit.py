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
    enrichment: Floats
    amounts: Floats
    """A column for the light form, the labelled one, and the standard if there is one."""
    expected: Floats


def bin_masses_da(n_labelled: int) -> tuple[Floats, Floats]:
    """How far above the light M each bin may lie, since its neutrons may be of 15N or of 13C."""
    neutrons = np.arange(n_labelled + BINS_ABOVE_HEAVY + 1)
    fewest, most = np.maximum(neutrons - n_labelled - 1, 0), np.minimum(neutrons, _MOST_13C)
    low, high = (neutrons * N15_STEP_DA + n_13c * (C13_STEP_DA - N15_STEP_DA) for n_13c in (fewest, most))
    return low, high


def fit_envelopes(atoms: Indices, observed: Floats, enrichment: float | None, standard: float | None) -> Fit:
    """By least squares. `observed` has a column for each bin from the light M on; NaN ends a row.

    `enrichment` is fitted unless it is given. `standard` is that of a third form, if the sample has one.
    """
    envelopes, is_measured, values = Envelopes(atoms), ~np.isnan(observed), np.nan_to_num(observed)

    def shape(share: float | Floats) -> Floats:
        return np.asarray(envelopes.binned(share)[:, : observed.shape[1]] * is_measured)

    light, others = shape(NATURAL_15N), [] if standard is None else [shape(standard)]

    def fitted(share: float | Floats) -> tuple[Floats, Floats]:
        shapes = np.stack([light, shape(share), *others], axis=1)
        found = _non_negative_fit(shapes, values)
        return found, np.einsum("pf,pfb->pb", found, shapes)

    def misfit(share: float | Floats) -> Floats:
        return np.asarray(((fitted(share)[1] - values) ** 2).sum(axis=1))

    if enrichment is not None:
        return Fit(np.full(len(atoms), enrichment), *fitted(enrichment))
    misfits = np.array([misfit(share) for share in _GRID])
    best, least, step = _GRID[misfits.argmin(axis=0)], misfits.min(axis=0), _GRID[1] - _GRID[0]
    for _ in range(_N_HALVINGS):
        step /= 2
        for tried in np.clip([best - step, best + step], _GRID[0], 1):
            is_better = (found := misfit(tried)) < least
            best, least = np.where(is_better, tried, best), np.minimum(found, least)
    return Fit(best, *fitted(best))


def _non_negative_fit(shapes: Floats, values: Floats) -> Floats:
    """With two or three shapes it is quickest to try every subset of them."""
    gram, overlap = shapes @ shapes.transpose(0, 2, 1), np.einsum("pfb,pb->pf", shapes, values)
    n_shapes = shapes.shape[1]
    gram += 1e-12 * np.eye(n_shapes)  # the labelled form may be the same as the standard
    best, most_explained = np.zeros_like(overlap), np.zeros(len(values))
    for chosen in (
        list(each) for size in range(n_shapes) for each in combinations(range(n_shapes), size + 1)
    ):
        found = np.zeros_like(overlap)
        found[:, chosen] = np.linalg.solve(gram[:, chosen][:, :, chosen], overlap[:, chosen, np.newaxis])[
            ..., 0
        ]
        explained = (found * overlap).sum(axis=1)
        is_better = (found >= 0).all(axis=1) & (explained > most_explained)
        best[is_better], most_explained[is_better] = found[is_better], explained[is_better]
    return np.asarray(best)
