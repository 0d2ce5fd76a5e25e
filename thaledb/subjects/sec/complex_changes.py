"""The known complexes whose members change their elution together in a contrast."""

import numpy as np
import pyarrow as pa

from ...analytics.sec.complex_change import changing_together
from ...engine.analysis import Analysis
from ...loaders.report import Report
from ..arrow_columns import labelled


def _combine_changes(_: Report, contrast: str, source: str, complexes: pa.Table) -> dict[str, pa.Table]:
    from ...analytics.stats.moderated_t import benjamini_hochberg

    rows, p_of_set = [], {}
    for known in complexes.to_pylist():
        lost, gained = (np.array(known[name], np.float64) for name in ("lost", "gained"))
        p_value, together = changing_together(np.array(known["p_values"]), lost[:, :3], gained[:, :3])
        row = dict.fromkeys(["distance", "lost_fraction", "gained_fraction", "members"])
        if len(together):
            row = {
                "distance": np.median(np.array(known["distances"])[together]),
                "lost_fraction": int(np.quantile(lost[together, 3], 0.5, method="lower")),
                "gained_fraction": int(np.quantile(gained[together, 3], 0.5, method="lower")),
                "members": " ".join(known["proteins"][member] for member in together),
            }
        named = {name: known[name] for name in ("complex", "complex_name")}
        rows.append({**named, **row, "n_members": len(lost), "n_together": len(together), "p_value": p_value})
        p_of_set[tuple(known["proteins"])] = p_value
    if not rows:
        return {}
    # Complexes with the same tested members are one hypothesis.
    q_of_set = dict(zip(p_of_set, benjamini_hochberg(np.array(list(p_of_set.values()))), strict=True))
    q_values = [q_of_set[tuple(proteins)] for proteins in complexes["proteins"].to_pylist()]
    table = pa.Table.from_pylist(rows).append_column("q_value", pa.array(q_values))
    return {"complex_change": labelled(table, contrast=contrast, source=source)}


COMPLEX_CHANGES = Analysis(
    fills=("complex_change",),
    jobs="complex_change_jobs",
    inputs={"complexes": "changes_of_members"},
    compute=_combine_changes,
)
