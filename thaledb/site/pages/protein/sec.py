"""Sections of a protein's page: its peaks, its complexes, its confident partners and its neighbours."""

from collections.abc import Mapping

from ...blocks import (
    PROTEIN_COLUMNS,
    Columns,
    Link,
    Section,
    address,
    chips,
    choice,
    link,
    table,
    yes_or_no,
)
from ...figures import column
from ...fraction_bands import void_fractions
from ...network_plot import around, describe_nodes, edges_among, elution_figures, network_figure
from ...snapshot_reader import Row, Snapshot
from ..complexes.cells import apparent_kda, caution_notes, mass_ratio
from ..complexes.pairs import confident_partners, network_verdict
from .known_complexes import known_complexes
from .peaks import peaks_figure, peaks_table, read_peaks

_MOST_OVERLAID = 4


def complexes(snapshot: Snapshot, parameters: Mapping[str, str], protein: Row) -> list[Section]:
    """Makes the sections on the protein's elution, the best supported first, in the condition ?network=."""
    name, wanted = protein["protein_id"], parameters.get("network")
    runs = snapshot.rows(
        """
        select run, condition, apex_fraction, shift, status, slope, apparent_mass_da, mass_ratio
        from sec_protein join sec_run using (run)
        where protein_id = ?1 and sec_protein.n_fractions > 0
        order by
            n_runs desc, condition not in (select network from protein_partner where protein_id = ?1), run
        """,
        name,
    )
    if not (conditions := list(dict.fromkeys(column(runs, "condition")))):
        return []
    condition: str = wanted if wanted and wanted in conditions else _most_telling(snapshot, name, conditions)
    return [
        _elution(snapshot, name, condition, runs),
        known_complexes(snapshot, name, condition),
        confident_partners(snapshot, name),
        _network_partners(snapshot, protein, condition),
    ]


def _most_telling(snapshot: Snapshot, name: str, conditions: list[str]) -> str:
    """Returns the first condition in which the protein is in a detected complex, or else has partners."""
    in_complex = snapshot.values(
        "select condition from complex_peak_member join complex_detection using (condition, source, complex) "
        "where protein_id = ? and is_detected",
        name,
    )
    in_network = snapshot.values("select network from protein_partner where protein_id = ?", name)
    return min(
        conditions, key=lambda each: (each not in in_complex, not in_complex and each not in in_network)
    )


def _elution(snapshot: Snapshot, name: str, condition: str, runs: list[Row]) -> Section:
    of_runs: Columns = {
        "Run": lambda row: link("sec", row["run"]),
        "Apex": "apex_fraction",
        "Shift": "shift",
        "Status": lambda row: (
            "no calibration" if (row["status"], row["slope"]) == ("unknown", None) else row["status"]
        ),
        "Apparent kDa": apparent_kda,
        "Times its own mass": mass_ratio,
    }
    for row in runs:
        void = void_fractions(snapshot, row["run"])
        row["is_void"] = void and void[0] <= row["apex_fraction"] <= void[1]
    peaks = read_peaks(snapshot, name, condition)
    return Section(
        "Elution",
        [
            choice(
                "Condition", "network", list(dict.fromkeys(column(runs, "condition"))), condition, "elution"
            ),
            peaks_figure(snapshot, name, condition, peaks),
            peaks_table(name, peaks),
            table(runs, of_runs, "Its highest fraction in every run"),
        ],
        "A protein in several complexes has several peaks. Widths are in fractions, and assembled is the "
        "share of its signal at twice its own mass or more. " * bool(peaks) + caution_notes(peaks),
    )


def _network_partners(snapshot: Snapshot, protein: Row, network: str) -> Section:
    name = protein["protein_id"]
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
    if not partners:
        return Section("Network partners", [])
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
    return Section(
        "Network partners",
        [
            *elution_figures(snapshot, network, [protein, *partners[:_MOST_OVERLAID]], leads=True),
            neighbourhood,
            table(
                partners,
                of_partners,
                f"Best partners in {network}",
                Link("The whole network", address("network", network)),
            ),
        ],
        f"{network_verdict(snapshot, network)} Eluting together is weak evidence: most such pairs only have "
        "the same size. r is the correlation of two profiles, and a score is given only for a predicted "
        "interaction.".lstrip(),
    )
