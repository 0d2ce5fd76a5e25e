"""The elution profiles of a known complex's members, overlaid, with its peaks and the void volume."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from statistics import median

from ...colours import ACCENT, CONTRAST, INK, SERIES
from ...figures import Figure, Spec, axis, line, protein_address, protein_label
from ...fraction_bands import band, void_bands
from ...network_plot import read_profiles
from ...snapshot_reader import Row, Snapshot, grouped

_OTHERS = "#8D969F"
_OWN_COLOURS = SERIES[:-1]  # the last is grey, like the other members
_FORM_COLOURS = {"sub-complex": CONTRAST, "monomers": _OTHERS}
_MARK_HEIGHT = 1.05


def member_figures(
    snapshot: Snapshot, condition: str, members: Sequence[Row], peaks: list[Row], is_detected: bool
) -> list[Figure]:
    """Draws the measured members in each run of a condition. Those whose row says `is_coeluting` stand out.

    A complex that is not detected has no peak to show, so all its members look alike.
    """
    runs = snapshot.values("select run from sec_run where condition = ? order by file_id", condition)
    alignments = grouped(snapshot.rows("select * from sec_alignment where condition = ?", condition), "run")
    figures, shaded = [], peaks if is_detected else []
    for number, run in enumerate(runs, 1):
        fractions, profiles = read_profiles(snapshot, run, [row["protein_id"] for row in members])
        rows = [
            {
                "run": run,
                "protein_id": member["protein_id"],
                "symbol": member["symbol"],
                "is_coeluting": member["is_coeluting"] if is_detected else None,
                "fraction": fraction,
                "relative_intensity": value,
            }
            for member in members
            if member["protein_id"] in profiles
            for fraction, value in zip(fractions, profiles[member["protein_id"]], strict=True)
        ]
        place = partial(_place, alignments[run][0]) if shaded else None
        layout = {
            "xaxis": axis("Fraction", range=[fractions[0] - 0.5, fractions[-1] + 0.5]),
            "yaxis": axis("Share of its highest", range=[0, 1.16 if shaded[1:] else 1.05]),
            "shapes": void_bands(snapshot, run) + ([_main_band(shaded[0], place)] if place else []),
            "height": 400,
        }
        traces = _traces(members, fractions, profiles, is_detected)
        traces += _further_peaks(shaded[1:], place) if place else []
        caption = _caption(alignments[run][0], shaded[0]["apex_fraction"]) if shaded else ""
        figures.append(
            Figure(f"members-{number}", f"In {run}", rows, traces, layout, caption, is_wide=len(runs) == 1)
        )
    return figures


def _place(alignment: Row, fraction: float) -> float:
    """Returns where a fraction of the condition's reference run lies in this one."""
    return float(alignment["slope"] * fraction + alignment["intercept"])


def _caption(alignment: Row, apex: int) -> str:
    if abs((here := _place(alignment, apex)) - apex) < 1:
        return ""
    reference = alignment["reference_run"]
    return f"Fraction {apex} of {reference} is about {here:.0f} here. The marks are moved to match."


def _main_band(peak: Row, place: Callable[[float], float]) -> Spec:
    first, last = sorted(place(peak[f"{end}_fraction"]) for end in ("first", "last"))
    return band(first, last, "main peak", ACCENT)


def _further_peaks(peaks: list[Row], place: Callable[[float], float]) -> list[Spec]:
    """Marks the other peaks by their numbers above the profiles, since ten bands would hide each other."""
    return [
        {
            "type": "scatter",
            "mode": "markers+text",
            "name": form,
            "showlegend": True,
            "x": [place(row["apex_fraction"]) for row in rows],
            "y": [_MARK_HEIGHT] * len(rows),
            "text": [str(row["peak"]) for row in rows],
            "textposition": "top center",
            "marker": {"symbol": "triangle-down", "size": 9, "color": _FORM_COLOURS.get(form, INK)},
            "hoverinfo": "text",
            "hovertext": [f"Peak {row['peak']}: {row['n_coeluting']} members" for row in rows],
            "cliponaxis": False,
        }
        for form, rows in grouped(peaks, "form").items()
    ]


def _traces(
    members: Sequence[Row], fractions: Sequence[int], profiles: Mapping[str, list[float]], is_detected: bool
) -> list[Spec]:
    """Draws a few leading members each in its own colour, and many in one colour with their median."""
    leading = [row for row in members if row["is_coeluting"] or not is_detected]
    # A member has one colour in all runs, also where another is missing.
    colours = dict(zip((row["protein_id"] for row in leading), _OWN_COLOURS, strict=False))
    is_few = len(leading) <= len(_OWN_COLOURS)
    others = [row for row in members if row not in leading and row["protein_id"] in profiles]
    leading = [row for row in leading if row["protein_id"] in profiles]

    def drawn(row: Row, name: str, colour: str, **style: object) -> Spec:
        return line(fractions, profiles[row["protein_id"]], name, colour, **style) | {
            "meta": protein_address(row["protein_id"]),
            "hoverinfo": "text+x",
            "hovertext": protein_label(row),
        }

    def as_group(rows: Sequence[Row], name: str, colour: str, **style: object) -> list[Spec]:
        # The more lines, the fainter each, so that their crowding shows.
        opacity = min(0.9, max(0.15, 1.8 / (len(rows) or 1) ** 0.5))
        return [
            drawn(row, f"{name} ({len(rows)})", colour, width=1.2, **style)
            | {"legendgroup": name, "showlegend": number == 0, "opacity": opacity}
            for number, row in enumerate(rows)
        ]

    traces = as_group(others, "other members", _OTHERS, dash="dot")
    if is_few:
        return traces + [
            drawn(row, row["symbol"] or row["protein_id"], colours[row["protein_id"]]) for row in leading
        ]
    traces += as_group(leading, "co-eluting" if is_detected else "members", ACCENT)
    if is_detected and leading:
        middle = map(median, zip(*(profiles[row["protein_id"]] for row in leading), strict=True))
        # The pointer must reach the members beneath it.
        traces.append(line(fractions, list(middle), "their median", INK, width=2.5) | {"hoverinfo": "skip"})
    return traces
