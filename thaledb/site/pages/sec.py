"""The SEC runs and their networks, and one run."""

from collections.abc import Mapping

from ...export.caveats import NO_BETTER_THAN_CHANCE, whole_percent
from ..blocks import Columns, Link, Page, Section, all_rows, link, table
from ..colours import ACCENT, CONTRAST, MUTED, SERIES
from ..figures import Figure, axis, bars, column, guide, log_axis, points, protein_address, protein_label
from ..fraction_bands import void_bands, void_fractions
from ..snapshot_reader import Row, Snapshot, grouped
from .complexes.cells import has_detection
from .complexes.pairs import better_supported
from .contrast import contrasts_with
from .profile_changes import ELUTION, tests_of

_MOST_IN_HEAT_MAP = 600
_HEAVY_END_BASES = {
    "given": "given",
    "calibration": "by the calibration",
    "masses": "by the proteins' masses",
    "assumed": "assumed",
}
_STATUS_COLOURS = {"complex": ACCENT, "monomer": MUTED, "degraded": CONTRAST}


def runs(snapshot: Snapshot, _: Mapping[str, str]) -> Page:
    """Makes the page that lists the tests of changed elution, the networks, their contrasts and the runs."""
    checks = {row["network"]: row for row in snapshot.rows("select * from network_location_check")}
    n_chance = sum(row["verdict"] == NO_BETTER_THAN_CHANCE for row in checks.values())
    of_networks: Columns = {
        "Network": lambda row: link("network", row["network"]),
        "Runs": "n_runs",
        "Proteins": "n_nodes",
        "Edges": "n_edges",
        "Modules": "n_modules",
        "By location": lambda row: checks.get(row["network"], {}).get("verdict"),
        "Estimated false edges": lambda row: _false_edges(checks.get(row["network"], {})),
    }
    of_runs: Columns = {
        "Run": lambda row: link("sec", row["run"]),
        "Condition": "condition",
        "Proteins": "n_proteins",
        "Pass the filter": "n_passing",
        "In complexes": lambda row: None if row["slope"] is None else row["n_complex"],
        "Correlated pairs": "n_pairs",
    }
    rows = snapshot.rows(
        "select own.*, slope from sec_run_summary as own join sec_run using (run) order by run"
    )
    uncalibrated = any(row["slope"] is None for row in rows)
    return Page(
        "Runs and networks",
        Link("Complexes", "/complexes") if has_detection(snapshot) else None,
        facts=better_supported(snapshot),
        lead=(
            "Proteins that leave a size-exclusion column earlier than their mass predicts are in complexes, "
            "and those that leave it together may be in the same one."
        ),
        sections=[
            Section(
                "Changes in elution",
                [tests_of(snapshot, ELUTION)],
                "A protein is called if its elution differs between the conditions by more than between "
                "replicates. The test needs two runs a side.",
            ),
            Section(
                "Networks",
                [table(snapshot.rows("select * from network order by n_runs desc, network"), of_networks)],
                f"{n_chance} of the {len(checks)} networks {'is' if n_chance == 1 else 'are'} no better than "
                "chance: their edges do not keep within compartments clearly more than random pairs do. "
                * bool(n_chance)
                + "An edge must be found in every run of its condition, so a network of one run has far more "
                "of them.",
            ),
            Section(
                "Rewiring",
                [contrasts_with(snapshot, "network_contrast")],
                "How two networks differ is a description, and no finding: those of replicates differ too.",
            ),
            Section(
                "Runs",
                [table(rows, of_runs)],
                "A run with no calibration cannot tell from a protein's mass whether it is in a complex."
                * uncalibrated,
            ),
        ],
    )


def _false_edges(check: Row) -> str | None:
    return None if check.get("false_share") is None else whole_percent(check["false_share"])


def run(snapshot: Snapshot, _: Mapping[str, str], name: str) -> Page:
    """Makes the page of one SEC run: its retention shifts, apparent masses and elution profiles."""
    run_row, summary = (
        snapshot.named(each, "run", name, "SEC run") for each in ("sec_run", "sec_run_summary")
    )
    facts = {
        **better_supported(snapshot, run_row["condition"]),
        "Network": link("network", run_row["condition"]),
        "Fractions": f"{run_row['first_fraction']} to {run_row['last_fraction']}",
        "Proteins": summary["n_proteins"],
        "Pass the filter": summary["n_passing"],
        "In complexes": summary["n_complex"] if run_row["slope"] else None,
        "R² of the standards": run_row["r_squared"],
        **_separation(snapshot, name),
    }
    lead = "" if run_row["slope"] else "This run has no calibration, and so no shifts and no apparent masses."
    fractions = snapshot.rows(
        "select fraction, n_proteins from sec_fraction where run = ? order by fraction", name
    )
    counts = Figure(
        "fractions",
        "Proteins in each fraction",
        fractions,
        [bars(column(fractions, "fraction"), column(fractions, "n_proteins"))],
        {
            "xaxis": axis("Fraction"),
            "yaxis": axis("Proteins"),
            "shapes": void_bands(snapshot, name),
            "showlegend": True,
            "height": 260,
        },
        is_wide=True,
    )
    sections = [
        Section("Retention shift", [_shifts(snapshot, name), _masses(snapshot, name)]),
        Section("Elution", [_heat_map(snapshot, name, column(fractions, "fraction")), counts]),
    ]
    return Page(
        name, Link("SEC run", "/sec"), lead, facts | {"Table": all_rows("sec_protein", run=name)}, sections
    )


def _separation(snapshot: Snapshot, name: str) -> dict[str, object]:
    """Returns the facts on how a run separates. An older store has none."""
    for row in snapshot.rows("select * from sec_separation where run = ?", name):
        ends = void_fractions(snapshot, name)
        void = ends and (f"fraction {ends[0]}" if ends[0] == ends[1] else f"fractions {ends[0]} to {ends[1]}")
        return {
            "Heavy end": f"{row['heavy_end']} fractions ({_HEAVY_END_BASES[row['heavy_end_basis']]})",
            "Void volume": f"{void or 'none'} ({row['void_basis']})",
            "Peak width": row["peak_width"] and f"{row['peak_width']:.1f} fractions",
            "With a peak": row["n_with_peak"],
        }
    return {}


def _shifts(snapshot: Snapshot, name: str) -> Figure:
    rows = snapshot.rows(
        """
        select round(shift) as shift, status, count(*) as n_proteins from sec_protein
        where run = ? and status in ('complex', 'monomer', 'degraded') group by 1, 2
        """,
        name,
    )
    traces = [
        bars(column(status_rows, "shift"), column(status_rows, "n_proteins"), status, _STATUS_COLOURS[status])
        for status, status_rows in grouped(rows, "status").items()
    ]
    return Figure(
        "shifts",
        "Observed less expected fraction",
        rows,
        traces,
        {"xaxis": axis("Shift, in fractions"), "yaxis": axis("Proteins"), "barmode": "stack", "bargap": 0.05},
    )


def _masses(snapshot: Snapshot, name: str) -> Figure:
    rows = snapshot.rows(
        """
        select
            protein_id, symbol, status,
            round(own.mass_da / 1000, 1) as monomer_kda, round(apparent_mass_da / 1000, 1) as apparent_kda
        from sec_protein as own join protein using (protein_id)
        where run = ? and status in ('complex', 'monomer', 'degraded')
        """,
        name,
    )
    labels, masses = (
        {"monomer_kda": "Monomer, kDa", "apparent_kda": "Apparent, kDa"},
        sorted(column(rows, "monomer_kda")),
    )
    traces = [
        points(
            status_rows,
            "monomer_kda",
            "apparent_kda",
            status,
            {"color": _STATUS_COLOURS[status], "size": 4},
            labels,
        )
        for status, status_rows in grouped(rows, "status").items()
    ]
    ends = masses[:1] + masses[-1:]
    return Figure(
        "masses",
        "Apparent against monomer mass",
        rows,
        [*traces, guide(ends, ends)],
        {"xaxis": log_axis("Monomer, kDa"), "yaxis": log_axis("Apparent, kDa")},
    )


def _heat_map(snapshot: Snapshot, name: str, fractions: list[int]) -> Figure:
    correlated = snapshot.rows(
        """
        select protein_id, symbol, profile
        from sec_protein join sec_elution using (run, protein_id) join protein using (protein_id)
        where run = ? and is_correlated order by apex_fraction, n_fractions, protein_id
        """,
        name,
    )
    step = -(-len(correlated) // _MOST_IN_HEAT_MAP) or 1
    shown = correlated[::step]
    values = [[int(each) / 1000 for each in row["profile"].split()] for row in shown]
    trace = {
        "type": "heatmap",
        "x": fractions,
        "y": list(map(protein_label, shown)),
        "z": values,
        "meta": [protein_address(row["protein_id"]) for row in shown],
        "colorscale": [[0, "#FFFFFF"], [0.5, SERIES[4]], [1, "#08306B"]],
        "colorbar": {"thickness": 12, "outlinewidth": 0},
    }
    rows = [
        {"protein_id": row["protein_id"], **dict(zip(map(str, fractions), profile, strict=True))}
        for row, profile in zip(shown, values, strict=True)
    ]
    layout = {
        "xaxis": axis("Fraction"),
        "yaxis": axis(
            "Proteins, by apex", type="category", autorange="reversed", showticklabels=False, ticks=""
        ),
        "height": 560,
    }
    cut = f"One in {step} of the {len(correlated):,} is in the plot and in its CSV. " * (step > 1)
    caption = f"Each correlated protein, as a share of its peak. {cut}Click a row for its protein."
    return Figure("heat-map", "Elution profiles", rows, [trace], layout, caption, is_wide=True)
