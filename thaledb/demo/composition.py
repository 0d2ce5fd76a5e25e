"""Simulated SRM of a panel of markers, in three replicates of each step of a purification of mitochondria."""

import re

import numpy as np

from .abundance import CONDITIONS, PREPARATIONS, enriched
from .folder import DemoFolder
from .proteome import Proteome

_PANEL, _REPLICATES, _LOG_NOISE = 6, 3, 0.15


def write_srm_sources(demo: DemoFolder, proteome: Proteome, random: np.random.Generator) -> None:
    """Writes the SRM peak areas of a panel of markers, and adds the contrast of pure against leaf."""
    panel = []
    for code in np.unique(proteome.compartments):
        members = np.flatnonzero(proteome.compartments == code)
        # As in the paper, a compartment's markers stand for its whole abundance.
        distances = np.abs(np.log(proteome.shares[members] / proteome.shares[members].sum() * 150))
        panel += members[np.argsort(distances)[: _PANEL * proteome.scale]].tolist()
    rows = [
        (
            proteome.loci[index],
            re.findall("[^KR]{7}", proteome.sequences[index])[0] + "K",
            ion,
            f"simulated_{name}_{replicate + 1}",
            f"{area:.0f}",
        )
        for name in CONDITIONS
        for amounts in [enriched(proteome, PREPARATIONS[name])]
        for replicate in range(_REPLICATES)
        for index in panel
        for ion, area in zip(
            ("y4", "y5", "y6"), 1e9 * amounts[index] * random.lognormal(0, _LOG_NOISE, 3), strict=True
        )
    ]
    path = demo.write_table(
        "simulated_srm.csv",
        ["Protein Name", "Peptide Sequence", "Fragment Ion", "Replicate Name", "Area"],
        rows,
    )
    demo.add_source(
        "srm",
        "srm",
        path,
        conditions={f"simulated_{short}": f"simulated_{name}_*" for name, short in CONDITIONS.items()},
    )
    demo.add_contrast("pure_vs_leaf", "simulated_pure", "simulated_leaf")
