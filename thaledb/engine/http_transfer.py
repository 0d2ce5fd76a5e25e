"""Getting one file over HTTP, whole or not at all."""

import re
import time
from pathlib import Path

import httpx

from ..errors import DownloadError
from ..loaders.errors import InputError
from ..loaders.io.files import InputFile, archive_members, reading
from ..loaders.io.limits import MOST_FILE_BYTES
from ..version import VERSION
from .fingerprints import file_sha256

PAUSES_S = (1, 4)

_TIMEOUT = httpx.Timeout(120, connect=20)
_PASSING_STATUSES = {408, 425, 429, 500, 502, 503, 504}
# Unencoded, so that a checksum is that of the file as it is published.
_HEADERS = {"accept-encoding": "identity", "user-agent": f"thaledb/{VERSION}"}
_WEB_PAGE = re.compile(
    rb"\W*?(?><\?xml[^>]*>\s*|<!--.*?-->\s*)*<(!doctype\s+html|html|head|body|title|meta|script|h1|div|p|br)\b",
    re.IGNORECASE | re.DOTALL,
)
_BLOCK_BYTES = 1 << 20


class _PassingError(DownloadError):
    """A failure that is worth another try."""


def download(url: str, path: Path, sha256: str | None) -> None:
    """Saves the address as a file, with retries. A DownloadError gives the cause alone."""
    for pause in PAUSES_S:
        try:
            return _try(url, path, sha256)
        except _PassingError:
            time.sleep(pause)
    _try(url, path, sha256)


def _try(url: str, path: Path, sha256: str | None) -> None:
    try:
        with httpx.stream("GET", url, headers=_HEADERS, timeout=_TIMEOUT, follow_redirects=True) as response:
            _save(response, path)
    except (httpx.TimeoutException, httpx.NetworkError, httpx.RemoteProtocolError) as error:
        raise _PassingError(f"the connection failed ({error or type(error).__name__}).") from error
    except (httpx.HTTPError, httpx.InvalidURL, ValueError, ImportError) as error:  # the last two: a bad proxy
        raise DownloadError(f"the request failed ({error}).") from error
    _check_content(path)
    if sha256 and (found := file_sha256(path)) != sha256:
        raise DownloadError(f"its SHA-256 is {found}, but the manifest says {sha256}.")


def _save(response: httpx.Response, path: Path) -> None:
    if response.status_code != 200:
        kind = _PassingError if response.status_code in _PASSING_STATUSES else DownloadError
        raise kind(f"the server answered {response.status_code} {response.reason_phrase}.")
    too_large = DownloadError(f"it is larger than the limit of {MOST_FILE_BYTES / 1e9:,.0f} GB.")
    if int(response.headers.get("content-length", 0)) > MOST_FILE_BYTES:
        raise too_large
    with path.open("wb") as stream:
        for block in response.iter_raw():
            stream.write(block)
            if stream.tell() > MOST_FILE_BYTES:
                raise too_large


def _check_content(path: Path) -> None:
    """Refuses an empty file, a web page, or a packed file that is cut off."""
    try:
        if len(archive_members(path)) > 1:
            return
        with InputFile(path).open() as stream, reading():
            start = stream.read(_BLOCK_BYTES)
            while stream.read(_BLOCK_BYTES):
                pass
    except InputError as error:
        raise _PassingError(error.cause) from error
    if not start.strip():
        raise _PassingError("the server sent an empty file.")
    if _WEB_PAGE.match(start[:4096]):
        raise _PassingError("the server sent a web page in its place, such as an error or a login form.")
