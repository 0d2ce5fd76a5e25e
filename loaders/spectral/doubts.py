"""Warnings that what was read as spectral counts is something else."""

import re

import numpy as np

from ..columns.annotation_columns import may_name_a_sample
from ..columns.count_matrix import SampleCounts
from ..columns.quantities import RAW_FILE_ENDING, looks_like_logarithms, quantity_of
from ..columns.sample_names import holds_counts
from ..errors import listed
from ..table import Table
from ..table.numbers import Floats

_ADVICE = 'Use kind = "intensities": as counts, they give wrong spectra and NSAF.'
_HIGHEST_USUAL_COUNT, _HIGHEST_COUNT = 1000, 1_000_000
_FEWEST_TO_JUDGE = 3


def warn_of_other_numbers(table: Table, found: SampleCounts, are_guessed: bool) -> None:
    """Warns if the counts look like intensities or logarithms, or guessed samples like scores."""
    by_sample = np.split(
        found.counts[np.argsort(found.positions)], np.cumsum(np.bincount(found.positions))[:-1]
    )
    alike = [name for name, own in zip(found.samples, by_sample, strict=True) if _are_intensities(name, own)]
    if alike:
        table.report.warn(
            f"The numbers in {listed(alike, limit=4)} look like intensities, or their logarithms. {_ADVICE}",
            table.header_line,
        )
    headed = [name for name in found.samples if name in table.names and not holds_counts(name)]
    if are_guessed and (odd := [name for name in headed if not may_name_a_sample(name)]):
        table.report.warn(
            f"{listed(odd)}: read as samples, but headed like scores or identifiers. Name the samples with "
            "`samples = [...]`.",
            table.header_line,
        )


def _are_intensities(name: str, counts: Floats) -> bool:
    if np.median(counts) > _HIGHEST_USUAL_COUNT or counts.max() > _HIGHEST_COUNT:
        return True
    is_fractional = (counts % 1 > 0).mean() > 0.5
    if quantity_of(name, by_words=is_fractional) or (
        is_fractional and re.search(f"(?i){RAW_FILE_ENDING}$", name)
    ):
        return True
    return bool(is_fractional and len(counts) >= _FEWEST_TO_JUDGE and looks_like_logarithms(counts))
