"""The page of half-lives, and their section of a protein's page."""

from collections.abc import Mapping

from thaledb.site.blocks import Columns, Page, Section, all_rows, protein_link, table
from thaledb.site.snapshot_reader import Row, Snapshot

_COLUMNS: Columns = {"Source": "source", "Half-life, h": "half_life_h"}


def half_lives(snapshot: Snapshot, _: Mapping[str, str]) -> Page:
    """Shows the proteins that are degraded fastest."""
    rows = snapshot.rows("select * from half_life order by half_life_h nulls last limit 50")
    fastest = table(rows, {"Protein": protein_link, **_COLUMNS}, more=all_rows("half_life"))
    return Page("Turnover", sections=[Section("The shortest half-lives", [fastest])])


def protein_section(snapshot: Snapshot, _: Mapping[str, str], protein: Row) -> Section:
    """Shows a protein's half-life in each source."""
    rows = snapshot.rows("select * from half_life where protein_id = ?", protein["protein_id"])
    return Section("Turnover", [table(rows, _COLUMNS)])
