"""Tables of orthologues that mix species, and name them in each row: Ensembl Compara, PLAZA, OrthoFinder."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..identifiers import LOCUS
from ..table import Table
from ..table.rows import Mask

# For each side of a pair, the headers of its proteins, its genes and its species.
_SIDES = (
    (("protein_stable_id", "query_gene"), ("gene_stable_id",), ("species", "query_species")),
    (
        ("homology_protein_stable_id", "orthologous_gene"),
        ("homology_gene_stable_id",),
        ("homology_species", "orthologous_species"),
    ),
)
_THALIANA = r"(?i)^ath$|thaliana|araport|TAIR"


def read(table: Table) -> tuple[pa.Array, pa.Array, pa.Array] | None:
    """Keeps the rows that pair Arabidopsis with another species, whichever side it is on.

    Returns the other species' proteins, their genes and their counterparts, or None for any other table.
    """
    if {"id", "arabidopsis"} & table.options.columns.keys():
        return None
    proteins, genes, species = (
        [next(iter(table.named(side[part])), None) for side in _SIDES] for part in range(3)
    )
    if table.named(["Species"]) == [1] and table.named(["Orthologs"]) == [3]:
        # OrthoFinder heads the third column with its species, and names the other in each row.
        proteins, species = [2, 3], [None, 1]
    elif None in species:
        return None
    first, second = proteins
    if first is None or second is None:
        return None
    for column in table.named(["homology_type"]):
        table.drop(~table.matches(column, "(?i)ortholog"), "paralogues")
    table.drop(table.is_missing(first) | table.is_missing(second), "no counterpart")
    left, right = _is_arabidopsis(table, first, species[0]), _is_arabidopsis(table, second, species[1])
    is_left = left[table.drop(left == right, "not a pair of Arabidopsis and another species")]

    def pick(columns: list[int | None], takes_left: Mask) -> pa.Array:
        return pc.if_else(takes_left, table.text(columns[0]), table.text(columns[1]))

    return pick(proteins, ~is_left), pick(genes, ~is_left).fill_null(""), pick(proteins, is_left)


def _is_arabidopsis(table: Table, proteins: int, species: int | None) -> Mask:
    codes, cells = table.coded(proteins)
    has_locus = np.array([LOCUS.search(cell[:40]) is not None for cell in cells.to_pylist()], np.bool_)[codes]
    if species is None:
        is_named = np.full(len(table), re.search(_THALIANA, table.headers[proteins]) is not None)
    else:
        is_named = table.matches(species, _THALIANA)
    return np.asarray(has_locus | is_named)
