"""How a known complex, its q-value and its masses are written in tables."""

from collections.abc import Sequence

from ...blocks import Column, Columns, Link, Number, address, cell_of
from ...snapshot_reader import Row, Snapshot
from ..contrast_calls import read_call_fdr

_CAUTIONS = {
    "void volume": "In the void volume, all that is too large comes together, and no mass can be told.",
    "extrapolated": "An extrapolated mass is outside the range of the standards.",
    "monomers?": "A peak whose mass is nearer to one member's than to their sum may be of monomers.",
}


def has_detection(snapshot: Snapshot) -> bool:
    """Whether the store has SEC runs, and was built by a version that finds peaks and complexes in them."""
    return "sec_separation" in snapshot.filled


def at_call_fdr(snapshot: Snapshot) -> str:
    return f"at a false discovery rate of {100 * read_call_fdr(snapshot):g}%"


def complex_title(row: Row) -> str:
    """Returns a complex's name or, if its source gives none, its identifier."""
    return str(row["complex_name"] or row["complex"])


def complex_address(row: Row, condition: str | None = None) -> str:
    """Returns the address of a complex's page, in this condition or else in the row's own."""
    return address("complex", row["source"], row["complex"], condition=condition or row.get("condition"))


def complex_link(row: Row) -> Link:
    return Link(complex_title(row), complex_address(row))


def q_value(row: Row) -> float | None:
    """Returns the row's q-value, to three digits."""
    return None if row["q_value"] is None else float(f"{row['q_value']:.3g}")


def detected(row: Row) -> str:
    """Returns whether a complex is detected: "yes", "no" or "not tested"."""
    return "not tested" if row["q_value"] is None else "yes" if row["is_detected"] else "no"


def coeluting(row: Row) -> str | None:
    """Returns the co-eluting of the measured members, as "5 of 7"."""
    return None if row["n_members"] is None else f"{row['n_coeluting']} of {row['n_members']}"


def kda(mass_da: float | None) -> str | None:
    """Formats a mass in daltons as kDa: whole from 10 kDa, and with one decimal below."""
    if mass_da is None:
        return None
    return Number("< 1" if mass_da < 1000 else f"{mass_da / 1000:,.{int(mass_da < 10_000)}f}")


def apparent_kda(row: Row) -> str | None:
    """Formats a peak's apparent mass."""
    return _unless_void(row, kda(row["apparent_mass_da"]))


def mass_ratio(row: Row) -> str | None:
    """Formats a peak's ratio of masses."""
    ratio = row["mass_ratio"]
    return _unless_void(row, None if ratio is None else f"{ratio:,.1f}" if ratio >= 1 else f"{ratio:.2g}")


def _unless_void(row: Row, text: str | None) -> str | None:
    """Withholds a mass in the void volume, where the calibration can give a ribosome three times its own."""
    return text and Number("void" if row["is_void"] else text)


def marks(row: Row) -> str:
    """Names what makes a peak's mass unsure."""
    return "void volume" if row["is_void"] else "extrapolated" if row["is_extrapolated"] else ""


def cautions(row: Row) -> str:
    """Names what speaks against taking a shared peak for the whole complex."""
    return ", ".join(filter(None, [marks(row), "monomers?" * bool(row.get("may_be_monomers"))]))


def caution_notes(rows: Sequence[Row]) -> str:
    """Explains the cautions that these peaks have."""
    return " ".join(text for name, text in _CAUTIONS.items() if any(name in cautions(row) for row in rows))


PEAK_COLUMNS: Columns = {
    "Apex": "apex_fraction",
    "Caution": cautions,
    "Apparent kDa": apparent_kda,
    "Expected kDa": lambda row: kda(row["expected_mass_da"]),
}


def if_detected(columns: Columns) -> Columns:
    """Leaves these columns empty for a complex that is not detected, whose best peak may be chance."""

    def guarded(column: Column) -> Column:
        return lambda row: cell_of(row, column) if row["is_detected"] else None

    return {header: guarded(column) for header, column in columns.items()}


def _by_chance(row: Row) -> str:
    """Formats how many proteins would do as well by chance. A few decoys cannot show that it is none."""
    count = row["n_by_chance"]
    return Number("< 0.1" if count < 0.1 else f"{count:,.{int(count < 10)}f}")


CANDIDATE_COLUMNS: Columns = {
    "Rank": "rank",
    "By chance": _by_chance,
    "r": lambda row: round(row["r"], 3),
}
CANDIDATE_NOTE = (
    "By chance is how many proteins would correlate this well with the members anyway. Most candidates are "
    "chance: one deserves a test if that is below about 1. r is from its worst run."
)
