"""A file's bytes, however it is packed: whole, or as a stream."""

import io
import lzma
import os
import re
import zipfile
import zlib
from collections import deque
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain
from pathlib import Path, PurePosixPath
from typing import IO, Any

from ..errors import InputError
from . import limits
from .limits import check_file_size, check_size
from .packing import ZIP_MAGIC, Pieces, holds_workbook, is_clutter, is_packed, members, unpacked
from .text_gauge import TextGauge

__all__ = ["InputFile", "archive_members", "is_clutter", "is_workbook", "path_text", "reading", "unpack"]

R_SAVED, R_SERIALISED = (b"RDX2\n", b"RDX3\n", b"RDA2\n", b"RDA3\n"), (b"X\n\0\0", b"A\n2\n", b"A\n3\n")
_OLD_EXCEL_MAGIC = b"\xd0\xcf\x11\xe0"
_UNPACK_ERRORS = (
    OSError,
    EOFError,
    ValueError,
    RuntimeError,
    OverflowError,
    zlib.error,
    lzma.LZMAError,
    zipfile.BadZipFile,
)
_HELD_UNCHECKED_BYTES = 250 * limits.MB
_ENDINGS = re.compile(
    r"(?<=.)(\.(gz|bz2|xz|zip|txt|text|csv|tsv|tab|dat|list|lst|xls[xmb]?|ods|parquet|fasta|faa|fas|fa|gmt|gaf|rdata|rda|rds))+$",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class InputFile:
    """A file on disk, or one member of a zip archive."""

    path: Path
    member: str | None = None

    @property
    def name(self) -> str:
        """The name of the file or member, without its folders."""
        return PurePosixPath(self.member).name if self.member else path_text(self.path.name)

    @property
    def stem(self) -> str:
        """The name without its endings. Other dots stay: PaxDb has names like `3702-2.1Leaf.txt`."""
        return _ENDINGS.sub("", self.name)

    def read(self) -> bytes:
        """Returns the whole content, unpacked. Refuses content that is over a limit."""
        with reading():
            return _read_whole(self._pieces, self._plain_size() or 0)

    def open(self) -> IO[bytes]:
        """Opens the unpacked content as a stream. The caller must limit how much of it is held in memory."""
        with reading():
            if self._plain_size() is not None:
                return self.path.open("rb")
        return io.BufferedReader(_Stream(self._pieces()))

    def _plain_size(self) -> int | None:
        """Returns the file's size in bytes, or None if it is packed."""
        check_file_size(self.path)
        with self.path.open("rb") as stream:
            return None if self.member is not None or is_packed(stream.read(16)) else self.path.stat().st_size

    def _pieces(self) -> Generator[bytes, None, None]:
        with self.path.open("rb") as stream:
            yield from unpacked(stream, self.member)

    def neighbours(self) -> list["InputFile"]:
        """Returns the files in the same folder as this one, on disk or in its archive."""
        if self.member is not None:
            folder = PurePosixPath(self.member).parent
            return [
                InputFile(self.path, name)
                for name in archive_members(self.path)
                if PurePosixPath(name).parent == folder
            ]
        with reading():
            return [
                InputFile(path) for path in sorted(self.path.parent.iterdir()) if not is_clutter(path.name)
            ]


class _Stream(io.RawIOBase):
    """A readable stream over pieces of bytes."""

    def __init__(self, pieces: Generator[bytes, None, None]) -> None:
        self._pieces, self._rest = pieces, memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        self._rest = self._rest or memoryview(next(self._pieces, b""))
        size = min(len(buffer), len(self._rest))
        buffer[:size], self._rest = self._rest[:size], self._rest[size:]
        return size

    def close(self) -> None:
        self._pieces.close()
        super().close()


def path_text(path: str) -> str:
    """Returns a path as text that can be printed and stored, whatever the locale it was listed under."""
    return os.fsencode(path).decode(errors="replace")


@contextmanager
def reading() -> Iterator[None]:
    """Turns a failure to read or unpack a file into an `InputError`."""
    try:
        yield
    except _UNPACK_ERRORS as error:
        if isinstance(error, OSError) and error.strerror:
            raise InputError(f"the file cannot be read: {error.strerror}.") from error
        raise InputError(f"the file cannot be unpacked; it may be cut short or damaged ({error}).") from error


def unpack(data: bytes) -> bytes:
    """Returns the content of bytes that may be compressed or zipped, within the same limits as a file."""
    with reading():
        return _read_whole(lambda: unpacked(io.BytesIO(data), None))


def _read_whole(pieces: Callable[[], Pieces], known_size: int = 0) -> bytes:
    """Joins the pieces of a file, and refuses content that is over a limit.

    A large file is read twice, first only to check it, so that it is not held in memory only to be refused.
    """
    held = io.BytesIO()
    for piece in (checked := _within_limits(pieces(), known_size)):
        held.write(piece)
        if held.tell() > _HELD_UNCHECKED_BYTES:
            held = io.BytesIO()
            deque(checked, maxlen=0)
            held.writelines(pieces())
    return held.getvalue()


def _within_limits(pieces: Pieces, known_size: int) -> Pieces:
    """Yields the pieces, checking them against the limits for an R file, a workbook or text."""
    head = next(pieces, b"")
    most_bytes, what, gauge = limits.MOST_WHOLE_BYTES, "for a format that is read whole, the content", None
    if head.startswith(R_SAVED + R_SERIALISED):
        most_bytes, what = limits.MOST_R_BYTES, "unpacked, the R file"
    elif head.startswith((*ZIP_MAGIC, _OLD_EXCEL_MAGIC)):
        most_bytes, what = limits.MOST_WORKBOOK_BYTES, "the workbook"
    else:
        gauge = TextGauge()
    size = 0
    for piece in chain([head], pieces):
        size += len(piece)
        check_size(max(size, known_size), most_bytes, what)
        if gauge:
            gauge.add(piece)
        yield piece


def is_workbook(data: bytes) -> bool:
    """Tells whether the bytes are an Excel or OpenDocument workbook."""
    if not data.startswith(ZIP_MAGIC):
        return data.startswith(_OLD_EXCEL_MAGIC)
    with reading(), zipfile.ZipFile(io.BytesIO(data)) as archive:
        return holds_workbook(archive)


def archive_members(path: Path) -> list[str]:
    """Returns the names of the files in a zip archive, and none for a workbook or any other file."""
    with reading(), path.open("rb") as stream:
        if not stream.read(4).startswith(ZIP_MAGIC):
            return []
        with zipfile.ZipFile(stream) as archive:
            return [] if holds_workbook(archive) else members(archive)
