"""The files of schema/ and sql/, read with sqlglot for their order and their descriptions."""

import re
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from graphlib import TopologicalSorter
from typing import Literal

import sqlglot
from sqlglot import exp

from .analyses import ANALYSES
from .analyses.analysis import Analysis
from .fingerprints import PACKAGE

Kind = Literal["table", "view", "macro", "macro table", "insert", "check", "analysis"]

_HEADING = re.compile(r"(?:--.*\n)*")
_CREATE_TABLE = re.compile(r"^--.*?^\);", re.DOTALL | re.MULTILINE)
# A comment and the column under it, which goes on over any lines that are indented further.
_COMMENTED = re.compile(r"((?:^ {4}-- .*\n)+)(.*(?:\n {5,}.*|\n {4}(?:end|\)).*)*)", re.MULTILINE)
_NO_SNAPSHOT = "-- snapshot: no\n"
# sqlglot cannot parse a macro's default arguments, so it is given the body alone.
_MACRO = re.compile(r"create macro (\w+)\(.*?\) as( table)?\s(.*)", re.DOTALL)


@dataclass(frozen=True)
class Model:
    """One SQL statement, or an analysis. A check is named after its file, the rest after what they make."""

    name: str
    kind: Kind
    sql: str
    description: str
    column_descriptions: Mapping[str, str]
    uses: frozenset[str]
    """The relations and macros that it names, among other functions."""
    in_snapshot: bool
    analysis: Analysis | None = None
    query: exp.Expr | None = field(default=None, compare=False)
    """What a view, an insert or a check selects."""

    @property
    def fills(self) -> tuple[str, ...]:
        return self.analysis.fills if self.analysis else (self.name,)

    @property
    def text(self) -> str:
        """Its SQL, or an analysis's queries."""
        return "\n".join([self.analysis.jobs, *self.analysis.inputs.values()]) if self.analysis else self.sql

    def describe(self, column: str) -> str:
        description = self.column_descriptions.get(column) or _shared_descriptions().get(column)
        if not description:
            raise ValueError(
                f"{self.name}.{column} has no comment above it and is not in schema/columns.toml"
            )
        return description


@cache
def tables() -> list[Model]:
    texts = (path.read_text("utf-8") for path in sorted((PACKAGE / "schema").glob("*.sql")))
    return [parse_model(statement) for text in texts for statement in _CREATE_TABLE.findall(text)]


@cache
def steps() -> list[Model]:
    paths = sorted((PACKAGE / "sql").rglob("*.sql"))
    statements = [parse_model(path.read_text("utf-8"), path.stem) for path in paths]
    return in_order(statements + list(map(_analysis_model, ANALYSES)))


def stored() -> list[Model]:
    """The tables, views and macros, each after what it uses."""
    return tables() + [model for model in steps() if model.kind not in ("insert", "check", "analysis")]


def relations() -> list[Model]:
    return [model for model in tables() + steps() if model.kind in ("table", "view")]


def in_order(models: Sequence[Model]) -> list[Model]:
    """Each model after all that it uses, and each check as early as it can run."""
    by_name = {model.name: model for model in models}
    if len(by_name) < len(models):
        raise ValueError("two SQL files have one name")
    made_by = {name: model.name for model in models for name in model.fills}
    graph = TopologicalSorter(
        {
            model.name: sorted({made_by[name] for name in model.uses & made_by.keys()} - {model.name})
            for model in models
        }
    )
    graph.prepare()
    ordered: list[Model] = []
    while graph.is_active():
        ready = graph.get_ready()
        ordered += sorted(
            (by_name[name] for name in ready), key=lambda model: (model.kind != "check", model.name)
        )
        graph.done(*ready)
    return ordered


def parse_model(sql: str, file_stem: str = "") -> Model:
    heading = found[0] if (found := _HEADING.match(sql)) else ""
    statement = sql.removeprefix(heading)
    macro = _MACRO.match(statement)
    tree = sqlglot.parse_one(macro[3] if macro else statement, dialect="duckdb")
    kind: Kind
    columns: dict[str, str] = {}
    if macro:
        name, kind = macro[1], "macro table" if macro[2] else "macro"
    elif isinstance(tree, exp.Create) and tree.kind == "VIEW":
        name, kind = tree.this.name, "view"
        final_select = statement.rpartition("\nselect")[2]
        columns = {
            re.findall(r"\w+", item)[-1]: comment for comment, item in _COMMENTED.findall(final_select)
        }
    elif isinstance(tree, exp.Create):
        name, kind = tree.this.this.name, "table"
        columns = {item.split()[0]: comment for comment, item in _COMMENTED.findall(statement)}
    elif isinstance(tree, exp.Insert):
        name, kind = tree.this.name, "insert"
    else:
        name, kind = file_stem, "check"
    return Model(
        name,
        kind,
        sql,
        _comment_text(heading.replace(_NO_SNAPSHOT, "")),
        {column: _comment_text(comment) for column, comment in columns.items()},
        _uses(tree),
        in_snapshot=_NO_SNAPSHOT not in heading,
        query=tree if kind == "check" else tree.expression if kind in ("view", "insert") else None,
    )


def _analysis_model(analysis: Analysis) -> Model:
    queries = (
        sqlglot.parse_one(query, dialect="duckdb") for query in (analysis.jobs, *analysis.inputs.values())
    )
    uses = frozenset(name for query in queries for name in _uses(query))
    return Model(analysis.fills[0], "analysis", "", "", {}, uses, in_snapshot=False, analysis=analysis)


def _comment_text(comment: str) -> str:
    return " ".join(line.strip().removeprefix("-- ") for line in comment.splitlines())


def _uses(tree: exp.Expr) -> frozenset[str]:
    own = {cte.alias for cte in tree.find_all(exp.CTE)}
    return frozenset(node.name for node in tree.find_all(exp.Table, exp.Anonymous) if node.name not in own)


@cache
def _shared_descriptions() -> dict[str, str]:
    return tomllib.loads((PACKAGE / "schema" / "columns.toml").read_text("utf-8"))
