"""The histogram of NPAS, and the distributions fitted to it."""

import pyarrow as pa

from ...engine.analysis import Analysis
from ...loaders.report import Report


def _fit_distributions(_: Report, n_values: int, values: pa.Table) -> dict[str, pa.Table]:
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


DISTRIBUTION = Analysis(
    fills=("npas_histogram", "npas_distribution"),
    jobs="distribution_job",
    inputs={"values": "log10_npas"},
    compute=_fit_distributions,
)
