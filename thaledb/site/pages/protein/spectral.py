"""A section of a protein's page: its spectra and NSAF in each sample."""

from collections.abc import Mapping

from ...blocks import (
    Columns,
    Section,
    all_rows,
    sample_link,
    table,
)
from ...snapshot_reader import Row, Snapshot

_MOST_ROWS = 30


def spectral_counts(snapshot: Snapshot, _: Mapping[str, str], protein: Row) -> Section:
    """Makes the section with the samples in which the protein has the most spectra."""
    name = protein["protein_id"]
    rows = snapshot.rows(
        """
        select
            own.source, sample, spectral_count,
            sum(nsaf) as nsaf, sum(dnsaf) as dnsaf, sum(unique_psms) as unique_psms
        from sample_protein as own
        left join (select * from nsaf where protein_id = ?1) as counted
            on counted.source = own.source and experiment = sample
        where own.protein_id = ?1
        group by sample_id order by spectral_count desc nulls last, sample_id limit ?2
        """,
        name,
        _MOST_ROWS,
    )
    columns: Columns = {
        "Sample": sample_link,
        "Source": "source",
        "Spectra": "spectral_count",
        "Unique": "unique_psms",
        "NSAF": "nsaf",
        "dNSAF": "dnsaf",
    }
    return Section(
        "Spectral counts", [table(rows, columns, more=all_rows("sample_protein", protein_id=name))]
    )
