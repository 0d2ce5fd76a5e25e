"""Plots, as what Plotly's JavaScript draws and as the rows behind them."""

import html
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar

from datasette.utils import tilde_encode

from ..export.cell_text import readable_number
from .colours import ACCENT, MUTED
from .snapshot_reader import Row

Spec = dict[str, Any]

_LONGEST_LABEL = 40


@dataclass(frozen=True)
class Figure:
    kind: ClassVar[str] = "figure"
    name: str
    """In addresses and in the names of downloads."""
    title: str
    rows: Sequence[Row]
    traces: Sequence[Spec]
    layout: Spec = field(default_factory=dict)
    caption: str = ""
    is_wide: bool = False

    def __bool__(self) -> bool:
        return bool(self.rows)

    @property
    def height(self) -> int:
        return int(self.layout.get("height", 380))

    @property
    def spec(self) -> Spec:
        return {"data": _as_text(self.traces), "layout": _as_text({**self.layout, "height": self.height})}


def _as_text(value: Any) -> Any:
    """Plotly reads tags in any text, links among them."""
    if isinstance(value, str):
        return html.escape(value, quote=False).replace("\n", "<br>")
    if isinstance(value, dict):
        return {key: _as_text(each) for key, each in value.items()}
    return list(map(_as_text, value)) if isinstance(value, list | tuple) else value


def axis(title: str = "", **more: object) -> Spec:
    return {"title": {"text": title}, **more}


def log_axis(title: str, **more: object) -> Spec:
    return axis(title, type="log", tickformat="~g", **more)


def shortened(name: str, most: int) -> str:
    """Names differ more at their ends than in the middle."""
    return name if len(name) <= most else f"{name[: most // 2]}…{name[1 - most // 2 :]}"


def categories(names: Sequence[str], title: str = "", **more: object) -> Spec:
    """An axis on which names keep their order, also those that look like numbers."""
    short = [shortened(name, _LONGEST_LABEL) for name in names]
    return axis(
        title,
        type="category",
        categoryarray=list(names),
        tickvals=list(names),
        ticktext=short,
        showgrid=False,
        **more,
    )


def height_for(n_bars: int) -> int:
    return 130 + 28 * n_bars


def column(rows: Sequence[Row], name: str) -> list[Any]:
    return [row[name] for row in rows]


def protein_address(protein_id: str) -> str:
    return f"/protein/{tilde_encode(protein_id)}"


def protein_label(row: Row) -> str:
    return f"{row['symbol']} ({row['protein_id']})" if row.get("symbol") else str(row["protein_id"])


def hover(row: Row, labels: Mapping[str, str], heading: str = "") -> str:
    """`labels` are by column."""
    values = ((label, row[name]) for name, label in labels.items() if row[name] is not None)
    lines = (
        f"{label}: {readable_number(value) if isinstance(value, float) else value}" for label, value in values
    )
    return "\n".join(filter(None, [heading, *lines]))


def points(
    rows: Sequence[Row],
    x: str,
    y: str,
    name: str = "",
    marker: Spec | None = None,
    labels: Mapping[str, str] | None = None,
    href: Callable[[Row], str] | None = None,
) -> Spec:
    """Rows that name a protein link to it."""
    trace = {
        "type": "scatter",
        "mode": "markers",
        "name": name,
        "showlegend": bool(name),
        "x": column(rows, x),
        "y": column(rows, y),
        "marker": {"color": ACCENT, "size": 6, "opacity": 0.75, **(marker or {})},
        "hoverinfo": "text",
        "hovertext": [
            hover(row, labels or {}, protein_label(row) if row.get("protein_id") else name) for row in rows
        ],
    }
    links = [
        href(row) if href else row.get("protein_id") and protein_address(row["protein_id"]) for row in rows
    ]
    return trace | ({"customdata": links} if any(links) else {})


def line(x: Sequence[Any], y: Sequence[Any], name: str = "", colour: str = ACCENT, **style: object) -> Spec:
    return {
        "type": "scatter",
        "mode": "lines",
        "name": name,
        "showlegend": bool(name),
        "hoverinfo": "name+x+y" if name else "skip",
        "x": list(x),
        "y": list(y),
        "line": {"color": colour, "width": 2, **style},
    }


def guide(x: Sequence[float | str], y: Sequence[float]) -> Spec:
    return line(x, y, colour=MUTED, width=1, dash="dash")


def bars(
    x: Sequence[Any], y: Sequence[Any], name: str = "", colour: str | Sequence[str] = ACCENT, **more: object
) -> Spec:
    return {
        "type": "bar",
        "x": list(x),
        "y": list(y),
        "name": name,
        "showlegend": bool(name),
        "marker": {"color": colour},
        "hoverinfo": "x+y",
        **more,
    }


def error_bars(sizes: Sequence[float | None]) -> Spec:
    return {"type": "data", "array": list(sizes), "thickness": 1.2, "width": 3, "color": "#55606B"}
