"""The conditions of the sources, and the [[contrast]] tables that compare them."""

from collections.abc import Sequence
from itertools import product
from typing import Any

from ..loaders.errors import quoted, suggestion
from .document import Document, Section
from .keys import ContrastKeys

Keys = dict[str, Any]

_CONDITION_KEYS = ("condition", "conditions", "light", "heavy")


def check_conditions(source: Keys, earlier: Sequence[Keys], section: Section) -> None:
    """A slip in letter case would part replicates: into two networks, or out of a contrast."""
    for key in _CONDITION_KEYS:
        for own, other in product(_named(source, key), _conditions(earlier)):
            if other != own and other.casefold() == own.casefold():
                cause = (
                    f"another source has the condition {quoted(other)}. Write both alike, or name them apart."
                )
                raise section.error(cause, key)


def read_contrasts(
    documents: Sequence[tuple[Document, list[Keys]]], sources: Sequence[Keys]
) -> list[ContrastKeys]:
    contrasts: dict[str, ContrastKeys] = {}
    for document, entries in documents:
        for index, entry in enumerate(entries):
            section = document.section("contrast", index)
            contrast = section.validate(ContrastKeys, entry)
            if contrast.name in contrasts:
                raise section.error(f"there already is a contrast {quoted(contrast.name)}.", "name")
            _check_contrast(contrast, sources, section)
            contrasts[contrast.name] = contrast
    return list(contrasts.values())


def _conditions(sources: Sequence[Keys]) -> list[str]:
    return [name for source in sources for key in _CONDITION_KEYS for name in _named(source, key)]


def _named(source: Keys, key: str) -> list[str]:
    value = source.get(key) or []
    return [value] if isinstance(value, str) else list(value)


def _check_contrast(contrast: ContrastKeys, sources: Sequence[Keys], section: Section) -> None:
    conditions, compared = _conditions(sources), {contrast.test, contrast.control}
    for key, condition in (("test", contrast.test), ("control", contrast.control)):
        if condition not in conditions:
            hint = suggestion(condition, conditions)
            raise section.error(f"no source has the condition {quoted(condition)}. {hint}".rstrip(), key)
    if len(compared) == 1:
        raise section.error("`test` and `control` are the same condition.", "control")
    in_light = [each["light"] for each in sources if {each.get("light"), each.get("heavy")} == compared]
    of_runs = _conditions([each for each in sources if each["kind"] == "sec"])
    of_samples = _conditions([each for each in sources if "conditions" in each])
    if not (in_light or compared.issubset(of_runs) or compared.issubset(of_samples)):
        raise section.error(
            "no 15N run mixes these two conditions, nor do both have SEC runs or samples.", "control"
        )
    if contrast.label_bias and len(set(in_light)) < 2:
        raise section.error("this needs 15N runs with each of the two conditions as `heavy`.", "label_bias")
