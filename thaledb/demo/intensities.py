"""A simulated mutant with more mitochondria and some changed proteins, and a simulated crop."""

import numpy as np

from .abundance import enriched
from .folder import DemoFolder
from .proteome import Proteome

MITOCHONDRIA_FOLD = 1.4
_REPLICATES, _N_MEASURED, _N_CHANGED, _N_LOST, _N_OF_CROP = 4, 2000, 80, 5, 400
_LOG2_NOISE, _LOG2_BATCH_EFFECT, _LOG2_LOADING = 0.12, 0.3, 0.4
_SHARE_BELOW_DETECTION = 0.04


def write_intensity_sources(demo: DemoFolder, proteome: Proteome, random: np.random.Generator) -> None:
    """Writes the mutant's experiment with its design and its truth, and the crop with its orthologues."""
    _write_mutant(demo, proteome, random)
    _write_crop(demo, proteome, random)


def _write_mutant(demo: DemoFolder, proteome: Proteome, random: np.random.Generator) -> None:
    """Writes MaxQuant's table of two genotypes, each grown in two batches."""
    masses = proteome.shares * proteome.lengths
    measured = np.sort(np.argsort(-masses)[: _N_MEASURED * proteome.scale])
    levels, loci = np.log2(1e11 * masses[measured] / masses.sum()), np.array(proteome.loci)[measured]
    within = np.zeros(len(measured))
    changed = random.choice(len(measured), _N_CHANGED * proteome.scale, replace=False)
    within[changed] = random.choice([-1, 1], len(changed)) * random.uniform(0.8, 2.5, len(changed))
    within[changed[:_N_LOST]] = -20
    changes = within + np.log2(MITOCHONDRIA_FOLD) * (proteome.compartments[measured] == "MT")
    truth = zip(loci, changes, within, strict=True)
    demo.write_table(
        "truth/simulated_amounts.tsv", ["protein_id", "log2_fold_change", "log2_within_compartment"], truth
    )

    design = [
        (f"simulated_{name}_{number + 1}", f"simulated_{name}", 1 + number % 2)
        for name in ("col0", "knockout")
        for number in range(_REPLICATES)
    ]
    batch_effects = random.normal(0, _LOG2_BATCH_EFFECT, (2, len(measured)))
    noise = _LOG2_NOISE * (1 + 2 ** ((levels.min() - levels) / 2)) * random.lognormal(0, 0.25, len(measured))
    logs = np.array(
        [
            random.normal(levels + changes * condition.endswith("knockout") + batch_effects[batch - 1], noise)
            for _, condition, batch in design
        ]
    ).T
    is_detected = logs > np.quantile(levels, _SHARE_BELOW_DETECTION) - random.exponential(0.5, logs.shape)
    values = (is_detected * 2 ** (logs + random.normal(0, _LOG2_LOADING, len(design)))).astype(np.int64)
    n_peptides = 1 + random.poisson(levels - levels.min())
    rows = [
        (f"{locus}.1", f"{locus}.1", n, *own, "")
        for locus, n, own in zip(loci, n_peptides, values, strict=True)
    ]
    rows.append(("CON__SIM00001", "CON__SIM00001", 9, *[10**9] * len(design), "+"))
    header = [
        "Protein IDs",
        "Majority protein IDs",
        "Peptides",
        *(f"LFQ intensity {sample}" for sample, *_ in design),
        "Potential contaminant",
    ]
    demo.add_source(
        "lfq",
        "intensities",
        demo.write_table("simulated_proteinGroups.txt", header, rows),
        design=demo.write_table("simulated_design.csv", ["sample", "condition", "batch"], design),
    )
    demo.add_contrast("knockout_vs_col0", "simulated_knockout", "simulated_col0", block="batch")


def _write_crop(demo: DemoFolder, proteome: Proteome, random: np.random.Generator) -> None:
    """Writes a crop's chloroplasts under its own identifiers, and the counterparts of nine in ten."""
    masses = enriched(proteome, {"PLTD": 15}) * proteome.lengths
    counterparts = np.argsort(-masses)[:_N_OF_CROP]
    names = [f"Simcrop01g{number:06}.1" for number in range(len(counterparts))]
    values = (1e10 * masses[counterparts] / masses.sum() * random.lognormal(0, 0.2, len(names))).astype(
        np.int64
    )
    pairs = [
        (name, proteome.loci[other])
        for number, (name, other) in enumerate(zip(names, counterparts, strict=True))
        if number % 10 < 9
    ]
    demo.add_source(
        "orthologues",
        "orthologues",
        demo.write_table("simulated_orthologues.tsv", ["crop", "Arabidopsis"], pairs),
    )
    path = demo.write_table(
        "simulated_crop.tsv", ["protein", "simulated_crop_chloroplasts"], zip(names, values, strict=True)
    )
    demo.add_source("crop", "intensities", path)
