"""How large an input may be. Each limit is well above real files, and is stated in docs/files.md."""

from collections.abc import Iterable
from pathlib import Path

from ..errors import InputError

MB, GB = 10**6, 10**9

MOST_FILE_BYTES = 200 * GB
"""The limit for any file, packed or unpacked. Only those that are read as a stream may come near it."""
MOST_WHOLE_BYTES = 2 * GB
MOST_WORKBOOK_BYTES = 1 * GB
MOST_R_BYTES = 250 * MB
MOST_INNER_ZIP_BYTES = 250 * MB
MOST_MANIFEST_BYTES = 2 * MB

MOST_PACKINGS = 3
MOST_RATIO = 200
ANY_RATIO_BYTES = 100 * MB
"""The unpacked size up to which any ratio is allowed, since a table of zeros packs as well as a bomb does."""

MOST_LINE_BYTES = 16 * MB
MOST_LINES = 50_000_000
MOST_EMPTY_LINES = 5_000_000
MOST_EMPTY_CELLS = 100_000_000
MOST_COLUMNS = 50_000
MOST_NAME_CHARACTERS = 10_000
MOST_ROW_CELLS = 1_000_000
MOST_LIST_ITEMS = 2_000_000
MOST_FASTA_ENTRIES = 5_000_000
MOST_SHEET_CELLS = 50_000_000
MOST_R_OBJECTS = 5_000_000
MOST_R_CELLS = 10_000_000
MOST_SPECTRUM_BYTES = 200 * MB
MOST_SPECTRUM_POINTS = 10_000_000
MOST_SCAN_WINDOWS = 1000
MOST_SCAN_SERIES = 100
"""The voltages and functions of one file, each of which has sums of its own in memory."""
MOST_NESTING = 100

IS_IT_RIGHT = "Is it the right file, and undamaged?"


class LimitError(InputError):
    """An input over a limit, which no other way of reading it would mend."""


def size_text(size: int) -> str:
    """Returns a number of bytes as text, in MB or GB."""
    return f"{size / GB:g} GB" if size >= GB else f"{size / MB:g} MB"


def check_size(
    size: int, most: int, what: str, remedy: str = "Split it, or keep only what is needed."
) -> None:
    """Refuses a size in bytes that is over `most`. `what` and `remedy` go into the message."""
    if size > most:
        raise LimitError(f"{what} is over the limit of {size_text(most)}. {remedy}")


def check_count(count: int, most: int, what: str, remedy: str, line: int | None = None) -> None:
    """Refuses a count that is over `most`. `what` and `remedy` go into the message."""
    if count > most:
        raise LimitError(f"there are more {what} than the limit of {most:,}. {remedy}", line)


def check_file_size(path: Path) -> None:
    """Refuses a file that is too large, or whose size cannot be read."""
    try:
        size = path.stat().st_size
    except OSError as error:
        raise InputError(f"the file cannot be read: {error.strerror}.") from error
    check_size(size, MOST_FILE_BYTES, "the file")


def check_ratio(unpacked: int, packed: int) -> None:
    """Refuses content that unpacks to so many times its packed size that it may be a decompression bomb."""
    if unpacked > max(ANY_RATIO_BYTES, MOST_RATIO * packed):
        raise LimitError(
            f"the file unpacks to more than the limit of {MOST_RATIO} times its size. "
            "If you trust it, unpack it first, or save a workbook as text."
        )


def check_names(names: Iterable[str], line: int | None) -> None:
    """Refuses a name of a column or fraction that is too long.

    Names are searched with many patterns, some of which take time by the square of the name's length.
    """
    longest = max(map(len, names), default=0)
    check_count(
        longest, MOST_NAME_CHARACTERS, "characters in a column's or fraction's name", IS_IT_RIGHT, line
    )


def check_columns(count: int, line: int | None) -> None:
    """Refuses a table with too many columns."""
    remedy = "Are the line ends lost, or rows and columns swapped?"
    check_count(count, MOST_COLUMNS, "columns", remedy, line)
