"""The outlines of thaledb's SQL, kept with the installation, since parsing them takes a second.

An outline is found by its statement's text and the version of the parser, so none can be stale.
"""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from .code_version import code_version
from .fingerprints import fingerprint
from .installation_cache import FOLDER, keep, read_kept
from .sql_outline import Outline, outline

Outliner = Callable[[str, str], Outline]

_FILE = FOLDER / "sql_outlines"


@contextmanager
def cached_outlines(path: Path = _FILE) -> Iterator[Outliner]:
    """Provides `outline` with a memory. If any statement was new, those that were asked for are saved."""
    version = code_version(__name__)
    saved = {key: Outline(*fields) for key, fields in json.loads(read_kept(path) or "{}").items()}
    asked: dict[str, Outline] = {}

    def remembering(statement: str, file_stem: str) -> Outline:
        key = fingerprint(version, statement, file_stem)
        asked[key] = saved.get(key) or outline(statement, file_stem)
        return asked[key]

    yield remembering
    if asked.keys() - saved.keys():
        keep(path, json.dumps(asked).encode())
