"""Formulas, as a count of each kind of atom."""

import re

import numpy as np

from ..arrays import Floats, Indices

PROTON_DA = 1.00727646688
NATURAL_15N = 0.00364
N15_STEP_DA, C13_STEP_DA = 0.9970348934, 1.0033548378

# The lightest isotope's mass, and the abundances of those that are 1, 2 and more neutrons heavier.
# N* is nitrogen that the label reaches. Isotopes in brackets are built into a tag, and do not vary.
_KINDS: dict[str, tuple[float, tuple[float, ...]]] = {
    "C": (12.0, (0.0107,)),
    "[13C]": (12 + C13_STEP_DA, ()),
    "H": (1.00782503207, (0.000115,)),
    "[2H]": (2.0141017778, ()),
    "N": (14.0030740048, (NATURAL_15N,)),
    "N*": (14.0030740048, ()),
    "[15N]": (14.0030740048 + N15_STEP_DA, ()),
    "Na": (22.9897692809, ()),
    "O": (15.99491461956, (0.00038, 0.00205)),
    "P": (30.97376163, ()),
    "S": (31.972071, (0.0075, 0.0425, 0, 0.0001)),
}
SYMBOLS = list(_KINDS)
CARBON, NITROGEN, LABELLED = (SYMBOLS.index(symbol) for symbol in ("C", "N", "N*"))
MASSES_DA: Floats = np.array([mass for mass, _ in _KINDS.values()])
ABUNDANCES = [(1 - sum(heavier), *heavier) for _, heavier in _KINDS.values()]

_TERM = re.compile(r"\s*(\[\d+[A-Z]\]|N\*|[A-Z][a-z]?)(?:(-?\d{1,4})|\((-?\d{1,4})\))?\s*")


def parse_formula(formula: str) -> Indices:
    """Counts the atoms of each kind in a formula such as C2H3NO, or Unimod's H(-1) N(-1) O."""
    atoms = np.zeros(len(SYMBOLS), np.intp)
    terms = _TERM.findall(formula)
    if _TERM.sub("", formula) or any(symbol not in SYMBOLS for symbol, *_ in terms):
        raise ValueError(f'"{formula}" is no formula of {", ".join(SYMBOLS)}')
    for symbol, count, bracketed in terms:
        atoms[SYMBOLS.index(symbol)] += int(count or bracketed or 1)
    return atoms


def formula_text(atoms: Indices) -> str:
    """Writes atom counts as a formula, with labelled nitrogen as plain N and every count written, even 1."""
    counts = atoms.tolist()
    counts[NITROGEN], counts[LABELLED] = counts[NITROGEN] + counts[LABELLED], 0
    return "".join(f"{symbol}{count}" for symbol, count in zip(SYMBOLS, counts, strict=True) if count)
