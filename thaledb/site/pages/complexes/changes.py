"""The known complexes whose members change their elution together."""

from ...blocks import Columns, Link, Section, Table, address, all_rows, in_percent, link, table
from ...snapshot_reader import Row, Snapshot, grouped
from ..contrast_calls import read_call_fdr
from .cells import at_call_fdr, complex_address, complex_title, q_value

_MOST_OF_ONE, _MOST_OF_EACH = 50, 10
_TITLE = "Complexes that change"
_CHANGES = """
    select own.*, test, control, own.q_value < ?1 as is_called,
        in_test.is_detected as in_test, in_control.is_detected as in_control
    from complex_change as own join contrast using (contrast)
    left join complex_detection as in_test
        on (in_test.condition, in_test.source, in_test.complex) = (test, own.source, own.complex)
    left join complex_detection as in_control
        on (in_control.condition, in_control.source, in_control.complex) = (control, own.source, own.complex)
"""
_ORDER = "order by contrast, own.q_value, own.p_value, own.source, own.complex"


def _detected_in(row: Row) -> str:
    sides = [row[side] for side in ("test", "control") if row[f"in_{side}"]]
    return "both" if len(sides) == 2 else sides[0] if sides else "neither"


def _link(row: Row) -> Link:
    """Links to the complex in the control, or in the test if only that has it."""
    side = "test" if row["in_test"] and not row["in_control"] else "control"
    return Link(complex_title(row), complex_address(row, row[side]))


_DETAILS: Columns = {
    "q": q_value,
    "Change together": lambda row: f"{row['n_together']} of {row['n_members']}",
    "Signal moved": in_percent("distance"),
    "From fraction": "lost_fraction",
    "To fraction": "gained_fraction",
    "Detected in": _detected_in,
}


def _text(snapshot: Snapshot) -> str:
    return (
        "A complex is called if two or more of its members change their elution together, "
        f"{at_call_fdr(snapshot)}. Where it is detected in neither condition, they may not be in a complex. "
        "Fractions are numbered as in the control's first run."
    )


def changed_complexes(snapshot: Snapshot, contrast: str | None = None) -> Section:
    """Makes the section on the complexes that change in one contrast, or in each."""
    if "complex_change" not in snapshot.filled:
        return Section(_TITLE, [])
    counts = snapshot.rows(
        """
        select contrast, source, count(*) as n_tested, sum(q_value < ?1) as n_called from complex_change
        where contrast = coalesce(?2, contrast) group by contrast, source order by contrast, source
        """,
        read_call_fdr(snapshot),
        contrast,
    )
    of_counts: Columns = {
        "Contrast": lambda row: None if contrast else link("contrast", row["contrast"]),
        "Source": "source",
        "Tested": "n_tested",
        "Called": "n_called",
    }
    called = snapshot.rows(
        f"{_CHANGES} where contrast = coalesce(?2, contrast) and own.q_value < ?1 {_ORDER}",
        read_call_fdr(snapshot),
        contrast,
    )
    most = _MOST_OF_ONE if contrast else _MOST_OF_EACH
    has_sources = len(grouped(counts, "source")) > 1
    lists = [_called(name, rows, most, has_sources) for name, rows in grouped(called, "contrast").items()]
    return Section(_TITLE, [table(counts, of_counts), *lists], _text(snapshot))


def _called(contrast: str, rows: list[Row], most: int, has_sources: bool) -> Table:
    columns: Columns = {"Complex": _link, **({"Source": "source"} if has_sources else {}), **_DETAILS}
    title = f"In {contrast}" + f": the clearest {most} of {len(rows):,}" * (len(rows) > most)
    return table(rows[:most], columns, title, all_rows("complex_change", contrast=contrast, _sort="q_value"))


def changes_of_complex(snapshot: Snapshot, source: str, name: str) -> Section:
    """Makes the section with one complex's result in each contrast that tests it."""
    rows = snapshot.rows(
        f"{_CHANGES} where own.source = ?2 and own.complex = ?3 {_ORDER}",
        read_call_fdr(snapshot),
        source,
        name,
    )
    columns: Columns = {
        "Contrast": lambda row: link("contrast", row["contrast"]),
        "Called": lambda row: "yes" if row["is_called"] else "no",
        **_DETAILS,
        "Profiles of": lambda row: [
            Link(each, address("elution", row["contrast"], protein=each) + "#profiles")
            for each in (row["members"] or "").split()[:2]
        ],
    }
    return Section("Changes", [table(rows, columns)], _text(snapshot))
