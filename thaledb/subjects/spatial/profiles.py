"""One map's profiles and markers, as arrays."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...analytics.arrays import Indices, Mask
from ..arrow_columns import matrix, repeated


class MapProfiles:
    """The rows of a query with `row_number`, `profile` and `class`, which is empty for all but markers."""

    def __init__(self, dataset: str, rows: pa.Table) -> None:
        self.dataset, self.row_numbers = dataset, rows["row_number"].to_numpy()
        self.profiles = matrix(rows["profile"])
        self.is_marker: Mask = pc.not_equal(rows["class"], "").to_numpy()
        names, classes = np.unique(rows["class"].filter(self.is_marker).to_pylist(), return_inverse=True)
        self.names: list[str] = names.tolist()
        self.classes: Indices = classes
        self.markers = self.profiles[self.is_marker]

    def table(self, **columns: object) -> pa.Table:
        """Makes rows of this map from columns, in which NaN is NULL."""
        rows = pa.table({name: pa.array(values, from_pandas=True) for name, values in columns.items()})
        return rows.append_column("dataset", repeated(self.dataset, len(rows)))
