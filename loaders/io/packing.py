"""Unpacking a file piece by piece, so that a decompression bomb is refused before it fills the memory.

How a file is packed is told by its content, and not by its name.
"""

import bz2
import copy
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from itertools import chain
from pathlib import PurePosixPath
from typing import IO

from ..errors import InputError, listed
from . import limits
from .limits import IS_IT_RIGHT, LimitError, check_ratio, check_size
from .text_gauge import PIECE_BYTES

Pieces = Iterator[bytes]

ZIP_MAGIC = (b"PK\x03\x04", b"PK\x05\x06")
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_FEED_BYTES = 1 << 16  # what a decompressor leaves over is copied at each step
_XZ_MEMORY_BYTES = 300 * limits.MB  # xz -9 needs 65 MB
_FREE_PARTS, _LEAST_PART_BYTES = 10_000, 1000


class _Gunzip:
    """A gzip decompressor with the same interface as those of bz2 and lzma."""

    def __init__(self) -> None:
        self._zlib = zlib.decompressobj(zlib.MAX_WBITS | 16)
        self.eof, self.needs_input, self.unused_data = False, True, b""

    def decompress(self, data: bytes, max_length: int) -> bytes:
        piece = self._zlib.decompress(self._zlib.unconsumed_tail + data, max_length)
        self.eof, self.unused_data = self._zlib.eof, self._zlib.unused_data
        self.needs_input = len(piece) < max_length
        return piece


_NewDecompressor = Callable[[], _Gunzip | bz2.BZ2Decompressor | lzma.LZMADecompressor]
_PACKINGS: dict[bytes, _NewDecompressor] = {
    rb"\x1f\x8b": _Gunzip,
    rb"BZh\d1AY&SY": bz2.BZ2Decompressor,
    rb"\xfd7zXZ\x00": lambda: lzma.LZMADecompressor(memlimit=_XZ_MEMORY_BYTES),
}


def is_packed(head: bytes) -> bool:
    """Tells from a file's first bytes whether it is zip, gzip, bzip2 or xz."""
    return head.startswith(ZIP_MAGIC) or any(re.match(magic, head) for magic in _PACKINGS)


def unpacked(stream: IO[bytes], member: str | None) -> Pieces:
    """Yields the content in pieces, with every layer of packing removed. A workbook stays as it is."""
    return _Unpacker().pieces(stream, member)


def holds_workbook(archive: zipfile.ZipFile) -> bool:
    """Tells whether a zip archive is itself a workbook, as xlsx, xlsb and ods files are."""
    return bool(_WORKBOOK_PARTS.intersection(archive.namelist()))


def members(archive: zipfile.ZipFile) -> list[str]:
    """Returns the sorted names of the files in an archive, without folders and clutter."""
    files = (name for name in archive.namelist() if not name.endswith("/"))
    return sorted({name for name in files if not any(map(is_clutter, PurePosixPath(name).parts))})


def is_clutter(name: str) -> bool:
    """Tells whether a name is one that operating systems and office programs leave beside a user's files."""
    return name.startswith((".", "~$", "__MACOSX")) or name.lower() in ("thumbs.db", "desktop.ini")


class _Unpacker:
    """Removes the layers of packing from one file, and counts the packed bytes that it has read."""

    def __init__(self) -> None:
        # Every layer is compared with the outermost, or nesting would multiply the ratio.
        self._packed_bytes = 0

    def pieces(self, stream: IO[bytes], member: str | None) -> Pieces:
        """Yields the content of the stream, or of one member if the stream is a zip archive."""
        pieces, is_outermost = self._read(stream), True
        for _ in range(limits.MOST_PACKINGS + 1):
            head, pieces = _peek(pieces)
            if head.startswith(ZIP_MAGIC) or (is_outermost and member is not None):
                source = stream if is_outermost else _held_archive(pieces)
                archive = zipfile.ZipFile(source)
                size = source.seek(0, io.SEEK_END)
                name = member if is_outermost else None
                if name is None and holds_workbook(archive):
                    self._check_workbook(archive, size if is_outermost else self._packed_bytes)
                    source.seek(0)
                    yield from self._read(source)
                    return
                entry = _entry(archive, name)
                if is_outermost:
                    self._packed_bytes = min(entry.compress_size, size)
                check_ratio(entry.file_size, self._packed_bytes)
                pieces = _member(archive, entry)
            elif new_decompressor := next(
                (each for magic, each in _PACKINGS.items() if re.match(magic, head)), None
            ):
                pieces = _decompressed(pieces, new_decompressor)
            else:
                yield from pieces
                return
            pieces, is_outermost = self._within_limits(pieces), False
        raise LimitError(
            f"the file is an archive packed inside several others, and the limit is {limits.MOST_PACKINGS} "
            "packings. Unpack it first."
        )

    def _read(self, stream: IO[bytes]) -> Pieces:
        size = _FEED_BYTES
        while piece := stream.read(size):
            if not self._packed_bytes and not is_packed(piece):
                size = PIECE_BYTES
            self._packed_bytes += len(piece)
            yield piece

    def _within_limits(self, pieces: Pieces) -> Pieces:
        """Yields unpacked pieces, checking their total size and its ratio to the packed size.

        What may be a bomb is held back until that is settled, since parsing it would take far longer.
        """
        size, held_back = 0, []
        for piece in pieces:
            size += len(piece)
            check_ratio(size, self._packed_bytes)
            check_size(size, limits.MOST_FILE_BYTES, "unpacked, the file")
            held_back.append(piece)
            used_bytes = self._packed_bytes - _FEED_BYTES  # the last that was read may still be to come
            if 2 * size <= limits.MOST_RATIO * used_bytes or size > limits.ANY_RATIO_BYTES:
                yield from held_back
                held_back = []
        yield from held_back

    @staticmethod
    def _check_workbook(archive: zipfile.ZipFile, packed_bytes: int) -> None:
        size = sum(entry.file_size for entry in archive.infolist())
        check_size(size, limits.MOST_WORKBOOK_BYTES, "unpacked, the workbook", "Save the sheet as text.")
        check_ratio(size, packed_bytes)


def _peek(pieces: Pieces) -> tuple[bytes, Pieces]:
    """Returns the first bytes, and the pieces again from their start."""
    head = b""
    while len(head) < 16 and (piece := next(pieces, b"")):
        head += piece
    return head, chain([head] if head else [], pieces)


def _held_archive(pieces: Pieces) -> IO[bytes]:
    """Collects in memory a zip archive that lies within another packing.

    A zip archive is read from its end, so it cannot be read as a stream.
    """
    held = io.BytesIO()
    for piece in pieces:
        held.write(piece)
        check_size(held.tell(), limits.MOST_INNER_ZIP_BYTES, "the archive within", "Unpack the file first.")
    return held


def _entry(archive: zipfile.ZipFile, name: str | None) -> zipfile.ZipInfo:
    """Returns the archive's entry of this name, or its only file if no name is given."""
    names = members(archive)
    if name is None and len(names) != 1:
        raise InputError(f"the archive must hold one file, but holds {listed(names) or 'none'}.")
    if name is not None and name not in names:
        raise InputError(f"the archive has no member {listed([name])}.")
    return archive.getinfo(name or names[0])


def _member(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> Pieces:
    """Yields the content of one file of an archive, in pieces of bounded size."""
    # zipfile bounds what it unpacks at a time only for deflate. LZMA is therefore fed in small steps, and
    # bzip2, for which no step is small enough, is taken as stored. It has checksums of its own.
    step = 4096 if entry.compress_type == zipfile.ZIP_LZMA else PIECE_BYTES
    if is_bzip2 := entry.compress_type == zipfile.ZIP_BZIP2:
        entry = copy.copy(entry)
        entry.compress_type, entry.file_size = zipfile.ZIP_STORED, entry.compress_size
        del entry.CRC
    with archive.open(entry) as stream:
        pieces = iter(lambda: stream.read(step), b"")
        yield from _decompressed(pieces, bz2.BZ2Decompressor) if is_bzip2 else pieces


def _decompressed(pieces: Pieces, new_decompressor: _NewDecompressor) -> Pieces:
    """Yields the decompressed content of gzip, bzip2 or xz data.

    The data may have any number of parts, as bgzip and `cat` make them. Each part must reach its end.
    """
    feed = (
        each[offset : offset + _FEED_BYTES] for each in pieces for offset in range(0, len(each), _FEED_BYTES)
    )
    data, size, n_parts = next(feed, b""), 0, 0
    while data:
        n_parts += 1
        if n_parts > _FREE_PARTS + size // _LEAST_PART_BYTES:
            raise LimitError(
                f"the file has more nearly empty parts than the limit of {_FREE_PARTS:,}. {IS_IT_RIGHT}"
            )
        decompressor = new_decompressor()
        while not decompressor.eof:
            if decompressor.needs_input and not (data := data or next(feed, b"")):
                raise EOFError("it ends before its end marker")
            piece, data = decompressor.decompress(data, PIECE_BYTES), b""
            if piece:
                size += len(piece)
                yield piece
        data = _after_padding(chain([decompressor.unused_data], feed))


def _after_padding(feed: Pieces) -> bytes:
    """Skips the zeros that may follow a compressed part, and returns the next bytes, if any."""
    n_zeros = 0
    for data in feed:
        if rest := data.lstrip(b"\0"):
            return rest
        if (n_zeros := n_zeros + len(data)) > PIECE_BYTES:
            raise ValueError("a long run of zeros follows its end")
    return b""
