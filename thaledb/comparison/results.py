"""The relations that differ between two builds, each with the changes that can have reached it."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from ..engine.relation_versions import rows_hash
from ..engine.sql_models import Model
from ..subjects.registry import project
from .change import Change, Store
from .row_differences import Columns, columns_of, selection, shared_columns, unshared_rows

# The facts say what differs in these.
_OF_THE_BUILD = {
    *("store_info", "data_dictionary", "model", "lineage"),
    *("source", "source_setting", "source_file", "setting"),
}


def changed_results(old: Store, new: Store, facts: Sequence[Change]) -> Iterator[Change]:
    """Yields the relations that differ, each with the sources or settings that can have caused it.

    It walks the lineage, in which a cause is handed on only by a relation that has itself changed.
    """
    before, after = columns_of(old), columns_of(new)
    yield from _changed_definitions(before, after)
    columns = shared_columns(before, after)
    makers = project().models.makers
    stored = {model.name: model for model in project().models.stored}
    through = defaultdict(set, _manifest_causes(facts))
    for name in [
        *(each for each in stored if each not in makers),
        *(each for each in makers if each in stored),
    ]:
        model, maker = stored[name], makers.get(name)
        if maker:
            through[name] = _causes_named_in(maker, facts).union(
                *(through[used] for used in maker.uses - {name})
            )
        if name in _OF_THE_BUILD or name not in columns or (model.kind == "view" and not model.in_snapshot):
            continue
        query = selection(name, columns[name])
        was, now = (rows_hash(store, f"({query})") for store in (old, new))
        if was == now:
            through[name] = set()
            continue
        if not maker:
            through[name] |= _sources_of_changed_rows(old, new, name, columns[name], before[name])
        if model.in_snapshot and (changes := unshared_rows(old, new, query)["_change"].to_pylist()):
            causes = through[name] or {_cause(fact) for fact in facts if fact.what != "title"}
            sizes = [f"{each.partition(':')[0]} rows" for each in (was, now)]
            counts = changes.count("removed"), changes.count("added")
            yield Change("relation", name, "changed", sizes[0], sizes[1], *counts, "|".join(sorted(causes)))


def _changed_definitions(before: Columns, after: Columns) -> Iterator[Change]:
    """Yields the relations and columns that differ in definition between builds by two thaledb versions."""
    for name in (model.name for model in project().models.relations if model.in_snapshot):
        was, now = before.get(name, {}), after.get(name, {})
        if bool(was) != bool(now):
            yield Change("relation", name, "added" if now else "removed", None, None)
            continue
        for column in (each for each in was | now if was.get(each) != now.get(each)):
            yield Change.between("column", f"{name}.{column}", was.get(column), now.get(column))


def _cause(fact: Change) -> str:
    """Names a change as a cause: by its source if it has one, or else by what it is."""
    return fact.through or f"{fact.what} {fact.name}"


def _manifest_causes(facts: Sequence[Change]) -> dict[str, set[str]]:
    """Returns the causes in the manifest, for the tables whose rows name no source that could be compared."""

    def causes(*kinds: str, keys: Sequence[str] = ()) -> set[str]:
        return {
            _cause(each) for each in facts if each.what in kinds or (each.what == "key" and each.name in keys)
        }

    return {
        "contrast": causes("contrast"),
        "input_marker_edit": causes(keys=("add", "remove")),
        "source": causes("order", keys=["in_npas"]),
        "source_file": causes("order"),
    }


def _causes_named_in(step: Model, facts: Sequence[Change]) -> set[str]:
    """Returns the causes among the changed settings and keys that a model reads.

    Its SQL gives their names, or an ending as in `rule

    '_weight'`.
    """
    texts = re.findall(r"'(\w+)'", step.text)
    endings = tuple(text for text in texts if text.startswith("_"))
    named = (fact for fact in facts if fact.name in texts or fact.name.endswith(endings))
    return {_cause(fact) for fact in named if fact.what in ("setting", "key")}


def _sources_of_changed_rows(
    old: Store, new: Store, table: str, columns: Sequence[str], old_columns: dict[str, str]
) -> set[str]:
    """Returns the sources whose rows differ, in a table that is loaded from files."""
    key = next((name for name in project().file_id_columns if name in old_columns), None)
    if key is None and "source" not in columns:
        return set()
    joined = f"join source_file as file on file.file_id = own.{key}" if key else ""
    cells = ", ".join(f'own."{name}"' for name in columns)
    source = "file.source" if key else "own.source"
    query = f"select {source}, sum(hash({cells})) from {table} as own {joined} group by 1"
    before, after = (dict(store.execute(query).fetchall()) for store in (old, new))
    return {name for name in before | after if name and before.get(name) != after.get(name)}
