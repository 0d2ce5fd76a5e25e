"""Which known complexes are present in each condition."""

import pyarrow as pa

from ...engine.analysis import Analysis
from ...engine.cache import Tables
from ...loaders.report import Report


def _detect_complexes(
    report: Report,
    condition: str,
    fdr: float,
    seed: int,
    runs: pa.Table,
    profiles: pa.Table,
    members: pa.Table,
) -> Tables:
    from .complex_detection import detect_complexes  # Numba takes a while to import
    from .condition_profiles import ConditionProfiles

    return detect_complexes(ConditionProfiles(report, condition, runs, profiles), members, fdr, seed, report)


COMPLEXES = Analysis(
    fills=("complex_test", "complex_peak", "complex_peak_member", "complex_candidate", "sec_alignment"),
    jobs="detection_jobs",
    inputs={
        "runs": "runs_of_condition",
        "profiles": "profiles_of_condition",
        "members": "members_in_condition",
    },
    compute=_detect_complexes,
)
