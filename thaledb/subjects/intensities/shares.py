"""What each compartment holds of each sample of intensities, and its most intense proteins."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...engine.analysis import Analysis
from ...loaders.report import Report
from ..arrow_columns import labelled, matrix, named, with_nulls


def _sum_compartments(
    _: Report,
    source: str,
    has_shares: bool,
    n_leaders: int,
    groups: pa.Table,
    samples: pa.Table,
    markers: pa.Table,
) -> dict[str, pa.Table]:
    proteins = groups["protein_id"].combine_chunks().dictionary_encode()
    starts = np.flatnonzero(np.diff(proteins.indices.to_numpy(), prepend=-1))
    by_sample = np.add.reduceat(matrix(groups["intensities"]), starts).T
    names, sample_ids = pa.chunked_array([proteins.dictionary]), samples["sample_id"].to_numpy()
    totals, sums, leaders = by_sample.sum(axis=1), [], []

    for start in range(0, len(markers), len(names)):
        of_set = markers.slice(start, len(names))
        for keys in (
            of_set.group_by(["marker_set", "compartment"], use_threads=False).aggregate([]).to_pylist()
        ):
            members = np.flatnonzero(pc.equal(of_set["compartment"], keys["compartment"]))
            own = by_sample[:, members]
            intensity = with_nulls(own.sum(axis=1) * (1 if has_shares else np.nan))
            sums.append(
                labelled(
                    pa.table(
                        {"sample_id": sample_ids, "n_proteins": (own > 0).sum(axis=1), "intensity": intensity}
                    ),
                    **keys,
                )
            )
            if has_shares and keys["compartment"] != "unassigned":
                order = np.argsort(-own, axis=1, kind="stable")[:, :n_leaders]
                sample, place = np.nonzero(np.take_along_axis(own, order, 1))
                columns = {
                    "sample_id": sample_ids[sample],
                    "place": place + 1,
                    "protein_id": named(members[order[sample, place]], names),
                    "intensity_share": own[sample, order[sample, place]] / totals[sample],
                }
                leaders.append(labelled(pa.table(columns), **keys))
    parts = {"intensity_compartment": sums, "intensity_leader": leaders}
    return {name: pa.concat_tables(tables) for name, tables in parts.items() if tables}


SHARES = Analysis(
    fills=("intensity_compartment", "intensity_leader"),
    jobs="share_jobs",
    inputs={"groups": "intensities_by_protein", "samples": "source_samples", "markers": "source_markers"},
    compute=_sum_compartments,
)
