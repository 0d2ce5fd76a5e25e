"""Reading a manifest with its includes."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ..errors import ManifestError
from ..loaders.errors import quoted, suggestion
from ..loaders.io.limits import MOST_NESTING
from ..loaders.options import Keys
from .contrasts import check_conditions, read_contrasts
from .document import Document, Section, read_document
from .keys import NamesSource, TopKeys, marked_keys
from .missing_sources import without_missing_sources
from .model import Manifest, Source
from .paths import find_files, relative
from .sources import Fetch, find_source_files, read_keys
from .vocabulary import Vocabulary


def read_manifest(
    path: str | os.PathLike[str], vocabulary: Vocabulary, fetch: Fetch | None = None
) -> Manifest:
    """Reads and checks a manifest, and finds its files. Without `fetch`, a source with a `url` has none."""
    root = Path(path)
    if not root.is_file():
        raise ManifestError(
            f"{root}: there is no such manifest file. `thaledb init DIR` writes one to start from."
        )
    includes = _Includes(root.parent, vocabulary)
    values = includes.gather(root)
    root_document, top = includes.documents[-1]
    settings = root_document.section("settings").validate(vocabulary.settings, values)

    sources: dict[str, Source] = {}
    sections: dict[str, Section] = {}
    for document, own in includes.documents:
        defaults = {**settings.model_dump(), "simulated": own.simulated}
        for index, entry in enumerate(own.source):
            name = entry.get("name")
            section = document.section("source", index, name if isinstance(name, str) else None)
            keys = read_keys(entry, defaults, vocabulary, section)
            source = find_source_files(
                vocabulary.kinds[keys.kind], keys, document, section, root.parent, fetch
            )
            if source.name in sources:
                raise section.error(
                    f"{sources[source.name].manifest} already has a source of this name.", "name"
                )
            check_conditions(keys, [each.keys for each in sources.values()], section)
            sources[source.name] = source
            sections[source.name] = section
    if not sources:
        raise ManifestError(f"{root_document.name}: there are no sources. Add a [[source]] table for each.")
    for source in sources.values():
        _check_named_sources(source.keys, list(sources.values()), sections[source.name])
        _check_needs(source, list(sources), sections[source.name])
    _check_named_sources(settings, list(sources.values()), root_document.section("settings"))
    entries = [(document, own.contrast) for document, own in includes.documents]
    contrasts = read_contrasts(entries, [source.keys for source in sources.values()], vocabulary)
    manifest = Manifest(root, top.title, settings, list(sources.values()), contrasts)
    return without_missing_sources(manifest, sections, root_document.section("settings"), vocabulary)


@dataclass
class _Includes:
    """A manifest's files, each after those that it includes."""

    base: Path
    vocabulary: Vocabulary
    documents: list[tuple[Document, TopKeys]] = field(default_factory=list)
    _seen: set[Path] = field(default_factory=set)

    def gather(self, path: Path, depth: int = 0) -> dict[str, object]:
        """Adds a manifest and those that it includes, and returns the settings of them all."""
        self._seen.add(path.resolve())
        document = read_document(path, relative(path, self.base))
        for table in ("source", "contrast"):
            if isinstance(document.values.get(table), dict):
                raise document.whole().error(f"write [[{table}]], with double brackets.", table)
        top = document.whole().validate(TopKeys, document.values)
        inherited: dict[str, object] = {}
        for included in find_files(top.include, path.parent, document.whole(), "include"):
            if included.resolve() in self._seen:
                continue
            if depth >= MOST_NESTING:
                raise document.whole().error(
                    f"includes are nested deeper than the limit of {MOST_NESTING}.", "include"
                )
            for key, value in self.gather(included, depth + 1).items():
                if inherited.setdefault(key, value) != value and key not in top.settings:
                    cause = f"the included manifests disagree on `{key}`. Settle it under [settings] here."
                    raise document.whole().error(cause, "include")
        document.section("settings").validate(self.vocabulary.settings, inherited | top.settings)
        self.documents.append((document, top))
        return inherited | top.settings


def _check_needs(source: Source, names: Sequence[str], section: Section) -> None:
    others = [name for name in names if name != source.name]
    for wanted in source.keys.needs:
        if wanted not in others:
            cause = f"there is no other source {quoted(wanted)}. {suggestion(wanted, others)}"
            raise section.error(cause.rstrip(), "needs")


def _check_named_sources(keys: Keys, sources: Sequence[Source], section: Section) -> None:
    for key, mark in marked_keys(keys, NamesSource):
        names = [source.name for source in sources if source.kind.name == mark.kind]
        if (wanted := getattr(keys, key)) is not None and wanted not in names:
            cause = f"there is no {mark.kind} source {quoted(wanted)}. {suggestion(wanted, names)}"
            raise section.error(cause, key)
