"""What a store says of itself: the descriptions, SQL and lineage of its relations."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

import duckdb

from .build_rules import Row
from .sql_models import Model, Models


def describe(connection: duckdb.DuckDBPyConnection, models: Models, simulated: bool) -> dict[str, list[Row]]:
    """Puts each description on its object, for DuckDB, and returns the same as rows, for the snapshot."""
    types: dict[str, dict[str, str]] = defaultdict(dict)
    catalogue = "select table_name, column_name, data_type from duckdb_columns() where not internal"
    for relation, column, data_type in connection.execute(f"{catalogue} order by column_index").fetchall():
        types[relation][column] = data_type
    put_comments(connection, models, {model.name: types[model.name] for model in models.stored}, simulated)

    dictionary: list[tuple[object, ...]] = []
    for model in models.relations:
        dictionary.append((model.name, None, None, _marked(model, simulated), 0))
        for position, (column, data_type) in enumerate(types[model.name].items(), 1):
            dictionary.append((model.name, column, data_type, models.describe(model, column), position))
    names = ("relation", "column_name", "data_type", "description", "position")
    return {"data_dictionary": [dict(zip(names, row, strict=True)) for row in dictionary], **_lineage(models)}


def put_comments(
    connection: duckdb.DuckDBPyConnection,
    models: Models,
    columns: Mapping[str, Iterable[str]],
    simulated: bool,
) -> None:
    """Puts the descriptions of these relations and macros, and of these columns, on them as comments."""
    comments = {}
    for model in (model for model in models.stored if model.name in columns):
        comments[f"{model.kind} {model.name}"] = _marked(model, simulated)
        comments |= {
            f'column {model.name}."{column}"': models.describe(model, column)
            for column in columns[model.name]
        }
    connection.execute(
        ";".join(f"comment on {target} is {literal(text)}" for target, text in comments.items())
    )


def _marked(model: Model, simulated: bool) -> str:
    return ("SIMULATED DATA. " if simulated else "") + model.description


def literal(text: str) -> str:
    """Quotes text for SQL, where a parameter cannot stand."""
    return "'" + text.replace("'", "''") + "'"


def _lineage(models: Models) -> dict[str, list[Row]]:
    makers = models.makers
    names = {model.name for model in models.stored}
    return {
        "model": [
            {
                "model": model.name,
                "kind": model.kind.split()[0],
                "description": model.description,
                "sql": makers[model.name].sql or None if model.name in makers else None,
                "in_snapshot": model.name in models.published,
            }
            for model in models.stored
        ],
        "lineage": [
            {"model": name, "uses": used}
            for name in sorted(names & makers.keys())
            for used in sorted(makers[name].uses & names - {name})
        ],
    }
