"""The areas of a Skyline report, whose headers may name a replicate and a label."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import product

from ..errors import listed
from ..table import Table

AREA, TOTAL_AREA, TOTAL_AREA_MS1 = "Area", "Total ?Area", "Total ?Area ?MS1"
LABEL_HEADERS = ("Isotope Label Type", "Isotope Label")
MODIFIED_HEADERS = ("Peptide Modified Sequence Monoisotopic Masses", "Peptide Modified Sequence")

# A replicate may be called "high light", so the label is at the same end of every header, or in none.
_PIVOTED = (
    r"(?i)(?P<label>light|heavy) (?:(?P<name>.*) )?{}",
    r"(?i)(?:(?P<name>.*) )?(?P<label>light|heavy) {}",
    r"(?i)(?:(?P<name>.*) )?(?P<label>){}",
)
# What stands before "Area" in Skyline's other columns. A summary is of all replicates, unlike "30 min Area".
_SUMMARY = re.compile(r"((light|heavy) )?(max|min|mean|stdev|cv|range|sum)( (light|heavy))?")
_OTHER_AREA = re.compile(
    r"(?:(?P<owner>.*) )?(?P<kind>total|normali[sz]ed|background|proportion|transition|total ion current)"
)


def area_columns(table: Table, measures: Sequence[str]) -> tuple[str, dict[str, dict[str, int]]]:
    """Returns the first of these measures that the table has, and its columns by replicate and label.

    A header with no replicate is under "", and one with no label under `intensity`. Both results are empty if
    the table has none of the measures.
    """
    for measure, layout in product(measures, _PIVOTED):
        headers = _headers_of(table, measure)
        found: dict[str, dict[str, int]] = defaultdict(dict)
        unread = []
        for column, header in headers.items():
            if not (parts := re.fullmatch(layout.format(measure), header)):
                unread.append(table.names[column])
                continue
            label = parts["label"].lower() or "intensity"
            if found[parts["name"] or ""].setdefault(label, column) != column:
                raise table.error(f'two columns are headed "{table.headers[column]}".')
        if any(len(labels) == 2 or "intensity" in labels for labels in found.values()):
            if unread:
                table.report.warn(
                    f"The other areas are of light and heavy forms, so {listed(unread)} went unread.",
                    table.header_line,
                )
            return measure, found
    return "", {}


def _headers_of(table: Table, measure: str) -> dict[int, str]:
    """Returns the headers of one measure by column, without summaries and Skyline's other kinds of area."""
    # R writes dots for spaces.
    headers = [header if " " in header else header.replace(".", " ") for header in table.headers]
    names = {
        column: (parts["name"] or "").lower()
        for column, header in enumerate(headers)
        if (parts := re.fullmatch(_PIVOTED[-1].format(measure), header))
    }
    plain = {name for name in names.values() if not (_SUMMARY.fullmatch(name) or _OTHER_AREA.fullmatch(name))}

    def is_replicate_called_total(name: str) -> bool:
        """Tells whether "total" is part of a replicate's name.

        Skyline's own "x Total Area" stands beside an "x Area".
        """
        if not (parts := _OTHER_AREA.fullmatch(name)) or parts["kind"] != "total":
            return False
        replicate = parts["owner"] or ""
        return bool(plain) and not plain & {"", replicate} and not _SUMMARY.fullmatch(replicate)

    return {
        column: headers[column]
        for column, name in names.items()
        if name in plain
        or (measure != AREA and not _SUMMARY.fullmatch(name))
        or is_replicate_called_total(name)
    }
