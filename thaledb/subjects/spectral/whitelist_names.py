"""The names that a source's whitelist gives its protein groups."""

import re
from collections.abc import Sequence

from ...loaders.errors import listed
from ...loaders.report import Report
from ...loaders.spectral.psms.matches import Mark
from .engine_files import EngineFile, tables_of
from .protein_groups import Group


def whitelist_names(
    groups: Sequence[Group], files: Sequence[EngineFile], is_mspc: bool, report: Report
) -> list[str | None]:
    """Finds each group's names in the whitelist.

    An entry must be a word of the group's text. MSpC takes any part of it, so that P1 finds P12.
    """
    names: list[list[str]] = [[] for _ in groups]
    entries = [row for table in tables_of(files, "whitelist") for row in table.to_pylist()]
    texts = [group.name if is_mspc else group.name.lower() for group in groups]
    unused = []
    for entry in entries:
        wanted = entry["identifier"] if is_mspc else entry["identifier"].lower()
        is_word_of = re.compile(rf"(?<![a-z0-9]){re.escape(wanted)}(?![a-z0-9])").search
        found = [
            number
            for number, text in enumerate(texts)
            if wanted in text and (is_mspc or is_word_of(text)) and groups[number].mark != Mark.DECOY
        ]
        for number in found:
            names[number].append(entry["name"])
        unused += [] if found else [entry["identifier"]]
    if unused:
        message = f"No protein group has these entries of the whitelist: {listed(unused)}."
        report.add("warning" if len(unused) == len(entries) else "info", message)
    return ["; ".join(dict.fromkeys(each)) or None for each in names]
