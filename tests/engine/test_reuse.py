"""What a rebuild leaves out, because it is unchanged or certainly empty, makes no difference."""

import re
import shutil

import duckdb
import pytest
import sqlglot

from tests.support import Lab, differing_tables
from thaledb.manifest import read_manifest
from thaledb.pipeline import models, rebuild, snapshot
from thaledb.pipeline.emptiness import gives_no_rows
from thaledb.pipeline.versions import Ledger, Versions, rows_hash
from thaledb.store import open_store


def test_a_changed_store_equals_one_built_anew(demo, tmp_path, monkeypatch):
    lab = Lab(shutil.copytree(demo.folder, tmp_path / "lab", symlinks=True))
    written, write = [], snapshot._write
    monkeypatch.setattr(
        snapshot, "_write", lambda *arguments: (written.append(arguments[1]), write(*arguments))
    )
    # A new first source renumbers every file. Others lose rows, change a key, or go.
    head, *sources = lab.manifest.read_text().split("[[source]]")
    lab.write("sources.toml", head)
    lab.add(
        "first",
        "counts",
        (lab.folder / "simulated_counts.csv").read_text().replace("simulated_", "again_"),
        in_npas=True,
    )
    rest = "".join(f"[[source]]{each}" for each in sources if 'kind = "srm"' not in each)
    lab.write(
        "sources.toml",
        lab.manifest.read_text() + rest.replace('kind = "n15"', 'kind = "n15"\nratio_limit = 3', 1),
    )
    for name in ("spatial/simulated_gradient_1.tsv", "paxdb/simulated-ROOT.txt"):
        lab.write(name, "".join((lab.folder / name).read_text().splitlines(keepends=True)[:-30]))
    lab.rebuild()
    assert {"npas", "qsep", "srm_composition", "n15_protein"} <= set(written)
    assert not {"network_edge", "sec_protein", "protein_group"} & set(written)
    lab.rebuild(force=True)
    assert differing_tables(lab.store / "previous", lab.store) == []


def test_the_order_within_a_key_is_a_change(lab):
    keys = set()
    for experiments in ({"leaf": "l*", "root": "r*"}, {"root": "r*", "leaf": "l*"}):
        lab.write("sources.toml", "")
        lab.add("search", "psms", "peptide\tprotein\n", experiments=experiments)
        keys.add(rebuild._build_key(read_manifest(lab.manifest), []))
    assert len(keys) == 2


def test_every_name_in_the_sql_is_a_known_dependency():
    """One that sqlglot missed would leave a stale table."""
    names = {model.name for model in models.stored()}
    for step in models.steps():
        sql = step.text
        found = re.findall(r"(?:from|join)\s+(\w+)|(\w+)\(", re.sub(r"--.*|'[^']*'", "", sql))
        assert {table or macro for table, macro in found} & names <= step.uses | {step.name}, step.name
        # The checks change these while the tables are being filled.
        assert not re.search(r"\b(rows_kept|load_note)\b", re.sub(r"--.*", "", sql)), step.name


def test_what_is_taken_for_empty_is_empty(small):
    with open_store(small.store) as store:
        versions = Versions(store, Ledger(""))
        skipped = [step for step in models.steps() if versions.gives_no_rows(step)]
        assert len(skipped) > 50
        for step in skipped:
            query = re.sub(r"(?s).*?insert into \w+ by name", "", step.sql, count=1)
            assert store.execute(f"from {step.name}" if step.kind == "view" else query).fetchall() == [], (
                step.name
            )


@pytest.mark.parametrize(
    ("query", "is_certain"),
    [
        ("select x from none left join filled using (x)", True),
        ("with filled as (from none) select x, sum(x) from filled group by all", True),
        ("from filled semi join (from none union all from none) using (x)", True),
        ("select count(*) from none", False),
        ("select 1 as y, y, list(x) from none", False),
        ("select 1, sum(x) from none group by all", False),
        ("select x, count(*) from none group by rollup (x)", False),
        ("select count(*) from none group by ()", False),
        ("from filled, (select filled.x, count(*) from none)", False),
        ("from none full join filled using (x)", False),
        ("from none join none as other using (x) right join filled using (x)", False),
        ("from (none right join filled using (x))", False),
        ("from none positional join filled", False),
        ("from filled anti join none using (x)", False),
        ("from none union from filled", False),
        ("with none as (from filled) from none", False),
    ],
)
def test_no_rows_is_said_only_where_it_is_certain(query, is_certain):
    with duckdb.connect() as store:
        store.execute('create table "none" (x int); create table filled as select 1 as x')
        query = query.replace("none", '"none"')
        assert bool(store.execute(query).fetchall()) != is_certain
    assert gives_no_rows(sqlglot.parse_one(query, dialect="duckdb"), "none".__eq__) == is_certain


def test_the_hash_tells_close_tables_apart():
    rows = ["(1, 2, [1]), (3, 4, [1])", "(1, 4, [1]), (3, 2, [1])", "(2, 1, [1]), (4, 3, [1])"]
    rows += [f"(1, 2, {last}::int[])" for last in ("null", "[]", "[null]", "[1, 1]", "[2, 2]")]
    with duckdb.connect() as store:
        assert len({rows_hash(store, f"(values {each})") for each in rows}) == len(rows)
