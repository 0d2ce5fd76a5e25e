"""The 15N runs, and one run with the envelope of any of its peptides."""

from collections.abc import Mapping

from ..blocks import Columns, Link, Page, Section, address, all_rows, in_percent, link, percent, span, table
from ..colours import ACCENT, CONTRAST, INK, MUTED
from ..figures import Figure, axis, bars, column, guide, log_axis, points
from ..snapshot_reader import Row, Snapshot
from .contrast import contrasts_with

_MOST_POINTS = 3000
_REMARKS = {"is_flagged": "flagged", "is_shared": "shared"}

PEPTIDE_COLUMNS: Columns = {
    "Peptide": lambda row: Link(
        row["modified_sequence"], address("n15", row["run"], ion=row["ion_id"]) + "#envelope"
    ),
    "Charge": "charge",
    "Ratio": lambda row: (
        f"{row['censored']}{row['ratio']:g}" if row["censored"] else row["ratio"] or row["forms"]
    ),
    "Light cosine": "cs_light",
    "Heavy cosine": "cs_heavy",
    "Remarks": lambda row: ", ".join(remark for name, remark in _REMARKS.items() if row[name]),
}


def runs(snapshot: Snapshot, _: Mapping[str, str]) -> Page:
    """Makes the page that lists the 15N runs and their contrasts."""
    columns: Columns = {
        "Run": lambda row: link("n15", row["run"]),
        "Light": "light_condition",
        "Heavy": "heavy_condition",
        "Efficiency": in_percent("efficiency"),
        "Peptides": "n_peptides",
        "Flagged": "n_flagged",
        "Proteins": "n_proteins",
        "Normalised by": "normalisation_factor",
    }
    lead = (
        "Plants grown on 14N and on 15N are mixed, so each peptide appears in a light and a heavy form. A "
        "ratio is light over heavy."
    )
    return Page(
        "15N labelling",
        lead=lead,
        sections=[
            Section(
                "",
                [
                    table(snapshot.rows("select * from n15_run"), columns, "Runs"),
                    contrasts_with(snapshot, "n15_design"),
                ],
            )
        ],
    )


def run(snapshot: Snapshot, parameters: Mapping[str, str], name: str) -> Page:
    """Makes the page of one 15N run, with the envelope of the ion in ?ion= or else of the strongest pair."""
    run_row = snapshot.named("n15_run", "run", name, "15N run")
    facts = {
        "Light": run_row["light_condition"],
        "Heavy": run_row["heavy_condition"],
        "Labelling efficiency": percent(run_row["efficiency"]),
        "Its quartiles": span(run_row["efficiency_q1"], run_row["efficiency_q3"], percent),
        "Proteins": run_row["n_proteins"],
        "Peptides": run_row["n_peptides"] or None,
        "Flagged": run_row["n_flagged"] or None,
        "Contrasts": [
            link("contrast", each)
            for each in snapshot.values("select contrast from n15_design where run = ?", name)
        ],
    }
    of_run = "select * from n15_peptide where run = ? and forms != 'neither'"
    strong = snapshot.rows(f"{of_run} order by is_flagged, min(light, heavy) desc limit 10", name)
    shown = snapshot.rows(f"{of_run} and ion_id = ?", name, parameters.get("ion")) or strong[:1]
    flagged = snapshot.rows(f"{of_run} and is_flagged order by light + heavy desc limit 10", name)
    columns: Columns = {
        **PEPTIDE_COLUMNS,
        "Protein": lambda row: row["protein_id"] and link("protein", row["protein_id"]),
    }
    rates = snapshot.rows("select * from n15_fdr where run = ? and fdr is not null", name)
    return Page(
        name,
        Link("15N run", "/n15"),
        facts=facts,
        sections=[
            Section(
                "Envelope",
                [
                    *(_envelope(snapshot, each) for each in shown),
                    _efficiencies(snapshot, name),
                    table(strong, columns, "The strongest pairs", all_rows("n15_peptide", run=name)),
                    table(flagged, columns, "The strongest that are flagged"),
                ],
            ),
            Section("Protein ratios", [_ratios(snapshot, run_row)]),
            Section(
                "Identifications",
                [
                    table(
                        rates,
                        {
                            "Form": "form",
                            "Targets": "n_targets",
                            "Decoys": "n_decoys",
                            "FDR": in_percent("fdr"),
                        },
                    )
                ],
            ),
        ],
    )


def _envelope(snapshot: Snapshot, peptide: Row) -> Figure:
    names = ("neutrons", "observed", "expected")
    rows = [
        dict(zip(names, map(float, values), strict=True))
        for each in snapshot.rows(
            "select * from n15_envelope where run = ? and ion_id = ?", peptide["run"], peptide["ion_id"]
        )
        for values in zip(*(each[name].split() for name in names), strict=True)
    ]
    theory = points(
        rows,
        "neutrons",
        "expected",
        "theory",
        {"color": CONTRAST, "symbol": "diamond", "size": 9, "opacity": 1},
        {"expected": "Expected"},
    )
    traces = [bars(column(rows, "neutrons"), column(rows, "observed"), "observed", width=0.45), theory]
    layout = {
        "xaxis": axis("Neutrons above the light monoisotopic peak", showgrid=False),
        "yaxis": axis("Intensity", exponentformat="SI"),
    }
    title = peptide["modified_sequence"] + (f", {peptide['charge']}+" if peptide["charge"] else "")
    return Figure(
        "envelope",
        title,
        rows,
        traces,
        layout,
        "Observed against theoretical peaks. Choose another peptide below.",
    )


def _efficiencies(snapshot: Snapshot, name: str) -> Figure:
    rows = snapshot.rows(
        "select protein_id, modified_sequence, coalesce(partly_labelled, heavy) as amount, enrichment from "
        "n15_peptide where run = ? and enrichment is not null order by amount desc limit ?",
        name,
        _MOST_POINTS,
    )
    trace = points(rows, "amount", "enrichment", labels={"modified_sequence": "Peptide", "enrichment": "15N"})
    layout = {
        "xaxis": log_axis("Amount of the labelled form"),
        "yaxis": axis("Share of 15N", tickformat=".2~%"),
    }
    return Figure(
        "efficiency",
        "Each peptide's labelling efficiency",
        rows,
        [trace],
        layout,
        "The run's is the median of the strong ones."
        + f" The {_MOST_POINTS:,} strongest are shown." * (len(rows) == _MOST_POINTS),
    )


def _ratios(snapshot: Snapshot, run_row: Row) -> Figure:
    rows = snapshot.rows(
        """
        select
            protein_id, symbol, row_number() over (order by median_ratio, protein_id) as rank,
            median_ratio, n_peptides, forms, is_flagged
        from n15_protein join protein using (protein_id) where run = ?
        """,
        run_row["run"],
    )
    labels = {"median_ratio": "Ratio", "n_peptides": "Peptides"}
    kinds = (
        ("both forms", ACCENT, "both", 0),
        ("flagged", MUTED, "both", 1),
        ("light only", CONTRAST, "light only", None),
        ("heavy only", INK, "heavy only", None),
    )
    traces = [
        points(chosen, "rank", "median_ratio", label, {"color": colour}, labels)
        for label, colour, forms, is_flagged in kinds
        if (
            chosen := [
                row for row in rows if row["forms"] == forms and is_flagged in (None, row["is_flagged"])
            ]
        )
    ]
    traces.append(guide([1, len(rows)], [run_row["normalisation_factor"]] * 2))
    return Figure(
        "ratios",
        "Median ratio of each protein",
        rows,
        traces,
        {"xaxis": axis("Rank"), "yaxis": log_axis("Light over heavy")},
        "The dashed line is what the run is normalised by.",
        is_wide=True,
    )
