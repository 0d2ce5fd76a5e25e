"""Everything that the store knows of one protein."""

from collections.abc import Mapping
from dataclasses import replace

from ...export.cells import readable_number
from ..blocks import (
    PROTEIN_COLUMNS,
    Columns,
    Link,
    Page,
    Redirect,
    Section,
    address,
    all_rows,
    chips,
    choice,
    compartment,
    in_kda,
    in_percent,
    link,
    percent,
    sample_link,
    span,
    table,
    yes_or_no,
)
from ..colours import ACCENT, INK
from ..figures import Figure, categories, column, error_bars, height_for, log_axis, points, shortened
from ..network_plot import around, describe_nodes, edges_among, elution_figures, network_figure
from ..snapshot_reader import NotFoundError, Row, Snapshot
from .home import named_proteins
from .n15 import PEPTIDE_COLUMNS

_MOST_ROWS, _MOST_OVERLAID = 30, 4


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
        _abundance(snapshot, name),
        _location(snapshot, name),
        _counts(snapshot, name),
        _complexes(snapshot, own, parameters.get("network")),
        _labelling(snapshot, name),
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


def _abundance(snapshot: Snapshot, name: str) -> Section:
    rows = snapshot.rows(
        """
        select tissue, 1e6 * npas as ppm, 1e6 * npas_min as ppm_min, 1e6 * npas_max as ppm_max, n_datasets
        from (
            select 'all data sets' as tissue, npas, npas_min, npas_max, n_datasets, 0 as place
            from npas where protein_id = ?1
            union all
            select lower(replace(tissue, '_', ' ')), npas, npas_min, npas_max, n_datasets, 1
            from tissue_npas where protein_id = ?1
        )
        order by place, npas desc
        """,
        name,
    )
    labels = {"tissue": "In", "ppm": "ppm", "ppm_min": "From", "ppm_max": "To", "n_datasets": "Data sets"}
    trace = points(
        rows,
        "ppm",
        "tissue",
        marker={"color": [INK] + [ACCENT] * len(rows), "size": 10, "opacity": 1},
        labels=labels,
    )
    trace["error_x"] = error_bars([row["ppm_max"] - row["ppm"] for row in rows]) | {
        "arrayminus": [row["ppm"] - row["ppm_min"] for row in rows]
    }
    layout = {
        "xaxis": log_axis("NPAS, ppm"),
        "yaxis": categories(column(rows, "tissue"), autorange="reversed"),
        "height": height_for(len(rows)) - 40,
    }
    caption = (
        "Bars are one standard deviation of the data sets' logarithms. A tissue that is not listed has no "
        "value for it."
    )
    datasets = snapshot.rows(
        "select own.*, organ from npas_contribution as own join dataset using (dataset_id) "
        "where protein_id = ? order by aligned_abundance desc limit 8",
        name,
    )
    columns: Columns = {
        "Data set": lambda row: shortened(row["dataset"], 28),
        "Tissue": lambda row: row["organ"] and row["organ"].lower().replace("_", " "),
        "Aligned": "aligned_abundance",
        "Weight": in_percent("weight_share"),
    }
    return Section(
        "Abundance",
        [
            Figure("abundance", "Overall and by tissue", rows, [trace], layout, caption),
            replace(
                table(
                    datasets,
                    columns,
                    "The data sets with the most of it",
                    all_rows("npas_contribution", protein_id=name),
                ),
                is_beside=True,
            ),
        ],
    )


def _location(snapshot: Snapshot, name: str) -> Section:
    evidence = snapshot.rows(
        "select * from location_evidence where protein_id = ? order by evidence desc, origin, compartment",
        name,
    )
    undecided = snapshot.rows(
        "select * from spatial_protein where protein_id = ? and localisation = 'unassigned' order by dataset",
        name,
    )
    consensus = snapshot.rows("select * from location_consensus where protein_id = ?", name)
    text = "".join(
        f"{percent(row['support'])} of the votes of {row['n_origins']} sources go to the leading "
        "compartment. "
        + ("No compartment is named by all of them." if row["has_conflict"] else "They do not conflict.")
        for row in consensus
        if row["n_origins"] > 1
    )

    def origin(row: Row) -> object:
        return link("map", row["origin"]) if row["evidence"].startswith("map") else row["origin"]

    return Section(
        "Location",
        [
            table(
                evidence,
                {
                    "Compartment": compartment,
                    "Evidence": "evidence",
                    "From": origin,
                    "As written": "label",
                    "Probability": "probability",
                },
            ),
            table(
                undecided,
                {
                    "Map": lambda row: link("map", row["dataset"]),
                    "Most like": "best_class",
                    "Probability": "probability",
                },
                "Maps that leave it unassigned",
            ),
        ],
        text,
    )


def _counts(snapshot: Snapshot, name: str) -> Section:
    rows = snapshot.rows(
        """
        select
            own.source, sample, spectral_count,
            sum(nsaf) as nsaf, sum(dnsaf) as dnsaf, sum(unique_psms) as unique_psms
        from sample_protein as own
        left join (select * from nsaf where protein_id = ?1) as counted
            on counted.source = own.source and experiment = sample
        where own.protein_id = ?1
        group by sample_id order by spectral_count desc nulls last, sample_id limit ?2
        """,
        name,
        _MOST_ROWS,
    )
    columns: Columns = {
        "Sample": sample_link,
        "Source": "source",
        "Spectra": "spectral_count",
        "Unique": "unique_psms",
        "NSAF": "nsaf",
        "dNSAF": "dnsaf",
    }
    return Section(
        "Spectral counts", [table(rows, columns, more=all_rows("sample_protein", protein_id=name))]
    )


def _complexes(snapshot: Snapshot, own: Row, wanted: str | None) -> Section:
    name = own["protein_id"]
    runs = snapshot.rows(
        """
        select run, condition, apex_fraction, shift, status, slope, apparent_mass_da, mass_ratio
        from sec_protein join sec_run using (run)
        where protein_id = ?1 and sec_protein.n_fractions > 0
        order by
            condition not in (select network from protein_partner where protein_id = ?1), n_runs desc, run
        """,
        name,
    )
    if not (conditions := list(dict.fromkeys(column(runs, "condition")))):
        return Section("Complexes", [])
    network: str = wanted if wanted and wanted in conditions else conditions[0]
    partners = snapshot.rows(
        """
        select
            partner as protein_id, symbol, description, compartments, r, score, is_known, shares_compartment
        from protein_partner as own join protein_summary as other on other.protein_id = partner
        where own.protein_id = ? and network = ? order by place
        """,
        name,
        network,
    )
    ids = [name, *column(partners, "protein_id")]
    caption = "Its ten best partners at most, and the edges among them, coloured by location."
    neighbourhood = network_figure(
        "neighbourhood",
        f"Neighbours in {network}",
        describe_nodes(snapshot, ids),
        edges_among(snapshot, network, ids),
        around(ids),
        caption,
    )
    of_partners: Columns = {
        **PROTEIN_COLUMNS,
        "Location": lambda row: chips(row["compartments"]),
        "r": "r",
        "Score": "score",
        "Same compartment": yes_or_no("shares_compartment"),
        "Known": yes_or_no("is_known"),
    }
    of_runs: Columns = {
        "Run": lambda row: link("sec", row["run"]),
        "Apex": "apex_fraction",
        "Shift": "shift",
        "Status": lambda row: (
            "no calibration" if (row["status"], row["slope"]) == ("unknown", None) else row["status"]
        ),
        "Apparent kDa": in_kda("apparent_mass_da"),
        "Times its own mass": "mass_ratio",
    }
    return Section(
        "Complexes",
        [
            choice("Condition", "network", conditions, network, "complexes"),
            *elution_figures(snapshot, network, [own, *partners[:_MOST_OVERLAID]], leads=True),
            neighbourhood,
            table(
                partners,
                of_partners,
                f"Best partners in {network}",
                Link("The whole network", address("network", network)),
            ),
            table(runs, of_runs, "In every run"),
        ],
        "Proteins that elute together may be in one complex. This is weak evidence: most such pairs only "
        "have the same size. r is the correlation of two profiles, and a score is given only for a predicted "
        "interaction.",
    )


def _labelling(snapshot: Snapshot, name: str) -> Section:
    tested = snapshot.rows("select * from n15_contrast where protein_id = ? order by contrast", name)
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
            table(
                tested,
                {
                    "Contrast": lambda row: link("contrast", row["contrast"]),
                    "log2 change": "log2_fold_change",
                    "p": "p_value",
                    "q": "q_value",
                    "Runs": "n_runs",
                    "With one form only": lambda row: row["n_one_form"] or None,
                },
            ),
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
