"""The protein groups of a source by its experiments or samples."""

from typing import TYPE_CHECKING

from ..engine.package_files import read_query
from ..errors import ThaledbError
from ..loaders.errors import quoted

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection


def matrix_query(store: "DuckDBPyConnection", source: str, value: str | None) -> tuple[str, list[str]]:
    """Returns the query, and its parameters, that has one column of nsaf for each experiment of a source."""
    experiments = store.execute(read_query("spectral", "matrix_columns"), [source]).fetchall()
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
    return query, [source, *names]


def intensity_matrix_query(
    store: "DuckDBPyConnection", source: str, value: str | None
) -> tuple[str, list[str]]:
    """Returns the query, and its parameters, that has a column of intensities for each sample of a source."""
    samples = store.execute(
        "select sample, sample_number, log2_offset from sample_quality where source = ? order by 2", [source]
    ).fetchall()
    cell = (
        "nullif(intensities[{}], 0)"
        if value == "intensity"
        else "log2(nullif(intensities[{}], 0)) - '{!r}'::double"
    )
    columns = (f"{cell.format(number, offset)} as {_as_identifier(name)}" for name, number, offset in samples)
    return (
        f"select protein_group, protein_id, {', '.join(columns)} from intensity_group where source = $1 "
        "order by group_number",
        [source],
    )


def _as_identifier(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'
