"""Everything that the store knows of one protein."""

from collections.abc import Iterator, Mapping
from pkgutil import resolve_name

from ....export.cell_text import readable_number
from ....subjects.registry import subjects
from ...blocks import (
    Link,
    Page,
    Redirect,
    Section,
    address,
    all_rows,
    chips,
    table,
)
from ...snapshot_reader import NotFoundError, Row, Snapshot
from ..home import named_proteins
from .changes import changes

_MOST_ROWS = 30
_SECTIONS = [resolve_name(subject.protein_section) for subject in subjects() if subject.protein_section]


def protein(snapshot: Snapshot, parameters: Mapping[str, str], name: str) -> Page | Redirect:
    """Makes a protein's page from the subjects' sections. Another name of one redirects to the search."""
    if not (
        rows := snapshot.rows(
            "select * from protein join protein_summary using (protein_id) where protein_id = ?", name
        )
    ):
        if named_proteins(snapshot, name):
            return Redirect(address("search", q=name))
        raise NotFoundError(f'There is no protein "{name}" in this store.')
    [protein_row] = rows
    facts = {
        "Location": chips(protein_row["compartments"])
        + (["(evidence conflicts)"] if protein_row["has_conflict"] else []),
        "Abundance": protein_row["npas"] and f"{readable_number(1e6 * protein_row['npas'])} ppm",
        "Rank by abundance": protein_row["npas_rank"],
        "Length": protein_row["length_aa"] and f"{protein_row['length_aa']:,} aa",
        "Mass": protein_row["mass_da"] and f"{protein_row['mass_da'] / 1000:,.1f} kDa",
        "Also known as": protein_row["other_names"],
        "Table": Link("Its rows", address("thaledb", "protein", name)),
    }
    sections = [
        changes(snapshot, name),
        *_of_subjects(snapshot, parameters, protein_row),
        Section(
            "Function",
            [
                table(
                    snapshot.rows(
                        "select * from protein_term where protein_id = ? limit ?", name, _MOST_ROWS
                    ),
                    {"Term": "term", "Name": "term_name", "Source": "source"},
                    more=all_rows("protein_term", protein_id=name),
                )
            ],
        ),
    ]
    title = f"{protein_row['symbol']} · {name}" if protein_row["symbol"] else name
    return Page(
        title, Link("Protein", "/thaledb/protein_summary"), protein_row["description"] or "", facts, sections
    )


def _of_subjects(snapshot: Snapshot, parameters: Mapping[str, str], protein_row: Row) -> Iterator[Section]:
    """Yields the subjects' sections. A subject gives one, or a list of them."""
    for make in _SECTIONS:
        made = make(snapshot, parameters, protein_row)
        yield from [made] if isinstance(made, Section) else made
