"""A file's bytes, however it is packed. Packing is told by content, since names often lie."""

import bz2
import gzip
import io
import lzma
import os
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import IO, cast

from .errors import InputError, listed

_ZIP_MAGIC = (b"PK\x03\x04", b"PK\x05\x06")
_GZIP_MAGIC, _XZ_MAGIC = b"\x1f\x8b", b"\xfd7zXZ\x00"
_PACKED_STARTS = (_GZIP_MAGIC, _XZ_MAGIC, b"BZh", *_ZIP_MAGIC)
_OLD_EXCEL_MAGIC = b"\xd0\xcf\x11\xe0"
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_UNPACK_ERRORS = (OSError, EOFError, ValueError, RuntimeError, zlib.error, lzma.LZMAError, zipfile.BadZipFile)
_DEEPEST_PACKING = 4
_ENDINGS = re.compile(
    r"(?<=.)(\.(gz|bz2|xz|zip|txt|text|csv|tsv|tab|dat|list|lst|xls[xmb]?|ods|fasta|faa|fas|fa|gmt|gaf|rdata|rda|rds))+$",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class InputFile:
    """A file on disk, or one member of a zip archive."""

    path: Path
    member: str | None = None

    @property
    def name(self) -> str:
        return PurePosixPath(self.member).name if self.member else path_text(self.path.name)

    @property
    def stem(self) -> str:
        """The name without its endings. Other dots stay: PaxDb has names like `3702-2.1Leaf.txt`."""
        return _ENDINGS.sub("", self.name)

    def read(self) -> bytes:
        with reading():
            if self.member is None:
                return unpack(self.path.read_bytes())
            with zipfile.ZipFile(self.path) as archive:
                return unpack(archive.read(self.member))

    def open(self) -> IO[bytes]:
        """The same bytes as a stream. Only a plain or a gzipped file is never held whole."""
        with reading():
            for opener in (open, gzip.open) if self.member is None else ():
                with opener(self.path, "rb") as stream:
                    start = stream.read(6)
                if not start.startswith(_PACKED_STARTS):
                    return cast(IO[bytes], opener(self.path, "rb"))
                if not start.startswith(_GZIP_MAGIC):
                    break
        return io.BytesIO(self.read())

    def neighbours(self) -> list["InputFile"]:
        """The files of its folder, on disk or in its archive."""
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


def path_text(path: str) -> str:
    """A path as text that can be printed and stored, whatever the locale it was listed under."""
    return os.fsencode(path).decode(errors="replace")


@contextmanager
def reading() -> Iterator[None]:
    try:
        yield
    except _UNPACK_ERRORS as error:
        if isinstance(error, OSError) and error.strerror:
            raise InputError(f"the file cannot be read: {error.strerror}.") from error
        raise InputError(f"the file cannot be unpacked; it may be cut short or damaged ({error}).") from error


def unpack(data: bytes) -> bytes:
    with reading():
        for _ in range(_DEEPEST_PACKING):
            if data.startswith(_GZIP_MAGIC):
                data = gzip.decompress(data)
            elif re.match(rb"BZh\d1AY&SY", data):
                data = bz2.decompress(data)
            elif data.startswith(_XZ_MAGIC):
                data = lzma.decompress(data)
            elif data.startswith(_ZIP_MAGIC) and not is_workbook(data):
                data = _only_member(data)
            else:
                return data
    raise InputError("the file is an archive packed inside several others. Unpack it first.")


def is_workbook(data: bytes) -> bool:
    if not data.startswith(_ZIP_MAGIC):
        return data.startswith(_OLD_EXCEL_MAGIC)
    with reading(), zipfile.ZipFile(io.BytesIO(data)) as archive:
        return bool(_WORKBOOK_PARTS.intersection(archive.namelist()))


def archive_members(path: Path) -> list[str]:
    """The files in a zip archive; none for a workbook or any other file."""
    with reading(), path.open("rb") as stream:
        if not stream.read(4).startswith(_ZIP_MAGIC):
            return []
        with zipfile.ZipFile(stream) as archive:
            return [] if _WORKBOOK_PARTS.intersection(archive.namelist()) else _members(archive)


def is_clutter(name: str) -> bool:
    """Files that operating systems and office programs leave beside a user's own."""
    return name.startswith((".", "~$", "__MACOSX")) or name.lower() in ("thumbs.db", "desktop.ini")


def _members(archive: zipfile.ZipFile) -> list[str]:
    files = (entry.filename for entry in archive.infolist() if not entry.is_dir())
    return sorted({name for name in files if not any(map(is_clutter, PurePosixPath(name).parts))})


def _only_member(data: bytes) -> bytes:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = _members(archive)
        if len(members) != 1:
            raise InputError(f"the archive must hold one file, but holds {listed(members) or 'none'}.")
        return archive.read(members[0])
