"""BioGRID's tables and PSI-MITAB, which give each interactor many names and each pair a kind of evidence.

Gene symbols are not among the names taken: these files mix species, and yeast's PIF1 is not Arabidopsis's.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..errors import InputError
from ..identifiers import LOCUS, looks_like_identifier
from ..table import Layout, Rows, Table
from ..table.names import name_key
from ..table.numbers import Floats, is_missing
from . import binding_evidence
from .name_lists import as_locus

Columns = Callable[[Table], list[int]]

_MITAB_VALUE = re.compile(r'"?([A-Za-z][\w /.-]*)"?:(?:"([^"]+)"|"?([^"(|]+))')
_MITAB_WIDTH = 15
_MITAB_CONFIDENCE = 14
_BIOGRID_WIDTH, _BIOGRID_TYPE = 24, 12
_NO_PROTEIN_DATABASES = ("chebi", "chembl compound", "pubchem", "rnacentral", "complex portal")
_BIOGRID_NAMES = ("SWISS-PROT Accessions", "Systematic Name", "TREMBL Accessions", "REFSEQ Accessions")


@dataclass(frozen=True)
class Database:
    """How to read the interactions in one database's format."""

    is_value: Callable[[str], bool]
    name_columns: Callable[[Table, str], list[int]]
    """Finds the columns that name interactor A or B."""
    names: Callable[[Sequence[str]], list[str]]
    """Returns the names in the cells of those columns, best first, and none for what is no protein."""
    taxon_columns: Columns
    drop_non_binding: Callable[[Table], None]

    def layout(self, plain: Layout) -> Layout:
        """Returns the layout of a plain table, with this format's test for a cell of data."""
        return replace(plain, is_value=self.is_value)

    def drop_other_evidence(self, table: Table, taxon: int | None) -> None:
        """Drops the rows that show no binding of two proteins, or whose partners are not both of `taxon`."""
        self.drop_non_binding(table)
        columns = self.taxon_columns(table)
        if taxon:
            if len(columns) < 2:
                raise table.error("`taxon` is set, but the file has no columns of organisms.")
            is_of_taxon = [table.matches(column, rf"(?i)^(taxid:)?{taxon}\b") for column in columns]
            table.drop(~(is_of_taxon[0] & is_of_taxon[1]), f"a partner that is not of taxon {taxon}")
        elif (
            columns and {"a", "b"} & table.options.columns.keys() and len(table.text(columns[0]).unique()) > 1
        ):
            table.report.warn(
                "The file mixes species, whose gene symbols may be alike. Set `taxon` to keep one."
            )

    def interactors(self, table: Table) -> tuple[list[pa.Array], dict[str, list[str]]]:
        """Returns the best name of interactors A and B in each row, and the other names of each best name."""
        sides = []
        other_names: dict[str, list[str]] = {}
        for side in "AB":
            cells = [table.rows.column(column) for column in self.name_columns(table, side)]
            joined = pc.binary_join_element_wise(
                *cells, pa.scalar("\t", pa.large_string())
            ).dictionary_encode()
            found = [self.names(text.split("\t")) for text in joined.dictionary.to_pylist()]
            other_names |= {names[0]: names[1:] for names in found if names}
            best = pa.array([names[0] if names else None for names in found], pa.large_string())
            sides.append(best.take(joined.indices))
        return sides, other_names


def recognise(rows: Rows) -> Database | None:
    """Returns the format that the rows are in, BioGRID's or MITAB, or None for any other table."""
    head = rows.head(60)
    headers = {name_key(cell) for row in head for cell in row}
    if {"systematicnameinteractora", "systematicnameinteractorb"} <= headers:
        return BIOGRID
    if len(head[0]) >= _BIOGRID_WIDTH and head[0][_BIOGRID_TYPE].lower() in ("physical", "genetic"):
        raise InputError("this BioGRID table has lost its header. Put it back, or filter with `taxon`.", 1)
    if any(
        len(row) >= _MITAB_WIDTH - 3  # a workbook drops empty columns at the end
        and _MITAB_VALUE.match(row[0])
        and ("MI:" in (row[6] + row[11]).upper() or row[9].lower().startswith("taxid:"))
        for row in head
    ):
        return MITAB
    return None


def mitab_scores(table: Table) -> Floats:
    """Returns each row's IntAct miscore, or its plain score as BioGRID and STRING write it, or NaN."""
    pattern = r"(?i)(?:^|\|)(?:intact-miscore|score):(?P<score>\d+(?:\.\d+)?(?:e[-+]?\d+)?)"
    found = pc.struct_field(pc.extract_regex(table.text(_MITAB_CONFIDENCE), pattern), "score")
    return np.asarray(found.cast(pa.float64()).to_numpy(zero_copy_only=False))


def _loci_first(names: Sequence[str]) -> list[str]:
    return sorted(dict.fromkeys(names), key=lambda name: not LOCUS.match(name))


def _biogrid_columns(table: Table, side: str) -> list[int]:
    return table.named(f"{name} Interactor {side}" for name in (*_BIOGRID_NAMES, "Entrez Gene"))


def _biogrid_names(cells: Sequence[str]) -> list[str]:
    return _loci_first([name for cell in cells for name in cell.split("|") if not is_missing(name)])


def _mitab_names(cells: Sequence[str]) -> list[str]:
    """Returns an interactor's loci, accessions and primary identifier, or nothing if it is no protein."""
    primary, alternatives, aliases = (
        [
            (found[1].lower(), (found[2] or found[3]).strip())
            # A synonym may be the locus of a neighbour that the gene was once merged with.
            for item in sorted(binding_evidence.items(cell), key=lambda item: "synonym)" in item.lower())
            if (found := _MITAB_VALUE.match(item))
        ]
        for cell in cells[:3]
    )
    if not primary or primary[0][0] in _NO_PROTEIN_DATABASES:
        return []
    # Accessions stand under their own databases. Elsewhere a symbol such as B3GAT1 could pass for one.
    accessions = [
        re.split("(?i)-PRO_", name)[0]
        for database, name in primary + alternatives
        if database.startswith(("uniprot", "refseq", "string")) and looks_like_identifier(name)
    ]
    loci = [locus for _, name in primary + alternatives + aliases if (locus := as_locus(name))]
    return _loci_first([*loci, *accessions, primary[0][1]])


BIOGRID = Database(
    str.isdigit,
    _biogrid_columns,
    _biogrid_names,
    lambda table: table.named(f"Organism{word} Interactor {side}" for word in (" ID", "") for side in "AB"),
    binding_evidence.drop_by_headers,
)
MITAB = Database(
    lambda cell: _MITAB_VALUE.match(cell) is not None,
    lambda _, side: [0, 2, 4] if side == "A" else [1, 3, 5],
    _mitab_names,
    lambda _: [9, 10],
    binding_evidence.drop_from_mitab,
)
