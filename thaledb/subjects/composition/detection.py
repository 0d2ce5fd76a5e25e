"""`detection_share` from a store's rows, for the rebuild and for a list alike."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...analytics.arrays import Indices
from ...analytics.composition.detection import Proteome
from ...engine.analysis import Analysis
from ...loaders.report import Report
from ..arrow_columns import repeated


class Detector:
    """The model of detection for one marker set."""

    def __init__(self, proteome: pa.Table, compartments: pa.Table) -> None:
        """Takes the rows of the queries `located_proteome`, at least one, and `marker_compartments`."""
        self._ids, self._compartments = (
            proteome["protein_id"].combine_chunks(),
            compartments["compartment"].combine_chunks(),
        )
        npas, seen, lengths = (
            np.array(proteome[name], np.float64) for name in ("npas", "n_datasets", "length_aa")
        )
        self._proteome = Proteome(
            npas, seen, proteome["n_all"][0].as_py(), lengths, self._compartment_indices(proteome)
        )

    def estimate(self, detected: pa.Table) -> pa.Table:
        """Estimates a sample's composition from its distinct `protein_id`, each with its `compartment`."""
        return self.estimate_numbered(*self.numbered(detected))

    def numbered(self, proteins: pa.Table) -> tuple[Indices, Indices]:
        """Returns each protein's index among those with an NPAS, or -1, and the index of its compartment."""
        indices = pc.index_in(proteins["protein_id"], self._ids).fill_null(-1)
        return np.array(indices, np.intp), self._compartment_indices(proteins)

    def estimate_numbered(self, proteins: Indices, compartments: Indices) -> pa.Table:
        """Estimates a sample's composition from its proteins as `numbered` gives them."""
        is_detected = np.zeros(len(self._ids), np.bool_)
        is_detected[proteins[proteins >= 0]] = True
        n_others = np.bincount(compartments[proteins < 0], minlength=len(self._compartments))
        found = self._proteome.estimate(is_detected, n_others)
        return pa.table(
            {
                "compartment": self._compartments,
                "detection_share": found.share,
                "detection_share_min": found.low,
                "detection_share_max": found.high,
                "npas_factor": found.npas_factor,
                "least_share": np.full(len(found.share), found.least_share),
            }
        )

    def _compartment_indices(self, rows: pa.Table) -> Indices:
        return np.array(pc.index_in(rows["compartment"], self._compartments), np.intp)


def _estimate_samples(
    _: Report, marker_set: str, proteome: pa.Table, compartments: pa.Table, detected: pa.Table
) -> dict[str, pa.Table]:
    from threadpoolctl import threadpool_limits

    detector = Detector(proteome, compartments)
    proteins, places = detector.numbered(detected)
    lists = detected["sample_ids"].combine_chunks()
    sample_ids = lists.flatten().to_numpy()
    rows_by_sample = pc.list_parent_indices(lists).to_numpy()[np.argsort(sample_ids, kind="stable")]
    samples = np.flatnonzero(sizes := np.bincount(sample_ids))
    # One thread for each product keeps the digits the same whatever the number of processors.
    with threadpool_limits(1):
        rows = pa.concat_tables(
            detector.estimate_numbered(proteins[own], places[own])
            for own in np.split(rows_by_sample, np.cumsum(sizes[samples])[:-1])
        )
    rows = rows.append_column("sample_id", [np.repeat(samples, len(compartments))])
    return {"detection_estimate": rows.append_column("marker_set", repeated(marker_set, len(rows)))}


DETECTION = Analysis(
    fills=("detection_estimate",),
    jobs="detection_jobs",
    inputs={
        "proteome": "located_proteome",
        "compartments": "marker_compartments",
        "detected": "detected_in_samples",
    },
    compute=_estimate_samples,
)
