"""`detection_share` from a store's rows, for the rebuild and for a list alike."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..analytics.composition.detection import Proteome

PROTEOME = """
    select
        protein_id, compartment, npas, n_datasets, length_aa,
        (select count(*) from dataset where in_npas) as n_all
    from located_protein join npas using (protein_id) where marker_set = $marker_set order by protein_id
"""
COMPARTMENTS = (
    "select compartment from marker_compartment where marker_set = $marker_set order by compartment"
)


class Detector:
    def __init__(self, proteome: pa.Table, compartments: pa.Table) -> None:
        """From the rows of the two queries above. The proteome must have some."""
        self._ids, self._compartments = (
            proteome["protein_id"].combine_chunks(),
            compartments["compartment"].combine_chunks(),
        )
        npas, seen, lengths = (
            np.array(proteome[name], np.float64) for name in ("npas", "n_datasets", "length_aa")
        )
        self._proteome = Proteome(npas, seen, proteome["n_all"][0].as_py(), lengths, self._places(proteome))

    def estimate(self, detected: pa.Table) -> pa.Table:
        """From the distinct `protein_id` of a sample, each with its `compartment`."""
        others = detected.filter(pc.invert(pc.is_in(detected["protein_id"], self._ids)))
        found = self._proteome.estimate(
            np.array(pc.is_in(self._ids, detected["protein_id"].combine_chunks())),
            np.bincount(self._places(others), minlength=len(self._compartments)),
        )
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

    def _places(self, rows: pa.Table) -> np.typing.NDArray[np.intp]:
        return np.array(pc.index_in(rows["compartment"], self._compartments), np.intp)
