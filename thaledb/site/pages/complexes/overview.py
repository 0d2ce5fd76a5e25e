"""The page that answers "which complexes are in my sample?"."""

import json
from collections.abc import Mapping

from ...blocks import Choice, Columns, Link, Note, Page, Section, address, all_rows, link, table
from ...colours import ACCENT, CONTRAST
from ...figures import Figure, guide, hover, log_axis, points
from ...snapshot_reader import NotFoundError, Row, Snapshot, grouped
from .cells import (
    PEAK_COLUMNS,
    at_call_fdr,
    caution_notes,
    coeluting,
    complex_address,
    complex_link,
    complex_title,
    has_detection,
    q_value,
)
from .changes import changed_complexes
from .pairs import confident_pairs

_MOST_DETECTED, _MOST_UNDETECTED = 25, 5
_MOST_NAMED = 3
_NO_SOURCE = (
    'This store has no known complexes to look for. Add a source with kind = "complexes" to the manifest, '
    "such as Complex Portal's file, GO's annotations or your own table of members, and rebuild."
)
_NONE_TESTED = (
    "No known complex could be tested: that takes two members that are measured in one condition. Check that "
    "the runs and the known complexes name their proteins alike. The sources' notes may say more."
)
_COUNTS = """
    select condition, source, n_runs, count(*) as n_tested, sum(is_detected) as n_detected,
        sum(is_detected and coalesce(is_void, 0)) as n_void
    from complex_detection join (select distinct condition, n_runs from sec_run) using (condition)
    group by condition, source order by n_runs desc, condition, source
"""


def complexes(snapshot: Snapshot, parameters: Mapping[str, str]) -> Page:
    """Makes the page of the complexes detected in ?condition=, of those that ?source= knows."""
    if not has_detection(snapshot):
        raise NotFoundError(
            "This store has no SEC runs, or was built before complexes were detected in them."
        )
    onwards = {"See also": Link("Runs and networks", "/sec")}
    others = [changed_complexes(snapshot), confident_pairs(snapshot)]
    if not (counts := snapshot.rows(_COUNTS)):
        has_source = snapshot.values("select 1 from source where kind = 'complexes'")
        advice = Note(_NONE_TESTED if has_source else _NO_SOURCE, Link("Sources", "/sources"))
        return Page("Complexes", facts=onwards, sections=[Section("Detected complexes", [advice]), *others])
    chosen = _chosen(counts, parameters)
    condition, source = chosen["condition"], chosen["source"]
    rows = snapshot.rows(
        "select * from complex_detection where condition = ? and source = ? "
        "order by q_value, score desc, complex",
        condition,
        source,
    )
    runs = snapshot.values("select run from sec_run where condition = ? order by run", condition)
    detected = [row for row in rows if row["is_detected"]]
    n_detected, n_distinct = len(detected), len({row["members"] for row in detected})
    return Page(
        "Complexes",
        lead=(
            f"In {condition}, {f'{n_detected:,}' if n_detected else 'none'} of the "
            f"{len(rows):,} tested complex{'es' * (len(rows) > 1)} of {source} "
            f"{'are' if n_detected > 1 else 'is'} detected, {at_call_fdr(snapshot)}."
        ),
        facts={
            "Tested": len(rows),
            "Detected": n_detected,
            "Of those, in the void volume": chosen["n_void"] or None,
            "Of those, perhaps monomers": sum(bool(row["may_be_monomers"]) for row in detected) or None,
            "Distinct sets of co-eluting members": n_distinct if n_distinct < n_detected else None,
            "Runs": [link("sec", run) for run in runs],
            **onwards,
        },
        sections=[
            _detected(snapshot, detected, counts, chosen, shows_all="all" in parameters),
            _undetected(rows, chosen),
            *others,
            _every_condition(counts),
        ],
    )


def _chosen(counts: list[Row], parameters: Mapping[str, str]) -> Row:
    """Returns the counts that the address asks for: by default of the most runs, then the most detected."""
    for name in ("condition", "source"):
        if wanted := parameters.get(name):
            counts = [row for row in counts if row[name] == wanted]
            if not counts:
                raise NotFoundError(f'No known complex was tested with the {name} "{wanted}".')
    return max(counts, key=lambda row: (row["n_runs"], row["n_detected"]))


def _address(row: Row, **more: object) -> str:
    return address("complexes", condition=row["condition"], source=row["source"], **more)


def _choices(counts: list[Row], chosen: Row) -> list[Choice]:
    """Makes the choices of condition and of source. Each keeps the other, where that pair was tested."""
    return [
        Choice(
            name.capitalize(),
            [
                Link(
                    value,
                    _address(next((row for row in rows if row[other] == chosen[other]), rows[0])),
                    value == chosen[name],
                )
                for value, rows in grouped(counts, name).items()
            ],
        )
        for name, other in (("condition", "source"), ("source", "condition"))
    ]


def _detected(
    snapshot: Snapshot, detected: list[Row], counts: list[Row], chosen: Row, shows_all: bool
) -> Section:
    if not detected:
        return Section("Detected complexes", [*_choices(counts, chosen), Note("None is detected.")])
    shown = detected if shows_all else detected[:_MOST_DETECTED]
    columns: Columns = {
        "Complex": complex_link,
        "q": q_value,
        "Co-eluting": coeluting,
        "Listed": "n_listed",
        **PEAK_COLUMNS,
        "Sub-complexes": lambda row: row["n_subcomplexes"] or None,
        "Among them": lambda row: None if row["complex_name"] else _some_members(snapshot, row),
    }
    if len(shown) < len(detected):
        title = f"The clearest {len(shown)} of {len(detected):,}"
        more = Link(f"Show all {len(detected):,}", _address(chosen, all=1))
    else:
        title = ""
        more = all_rows("complex_detection", condition=chosen["condition"], source=chosen["source"])
    return Section(
        "Detected complexes",
        [*_choices(counts, chosen), table(shown, columns, title, more), _masses(detected)],
        "A complex is detected if some of its measured members share a peak more closely than random sets of "
        "proteins do. They may be few of those listed, and complexes with members in common may be detected "
        "by the same peak. The expected mass is the sum of the co-eluting members. "
        + caution_notes(detected),
    )


def _some_members(snapshot: Snapshot, row: Row) -> str:
    """Names a few co-eluting members, which tell what a complex is where its source gives it no name."""
    symbols = snapshot.values(
        "select distinct symbol from json_each(?) join protein_summary on protein_id = value "
        "where symbol is not null order by npas desc, symbol limit ?",
        json.dumps((row["members"] or "").split()),
        _MOST_NAMED,
    )
    return ", ".join(symbols)


def _masses(detected: list[Row]) -> Figure:
    named = ("condition", "source", "complex", "complex_name", "q_value", "is_extrapolated")
    rows = [
        {name: row[name] for name in named}
        | {f"{name}_kda": round(row[f"{name}_mass_da"] / 1000, 1) for name in ("expected", "apparent")}
        for row in detected
        if row["expected_mass_da"] and row["apparent_mass_da"] and not row["is_void"]
    ]
    labels = {"expected_kda": "Expected, kDa", "apparent_kda": "Apparent, kDa", "q_value": "q"}
    traces = []
    for name, colour in (("detected complex", ACCENT), ("extrapolated", CONTRAST)):
        if own := [row for row in rows if bool(row["is_extrapolated"]) == (name == "extrapolated")]:
            trace = points(own, "expected_kda", "apparent_kda", name, {"color": colour}, href=complex_address)
            traces.append(trace | {"hovertext": [hover(row, labels, complex_title(row)) for row in own]})
    masses = sorted(row["expected_kda"] for row in rows)
    ends = masses[:1] + masses[-1:]
    return Figure(
        "complex-masses",
        "Apparent against expected mass",
        rows,
        [guide(ends, ends), *traces],
        {"xaxis": log_axis("Sum of the co-eluting members, kDa"), "yaxis": log_axis("Apparent, kDa")},
        "Far above the line a complex has more copies or unseen members, or is not round. Far below it, the "
        "members may be monomers of one size. Complexes in the void volume are left out.",
        is_wide=True,
    )


def _undetected(rows: list[Row], chosen: Row) -> Section:
    undetected = [row for row in rows if not row["is_detected"]]
    columns: Columns = {"Complex": complex_link, "q": q_value, "Measured members": "n_members"}
    more = all_rows(
        "complex_detection",
        condition=chosen["condition"],
        source=chosen["source"],
        is_detected=0,
        _sort="q_value",
    )
    title = f"The nearest {_MOST_UNDETECTED} of {len(undetected):,}" * (len(undetected) > _MOST_UNDETECTED)
    return Section(
        "Not detected",
        [table(undetected[:_MOST_UNDETECTED], columns, title, more)],
        "Not detected does not mean absent: a complex with few measured members is hard to tell from chance.",
    )


def _every_condition(counts: list[Row]) -> Section:
    columns: Columns = {
        "Condition": lambda row: Link(row["condition"], _address(row)),
        "Source": "source",
        "Runs": "n_runs",
        "Tested": "n_tested",
        "Detected": "n_detected",
        "Of those, in the void volume": "n_void",
    }
    return Section(
        "Every condition",
        [table(counts, columns) if len(counts) > 1 else None],
        "A complex that is detected in one condition and not in another need not have changed. Only a "
        "contrast tests that.",
    )
