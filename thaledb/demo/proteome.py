"""A made-up proteome: the truth behind every simulated source."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

N_PROTEINS = 4000

# Each compartment's share of the proteins, and how far its log10 abundances lie above the average.
_COMPARTMENTS = {
    "CYT": (0.22, 0.2),
    "ER": (0.04, -0.1),
    "EXC": (0.08, -0.1),
    "GLG": (0.04, -0.3),
    "MT": (0.14, 0.0),
    "NCL": (0.16, -0.4),
    "PLTD": (0.17, 0.4),
    "PM": (0.08, -0.2),
    "PRX": (0.03, 0.1),
    "VAC": (0.04, 0.0),
}
_RESIDUES = np.array(list("ACDEFGHIKLMNPQRSTVWYAEGLLSSVKDRI"))  # the common ones more than once
_LOG10_SPREAD = 0.6


@dataclass(frozen=True)
class Proteome:
    """The simulated proteins. Each field has an entry for each protein."""

    loci: list[str]
    accessions: list[str]
    symbols: list[str]
    sequences: list[str]
    compartments: NDArray[np.str_]
    shares: NDArray[np.float64]
    """Each protein's share of the molecules in a whole plant."""

    @property
    def scale(self) -> int:
        """How many times the usual size the proteome is. Every source is scaled alike."""
        return len(self.loci) // N_PROTEINS

    @cached_property
    def lengths(self) -> NDArray[np.int64]:
        return np.array([len(sequence) for sequence in self.sequences])


def simulate_proteome(random: np.random.Generator, scale: int = 1) -> Proteome:
    """Draws N_PROTEINS x `scale` proteins, each with a compartment, an abundance and a sequence."""
    size, step = N_PROTEINS * scale, 10 if scale == 1 else 1
    frequencies, offsets = np.array(list(_COMPARTMENTS.values())).T
    compartment_indices = random.choice(len(_COMPARTMENTS), size, p=frequencies)
    abundances = 10 ** random.normal(offsets[compartment_indices], _LOG10_SPREAD)
    lengths = np.clip(random.lognormal(5.8, 0.45, size), 80, 1500).astype(int)
    return Proteome(
        # No real locus is numbered 90000 or above.
        loci=[f"AT{index % 5 + 1}G9{index // 5 * step:04}" for index in range(size)],
        accessions=[
            f"Z9SIM{index // 1000 % 10}{'ZYXWV'[index // 10_000]}{index % 1000:03}" for index in range(size)
        ],
        symbols=[f"SIM{index + 1}" for index in range(size)],
        sequences=["M" + "".join(random.choice(_RESIDUES, length - 1)) for length in lengths],
        compartments=np.array(list(_COMPARTMENTS))[compartment_indices],
        shares=abundances / abundances.sum(),
    )
