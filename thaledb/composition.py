"""The composition of a list of identifiers: `mmap()`, and what that macro cannot compute."""

from collections.abc import Sequence
from typing import NamedTuple

import pyarrow as pa
import pyarrow.compute as pc
from duckdb import DuckDBPyConnection

from .errors import ThaledbError
from .loaders.errors import listed, quoted
from .pipeline import detection

_DETECTED = """
    select distinct protein_id, coalesce(compartment, 'unassigned') as compartment
    from resolve_identifiers($ids) left join (from marker where marker_set = $marker_set) using (protein_id)
    where protein_id is not null
"""
_CONTAMINANTS = """
    with weighed as (
        select compartment, protein_id, least_share + npas_factor * coalesce(npas, 0) as detection_share
        from detected join estimate using (compartment) left join npas using (protein_id)
        where compartment not in (
            select arg_max(compartment, detection_share) from estimate where compartment != 'unassigned'
            union select 'unassigned'
        )
    )
    select
        compartment,
        row_number() over (partition by compartment order by detection_share desc, protein_id) as place,
        protein_id, symbol, description, detection_share
    from weighed left join protein using (protein_id)
    qualify place <= (select value::integer from setting where name = 'n_contaminants')
    order by compartment, place
"""


class Composition(NamedTuple):
    shares: pa.Table
    contaminants: pa.Table
    notes: list[str]


def compose(
    store: DuckDBPyConnection,
    ids: Sequence[str],
    marker_set: str,
    reference_ids: Sequence[str] | None = None,
    tissue: str | None = None,
) -> Composition:
    """At least one identifier must name a protein."""

    def rows(query: str, **parameters: object) -> pa.Table:
        return store.sql(query, params={"marker_set": marker_set, **parameters}).to_arrow_table()

    _check_tissue(store, tissue)
    call = "from mmap($ids, markers := $marker_set, reference_ids := $reference_ids, tissue := $tissue)"
    shares = rows(call, ids=ids, reference_ids=reference_ids, tissue=tissue)
    notes = _check_reference(
        shares,
        "the reference list" if reference_ids is not None else "this tissue" if tissue else "the store",
    )
    detected = rows(_DETECTED, ids=ids)
    estimate = detection.Detector(rows(detection.PROTEOME), rows(detection.COMPARTMENTS)).estimate(detected)
    own = estimate.take(pc.index_in(shares["compartment"], estimate["compartment"].combine_chunks()))
    for name in ("detection_share", "detection_share_min", "detection_share_max"):
        shares = shares.append_column(name, own[name])
    with store.cursor() as cursor:
        cursor.register("detected", detected).register("estimate", estimate)
        return Composition(shares, cursor.sql(_CONTAMINANTS).to_arrow_table(), notes)


def reference_protein_shares(
    store: DuckDBPyConnection, marker_set: str, reference_ids: Sequence[str] | None, tissue: str | None
) -> dict[str, float]:
    """Each compartment's share of the proteins behind `reference_npas`."""
    query = """
        select compartment, count(*) / sum(count(*)) over ()
        from located_protein
        where marker_set = $1
            and ($2::varchar[] is null or protein_id in (select protein_id from resolve_identifiers($2)))
            and protein_id in (
                select protein_id from npas where $3::varchar is null
                union all select protein_id from tissue_npas where tissue = tissue_name($3)
            )
        group by compartment
    """
    return dict(store.execute(query, [marker_set, reference_ids, tissue]).fetchall())


def _check_tissue(store: DuckDBPyConnection, tissue: str | None) -> None:
    if (
        tissue is not None
        and not store.execute("from tissue where tissue = tissue_name(?)", [tissue]).fetchall()
    ):
        known = [name for (name,) in store.execute("select tissue from tissue order by 1").fetchall()]
        raise ThaledbError(
            f"There is no tissue {quoted(tissue)}. The store has {listed(known, 30) or 'none'}."
        )


def _check_reference(shares: pa.Table, what: str) -> list[str]:
    if shares["reference_npas"].null_count == len(shares):
        raise ThaledbError(f"No protein of {what} has an NPAS. Does the store have a `paxdb` source?")
    if shares["npas_org"].null_count == len(shares):
        raise ThaledbError(
            f"All abundance of {what} lies in one compartment: a mixed list has no share of it."
        )
    unscaled = [
        row["compartment"] for row in shares.to_pylist() if row["n_proteins"] and row["reference_npas"] == 0
    ]
    return (
        [f"There is no abundance for {listed(unscaled)} in {what}, so no scaling factor or fold change."]
        if unscaled
        else []
    )
