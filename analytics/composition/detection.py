"""A sample's composition from which proteins were detected in it.

A compartment that is enriched shows proteins that are otherwise too rare to be seen. A logistic regression
measures that for each compartment. The detected proteins are then weighed by abundance and enrichment.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Mask

# These three were fitted to other samples than those of the validation: see docs/validation.md.
_SCALE = np.exp(-1)
_COMPARTMENT_SD, _PROTEIN_SD = 0.5, 1.0  # what the model leaves unexplained, in natural logarithms

_TRAIT_PRECISIONS, _COMPARTMENT_PRECISION = [0.01, 1.0, 1.0, 1.0], 2.0  # of priors around 0
_Z_90, _UNSEEN_90 = 1.645, 2.3  # the proteins that may be missed where none is seen
_MOST_STEPS, _LONGEST_STEP, _CONVERGED = 100, 2, 1e-6


class Estimate(NamedTuple):
    """A sample's estimated composition: each compartment's share, with its 90% interval.

    A detected protein's share is `least_share` + its compartment's `npas_factor` x its NPAS.
    """

    share: Floats
    low: Floats
    high: Floats
    npas_factor: Floats
    least_share: float


class Proteome:
    """The proteins that have an NPAS, against which a sample's detected proteins are compared.

    `seen` is how many of the `n_datasets` hold each protein. A length may be NaN.
    """

    def __init__(
        self, npas: Floats, seen: Floats, n_datasets: int, lengths: Floats, compartments: Indices
    ) -> None:
        self._npas, self._compartments = npas, compartments
        is_known = lengths > 0
        log_lengths = np.log(
            np.where(is_known, lengths, np.median(lengths[is_known]) if is_known.any() else 1)
        )
        traits = np.array([np.log(npas), np.log((seen + 0.5) / (n_datasets - seen + 0.5)), log_lengths])
        self._traits = np.vstack([np.ones(len(npas)), traits - traits.mean(axis=1, keepdims=True)])

    def estimate(self, is_detected: Mask, n_others: Indices) -> Estimate:
        """Estimates each compartment's share of a sample, from which of the proteins were detected in it.

        `n_others` counts, for each compartment, the detected proteins that have no NPAS.
        """
        n_detected, n_compartments = int(is_detected.sum()), len(n_others)
        coverage, enrichments = n_detected / len(is_detected), np.zeros(n_compartments)
        if 0 < coverage < 1:
            # The last few proteins that a nearly whole proteome lacks say nothing of its abundant ones.
            enrichments = self._enrichments(is_detected, n_compartments) * (1 - coverage**8)
        factors = _SCALE * np.exp(enrichments)
        amounts = factors[self._compartments] * self._npas
        # To be detected at all, a protein must reach about the amount at which the list would end.
        least = (
            0.0 if n_detected == len(amounts) else -np.partition(-amounts, n_detected)[n_detected] / _SCALE
        )
        compartments, weights = self._compartments[is_detected], least + amounts[is_detected]
        sums = np.bincount(compartments, weights, n_compartments) + least * n_others
        squares = np.bincount(compartments, weights**2, n_compartments) + least**2 * n_others
        total = sums.sum()
        share = sums / total
        low, high = _interval(share, squares / np.where(sums > 0, sums, 1) ** 2)
        low = np.minimum(low, sums / (total + _UNSEEN_90 * least))
        high = np.maximum(high, (sums + _UNSEEN_90 * least) / (total + _UNSEEN_90 * least))
        return Estimate(share, low, high, factors / total, float(least / total))

    def _enrichments(self, is_detected: Mask, n_compartments: int) -> Floats:
        """Fits the logistic regression by Newton's method, and returns each compartment's coefficient.

        That is the compartment's term in the log odds of detection.
        """
        traits, compartments, n_traits = self._traits, self._compartments, len(self._traits)
        precision = np.array(_TRAIT_PRECISIONS + [_COMPARTMENT_PRECISION] * n_compartments)
        terms = np.zeros(n_traits + n_compartments)
        terms[0] = np.log(is_detected.sum() / (~is_detected).sum())
        for _ in range(_MOST_STEPS):
            probability = (1 + np.tanh((terms[:n_traits] @ traits + terms[n_traits:][compartments]) / 2)) / 2
            residuals, weighted = is_detected - probability, traits * (probability * (1 - probability))
            cross_terms = np.array([np.bincount(compartments, row, n_compartments) for row in weighted])
            hessian = np.block(
                [[weighted @ traits.T, cross_terms], [cross_terms.T, np.diag(cross_terms[0])]]
            ) + np.diag(precision)
            gradient = (
                np.append(traits @ residuals, np.bincount(compartments, residuals, n_compartments))
                - precision * terms
            )
            step = np.linalg.solve(hessian, gradient)
            terms += step / max(1, np.abs(step).max() / _LONGEST_STEP)
            if np.abs(step).max() < _CONVERGED:
                break
        return terms[n_traits:]


def _interval(share: Floats, concentration: Floats) -> tuple[Floats, Floats]:
    """Returns the bounds of each share's 90% interval, which is symmetric in the log odds.

    A compartment that rests on few proteins has a high `concentration`, and is less certain.
    """
    variance = _COMPARTMENT_SD**2 + _PROTEIN_SD**2 * concentration
    of_others = (
        np.maximum((share**2 * variance).sum() - share**2 * variance, 0) / np.maximum(1 - share, 1e-6) ** 2
    )
    factor = np.exp(_Z_90 * np.sqrt(variance + of_others))
    return share / (share + (1 - share) * factor), share / (share + (1 - share) / factor)
