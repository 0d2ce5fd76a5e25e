"""Reading the SQL files."""

import graphlib
from functools import partial

import pytest

from thaledb.engine.sql_files import parse_model
from thaledb.engine.sql_models import in_order
from thaledb.errors import DeclarationError
from thaledb.subjects.registry import project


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
    describe = partial(project().models.describe, view)
    assert (view.description, view.in_snapshot, describe("size")) == (
        "A view of things.",
        False,
        "Its size.",
    )
    assert "AGI locus" in describe("protein_id")
    with pytest.raises(DeclarationError, match=r"v\.y has no comment"):
        describe("y")
