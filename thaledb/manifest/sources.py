"""One [[source]] table: its keys in force, and its files."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from ..errors import DownloadError
from ..loaders.errors import InputError, quoted, suggestion
from ..loaders.io.files import InputFile
from .document import Document, Section
from .keys import BadKeyError, SourceKeys
from .kinds import Kind
from .model import Source
from .paths import find_files, open_archive, relative, why_no_files
from .vocabulary import Vocabulary

Fetch = Callable[[str, str | None], Path]
"""From an address and its checksum to a file."""


def read_keys(
    entry: Mapping[str, object], defaults: Mapping[str, object], vocabulary: Vocabulary, section: Section
) -> SourceKeys:
    """Checks a source's keys against its kind, and fills in the others from `defaults`."""
    kind = _kind_of(entry, vocabulary, section)
    known = kind.keys.model_fields
    for key in sorted(entry.keys() & vocabulary.settings.model_fields.keys() - known.keys()):
        raise section.error(f"{quoted(key)} is not a key here. Put it under [settings].", key)
    inherited = {key: value for key, value in defaults.items() if key in known}
    keys: SourceKeys = section.validate(kind.keys, {**inherited, **entry}).with_defaults()
    with section.locating_errors():
        _check_columns(keys, kind)
        keys.check()
    return keys


def find_source_files(
    kind: Kind[Any], keys: SourceKeys, document: Document, section: Section, base: Path, fetch: Fetch | None
) -> Source:
    """Looks up the files that the keys name. Errors give paths from `base`.

    An optional source with no file to be had is returned without any, and says why.
    """
    folder = document.path.parent.absolute()  # a cluster's workers start elsewhere
    if keys.optional and keys.path and (cause := why_no_files(keys.path, folder)):
        return Source(kind, keys, [], {}, document.name, unavailable=cause)
    try:
        downloaded = [fetch(keys.url, keys.sha256)] if fetch and keys.url else []
    except DownloadError as error:
        if keys.optional:
            return Source(kind, keys, [], {}, document.name, unavailable=str(error))
        raise DownloadError(str(section.error(str(error), "url"))) from error
    files = _own_files(kind, keys, find_files(keys.path, folder, section, "path") + downloaded, base, section)
    side_files = {
        side.key: [InputFile(path) for path in find_files(side.paths(keys), folder, section, side.key)]
        for side in kind.side_files
    }
    if kind.check_files:
        with section.locating_errors():
            for key, found in {"path": files, **side_files}.items():
                kind.check_files(key, found)
    return Source(kind, keys, files, side_files, document.name)


def _kind_of(entry: Mapping[str, object], vocabulary: Vocabulary, section: Section) -> Kind[Any]:
    name, kinds = entry.get("kind"), vocabulary.kinds
    if name is None:  # reports it as missing, or misspelt
        of_some_kind = {key for kind in kinds.values() for key in kind.keys.model_fields}
        of_other_kinds = of_some_kind - SourceKeys.model_fields.keys()
        section.validate(SourceKeys, {key: entry[key] for key in entry if key not in of_other_kinds})
    if not isinstance(name, str) or name not in kinds:
        raise section.error(
            f"{quoted(str(name))} is not a kind of source. {suggestion(str(name), kinds)}", "kind"
        )
    return kinds[name]


def _check_columns(keys: SourceKeys, kind: Kind[Any]) -> None:
    choices = [("columns", keys.columns, kind.loader)]
    choices += [(side.key, side.options(keys).columns, side.loader) for side in kind.side_files]
    for key, columns, loader in choices:
        for role in columns:
            if role not in loader.layout.roles:
                hint = suggestion(role, loader.layout.roles)
                raise BadKeyError(key, f"{quoted(role)} is not a key of `columns`. {hint}")


def _own_files(
    kind: Kind[Any], keys: SourceKeys, paths: Sequence[Path], base: Path, section: Section
) -> list[InputFile]:
    files = []
    for path in paths:
        try:
            named = open_archive(path, keys.member, kind.whole_archives, section)
            files += named
            if kind.companions:
                files += [other for file in named for other in kind.companions(file, keys)]
        except InputError as error:
            raise section.error(error.located(keys.url or relative(path, base)), "path") from error
    return list(dict.fromkeys(files))
