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
    from threadpoolctl import threadpool_limits

    from .complex_detection import detect_complexes  # Numba takes a while to import
    from .condition_profiles import ConditionProfiles

    # One thread for each product keeps the digits the same whatever the number of processors.
    with threadpool_limits(1):
        aligned = ConditionProfiles(report, condition, runs, profiles)
        return detect_complexes(aligned, members, fdr, seed, report)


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
