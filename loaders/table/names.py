"""Matching column headers whatever their letter case, spacing and punctuation."""

import re
import unicodedata
from collections import Counter
from collections.abc import Mapping, Sequence

Roles = Mapping[str, Sequence[str]]
"""For each thing that a loader needs from a table, the headers that it goes by, best first."""

_PERSEUS_TYPE = re.compile(r"(?i)^[CNTM]: ")


def name_key(header: str) -> str:
    """Returns the form in which headers are compared: in lower case, without spaces and punctuation."""
    # "# Proteins" counts proteins and "ENV %" is not "ENV", so those two signs are kept.
    text = (
        unicodedata.normalize("NFKC", _PERSEUS_TYPE.sub("", header))
        .casefold()
        .replace("# ", "number")
        .replace("%", "percent")
    )
    return re.sub(r"[\W_]+", "", text)


def distinct_names(headers: Sequence[str]) -> list[str]:
    """Returns a distinct name for every column.

    A blank header is named by its position, and a repeated one is numbered from its second use on.
    """
    seen: Counter[str] = Counter()
    names = []
    for position, header in enumerate(headers, start=1):
        name = base = header or f"column {position}"
        while seen[name]:
            seen[base] += 1
            name = f"{base} ({seen[base]})"
        seen[name] += 1
        names.append(name)
    return names
