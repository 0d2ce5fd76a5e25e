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
    max_false_share: float,
    first_seed: int,
    n_seeds: int,
    proteins: pa.Table,
    profiles: pa.Table,
    members: pa.Table,
    edges: pa.Table,
    paxdb: pa.Table,
    markers: pa.Table,
) -> Tables:
    from .score_training import ScoreJob, learn_and_score  # SciPy is slow to import

    settings = max_complex_size, min_training_pairs, target_precision, min_score, max_false_share
    tables = proteins, profiles, members, edges, paxdb, markers
    return learn_and_score(ScoreJob(*settings, first_seed, n_seeds, *tables), report)


SCORES = Analysis(
    fills=(
        "scored_protein",
        "leading_pair",
        "packed_score",
        "interaction_evaluation",
        "interaction_false_share",
    ),
    jobs="score_job",
    inputs={
        "proteins": "proteins_to_score",
        "profiles": "profiles_to_score",
        "members": "numbered_complex_members",
        "edges": "edges_among_known",
        "paxdb": "paxdb_of_profiles",
        "markers": "markers_of_profiles",
    },
    compute=_score_pairs,
)
