"""Simulated time courses of a few proteins."""

import numpy as np

from thaledb.demo.folder import DemoFolder
from thaledb.demo.proteome import Proteome


def write_sources(demo: DemoFolder, proteome: Proteome, random: np.random.Generator) -> None:
    """Adds one `decay` source to the demo."""
    half_lives = dict(zip(proteome.loci[:50], random.lognormal(4, 1, 50), strict=True))
    rows = [(locus, hours, 0.5 ** (hours / own)) for locus, own in half_lives.items() for hours in (6, 24)]
    demo.add_source(
        "decay", "decay", demo.write_table("simulated_decay.tsv", ["protein", "hours", "remaining"], rows)
    )
