"""Which columns of a wide table hold the samples' intensities."""

import re
from collections import Counter
from collections.abc import Sequence
from fnmatch import fnmatchcase
from statistics import median

import numpy as np

from ..columns.annotation_columns import is_no_sample, may_name_a_sample, may_summarise
from ..columns.count_matrix import chosen_columns
from ..columns.quantities import (
    BARE_HEADERS,
    RAW_FILE_ENDING,
    Headers,
    Quantity,
    find_quantities,
    holds_no_amount,
    named_quantity,
    quantity_of,
)
from ..columns.sample_columns import COUNT_HEADERS, is_engine_table
from ..columns.sample_names import sample_name
from ..errors import InputError, listed, quoted
from ..table import Table
from ..table.names import name_key
from .options import IntensityOptions

_RAW_FILE = re.compile(rf"(?i).{RAW_FILE_ENDING}$")
_PLAINLY_A_SUMMARY = re.compile(
    r"(?i)(mean|average|avg|median)(?!.*[\W_]\d$)|^(total|sum|intensity|iBAQ)$|reference|RefD?Int|aveexpr"
)
_LOG10_APART, _FEWEST_TO_CORRELATE = 2, 20


def find_sample_columns(table: Table, free: Sequence[int], options: IntensityOptions) -> list[int]:
    """Returns the samples' columns, among the free ones: those of `samples`, or else those recognised."""
    headers = {column: table.headers[column] for column in free}
    if "intensity" in options.columns:
        return table.find_all("intensity")
    of_quantity = _of_one_quantity(table, headers, options)
    if options.samples:
        return _named_columns(table, options.samples, free, of_quantity)
    if of_quantity:
        columns = _without_summaries(table, of_quantity)
    elif runs := [column for column, header in headers.items() if _RAW_FILE.search(header)]:
        columns = runs
    else:
        return _plain_columns(table, free)
    if not is_engine_table(table):
        others = [
            column
            for column in free
            if column not in columns
            and not quantity_of(headers[column])
            and not holds_no_amount(headers[column])
        ]
        _warn_of_unread_samples(table, columns, [each for each in others if not is_no_sample(headers[each])])
    return columns


def _of_one_quantity(table: Table, headers: Headers, options: IntensityOptions) -> Headers:
    """Returns the headers of the quantity that `intensity` names, or else of the best. There may be none."""
    found = find_quantities(headers, 2) or find_quantities(headers, 1, by_words=False)
    quantity: Quantity | None = next(iter(found), None)
    if wanted := options.intensity:
        quantity = named_quantity(found, options.quantity_name) or next(
            (each for each in found if name_key(each.title) == name_key(wanted)), None
        )
        if quantity is None:
            if own := [column for column in table.named([wanted]) if column in headers]:
                return {own[0]: headers[own[0]]}
            names = dict.fromkeys(each.names[0] for each in found)
            advice = (
                f"It can be {listed(names)} here." if names else "Name the columns with `samples = [...]`."
            )
            raise table.error(f"`intensity` is {quoted(wanted)}, but no samples are headed so. {advice}")
    if quantity is None:
        return {}
    if others := dict.fromkeys(each.names[0] for each in found if each.names[0] != quantity.names[0]):
        table.report.info(f"The file has other quantities too. `intensity` can choose {listed(others)}.")
    return _without_sums_of_labels(found[quantity])


def _without_summaries(table: Table, headers: Headers) -> list[int]:
    """Returns a quantity's columns without those that someone has added, such as `LFQ intensity wt mean`."""
    added = [
        column
        for column, header in headers.items()
        if may_summarise(header) and not may_name_a_sample(sample_name(header))
    ]
    if len(added) == len(headers):
        return added
    if added:
        table.report.warn(
            f"{listed(headers[column] for column in added)}: taken for summaries of the samples, and not "
            "read. If they are samples, name all samples with `samples = [...]`.",
            table.header_line,
        )
    return [column for column in headers if column not in added]


def _without_sums_of_labels(headers: Headers) -> Headers:
    """Leaves out the columns in which MaxQuant adds up its light and heavy channels, or their experiments."""
    names = {column: sample_name(header).replace(".", " ") for column, header in headers.items()}
    known = set(names.values())
    experiments = {name[2:] for name in known if name.startswith("L ") and f"H {name[2:]}" in known}
    sums = experiments | {"L", "M", "H"} if experiments & known else set()
    return {column: header for column, header in headers.items() if names[column] not in sums}


def _named_columns(
    table: Table, choices: Sequence[str | int], free: Sequence[int], known: Headers
) -> list[int]:
    """Returns the columns that `samples` names, by the samples' names or else as for any table."""
    names = {column: sample_name(table.headers[column]).lower() for column in known or free}
    columns: list[int] = []
    for choice in choices:
        text = choice.lower() if isinstance(choice, str) else ""
        found = [column for column, name in names.items() if text and text == name]
        if text and not found:
            found = [column for column, name in names.items() if fnmatchcase(name, text)]
        if not found:
            taken = [column for column in range(len(table.names)) if column not in free]
            found = chosen_columns(table, [choice], taken, "intensities")
            # A pattern such as "iBAQ *" also matches what is no intensity.
            of_best = find_quantities({column: table.headers[column] for column in found}, 1)
            found = [column for column in found if column in known] or list(
                next(iter(of_best.values()), found)
            )
        columns += _one_of_each_header(table, found)
    columns = list(dict.fromkeys(columns))
    quantities = (quantity_of(table.headers[column], by_words=False) for column in columns)
    if len(titles := {quantity.title for quantity in quantities if quantity}) > 1:
        raise table.error(f"`samples` names columns of several quantities: {listed(sorted(titles))}.")
    return columns


def _plain_columns(table: Table, free: Sequence[int]) -> list[int]:
    """Picks the samples among the columns of numbers, by their headers and then by their values."""
    numeric = [column for column in table.number_columns() if column in free]
    if not table.has_header:
        if len(numeric) != 1:
            raise table.error(
                "the samples have no names, because no header is recognised. Add one, or give its line as "
                "`header`."
            )
        return numeric
    possible = [column for column in numeric if may_name_a_sample(table.headers[column])]
    bare = [column for column in table.named(BARE_HEADERS) if column in numeric]
    if bare and len(set(possible) - set(bare)) < 2:
        columns = bare[:1]
    else:
        columns = _alike_columns(table, _one_of_each_header(table, [c for c in possible if c not in bare]))
    if not columns:
        has_counts = table.named(COUNT_HEADERS) or any("count" in name.lower() for name in table.names)
        raise table.error(
            f"no column of intensities is recognised among {listed(table.names)}. Name them with "
            "`samples = [...]`." + (' For spectral counts, use kind = "counts".' if has_counts else "")
        )
    # A sample that has failed may be blank, and is then left out with a warning like any other that is empty.
    beside = range(max(columns[0] - 1, 0), min(columns[-1] + 2, len(table.names)))
    blank = [
        column
        for column in beside
        if column in free and column not in numeric and table.is_missing(column).all()
    ]
    columns = sorted(
        columns
        + [
            column
            for column in blank
            if re.search(r"\d", table.headers[column]) and may_name_a_sample(table.headers[column])
        ]
    )
    if unread := [column for column in numeric if column not in columns]:
        names = listed((table.names[column] for column in unread), limit=30)
        table.report.info(f"The numbers in {names} were not read as samples.", table.header_line)
        _warn_of_unread_samples(table, columns, unread)
    return columns


def _alike_columns(table: Table, possible: Sequence[int]) -> list[int]:
    """Returns the columns that are headed as samples, and those in doubt whose values go with the others'."""
    sure = [column for column in possible if not is_no_sample(table.headers[column])]
    # Ratios and z-scores do not rise and fall together, so among those only the size can tell.
    are_amounts = len(sure) < 2 or _moves_with(table, sure[0], sure[1:])
    columns = [
        column
        for column in possible
        if column in sure
        or _moves_with(table, column, [each for each in sure or possible if each != column], are_amounts)
    ]
    if spreads := [table.names[column] for column in columns if may_summarise(table.headers[column])]:
        table.report.warn(
            f"{listed(spreads)}: read as samples. If they are standard deviations, name the samples with "
            "`samples = [...]`.",
            table.header_line,
        )
    sizes = _log10_sizes(table, columns)
    usual = median([size for size in sizes.values() if not np.isnan(size)] or [0])
    if odd := [table.names[column] for column in columns if abs(sizes[column] - usual) > _LOG10_APART]:
        raise table.error(
            f"the numbers in {listed(odd)} are of quite another size than those of the other columns. Name "
            "the samples with `samples = [...]`."
        )
    return columns


def _one_of_each_header(table: Table, columns: Sequence[int]) -> list[int]:
    """Chooses between columns of the same header, which as a rule hold different quantities, or asks."""
    counts, seen = Counter(table.headers[column] for column in columns), Counter[str]()
    blocks: dict[int, list[int]] = {}
    for column in (column for column in columns if counts[table.headers[column]] > 1):
        blocks.setdefault(seen[table.headers[column]], []).append(column)
        seen[table.headers[column]] += 1
    if not blocks:
        return list(columns)
    values = [np.nan_to_num(table.numbers(block, signed=True, may_be_logs=True)) for block in blocks.values()]
    numbers = [[column + 1 for column in block] for block in blocks.values()]
    repeated = f"columns are headed {quoted(seen.most_common(1)[0][0])}"
    # Differences and test statistics lie on both sides of 0.
    amounts = [index for index, each in enumerate(values) if each.min() >= 0]
    if len(amounts) != 1:
        choices = (
            f"`samples = {own}`, with values up to {each.max():.3g}"
            for own, each in zip(numbers, values, strict=True)
        )
        raise table.error(
            f"several {repeated}. Choose the samples by number, as in {', or '.join(choices)}. If all are "
            "replicates, list all their numbers."
        )
    table.report.warn(
        f"Several {repeated}. Of these, those with no negative values were read. To confirm that, set "
        f"`samples = {numbers[amounts[0]]}`.",
        table.header_line,
    )
    return [
        column for column in columns if counts[table.headers[column]] == 1 or column in blocks[amounts[0]]
    ]


def _log10_sizes(table: Table, columns: Sequence[int]) -> dict[int, float]:
    """Returns the log10 of a high value of each column, or NaN for one that has none but 0."""
    values = np.abs(table.evenly_thinned().numbers(columns, signed=True, may_be_logs=True))
    present = (each[each > 0] for each in values)
    return {
        column: float(np.log10(np.quantile(each, 0.9))) if len(each) else np.nan
        for column, each in zip(columns, present, strict=True)
    }


def _moves_with(table: Table, column: int, samples: Sequence[int], by_rank: bool = True) -> bool:
    """Tells whether a column is like a sample in size, in spread and, `by_rank`, in its order."""
    try:
        own, *others = table.evenly_thinned().numbers([column, *samples[:12]], signed=True, may_be_logs=True)
    except InputError:
        return False
    for other in others:
        shared = (np.nan_to_num(own) != 0) & (np.nan_to_num(other) != 0)
        pair = own[shared], other[shared]
        if not shared.any() or not 0.1 < np.abs(pair[0]).mean() / np.abs(pair[1]).mean() < 10:
            continue
        if shared.sum() < _FEWEST_TO_CORRELATE:
            return True
        spread, other_spread = (each.std() / np.abs(each).mean() for each in pair)
        ranks = [np.searchsorted(np.sort(each), each) for each in pair]
        if other_spread / 3 < spread < 3 * other_spread and (not by_rank or np.corrcoef(*ranks)[0, 1] > 0.5):
            return True
    return False


def _warn_of_unread_samples(table: Table, samples: Sequence[int], unread: Sequence[int]) -> None:
    """Warns of unread columns whose values are like the samples', unless they are headed as a summary."""
    numeric = table.number_columns() if unread else []
    possible = [
        column
        for column in unread
        if column in numeric and not _PLAINLY_A_SUMMARY.search(table.headers[column])
    ]
    if alike := [column for column in possible if _moves_with(table, column, samples)]:
        table.report.warn(
            f"The numbers in {listed(table.names[column] for column in alike)} look like the samples', but "
            "were not read. If they are samples, name all samples with `samples = [...]`.",
            table.header_line,
        )
