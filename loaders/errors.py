"""The error that every loader raises, and the wording that messages share."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(Exception):
    """A fault in a file. The caller knows which file, and adds its name with `located`."""

    def __init__(self, cause: str, line: int | None = None, column: str | None = None) -> None:
        super().__init__(cause, line, column)
        self.cause = cause
        self.line = line
        self.column = column

    def located(self, path: str) -> str:
        """Returns the message, with the file's path, the line and the column before it."""
        return f"{file_position(path, self.line, self.column)}: {self.cause}"

    def __str__(self) -> str:
        return self.located("input")


class NoRowsError(InputError):
    """A header with nothing under it, which for some files is a result."""


def file_position(path: str, line: int | None = None, column: str | None = None) -> str:
    """Returns where in a file something is, as in `a.tsv, line 3, column "mass"`."""
    parts = [path]
    if line is not None:
        parts.append(f"line {line}")
    if column is not None:
        parts.append(f"column {quoted(column)}")
    return ", ".join(parts)


def quoted(text: str, limit: int = 60) -> str:
    """Returns the text in quotation marks, cut short after `limit` characters."""
    return f'"{text}"' if len(text) <= limit else f'"{text[:limit]}..."'


def listed(texts: Iterable[str], limit: int = 12) -> str:
    """Quotes the first `limit` texts as a list for a message, and says how many more there are."""
    items = list(texts)
    shown = ", ".join(quoted(text) for text in items[:limit])
    return shown if len(items) <= limit else f"{shown} and {len(items) - limit:,} more"


def counted(count: int, noun: str) -> str:
    """Returns a count with its noun, as in "1 row" or "1,200 rows"."""
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def suggestion(wrong: str, known: Iterable[str]) -> str:
    """Returns a sentence that offers the nearest known name, or lists them all where none is near."""
    by_lower_case = {name.lower(): name for name in known}
    if nearest := get_close_matches(wrong.lower(), by_lower_case, n=1):
        return f"Did you mean {quoted(by_lower_case[nearest[0]])}?"
    return f"The choices are {listed(by_lower_case.values(), limit=30)}." if by_lower_case else ""
