"""The known complexes that match a search."""

import re

from ...blocks import Columns, Section, table
from ...snapshot_reader import Snapshot
from .cells import complex_link, has_detection

_MOST_FOUND, _MOST_WORDS = 20, 20


def matching_complexes(snapshot: Snapshot, text: str) -> Section:
    """Makes the section that lists the complexes with all these words in their name or identifier."""
    words = re.findall(r"[^\W_]+", text)[:_MOST_WORDS]
    if not (words and has_detection(snapshot)):
        return Section("Complexes", [])
    has_words = " and ".join(["complex || ' ' || coalesce(complex_name, '') like ?"] * len(words))
    rows = snapshot.rows(
        f"""
        select source, complex, complex_name, n_tested, n_detected
        from (select distinct source, complex, complex_name from known_complex_member where {has_words})
        left join (
            select source, complex, count(*) as n_tested, sum(is_detected) as n_detected, min(q_value) as q
            from complex_detection group by source, complex
        ) using (source, complex)
        order by q nulls last, source, complex
        """,
        *(f"%{word}%" for word in words),
    )
    columns: Columns = {
        "Complex": complex_link,
        "Source": "source",
        "Conditions in which it is detected": lambda row: (
            f"{row['n_detected']} of {row['n_tested']} tested" if row["n_tested"] else "not tested"
        ),
    }
    title = f"The clearest {_MOST_FOUND} of {len(rows):,}" * (len(rows) > _MOST_FOUND)
    return Section("Complexes", [table(rows[:_MOST_FOUND], columns, title)])
