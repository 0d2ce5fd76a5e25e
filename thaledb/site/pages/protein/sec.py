"""A section of a protein's page: its elution, its partners and its neighbours."""

from collections.abc import Mapping

from ...blocks import (
    PROTEIN_COLUMNS,
    Columns,
    Link,
    Section,
    address,
    chips,
    choice,
    in_kda,
    link,
    table,
    yes_or_no,
)
from ...figures import column
from ...network_plot import around, describe_nodes, edges_among, elution_figures, network_figure
from ...snapshot_reader import Row, Snapshot

_MOST_OVERLAID = 4


def complexes(snapshot: Snapshot, parameters: Mapping[str, str], protein: Row) -> Section:
    """Makes the section with the protein's elution and partners, in the condition that ?network= chooses."""
    name, wanted = protein["protein_id"], parameters.get("network")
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
            *elution_figures(snapshot, network, [protein, *partners[:_MOST_OVERLAID]], leads=True),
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
