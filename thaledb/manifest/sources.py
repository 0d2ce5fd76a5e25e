"""One [[source]] table: its keys in force, and its files."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from ..errors import DownloadError
from ..loaders.errors import InputError, listed, quoted, suggestion
from ..loaders.io.files import InputFile
from ..loaders.registry import KINDS, SIDE_KINDS
from ..loaders.spectral.psms.recognition import companions
from ..settings import Settings
from .document import Document, Section
from .keys import SourceKeys, source_keys
from .mixtures import check_mixture
from .model import Source
from .paths import find_files, open_archive, relative

Fetch = Callable[[str, str | None], Path]
"""From an address and its checksum to a file."""


def read_source(
    entry: dict[str, Any],
    defaults: dict[str, Any],
    document: Document,
    section: Section,
    base: Path,
    fetch: Fetch | None,
) -> Source:
    keys = _keys_in_force(entry, defaults, section)
    folder = document.path.parent.absolute()  # a cluster's workers start elsewhere
    files, side_files = _files(keys, folder, base, section, fetch), _side_files(keys, folder, section)
    if keys["kind"] == "sec":
        keys["condition"] = keys["condition"] or keys["name"]
        for key, found in (("path", files), ("standards", side_files["standards"])):
            if len(found) > 1:
                cause = f"a sec source is one run, but `{key}` gives {listed(file.name for file in found)}."
                raise section.error(f"{cause} Give each run a source, and replicates one `condition`.", key)
    return Source(keys["name"], keys["kind"], files, side_files, keys, document.name)


def _keys_in_force(entry: dict[str, Any], defaults: dict[str, Any], section: Section) -> dict[str, Any]:
    kind = entry.get("kind")
    if kind is None:  # reports it as missing, or misspelt
        unknown = [key for key in entry if not any(key in source_keys(name).model_fields for name in KINDS)]
        section.validate(
            SourceKeys, {key: entry[key] for key in entry if key in (*SourceKeys.model_fields, *unknown)}
        )
    if not isinstance(kind, str) or kind not in KINDS:
        raise section.error(
            f"{quoted(str(kind))} is not a kind of source. {suggestion(str(kind), KINDS)}", "kind"
        )
    model = source_keys(kind)
    for key in sorted(entry.keys() & Settings.model_fields.keys() - model.model_fields.keys()):
        raise section.error(f"{quoted(key)} is not a key here. Put it under [settings].", key)
    inherited = {key: value for key, value in defaults.items() if key in model.model_fields}
    keys = section.validate(model, inherited | entry).model_dump()
    _check_source(keys, section)
    return keys


def _files(
    keys: dict[str, Any], folder: Path, base: Path, section: Section, fetch: Fetch | None
) -> list[InputFile]:
    kind, files = keys["kind"], []
    try:
        downloaded = [fetch(keys["url"], keys["sha256"])] if fetch and keys["url"] else []
    except DownloadError as error:
        raise DownloadError(str(section.error(str(error), "url"))) from error
    for path in find_files(keys["path"], folder, section, "path") + downloaded:
        try:
            named = open_archive(path, keys["member"], KINDS[kind].whole_archives, section)
            files += named
            for file in named if kind in ("psms", "n15") else ():
                files += companions(file, with_groups=keys.get("groups") == "engine")
        except InputError as error:
            raise section.error(error.located(keys["url"] or relative(path, base)), "path") from error
    return list(dict.fromkeys(files))


def _side_files(keys: dict[str, Any], folder: Path, section: Section) -> dict[str, list[InputFile]]:
    standards = keys.get("standards")
    side_paths = {
        "fasta": keys.get("fasta", []),
        "spectra": keys.get("spectra", []),
        "standards": [standards["path"]] if standards else [],
        "whitelist": [keys["whitelist"]] if keys.get("whitelist") else [],
    }
    return {
        key: [InputFile(path) for path in find_files(patterns, folder, section, key)]
        for key, patterns in side_paths.items()
    }


def _check_source(keys: dict[str, Any], section: Section) -> None:
    choices = [("columns", keys["columns"], KINDS[keys["kind"]])]
    if keys.get("standards"):
        choices.append(("standards", keys["standards"]["columns"], SIDE_KINDS["standards"]))
    for key, columns, kind in choices:
        for role in columns:
            if role not in kind.layout.roles:
                cause = f"{quoted(role)} is not a key of `columns`. {suggestion(role, kind.layout.roles)}"
                raise section.error(cause, key)
    if keys["kind"] == "n15":
        check_mixture(keys, section)
    if keys["kind"] == "list" and keys["in_npas"]:
        raise section.error(
            "a list has no counts to merge into NPAS. Remove `in_npas`, or load `counts`.", "in_npas"
        )
