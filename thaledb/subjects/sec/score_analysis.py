"""The score of every pair that shares a run, and how well it does on known complexes that it has not seen."""

import pyarrow as pa

from ...engine.analysis import Analysis
from ...engine.cache import Tables
from ...loaders.report import Report


def _score_pairs(
    report: Report,
    max_complex_size: int,
    min_training_pairs: int,
    target_precision: float,
    min_score: float,
    first_seed: int,
    n_seeds: int,
    proteins: pa.Table,
    profiles: pa.Table,
    members: pa.Table,
    edges: pa.Table,
) -> Tables:
    from .score_training import ScoreJob, learn_and_score  # scikit-learn takes a second to import

    settings = max_complex_size, min_training_pairs, target_precision, min_score, first_seed, n_seeds
    return learn_and_score(ScoreJob(*settings, proteins, profiles, members, edges), report)


SCORES = Analysis(
    fills=("scored_protein", "scored_pair", "interaction_evaluation"),
    jobs="score_job",
    inputs={
        "proteins": "proteins_to_score",
        "profiles": "profiles_to_score",
        "members": "numbered_complex_members",
        "edges": "edges_among_known",
    },
    compute=_score_pairs,
)
