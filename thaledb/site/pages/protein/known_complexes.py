"""The known complexes that list a protein, and those for which it is a candidate."""

from ...blocks import Columns, Section, Table, all_rows, table
from ...snapshot_reader import Row, Snapshot
from ..complexes.cells import (
    CANDIDATE_COLUMNS,
    CANDIDATE_NOTE,
    PEAK_COLUMNS,
    at_call_fdr,
    cautions,
    coeluting,
    complex_link,
    detected,
    if_detected,
    q_value,
)

_MOST_LISTED, _MOST_AS_CANDIDATE = 15, 5


def known_complexes(snapshot: Snapshot, name: str, condition: str) -> Section:
    """Makes the section on the protein's complexes in one condition."""
    if "complex_detection" not in snapshot.filled:
        return Section("Complexes", [])
    listed, candidate = _listed_in(snapshot, name, condition), _candidate_for(snapshot, name, condition)
    text = (
        f"A complex is detected if some of its members share a peak, {at_call_fdr(snapshot)}. This protein "
        "need not be one of them. " * bool(listed)
    )
    return Section("Complexes", [listed, candidate], text + CANDIDATE_NOTE * bool(candidate))


def _role(row: Row) -> str:
    return {None: "in no shared peak", 1: "in the main peak"}.get(row["own_peak"], "in another peak")


def _listed_in(snapshot: Snapshot, name: str, condition: str) -> Table:
    rows = snapshot.rows(
        """
        select source, complex, known.complex_name, ?2 as condition, own_peak, q_value, is_detected,
            n_members, n_coeluting, apex_fraction, apparent_mass_da, expected_mass_da,
            is_void, is_extrapolated, may_be_monomers
        from known_complex_member as known
        left join (select * from complex_detection where condition = ?2) using (source, complex)
        left join (
            select source, complex, min(peak) as own_peak from complex_peak_member
            where protein_id = ?1 and condition = ?2 group by source, complex
        ) using (source, complex)
        where protein_id = ?1
        order by is_detected desc, own_peak is not 1, q_value, score desc, source, complex
        """,
        name,
        condition,
    )
    columns: Columns = {
        "Complex": complex_link,
        "Detected": detected,
        "q": q_value,
        **if_detected({"This protein": _role, "Co-eluting": coeluting, **PEAK_COLUMNS}),
        "Source": "source",
    }
    title = f"Its known complexes, in {condition}"
    title += f": the first {_MOST_LISTED} of {len(rows):,}" * (len(rows) > _MOST_LISTED)
    return table(rows[:_MOST_LISTED], columns, title, all_rows("known_complex_member", protein_id=name))


def _candidate_for(snapshot: Snapshot, name: str, condition: str) -> Table:
    rows = snapshot.rows(
        """
        select * from complex_candidate join complex_detection using (condition, source, complex)
        where protein_id = ? and condition = ? order by n_by_chance, rank, source, complex
        """,
        name,
        condition,
    )
    columns: Columns = {
        "Complex": complex_link,
        **CANDIDATE_COLUMNS,
        "Apex": "apex_fraction",
        "Caution": cautions,
        "Source": "source",
    }
    title = f"Where it is a candidate member, in {condition}"
    title += f": the first {_MOST_AS_CANDIDATE} of {len(rows):,}" * (len(rows) > _MOST_AS_CANDIDATE)
    return table(rows[:_MOST_AS_CANDIDATE], columns, title, all_rows("complex_candidate", protein_id=name))
