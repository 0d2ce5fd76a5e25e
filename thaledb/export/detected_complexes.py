"""What the export of detected complexes says beside its table."""

from typing import TYPE_CHECKING

from ..errors import ThaledbError

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection


def require_tested_complexes(store: "DuckDBPyConnection") -> None:
    """Raises an error that says what is missing, unless some known complex was tested."""
    if store.execute("from complex_detection limit 1").fetchall():
        return
    kinds = {kind for (kind,) in store.execute("select distinct kind from source").fetchall()}
    if missing := [f'a source with kind = "{kind}"' for kind in ("sec", "complexes") if kind not in kinds]:
        raise ThaledbError(f"To detect complexes, add {' and '.join(missing)} to the manifest, and rebuild.")
    raise ThaledbError("No known complex could be tested in this store. The table load_note may say why.")


def detection_summary(store: "DuckDBPyConnection", condition: str | None, source: str | None) -> str:
    """Says how many complexes are detected, in a line for each condition and source."""
    counts = store.execute(
        """
        select
            condition, source, count(*), count(*) filter (is_detected),
            count(*) filter (is_detected and is_void), setting_number('call_fdr')
        from complex_detection where condition = coalesce($1, condition) and source = coalesce($2, source)
        group by condition, source order by condition, source
        """,
        [condition, source],
    ).fetchall()
    lines = [
        f"{own_condition}, {own_source}: {n_detected:,} of {n_tested:,} detected at q < {call_fdr:g}"
        + f", {n_void:,} of them in the void volume, where masses do not hold" * bool(n_void)
        + "."
        for own_condition, own_source, n_tested, n_detected, n_void, call_fdr in counts
    ]
    return "\n".join(lines) or f"No complex of {source} was tested in {condition}."
