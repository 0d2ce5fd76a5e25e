"""A value as the command line and the website hand it out: numbers readable, and text never a formula."""

import re

_FORMULA_START = re.compile(r"\s*[=+\-@\t\r]")
_HARMLESS = re.compile(r"[+-]|[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")


def as_plain_text(cell: str) -> str:
    """The cell, after an apostrophe if a spreadsheet would evaluate it. Numbers and a lone sign stay."""
    return f"'{cell}" if _FORMULA_START.match(cell) and not _HARMLESS.fullmatch(cell) else cell


def readable_number(value: float) -> str:
    """Four significant digits, or all before the point."""
    return f"{value:.0f}" if 1e4 <= abs(value) < 1e15 else f"{value:.4g}"
