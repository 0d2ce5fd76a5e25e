"""The labelling efficiency and the amounts of both forms, from the seven peaks of each pair."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Mask
from .atoms import NATURAL_15N
from .envelopes import HEAVY_M, HEAVY_M_MINUS_1, HEAVY_PEAKS, LIGHT_M, LIGHT_PEAKS, Envelopes

_LOWEST_EFFICIENCY, _N_HALVINGS = 0.5, 22
_STRONG_SHARE, _FEWEST_STRONG, _MOST_STRONG = 0.25, 10, 500
# An unlabelled sample has something at the heavy masses of a few peptides by chance.
_CHANCE_SHARE, _CLEAN_COSINE, FAINT = 0.1, 0.98, 0.05


class Amounts(NamedTuple):
    """Each pair's amounts of both forms, and the cosine similarity of each form's peaks to theory."""

    light: Floats
    heavy: Floats
    cs_light: Floats
    cs_heavy: Floats
    expected: Floats
    """The peaks that the two amounts would give."""


def cosines(observed: Floats, theory: Floats) -> Floats:
    """Returns the cosine similarity of each observed row to the same row of `theory`.

    It is NaN where nothing was observed, or a peak was not measured.
    """
    lengths = np.linalg.norm(observed, axis=1) * np.linalg.norm(theory, axis=1)
    return np.asarray(np.minimum((observed * theory).sum(axis=1) / np.where(lengths > 0, lengths, np.nan), 1))


def amounts(
    atoms: Indices, peaks: Floats, efficiency: float, is_resolved: bool, n_summed: Indices
) -> Amounts:
    """Computes the amounts of each pair's light and heavy form, corrected for the labelling efficiency.

    `n_summed` is how many peaks, from M on, were added up to give the value at M. It is 1 unless the values
    are totals.
    """
    envelopes = Envelopes(atoms)
    light, heavy = (envelopes.of_pair(each, is_resolved) for each in (NATURAL_15N, efficiency))
    is_summed = np.arange(3) < n_summed[:, np.newaxis]
    (a, b), (c, d) = (
        [(form[:, columns] * is_summed).sum(axis=1) for form in (light, heavy)]
        for columns in (LIGHT_PEAKS, HEAVY_PEAKS)
    )
    at_light, at_heavy = np.nan_to_num(peaks[:, [LIGHT_M, HEAVY_M]]).T
    # Each form has a share in the other's peak, which matters for short peptides and poor labelling.
    of_light = np.maximum((d * at_light - b * at_heavy) / (a * d - b * c), 0)
    of_heavy = np.maximum((a * at_heavy - c * at_light) / (a * d - b * c), 0)
    return Amounts(
        of_light,
        of_heavy,
        cosines(peaks[:, LIGHT_PEAKS], light[:, LIGHT_PEAKS]),
        cosines(peaks[:, HEAVY_PEAKS], heavy[:, HEAVY_PEAKS]),
        of_light[:, np.newaxis] * light + of_heavy[:, np.newaxis] * heavy,
    )


def efficiencies(atoms: Indices, peaks: Floats, is_small: Mask, is_heavy: Mask, is_resolved: bool) -> Floats:
    """Estimates the labelling efficiency of each pair from the ratio of its heavy M-1 to its heavy M.

    Only the strong, small and clean heavy forms get a value; the rest get NaN. `is_heavy` says which were
    identified in that form, and so are certain to be one.
    """
    light, below, heavy = np.nan_to_num(peaks[:, LIGHT_M]), peaks[:, HEAVY_M_MINUS_1], peaks[:, HEAVY_M]
    is_measured = is_small & ~np.isnan(below) & (light + heavy > 0)
    rows = np.flatnonzero(is_measured & (heavy > FAINT * light))
    # M+1 and M+2 hardly depend on the efficiency, so a typical one will do to tell a clean form.
    theory = Envelopes(atoms[rows]).of_pair(0.97, is_resolved)[:, HEAVY_PEAKS]
    rows = rows[~(cosines(peaks[rows, HEAVY_PEAKS], theory) < _CLEAN_COSINE)]
    if len(rows) < _CHANCE_SHARE * is_measured.sum():
        rows = rows[is_heavy[rows]]
    rows = strongest(rows, heavy)

    envelopes = Envelopes(atoms[rows])
    natural = envelopes.of_pair(NATURAL_15N, is_resolved)
    without_light = peaks[rows] - natural * (light[rows] / natural[:, LIGHT_M])[:, np.newaxis]
    low, high = np.full(len(rows), _LOWEST_EFFICIENCY), np.ones(len(rows))
    for _ in range(_N_HALVINGS):
        shares = envelopes.of_pair(middle := (low + high) / 2, is_resolved)
        is_too_low = (
            shares[:, HEAVY_M_MINUS_1] * without_light[:, HEAVY_M]
            > shares[:, HEAVY_M] * without_light[:, HEAVY_M_MINUS_1]
        )
        low, high = np.where(is_too_low, middle, low), np.where(is_too_low, high, middle)
    estimates = np.full(len(peaks), np.nan)
    estimates[rows] = high
    return estimates


def strongest(rows: Indices, strength: Floats) -> Indices:
    """Returns the strongest quarter of these rows: at least 10, if there are as many, and at most 500."""
    count = int(np.clip(_STRONG_SHARE * len(rows), _FEWEST_STRONG, _MOST_STRONG))
    return rows[np.argsort(-strength[rows], kind="stable")[:count]]
