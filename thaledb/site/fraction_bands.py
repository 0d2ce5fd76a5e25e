"""Shaded ranges of fractions behind elution profiles."""

from .colours import INK
from .figures import Spec
from .snapshot_reader import Row, Snapshot

_VOID_COLOUR = "rgba(85, 96, 107, 0.2)"


def band(first: float, last: float, name: str, colour: str) -> Spec:
    """Makes the shape that shades these fractions whole, over the plot's full height."""
    return {
        "type": "rect",
        "x0": first - 0.5,
        "x1": last + 0.5,
        "yref": "paper",
        "y0": 0,
        "y1": 1,
        "layer": "below",
        "fillcolor": colour,
        "opacity": 0.14,
        "line": {"width": 0},
        "name": name,
        "showlegend": True,
    }


def void_fractions(snapshot: Snapshot, run: str) -> tuple[int, int] | None:
    """Returns the lowest and the highest fraction of a run's void volume, if it has one."""
    rows: list[Row] = snapshot.rows(
        "select heavy_end, void_fraction, first_fraction, last_fraction from sec_separation join sec_run "
        "using (run) where run = ? and void_fraction between first_fraction and last_fraction",
        run,
    )
    for row in rows:
        if row["heavy_end"] == "first":
            return row["first_fraction"], row["void_fraction"]
        return row["void_fraction"], row["last_fraction"]
    return None


def void_bands(snapshot: Snapshot, run: str) -> list[Spec]:
    """Makes the shape that shades a run's void volume, or none."""
    ends = void_fractions(snapshot, run)
    # Its outline still shows where a peak's shading covers it.
    outline = {"line": {"width": 2, "dash": "dot", "color": INK}, "opacity": 0.5}
    return [band(*ends, "void volume", _VOID_COLOUR) | outline] if ends else []
