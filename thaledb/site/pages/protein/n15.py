"""A section of a protein's page: its 15N ratios."""

from collections.abc import Mapping

from ...blocks import (
    Columns,
    Section,
    address,
    all_rows,
    link,
    span,
    table,
)
from ...colours import INK
from ...figures import Figure, categories, column, height_for, log_axis, points
from ...snapshot_reader import Row, Snapshot
from ..n15 import PEPTIDE_COLUMNS

_MOST_ROWS = 30


def ratios(snapshot: Snapshot, _: Mapping[str, str], protein: Row) -> Section:
    """Makes the section with the protein's 15N ratio in each run, and its peptides."""
    name = protein["protein_id"]
    ratios = snapshot.rows(
        "select own.*, light_condition, heavy_condition from n15_protein as own join n15_run using (run) "
        "where protein_id = ? order by run",
        name,
    )
    peptides = snapshot.rows(
        "select * from n15_peptide where protein_id = ? and forms != 'neither' order by run, "
        "modified_sequence, charge",
        name,
    )
    traces = [
        points(
            [row for row in peptides if row["is_used"] == is_used],
            "clamped_ratio",
            "run",
            label,
            marker,
            {"modified_sequence": "Peptide", "clamped_ratio": "Ratio"},
            lambda row: address("n15", row["run"], ion=row["ion_id"]),
        )
        for is_used, label, marker in (
            (1, "peptide", {"size": 9}),
            (0, "flagged or shared", {"symbol": "x-thin-open", "color": INK, "size": 8}),
        )
    ]
    traces.append(
        points(
            ratios,
            "median_ratio",
            "run",
            "median",
            {"symbol": "line-ns-open", "size": 22, "color": INK, "opacity": 1},
            {"median_ratio": "Median"},
            lambda row: address("n15", row["run"]),
        )
    )
    layout = {
        "xaxis": log_axis("Light over heavy"),
        "yaxis": categories(column(ratios, "run"), autorange="reversed"),
        "height": height_for(len(ratios)) + 40,
    }
    of_runs: Columns = {
        "Run": lambda row: link("n15", row["run"]),
        "Light": "light_condition",
        "Heavy": "heavy_condition",
        "Median": "median_ratio",
        "Quartiles": lambda row: span(row["q1"], row["q3"]),
        "Normalised": "normalised_ratio",
        "Peptides": "n_peptides",
        "Forms": lambda row: row["forms"] + (", flagged" if row["is_flagged"] else ""),
    }
    return Section(
        "15N ratios",
        [
            Figure("ratios", "Its peptides in each run", peptides, traces, layout, is_wide=True),
            table(ratios, of_runs, "Light over heavy in each run"),
            table(
                peptides[:_MOST_ROWS],
                {"Run": "run", **PEPTIDE_COLUMNS},
                "Peptides",
                all_rows("n15_peptide", protein_id=name),
            ),
        ],
    )
