"""The line with which UniProt ends a download that has failed part-way, though it reports success."""

import re

from ..errors import InputError, quoted

TAIL_LENGTH = 4096
"""How much of a text's end `failure_line` needs."""

_LAST_LINE = re.compile(r'[ \t]*"?error encountered when', re.IGNORECASE)
_AMONG_LINES = "\nError encountered when streaming data"


def failure_line(text: str) -> str | None:
    """Returns the last line that is not blank, if it says that the stream has failed."""
    last = re.split("[\r\n]", text[-TAIL_LENGTH:].rstrip())[-1]
    return last.strip() if _LAST_LINE.match(last) else None


def refuse_failed_stream(text: str) -> None:
    """Refuses a text that ends in that line, or has it further up, where several downloads were joined."""
    if last := failure_line(text):
        start = text.rfind(last)
    elif not (start := text.find(_AMONG_LINES) + 1):
        return
    said = text[start : start + 200].partition("\n")[0].strip()
    raise InputError(
        f"the file is incomplete: the server cut the download short with {quoted(said, 80)}. "
        "Download it again.",
        text.count("\n", 0, start) + 1,
    )
