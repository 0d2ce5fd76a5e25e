"""Simulated density gradients, in which each compartment has a peak of its own and some proteins move."""

import numpy as np
from numpy.typing import NDArray

from .folder import DemoFolder
from .proteome import Proteome

_N_PROTEINS, _N_FRACTIONS = 900, 8
_LOG_NOISE, _MISSING = 0.3, 0.02

# The gradient under two conditions.
_N_PER_COMPARTMENT, _N_MARKERS_PER_COMPARTMENT, _N_MOVERS, _N_ALSO_APART = 50, 12, 20, 4
_REPLICATES = ("rep1", "rep2", "rep3")
_PEAK_WIDTH, _LEAST_MOVE = 1.0, 2.0  # in fractions
_LOG_PROTEIN_SPREAD, _LOG_REPLICATE_NOISE, _LOG_LOADING = 0.1, 0.15, 0.05


def write_spatial_sources(demo: DemoFolder, proteome: Proteome, random: np.random.Generator) -> None:
    """Writes a map of where proteins are, and the maps of two conditions between which some move."""
    _write_map(demo, proteome, random)
    _write_conditions(demo, proteome, random)


def _write_map(demo: DemoFolder, proteome: Proteome, random: np.random.Generator) -> None:
    """Writes the two replicates of the gradient, and adds them to the manifest as one map."""
    chosen = np.sort(random.choice(len(proteome.loci), _N_PROTEINS * proteome.scale, replace=False))
    compartments, compartment_index = np.unique(proteome.compartments[chosen], return_inverse=True)
    for replicate in (1, 2):
        apexes, widths = (
            random.permutation(np.linspace(0, _N_FRACTIONS - 1, len(compartments))),
            random.uniform(1, 2, len(compartments)),
        )
        peaks = 0.1 + np.exp(
            -(((np.arange(_N_FRACTIONS) - apexes[:, np.newaxis]) / widths[:, np.newaxis]) ** 2) / 2
        )
        values = 1e9 * proteome.shares[chosen, np.newaxis] * peaks[compartment_index]
        values *= random.lognormal(0, _LOG_NOISE, values.shape)
        rows = [
            (
                proteome.loci[index],
                random.integers(2, 30),
                *("" if random.random() < _MISSING else f"{x:.1f}" for x in row),
            )
            for index, row in zip(chosen, values, strict=True)
        ]
        header = ["Protein", "Unique peptides", *(f"F{number}" for number in range(1, _N_FRACTIONS + 1))]
        demo.write_table(f"spatial/simulated_gradient_{replicate}.tsv", header, rows)
    keys = {"join": "shared", "row_normalisation": "sum", "markers": "simulated_curated"}
    demo.add_source("map", "spatial", "spatial/simulated_gradient_*.tsv", **keys)


def _write_conditions(demo: DemoFolder, proteome: Proteome, random: np.random.Generator) -> None:
    """Writes a map of untreated plants and one of treated plants, their contrast, and the true moves."""
    compartments, compartment_index = np.unique(proteome.compartments, return_inverse=True)
    markers, others, movers = _draw_proteins(demo, proteome, random)
    chosen = np.sort(np.concatenate([markers, others, movers]))
    apexes = random.permutation(np.linspace(0, _N_FRACTIONS - 1, len(compartments)))
    peaks = 0.1 + np.exp(-(((np.arange(_N_FRACTIONS) - apexes[:, np.newaxis]) / _PEAK_WIDTH) ** 2) / 2)
    peaks /= peaks.sum(axis=1, keepdims=True)

    untreated = peaks[compartment_index]
    treated = untreated.copy()
    truth = []
    for index in movers:
        origin = compartment_index[index]
        destination = random.choice(np.flatnonzero(np.abs(apexes - apexes[origin]) >= _LEAST_MOVE))
        share = round(random.uniform(0.7, 1), 2)
        treated[index] += share * (peaks[destination] - peaks[origin])
        truth.append((proteome.loci[index], compartments[origin], compartments[destination], share))
    demo.write_table(
        "truth/simulated_moves.tsv",
        ["protein_id", "from_compartment", "to_compartment", "share_moved"],
        truth,
    )

    # A protein departs from its compartment's profile in the same way in every replicate.
    amounts = 1e10 * proteome.shares[chosen, np.newaxis]
    amounts = amounts * random.lognormal(0, _LOG_PROTEIN_SPREAD, (len(chosen), _N_FRACTIONS))
    classes = np.where(np.isin(chosen, markers), proteome.compartments[chosen], "unknown")
    fractions = [f"{name} F{number}" for name in _REPLICATES for number in range(1, _N_FRACTIONS + 1)]
    for condition, profiles in (("untreated", untreated), ("treated", treated)):
        values = np.tile(amounts * profiles[chosen], len(_REPLICATES))
        values *= random.lognormal(0, _LOG_REPLICATE_NOISE, values.shape)
        values *= random.lognormal(0, _LOG_LOADING, len(fractions))
        path = demo.write_table(
            f"spatial/simulated_{condition}.tsv",
            ["Protein", "markers", *fractions],
            [
                (proteome.loci[index], marker_class, *row)
                for index, marker_class, row in zip(chosen, classes, values.astype(np.int64), strict=True)
            ],
        )
        keys = {"replicates": list(_REPLICATES), "scale": "linear", "row_normalisation": "sum"}
        demo.add_source(condition, "spatial", path, condition=f"simulated_{condition}", **keys)
    demo.add_contrast("treated_vs_untreated", "simulated_treated", "simulated_untreated")


def _draw_proteins(
    demo: DemoFolder, proteome: Proteome, random: np.random.Generator
) -> tuple[NDArray[np.int64], NDArray[np.int64], NDArray[np.int64]]:
    """Draws the markers, the other proteins that stay, and those that move.

    The first to move are the most abundant of those that change their elution, so that other sources have
    them too.
    """
    also_apart = sorted(demo.changed_elution, key=lambda index: -proteome.shares[index])[:_N_ALSO_APART]
    candidates = np.setdiff1d(np.arange(len(proteome.loci)), also_apart)
    drawn = np.array(
        [
            random.choice(
                candidates[proteome.compartments[candidates] == compartment],
                _N_PER_COMPARTMENT * proteome.scale,
                replace=False,
            )
            for compartment in np.unique(proteome.compartments)
        ]
    )
    markers, rest = np.hsplit(drawn, [_N_MARKERS_PER_COMPARTMENT * proteome.scale])
    movers, others = np.split(
        random.permutation(rest.ravel()), [_N_MOVERS * proteome.scale - len(also_apart)]
    )
    return markers.ravel(), others, np.array([*also_apart, *movers])
