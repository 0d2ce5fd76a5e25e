"""The mass of a protein from its sequence."""

import numpy as np

PROTON_DA = 1.007276

_AVERAGE_ATOM_DA = {"C": 12.0107, "H": 1.00794, "N": 14.0067, "O": 15.9994, "S": 32.065, "Se": 78.96}
# Atoms of C, H, N, O, S and Se in each residue.
_RESIDUES = {
    "A": (3, 5, 1, 1, 0, 0),
    "C": (3, 5, 1, 1, 1, 0),
    "D": (4, 5, 1, 3, 0, 0),
    "E": (5, 7, 1, 3, 0, 0),
    "F": (9, 9, 1, 1, 0, 0),
    "G": (2, 3, 1, 1, 0, 0),
    "H": (6, 7, 3, 1, 0, 0),
    "I": (6, 11, 1, 1, 0, 0),
    "J": (6, 11, 1, 1, 0, 0),
    "K": (6, 12, 2, 1, 0, 0),
    "L": (6, 11, 1, 1, 0, 0),
    "M": (5, 9, 1, 1, 1, 0),
    "N": (4, 6, 2, 2, 0, 0),
    "O": (12, 19, 3, 2, 0, 0),
    "P": (5, 7, 1, 1, 0, 0),
    "Q": (5, 8, 2, 2, 0, 0),
    "R": (6, 12, 4, 1, 0, 0),
    "S": (3, 5, 1, 2, 0, 0),
    "T": (4, 7, 1, 2, 0, 0),
    "U": (3, 5, 1, 1, 0, 1),
    "V": (5, 9, 1, 1, 0, 0),
    "W": (11, 10, 2, 1, 0, 0),
    "Y": (9, 9, 1, 2, 0, 0),
}
_WATER_DA = 2 * _AVERAGE_ATOM_DA["H"] + _AVERAGE_ATOM_DA["O"]
_UNKNOWN_RESIDUE_DA = 111.1  # the mean residue of natural proteins, for B, X and Z

_RESIDUE_DA = np.full(256, _UNKNOWN_RESIDUE_DA)
_RESIDUE_DA[list(map(ord, _RESIDUES))] = np.array(list(_RESIDUES.values())) @ list(_AVERAGE_ATOM_DA.values())


def average_mass_da(sequence: str) -> float:
    """Returns the average mass in daltons of an unmodified protein, from its sequence in capitals."""
    return float(_RESIDUE_DA[np.frombuffer(sequence.encode("ascii"), np.uint8)].sum()) + _WATER_DA
