"""The areas of a Skyline report, whose headers may name a replicate and a label."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import product

from .table import Table

AREA, TOTAL_AREA, TOTAL_AREA_MS1 = "Area", "Total ?Area", "Total ?Area ?MS1"
LABEL_HEADERS = ("Isotope Label Type", "Isotope Label")
MODIFIED_HEADERS = ("Peptide Modified Sequence Monoisotopic Masses", "Peptide Modified Sequence")

# A replicate may be called "high light", so the label is at the same end of every header, or in none.
_PIVOTED = (
    r"(?i)(?P<label>light|heavy) (?:(?P<name>.*) )?{}",
    r"(?i)(?:(?P<name>.*) )?(?P<label>light|heavy) {}",
    r"(?i)(?:(?P<name>.*) )?(?P<label>){}",
)
_OTHER_AREA = re.compile(
    r"(?i)(total|normali[sz]ed|background|max|min|mean|stdev|cv|proportion|sum|transition) ?(total ?)?area"
)


def area_columns(table: Table, measures: Sequence[str]) -> tuple[str, dict[str, dict[str, int]]]:
    """The first of these measures that the table has, and its columns by replicate and then by label.

    A header with no replicate is under "", and one with no label under `intensity`.
    """
    for measure, layout in product(measures, _PIVOTED):
        found: dict[str, dict[str, int]] = defaultdict(dict)
        for column, header in enumerate(table.headers):
            # R writes dots for spaces.
            parts = re.fullmatch(
                layout.format(measure), header if " " in header else header.replace(".", " ")
            )
            if not parts or (measure == AREA and _OTHER_AREA.search(header.replace(".", " "))):
                continue
            label = parts["label"].lower() or "intensity"
            if found[parts["name"] or ""].setdefault(label, column) != column:
                raise table.error(f'two columns are headed "{header}".')
        if any(len(labels) == 2 or "intensity" in labels for labels in found.values()):
            return measure, found
    return "", {}
