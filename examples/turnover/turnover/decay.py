"""The rate at which each protein is degraded."""

import numpy as np
import pyarrow as pa

from thaledb.engine.analysis import Analysis
from thaledb.loaders.report import Report


def _fit_rates(_: Report, source: str, min_time_points: int, courses: pa.Table) -> dict[str, pa.Table]:
    """Fits ln(remaining) = -rate x hours to each protein that has enough time points."""
    rows = [
        {
            "source": source,
            "protein_id": row["protein_id"],
            "rate": -(hours @ np.log(row["remaining"])) / (hours @ hours),
        }
        for row in courses.to_pylist()
        if len(hours := np.array(row["hours"])) >= min_time_points
    ]
    return {"decay_rate": pa.Table.from_pylist(rows)}


DECAY = Analysis(
    fills=("decay_rate",), jobs="decay_jobs", inputs={"courses": "time_courses"}, compute=_fit_rates
)
