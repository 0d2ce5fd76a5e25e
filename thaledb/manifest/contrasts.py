"""The [[contrast]] tables of a manifest and its includes."""

from collections.abc import Sequence
from typing import Any

from ..loaders.errors import quoted, suggestion
from .document import Document
from .keys import ContrastKeys


def read_contrasts(
    documents: Sequence[tuple[Document, list[dict[str, Any]]]], conditions: Sequence[str]
) -> list[ContrastKeys]:
    contrasts: dict[str, ContrastKeys] = {}
    for document, entries in documents:
        for index, entry in enumerate(entries):
            section = document.section("contrast", index)
            contrast = section.validate(ContrastKeys, entry)
            if contrast.name in contrasts:
                raise section.error(f"there already is a contrast {quoted(contrast.name)}.", "name")
            for key, condition in (("test", contrast.test), ("control", contrast.control)):
                if condition not in conditions:
                    hint = suggestion(condition, conditions)
                    raise section.error(
                        f"no source has the condition {quoted(condition)}. {hint}".rstrip(), key
                    )
            if contrast.test == contrast.control:
                raise section.error("`test` and `control` are the same condition.", "control")
            contrasts[contrast.name] = contrast
    return list(contrasts.values())
