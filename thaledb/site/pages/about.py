"""The data dictionary, and the sources with their notes."""

from collections.abc import Mapping

from ..blocks import Columns, Link, Page, Section, address, all_rows, link, table
from ..snapshot_reader import Row, Snapshot, grouped

_MOST_ROWS = 50


def dictionary(snapshot: Snapshot, _: Mapping[str, str]) -> Page:
    """Makes the page that lists every table, view and macro of the store."""
    rows = snapshot.rows("select * from model order by model")
    columns: Columns = {"Name": lambda row: link("dictionary", row["model"]), "What it is": "description"}

    def section(title: str, chosen: list[Row], text: str) -> Section:
        return Section(title, [table(chosen, columns)], text)

    relations = [row for row in rows if row["kind"] != "macro"]
    return Page(
        "Data dictionary",
        lead="Every table, view and macro of the store, with its columns, its SQL and what it is made from.",
        sections=[
            section(
                "Results",
                [row for row in relations if row["model"] in snapshot.filled],
                "These can be browsed here.",
            ),
            section(
                "In DuckDB only",
                [row for row in relations if not row["in_snapshot"]],
                "Working tables, and results that are too large to browse.",
            ),
            section("Macros", [row for row in rows if row["kind"] == "macro"], ""),
            section(
                "Empty in this store",
                [row for row in relations if row["in_snapshot"] and row["model"] not in snapshot.filled],
                "",
            ),
        ],
    )


def model(snapshot: Snapshot, _: Mapping[str, str], name: str) -> Page:
    """Makes the page of one table, view or macro, with its columns, its SQL and its lineage."""
    entry = snapshot.named("model", "model", name, "table, view or macro")
    columns = snapshot.rows(
        "select * from data_dictionary where relation = ? and column_name is not null order by position", name
    )

    def related(shown: str, matched: str) -> list[Link]:
        return [
            link("dictionary", each)
            for each in snapshot.values(f"select {shown} from lineage where {matched} = ? order by 1", name)
        ]

    facts = {
        "Kind": entry["kind"],
        "Rows": Link("Browse", address("thaledb", name)) if name in snapshot.filled else None,
        "Made from": related("uses", "model"),
        "Used by": related("model", "uses"),
    }
    sections = [
        Section(
            "Columns",
            [
                table(
                    columns,
                    {
                        "Name": "column_name",
                        "Type": lambda row: row["data_type"].lower(),
                        "What it is": "description",
                    },
                )
            ],
        )
    ]
    return Page(
        name,
        Link("Data dictionary", "/dictionary"),
        entry["description"],
        facts,
        sections,
        "model.html",
        {"sql": entry["sql"], "is_computed": bool(facts["Made from"])},
    )


def sources(snapshot: Snapshot, _: Mapping[str, str]) -> Page:
    """Makes the page that lists each source with its files and notes."""
    files = grouped(snapshot.rows("select * from source_file order by file_id"), "source")
    notes = grouped(snapshot.rows("select * from load_note order by level desc, path, line"), "source")
    of_files: Columns = {
        "File": "path",
        "Rows read": "rows_read",
        "Kept": "rows_kept",
        "SHA-256": lambda row: row["sha256"][:12],
    }
    of_notes: Columns = {
        "Level": "level",
        "File": lambda row: row["path"] and row["path"].rpartition("/")[2],
        "Line": "line",
        "Note": "message",
    }

    entries = [
        {
            "source": row,
            "n_files": len(files[name]),
            "n_warnings": sum(note["level"] == "warning" for note in notes.get(name, [])),
            "tables": [
                table(
                    rows[:_MOST_ROWS],
                    columns,
                    more=all_rows(relation, source=name) if len(rows) > _MOST_ROWS else None,
                )
                for rows, columns, relation in (
                    (notes.get(name, []), of_notes, "load_note"),
                    (files[name], of_files, "source_file"),
                )
            ],
        }
        for row in snapshot.rows("select * from source order by precedence")
        for name in [row["source"]]
    ]
    of_missing = [note for name, own in notes.items() if name and name not in files for note in own]
    lead = "What the store was built from. Every row that was left out is counted in a note, with its reason."
    return Page(
        "Sources",
        lead=lead,
        sections=[
            Section("Missing sources", [table(of_missing, {"Source": "source", "Note": "message"})]),
            Section("Notes on the results", [table(notes.get(None, []), of_notes)]),
        ],
        template="sources.html",
        extra={"entries": entries},
    )
