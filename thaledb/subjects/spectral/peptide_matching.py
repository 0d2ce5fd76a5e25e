"""The proteins of a search: their sequences and lengths, and which of them hold each peptide."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import pyarrow as pa

from ...analytics.abundance.peptide_rule import match_peptides
from ...analytics.arrays import Mask
from .combined_psms import Psms

_TAGGED = re.compile(r"(?i)(?:sp|tr)\|([^|]*)\|?(\S*)")


class Protein(NamedTuple):
    length: int | None = None
    sequence: str | None = None


def accession(name: str) -> str:
    """Returns the bare accession, since one program writes sp|P1|NAME_X and another P1."""
    return (tagged[1] if (tagged := _TAGGED.fullmatch(name)) else name).upper()


class Catalogue:
    """Looks proteins up in tables of `identifier`, `length` and `sequence`. The first with a length wins."""

    def __init__(self, tables: Iterable[pa.Table]) -> None:
        self._exact: dict[str, tuple[int, Protein]] = {}
        self._loose: dict[str, tuple[int, Protein]] = {}
        for rank, table in enumerate(tables):
            columns = (table[name].to_pylist() for name in ("identifier", "length", "sequence"))
            for name, length, sequence in zip(*columns, strict=True):
                if length:
                    entry = self._exact.setdefault(name, (rank, Protein(length, sequence)))
                    self._loose.setdefault(accession(name), entry)
                    if (tagged := _TAGGED.fullmatch(name)) and "-" not in tagged[1]:
                        self._loose.setdefault(tagged[2].upper(), entry)

    def get(self, name: str) -> Protein:
        found = filter(None, (self._exact.get(name), self._loose.get(accession(name))))
        return min(found, key=lambda entry: entry[0], default=(0, Protein()))[1]


def with_l_for_i(sequences: dict[str, str], equate_il: bool) -> dict[str, str]:
    return {name: text.replace("I", "L") for name, text in sequences.items()} if equate_il else sequences


def proteins_by_sequence(peptides: Sequence[str], sequences: dict[str, str]) -> list[set[str]]:
    """Finds, for each peptide, the proteins whose sequence contains it."""
    names = list(sequences)
    peptide_proteins: list[set[str]] = [set() for _ in peptides]
    if peptides:
        found = match_peptides(peptides, list(sequences.values()))
        for peptide, protein in zip(found.peptides.tolist(), found.proteins.tolist(), strict=True):
            peptide_proteins[peptide].add(names[protein])
    return peptide_proteins


def proteins_by_engine(psms: Psms, rows: Mask) -> dict[int, set[str]]:
    """Finds, for each peptide, every protein that any of these matches lists for it."""
    pairs = pa.table({"peptide": psms.peptide[rows], "proteins": psms.proteins[rows]})
    peptide_proteins: dict[int, set[str]] = defaultdict(set)
    distinct = pairs.group_by(pairs.column_names).aggregate([])
    for index, listed in zip(*distinct.to_pydict().values(), strict=True):
        peptide_proteins[index].update(psms.protein_lists[listed])
    return dict(peptide_proteins)
