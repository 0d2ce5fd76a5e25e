"""The outlines of thaledb's SQL, kept in `__pycache__` as Python keeps its bytecode and Numba its loops.

Parsing would take a second of each rebuild. An outline is found by its statement's text and the version of
the parser, so none can be stale. Without a folder that can be written, all is parsed each time.
"""

import json
import secrets
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib.util import cache_from_source
from pathlib import Path

from .code_version import code_version
from .fingerprints import fingerprint
from .sql_outline import Outline, outline

Outliner = Callable[[str, str], Outline]

_FILE = Path(cache_from_source(__file__)).with_name("sql_outlines.json")


@contextmanager
def cached_outlines(path: Path = _FILE) -> Iterator[Outliner]:
    """Provides `outline` with a memory. If any statement was new, those that were asked for are saved."""
    version, saved = code_version(__name__), _read(path)
    asked: dict[str, Outline] = {}

    def remembering(statement: str, file_stem: str) -> Outline:
        key = fingerprint(version, statement, file_stem)
        asked[key] = saved.get(key) or outline(statement, file_stem)
        return asked[key]

    yield remembering
    if asked.keys() - saved.keys():
        _write(path, asked)


def _read(path: Path) -> dict[str, Outline]:
    """Returns the saved outlines, or none if the file is missing or damaged."""
    with suppress(OSError, ValueError, TypeError):
        checksum, outlines = json.loads(path.read_bytes())
        if checksum == fingerprint(outlines):
            return {key: Outline(*fields) for key, fields in outlines.items()}
    return {}


def _write(path: Path, outlines: dict[str, Outline]) -> None:
    draft = path.with_suffix(f".{secrets.token_hex(8)}")
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_text(json.dumps([fingerprint(outlines), outlines]), "ascii")
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
