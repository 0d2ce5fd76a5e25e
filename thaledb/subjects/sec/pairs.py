"""The correlated pairs of each run."""

import numpy as np
import pyarrow as pa

from ...engine.analysis import Analysis
from ...loaders.report import Report
from ..arrow_columns import matrix


def _correlate(
    _: Report,
    run: str,
    min_points: int,
    min_r: float,
    inside_window: bool,
    high_confidence_r: float,
    max_apex_distance: int,
    is_heavy_last: bool,
    proteins: pa.Table,
    fractions: pa.Table,
) -> dict[str, pa.Table]:
    from ...analytics.sec.correlation import Pairs, correlated_pairs

    numbers = proteins["profile_number"].to_numpy()
    # A window starts at the heavy end, so a run that is numbered from the other is turned round.
    sign = -1 if is_heavy_last else 1
    window_ends, apexes = sign * proteins["window_end"].to_numpy(), proteins["apex_fraction"].to_numpy()
    windows = np.searchsorted(sign * fractions["fraction"].to_numpy()[::sign], window_ends, side="right")

    def rows(pairs: Pairs) -> pa.Table:
        apex_distances = np.abs(apexes[pairs.first] - apexes[pairs.second])
        return pa.table(
            {
                "number_a": numbers[pairs.first],
                "number_b": numbers[pairs.second],
                "r": pairs.r,
                "n_points": pa.array(pairs.n_points, pa.uint16()),
                "high_confidence": (pairs.r >= high_confidence_r) & (apex_distances <= max_apex_distance),
                "n_window_points": pa.array(pairs.n_window_points, pa.uint16()),
            }
        )

    bands = correlated_pairs(
        matrix(proteins["intensities"])[:, ::sign], windows, min_points, min_r, inside_window
    )
    return {"numbered_pair": pa.concat_tables(map(rows, bands))}


PAIRS = Analysis(
    fills=("numbered_pair",),
    jobs="correlation_jobs",
    inputs={"proteins": "correlated_profiles", "fractions": "run_fractions"},
    compute=_correlate,
)
