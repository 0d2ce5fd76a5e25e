"""What an export of pairs should say of them, from the store's own checks."""

from typing import TYPE_CHECKING, Any

from .caveats import NO_BETTER_THAN_CHANCE, false_pairs_text, network_text, no_confident_pairs_text

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

_INSTEAD = "`thaledb export complexes` and `thaledb export confident` give what is better supported."


def of_networks(store: "DuckDBPyConnection", names: list[str]) -> list[str]:
    """Returns a warning for each of these networks that is no better than chance."""
    query = "from network_location_check where network in (select unnest(?)) and verdict = ? order by network"
    checks = _rows(store, "network_location_check", query, names, NO_BETTER_THAN_CHANCE)
    return [f"warning: {network_text(check)}" for check in checks] + [_INSTEAD] * bool(checks)


def of_network(store: "DuckDBPyConnection", name: str) -> list[str]:
    """Returns a warning if the network is no better than chance."""
    return of_networks(store, [name])


def of_contrast(store: "DuckDBPyConnection", name: str) -> list[str]:
    """Returns a warning for each of the contrast's two networks that is no better than chance."""
    [sides] = store.execute("select test, control from contrast where contrast = ?", [name]).fetchall()
    return of_networks(store, list(sides))


def of_predictions(store: "DuckDBPyConnection", relation: str) -> list[str]:
    """Says how many of the predicted pairs are estimated to be false."""
    return [text for each in _false_pairs(store, relation) for text in (each, _INSTEAD)]


def of_confident(store: "DuckDBPyConnection", relation: str) -> list[str]:
    """Says how many of the confident pairs are estimated to be false, or why there are none."""
    if texts := _false_pairs(store, relation):
        return texts
    query = """
        select *, setting_number('max_false_share') as allowed from interaction_false_share
        order by false_share limit 1
    """
    return [
        no_confident_pairs_text(row, row["allowed"]) for row in _rows(store, "interaction_false_share", query)
    ]


def _false_pairs(store: "DuckDBPyConnection", relation: str) -> list[str]:
    query = """
        select estimate.*, n_exported
        from interaction_false_share as estimate,
            (select count(*) as n_exported, min(score) as lowest from query_table(?))
        where score <= lowest order by score desc limit 1
    """
    estimates = _rows(store, "interaction_false_share", query, relation)
    return [false_pairs_text(row["n_exported"], row) for row in estimates]


def _rows(store: "DuckDBPyConnection", needs: str, query: str, *parameters: object) -> list[dict[str, Any]]:
    """Runs a query. It gives no rows if the store was built before the table that it `needs` was added."""
    if not store.execute("select 1 from model where model = ?", [needs]).fetchall():
        return []
    rows = store.execute(query, parameters).fetchall()
    names = [column[0] for column in store.description or ()]
    return [dict(zip(names, row, strict=True)) for row in rows]
