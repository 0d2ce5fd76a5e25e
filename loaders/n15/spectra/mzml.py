"""mzML as a stream of spectra.

The file is cut at its spectra's tags and searched for a few terms. An XML parser would spend most of its
time on the fragment spectra, of which nothing is needed. No entity is ever expanded.
"""

import binascii
import re
import zlib
from collections.abc import Callable, Iterator
from typing import IO, TypeVar

from ...errors import InputError
from ...io import limits
from ...io.files import InputFile, reading
from ...io.limits import IS_IT_RIGHT, LimitError, size_text
from .frames import Frames
from .scans import Fragment, Header, Survey
from .spectrum import Spectrum, attributes

Read = TypeVar("Read")

_CHUNK_BYTES, _HEAD_BYTES = 8 << 20, 1 << 16
_START, _END = re.compile(rb"<spectrum\s"), b"</spectrum>"
_GROUP = re.compile(rb"<referenceableParamGroup\s([^>]*[^/])>(.*?)</referenceableParamGroup>", re.DOTALL)


def surveys(file: InputFile) -> Iterator[Survey]:
    """Yields the file's survey (MS1) scans in the file's order, and a frame of ion mobility as one."""
    frames = Frames()
    for complete in _read(file, frames.add):
        yield from complete
    yield from frames.close()


def headers(file: InputFile) -> Iterator[Header]:
    """Yields the scan number, time and precursor m/z of each spectrum that has a time."""
    return _read(file, Spectrum.header)


def fragments(file: InputFile) -> Iterator[Fragment]:
    """Yields when and where each fragment spectrum was taken."""
    return _read(file, Spectrum.fragment)


def _read(file: InputFile, read: Callable[[Spectrum], Read | None]) -> Iterator[Read]:
    """Yields what `read` makes of each spectrum, unless that is None. Refuses a file that is cut short."""
    data, offset, groups, is_closed = b"", 0, None, False
    last_tag = b"</mzML"
    with file.open() as stream:
        while not is_closed:
            if (room := limits.MOST_SPECTRUM_BYTES - len(data)) <= 0:
                most = size_text(limits.MOST_SPECTRUM_BYTES)
                raise LimitError(
                    f"no spectrum ends within the limit of {most}. {IS_IT_RIGHT}", _line_at(file, offset)
                )
            with reading():
                chunk = stream.read(min(max(_CHUNK_BYTES, len(data)), room))
            if not chunk:
                raise InputError(
                    "the mzML is cut short or damaged: its run does not end.",
                    _line_at(file, offset + len(data)),
                )
            data, done = data + chunk, 0
            if not offset and b"<indexedmzML" in data[:_HEAD_BYTES]:
                last_tag = b"</indexedmzML"
            while (start := _START.search(data, done)) and (end := data.find(_END, start.end())) >= 0:
                if groups is None:
                    groups = {
                        attributes(tag).get(b"id", b""): terms
                        for tag, terms in _GROUP.findall(data, 0, start.start())
                    }
                try:
                    found = read(Spectrum(data, start.start(), end, groups))
                except (ValueError, KeyError, zlib.error, binascii.Error) as error:
                    cause = (
                        f"it lacks {error.args[0].decode(errors='replace')}"
                        if isinstance(error, KeyError)
                        else error
                    )
                    raise InputError(
                        f"this spectrum cannot be read: {cause}.", _line_at(file, offset + start.start())
                    ) from None
                if found is not None:
                    yield found
                done = end
            is_closed = not start and (b"</spectrumList>" in data[done:] or b"</run>" in data[done:])
            data, offset = data[done:], offset + done
        if not _ends_properly(stream, data, last_tag):
            raise InputError("the mzML is cut short after its spectra.", _line_at(file, offset))


def _ends_properly(stream: IO[bytes], data: bytes, last_tag: bytes) -> bool:
    """Tells whether the rest of the file has the closing tag, and no zero bytes.

    It reads to the end, which is also where a packed file's checksum is.
    """
    is_found, closing = False, re.compile(last_tag + rb"\s*>")
    while True:
        is_found = is_found or closing.search(data) is not None
        if b"\0" in data:  # a download that made room for the whole file, and then stopped
            return False
        with reading():
            if not (chunk := stream.read(_CHUNK_BYTES)):
                return is_found
        data = data[-100:] + chunk


def _line_at(file: InputFile, offset: int) -> int:
    """Returns the line number at a byte offset, by reading the file again."""
    line = 1
    with file.open() as stream, reading():
        while offset > 0 and (chunk := stream.read(min(offset, _CHUNK_BYTES))):
            line, offset = line + chunk.count(b"\n"), offset - len(chunk)
    return line
