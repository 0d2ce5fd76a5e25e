"""Times QSep against scikit-learn's distances followed by class means."""

import sys

import numpy as np
from timing import median_seconds, report, seconds_and_megabytes

from thaledb.analytics.arrays import Floats, Indices
from thaledb.analytics.spatial.qsep import class_distances

N_MARKERS, N_FRACTIONS, N_CLASSES, MISSING = 10_000, 60, 12, 0.2


def simulated_markers() -> tuple[Floats, Indices]:
    random = np.random.default_rng(1)
    classes = random.integers(N_CLASSES, size=N_MARKERS)
    profiles = random.normal(random.random((N_CLASSES, N_FRACTIONS))[classes], 0.1)
    return np.where(random.random(profiles.shape) < MISSING, np.nan, profiles), classes


def time_qsep() -> list[bool]:
    from sklearn.metrics.pairwise import nan_euclidean_distances

    (profiles, classes), found = simulated_markers(), {}

    def with_scikit_learn() -> None:
        # Every pair here shares a fraction, so the means can be one product, which is the quickest way.
        members = np.eye(N_CLASSES)[classes]
        sizes = members.sum(axis=0)
        found["theirs"] = (
            members.T
            @ nan_euclidean_distances(profiles)
            @ members
            / (np.outer(sizes, sizes) - np.diag(sizes))
        )

    class_distances(profiles[:100], classes[:100])  # compiles
    ours, theirs = median_seconds(
        lambda: found.update(ours=class_distances(profiles, classes)[0]), with_scikit_learn, repeats=5
    )
    return [
        bool(np.allclose(found["ours"], found["theirs"], rtol=1e-9)),
        report("QSep of 10,000 markers x 60 fractions, 20% missing", ours, "s"),
        report("  scikit-learn and class means over it", theirs / ours, "x", least=5),
        report(
            "  peak memory of a process that does only this",
            seconds_and_megabytes([sys.executable, __file__])[1],
            "MB",
            limit=500,
        ),
    ]


if __name__ == "__main__":
    class_distances(*simulated_markers())
