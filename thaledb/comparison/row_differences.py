"""The rows of one relation that differ between two builds."""

from collections.abc import Iterable

import duckdb
import pyarrow as pa

from ..errors import ThaledbError
from ..loaders.errors import quoted, suggestion
from .change import Store

Columns = dict[str, dict[str, str]]
"""By relation, the type of each column."""

# Numbered anew in each build, so no change in themselves.
_RENUMBERED_IDS = {"file_id", "search_id", "sample_id", "dataset_id"}


def changed_rows(old: Store, new: Store, relation: str) -> pa.Table:
    """Returns the rows of a relation that only one build has, each with `removed` or `added` before it."""
    columns = shared_columns(columns_of(old), columns_of(new))
    if relation not in columns:
        raise ThaledbError(f"The builds do not both have {quoted(relation)}. {suggestion(relation, columns)}")
    return unshared_rows(old, new, selection(relation, columns[relation]))


def unshared_rows(old: Store, new: Store, query: str) -> pa.Table:
    """Runs a query on both builds, and returns the rows that only one gives, marked in `_change`."""
    with duckdb.connect() as scratch:
        scratch.register("before", old.sql(query).to_arrow_table())
        scratch.register("after", after := new.sql(query).to_arrow_table())
        order = ", ".join(str(index + 2) for index in range(after.num_columns))
        return scratch.sql(
            "select 'removed' as _change, * from (from before except all from after) union all "
            f"select 'added', * from (from after except all from before) order by {order}"
        ).to_arrow_table()


def columns_of(store: Store) -> Columns:
    """Returns the type of each column of each table and view in a store."""
    query = "select table_name, column_name, data_type from duckdb_columns() where not internal"
    columns: Columns = {}
    for relation, column, data_type in store.execute(f"{query} order by column_index").fetchall():
        columns.setdefault(relation, {})[column] = data_type
    return columns


def shared_columns(before: Columns, after: Columns) -> dict[str, list[str]]:
    """Returns the columns that can be compared between two builds, for each relation that has any."""
    shared = {
        name: [each for each in columns if each in before.get(name, ()) and each not in _RENUMBERED_IDS]
        for name, columns in after.items()
    }
    return {name: columns for name, columns in shared.items() if columns}


def selection(relation: str, columns: Iterable[str]) -> str:
    """Returns the query that selects these columns of a relation."""
    names = ", ".join(f'"{name}"' for name in columns)
    return f"select {names} from {relation}"
