"""Getting one file over HTTP, whole or not at all, in one answer or page by page."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import httpx

from ..errors import DownloadError
from ..loaders.errors import InputError
from ..loaders.io.files import InputFile, archive_members
from ..loaders.io.limits import MOST_FILE_BYTES
from ..version import VERSION
from .download_content import content_fault, is_blank
from .fingerprints import file_sha256
from .joined_pages import JoinedPages, has_lines, stated_total
from .page_links import next_page
from .progress import Progress
from .retries import BusyError, PassingError, retry_after, with_retries

PAUSES_S = (1, 4)
MOST_PAGES = 20_000

_TIMEOUT = httpx.Timeout(120, connect=20)
_PASSING_STATUSES = {408, 425, 500, 502, 503, 504}
# Unencoded, so that a checksum is that of the file as it is published.
_HEADERS = {"accept-encoding": "identity", "user-agent": f"thaledb/{VERSION}"}
_PAGES_BETWEEN_NEWS = 20


def download(url: str, path: Path, sha256: str | None, progress: Progress) -> None:
    """Saves the address as a file, with retries. A DownloadError gives the cause alone.

    One answer is saved as it came. Several pages are saved as one unpacked text.
    """
    with (
        _explaining_errors(),
        httpx.Client(headers=_HEADERS, timeout=_TIMEOUT, follow_redirects=True) as client,
    ):
        _Transfer(client, path, progress).run(httpx.URL(url))
    if sha256 and (found := file_sha256(path)) != sha256:
        raise DownloadError(f"its SHA-256 is {found}, but the manifest says {sha256}.")


@dataclass(frozen=True)
class _Transfer:
    """One download, of which each page has its own tries."""

    client: httpx.Client
    path: Path
    progress: Progress
    pages: JoinedPages = field(default_factory=JoinedPages)

    def run(self, url: httpx.URL) -> None:
        asked = {url}
        while following := self._get_with_retries(url):
            if following in asked:
                raise DownloadError(f"its pages run in a loop: page {len(asked)} links to an earlier one.")
            if len(asked) >= MOST_PAGES:
                raise DownloadError(f"it has more pages than the limit of {MOST_PAGES:,}.")
            if len(asked) % _PAGES_BETWEEN_NEWS == 0:
                self.progress.say(f"  {len(asked):,} pages so far")
            asked.add(url := following)

    def _get_with_retries(self, url: httpx.URL) -> httpx.URL | None:
        try:
            return with_retries(lambda: self._get(url), PAUSES_S, self.progress)
        except DownloadError as error:
            if self.pages.n_pages:
                raise DownloadError(f"at page {self.pages.n_pages + 1}, {error}") from error
            raise

    def _get(self, url: httpx.URL) -> httpx.URL | None:
        """Adds one answer to the file, and returns the address of the next page if there is one."""
        answer, is_first = self.path.with_name(f"{self.path.name}.page"), not self.pages.n_pages
        with _explaining_errors(), self.client.stream("GET", url) as response:
            _save(response, answer)
        following = next_page(response)
        # Without a header, a last page may rightly be empty. The count of rows tells.
        if (fault := content_fault(answer)) and (is_first or following or not is_blank(answer)):
            raise PassingError(fault)
        if is_first and not following:
            if stated_total(response.headers) is not None and has_lines(page := _unpacked(answer)):
                self.pages.add(page, response.headers, is_last=True)
            answer.replace(self.path)
            return None
        rows = self.pages.add(_unpacked(answer), response.headers, is_last=not following)
        with self.path.open("ab") as joined:
            _check_size(joined.tell() + len(rows))
            joined.write(rows)
        return following


@contextmanager
def _explaining_errors() -> Iterator[None]:
    try:
        yield
    except (httpx.TimeoutException, httpx.NetworkError, httpx.RemoteProtocolError) as error:
        raise PassingError(f"the connection failed ({error or type(error).__name__}).") from error
    except (httpx.HTTPError, httpx.InvalidURL, ValueError, ImportError) as error:  # the last two: a bad proxy
        raise DownloadError(f"the request failed ({error}).") from error


def _save(response: httpx.Response, path: Path) -> None:
    if (status := response.status_code) != 200:
        cause = f"the server answered {status} {response.reason_phrase}."
        wait_s = retry_after(response.headers)
        if status == 429 or (status == 503 and wait_s is not None):
            raise BusyError(cause, wait_s)
        raise PassingError(cause) if status in _PASSING_STATUSES else DownloadError(cause)
    _check_size(int(response.headers.get("content-length", 0)))
    with path.open("wb") as stream:
        for block in response.iter_raw():
            stream.write(block)
            _check_size(stream.tell())


def _check_size(size: int) -> None:
    if size > MOST_FILE_BYTES:
        raise DownloadError(f"it is larger than the limit of {MOST_FILE_BYTES / 1e9:,.0f} GB.")


def _unpacked(path: Path) -> bytes:
    """Returns the content of an answer. An archive of several files stays as it is."""
    try:
        return path.read_bytes() if len(archive_members(path)) > 1 else InputFile(path).read()
    except InputError as error:
        raise DownloadError(error.cause) from error
