"""A peptide's formula, from its sequence with modifications as any search engine writes them."""

import re
from collections import defaultdict
from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

import numpy as np

from ..arrays import Indices
from .atoms import LABELLED, MASSES_DA, N15_STEP_DA, PROTON_DA, parse_formula
from .modifications import Modification, Vocabulary, is_label

ALKYLATED = {"C": "Carbamidomethyl"}
N_TERM, C_TERM, ANYWHERE = "N-term", "C-term", "?"
MOST_CHARACTERS = 5000
"""Of a peptide with its modifications. A longer one is unknown, as are brackets over three deep."""

_RESIDUES = {
    residue: parse_formula(formula.replace("N", "N*"))
    for residues, formula in {
        **{"G": "C2H3NO", "A": "C3H5NO", "S": "C3H5NO2", "P": "C5H7NO", "V": "C5H9NO", "T": "C4H7NO2"},
        **{"C": "C3H5NOS", "ILJ": "C6H11NO", "N": "C4H6N2O2", "D": "C4H5NO3", "Q": "C5H8N2O2"},
        **{"K": "C6H12N2O", "E": "C5H7NO3", "M": "C5H9NOS", "H": "C6H7N3O", "F": "C9H9NO", "R": "C6H12N4O"},
        **{"Y": "C9H9NO2", "W": "C11H10N2O"},
    }.items()
    for residue in residues
}
_ENDS = {N_TERM: parse_formula("H"), C_TERM: parse_formula("OH"), ANYWHERE: parse_formula("")}
_WATER = parse_formula("H2O")
_NOTHING = Modification("+0", _ENDS[ANYWHERE])  # keeps a fixed modification off
_BY_CODE = np.array([_RESIDUES.get(chr(code), _ENDS[ANYWHERE]) for code in range(128)])

_FLANKED = re.compile(r"(?:\[[A-Z-]+\]|[A-Z_-])\.(.+)\.(?:\[[A-Z-]+\]|[A-Z_-])")
_ROUND, _SQUARE = r"\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)", r"\[(?:[^\[\]]|\[[^\]]*\])*\]"
_TOKEN = re.compile(
    rf"{_ROUND}|{_SQUARE}|\{{[^{{}}]*\}}|[+-]\d+(?:\.\d+)?|n(?=\[)|c(?=\[)|(?P<before>ox(?=M)|p(?=[STY]))|."
)
# Protein Prospector writes the ends' modifications without brackets: Acetyl-PEPTIDE-Amidated.
_NAME = r"(?:[A-Z]?[a-z]|[A-Z]+\d)[\w:>+-]*?"
_PREFIX, _SUFFIX = re.compile(rf"({_NAME})-(?=[A-Z]{{2}}|[A-Z]\()"), re.compile(rf"(?<=[A-Z)])[+-]({_NAME})$")
_MASS = re.compile(r"([+-]?)\d{1,5}(?:\.(\d+))?")

Site = int | str


class Peptide(NamedTuple):
    """A parsed peptide: its sequence, its atoms and its mass."""

    sequence: str
    modified_sequence: str
    """In ProForma, with the fixed modifications and without the label."""
    atoms: Indices
    mass_da: float
    """Monoisotopic, of the light form."""
    is_heavy: bool
    is_modified: bool
    """Beyond the fixed modifications."""
    unknown: tuple[str, ...]
    """What was not understood. With any, the atoms and the mass are incomplete."""
    bare_shifts: tuple[str, ...]
    """Mass shifts that are in the mass, but not among the atoms."""

    @property
    def heavy_mass_da(self) -> float:
        return self.mass_da + int(self.atoms[LABELLED]) * N15_STEP_DA


def mz_of(mass_da: float, charge: int) -> float:
    return mass_da / charge + PROTON_DA


class Chemistry:
    """A parser of modified peptides, which knows a search's fixed modifications and the user's formulas."""

    def __init__(self, fixed: Mapping[str, str], own_formulas: Mapping[str, str]) -> None:
        """Checks `fixed`, which names the modification of the residues or ends that have none written."""
        self._vocabulary = Vocabulary(own_formulas)
        self._meanings = cache(self._meanings_of)
        self._fixed: dict[str, Modification] = {}
        for site, name in fixed.items():
            if site not in (*_RESIDUES, N_TERM, C_TERM):
                raise ValueError(f'"{site}" is neither a residue, {N_TERM} nor {C_TERM}')
            if (found := self._meanings(name, site, False)) is None or len(found) != 1:
                raise ValueError(f'"{name}" is no known modification. Give its formula under `modifications`')
            self._fixed[site] = found[0]

    def parse(self, text: str) -> Peptide:
        """Reads a peptide as a search engine wrote it. What is not understood is listed in `unknown`."""
        sequence, written = _split(text)
        groups = {site: sequence[site] if isinstance(site, int) else site for site in written}
        is_heavy = any(_has_label(name, groups[site]) for site in written for name in written[site])
        unknown = sorted(set(sequence) - _RESIDUES.keys()) if sequence else [text]
        by_site: dict[Site, list[Modification]] = defaultdict(list)
        for site, names in written.items():
            for name in names:
                if (meanings := self._meanings(name, groups[site], is_heavy)) is None:
                    unknown.append(name)
                else:
                    by_site[site] += meanings
        is_modified = self._add_fixed(sequence, by_site) or bool(unknown)
        added = [each for site in by_site.values() for each in site]
        atoms = _BY_CODE[np.frombuffer(sequence.encode(), np.uint8)].sum(axis=0) + _WATER
        for each in added:
            atoms += each.atoms
        if not unknown and atoms.min() < 0:
            unknown = [each.name for each in added if each.atoms.min() < 0]
        return Peptide(
            sequence,
            text if unknown else _proforma(sequence, by_site),
            np.maximum(atoms, 0),
            float(atoms @ MASSES_DA) + sum(each.bare_mass_da for each in added),
            is_heavy,
            is_modified,
            tuple(unknown),
            tuple(each.name for each in added if each.bare_mass_da),
        )

    def _add_fixed(self, sequence: str, by_site: dict[Site, list[Modification]]) -> bool:
        """Adds the fixed modifications to `by_site`, and returns whether the peptide has any others."""
        names = {each.name for each in self._fixed.values()}
        by_site[ANYWHERE] = [each for each in by_site[ANYWHERE] if each.name not in names]
        for group, fixed in self._fixed.items():
            positions = [match.start() for match in re.finditer(group, sequence)]
            for site in [group] if group in _ENDS else positions:
                # Some engines put what is on the first residue's amino group on the residue.
                if all(each.name in ("Acetyl", "Ammonia-loss") and site == 0 for each in by_site[site]):
                    by_site[site].append(fixed)
        return any(each.name not in {*names, _NOTHING.name} for site in by_site.values() for each in site)

    def _meanings_of(self, name: str, group: str, is_heavy: bool) -> list[Modification] | None:
        """Returns the modifications that a name or a mass stands for at a residue or end; None if unknown."""
        if _MASS.fullmatch(name):
            return [] if _has_label(name, group) else self._of_mass(name, group, is_heavy)
        parts = [part for part in name.split("+") if not is_label(part)]
        if whole := self._vocabulary.named("+".join(parts)):
            return [whole]
        found = list(filter(None, map(self._vocabulary.named, parts)))
        return found if len(found) == len(parts) else None

    def _of_mass(self, number: str, group: str, is_heavy: bool) -> list[Modification] | None:
        """Returns the modifications that a mass stands for at a residue or end; None if unknown."""
        shifts, within_da = _shifts(number, group)
        label_da = _label_da(group) * is_heavy
        for shift in (each - less for each in shifts for less in (label_da, 0)):
            if abs(shift) <= within_da:
                return [_NOTHING] if group in self._fixed else []
            if found := self._vocabulary.weighing(shift, within_da, group, is_heavy):
                return [found]
        if len(shifts) > 1 or within_da > 0.005:
            return None
        shift = shifts[0] - label_da
        return [Modification(f"{shift:+.4f}", _NOTHING.atoms, shift)]


def _shifts(number: str, group: str) -> tuple[list[float], float]:
    """Returns the mass shifts that a written number may mean, and the tolerance that its decimals imply.

    A number without a sign may include the mass of the residue, as in M[147].
    """
    mass, atoms = float(number), _RESIDUES.get(group, _ENDS.get(group, _ENDS[ANYWHERE]))
    decimals = len(number.partition(".")[2])
    within_da = max(0.003, 10.0**-decimals if decimals else 0.5)
    return [mass] if number[0] in "+-" else [mass - float(atoms @ MASSES_DA), mass], within_da


def _label_da(group: str) -> float:
    """Returns the mass that full 15N labelling adds to a residue; 0 for an end."""
    return int(_RESIDUES[group][LABELLED]) * N15_STEP_DA if group in _RESIDUES else 0


@cache
def _has_label(name: str, group: str) -> bool:
    if not _MASS.fullmatch(name):
        return any(map(is_label, name.split("+")))
    shifts, within_da = _shifts(name, group)
    return group in _RESIDUES and any(abs(shift - _label_da(group)) <= within_da for shift in shifts)


def _split(text: str) -> tuple[str, dict[Site, list[str]]]:
    """Splits a peptide's text into its residues and the modifications written at each residue and end."""
    if text.isascii() and text.isalpha() and (text.isupper() or text.islower()):
        return text.upper(), {}
    if len(text) > MOST_CHARACTERS:
        return "", {}
    written: dict[Site, list[str]] = defaultdict(list)
    text = (flanked[1] if (flanked := _FLANKED.fullmatch(text)) else text).strip("_ .")
    if prefix := _PREFIX.match(text):
        written[N_TERM], text = [prefix[1]], text[prefix.end() :]
    if suffix := _SUFFIX.search(text):
        written[C_TERM], text = [suffix[1]], text[: suffix.start()]
    residues: list[str] = []
    site: Site = N_TERM
    for found in _TOKEN.finditer(text):
        token = found[0]
        if "A" <= token <= "Z" and len(token) == 1:
            site = len(residues)
            residues.append(token)
        elif found["before"]:
            written[len(residues)].append("Oxidation" if token == "ox" else "Phospho")
        elif token == "?" and site == N_TERM:
            written[ANYWHERE] += written.pop(N_TERM, [])
        elif token in ("-", "c", "n", "."):
            site = C_TERM if residues else N_TERM
        else:
            written[site].append(token[1:-1].strip() if token[0] in "([{" and len(token) > 2 else token)
    return "".join(residues), written


def _proforma(sequence: str, by_site: Mapping[Site, list[Modification]]) -> str:
    def at(site: Site) -> str:
        return "".join(sorted(f"[{each.name}]" for each in by_site[site])) if site in by_site else ""

    if not any(by_site.values()):
        return sequence
    anywhere, start, end = at(ANYWHERE), at(N_TERM), at(C_TERM)
    inner = "".join(residue + at(position) for position, residue in enumerate(sequence))
    return f"{anywhere and anywhere + '?'}{start and start + '-'}{inner}{end and '-' + end}"
