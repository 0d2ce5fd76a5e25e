"""Everything that the store knows of one protein."""

from collections.abc import Mapping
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
from ...snapshot_reader import NotFoundError, Snapshot
from ..home import named_proteins

_MOST_ROWS = 30


def protein(snapshot: Snapshot, parameters: Mapping[str, str], name: str) -> Page | Redirect:
    if not (
        rows := snapshot.rows(
            "select * from protein join protein_summary using (protein_id) where protein_id = ?", name
        )
    ):
        if named_proteins(snapshot, name):
            return Redirect(address("search", q=name))
        raise NotFoundError(f'There is no protein "{name}" in this store.')
    [own] = rows
    facts = {
        "Location": chips(own["compartments"]) + (["(evidence conflicts)"] if own["has_conflict"] else []),
        "Abundance": own["npas"] and f"{readable_number(1e6 * own['npas'])} ppm",
        "Rank by abundance": own["npas_rank"],
        "Length": own["length_aa"] and f"{own['length_aa']:,} aa",
        "Mass": own["mass_da"] and f"{own['mass_da'] / 1000:,.1f} kDa",
        "Also known as": own["other_names"],
        "Table": Link("Its rows", address("thaledb", "protein", name)),
    }
    sections = [
        *(
            resolve_name(subject.protein_section)(snapshot, parameters, own)
            for subject in subjects()
            if subject.protein_section
        ),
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
    title = f"{own['symbol']} · {name}" if own["symbol"] else name
    return Page(title, Link("Protein", "/thaledb/protein_summary"), own["description"] or "", facts, sections)
