"""A manifest with its includes, as checked sources and settings."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..errors import DownloadError, ManifestError
from ..loaders.errors import InputError, listed, quoted, suggestion
from ..loaders.files import InputFile, path_text
from ..loaders.options import ReadOptions
from ..loaders.psms.recognition import companions
from ..loaders.registry import KINDS, SIDE_KINDS
from ..settings import Settings
from .contrasts import check_conditions, read_contrasts
from .document import Document, Section, read_document
from .keys import ContrastKeys, SourceKeys, TopKeys, source_keys
from .mixtures import check_mixture
from .paths import find_files, open_archive

Fetch = Callable[[str, str | None], Path]
"""From an address and its checksum to a file."""


@dataclass(frozen=True)
class Source:
    name: str
    kind: str
    files: Sequence[InputFile]
    side_files: Mapping[str, Sequence[InputFile]]
    """The files that it names beside its own, by key."""
    keys: dict[str, Any]
    """Every key in force: the source's own, else the store's setting, else the default."""
    manifest: str

    @property
    def read_options(self) -> ReadOptions:
        model = KINDS[self.kind].options
        return model.model_validate({key: self.keys[key] for key in model.model_fields})

    @property
    def where(self) -> str:
        return f"{self.manifest}, source {quoted(self.name)}"


@dataclass(frozen=True)
class Manifest:
    path: Path
    title: str
    settings: Settings
    sources: Sequence[Source]
    contrasts: Sequence[ContrastKeys]
    download_warnings: Mapping[str, str] = field(default_factory=dict)
    """By address."""

    @property
    def name(self) -> str:
        return _relative(self.path, self.path.parent)

    @property
    def simulated(self) -> bool:
        return any(source.keys["simulated"] for source in self.sources)

    def shown_path(self, file: InputFile, url: str | None = None) -> str:
        path = url or _relative(file.path, self.path.parent)
        return f"{path}/{file.member}" if file.member else path


def read_manifest(path: str | os.PathLike[str], fetch: Fetch | None = None) -> Manifest:
    """Without `fetch`, a source that has a `url` has no files."""
    root = Path(path)
    if not root.is_file():
        raise ManifestError(
            f"{root}: there is no such manifest file. `thaledb init DIR` writes one to start from."
        )
    documents: list[tuple[Document, TopKeys]] = []
    values = _gather(root, root.parent, documents, set())
    root_document, top = documents[-1]
    settings = root_document.section("settings").validate(Settings, values)

    sources: dict[str, Source] = {}
    wanted_sets: list[tuple[str | None, Section, str]] = []
    for document, keys in documents:
        for index, entry in enumerate(keys.source):
            name = entry.get("name")
            section = document.section("source", index, name if isinstance(name, str) else None)
            defaults = {**settings.model_dump(), "simulated": keys.simulated}
            source = _source(entry, defaults, document, section, root.parent, fetch)
            if source.name in sources:
                raise section.error(
                    f"{sources[source.name].manifest} already has a source of this name.", "name"
                )
            check_conditions(source.keys, [each.keys for each in sources.values()], section)
            sources[source.name] = source
            wanted_sets += [(source.keys.get(key), section, key) for key in ("markers", "predicted")]
    if not sources:
        raise ManifestError(f"{root_document.name}: there are no sources. Add a [[source]] table for each.")
    wanted_sets.append((settings.default_markers, root_document.section("settings"), "default_markers"))
    for wanted, section, key in wanted_sets:
        _check_marker_set(wanted, list(sources.values()), section, key)
    entries = [(document, keys.contrast) for document, keys in documents]
    contrasts = read_contrasts(entries, [source.keys for source in sources.values()])
    return Manifest(root, top.title, settings, list(sources.values()), contrasts)


def _relative(path: Path, folder: Path) -> str:
    return path_text(os.path.relpath(path, folder))


def _gather(
    path: Path, base: Path, documents: list[tuple[Document, TopKeys]], seen: set[Path]
) -> dict[str, Any]:
    """Adds the manifest to `documents` after those that it includes, and gives the settings of them all."""
    seen.add(path.resolve())
    document = read_document(path, _relative(path, base))
    for table in ("source", "contrast"):
        if isinstance(document.values.get(table), dict):
            raise document.whole().error(f"write [[{table}]], with double brackets.", table)
    top = document.whole().validate(TopKeys, document.values)
    inherited: dict[str, Any] = {}
    for included in find_files(top.include, path.parent, document.whole(), "include"):
        if included.resolve() in seen:
            continue
        for key, value in _gather(included, base, documents, seen).items():
            if inherited.setdefault(key, value) != value and key not in top.settings:
                cause = f"the included manifests disagree on `{key}`. Settle it under [settings] here."
                raise document.whole().error(cause, "include")
    document.section("settings").validate(Settings, inherited | top.settings)
    documents.append((document, top))
    return inherited | top.settings


def _source(
    entry: dict[str, Any],
    defaults: dict[str, Any],
    document: Document,
    section: Section,
    base: Path,
    fetch: Fetch | None,
) -> Source:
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

    folder = document.path.parent.absolute()  # a cluster's workers start elsewhere
    files = []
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
            raise section.error(error.located(keys["url"] or _relative(path, base)), "path") from error
    files = list(dict.fromkeys(files))
    standards = keys.get("standards")
    side_paths = {
        "fasta": keys.get("fasta", []),
        "spectra": keys.get("spectra", []),
        "standards": [standards["path"]] if standards else [],
        "whitelist": [keys["whitelist"]] if keys.get("whitelist") else [],
    }
    side_files = {
        key: [InputFile(path) for path in find_files(patterns, folder, section, key)]
        for key, patterns in side_paths.items()
    }
    if kind == "sec":
        keys["condition"] = keys["condition"] or keys["name"]
        for key, found in (("path", files), ("standards", side_files["standards"])):
            if len(found) > 1:
                cause = f"a sec source is one run, but `{key}` gives {listed(file.name for file in found)}."
                raise section.error(f"{cause} Give each run a source, and replicates one `condition`.", key)
    return Source(keys["name"], kind, files, side_files, keys, document.name)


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


def _check_marker_set(wanted: str | None, sources: Sequence[Source], section: Section, key: str) -> None:
    marker_sets = [source.name for source in sources if source.kind == "markers"]
    if wanted is not None and wanted not in marker_sets:
        cause = f"there is no markers source {quoted(wanted)}. {suggestion(wanted, marker_sets)}"
        raise section.error(cause, key)
