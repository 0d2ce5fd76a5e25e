"""Reading the SQL files, and the direction of imports."""

import ast
import graphlib
from pathlib import Path

import pytest

from thaledb.pipeline.models import in_order, parse_model

ROOT = Path(__file__).parents[2]


def test_order_follows_from_the_sql():
    unordered = [
        parse_model("create view a as with z as (select double_it(x) from m([1])) from z"),
        parse_model("create macro m(ids, markers := null) as table select x from t"),
        parse_model("create macro double_it(x) as 2 * x"),
        parse_model("select 'error' as level from t", "z_check"),
        parse_model("insert into t by name select 1 as x"),
    ]
    assert [(model.name, model.kind) for model in in_order(unordered)] == [
        ("double_it", "macro"),
        ("t", "insert"),
        ("z_check", "check"),
        ("m", "macro table"),
        ("a", "view"),
    ]


def test_a_circle_is_an_error():
    with pytest.raises(graphlib.CycleError):
        in_order([parse_model("create view a as from b"), parse_model("create view b as from a")])


def test_descriptions_come_from_comments():
    view = parse_model(
        "-- A view\n-- of things.\n-- snapshot: no\ncreate view v as\nselect\n    protein_id,\n"
        "    -- Its size.\n    if(x,\n        1, 2) as size,\n    y\nfrom t"
    )
    assert (view.description, view.in_snapshot, view.describe("size")) == (
        "A view of things.",
        False,
        "Its size.",
    )
    assert "AGI locus" in view.describe("protein_id")
    with pytest.raises(ValueError, match=r"v\.y has no comment"):
        view.describe("y")


@pytest.mark.parametrize("folder", ["loaders", "analytics"])
def test_the_lower_layers_import_nothing_outside_themselves(folder):
    for path in (ROOT / folder).rglob("*.py"):
        depth = len(path.relative_to(ROOT / folder).parts)
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                assert "thaledb" not in ast.unparse(node), path
                assert getattr(node, "level", 0) <= depth, path
