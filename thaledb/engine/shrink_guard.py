"""The guard against publishing a store in which a source has lost most of its rows."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

from ..errors import ShrinkError
from ..manifest.model import Manifest, Source
from .fingerprints import fingerprint
from .summary import FileSummary

# Below this, a loss says little: it is as likely a list that someone has edited.
_FEWEST_ROWS_LOST = 20


def selections(manifest: Manifest) -> dict[str, str]:
    """Hashes what the manifest asks to be read of each source. Whoever changes that expects other rows."""
    return {
        source.name: fingerprint(
            [source.keys.kind, source.keys.path, source.keys.member], source.read_options.comparable()
        )
        for source in [*manifest.sources, *(each.source for each in manifest.missing)]
    }


def refuse_shrunk_sources(
    manifest: Manifest, files: Iterable[FileSummary], record: Mapping[str, Any]
) -> None:
    """Raises a ShrinkError if a source has far fewer rows than in the build of this record."""
    before, now = _rows(map(FileSummary._make, record["summary"]["files"])), _rows(files)
    asked_before, asked = record.get("selections", {}), selections(manifest)

    def has_shrunk(source: Source, key: tuple[str, str]) -> bool:
        lost = before[key] - now[key]
        is_same_selection = asked_before.get(source.name, asked[source.name]) == asked[source.name]
        return is_same_selection and lost >= _FEWEST_ROWS_LOST and lost > source.keys.max_shrink * before[key]

    causes = [
        f"{source.where}: it has shrunk from {before[key]:,} rows to {now[key]:,}, "
        f"by more than `max_shrink` = {source.keys.max_shrink:g}."
        for source in manifest.sources
        for key in now
        if key[0] == source.name and has_shrunk(source, key)
    ]
    causes += [
        f"{each.source.where}: the current build has {before[key]:,} rows of this optional source, "
        f"and the new one would lack it: {each.cause}"
        for each in manifest.missing
        if has_shrunk(each.source, key := (each.source.name, each.source.kind.name))
    ]
    if causes:
        raise ShrinkError("\n".join([*causes, "If that is right, repeat this command with --allow-shrink."]))


def _rows(files: Iterable[FileSummary]) -> Counter[tuple[str, str]]:
    """Counts rows by source and kind, so that a large side file cannot hide a loss in the others."""
    rows: Counter[tuple[str, str]] = Counter()
    for file in files:
        rows[file.source, file.kind] += file.rows_kept
    return rows
