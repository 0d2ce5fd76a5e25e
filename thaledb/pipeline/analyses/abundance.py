"""The distribution of NPAS, and each sample's composition by the model of detection."""

import numpy as np
import pyarrow as pa

from ...loaders.report import Report
from .. import detection
from .analysis import Analysis, repeated

_FEWEST_TO_FIT = 200


def _detect(
    _: Report, marker_set: str, proteome: pa.Table, compartments: pa.Table, detected: pa.Table
) -> dict[str, pa.Table]:
    from threadpoolctl import threadpool_limits

    detector = detection.Detector(proteome, compartments)
    samples, starts, sizes = np.unique(detected["sample_id"], return_index=True, return_counts=True)
    # One thread for each product keeps the digits the same whatever the number of processors.
    with threadpool_limits(1):
        rows = pa.concat_tables(
            detector.estimate(detected.slice(start, size)) for start, size in zip(starts, sizes, strict=True)
        )
    rows = rows.append_column("sample_id", [np.repeat(samples, len(compartments))])
    return {"detection_estimate": rows.append_column("marker_set", repeated(marker_set, len(rows)))}


def _fit(_: Report, n_values: int, values: pa.Table) -> dict[str, pa.Table]:
    from ...analytics.abundance.distribution import fit_distribution

    found = fit_distribution(values["log10_npas"].to_numpy())
    histogram = {
        "log10_npas": found.centres,
        "n_proteins": found.counts,
        "density": found.density,
        "single_density": found.single.density,
        "mixture_density": found.mixture.density,
    }
    components = [
        {
            "model": name,
            "component": number,
            "weight": weight,
            "mean": mean,
            "shape": shape,
            "log10_shift": found.shift,
            "r_squared": fit.r_squared,
        }
        for name, fit in (("single", found.single), ("mixture", found.mixture))
        for number, (weight, mean, shape) in enumerate(
            zip(fit.weights, fit.means, fit.shapes, strict=True), 1
        )
    ]
    return {"npas_histogram": pa.table(histogram), "npas_distribution": pa.Table.from_pylist(components)}


DETECTION = Analysis(
    ("detection_estimate",),
    "select marker_set from marker_set where exists (from npas) and exists (from sample_protein) order by 1",
    {
        "proteome": detection.PROTEOME,
        "compartments": detection.COMPARTMENTS,
        "detected": """
            select sample_id, protein_id, compartment
            from sample_protein join located_protein using (protein_id)
            where marker_set = $marker_set order by sample_id, protein_id
        """,
    },
    _detect,
)
DISTRIBUTION = Analysis(
    ("npas_histogram", "npas_distribution"),
    f"select count(*) as n_values from npas having count(distinct npas) >= {_FEWEST_TO_FIT}",
    {"values": "select log10(npas) as log10_npas from npas order by 1"},
    _fit,
)
