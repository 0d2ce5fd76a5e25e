"""Reading a manifest with its includes."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..errors import ManifestError
from ..loaders.errors import quoted, suggestion
from ..loaders.io.limits import MOST_NESTING
from ..settings import Settings
from .contrasts import check_conditions, read_contrasts
from .document import Document, Section, read_document
from .keys import TopKeys
from .model import Manifest, Source
from .paths import find_files, relative
from .sources import Fetch, read_source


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
            source = read_source(entry, defaults, document, section, root.parent, fetch)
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


def _gather(
    path: Path, base: Path, documents: list[tuple[Document, TopKeys]], seen: set[Path], depth: int = 0
) -> dict[str, Any]:
    """Adds the manifest to `documents` after those that it includes, and gives the settings of them all."""
    seen.add(path.resolve())
    document = read_document(path, relative(path, base))
    for table in ("source", "contrast"):
        if isinstance(document.values.get(table), dict):
            raise document.whole().error(f"write [[{table}]], with double brackets.", table)
    top = document.whole().validate(TopKeys, document.values)
    inherited: dict[str, Any] = {}
    for included in find_files(top.include, path.parent, document.whole(), "include"):
        if included.resolve() in seen:
            continue
        if depth >= MOST_NESTING:
            raise document.whole().error(
                f"includes are nested deeper than the limit of {MOST_NESTING}.", "include"
            )
        for key, value in _gather(included, base, documents, seen, depth + 1).items():
            if inherited.setdefault(key, value) != value and key not in top.settings:
                cause = f"the included manifests disagree on `{key}`. Settle it under [settings] here."
                raise document.whole().error(cause, "include")
    document.section("settings").validate(Settings, inherited | top.settings)
    documents.append((document, top))
    return inherited | top.settings


def _check_marker_set(wanted: str | None, sources: Sequence[Source], section: Section, key: str) -> None:
    marker_sets = [source.name for source in sources if source.kind == "markers"]
    if wanted is not None and wanted not in marker_sets:
        cause = f"there is no markers source {quoted(wanted)}. {suggestion(wanted, marker_sets)}"
        raise section.error(cause, key)
