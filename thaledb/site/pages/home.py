"""The home page, and the search for a protein or a complex."""

import re
from collections.abc import Collection, Mapping
from itertools import islice

from ...loaders.identifiers import LOCUS
from ...subjects.declaration import MenuEntry
from ...subjects.registry import subjects
from ..blocks import PROTEIN_COLUMNS, Columns, Link, Page, Redirect, Section, address, chips, table
from ..snapshot_reader import Row, Snapshot
from .complexes.search import matching_complexes

_MOST_FOUND, _LONGEST_SEARCH = 100, 200
_FOUND = """
    select protein_summary.*, protein.other_names
    from protein_fts join protein on protein.rowid = protein_fts.rowid join protein_summary using (protein_id)
    where protein_fts match ? order by npas desc nulls last, protein.protein_id limit ?
"""


def menu(filled: Collection[str]) -> list[MenuEntry]:
    """Lists the entries of the subjects that have results, given the tables that have rows."""
    entries: list[MenuEntry] = []
    for subject in subjects():
        offered = (entry for entry in subject.menu_entries if any(name in filled for name in entry.tables))
        entries += islice(offered, 1)
    return entries


def home(snapshot: Snapshot, _: Mapping[str, str]) -> Page:
    """Makes the home page, with a card for each subject that has results and three example proteins."""
    [store] = snapshot.rows(
        "select title, built_at, (select count(*) from protein) as n_proteins from store_info"
    )
    cards = [
        (entry, sum(snapshot.values(entry.count_query or f"select count(*) from {entry.tables[0]}")))
        for entry in menu(snapshot.filled)
    ]
    examples = snapshot.rows(
        """
        select protein_id, symbol from protein_summary
        order by (n_maps > 0) + (best_partner is not null) + (n_n15_runs > 0) + (n_samples > 0) desc,
            npas desc
        limit 3
        """
    )
    return Page(
        store["title"],
        template="home.html",
        extra={
            "store": store,
            "cards": cards,
            "examples": [
                Link(row["symbol"] or row["protein_id"], address("protein", row["protein_id"]))
                for row in examples
            ],
        },
    )


def search(snapshot: Snapshot, parameters: Mapping[str, str]) -> Page | Redirect:
    """Makes the page of the proteins and complexes that match ?q=, or redirects to a single exact match."""
    text = parameters.get("q", "").strip()[:_LONGEST_SEARCH]
    found = exact = named_proteins(snapshot, text)
    # Other names are parted by spaces, so a plain word may be only a piece of one.
    is_name = not text.isalpha() or any(
        text.upper() in (row["protein_id"].upper(), (row["symbol"] or "").upper()) for row in exact
    )
    if not (exact and is_name) and (words := re.findall(r"[^\W_]+", text)):
        by_words = snapshot.rows(_FOUND, " ".join(f'"{word}"*' for word in words), _MOST_FOUND + 1)
        found = exact + [row for row in by_words if row not in exact]
    complexes = matching_complexes(snapshot, text)
    if exact and len(found) == 1 and (is_name or not complexes.blocks):
        return Redirect(address("protein", exact[0]["protein_id"]))
    lead = (
        "No protein has this locus, symbol or accession, or all of these words."
        if text
        else "Type a locus, symbol, accession or some words."
    )
    if found:
        lead = (
            f"More than {_MOST_FOUND} proteins match. These are the most abundant."
            if len(found) > _MOST_FOUND
            else ""
        )
    columns: Columns = {
        **PROTEIN_COLUMNS,
        "Location": lambda row: chips(row["compartments"]),
        "NPAS, ppm": lambda row: row["npas"] and 1e6 * row["npas"],
    }
    return Page(
        f"Search for “{text}”" if text else "Search",
        lead=lead,
        sections=[
            complexes,
            Section("Proteins" if complexes.blocks else "", [table(found[:_MOST_FOUND], columns)]),
        ],
        extra={"searched": text},
    )


def named_proteins(snapshot: Snapshot, text: str) -> list[Row]:
    """Finds the proteins that have exactly this locus, identifier, symbol or accession.

    Letter case does not matter, and nor does the number of an isoform.
    """
    locus = LOCUS.search(text)
    bare = re.sub(r"(?i)^(?:sp|tr)\|([^|]+).*", r"\1", text)
    for name in dict.fromkeys([text, locus[0] if locus else bare, re.sub(r"[.-]\d+$", "", bare)]):
        if not (words := " ".join(re.findall(r"[^\W_]+", name))):
            continue
        rows = snapshot.rows(_FOUND, f'{{protein_id symbol other_names}}: "{words}"', _MOST_FOUND)
        by_id = [row for row in rows if row["protein_id"].upper() == name.upper()]
        if found := by_id or [
            row
            for row in rows
            if name.upper() == (row["symbol"] or "").upper()
            or f" {name} ".upper() in f" {row['other_names'] or ''} ".upper()
        ]:
            return found
    return []
