"""The proteins of a search: their sequences and lengths, and which of them hold each peptide."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from ...analytics.arrays import Mask
from ...analytics.peptide_rule import match_peptides
from .spectra import Spectra

_TAGGED = re.compile(r"(?i)(?:sp|tr)\|([^|]*)\|?(\S*)")


class Protein(NamedTuple):
    length: int | None = None
    sequence: str | None = None


@dataclass
class Catalogue:
    """Proteins by identifier. Of several entries, the first with a sequence or a length wins."""

    proteins: dict[str, Protein]
    _short_names: dict[str, str]

    @classmethod
    def of(cls, tables: Iterable[pa.Table]) -> "Catalogue":
        proteins: dict[str, Protein] = {}
        for table in tables:
            columns = (table[name].to_pylist() for name in ("identifier", "length", "sequence"))
            for identifier, length, sequence in zip(*columns, strict=True):
                if not proteins.get(identifier, Protein()).length:
                    proteins[identifier] = Protein(length, sequence)
        short_names = {
            short: identifier for identifier in reversed(proteins) for short in _short_names(identifier)
        }
        return cls(proteins, short_names)

    def spelling(self, name: str) -> str:
        """One engine writes sp|P1|NAME_X in full, and others P1 or NAME_X."""
        if name in self.proteins:
            return name
        return next(
            (self._short_names[short] for short in _short_names(name) if short in self._short_names), name
        )

    def get(self, name: str) -> Protein:
        return self.proteins.get(self.spelling(name), Protein())

    @property
    def sequences(self) -> dict[str, str]:
        return {name: protein.sequence for name, protein in self.proteins.items() if protein.sequence}


def _short_names(name: str) -> list[str]:
    tagged = _TAGGED.fullmatch(name)
    return [short.upper() for short in (tagged.groups() if tagged else [name]) if short]


def holders_by_sequence(
    peptides: Sequence[str], sequences: dict[str, str], equate_il: bool
) -> list[set[str]]:
    def spelt(text: str) -> str:
        return text.replace("I", "L") if equate_il else text

    distinct, names = list(dict.fromkeys(map(spelt, peptides))), list(sequences)
    holders: dict[str, set[str]] = defaultdict(set)
    if distinct:
        found = match_peptides(distinct, list(map(spelt, sequences.values())))
        for peptide, protein in zip(found.peptides.tolist(), found.proteins.tolist(), strict=True):
            holders[distinct[peptide]].add(names[protein])
    return [holders[spelt(peptide)] for peptide in peptides]


def holders_by_engine(spectra: Spectra, rows: Mask, equate_il: bool) -> dict[int, set[str]]:
    """By peptide: every protein that any of these matches lists for it."""
    pairs = pa.table({"peptide": spectra.peptide[rows], "proteins": spectra.proteins[rows]})
    distinct = pairs.group_by(pairs.column_names).aggregate([])
    places = np.asarray(distinct["peptide"])
    texts = spectra.peptides.take(places).to_pylist()
    by_text: dict[str, set[str]] = defaultdict(set)
    holders = {}
    for place, text, listed in zip(places.tolist(), texts, distinct["proteins"].to_pylist(), strict=True):
        holders[place] = by_text[text.replace("I", "L") if equate_il else text]
        holders[place].update(spectra.protein_lists[listed])
    return holders
