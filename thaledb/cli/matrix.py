"""The protein groups of a source by its experiments."""

from typing import TYPE_CHECKING

from ..errors import ThaledbError
from ..loaders.errors import quoted
from .output import print_query

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

_EXPERIMENTS = """
    select experiment, 'dnsaf', experiment_id
    from search_experiment join search using (search_id) where source = $1
    union all
    select sample, 'nsaf', sample_id from sample where source = $1 and kind = 'counts'
    order by 3
"""


def print_matrix(
    store: "DuckDBPyConnection", source: str, value: str | None, output_format: str | None
) -> None:
    """`value` is a column of nsaf."""
    experiments = store.execute(_EXPERIMENTS, [source]).fetchall()
    value = value or (experiments[0][1] if experiments else "dnsaf")
    if not store.execute(f"from nsaf where source = ? and {value} is not null limit 1", [source]).fetchall():
        raise ThaledbError(
            f"{quoted(source)} has no {value}. A table of counts has only psms and nsaf, NSAF needs lengths, "
            "and emPAI sequences; load_note says if no PSM counts or a whitelist picks nothing."
        )
    names = [name for name, *_ in experiments]
    # A group that is counted but has no value stays empty.
    columns = (
        f"if(bool_or(experiment = ${number}), any_value({value}) filter (experiment = ${number}), 0) "
        f"as {_as_identifier(name)}"
        for number, name in enumerate(names, start=2)
    )
    query = f"""
        select protein_group, protein_id, whitelist_name, {", ".join(columns)}
        from nsaf where source = $1 group by 1, 2, 3 order by 1
    """
    print_query(store, query, output_format, [source, *names])


def _as_identifier(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'
