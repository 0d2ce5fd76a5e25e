"""A simulated mutant against its wild type, in two forward and two reverse 14N/15N mixtures."""

import re

import numpy as np

from .folder import DemoFolder
from .mixture import HEADER, Mixture
from .mzml_writer import write_mzml
from .proteome import Proteome

_N_PROTEINS = 120
_CHANGED, _PROTEIN_NOISE, _PEPTIDE_NOISE = 0.1, 0.1, 0.1  # the noise in log2
_MOST_PEPTIDES, _SCAN_STEP_S, _NOISE_PEAKS = 5, 3, 100
_MUTANT, _WILD_TYPE = "simulated_mutant", "simulated_wild_type"


def write_n15_sources(
    demo: DemoFolder,
    proteome: Proteome,
    random: np.random.Generator,
    n_proteins: int | None = None,
    efficiencies: tuple[float, ...] = (0.975, 0.98, 0.985, 0.99),
) -> None:
    """Writes the spectra and identifications of a mixture for each efficiency, and the true changes."""
    n_proteins = n_proteins or _N_PROTEINS * proteome.scale
    chosen = np.sort(np.argsort(-proteome.shares)[:n_proteins])
    changes = random.choice([-2, -1, 1, 2], n_proteins) * (random.random(n_proteins) < _CHANGED)
    loci = [proteome.loci[index] for index in chosen]
    demo.write_table(
        "truth/simulated_changes.tsv", ["protein_id", "log2_change"], zip(loci, changes, strict=True)
    )

    peptides = [
        (protein_index, sequence)
        for protein_index, index in enumerate(chosen)
        for sequence in re.findall(r"(?<=[KR])[^KR]{6,19}[KR]", proteome.sequences[index])[
            : random.integers(1, _MOST_PEPTIDES + 1)
        ]
    ]
    # The first peptide is also there with a phosphate, which the mutant has eight times as much of.
    peptides.append((peptides[0][0], re.sub("(?<=[STY])|$", "[Phospho]", peptides[0][1], count=1)))
    protein, sequences = (
        np.array([protein_index for protein_index, _ in peptides]),
        [sequence for _, sequence in peptides],
    )
    amounts = (
        3e4
        * proteome.shares[chosen][protein]
        / proteome.shares[chosen].min()
        * random.lognormal(0, 1, len(protein))
    )
    times_s = np.arange(0, 60 + len(protein), _SCAN_STEP_S, dtype=np.float64)
    for number, efficiency in enumerate(efficiencies):
        is_forward = number % 2 == 0
        name = f"{'forward' if is_forward else 'reverse'}_{number // 2 + 1}"
        logs = random.normal(random.normal(changes, _PROTEIN_NOISE)[protein], _PEPTIDE_NOISE)
        logs[-1] += 3
        mutant = amounts * 2**logs
        light, heavy = (amounts, mutant) if is_forward else (mutant, amounts)
        # No two samples are mixed exactly one to one.
        mixture = Mixture(sequences, light * (0.8 + 0.15 * number), heavy, efficiency, times_s[-1], random)
        spectra = f"n15/simulated_{name}.mzML"
        write_mzml(demo.path / spectra, mixture.scans(times_s, _NOISE_PEAKS), len(times_s))
        rows = mixture.identifications([loci[protein_index] for protein_index in protein])
        path = demo.write_table(f"n15/simulated_{name}.tsv", HEADER, rows)
        in_light, in_heavy = (_WILD_TYPE, _MUTANT) if is_forward else (_MUTANT, _WILD_TYPE)
        demo.add_source(name, "n15", path, spectra=spectra, light=in_light, heavy=in_heavy)
    demo.add_contrast("mutant_vs_wild_type", _MUTANT, _WILD_TYPE)
