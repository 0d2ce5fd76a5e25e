"""The columns of a table of matches that no engine's layout names, but that would change the counts."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from ...columns.flags import Flag, find_flag_columns
from ...columns.search_headers import is_decoy_flag, is_psm_q_value, is_q_value
from ...errors import listed, quoted
from ...table import Table
from ...table.parquet import NESTED
from ..options import PsmOptions
from .scores import choose_score

_WHAT = {
    "run": "the runs",
    "q_value": "the PSMs' q-values",
    "decoy": "the marks of decoys",
    "contaminant": "the marks of contaminants",
}
_MOST_NAMED = 6


@dataclass
class Guesses:
    """What was made of the unknown columns."""

    columns: dict[str, int] = field(default_factory=dict)
    unread: list[str] = field(default_factory=list)
    """The names of those that could still serve as a q-value or a score."""


def free_columns(table: Table, taken: Mapping[str, int], options: PsmOptions) -> list[int]:
    """Returns the columns that have a header, no role, and no place in `ignore_columns`."""
    unusable = {*taken.values(), *map(table.locate, options.ignore_columns)}
    return [column for column, header in enumerate(table.headers) if header and column not in unusable]


def guess_columns(table: Table, taken: Mapping[str, int], options: PsmOptions) -> Guesses:
    """Looks for q-values, a score, and marks of decoys and contaminants, where `taken` has none."""
    free, guesses = free_columns(table, taken, options), Guesses()
    if "q_value" not in taken:
        found = [
            column for column in free if is_psm_q_value(table.headers[column]) and _has_numbers(table, column)
        ]
        if len(found) > 1:
            raise table.error(
                f"the PSMs' q-values could be in any of {listed(table.names[column] for column in found)}. "
                'Name them with `columns = { q_value = "..." }`.'
            )
        if found:
            guesses.columns["q_value"] = found[0]
        guesses.unread += [table.names[column] for column in free if is_q_value(table.headers[column])]
        if not found:
            _warn_of_nested_scores(table, free)
    for role, flag in (("decoy", Flag.DECOY), ("contaminant", Flag.CONTAMINANT)):
        if role not in taken and (found := find_flag_columns(table, flag, free)):
            guesses.columns[role] = found[0]
    if "decoy" not in {**taken, **guesses.columns}:
        _refuse_unclear_decoys(table, [column for column in free if is_decoy_flag(table.headers[column])])
    if "score" not in taken:
        numbers = [table.names[column] for column in table.number_columns() if column in free]
        if score := choose_score(numbers):
            guesses.columns["score"] = table.names.index(score.name)
        else:
            guesses.unread += [name for name in numbers[:_MOST_NAMED] if name not in guesses.unread]
    return guesses


def warn_of_guess(table: Table, role: str, column: int) -> None:
    """Warns that a column was read by a guess, and says how to undo that."""
    if role in _WHAT:
        name = quoted(table.names[column])
        table.report.warn(
            f"{name} was read as {_WHAT[role]}. To confirm that, set `columns = {{ {role} = {name} }}`; if "
            "it "
            f"is wrong, `ignore_columns = [{name}]`.",
            table.header_line,
        )


def _warn_of_nested_scores(table: Table, free: list[int]) -> None:
    for column in free:
        if "score" in table.headers[column].lower() and table.matches(column, re.escape(NESTED)).any():
            table.report.warn(
                f"The values within {quoted(table.names[column])} cannot be read. If they hold a q-value, "
                "give "
                "it a column of its own.",
                table.header_line,
            )


def _has_numbers(table: Table, column: int) -> bool:
    return bool(table.matches(column, r"^\d").any())


def _refuse_unclear_decoys(table: Table, columns: list[int]) -> None:
    """Refuses a column that is headed like marks of decoys and has as few values, but of unknown meaning."""
    for column in columns:
        if 0 < len(values := table.text(column).drop_null().unique()) <= 3:
            name = quoted(table.names[column])
            raise table.error(
                f"{name} may mark decoys, but it is not clear which of {listed(values.to_pylist())} does. "
                "Write "
                f"`target` and `decoy` there or, if it marks none, set `ignore_columns = [{name}]`."
            )
