"""The simulated catalogue, aliases, markers and functional bins."""

import numpy as np

from ..loaders.columns.compartments import COMPARTMENTS
from .folder import MARK, DemoFolder
from .proteome import Proteome

_SHARE_WITH_TWO_LOCATIONS = 0.08
_SHARE_WITHOUT_LOCATION = 0.04
_SHARE_CURATED = 0.3
_BINS = {
    "1": "simulated metabolism",
    "1.1": "simulated metabolism.light reactions",
    "1.2": "simulated metabolism.respiration",
    "2": "simulated transport",
    "3": "simulated signalling",
}


def write_reference_sources(demo: DemoFolder, proteome: Proteome, random: np.random.Generator) -> None:
    """Writes the FASTA, the accessions, two marker sets, the MapMan bins and the truth of each protein."""
    demo.add_source("proteome", "proteins", demo.write("simulated_proteome.fasta", _fasta(proteome)))
    aliases = zip(proteome.loci, proteome.accessions, strict=True)
    demo.add_source(
        "accessions", "aliases", demo.write_table("simulated_accessions.tsv", ["From", "Entry"], aliases)
    )
    _write_markers(demo, proteome, random)
    _write_bins(demo, proteome, random)
    truth = zip(proteome.loci, proteome.compartments, proteome.shares, proteome.lengths, strict=True)
    demo.write_table(
        "truth/simulated_proteins.tsv", ["protein_id", "compartment", "share", "length_aa"], truth
    )


def _fasta(proteome: Proteome) -> str:
    entries = [f"; {MARK}"]
    for index, (locus, sequence) in enumerate(zip(proteome.loci, proteome.sequences, strict=True)):
        description = f"simulated protein of the {COMPARTMENTS[proteome.compartments[index]][0]} compartment"
        entries.append(
            f">{locus}.1 | Symbols: {proteome.symbols[index]} | {description} "
            f"| chr{locus[2]}:1-{3 * len(sequence)} FORWARD LENGTH={len(sequence)}"
        )
        entries += [sequence[start : start + 80] for start in range(0, len(sequence), 80)]
    return "\n".join(entries) + "\n"


def _write_markers(demo: DemoFolder, proteome: Proteome, random: np.random.Generator) -> None:
    consensus, curated = [], []
    for locus, code in zip(proteome.loci, proteome.compartments, strict=True):
        label, chance = COMPARTMENTS[code][0], random.random()
        if chance < _SHARE_WITH_TWO_LOCATIONS:
            consensus.append((f"{locus}.1", f"{label},{'nucleus' if code == 'CYT' else 'cytosol'}"))
        elif chance < 1 - _SHARE_WITHOUT_LOCATION:
            consensus.append((f"{locus}.1", label))
        if random.random() < _SHARE_CURATED:
            curated.append((locus, code))
    path = demo.write_table("simulated_locations.csv", ["locus", "location_consensus"], consensus)
    demo.add_source("locations", "markers", path)
    demo.add_source(
        "curated", "markers", demo.write_table("simulated_markers.tsv", ["id", "markers"], curated)
    )


def _write_bins(demo: DemoFolder, proteome: Proteome, random: np.random.Generator) -> None:
    codes = random.choice(list(_BINS)[1:], len(proteome.loci))
    rows = [(f"'{code}'", f"'{name}'", "''", "''", "") for code, name in _BINS.items()]
    rows += [
        (f"'{code}'", f"'{_BINS[code]}'", f"'{locus.lower()}'", "'simulated'", "T")
        for locus, code in zip(proteome.loci, codes, strict=True)
    ]
    header = ["BINCODE", "NAME", "IDENTIFIER", "DESCRIPTION", "TYPE"]
    demo.add_source("mapman", "annotations", demo.write_table("simulated_mapman.txt", header, rows))
