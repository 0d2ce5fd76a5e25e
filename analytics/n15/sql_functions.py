"""Formulas, masses and envelopes of peptides as written in SQL, with cysteine carbamidomethylated."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from .atoms import LABELLED, formula_text
from .envelopes import HEAVY_M_MINUS_1, Envelopes
from .peptides import ALKYLATED, Chemistry, Peptide, mz_of

_SMALLEST_SHARE, _LONGEST = 1e-9, 2000


@cache
def _chemistry() -> Chemistry:
    return Chemistry(ALKYLATED, {})


def _peptide(text: str, needs_atoms: bool = True) -> Peptide:
    peptide = _chemistry().parse(text)
    if unknown := peptide.unknown + (peptide.bare_shifts if needs_atoms else ()):
        raise ValueError(
            f'"{unknown[0]}" in "{text[:60]}" is no residue or modification with a known formula'
        )
    return peptide


def peptide_formula(texts: Sequence[str]) -> list[str]:
    """Returns each peptide's elemental formula."""
    return [formula_text(_peptide(text).atoms) for text in texts]


def labelled_nitrogens(texts: Sequence[str]) -> list[int]:
    """Counts the nitrogen atoms of each peptide that the 15N label reaches."""
    return [int(_peptide(text, needs_atoms=False).atoms[LABELLED]) for text in texts]


def light_mz(texts: Sequence[str], charges: Sequence[int]) -> list[float]:
    """Returns the monoisotopic m/z of each peptide's 14N form."""
    return _mz([_peptide(text, needs_atoms=False).mass_da for text in texts], charges)


def heavy_mz(texts: Sequence[str], charges: Sequence[int]) -> list[float]:
    """Returns the monoisotopic m/z of each peptide's fully labelled 15N form."""
    return _mz([_peptide(text, needs_atoms=False).heavy_mass_da for text in texts], charges)


def isotope_envelope(texts: Sequence[str], enrichments: Sequence[float]) -> list[list[float]]:
    """Returns each peptide's share at each nominal mass from the light M on, at its 15N enrichment."""
    envelopes = _envelopes(texts, enrichments)
    rows = zip(envelopes.binned(np.array(enrichments)), envelopes.n_labelled, strict=True)
    return [row[: max(np.flatnonzero(row > _SMALLEST_SHARE)[-1], n + 2) + 1].tolist() for row, n in rows]


def heavy_fine_peaks(texts: Sequence[str], enrichments: Sequence[float]) -> list[list[float]]:
    """Returns each peptide's shares at the exact masses of the heavy M-1, M, M+1 and M+2."""
    shares = _envelopes(texts, enrichments).of_pair(np.array(enrichments), is_resolved=True)
    return list(shares[:, HEAVY_M_MINUS_1:].tolist())


def _mz(masses_da: Sequence[float], charges: Sequence[int]) -> list[float]:
    if min(charges) < 1:
        raise ValueError("a charge is below 1")
    return list(map(mz_of, masses_da, charges))


def _envelopes(texts: Sequence[str], enrichments: Sequence[float]) -> Envelopes:
    if not all(0 <= each <= 1 for each in enrichments):
        raise ValueError("an enrichment is a share from 0 to 1, such as 0.97")
    peptides = list(map(_peptide, texts))
    if max(len(each.sequence) for each in peptides) > _LONGEST:
        raise ValueError(f"a sequence has over {_LONGEST:,} residues")
    return Envelopes(np.array([each.atoms for each in peptides]))
