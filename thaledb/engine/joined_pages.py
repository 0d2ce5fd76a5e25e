"""Joining the pages of a download into one text with one header, and checking that none is amiss."""

import codecs
import hashlib
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from ..errors import DownloadError
from ..loaders.errors import quoted
from .retries import PassingError

Stated = TypeVar("Stated", str, int)

_TOTAL = "x-total-results"
_RELEASE = "x-uniprot-release"
_COMMENT_MARKS = (b"#", b"!")
_NOT_LINES = re.compile(rb"\s*[<{\[]|PK|PAR1|[^\0]{0,4096}+\0")


def stated_total(headers: Mapping[str, str]) -> int | None:
    """Returns the number of rows that the server says all pages have, if it does."""
    text = headers.get(_TOTAL, "").strip()
    return int(text) if re.fullmatch("[0-9]{1,18}", text) else None


def has_lines(page: bytes) -> bool:
    """Tells whether a page is plain lines, which can be joined and counted. XML, JSON and binary are not."""
    return not _NOT_LINES.match(page)


@dataclass
class JoinedPages:
    """The account of the pages so far. One that is refused leaves no trace, so it can be asked for again."""

    n_pages: int = 0
    _head: Sequence[bytes] = ()
    """The first page's leading comments, and the line after them."""
    _repeats_header: bool = False
    _n_rows: int = 0
    """With the header, if there is one."""
    _release: str | None = None
    _total: int | None = None
    _digests: set[bytes] = field(default_factory=set)

    def add(self, page: bytes, headers: Mapping[str, str], is_last: bool) -> bytes:
        """Checks the next page, unpacked, and returns what it adds to the file."""
        if not has_lines(page):
            raise DownloadError("it comes in pages that cannot be joined. Ask the server for a text table.")
        release = _unchanged("release", self._release, headers.get(_RELEASE))
        total = _unchanged("number of rows", self._total, stated_total(headers))
        if (digest := hashlib.sha256(page).digest()) in self._digests:
            raise DownloadError("its pages run in a loop: this one is the same as an earlier one.")
        lines = page.removeprefix(codecs.BOM_UTF8).splitlines(keepends=True)
        head = self._head or _head_of(lines)
        n_repeated = self._n_repeated(lines) if self.n_pages else 0
        repeats_header = self._repeats_header or 0 < n_repeated == len(head)
        lines = lines[n_repeated:]
        if lines and not lines[-1].endswith(b"\n"):
            if head and lines[-1].count(b"\t") < head[-1].count(b"\t"):
                raise PassingError("it is cut short in the middle of a row.")
            lines[-1] += b"\n"
        n_rows = self._n_rows + _count_rows(lines, head)
        if total is not None:
            _check_total(n_rows, total, head, repeats_header, is_last)
        elif not page.strip():
            raise PassingError("the server sent an empty page.")

        self.n_pages += 1
        self._digests.add(digest)
        self._head, self._repeats_header, self._n_rows = head, repeats_header, n_rows
        self._release, self._total = release, total
        return b"".join(lines)

    def _n_repeated(self, lines: Sequence[bytes]) -> int:
        """Counts the lines of a later page that repeat the first page's head. Refuses another header."""
        own = _head_of(lines)
        if not own or not self._head or _has_records(self._head):
            return 0
        if own[-1] == self._head[-1]:
            return len(own)
        is_unlike_a_row = _is_header(own[-1]) or own[-1].count(b"\t") != self._head[-1].count(b"\t")
        if self._repeats_header or (_is_header(self._head[-1]) and is_unlike_a_row):
            found = quoted(own[-1].decode(errors="replace").replace("\t", " "))
            raise PassingError(f"it starts with {found}, and not with the header of the first page.")
        return len(own) - 1 if own[:-1] == self._head[:-1] else 0


def _head_of(lines: Sequence[bytes]) -> list[bytes]:
    for index, line in enumerate(lines):
        if _is_row(line):
            return [each.rstrip(b"\r\n") for each in lines[: index + 1]]
    return []


def _is_row(line: bytes) -> bool:
    return bool(line.strip()) and not line.startswith(_COMMENT_MARKS)


def _is_header(line: bytes) -> bool:
    """Tells whether a line is surely a header: several cells, without a number or an identifier."""
    cells = re.split(rb"[\t,]", line)
    return len(cells) > 1 and not any(re.search(rb"^\W*\d|\d.*\d", cell) for cell in cells)


def _has_records(head: Sequence[bytes]) -> bool:
    """Tells whether the text is sequences, each of which has several lines and starts with >."""
    return bool(head) and head[-1].startswith(b">")


def _count_rows(lines: Sequence[bytes], head: Sequence[bytes]) -> int:
    if _has_records(head):
        return sum(line.startswith(b">") for line in lines)
    return sum(map(_is_row, lines))


def _check_total(n_rows: int, total: int, head: Sequence[bytes], repeats_header: bool, is_last: bool) -> None:
    """Refuses more rows than the server has stated, or fewer on the last page."""
    if not head or _has_records(head):
        possible = [n_rows]
    elif repeats_header or _is_header(head[-1]):
        possible = [n_rows - 1]
    elif re.fullmatch(rb"\S*\d\S*\d\S*", head[-1]):  # a lone identifier
        possible = [n_rows]
    else:
        possible = [n_rows, n_rows - 1]
    if min(possible) > total or (is_last and total not in possible):
        fault = "is incomplete" if possible[0] < total else "has rows to spare"
        raise PassingError(
            f"the download {fault}: {possible[0]:,} came, but the server states {total:,} rows."
        )


def _unchanged(what: str, before: Stated | None, now: Stated | None) -> Stated | None:
    if before is not None and now is not None and now != before:
        raise DownloadError(f"the server's {what} changed between pages, from {before} to {now}. Try again.")
    return now if before is None else before
