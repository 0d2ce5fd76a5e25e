"""Which columns of a spatial map are its fractions."""

import re
from collections.abc import Collection, Sequence
from itertools import compress

import numpy as np

from ..columns.annotation_columns import OF_THE_PROTEIN, is_annotation
from ..columns.quantities import find_quantities, holds_no_amount
from ..columns.sample_names import sample_name
from ..errors import listed, quoted
from ..table import Table
from .options import SpatialOptions

_FEWEST_FRACTIONS = 2
_OUT_OF_SCALE = 50


def choose_fractions(
    table: Table, taken: Collection[int | None], expression: Sequence[int] | None, options: SpatialOptions
) -> list[int]:
    """Returns the columns of a map's fractions: those that `fractions` gives, or else those recognised.

    They are in the file's order, unless `fractions` lists them. `taken` are the columns that have another
    use, and `expression` those of an MSnSet's matrix.
    """
    free = [column for column in expression or range(len(table.names)) if column not in taken]
    if isinstance(options.fractions, list):
        columns = list(dict.fromkeys(map(table.locate, options.fractions)))
    elif options.fractions:
        columns = [column for column in free if re.search(options.fractions, table.headers[column])]
        _warn_of_a_wide_pattern(table, columns)
    else:
        columns = free if expression else _recognise_fractions(table, free)
    if len(columns) < _FEWEST_FRACTIONS:
        raise table.error(
            f"a map needs at least {_FEWEST_FRACTIONS} fractions, and {len(columns)} can be told among "
            f"{listed(table.names)}. Give `fractions` a pattern that their headers match, or a list of them."
        )
    first, last = (quoted(table.names[columns[end]]) for end in (0, -1))
    table.report.info(f"{len(columns)} fractions were read, from {first} to {last}.", table.header_line)
    return columns


def _recognise_fractions(table: Table, free: Sequence[int]) -> list[int]:
    """Picks the fractions among the columns of numbers, and notes which were taken for annotations."""
    numeric = [column for column in table.number_columns() if column in free]
    named = [column for column in numeric if not is_annotation(table.headers[column])]
    if len(quantities := _quantities(table, named)) > 1:
        choices = (f"'{pattern}' for {quoted(first)} and its like" for pattern, first in quantities.items())
        raise table.error(
            f"each fraction has several kinds of quantity. Set `fractions` to one: {'; '.join(choices)}."
        )
    if quantities:
        named = [column for column in named if not holds_no_amount(table.headers[column])]
    # Beside measurements, whole numbers are counts of something else, unless they are all zeros.
    is_measured = {column: table.matches(column, r"[.,]\d*[1-9]|\d[eE]-").any() for column in named}
    if any(table.matches(column, r"\d[eE]\+?\d").any() for column in named):
        # Only the largest intensities are written as 1.2E+11, and the rest as whole numbers.
        is_measured |= {column: np.True_ for column in named if table.matches(column, r"^\d{6}").any()}
    columns = named
    if 2 * sum(is_measured.values()) >= len(named):
        stems = {_stem(table.headers[column]) for column in named if is_measured[column]}
        columns = [c for c in named if is_measured[c] or (_stem(table.headers[c]) or None) in stems]
    if others := [column for column in numeric if column not in columns]:
        table.report.info(
            f"The numbers in {listed((table.names[column] for column in others), limit=40)} were taken for "
            "annotations, and not for fractions.",
            table.header_line,
        )
        if 0 < len(columns) < len(others):
            table.report.warn(
                f"Only {len(columns)} of the {len(numeric)} columns of numbers were taken for fractions. "
                "If that is wrong, set `fractions`.",
                table.header_line,
            )
    _warn_of_odd_columns(table, columns, [column for column in free if column not in numeric])
    return columns


def _quantities(table: Table, columns: Sequence[int]) -> dict[str, str]:
    """Finds the patterns of a search engine's quantities among the columns, each with its first header."""
    found = find_quantities(
        {column: table.headers[column] for column in columns}, _FEWEST_FRACTIONS, by_words=False
    )
    fractions = [sample_name(header) for headers in found.values() for header in headers.values()]
    if len(set(fractions)) == len(fractions) and {quantity.title for quantity in found} <= {
        "intensity",
        "abundance",
    }:
        found = dict(list(found.items())[:1])  # one quantity, headed in two ways
    return {quantity.pattern: next(iter(headers.values())) for quantity, headers in found.items()}


def _warn_of_a_wide_pattern(table: Table, columns: Sequence[int]) -> None:
    """Warns if the pattern in `fractions` matches several kinds of column."""
    headers = [table.headers[column] for column in columns]
    kinds = [
        *_quantities(table, columns).values(),
        *[header for header in headers if holds_no_amount(header)][:1],
        *filter(OF_THE_PROTEIN.search, headers),
    ]
    if len(kinds) > 1:
        table.report.warn(
            f"`fractions` matches several kinds of column, and all were read: {listed(kinds)}.",
            table.header_line,
        )


def _stem(header: str) -> str:
    """Returns a header with # for each number in it, or "" if it has no number."""
    return re.sub(r"\d+", "#", header) if re.search(r"\d", header) else ""


def _warn_of_odd_columns(table: Table, columns: Sequence[int], not_numeric: Sequence[int]) -> None:
    """Warns of unread columns that are headed like the fractions, and of fractions unlike the rest."""
    stems = {_stem(table.headers[column]) for column in columns} - {""}
    if alike := [column for column in not_numeric if _stem(table.headers[column]) in stems]:
        table.report.warn(
            f"{listed(table.names[column] for column in alike)}: headed like the fractions, but empty "
            "or mostly text, and not read.",
            table.header_line,
        )
    if len(columns) < _FEWEST_FRACTIONS:
        return
    sizes = np.nanquantile(np.abs(table.numbers(columns, signed=True)), 0.9, axis=1)
    is_large = (sizes > _OUT_OF_SCALE * np.median(sizes)) & (np.median(sizes) > 0)
    # One word among numbered headers, such as Delta among F1 to F10.
    is_unlike = [not _stem(table.headers[column]) for column in columns]
    is_odd = is_large | (np.array(is_unlike) & (4 * sum(is_unlike) <= len(columns)))
    if is_odd.any():
        odd = (table.names[column] for column in compress(columns, is_odd))
        table.report.warn(
            f"{listed(odd)}: read as fractions, but unlike the others in header or scale. If that is wrong, "
            "set `fractions`.",
            table.header_line,
        )
