"""Isotope envelopes of many peptides at once, at any share of 15N."""

import numpy as np
from scipy.special import gammaln, xlog1py, xlogy

from ..arrays import Floats, Indices
from .atoms import ABUNDANCES, C13_STEP_DA, CARBON, LABELLED, N15_STEP_DA, NATURAL_15N, NITROGEN

# The seven peaks of a pair: the light M to M+2, and the heavy M-1 to M+2.
LIGHT_M, HEAVY_M_MINUS_1, HEAVY_M = 0, 3, 4
LIGHT_PEAKS, HEAVY_PEAKS = slice(0, 3), slice(4, 7)
_N_13C = np.array([0, 1, 2, 0, 0, 1, 2])

_NEGLIGIBLE = 1e-12


def pair_offsets(n_labelled: Indices) -> tuple[Indices, Floats]:
    """Returns how far the seven peaks of each pair lie above the light M, in neutrons and in daltons."""
    n_15n = np.outer(n_labelled, [0, 0, 0, 1, 1, 1, 1]) - [0, 0, 0, 1, 0, 0, 0]
    return n_15n + _N_13C, n_15n * N15_STEP_DA + _N_13C * C13_STEP_DA


class Envelopes:
    """The theoretical isotope envelopes of peptides, given as a row of atom counts for each.

    The methods take the 15N enrichment as one number, or as one for each peptide.
    """

    def __init__(self, atoms: Indices) -> None:
        self.atoms, self.n_labelled = atoms, atoms[:, LABELLED]
        # A product of the atoms' polynomials, as a sum of the logarithms of their Fourier transforms.
        size = 32 + 2 * (int(atoms.sum(axis=1).max(initial=0)) // 100)
        logs = np.log([np.fft.rfft(each, size) for each in ABUNDANCES])
        unlabelled = np.maximum(np.fft.irfft(np.exp(atoms @ logs), size), 0)
        width = int(np.flatnonzero(unlabelled.max(axis=0, initial=0) > _NEGLIGIBLE).max(initial=0)) + 1
        self._unlabelled = unlabelled[:, : max(width, 5)]

    def binned(self, enrichment: float | Floats) -> Floats:
        """Returns the share of each peptide's envelope at each nominal mass, from the light M on."""
        return _convolved(_binomial(self.n_labelled, enrichment), self._unlabelled)

    def of_pair(self, enrichment: float | Floats, is_resolved: bool) -> Floats:
        """Returns the share of each peptide's envelope in each of the seven peaks of its pair.

        A peak is its whole bin of nominal mass or, if `is_resolved`, only what has its exact mass.
        """
        neutrons = pair_offsets(self.n_labelled)[0]
        if not is_resolved:
            return np.take_along_axis(self.binned(enrichment), neutrons, axis=1)
        atoms = self.atoms
        nitrogen = _convolved(
            _binomial(self.n_labelled, enrichment), _binomial(atoms[:, NITROGEN], NATURAL_15N)
        )
        carbon = _binomial(atoms[:, CARBON], ABUNDANCES[CARBON][1])
        lightest = np.log(
            [1 if kind in (CARBON, NITROGEN) else each[0] for kind, each in enumerate(ABUNDANCES)]
        )
        shares = np.take_along_axis(nitrogen, neutrons - _N_13C, axis=1) * carbon[:, _N_13C]
        return np.asarray(shares * np.exp(atoms @ lightest)[:, np.newaxis])


def _binomial(n: Indices, chance: float | Floats) -> Floats:
    """Returns, for each count of atoms in `n`, the probabilities that 0, 1, 2 and more of them are heavy."""
    heavy = np.arange(max(n.max(initial=0), 2) + 1)
    light, chances = n[:, np.newaxis] - heavy, np.reshape(chance, (-1, 1))
    log_factorials, rest = gammaln(heavy + 1), np.maximum(light, 0)
    ways = log_factorials[n, np.newaxis] - log_factorials - log_factorials[rest]
    return np.where(light >= 0, np.exp(ways + xlogy(heavy, chances) + xlog1py(rest, -chances)), 0)


def _convolved(a: Floats, b: Floats) -> Floats:
    """Convolves each row of `a` with the same row of `b`."""
    total, columns = np.zeros((a.shape[1] + b.shape[1] - 1, len(a))), np.ascontiguousarray(a.T)
    for shift, weights in enumerate(np.ascontiguousarray(b.T)):
        total[shift : shift + len(columns)] += columns * weights
    return total.T
