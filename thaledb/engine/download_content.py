"""Telling a downloaded file from what a failing server sends in its place."""

import re
from pathlib import Path

from ..loaders.errors import InputError, quoted
from ..loaders.io.files import InputFile, archive_members, reading
from ..loaders.table.failed_stream import TAIL_LENGTH, failure_line

_WEB_PAGE = re.compile(
    rb"\W*?(?><\?xml[^>]*>\s*|<!--.*?-->\s*)*<(!doctype\s+html|html|head|body|title|meta|script|h1|div|p|br)\b",
    re.IGNORECASE | re.DOTALL,
)
# As JSON, as XML, or as one line of words.
_ERROR_MESSAGE = re.compile(
    rb'\{.*"(errors?|messages?|detail)"\s*:.*\}|(<\?xml[^>]*>\s*)?<error\b.*'
    rb"|(?!>)[^\t\r\n]*\b(error|unavailable|maintenance|not found|too many requests|try again)\b[^\t\r\n]*",
    re.IGNORECASE | re.DOTALL,
)
_LONGEST_MESSAGE_BYTES = 1000
_BLOCK_BYTES = 1 << 20


def content_fault(path: Path) -> str | None:
    """Returns why a download is no whole file of data, or None. It may be empty, cut off or a message."""
    try:
        if len(archive_members(path)) > 1:
            return None
        start, end = _start_and_end(path)
    except InputError as error:
        return error.cause
    if not start.strip():
        return "the server sent an empty file."
    if _WEB_PAGE.match(start[:4096]):
        return "the server sent a web page in its place, such as an error or a login form."
    if line := failure_line(end.decode(errors="replace")):
        return f"it is incomplete: the server cut it short with {quoted(line, 80)}."
    if len(start) <= _LONGEST_MESSAGE_BYTES and _ERROR_MESSAGE.fullmatch(start.strip()):
        said = " ".join(start.decode(errors="replace").split())
        return f"the server sent a message in its place: {quoted(said, 200)}."
    return None


def is_blank(path: Path) -> bool:
    """Tells whether a file unpacks to nothing but white space."""
    try:
        return not _start_and_end(path)[0].strip()
    except InputError:
        return False


def have_same_content(one: Path, other: Path) -> bool:
    """Tells whether two files unpack to the same bytes. Packing adds the time, so their checksums differ."""
    try:
        with InputFile(one).open() as first, InputFile(other).open() as second, reading():
            while (block := first.read(_BLOCK_BYTES)) == second.read(_BLOCK_BYTES):
                if not block:
                    return archive_members(one) == archive_members(other)
    except InputError:  # an archive of several files
        pass
    return False


def _start_and_end(path: Path) -> tuple[bytes, bytes]:
    """Unpacks the whole file, which fails if it is cut off, and returns its first and its last bytes."""
    with InputFile(path).open() as stream, reading():
        start = end = stream.read(_BLOCK_BYTES)
        while block := stream.read(_BLOCK_BYTES):
            end = end[-TAIL_LENGTH:] + block
    return start, end[-TAIL_LENGTH:]
