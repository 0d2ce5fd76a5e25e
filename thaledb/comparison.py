"""What differs between two builds, and which sources it can have come through."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import duckdb
import pyarrow as pa

from .errors import ThaledbError
from .loaders.errors import quoted, suggestion
from .pipeline import models
from .pipeline.versions import rows_hash

Store = duckdb.DuckDBPyConnection

# Numbered anew in each build, so no change in themselves.
_NUMBERS = {"file_id", "search_id", "sample_id", "dataset_id"}
_OF_THE_BUILD = {
    "store_info",
    "data_dictionary",
    "model",
    "lineage",
    "source",
    "source_setting",
    "source_file",
    "setting",
}
_FACTS = {
    "program": "select 'thaledb', '', program_version from store_info",
    "setting": "select name, '', coalesce(value, 'not set') from setting",
    "contrast": "select contrast, '', {test: test, control: control, label_bias: label_bias}::text from contrast",
    "source": "select source, source, kind from source",
    "key": "select name, source, coalesce(value, 'not set') from source_setting",
    "file": "select path, source, format('{} rows, sha256 {}', rows_kept, sha256[:12]) from source_file",
}


class Change(NamedTuple):
    what: str
    name: str
    change: str
    before: str | None
    after: str | None
    rows_removed: int | None
    rows_added: int | None
    through: str
    """The sources, parted by bars."""


def compare(old: Store, new: Store) -> list[Change]:
    facts = list(_changed_facts(old, new))
    return facts + list(_changed_results(old, new, facts))


def changed_rows(old: Store, new: Store, relation: str) -> pa.Table:
    """The rows that only one build has, each with `removed` or `added` before it."""
    columns = _shared_columns(old, new)
    if relation not in columns:
        raise ThaledbError(f"The builds do not both have {quoted(relation)}. {suggestion(relation, columns)}")
    query = f"select {_listed(columns[relation])} from {relation}"
    with duckdb.connect() as scratch:
        scratch.register("before", old.sql(query).to_arrow_table())
        scratch.register("after", new.sql(query).to_arrow_table())
        order = ", ".join(str(place + 2) for place in range(len(columns[relation])))
        return scratch.sql(
            "select 'removed' as _change, * from (from before except all from after) union all "
            f"select 'added', * from (from after except all from before) order by {order}"
        ).to_arrow_table()


def _changed_facts(old: Store, new: Store) -> Iterator[Change]:
    sources = [
        {name for (name,) in store.execute("select source from source").fetchall()} for store in (old, new)
    ]
    settings = set()
    for what, query in _FACTS.items():
        before, after = (_facts(store, query) for store in (old, new))
        for name, source in sorted(key for key in before | after if before.get(key) != after.get(key)):
            values = before.get((name, source)), after.get((name, source))
            if what == "setting":
                settings.add((name, *values))
            # A source that comes or goes brings all its keys, and each source repeats the settings.
            if what != "key" or (source in sources[0] & sources[1] and (name, *values) not in settings):
                change = "added" if values[0] is None else "removed" if values[1] is None else "changed"
                yield Change(what, name, change, *values, None, None, source)
    order = "select source from source where source in (select unnest(?)) order by precedence"
    orders = [store.execute(order, [sorted(sources[0] & sources[1])]).fetchall() for store in (old, new)]
    for place, (first, second) in enumerate(zip(*orders, strict=True)):
        if first != second:
            yield Change(
                "order",
                second[0],
                "changed",
                str(orders[0].index(second) + 1),
                str(place + 1),
                None,
                None,
                second[0],
            )


def _facts(store: Store, query: str) -> dict[tuple[str, str], str]:
    try:
        return {(name, source): value for name, source, value in store.execute(query).fetchall()}
    except duckdb.CatalogException:  # a build by an earlier version lacks some tables
        return {}


def _changed_results(old: Store, new: Store, facts: list[Change]) -> Iterator[Change]:
    """Walks the lineage. A change is handed on only by what has itself changed."""
    columns = _shared_columns(old, new)
    through: dict[str, set[str]] = defaultdict(set)
    makers = {name: step for step in models.steps() for name in step.fills}
    stored = {model.name: model for model in models.stored()}
    of_manifest = {
        fact.through or f"{fact.what} {fact.name}" for fact in facts if fact.what not in ("file", "source")
    }
    everything = of_manifest | {fact.through for fact in facts if fact.through}
    for name in [
        *(name for name in stored if name not in makers),
        *(name for name in makers if name in stored),
    ]:
        model = stored[name]
        if name in makers:
            through[name] = set().union(*(through[used] for used in makers[name].uses - {name}))
        if name in _OF_THE_BUILD or name not in columns:
            through[name] |= of_manifest if name in ("setting", "source_setting", "source") else set()
            continue
        if model.kind == "view" and not model.in_snapshot:
            continue
        hashes = [rows_hash(store, f"(select {_listed(columns[name])} from {name})") for store in (old, new)]
        if hashes[0] == hashes[1]:
            through[name] = set()
            continue
        if name not in makers:
            through[name] = _sources_of_changed_rows(old, new, name, columns[name]) or of_manifest
        if model.in_snapshot:
            removed = (changes := changed_rows(old, new, name)["_change"].to_pylist()).count("removed")
            sizes = (f"{each.partition(':')[0]} rows" for each in hashes)
            yield Change(
                "relation",
                name,
                "changed",
                next(sizes),
                next(sizes),
                removed,
                len(changes) - removed,
                "|".join(sorted(through[name] or everything)),
            )


def _sources_of_changed_rows(old: Store, new: Store, table: str, columns: list[str]) -> set[str]:
    """Of a table that is loaded from files."""
    key = next((name for name in new.table(table).columns if name in ("file_id", "search_id")), None)
    if key is None and "source" not in columns:
        return set()
    rows = (
        f"{table} as own join source_file as file on file.file_id = own.{key}" if key else f"{table} as own"
    )
    cells = ", ".join(f'own."{name}"' for name in columns)
    query = f"select {'file' if key else 'own'}.source, sum(hash({cells})) from {rows} group by 1"
    before, after = (dict(store.execute(query).fetchall()) for store in (old, new))
    return {source for source in before | after if source and before.get(source) != after.get(source)}


def _shared_columns(old: Store, new: Store) -> Mapping[str, list[str]]:
    query = """
        select table_name, list(column_name order by column_index) from duckdb_columns()
        where not internal group by table_name
    """
    before, after = (dict(store.execute(query).fetchall()) for store in (old, new))
    return {
        name: [column for column in columns if column in before[name] and column not in _NUMBERS]
        for name, columns in after.items()
        if name in before
    }


def _listed(columns: list[str]) -> str:
    return ", ".join(f'"{name}"' for name in columns)
