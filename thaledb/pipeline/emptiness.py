"""Telling from its text that a query gives no rows. Most stores lack most data, and planning is slow."""

from collections.abc import Callable, Mapping

from sqlglot import exp

IsEmpty = Callable[[str], bool]


def gives_no_rows(query: exp.Expr | None, is_empty: IsEmpty, named: Mapping[str, bool] = {}) -> bool:
    """False wherever there is doubt. `named` has the answer for each common table expression in reach."""
    if query is None or query.args.get("pivots"):
        return False
    nothing = _starts_with_nothing(query, is_empty, named)
    # After a leading `from`, and in brackets, sqlglot hangs the joins on the first table.
    return nothing if isinstance(query, exp.Select) else _joins_nothing(nothing, query, is_empty, named)


def _starts_with_nothing(query: exp.Expr, is_empty: IsEmpty, named: Mapping[str, bool]) -> bool:
    if isinstance(query, exp.Table):
        if not isinstance(query.this, exp.Identifier):
            return False
        return named[query.name] if query.name in named else is_empty(query.name)
    if definitions := query.args.get("with_"):
        if definitions.recursive:
            return False
        for each in definitions.expressions:
            named = {**named, each.alias: gives_no_rows(each.this, is_empty, named)}
    if isinstance(query, exp.Subquery):
        return gives_no_rows(query.this, is_empty, named)
    if isinstance(query, exp.Union):
        return all(gives_no_rows(side, is_empty, named) for side in (query.this, query.expression))
    if isinstance(query, exp.Select) and _keeps_no_rows_as_none(query) and (first := query.args.get("from_")):
        return _joins_nothing(gives_no_rows(first.this, is_empty, named), query, is_empty, named)
    return False


def _joins_nothing(nothing: bool, query: exp.Expr, is_empty: IsEmpty, named: Mapping[str, bool]) -> bool:
    for join in query.args.get("joins") or ():
        other = gives_no_rows(join.this, is_empty, named)
        if join.side in ("RIGHT", "FULL") or join.method:
            nothing = nothing and other
        elif not join.side and join.kind in ("", "INNER", "CROSS", "SEMI"):
            nothing = nothing or other
    return nothing


def _keeps_no_rows_as_none(select: exp.Select) -> bool:
    """An aggregate with nothing to group by makes one row of none. A bare column rules that out."""
    if group := select.args.get("group"):
        if group.find(exp.Rollup, exp.Cube, exp.GroupingSets, exp.Tuple):
            return False
        if not group.args.get("all"):
            return True
    aliases = {each.alias for each in select.expressions}
    # In a join, a column may be one of an earlier table, and so a constant here.
    enough = all if select.find_ancestor(exp.Join) else any
    return enough(
        isinstance(item, exp.Star)
        or (isinstance(item, exp.Column) and (item.table or item.name not in aliases))
        for item in (each.unalias() for each in select.expressions)
    )
