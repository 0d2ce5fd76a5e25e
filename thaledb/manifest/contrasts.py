"""The conditions of the sources, and the [[contrast]] tables that compare them."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import product

from ..loaders.errors import quoted, suggestion
from .document import Document, Section
from .keys import BadKeyError, ContrastKeys, NamesConditions, SourceKeys, marked_keys
from .vocabulary import ContrastRule, Vocabulary


def conditions_of(sources: Iterable[SourceKeys]) -> list[str]:
    """Lists the conditions that these sources name."""
    return [condition for source in sources for _, condition in _conditions_by_key(source)]


def check_conditions(source: SourceKeys, earlier: Sequence[SourceKeys], section: Section) -> None:
    """Refuses a condition that differs from an earlier one only in letter case: it would part replicates."""
    for (key, own), other in product(_conditions_by_key(source), conditions_of(earlier)):
        if other != own and other.casefold() == own.casefold():
            cause = f"another source has the condition {quoted(other)}. Write both alike, or name them apart."
            raise section.error(cause, key)


def read_contrasts(
    documents: Sequence[tuple[Document, Sequence[Mapping[str, object]]]],
    sources: Sequence[SourceKeys],
    vocabulary: Vocabulary,
) -> list[ContrastKeys]:
    """Reads the [[contrast]] tables of each document, and checks that some subject can compare each."""
    contrasts: dict[str, ContrastKeys] = {}
    for document, entries in documents:
        for index, entry in enumerate(entries):
            section = document.section("contrast", index)
            contrast = section.validate(vocabulary.contrast_keys, entry)
            if contrast.name in contrasts:
                raise section.error(f"there already is a contrast {quoted(contrast.name)}.", "name")
            with section.locating_errors():
                _check_contrast(contrast, sources, vocabulary.contrast_rules)
            contrasts[contrast.name] = contrast
    return list(contrasts.values())


def rests_on_files(
    contrast: ContrastKeys, sources: Sequence[SourceKeys], rules: Sequence[ContrastRule]
) -> bool:
    """Tells whether only the files can show that a contrast has its conditions, in a data check."""
    return any(source.has_conditions_in_files() for source in sources) and not any(
        rule.can_compare(contrast, sources) for rule in rules
    )


def _conditions_by_key(source: SourceKeys) -> list[tuple[str, str]]:
    values = {key: getattr(source, key) or [] for key, _ in marked_keys(source, NamesConditions)}
    return [
        (key, name)
        for key, value in values.items()
        for name in ([value] if isinstance(value, str) else value)
    ]


def _check_contrast(
    contrast: ContrastKeys, sources: Sequence[SourceKeys], rules: Sequence[ContrastRule]
) -> None:
    conditions, is_open = conditions_of(sources), rests_on_files(contrast, sources, rules)
    for key, condition in (("test", contrast.test), ("control", contrast.control)):
        if condition not in conditions and not is_open:
            hint = suggestion(condition, conditions)
            raise BadKeyError(key, f"no source has the condition {quoted(condition)}. {hint}".rstrip())
    if contrast.test == contrast.control:
        raise BadKeyError("control", "`test` and `control` are the same condition.")
    if not is_open and not any(rule.can_compare(contrast, sources) for rule in rules):
        needs = ", or ".join(dict.fromkeys(rule.needs for rule in rules))
        raise BadKeyError("control", f"these two conditions cannot be compared. That needs {needs}.")
    for rule in rules:
        if rule.check:
            rule.check(contrast, sources)
