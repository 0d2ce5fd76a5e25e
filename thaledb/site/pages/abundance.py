"""The reference abundances and the marker sets."""

from collections.abc import Mapping

from ..blocks import PROTEIN_COLUMNS, Columns, Page, Section, all_rows, chips, compartment, in_percent, table
from ..colours import ACCENT, CONTRAST, MUTED
from ..composition_plot import stacked
from ..figures import Figure, axis, bars, column, line
from ..snapshot_reader import NotFoundError, Snapshot
from .composition import chosen_markers


def abundance(snapshot: Snapshot, parameters: Mapping[str, str]) -> Page:
    """Makes the page of NPAS: its distribution, its shares by compartment, and the data sets' alignment."""
    marker_set, markers = chosen_markers(snapshot, parameters, "compartments")
    if "npas" not in snapshot.filled:
        raise NotFoundError("This store has no abundances.")
    [coverage] = snapshot.rows("select * from npas_coverage where compartment is null") or [{}]
    top = snapshot.rows("select * from protein_summary where npas_rank <= 10 order by npas_rank limit 10")
    shares = snapshot.rows(
        """
        select 'all data sets' as bar, compartment, npas as share
        from compartment_abundance where marker_set = ?1
        union all
        select lower(replace(tissue, '_', ' ')), compartment, npas
        from tissue_compartment_abundance where marker_set = ?1
        """,
        marker_set,
    )
    quality = snapshot.rows(
        "select * from marker_quality where marker_set = ? and compartment is not null", marker_set
    )
    of_markers: Columns = {
        "Compartment": compartment,
        "Markers": "n_markers",
        "Coverage": in_percent("coverage"),
        "Accuracy": in_percent("accuracy"),
        "Abundance bias": "abundance_bias",
    }
    aligned = {
        "Data set": "dataset",
        "Source": "source",
        "Shared proteins": "n_shared",
        "Stretch": "stretch",
        "r with PaxDb": "r",
    }
    return Page(
        "Abundance",
        lead=(
            "NPAS is each protein's share of all protein molecules, merged from PaxDb and other data sets."
        ),
        facts={
            "Proteins with an NPAS": coverage.get("n_npas"),
            "Of them in PaxDb": coverage.get("n_paxdb"),
            "In the reference proteome": coverage.get("n_proteins"),
        },
        sections=[
            Section(
                "Distribution",
                [
                    _distribution(snapshot),
                    table(
                        top,
                        {
                            **PROTEIN_COLUMNS,
                            "Location": lambda row: chips(row["compartments"]),
                            "NPAS": in_percent("npas"),
                        },
                        "The most abundant",
                        all_rows("npas"),
                    ),
                ],
            ),
            Section(
                "Compartments",
                [
                    markers,
                    stacked("tissues", "Shares of the abundance, by tissue", shares),
                    table(
                        quality,
                        of_markers,
                        f"The marker set {marker_set}",
                        all_rows("marker", marker_set=marker_set),
                    ),
                ],
            ),
            Section(
                "Alignment",
                [table(snapshot.rows("select * from dataset_alignment"), aligned)],
                "Each further data set is moved and stretched onto PaxDb's scale.",
            ),
        ],
    )


def _distribution(snapshot: Snapshot) -> Figure:
    rows = snapshot.rows("select * from npas_histogram order by log10_npas")
    fits = {
        row["model"]: row["r_squared"]
        for row in snapshot.rows("select model, r_squared from npas_distribution")
    }
    x = column(rows, "log10_npas")
    traces = [bars(x, column(rows, "density"), "proteins", MUTED)] + [
        line(x, column(rows, f"{model}_density"), f"{label}, R² {fits.get(model, 0):.3f}", colour)
        for model, label, colour in (
            ("single", "one inverse Gaussian", CONTRAST),
            ("mixture", "mixture of two", ACCENT),
        )
    ]
    return Figure(
        "distribution",
        "The distribution of NPAS",
        rows,
        traces,
        {"xaxis": axis("log10 NPAS"), "yaxis": axis("Density"), "bargap": 0.05},
        is_wide=True,
    )
