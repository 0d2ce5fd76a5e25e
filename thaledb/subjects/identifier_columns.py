"""The columns in which subjects name proteins, and the unions of SQL that gather them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import IntEnum

from ..engine.sql_models import Models
from ..errors import DeclarationError


class Use(IntEnum):
    """What a file uses an identifier for. Of several spellings, the earliest use's names the protein."""

    CATALOGUE = 1
    ALIAS = 2
    MARKER = 3
    ABUNDANCE = 4
    MEASUREMENT = 5
    LIST = 6
    ORTHOLOGUE = 7


@dataclass(frozen=True)
class IdentifierColumn:
    """A column of identifiers as a file wrote them. `identifier` then gives the protein of each."""

    table: str
    column: str = "identifier"
    """Or any expression, such as `unnest(identifiers)`."""
    narrowed_by: str = ""
    """The SQL that follows the table's name, if only some rows count."""
    file_id: str = "file_id"
    use: Use | None = Use.MEASUREMENT
    """None keeps it out of `identifier`, for SQL that only looks its names up among the others."""
    adds_proteins: bool = True
    """Whether each protein that it names gets a row in `protein`. If not, a `ProteinColumn` says which do."""
    in_reference: bool = False
    """Whether those proteins count as known to the reference data."""
    warns_if_unlinked: bool = True
    """Whether an identifier that leads to no locus brings a warning. The table then needs a column `line`."""

    @property
    def rows(self) -> str:
        return f"{self.table} {self.narrowed_by}".rstrip()


@dataclass(frozen=True)
class ProteinColumn:
    """A relation whose every `protein_id` gets a row in `protein`."""

    rows: str
    in_reference: str = "false"
    """SQL that says whether the protein counts as known to the reference data."""


def looked_up_only(table: str) -> IdentifierColumn:
    """Declares a table whose identifiers name no protein that the store would not have without them."""
    return IdentifierColumn(table, use=None)


def union_fragments(
    identifiers: Sequence[IdentifierColumn], proteins: Sequence[ProteinColumn]
) -> dict[str, str]:
    """Writes the three unions that sql/reference/ has a `{{ name }}` for."""
    used = [each for each in identifiers if each.use]
    return {
        "identifier_columns": _union(
            f"select {each.column} as identifier, {each.use} as use_rank, {each.file_id} as file_id "
            f"from {each.rows}"
            for each in used
        ),
        "protein_columns": _union(
            [
                *(
                    f"select protein_id, {str(each.in_reference).lower()} as in_reference from identifier "
                    f"semi join (select {each.column} as identifier from {each.rows}) using (identifier)"
                    for each in used
                    if each.adds_proteins
                ),
                *(
                    f"select protein_id, {each.in_reference} as in_reference from {each.rows}"
                    for each in proteins
                ),
            ]
        ),
        "identifiers_to_link": _union(
            f"select {each.file_id} as file_id, line, {each.column} as identifier from {each.rows}"
            for each in used
            if each.warns_if_unlinked
        ),
    }


def check_declared(identifiers: Sequence[IdentifierColumn], models: Models) -> None:
    """Refuses a loaded table of identifiers that no subject declares: its rows would meet no protein."""
    declared = {each.table for each in identifiers}
    for table in models.loaded_tables.values():
        if table.name not in declared and any(column.startswith("identifier") for column in table.columns):
            raise DeclarationError(
                f"The table {table.name} has identifiers, but is in no subject's `identifier_columns`."
            )


def _union(selects: Iterable[str]) -> str:
    return "\n    union all ".join(selects)
