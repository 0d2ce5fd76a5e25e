"""The page of one known complex."""

from collections.abc import Mapping

from ...blocks import (
    PROTEIN_COLUMNS,
    Columns,
    Link,
    Note,
    Page,
    Section,
    address,
    all_rows,
    chips,
    choice,
    in_percent,
    protein_link,
    span,
    table,
)
from ...snapshot_reader import NotFoundError, Row, Snapshot, grouped
from .cells import (
    CANDIDATE_COLUMNS,
    CANDIDATE_NOTE,
    PEAK_COLUMNS,
    apparent_kda,
    at_call_fdr,
    caution_notes,
    coeluting,
    complex_address,
    complex_title,
    detected,
    has_detection,
    if_detected,
    kda,
    marks,
    q_value,
)
from .changes import changes_of_complex
from .profiles import member_figures

_MOST_MEMBERS = 30
_IN_CONDITION = "condition = ?1 and source = ?2 and complex = ?3"


def one_complex(snapshot: Snapshot, parameters: Mapping[str, str], source: str, name: str) -> Page:
    """Makes the page of a known complex in ?condition=, by default the one with its lowest q-value."""
    known = snapshot.rows(
        "select * from known_complex_member where source = ? and complex = ? limit 1", source, name
    )
    if not (known and has_detection(snapshot)):
        raise NotFoundError(f'This store has looked for no complex "{name}" of a source "{source}".')
    results = snapshot.rows(
        """
        select * from (select distinct condition, n_runs, ?1 as source, ?2 as complex from sec_run)
        left join complex_detection using (condition, source, complex) order by n_runs desc, condition
        """,
        source,
        name,
    )
    result = _chosen(results, parameters.get("condition"))
    condition, is_detected = result["condition"], bool(result["is_detected"])
    key = (condition, source, name)
    peaks = snapshot.rows(f"select * from complex_peak where {_IN_CONDITION} order by peak", *key)
    for main_peak in peaks[:1]:  # of the other peaks, their form says this
        main_peak["may_be_monomers"] = result["may_be_monomers"]
    members = _read_members(snapshot, key, is_detected)
    measured = [row for row in members if row["n_runs"]]
    conditions = choice("Condition", "condition", [row["condition"] for row in results], condition)
    figures = [each for each in member_figures(snapshot, condition, measured, peaks, is_detected) if each]
    is_listed = snapshot.values(
        "select 1 from complex_detection where condition = ? and source = ? limit 1", condition, source
    )
    return Page(
        complex_title(known[0]),
        Link(
            "Known complex",
            address("complexes", **({"condition": condition, "source": source} if is_listed else {})),
        ),
        _verdict(snapshot, result),
        {"Source": source, "Identifier": name, "Listed members": len(members), **_facts(result)},
        [
            Section(
                "Elution",
                [conditions, *figures, None if figures else Note(f"No member is measured in {condition}.")],
                _of_the_plots(result) * bool(figures),
            ),
            _peaks(peaks if is_detected else [], result),
            _members(members, result, shows_all="all" in parameters),
            _candidates(snapshot, key) if is_detected else Section("Candidates", []),
            _conditions(results),
            changes_of_complex(snapshot, source, name),
        ],
    )


def _chosen(results: list[Row], condition: str | None) -> Row:
    if not condition:
        return min(results, key=lambda row: (row["q_value"] is None, row["q_value"], -(row["score"] or 0)))
    for row in (row for row in results if row["condition"] == condition):
        return row
    raise NotFoundError(f'There are no SEC runs of a condition "{condition}" in this store.')


def _verdict(snapshot: Snapshot, result: Row) -> str:
    condition = result["condition"]
    if result["q_value"] is None:
        return (
            f"Not tested in {condition}. It has fewer than two measured members, or too many to be tested as "
            "one complex."
        )
    if not result["is_detected"]:
        return (
            f"Not detected in {condition}, {at_call_fdr(snapshot)}: its {result['n_members']} measured "
            "members do not elute together clearly enough to be told from chance. It may still be present."
        )
    if not result["n_coeluting"]:
        return f"Detected in {condition}, {at_call_fdr(snapshot)}, but no shared peak could be placed."
    text = (
        f"Detected in {condition}, {at_call_fdr(snapshot)}: {result['n_coeluting']} of its "
        f"{result['n_members']} measured members share a peak at fraction {result['apex_fraction']}."
    )
    if result["is_void"]:
        text += " That is in the void volume, where they may only be too large to be separated."
    if result["may_be_monomers"]:
        text += " Its mass is nearer to one member's than to their sum, so they may only be monomers."
    [n_alike] = snapshot.values(
        "select count(*) from complex_detection where condition = ? and source = ? and members = ? "
        "and is_detected",
        condition,
        result["source"],
        result["members"],
    )
    if n_alike > 1:
        text += f" The same proteins stand for {n_alike} known complexes, which they cannot tell apart."
    return text


def _facts(result: Row) -> dict[str, object]:
    facts: dict[str, object] = {"Measured": result["n_members"], "q": q_value(result)}
    if not result["is_detected"]:
        return facts
    apparent, expected, caution = apparent_kda(result), kda(result["expected_mass_da"]), marks(result)
    return facts | {
        "Co-eluting": result["n_coeluting"],
        "Apparent mass": apparent
        and (
            "none, in the void volume"
            if result["is_void"]
            else f"{apparent} kDa" + f" ({caution})" * bool(caution)
        ),
        "Expected mass": expected and f"{expected} kDa",
    }


def _of_the_plots(result: Row) -> str:
    text = "Each line is a member, and leads to its page."
    if result["is_detected"]:
        text += " Those that share the main peak are in colour, and the others are grey and dotted."
    return text


def _read_members(snapshot: Snapshot, key: tuple[str, str, str], is_detected: bool) -> list[Row]:
    """Reads the listed members: first those in the main peak, then the other measured ones."""
    members = snapshot.rows(
        """
        select protein_id, subunit, copies, symbol, description, compartments,
            protein_summary.protein_id is not null as has_page,
            (
                -- As in the test, a protein is measured if it is in two fractions of one run.
                select iif(max(seen.n_fractions) >= 2, sum(seen.n_fractions > 0), 0)
                from sec_protein as seen join sec_run using (run)
                where condition = ?1 and seen.protein_id = own.protein_id
            ) as n_runs
        from known_complex_member as own left join protein_summary using (protein_id)
        where source = ?2 and complex = ?3
        """,
        *key,
    )
    query = f"select * from complex_peak_member where {_IN_CONDITION} order by peak"
    in_peaks = grouped(snapshot.rows(query, *key) if is_detected else [], "protein_id")
    for member in members:
        own = {row["peak"]: row for row in in_peaks.get(member["protein_id"], [])}
        member |= {name: own.get(1, {}).get(name) for name in ("share", "relative_amount")}
        member |= {"is_coeluting": 1 in own, "peaks": list(own)}
    return sorted(members, key=lambda row: (not row["is_coeluting"], not row["n_runs"], row["protein_id"]))


def _peaks(peaks: list[Row], result: Row) -> Section:
    columns: Columns = {
        "Peak": "peak",
        "Form": "form",
        "Members": "n_coeluting",
        "Fractions": lambda row: span(row["first_fraction"], row["last_fraction"]),
        **PEAK_COLUMNS,
    }
    return Section(
        "Peaks",
        [table(peaks, columns)],
        "Only the main peak is tested: the others are descriptions. " * (len(peaks) > 1)
        + "The expected mass is the sum of the peak's members, one copy each unless the source gives more. "
        + "Fractions are numbered as in the run that has most, or the first of several. "
        * (result["n_runs"] > 1)
        + caution_notes(peaks),
    )


def _members(members: list[Row], result: Row, shows_all: bool) -> Section:
    has_copies = any(row["copies"] != 1 for row in members)
    has_peaks = any(peak > 1 for row in members for peak in row["peaks"])

    def in_main_peak(row: Row) -> str | None:
        return "yes" if row["is_coeluting"] else "no" if row["n_runs"] and result["is_detected"] else None

    columns: Columns = {
        **PROTEIN_COLUMNS,
        "Protein": lambda row: protein_link(row) if row["has_page"] else row["protein_id"],
        "Seen in runs": lambda row: (
            f"{row['n_runs']} of {result['n_runs']}" if row["n_runs"] else "not measured"
        ),
        "In the main peak": in_main_peak,
        "Its signal there": in_percent("share"),
        "Relative amount": lambda row: row["relative_amount"] and float(f"{row['relative_amount']:.2g}"),
        "Listed copies": lambda row: row["copies"] if has_copies else None,
        "In peaks": lambda row: ", ".join(map(str, row["peaks"])) if has_peaks else None,
    }
    shown, title = members if shows_all else members[:_MOST_MEMBERS], ""
    more = all_rows("known_complex_member", source=result["source"], complex=result["complex"])
    if len(shown) < len(members):
        title = f"The first {len(shown)} of {len(members):,}"
        more = Link(f"Show all {len(members):,}", f"{complex_address(result)}&all=1#members")
    return Section(
        "Members",
        [table(shown, columns, title, more)],
        "The relative amount is a member's molar amount in the main peak over the median member's. It is a "
        "rough stoichiometry, since proteins differ in how much signal they give."
        * any(row["relative_amount"] is not None for row in members),
    )


def _candidates(snapshot: Snapshot, key: tuple[str, str, str]) -> Section:
    rows = snapshot.rows(
        f"select * from complex_candidate join protein_summary using (protein_id) where {_IN_CONDITION} "
        "order by rank",
        *key,
    )
    if not rows:
        return Section("Candidates", [Note("No other protein shares its main peak in every run.")])
    columns: Columns = {
        **PROTEIN_COLUMNS,
        **CANDIDATE_COLUMNS,
        "Location": lambda row: chips(row["compartments"]),
    }
    return Section(
        "Candidates",
        [table(rows, columns)],
        f"Other proteins that share its main peak in every run. {CANDIDATE_NOTE}",
    )


def _conditions(results: list[Row]) -> Section:
    columns: Columns = {
        "Condition": lambda row: Link(row["condition"], complex_address(row)),
        "Runs": "n_runs",
        "Detected": detected,
        "q": q_value,
        **if_detected({"Co-eluting": coeluting, **PEAK_COLUMNS}),
    }
    return Section(
        "Every condition",
        [table(results, columns) if len(results) > 1 else None],
        "Being detected in one condition and not in another is no test of a change. Fractions are "
        "numbered in each condition by itself.",
    )
