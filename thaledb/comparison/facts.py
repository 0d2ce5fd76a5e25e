"""What differs in the manifests and the files that two builds were made from."""

from collections.abc import Iterator
from difflib import SequenceMatcher

import duckdb

from .change import Change, Store

# Each gives a name, its source if it has one, and a value.
_FACTS = {
    "program": "select 'thaledb', '', program_version from store_info",
    "title": "select 'title', '', title from store_info",
    "setting": "select name, '', coalesce(value, 'not set') from setting",
    # With whichever further keys the subjects give a contrast, where these are set.
    "contrast": """
        with further as (
            unpivot (select contrast, columns(* exclude (contrast))::varchar from contrast)
            on columns(* exclude (contrast))
        )
        select contrast, '', test || ' against ' || control || coalesce((
            select string_agg(', with ' || name || if(value = 'true', '', ' = ' || value), '' order by name)
            from further
            where further.contrast = own.contrast and name not in ('test', 'control', 'rests_on_files')
                and (value != 'false' or name = 'trend')
        ), '')
        from contrast as own
    """,
    "source": "select source, source, kind from source",
    "key": "select name, source, coalesce(value, 'not set') from source_setting",
    "file": "select path, source, format('{} rows, sha256 {}', rows_kept, sha256[:12]) from source_file",
}


def changed_facts(old: Store, new: Store) -> Iterator[Change]:
    """Yields the differences in two builds' program, title, settings, contrasts, sources and files."""
    before, after = (_sources(store) for store in (old, new))
    shared = set(before) & set(after)
    settings = set()
    for what, query in _FACTS.items():
        was, now = _facts(old, query), _facts(new, query)
        for name, source in sorted(key for key in was | now if was.get(key) != now.get(key)):
            values = was.get((name, source)), now.get((name, source))
            if what == "setting":
                settings.add((name, *values))
            # A source that comes or goes brings all its keys, and each source repeats the settings.
            if what != "key" or (source in shared and (name, *values) not in settings):
                yield Change.between(what, name, *values, source)
    for source in _moved(*([each for each in order if each in shared] for order in (before, after))):
        positions = (str(order.index(source) + 1) for order in (before, after))
        yield Change.between("order", source, next(positions), next(positions), source)


def _sources(store: Store) -> list[str]:
    return [name for (name,) in store.execute("select source from source order by precedence").fetchall()]


def _moved(before: list[str], after: list[str]) -> list[str]:
    """Returns the sources that have moved in the order, without those that have only made room for them."""
    blocks = SequenceMatcher(a=before, b=after, autojunk=False).get_matching_blocks()
    in_order = {name for start, _, size in blocks for name in before[start : start + size]}
    return [name for name in after if name not in in_order]


def _facts(store: Store, query: str) -> dict[tuple[str, str], str]:
    """Runs one of the queries in _FACTS, and returns each value by its name and source."""
    try:
        return {(name, source): value for name, source, value in store.execute(query).fetchall()}
    except (
        duckdb.CatalogException,
        duckdb.BinderException,
    ):  # an earlier version lacks the table or a column
        return {}
