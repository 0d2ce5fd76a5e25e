"""Bytes to text with one kind of line end."""

import codecs
import re
import unicodedata

from ..errors import InputError
from ..report import Report
from .failed_stream import refuse_failed_stream

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_WEB_PAGE = re.compile(r"\s*<(!doctype|html|\?xml)", re.IGNORECASE)
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_OTHER_SCRIPT_ENCODINGS = ["cp1251", "cp932", "gb18030", "cp949", "big5", "cp1253", "koi8_r"]


def decode(data: bytes, encoding: str | None, report: Report) -> str:
    """Decodes bytes to text whose lines end in a line feed.

    It refuses binary data, web pages, XML, and a download that the server has cut short.

    A byte-order mark overrides `encoding`. With neither, text that is not UTF-8 is decoded by a guess, with a
    warning.
    """
    stated = marked_encoding(data) or encoding
    try:
        text = data.decode(stated or "utf-8")
    except UnicodeDecodeError as error:
        line = _unify_line_ends(data[: error.start].decode(stated or "utf-8", "replace")).count("\n") + 1
        if stated:
            raise InputError(f"the text is not valid {stated}; it may be cut short.", line) from error
        text = _decode_by_guess(data, line, report)
    if "\0" in text or text.startswith(("%PDF", "{\\rtf")):
        line = text.count("\n", 0, max(text.find("\0"), 0)) + 1
        raise InputError(
            "there is binary data here: the file is damaged, or neither text nor a workbook.", line
        )
    if _WEB_PAGE.match(text):
        raise InputError("this is a web page or XML, not a table. Did a download fail?", 1)
    text = tidy(_unify_line_ends(text)).rstrip("\x1a")
    refuse_failed_stream(text)
    return text


def tidy(text: str) -> str:
    """Normalises Unicode and invisible characters, so that texts which look the same are the same."""
    if text.isascii():
        return text
    # Files joined with `cat` carry a byte-order mark at each seam; web pages add the odd spaces.
    return unicodedata.normalize("NFC", text).replace("\ufeff", "").replace("\u200b", "").replace("\xa0", " ")


def _decode_by_guess(data: bytes, line: int, report: Report) -> str:
    as_utf_8 = data.decode("utf-8", "surrogateescape")
    if len(_STRAY_BYTE.findall(as_utf_8)) <= len(re.findall("[\xa0-\u017f\u2010-\u2122]", as_utf_8)):
        report.warn("The text is UTF-8 with stray bytes, which were read as cp1252.", line)
        return _STRAY_BYTE.sub(
            lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", "replace"), as_utf_8
        )
    guess = _guess_code_page(data)
    report.warn(f"The text is not UTF-8 and was read as {guess}. If that is wrong, set `encoding`.", line)
    return data.decode(guess, "replace")


def _unify_line_ends(text: str) -> str:
    if "\r" not in text:
        return text
    # Python's csv module doubles the carriage return on Windows unless told otherwise.
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def marked_encoding(data: bytes) -> str | None:
    """Returns the encoding that a byte-order mark or UTF-16's zero bytes show, or None."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero in every other byte.
    even, odd = data[:2000:2], data[1:2000:2]
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > 0.6 * len(zeros) and letters.count(0) < 0.1 * len(letters):
            return encoding
    return None


def _guess_code_page(data: bytes) -> str:
    non_ascii = b"\n".join([line for line in data.splitlines() if not line.isascii()][:200])
    # Statistics on a few accented letters pick code pages at random, so they are kept for other scripts.
    if re.search(rb"[\x80-\xff]{4}", non_ascii):
        from charset_normalizer import from_bytes

        if best := from_bytes(non_ascii, cp_isolation=_OTHER_SCRIPT_ENCODINGS).best():
            return best.encoding
    # Where old Macs have their accented small letters, Windows has gaps and rare signs.
    is_mac = re.search(rb"[\x81\x87-\x89\x8b-\x90\x9d\x9f]", non_ascii) and not re.search(
        rb"[\xe0-\xfc]", non_ascii
    )
    return "mac_roman" if is_mac else "cp1252"
