"""The Python steps of a rebuild, between those that are SQL. A new one is a module and a line here."""

from . import abundance, interaction_score, n15_contrasts, networks, sec_pairs, spatial
from .analysis import Analysis

ANALYSES: list[Analysis] = [
    abundance.DETECTION,
    abundance.DISTRIBUTION,
    sec_pairs.PAIRS,
    networks.CENTRALITIES,
    networks.MODULES,
    networks.RANDOM_BASELINE,
    interaction_score.SCORES,
    spatial.RESOLUTION,
    spatial.LOCALISATION,
    spatial.CLASSES,
    n15_contrasts.TESTS,
]
