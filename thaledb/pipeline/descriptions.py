"""What a store says of itself: the descriptions, SQL and lineage of its relations."""

from collections import defaultdict

import duckdb

from . import models
from .provenance import Row


def describe(connection: duckdb.DuckDBPyConnection, simulated: bool) -> dict[str, list[Row]]:
    """Puts each description on its object, for DuckDB, and gives the same as rows, for the snapshot."""
    mark = "SIMULATED DATA. " if simulated else ""
    columns = defaultdict(list)
    catalogue = "select table_name, column_name, data_type from duckdb_columns() where not internal"
    for relation, column, data_type in connection.execute(f"{catalogue} order by column_index").fetchall():
        columns[relation].append((column, data_type))

    comments = {f"{model.kind} {model.name}": mark + model.description for model in _stored()}
    dictionary = []
    for model in models.relations():
        dictionary.append((model.name, None, None, mark + model.description, 0))
        for position, (column, data_type) in enumerate(columns[model.name], 1):
            comments[f'column {model.name}."{column}"'] = model.describe(column)
            dictionary.append((model.name, column, data_type, model.describe(column), position))
    connection.execute(
        ";".join(f"comment on {target} is {literal(text)}" for target, text in comments.items())
    )
    names = ("relation", "column_name", "data_type", "description", "position")
    return {"data_dictionary": [dict(zip(names, row, strict=True)) for row in dictionary], **_lineage()}


def literal(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def _stored() -> list[models.Model]:
    return [
        model
        for model in models.tables() + models.steps()
        if model.kind not in ("insert", "check", "analysis")
    ]


def _lineage() -> dict[str, list[Row]]:
    makers = {
        name: step
        for step in models.steps()
        for name in (step.analysis.fills if step.analysis else [step.name])
    }
    names = {model.name for model in _stored()}
    return {
        "model": [
            {
                "model": model.name,
                "kind": model.kind.split()[0],
                "description": model.description,
                "sql": makers[model.name].sql or None if model.name in makers else None,
                "in_snapshot": model.in_snapshot and model.kind in ("table", "view"),
            }
            for model in _stored()
        ],
        "lineage": [
            {"model": name, "uses": used}
            for name in sorted(names & makers.keys())
            for used in sorted(makers[name].uses & names - {name})
        ],
    }
