"""Simulated PaxDb data sets, and organelle preparations of known purity."""

import re

import numpy as np
from numpy.typing import NDArray

from .folder import MARK, DemoFolder
from .proteome import Proteome

Floats = NDArray[np.float64]

_ORGANS = ("LEAF", "ROOT", "FLOWER", "SEED")
_ORGAN_LOG10_NOISE = 0.25
_PAXDB_SPECTRA = 200_000
_SAMPLE_SPECTRA = 1500
# How many times each preparation is enriched in a compartment, over the whole plant.
PREPARATIONS = {
    "whole_leaf": {},
    "crude_mitochondria": {"MT": 8, "PRX": 3},
    "pure_mitochondria": {"MT": 60, "PRX": 4},
    "chloroplasts": {"PLTD": 15},
    "peroxisomes": {"PRX": 100, "MT": 3},
    "golgi": {"GLG": 300, "ER": 10},
}
CONDITIONS = {"whole_leaf": "leaf", "crude_mitochondria": "crude", "pure_mitochondria": "pure"}


def write_abundance_sources(demo: DemoFolder, proteome: Proteome, random: np.random.Generator) -> None:
    """Writes the PaxDb data sets, the preparations as a list, peptides and counts, and their true shares."""
    _write_paxdb(demo, proteome, random)
    shares = {name: enriched(proteome, factors) for name, factors in PREPARATIONS.items()}
    truth = [
        (f"simulated_{name}", code, share[proteome.compartments == code].sum())
        for name, share in shares.items()
        for code in np.unique(proteome.compartments)
    ]
    demo.write_table("truth/simulated_compositions.tsv", ["sample", "compartment", "share"], truth)

    golgi = _spectra(shares.pop("golgi"), proteome, _SAMPLE_SPECTRA, random)
    listed = "\n".join([f"# {MARK}", *np.array(proteome.accessions)[golgi > 0], ""])
    demo.add_source("lists", "list", demo.write("simulated_golgi.txt", listed))
    _write_peptides(demo, proteome, shares.pop("peroxisomes"), random)
    counts = np.array([_spectra(share, proteome, _SAMPLE_SPECTRA, random) for share in shares.values()]).T
    rows = [(f"{locus}.1", *row) for locus, row in zip(proteome.loci, counts, strict=True) if row.any()]
    rows += [("CON__SIM00001", *[25] * len(shares)), (f"REV__{proteome.loci[0]}.1", *[1] * len(shares))]
    path = demo.write_table(
        "simulated_counts.csv", ["Protein", *(f"simulated_{name}" for name in shares)], rows
    )
    conditions = {f"simulated_{short}": f"simulated_{name}" for name, short in CONDITIONS.items()}
    demo.add_source("preparations", "counts", path, in_npas=True, conditions=conditions)


def enriched(proteome: Proteome, factors: dict[str, int]) -> Floats:
    """Returns each protein's share of a preparation whose compartments are enriched by these factors."""
    amounts: Floats = proteome.shares * [factors.get(code, 1) for code in proteome.compartments]
    return amounts / float(amounts.sum())


def _spectra(
    amounts: Floats, proteome: Proteome, total: int, random: np.random.Generator
) -> NDArray[np.int64]:
    """Draws each protein's spectral count, in proportion to its amount and its length."""
    residues = amounts * proteome.lengths
    return random.multinomial(total * proteome.scale, residues / residues.sum())


def _write_paxdb(demo: DemoFolder, proteome: Proteome, random: np.random.Generator) -> None:
    def write(organ: str, spectra: NDArray[np.int64], is_integrated: bool) -> None:
        ppm = 1e6 * (spectra / proteome.lengths) / (spectra / proteome.lengths).sum()
        rows = [
            (index + 1, f"3702.{proteome.loci[index]}.1", f"{ppm[index]:.4g}", spectra[index])
            for index in np.flatnonzero(spectra)
        ]
        demo.write_table(
            f"paxdb/simulated-{organ}{'-integrated' if is_integrated else ''}.txt",
            ["#internal_id", "string_external_id", "abundance", "raw_spectral_count"],
            rows,
            above=f"#name: Simulated {organ.lower()}\n#organ: {organ}\n"
            f"#integrated: {str(is_integrated).lower()}\n#\n",
        )

    pooled = np.zeros(len(proteome.loci), np.int64)
    for organ in _ORGANS:
        amounts = proteome.shares * 10 ** random.normal(0, _ORGAN_LOG10_NOISE, len(proteome.loci))
        spectra = _spectra(amounts, proteome, _PAXDB_SPECTRA, random)
        write(organ, spectra, is_integrated=False)
        pooled += spectra
    write("WHOLE_ORGANISM", pooled, is_integrated=True)
    demo.add_source("paxdb", "paxdb", "paxdb/simulated-*.txt")


def _write_peptides(
    demo: DemoFolder, proteome: Proteome, amounts: Floats, random: np.random.Generator
) -> None:
    """Writes a preparation's peptide counts, as Proteome Discoverer exports peptide groups."""
    rows = []
    for index, total in enumerate(_spectra(amounts, proteome, _SAMPLE_SPECTRA, random)):
        tryptic = [
            peptide for peptide in re.split("(?<=[KR])", proteome.sequences[index]) if 7 <= len(peptide) <= 30
        ]
        if total and tryptic:
            counts = random.multinomial(total, np.full(len(tryptic), 1 / len(tryptic)))
            rows += [
                ("High", peptide, count, f"{proteome.loci[index]}.1")
                for peptide, count in zip(tryptic, counts, strict=True)
                if count
            ]
    header = ["Confidence", "Sequence", "# PSMs", "Master Protein Accessions"]
    demo.add_source(
        "peptides", "peptides", demo.write_table("simulated_peroxisomes.tsv", header, rows), in_npas=True
    )
