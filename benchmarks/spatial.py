"""Times QSep against scikit-learn's distances, and the test of changed place against the classifier."""

import sys

import numpy as np
from timing import median_seconds, report, seconds_and_megabytes

from thaledb.analytics.arrays import Floats, Indices
from thaledb.analytics.profiles.labels import Labels
from thaledb.analytics.profiles.shares import as_shares
from thaledb.analytics.spatial.movement import compare_gradients
from thaledb.analytics.spatial.mr_scores import mr_scores
from thaledb.analytics.spatial.qsep import class_distances

N_MARKERS, N_FRACTIONS, N_CLASSES, MISSING = 10_000, 60, 12, 0.2
N_PROTEINS, N_MAPS, N_MAP_FRACTIONS, N_MAP_MARKERS = 8000, 12, 10, 1000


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


def simulated_maps() -> tuple[Floats, Indices]:
    random = np.random.default_rng(1)
    classes = random.integers(N_CLASSES, size=N_PROTEINS)
    profiles = random.normal(random.normal(size=(N_CLASSES, N_MAP_FRACTIONS))[classes], 0.4)
    return np.exp(random.normal(profiles[:, np.newaxis], 0.2, (N_PROTEINS, N_MAPS, N_MAP_FRACTIONS))), classes


def compare_maps(amounts: Floats) -> None:
    is_test, shares = np.arange(N_MAPS) < N_MAPS // 2, as_shares(amounts)
    compare_gradients(amounts, Labels(is_test))
    mr_scores(shares[:, is_test], shares[:, ~is_test])


def time_movement() -> list[bool]:
    from threadpoolctl import threadpool_limits

    from thaledb.analytics.spatial.localisation import localise

    amounts, classes = simulated_maps()
    markers, others = np.split(as_shares(amounts[:, 0]), [N_MAP_MARKERS])
    with threadpool_limits(1):
        ours, classifier = median_seconds(
            lambda: compare_maps(amounts),
            lambda: localise(markers, classes[:N_MAP_MARKERS], others, 0),
            repeats=3,
        )
    megabytes = seconds_and_megabytes([sys.executable, __file__, "movement"])[1]
    return [
        report("the test, M and R of 8,000 proteins x 10 fractions, six maps a side", ours, "s"),
        report("  over one map's classifier, with 1,000 markers", ours / classifier, "x", limit=3),
        report("  peak memory of a process that does only this", megabytes, "MB", limit=1000),
    ]


if __name__ == "__main__":
    if sys.argv[1:] == ["movement"]:
        compare_maps(simulated_maps()[0])
    else:
        class_distances(*simulated_markers())
