"""A protein group's normalised intensities, from the snapshot's packed rows."""

import json

from .snapshot_reader import Row, Snapshot


def source_samples(snapshot: Snapshot, source: str) -> list[Row]:
    """Lists the samples of an intensities source with their quality, in the order of the packed rows."""
    return snapshot.rows("select * from sample_quality where source = ? order by sample_number", source)


def log2_values(profile: Row) -> list[float | None]:
    """Unpacks a row of intensity_profile into a value for each sample, with None where it is missing."""
    return [None if each is None else each / 1000 for each in json.loads(profile["log2_thousandths"])]
