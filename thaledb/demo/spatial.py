"""A simulated density gradient in two replicates, in which each compartment has a peak of its own."""

import numpy as np

from .folder import DemoFolder
from .proteome import Proteome

_N_PROTEINS, _N_FRACTIONS = 900, 8
_LOG_NOISE, _MISSING = 0.3, 0.02


def write_spatial_sources(demo: DemoFolder, proteome: Proteome, random: np.random.Generator) -> None:
    """Writes the two replicates of the gradient, and adds them to the manifest as one map."""
    chosen = np.sort(random.choice(len(proteome.loci), _N_PROTEINS * proteome.scale, replace=False))
    compartments, compartment_index = np.unique(proteome.compartments[chosen], return_inverse=True)
    for replicate in (1, 2):
        apexes, widths = (
            random.permutation(np.linspace(0, _N_FRACTIONS - 1, len(compartments))),
            random.uniform(1, 2, len(compartments)),
        )
        peaks = 0.1 + np.exp(
            -(((np.arange(_N_FRACTIONS) - apexes[:, np.newaxis]) / widths[:, np.newaxis]) ** 2) / 2
        )
        values = 1e9 * proteome.shares[chosen, np.newaxis] * peaks[compartment_index]
        values *= random.lognormal(0, _LOG_NOISE, values.shape)
        rows = [
            (
                proteome.loci[index],
                random.integers(2, 30),
                *("" if random.random() < _MISSING else f"{x:.1f}" for x in row),
            )
            for index, row in zip(chosen, values, strict=True)
        ]
        header = ["Protein", "Unique peptides", *(f"F{number}" for number in range(1, _N_FRACTIONS + 1))]
        demo.write_table(f"spatial/simulated_gradient_{replicate}.tsv", header, rows)
    keys = {"join": "shared", "row_normalisation": "sum", "markers": "simulated_curated"}
    demo.add_source("map", "spatial", "spatial/simulated_gradient_*.tsv", **keys)
