"""A simulated search of an affinity-purified complex, mixed into an extract in known amounts."""

import re

import numpy as np

from .folder import MARK, DemoFolder
from .proteome import Proteome

_AMOUNTS = (0.1, 0.2, 0.4, 0.6)
# Each subunit's occupancy, and the shares of its isoforms.
_SUBUNITS = {
    "alpha": (1.0, (0.75, 0.25)),
    "beta": (1.0, (1.0,)),
    "gamma": (1.0, (1.0,)),
    "delta": (0.4, (1.0,)),
}
_N_BACKGROUND, _N_SPECTRA, _N_FALSE = 150, 3000, 300
_SHARED_PEPTIDES = 0.4  # of a subunit's second isoform


def write_search_sources(demo: DemoFolder, proteome: Proteome, random: np.random.Generator) -> None:
    """Writes the search's PSMs in Sage's format, its FASTA, and the complex's subunits and true shares."""
    members = [
        (subunit, occupancy * share) for subunit, (occupancy, shares) in _SUBUNITS.items() for share in shares
    ]
    chosen = random.choice(
        np.flatnonzero(proteome.lengths > 300), len(members) + _N_BACKGROUND * proteome.scale, replace=False
    )
    names = [f"{proteome.loci[index]}.1" for index in chosen]
    pieces = [re.split("(?<=[KR])", proteome.sequences[index]) for index in chosen]
    # The second isoform of alpha has some of the first one's peptides.
    pieces[1] = [
        piece if random.random() < _SHARED_PEPTIDES else piece[-2::-1] + piece[-1:] for piece in pieces[0]
    ]
    sequences = ["".join(each) for each in pieces]
    peptides = [[piece for piece in each if 7 <= len(piece) <= 30] for each in pieces]
    in_complex = np.array([share for _, share in members])
    background = proteome.shares[chosen[len(members) :]] ** 0.5

    rows = []
    for amount in _AMOUNTS:
        moles = np.concatenate(
            [amount * in_complex / in_complex.sum(), (1 - amount) * background / background.sum()]
        )
        residues = moles * list(map(len, sequences))
        psms = []
        for protein in random.choice(len(names), _N_SPECTRA * proteome.scale, p=residues / residues.sum()):
            peptide = peptides[protein][random.integers(len(peptides[protein]))]
            matched_proteins = (
                [names[each] for each in (0, 1) if peptide in peptides[each]]
                if protein < 2
                else [names[protein]]
            )
            psms.append((peptide, ";".join(matched_proteins), 1, random.normal(5, 1)))
        for protein in random.integers(len(members), len(names), 2 * _N_FALSE * proteome.scale):
            peptide, is_decoy = peptides[protein][0], random.random() < 0.5
            score = random.normal(0, 1)
            psms.append(
                (peptide[::-1], f"rev_{names[protein]}", -1, score)
                if is_decoy
                else (peptide, names[protein], 1, score)
            )
        rows += [
            (peptide, proteins, f"simulated_mix_{amount}.mzML", f"scan={scan}", 1, label, 2, round(score, 4))
            for scan, (peptide, proteins, label, score) in enumerate(psms, start=1)
        ]

    header = [
        "peptide",
        "proteins",
        "filename",
        "scannr",
        "rank",
        "label",
        "charge",
        "sage_discriminant_score",
    ]
    fasta = "".join(f">{name}\n{sequence}\n" for name, sequence in zip(names, sequences, strict=True))
    demo.add_source(
        "search",
        "psms",
        demo.write_table("search/simulated_results.sage.tsv", header, rows),
        fasta=demo.write("search/simulated_database.fasta", f"; {MARK}\n{fasta}"),
        amounts={f"simulated_mix_{amount}": amount for amount in _AMOUNTS},
    )
    subunits = [("SIMAP", subunit, name[:-2]) for (subunit, _), name in zip(members, names, strict=False)]
    path = demo.write_table("search/simulated_subunits.tsv", ["complex", "subunit", "protein"], subunits)
    demo.add_source("subunits", "complexes", path)
    truth = [
        (subunit, name[:-2], share / in_complex.sum())
        for (subunit, share), name in zip(members, names, strict=False)
    ]
    demo.write_table("truth/simulated_subunits.tsv", ["subunit", "isoform", "share_of_complex"], truth)
