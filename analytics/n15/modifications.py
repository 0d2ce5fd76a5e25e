"""Modifications by their Unimod names, by the names that search engines use, and by mass."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from ..arrays import Indices
from .atoms import LABELLED, MASSES_DA, N15_STEP_DA, NITROGEN, parse_formula

# Name, Unimod's number, formula, and other names. Of two with one nominal mass, the commoner is first.
_KNOWN = (
    ("Carbamidomethyl", 4, "C2H3NO", "cam"),
    ("Oxidation", 35, "O", "ox oxi hydroxyl hydroxyproline 4hydroxyproline methioninesulfoxide"),
    ("Acetyl", 1, "C2H2O", "ac 1ac"),
    ("Phospho", 21, "HO3P", "ph pho phosphoryl"),
    ("Deamidated", 7, "H-1N-1O", "de dea deamidation citrullination citrulline"),
    ("Ammonia-loss", 385, "H-3N-1", ""),
    ("Gln->pyro-Glu", 28, "H-3N-1", "gl pyroglufromq pyrrolidonecarboxylicacid"),
    ("Dehydrated", 23, "H-2O-1", "waterloss dehydration"),
    ("Glu->pyro-Glu", 27, "H-2O-1", "pyroglufrome"),
    ("Pyro-carbamidomethyl", 26, "C2NN*-1O", ""),
    ("Met-loss", 765, "C-5H-9N-1O-1S-1", ""),
    ("Met-loss+Acetyl", 766, "C-3H-7N-1S-1", ""),
    ("Methyl", 34, "CH2", "me"),
    ("Dimethyl", 36, "C2H4", ""),
    ("Trimethyl", 37, "C3H6", ""),
    ("Formyl", 122, "CO", ""),
    ("Carbamyl", 5, "CHNO", "carbamoyl"),
    ("Dioxidation", 425, "O2", ""),
    ("Trioxidation", 345, "O3", ""),
    ("Amidated", 2, "HNO-1", "amidation"),
    ("GG", 121, "C4H6N2O2", "glygly"),
    ("LRGG", 535, "C16H29N7O4", ""),
    ("HexNAc", 43, "C8H13NO5", ""),
    ("Hex", 41, "C6H10O5", ""),
    ("dHex", 295, "C6H10O4", ""),
    ("Propionamide", 24, "C3H5NO", ""),
    ("Carboxymethyl", 6, "C2H2O2", ""),
    ("Methylthio", 39, "CH2S", ""),
    ("Nethylmaleimide", 108, "C6H7NO2", "nem"),
    ("Glutathione", 55, "C10H15N3O6S", ""),
    ("Sulfo", 40, "O3S", "sulfonation"),
    ("Nitro", 354, "H-1NO2", ""),
    ("Nitrosyl", 275, "H-1NO", ""),
    ("Propionyl", 58, "C3H4O", ""),
    ("Butyryl", 1289, "C4H6O", ""),
    ("Crotonyl", 1363, "C4H4O", ""),
    ("Malonyl", 747, "C3H2O3", ""),
    ("Succinyl", 64, "C4H4O3", ""),
    ("Myristoyl", 45, "C14H26O", ""),
    ("Palmitoyl", 47, "C16H30O", ""),
    ("Farnesyl", 44, "C15H24", ""),
    ("Biotin", 3, "C10H14N2O2S", "biotinyl"),
    ("Cation:Na", 30, "H-1Na", "sodium"),
    ("TMT6plex", 737, "C8[13C]4H20N[15N]O2", "tmt10plex tmt11plex"),
    ("TMTpro", 2016, "C8[13C]7H25N[15N]2O3", "tmt16plex tmt18plex"),
    ("iTRAQ4plex", 214, "C4[13C]3H12N[15N]O", ""),
)
_PYRO = {("Ammonia-loss", "Q"): "Gln->pyro-Glu", ("Dehydrated", "E"): "Glu->pyro-Glu"}
_LOSING_AMMONIA = ("Q", "N", "C")  # in whole daltons, heavy ammonia weighs the same as water

_LABEL = re.compile(r"(?i)(label:)?15N(\(\d\))?|U(NIMOD)?:(897|99[456])")
# A category before the name, or a site after it: "Common Fixed:Carbamidomethyl on C", "Oxidation (M)".
_AROUND = re.compile(
    r"(?i)^(common \w+|less common|uniprot|unimod|metal|u):(?!\d+$)| (on|of) .+$| ?\([a-z -]+\)$"
)
# UniProt names the modified residue: N6-acetyllysine.
_OF_RESIDUE = re.compile(
    r"(?:(?:n6|n|o|s|omegan|tele|pros|a?symmetric)*?)"
    r"(phospho|acetyl|(?:di|tri)?methyl|butyryl|crotonyl|malonyl|succinyl|myristoyl|palmitoyl)[a-z]+(?:ine|ate)"
)


class Modification(NamedTuple):
    """A modification's name, and the atoms that it adds; a negative count is a loss."""

    name: str
    atoms: Indices
    bare_mass_da: float = 0
    """A mass shift whose formula is not known."""


def is_label(name: str) -> bool:
    """Returns whether a modification's name stands for the 15N label itself."""
    return _LABEL.fullmatch(name) is not None


def _key(name: str) -> str:
    """Reduces a name to its letters and digits in lower case, so that its spellings compare equal."""
    return re.sub(r"[\W_]+", "", name.lower())


def _modification(name: str, formula: str) -> Modification:
    atoms = parse_formula(formula)
    if atoms[NITROGEN] < 0:  # what is lost was the peptide's own
        atoms[LABELLED], atoms[NITROGEN] = atoms[LABELLED] + atoms[NITROGEN], 0
    return Modification(name, atoms)


class Vocabulary:
    """The built-in modifications and the user's own, which take precedence."""

    def __init__(self, own_formulas: Mapping[str, str]) -> None:
        own = {_key(name): _modification(name, formula) for name, formula in own_formulas.items()}
        self._by_name = dict(own)
        for name, number, formula, others in _KNOWN:
            found = own.get(_key(name)) or _modification(name, formula)
            for key in (_key(name), f"unimod{number}", f"u{number}", *others.split()):
                self._by_name.setdefault(key, found)
        self._by_mass = [(float(each.atoms @ MASSES_DA), each) for each in self._by_name.values()]

    def named(self, name: str) -> Modification | None:
        """Returns the modification of this name, however a search engine spells it, or None."""
        key = _key(_AROUND.sub("", name.strip()))
        of_residue = _OF_RESIDUE.fullmatch(key)
        keys = (_key(name), key, key.removesuffix("ation"), of_residue[1] if of_residue else key)
        return next((self._by_name[each] for each in keys if each in self._by_name), None)

    def weighing(self, mass_da: float, within_da: float, residue: str, is_heavy: bool) -> Modification | None:
        """Returns the modification that has this mass shift, within the tolerance, or None."""
        masses = self._by_mass
        if is_heavy:  # the nitrogen that it loses is 15N, and a search may or may not allow for that
            heavy = [(known_da + each.atoms[LABELLED] * N15_STEP_DA, each) for known_da, each in masses]
            masses = heavy + masses if residue in _LOSING_AMMONIA else masses + heavy
        candidates = [
            (abs(known_da - mass_da), each)
            for known_da, each in masses
            if abs(known_da - mass_da) <= within_da
        ]
        if not candidates:
            return None
        # Whole daltons cannot tell acetyl from trimethyl.
        found = candidates[0][1] if within_da > 0.05 else min(candidates, key=lambda pair: pair[0])[1]
        return self.named(_PYRO.get((found.name, residue), found.name))
