"""Whether each network's edges join proteins of one compartment more often than chance would."""

import pyarrow as pa

from ...engine.analysis import Analysis
from ...engine.cache import Tables
from ...loaders.report import Report

_MARGIN = 0.9  # of the chance share: a little less follows from a compartment's proteins eluting alike


def _check_locations(
    report: Report, network: str, n_located: int, n_apart: int, n_proteins: int, chance_apart: float | None
) -> Tables:
    from ...analytics.sec.false_share import FEWEST_LOCATED_PAIRS, LEAST_CHANCE_APART, most_apart

    false_share, verdict = None, "not checked"
    if n_located >= FEWEST_LOCATED_PAIRS and chance_apart is not None and chance_apart >= LEAST_CHANCE_APART:
        false_share = min(n_apart / n_located / chance_apart, 1.0)
        is_better = most_apart(n_apart, n_located, n_proteins) < _MARGIN * chance_apart
        verdict = "better than chance" if is_better else "no better than chance"
    row = {
        "network": [network],
        "n_located": [n_located],
        "n_apart": [n_apart],
        "chance_apart": pa.array([chance_apart], pa.float64()),
        "false_share": pa.array([false_share], pa.float64()),
        "verdict": [verdict],
    }
    return {"network_location_check": pa.table(row)}


NETWORK_LOCATIONS = Analysis(
    fills=("network_location_check",), jobs="network_location_jobs", compute=_check_locations
)
