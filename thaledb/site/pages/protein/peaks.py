"""A protein's elution peaks in one condition, as a plot and as a table."""

from ...blocks import Columns, Table, all_rows, in_percent, link, percent, table
from ...colours import SERIES
from ...figures import Figure, axis, hover, line, points
from ...fraction_bands import void_bands
from ...network_plot import read_profiles
from ...snapshot_reader import Row, Snapshot
from ..complexes.cells import apparent_kda, has_detection, marks, mass_ratio


def read_peaks(snapshot: Snapshot, name: str, condition: str) -> list[Row]:
    """Reads a protein's peaks in the runs of a condition, in each run the largest first."""
    return snapshot.rows(
        "select sec_peak.* from sec_peak join sec_run using (run) where protein_id = ? and condition = ? "
        "order by run, peak",
        name,
        condition,
    )


def peaks_figure(snapshot: Snapshot, name: str, condition: str, peaks: list[Row]) -> Figure:
    """Draws the protein's profile in each run of a condition, with a mark at the top of each peak."""
    traces, rows, voids = [], [], []
    runs = snapshot.values("select run from sec_run where condition = ? order by run", condition)
    for number, run in enumerate(runs):
        fractions, profiles = read_profiles(snapshot, run, [name])
        if not profiles:
            continue
        colour, own = SERIES[number % len(SERIES)], [row for row in peaks if row["run"] == run]
        marker = {"color": colour, "size": 10, "opacity": 1, "symbol": "diamond"}
        labels = {"apex": "Apex", "share": "Share of the signal"}
        tops = points(own, "apex", "height", marker=marker, href=lambda _: "")
        traces += [
            line(fractions, profiles[name], run, colour) | {"legendgroup": run},
            tops | {"legendgroup": run, "hovertext": [hover(row, labels, run) for row in own]},
        ]
        rows += [
            {"run": run, "protein_id": name, "fraction": fraction, "relative_intensity": value}
            for fraction, value in zip(fractions, profiles[name], strict=True)
        ]
        voids.append(void_bands(snapshot, run))
    # One band would be wrong for some of the runs if they differ.
    shapes = voids[0] if voids and all(each == voids[0] for each in voids) else []
    layout = {
        "xaxis": axis("Fraction"),
        "yaxis": axis("Share of its highest", rangemode="tozero"),
        "shapes": shapes,
        "height": 320,
    }
    caption = (
        "A diamond is the top of a fitted peak. Peaks that overlap add up."
        if peaks
        else "No peak could be fitted." * has_detection(snapshot)
    )
    return Figure("peaks", f"Elution in {condition}", rows, traces, layout, caption, is_wide=True)


def peaks_table(name: str, peaks: list[Row]) -> Table:
    """Makes the table of a protein's peaks. What holds for a whole profile is given beside its first peak."""
    columns: Columns = {
        "Run": lambda row: link("sec", row["run"]) if row["peak"] == 1 else None,
        "Apex": lambda row: round(row["apex"], 1),
        "Share": in_percent("share"),
        "Apparent kDa": apparent_kda,
        "Times its own mass": mass_ratio,
        "Caution": marks,
        "Width": lambda row: round(row["width"], 1),
        "Assembled": lambda row: percent(row["assembled_share"]) if row["peak"] == 1 else None,
        "R² of the fit": lambda row: round(row["r_squared"], 3) if row["peak"] == 1 else None,
    }
    return table(peaks, columns, "Its peaks", all_rows("sec_peak", protein_id=name))
