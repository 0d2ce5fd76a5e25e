"""The confident pairs, and the verdict on a network's pairs."""

from ....export.caveats import (
    false_pairs_text,
    is_lower_bound,
    network_text,
    no_confident_pairs_text,
    whole_percent,
)
from ...blocks import (
    PROTEIN_COLUMNS,
    Columns,
    Link,
    Note,
    Section,
    address,
    all_rows,
    chips,
    table,
    yes_or_no,
)
from ...snapshot_reader import Row, Snapshot
from .cells import has_detection

_MOST_PAIRS = 20
_SCORE_COLUMNS: Columns = {
    "Score": "score",
    "Estimated false": lambda row: whole_percent(row["false_share"]),
    "Known": yes_or_no("is_known"),
}
_OF_THE_SHARE = "The share beside a pair is that of all pairs that score as well, and not its own risk."


def confident_pairs(snapshot: Snapshot) -> Section:
    """Makes the section with the best confident pairs, or with why there are none."""
    title = "Confident pairs"
    if "interaction_false_share" not in snapshot.filled:
        why = "No pairs are scored. The score is learnt from known complexes, and too few are measured."
        return Section(title, [Note(why)])
    if "confident_interaction" not in snapshot.filled:
        [best] = snapshot.rows("select * from interaction_false_share order by false_share limit 1")
        allowed = float(snapshot.named("setting", "name", "max_false_share", "setting")["value"])
        return Section(title, [Note(no_confident_pairs_text(best, allowed))])
    rows = snapshot.rows(
        """
        select own.*, a.symbol as symbol_a, b.symbol as symbol_b
        from (
            select * from confident_interaction order by score desc, protein_a, protein_b limit ?
        ) as own
        join protein as a on a.protein_id = protein_a join protein as b on b.protein_id = protein_b
        order by score desc, protein_a, protein_b
        """,
        _MOST_PAIRS,
    )
    columns: Columns = {
        "Protein": lambda row: _partner(row, "a"),
        "Partner": lambda row: _partner(row, "b"),
        **_SCORE_COLUMNS,
    }
    more = all_rows("confident_interaction", _sort_desc="score")
    return Section(
        title,
        [table(rows, columns, f"The best {len(rows)}", more)],
        f"Pairs are scored over all runs, whatever their condition. {_estimate(snapshot)} {_OF_THE_SHARE}",
    )


def _partner(row: Row, side: str) -> Link:
    name, symbol = row[f"protein_{side}"], row[f"symbol_{side}"]
    return Link(f"{symbol} ({name})" if symbol else name, address("protein", name))


def _estimate(snapshot: Snapshot) -> str:
    """Says how many of all confident pairs are false, and what that rests on."""
    [pairs] = snapshot.rows("select count(*) as n_pairs, min(score) as lowest from confident_interaction")
    [estimate] = snapshot.rows(
        "select * from interaction_false_share where score <= ? order by score desc limit 1", pairs["lowest"]
    )
    return false_pairs_text(pairs["n_pairs"], estimate)


def confident_partners(snapshot: Snapshot, name: str) -> Section:
    """Makes the section of a protein's page with its confident partners."""
    title = "Confident partners"
    if "confident_interaction" not in snapshot.filled:
        return Section(title, [])
    rows = snapshot.rows(
        """
        select protein_id, symbol, description, compartments, score, false_share, is_known
        from confident_interaction
        join protein_summary on protein_id = iif(protein_a = ?1, protein_b, protein_a)
        where protein_a = ?1 or protein_b = ?1 order by score desc, protein_id
        """,
        name,
    )
    more = Link("What the estimate rests on", "/complexes#confident-pairs")
    if not rows:
        return Section(title, [Note("It is in no confident pair.")])
    columns: Columns = {
        **PROTEIN_COLUMNS,
        "Location": lambda row: chips(row["compartments"]),
        **_SCORE_COLUMNS,
    }
    [estimate] = snapshot.rows("select basis from interaction_false_share limit 1")
    kind = "is a lower bound" if is_lower_bound(estimate) else "may be too high or too low"
    heading = f"The best {_MOST_PAIRS} of {len(rows):,}" * (len(rows) > _MOST_PAIRS)
    return Section(
        title,
        [table(rows[:_MOST_PAIRS], columns, heading, more)],
        f"Pairs are scored over all runs. The estimated share of false pairs {kind}. {_OF_THE_SHARE}",
    )


def network_verdict(snapshot: Snapshot, network: str) -> str:
    """Says whether a network is better than chance. An older store has no verdict."""
    checks = snapshot.rows("select * from network_location_check where network = ?", network)
    return " ".join(map(network_text, checks))


def better_supported(snapshot: Snapshot, condition: str | None = None) -> dict[str, object]:
    """Returns the fact that leads from networks to the detected complexes and the confident pairs."""
    if not has_detection(snapshot):
        return {}
    is_tested = snapshot.values("select 1 from complex_detection where condition = ? limit 1", condition)
    href = address("complexes", condition=condition if is_tested else None)
    return {
        "Look first at": [
            Link("Detected complexes", href),
            Link("Confident pairs", f"{href}#confident-pairs"),
        ]
    }
