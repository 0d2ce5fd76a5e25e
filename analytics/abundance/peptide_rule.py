"""Protein abundance from peptide counts, as PaxDb computes it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from ahocorasick_rs import AhoCorasick
from numpy.typing import NDArray

from ..arrays import Floats

Integers = NDArray[np.int64]


@dataclass(frozen=True)
class Matches:
    """Every pair of a peptide and a protein that holds it, as indices."""

    peptides: Integers
    proteins: Integers


@dataclass(frozen=True)
class Digest:
    """The length of every theoretical peptide, and the index of its protein."""

    lengths: Integers
    proteins: Integers
    n_proteins: int


def match_peptides(peptides: Sequence[str], sequences: Sequence[str]) -> Matches:
    """Finds every protein sequence that contains each peptide. The peptides must be distinct."""
    find = AhoCorasick(peptides).find_matches_as_indexes
    pairs = [
        (peptide, protein)
        for protein, sequence in enumerate(sequences)
        for peptide in sorted({match[0] for match in find(sequence, overlapping=True)})
    ]
    columns = np.array(pairs, np.int64).reshape(-1, 2)
    return Matches(columns[:, 0], columns[:, 1])


def digest(sequences: Sequence[str]) -> Digest:
    """Digests the sequences in silico, cutting after every K and R.

    PaxDb counts the C-terminal fragment one residue longer than it is, even an empty one. A closing K on each
    sequence does the same.
    """
    residues = np.frombuffer("".join(f"{sequence}K" for sequence in sequences).encode("ascii"), np.uint8)
    cuts = np.flatnonzero((residues == ord("K")) | (residues == ord("R"))) + 1
    protein_ends = np.cumsum([len(sequence) + 1 for sequence in sequences])
    return Digest(np.diff(cuts, prepend=0), np.searchsorted(protein_ends, cuts), len(sequences))


def protein_abundances(
    counts: Floats, lengths: Integers, matches: Matches, theory: Digest, shortest: int, longest: int
) -> tuple[Floats, Floats]:
    """Returns each protein's share of the spectra and its abundance, from the peptides' counts and lengths.

    The abundance is NaN for a protein with no theoretical peptide of a length that was both seen and within
    the limits.
    """
    proteins_per_peptide = np.bincount(matches.peptides, minlength=len(counts))
    shares = counts[matches.peptides] / proteins_per_peptide[matches.peptides]
    spectra = np.bincount(matches.proteins, shares, theory.n_proteins)
    observed_residues = np.bincount(matches.proteins, shares * lengths[matches.peptides], theory.n_proteins)

    theoretical = np.bincount(theory.lengths)
    matched = np.bincount(lengths, counts * (proteins_per_peptide > 0), len(theoretical))
    detectability = matched[theory.lengths] / theoretical[theory.lengths]
    in_range = (theory.lengths >= shortest) & (theory.lengths <= longest)
    expected = np.bincount(theory.proteins, theory.lengths * detectability * in_range, theory.n_proteins)
    return spectra.astype(np.float64), observed_residues / np.where(expected > 0, expected, np.nan)
