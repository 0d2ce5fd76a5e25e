"""Simulated size-exclusion runs of known complexes, some of which fall apart at night."""

from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from ..loaders.columns.sequence_mass import average_mass_da
from .folder import DemoFolder
from .proteome import Proteome

Floats = NDArray[np.float64]

_FRACTIONS = np.arange(1, 49)
_SLOPE, _INTERCEPT = -7.0, 114.0
_N_COMPLEXES, _N_KNOWN, _N_APART_AT_NIGHT, _N_MONOMERS = 50, 35, 6, 120
_STANDARDS_KDA = (2000, 669, 440, 158, 75, 44, 29)
_LOG_NOISE = 0.12
_DETECTION_LIMIT = 0.02  # of a profile's highest intensity


def write_sec_sources(demo: DemoFolder, proteome: Proteome, random: np.random.Generator) -> None:
    """Writes two runs by day and two by night, their standards, and the known complexes and interactions."""
    complexes = _draw_complexes(proteome, random)
    bound = np.concatenate(complexes)
    free = random.choice(
        np.setdiff1d(np.arange(len(proteome.loci)), bound), _N_MONOMERS * proteome.scale, replace=False
    )
    proteins = np.concatenate([bound, free])
    masses = np.array([average_mass_da(proteome.sequences[index]) for index in proteins])
    complex_of = np.repeat(np.arange(len(complexes)), list(map(len, complexes)))
    complex_masses = np.bincount(complex_of, masses[: len(bound)]) * random.choice(
        [1, 2, 3, 4], len(complexes)
    )

    monomers = _peaks(masses, np.full(len(masses), 1.5))
    assembled = _peaks(complex_masses, random.uniform(1.3, 2.6, len(complexes)))
    assembled += 0.5 * _peaks(
        complex_masses * random.uniform(0.4, 3, len(complexes)), np.full(len(complexes), 1.5)
    )
    day = monomers.copy()
    day[: len(bound)] = assembled[complex_of] + monomers[: len(bound)] * random.uniform(
        0, 0.2, (len(bound), 1)
    )
    night = day.copy()
    falls_apart = np.flatnonzero(complex_of < _N_APART_AT_NIGHT * proteome.scale)
    night[falls_apart] = monomers[falls_apart]
    demo.changed_elution += bound[falls_apart].tolist()

    standards = [
        (mass, round(random.normal(_fraction(1000 * mass).item(), 0.2), 1)) for mass in _STANDARDS_KDA
    ]
    standards_path = demo.write_table("sec/simulated_standards.csv", ["mass_kda", "fraction"], standards)
    amounts = 1e8 * proteome.shares[proteins] * masses
    for condition, shapes in (("day", day), ("night", night)):
        for replicate in (1, 2):
            values = amounts[:, np.newaxis] * shapes * random.lognormal(0, _LOG_NOISE, shapes.shape)
            values[values < _DETECTION_LIMIT * values.max(axis=1, keepdims=True)] = 0
            path = demo.write_table(
                f"sec/simulated_{condition}_{replicate}.tsv",
                ["Protein IDs", *(f"LFQ intensity F{fraction:02}" for fraction in _FRACTIONS)],
                [
                    (proteome.loci[index], *row)
                    for index, row in zip(proteins, values.astype(int), strict=True)
                ],
            )
            keys = {"condition": f"simulated_{condition}", "standards": standards_path}
            demo.add_source(f"{condition}_{replicate}", "sec", path, **keys)
    demo.add_contrast("night_vs_day", "simulated_night", "simulated_day")
    _write_known(demo, proteome, complexes, complex_masses, random)


def _draw_complexes(proteome: Proteome, random: np.random.Generator) -> list[NDArray[np.int64]]:
    """Draws the members of each complex, all from one compartment. No protein is in two complexes."""
    unused = np.ones(len(proteome.loci), np.bool_)
    complexes = []
    for compartment in random.choice(proteome.compartments, _N_COMPLEXES * proteome.scale):
        candidates = np.flatnonzero(unused & (proteome.compartments == compartment))
        complexes.append(random.choice(candidates, random.integers(3, 10), replace=False))
        unused[complexes[-1]] = False
    return complexes


def _fraction(mass_da: Floats | float) -> Floats:
    """Returns the fraction in which a mass elutes."""
    return np.asarray(_SLOPE * np.log(mass_da) + _INTERCEPT)


def _peaks(masses_da: Floats, widths: Floats) -> Floats:
    """Returns a Gaussian elution profile of height 1 for each mass."""
    distances = (_FRACTIONS - _fraction(masses_da)[:, np.newaxis]) / widths[:, np.newaxis]
    return np.asarray(np.exp(-(distances**2) / 2))


def _write_known(
    demo: DemoFolder,
    proteome: Proteome,
    complexes: list[NDArray[np.int64]],
    masses_da: Floats,
    random: np.random.Generator,
) -> None:
    """Writes the true complexes, those of them that count as known, and a noisy list of interactions."""
    truth = [
        (
            f"SIMC{number + 1}",
            proteome.loci[index],
            round(masses_da[number]),
            number < _N_APART_AT_NIGHT * proteome.scale,
        )
        for number, members in enumerate(complexes)
        for index in members
    ]
    demo.write_table(
        "truth/simulated_complexes.tsv", ["complex", "protein_id", "mass_da", "apart_at_night"], truth
    )
    known = [
        (f"SIMC{number + 1}", f"simulated complex {number + 1}", proteome.loci[index])
        for number, members in enumerate(complexes[: _N_KNOWN * proteome.scale])
        for index in members
    ]
    path = demo.write_table("sec/simulated_complexes.tsv", ["complex", "name", "protein"], known)
    demo.add_source("complexes", "complexes", path)

    pairs = [pair for members in complexes for pair in combinations(members, 2) if random.random() < 0.3]
    pairs += [tuple(random.choice(len(proteome.loci), 2, replace=False)) for _ in range(500 * proteome.scale)]
    rows = [(proteome.symbols[a], proteome.symbols[b]) for a, b in pairs]
    path = demo.write_table("sec/simulated_interactions.tsv", ["bait", "prey"], rows)
    demo.add_source("interactions", "interactions", path)
