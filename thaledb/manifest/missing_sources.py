"""Leaving out the optional sources that cannot be had, and all that would be wrong without them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from ..errors import DownloadError, ManifestError, ThaledbError
from ..loaders.errors import quoted
from ..loaders.options import Keys
from .contrasts import conditions_of, rests_on_files
from .document import Section
from .keys import ContrastKeys, NamesSource, SourceKeys, marked_keys
from .model import Manifest, MissingSource, Source
from .vocabulary import Vocabulary


def without_missing_sources(
    manifest: Manifest, sections: Mapping[str, Section], settings_section: Section, vocabulary: Vocabulary
) -> Manifest:
    """Moves each source that is not to be had from `sources` to `missing`, with those that need it.

    `sections` are those of the sources, by name. It is an error if what is left would not mean the same.
    """
    causes = {source.name: source.unavailable for source in manifest.sources if source.unavailable}
    if not causes:
        return manifest
    is_outage = any(source.keys.url for source in manifest.sources if source.unavailable)
    error_type: type[ThaledbError] = DownloadError if is_outage else ManifestError

    while found := next(_unmet_needs(manifest.sources, causes), None):
        source, key, needed = found
        cause = f"it needs the source {quoted(needed)}, which is missing"
        if not source.keys.optional:
            raise error_type(str(sections[source.name].error(f"{cause}: {causes[needed]}", key)))
        causes[source.name] = f"{cause}."
    kept = [source for source in manifest.sources if source.name not in causes]
    if not kept:
        lines = [f"{source.where}: {causes[source.name]}" for source in manifest.sources]
        raise error_type("\n".join([*lines, "No source is left to build a store from."]))
    for key, name in _defaults(manifest.settings, manifest.sources, kept):
        if name in causes:
            cause = (
                f"the source {quoted(name)} is the store's `{key}`, so it cannot be left out: another would "
                f"take its place and change the results. Name another in `{key}`, or mend this: "
                f"{causes[name]}"
            )
            section = settings_section if getattr(manifest.settings, key) else sections[name]
            raise error_type(str(section.error(cause, key)))

    declared = [source.keys for source in manifest.sources]
    missing = [
        MissingSource(
            source,
            causes[source.name],
            [each.name for each in manifest.contrasts if _may_feed(source.keys, each, declared, vocabulary)],
        )
        for source in manifest.sources
        if source.name in causes
    ]
    left_out = {name for each in missing for name in each.contrasts}
    contrasts = [contrast for contrast in manifest.contrasts if contrast.name not in left_out]
    return replace(manifest, sources=kept, contrasts=contrasts, missing=missing)


def _unmet_needs(sources: Sequence[Source], causes: Mapping[str, str]) -> Iterator[tuple[Source, str, str]]:
    """Yields each remaining source that names a missing one, with the key that does and the name."""
    for source in sources:
        named = [("needs", name) for name in source.keys.needs]
        named += [(key, getattr(source.keys, key)) for key, _ in marked_keys(source.keys, NamesSource)]
        yield from (
            (source, key, name) for key, name in named if name in causes and source.name not in causes
        )


def _defaults(
    settings: Keys, declared: Sequence[Source], kept: Sequence[Source]
) -> Iterator[tuple[str, str]]:
    """Yields each setting that chooses among sources of a kind that the store has, and its choice.

    Where the setting is not given, the choice is the first of the kind.
    """
    for key, mark in marked_keys(settings, NamesSource):
        if any(source.kind.name == mark.kind for source in kept):
            first = next(source.name for source in declared if source.kind.name == mark.kind)
            yield key, getattr(settings, key) or first


def _may_feed(
    source: SourceKeys, contrast: ContrastKeys, declared: Sequence[SourceKeys], vocabulary: Vocabulary
) -> bool:
    """Tells whether a contrast may rest on a source. With fewer replicates it would be another test."""
    if {contrast.test, contrast.control} & set(conditions_of([source])):
        return True
    return source.has_conditions_in_files() and rests_on_files(contrast, declared, vocabulary.contrast_rules)
