"""The score of every pair that shares a run, and how well it does on known complexes that it has not seen."""

from typing import Any

import pyarrow as pa

from ...loaders.report import Report
from .analysis import Analysis


def _score(report: Report, **job: Any) -> dict[str, pa.Table]:
    from .score_tables import ScoreJob, learn_and_score  # scikit-learn takes a second to import

    return learn_and_score(ScoreJob(**job), report)


SCORES = Analysis(
    fills=("scored_protein", "scored_pair", "interaction_evaluation"),
    jobs="""
        select
            setting_number('max_complex_size')::integer as max_complex_size,
            setting_number('min_training_pairs')::integer as min_training_pairs,
            setting_number('target_precision') as target_precision,
            setting_number('min_interaction_score') as min_score,
            setting_number('seed')::integer as first_seed,
            setting_number('fold_seeds')::integer as n_seeds
        where exists (from sec_run) and exists (from known_complex_member)
    """,
    inputs={
        "proteins": """
            select protein_id, coalesce(min(mass_da), 0) as mass_da
            from sec_protein join sec_rule using (run)
            group by protein_id having bool_or(n_fractions >= min_points)
            order by protein_id
        """,
        "profiles": """
            select run, min_points, protein_id, intensities
            from sec_profile join sec_rule using (run)
            order by run, protein_id
        """,
        "members": """
            select
                dense_rank() over (order by source, complex) as complex,
                count(*) over (partition by source, complex) as size,
                protein_id
            from known_complex_member
            order by all
        """,
        "edges": """
            with known as (select protein_id from known_complex_member)
            select distinct protein_a, protein_b from network_edge
            where protein_a in (from known) and protein_b in (from known)
            order by all
        """,
    },
    compute=_score,
)
