"""What a rebuild leaves out, because it is unchanged or its subject has no source, makes no difference."""

import re
import shutil

import duckdb
import pytest

from tests.support import Lab, differing_tables, locus, read_manifest, table
from thaledb.engine import rebuild, snapshot
from thaledb.engine.relation_versions import rows_hash
from thaledb.store import add_functions
from thaledb.subjects.registry import project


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
        keys.add(rebuild.build_key(project(), read_manifest(lab.manifest), []))
    assert len(keys) == 2


def test_every_name_in_the_sql_is_a_known_dependency():
    """One that sqlglot missed would leave a stale table."""
    names = {model.name for model in project().models.stored}
    for step in project().models.steps:
        sql = step.text
        found = re.findall(r"(?:from|join)\s+(\w+)|(\w+)\(", re.sub(r"--.*|'[^']*'", "", sql))
        assert {table or macro for table, macro in found} & names <= step.uses | {step.name}, step.name
        # The checks change these while the tables are being filled.
        assert not re.search(r"\b(rows_kept|load_note)\b", re.sub(r"--.*", "", sql)), step.name


@pytest.mark.parametrize(
    "subject", [each for each in project().subjects if each.needs_own_source], ids=lambda each: each.name
)
def test_a_subject_that_is_skipped_would_have_given_no_rows(demo, tmp_path, subject):
    """Even with the data of all other subjects in the store."""
    models, kinds = project().models, [kind.name for kind in subject.kinds]
    with duckdb.connect(shutil.copy(demo.store / "thaledb.duckdb", tmp_path)) as store:
        add_functions(store)
        store.execute(
            "create temp table gone as select source, file_id from source_file "
            "semi join (from source where kind in ?) using (source)",
            [kinds],
        )
        assert store.execute("from gone").fetchall()
        for each in models.tables:
            if each.subject == subject.name:
                store.execute(f"delete from {each.name}")
            for column in {"source", "file_id"} & set(each.columns):
                store.execute(f"delete from {each.name} where {column} in (select {column} from gone)")
        if subject.serves_contrasts:
            store.execute("delete from contrast")
        queries = {}
        for step in (step for step in models.steps if step.subject == subject.name):
            if step.analysis:
                queries[step.name] = step.queries[step.analysis.jobs]
            elif step.kind in ("insert", "check"):
                queries[step.name] = re.sub(r"(?s).*?insert into \w+ by name", "", step.sql, count=1)
            elif step.kind == "view" and step.in_snapshot:
                queries[step.name] = f"from {step.name}"
        assert queries
        assert [name for name, query in queries.items() if store.execute(query).fetchall()] == []


def test_a_subject_comes_and_goes_with_its_only_source(small, built):
    without = built.manifest.read_text()
    rows = [(locus(number), "MT" if number > 4 else "ER", number, number**2 % 7) for number in range(1, 9)]
    built.add("map", "spatial", table([("id", "markers", "F1", "F2"), *rows]), min_class_size=2)
    with_map = built.manifest.read_text()
    for manifest, n_distances in ((with_map, 4), (without, 0), (with_map, 4), (without, 0)):
        built.write("sources.toml", manifest)
        built.rebuild()
        assert built.query("select count(*) from qsep") == [(n_distances,)]
    assert differing_tables(small.store, built.store) == []


def test_the_hash_tells_close_tables_apart():
    rows = ["(1, 2, [1]), (3, 4, [1])", "(1, 4, [1]), (3, 2, [1])", "(2, 1, [1]), (4, 3, [1])"]
    rows += [f"(1, 2, {last}::int[])" for last in ("null", "[]", "[null]", "[1, 1]", "[2, 2]")]
    lists = (
        "null",
        "[]",
        "[null]",
        "[0]",
        "[0, 0]",
        "[0, 1]",
        "[1, 0]",
        "[1, null]",
        "[1.0000000000000002]",
        "[1]",
    )
    rows += [f"(5, 6, {last}::double[])" for last in lists]
    with duckdb.connect() as store:
        assert len({rows_hash(store, f"(values {each})") for each in rows}) == len(rows)
