"""What is slow to make and depends only on thaledb's code, kept in `__pycache__` as Python keeps bytecode.

Nothing here is needed: where the folder cannot be written, or a file is damaged, the thing is made again.
"""

import hashlib
import secrets
from contextlib import suppress
from importlib.util import cache_from_source
from pathlib import Path

FOLDER = Path(cache_from_source(__file__)).parent


def read_kept(path: Path) -> bytes | None:
    """Returns what `keep` wrote, or None if the file is missing or damaged."""
    with suppress(OSError):
        checksum, _, content = path.read_bytes().partition(b"\n")
        if checksum == _checksum(content):
            return content
    return None


def keep(path: Path, content: bytes) -> None:
    """Writes a file whole or not at all."""
    draft = path.with_suffix(f".{secrets.token_hex(8)}")
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_bytes(_checksum(content) + b"\n" + content)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)


def keep_newest(folder: Path, pattern: str, count: int) -> None:
    """Removes all but the newest files whose names match."""
    with suppress(OSError):
        for path in sorted(folder.glob(pattern), key=lambda path: path.stat().st_mtime)[:-count]:
            path.unlink()


def _checksum(content: bytes) -> bytes:
    return hashlib.sha256(content).hexdigest().encode()
