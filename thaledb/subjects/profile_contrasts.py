"""What the contrasts of gels and of gradients share: their labels, and what users must be told of a test."""

from collections.abc import Sequence
from itertools import combinations, compress
from typing import TYPE_CHECKING

import numpy as np

from ..analytics.arrays import Floats, Mask
from ..analytics.profiles.labels import FEWEST_REPLICATES, Labels
from ..analytics.profiles.shares import agreement, as_shares
from ..loaders.errors import counted, listed, quoted
from ..loaders.report import Report

if TYPE_CHECKING:
    from ..analytics.profiles.change_test import ProfileTest

_LEAST_AGREEMENT = 0.5


class ProfileContrast:
    """One contrast's runs or maps, of which the test's come first."""

    def __init__(
        self, report: Report, name: str, noun: str, replicates: Sequence[str], is_test: Mask
    ) -> None:
        self.report, self.noun, self.replicates, self.is_test = report, noun, replicates, is_test
        self.title = f"the contrast {quoted(name)}"
        self.sizes = int(is_test.sum()), int((~is_test).sum())

    def warn(self, message: str) -> None:
        self.report.warn(f"In {self.title}, {message}")

    def labels(self, paired: bool) -> Labels:
        """Returns the labels, and says which replicates are pairs."""
        n_test, n_control = self.sizes
        if paired and n_test != n_control:
            self.warn(
                f"{counted(n_test, self.noun)} cannot be paired with {n_control}, and were tested unpaired."
            )
        elif paired:
            pairs = zip(self.replicates[:n_test], self.replicates[n_test:], strict=True)
            shown = ", ".join(f"{quoted(one)} with {quoted(other)}" for one, other in pairs)
            self.report.info(f"In {self.title}, the pairs are {shown}.")
        return Labels(self.is_test, paired and n_test == n_control)

    def check_replicates(self, values: Floats) -> None:
        """Warns of replicates that are copies, or whose profiles are unlike the others'."""
        for one, other in combinations(range(len(self.replicates)), 2):
            if np.array_equal(values[:, one], values[:, other], equal_nan=True):
                self.warn(
                    f"{quoted(self.replicates[one])} and {quoted(self.replicates[other])} have the same "
                    "values. "
                    "No p-value that rests on a copy holds. If they are in one file, give each its "
                    "`fractions`."
                )
        is_unlike = agreement(np.sqrt(as_shares(np.nan_to_num(values)))) < _LEAST_AGREEMENT
        if is_unlike.any():
            self.warn(
                f"most profiles of {listed(compress(self.replicates, is_unlike))} are unlike those of the "
                "other "
                f"{self.noun}s. The test needs the same fractions in the same order."
            )

    def account_for(self, test: "ProfileTest", is_compared: Mask, advice: str) -> None:
        """Says how many proteins were not compared or not tested, and why."""
        from ..analytics.profiles.change_test import FEWEST_PROTEINS

        n_tested, n_compared = int((~np.isnan(test.p_value)).sum()), int(is_compared.sum())
        if not n_compared:
            self.warn(
                "no protein has a profile in both conditions. Do the files use the same kind of identifier?"
            )
        elif min(self.sizes) < FEWEST_REPLICATES:
            self.warn(
                f"profiles have distances but no p-values. The test needs two {self.noun}s of each "
                "condition, and "
                f"there are {self.sizes[0]} and {self.sizes[1]}. {advice}"
            )
        elif not n_tested:
            self.warn(
                f"profiles have distances but no p-values. The test needs {FEWEST_PROTEINS} proteins that "
                "are in "
                f"two {self.noun}s of each condition and vary between them."
            )
        reason = f", as seen in too few {self.noun}s or fractions" * bool(n_tested)
        self.report.info(
            f"In {self.title}, the profiles of {counted(n_tested, 'protein')} were tested. Not "
            f"tested{reason}: "
            f"{n_compared - n_tested:,}. Not seen in both conditions: {len(is_compared) - n_compared:,}."
        )
