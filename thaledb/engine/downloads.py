"""The copies of sources that a manifest gives by address, as DIR/downloads/ADDRESS/SHA256/NAME.

Each build records its copies, and the next one takes the same unless it is told to refresh. So a bad release
stops one rebuild only, and a rollback takes a release back.
"""

import re
import secrets
import shutil
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path, PurePosixPath
from urllib.parse import unquote, urlsplit

from ..errors import DownloadError
from .download_content import content_fault, have_same_content
from .fingerprints import file_sha256, fingerprint
from .progress import Progress

_OURS = re.compile(r"[0-9a-f]{32}")


@dataclass(frozen=True)
class Downloads:
    """The downloads of one rebuild."""

    folder: Path
    refresh: bool
    progress: Progress
    current: Mapping[str, str]
    """The `checksums` of the current build."""
    is_current_checked: bool = False
    """Whether the current build's copies are known to be whole. Earlier versions kept some that were not."""
    warnings: dict[str, str] = field(default_factory=dict)
    """By address."""
    _used: dict[tuple[str, str | None], Path] = field(default_factory=dict)

    def fetch(self, url: str, sha256: str | None) -> Path:
        """Returns a whole copy of the address, and downloads one if need be."""
        if (url, sha256) not in self._used:
            self._used[url, sha256] = self._fetch(url, sha256)
        return self._used[url, sha256]

    def checksums(self) -> dict[str, str]:
        """Returns the checksum of each address. A source without `sha256` goes by these, so its copy wins."""
        pinned_first = sorted(self._used, key=lambda key: key[1] is None)
        return {url: self._used[url, sha256].parent.name for url, sha256 in pinned_first}

    def prune(self, previous: Mapping[str, str]) -> None:
        """Keeps only the copies of this build, and those with the previous build's `checksums`."""
        copies = {path.parent for path in self._used.values()}
        copies |= {self.folder / fingerprint(url) / sha256 for url, sha256 in previous.items()}
        used = copies | {copy.parent for copy in copies}
        for address in self.folder.glob("*"):
            if _OURS.fullmatch(address.name):
                for folder in {address, *address.glob("*")} - used:
                    shutil.rmtree(folder, ignore_errors=True)

    def _fetch(self, url: str, sha256: str | None) -> Path:
        address = self.folder / fingerprint(url)
        checked = self.current.get(url) if self.is_current_checked else None
        copy = _newest_whole_copy(address, sha256 or self.current.get(url), checked)
        if copy and (sha256 or not self.refresh):
            return copy
        self.progress.say(f"Downloading {url}")
        try:
            return _new_copy(url, sha256, address, copy, self.progress)
        except DownloadError as error:
            if copy is None:
                raise DownloadError(f"{url} cannot be downloaded: {error}") from error
            day = datetime.fromtimestamp(copy.stat().st_mtime, UTC).date()
            self.warnings[url] = f"The cached copy of {day} was used, since it cannot be refreshed: {error}"
            return copy


def _newest_whole_copy(address: Path, sha256: str | None, checked: str | None) -> Path | None:
    """Finds a copy that is undamaged and complete. That with the checksum `checked` need not be unpacked."""
    copies = sorted(address.glob(f"{sha256 or '[0-9a-f]*'}/*"), key=lambda path: -path.stat().st_mtime_ns)
    undamaged = (path for path in copies if file_sha256(path) == path.parent.name)
    return next((path for path in undamaged if path.parent.name == checked or not content_fault(path)), None)


def _new_copy(url: str, sha256: str | None, address: Path, old: Path | None, progress: Progress) -> Path:
    """Downloads the address. If only its packing has changed, the old copy stays and nothing is rebuilt."""
    from .http_transfer import download

    # A loader may name what it reads after the file, so the copy keeps the name in the address.
    name = re.sub(r"[^\w.+ -]", "_", PurePosixPath(unquote(urlsplit(url).path)).name)[-60:].lstrip(".")
    draft = address / f"partial-{secrets.token_hex(4)}" / (name or "download")
    draft.parent.mkdir(parents=True)
    try:
        download(url, draft, sha256, progress)
        copy = address / file_sha256(draft) / draft.name
        if old and old != copy and have_same_content(old, draft):
            old.touch()
            return old
        copy.parent.mkdir(exist_ok=True)
        return draft.replace(copy)
    finally:
        shutil.rmtree(draft.parent, ignore_errors=True)
