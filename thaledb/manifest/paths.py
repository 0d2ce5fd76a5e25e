"""From the paths and globs of a manifest to files."""

import glob
import os
from collections.abc import Sequence
from fnmatch import fnmatchcase
from pathlib import Path

from ..loaders.errors import listed, quoted, suggestion
from ..loaders.io.files import InputFile, archive_members, is_clutter, path_text
from .document import Section


def find_files(patterns: Sequence[str], folder: Path, section: Section, key: str) -> list[Path]:
    """Sorted within each pattern, so that builds do not depend on the file system's order."""
    found: dict[Path, Path] = {}
    for pattern in patterns:
        try:
            matches = _matches(pattern, folder)
        except (OSError, ValueError, RuntimeError) as error:
            raise section.error(f"{quoted(pattern)} cannot be looked up: {error}.", key) from error
        if not matches:
            raise section.error(_why_nothing(pattern, folder), key)
        for path in matches:
            found.setdefault(path.resolve(), path)
    return list(found.values())


def why_no_files(patterns: Sequence[str], folder: Path) -> str | None:
    """Returns why, if none of the patterns matches a file. A link that leads nowhere is no file."""
    try:
        if any(
            (folder / each).is_dir() or any(map(Path.exists, _matches(each, folder))) for each in patterns
        ):
            return None
    except (OSError, ValueError, RuntimeError):  # for `find_files` to report
        return None
    return _why_nothing(patterns[0], folder)


def open_archive(path: Path, member: str | None, whole: bool, section: Section) -> list[InputFile]:
    """The file itself, or the members of it that the source means."""
    members = archive_members(path)
    if member is None:
        if len(members) <= 1:
            return [InputFile(path)]
        if not whole:
            cause = f'{path.name} holds {listed(members)}. Choose with `member = "..."`, which may be a glob.'
            raise section.error(cause, "path")
        return [InputFile(path, name) for name in members]
    chosen = [name for name in members if member in (name, Path(name).name) or fnmatchcase(name, member)]
    if not chosen:
        holds = f"It holds {listed(members)}." if members else "It is not a zip archive."
        raise section.error(f"{path.name} has no member {quoted(member)}. {holds}", "member")
    return [InputFile(path, name) for name in chosen]


def relative(path: Path, folder: Path) -> str:
    return path_text(os.path.relpath(path, folder))


def _matches(pattern: str, folder: Path) -> list[Path]:
    written = Path(pattern).expanduser() if pattern.startswith("~/") else Path(pattern)
    if (folder / written).is_file():  # a name may hold brackets without being a glob
        return [folder / written]
    # Path.glob would not take an absolute pattern.
    paths = [folder / name for name in sorted(glob.glob(str(written), root_dir=folder, recursive=True))]  # noqa: PTH207
    # A broken link stays, to fail by name instead of shrinking the source unnoticed.
    return [path for path in paths if (path.is_file() or not path.exists()) and not is_clutter(path.name)]


def _why_nothing(pattern: str, folder: Path) -> str:
    path = folder / pattern
    if path.is_dir():
        return f'{quoted(pattern, 200)} is a folder. For the files in it, write "{pattern.rstrip("/")}/*".'
    if "\\" in pattern or not pattern.isprintable():
        return f"no file matches {pattern!r}. Write paths with / instead of \\."
    cause = f"no file matches {quoted(pattern, 200)}. Paths are relative to the manifest."
    neighbours = [neighbour.name for neighbour in path.parent.glob("*")]
    hint = suggestion(path.name, neighbours)
    return f"{cause} {hint}" if hint.startswith("Did") else cause
