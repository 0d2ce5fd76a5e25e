"""All that a manifest may say, gathered from the subjects."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from pydantic import create_model

from ..errors import DeclarationError
from ..loaders.options import Group, Keys
from .keys import ContrastKeys, GuardSettings, SourceKeys
from .kinds import Kind


@dataclass(frozen=True)
class ContrastRule:
    """When a subject can compare two conditions."""

    needs: str
    """What it takes, for the error when no subject can: "runs of both"."""
    can_compare: Callable[[ContrastKeys, Sequence[SourceKeys]], bool]
    keys: type[Keys] | None = None
    """Further keys of a [[contrast]]. Each is also a column of the table `contrast`."""
    check: Callable[[ContrastKeys, Sequence[SourceKeys]], None] | None = None
    """Raises a BadKeyError if those keys do not go with the sources."""


@dataclass(frozen=True)
class Vocabulary:
    """The kinds, settings and keys of contrasts that a manifest is checked against."""

    kinds: Mapping[str, Kind[Any]]
    setting_groups: Sequence[type[Keys]]
    contrast_rules: Sequence[ContrastRule]

    @cached_property
    def settings(self) -> type[GuardSettings]:
        """The model of [settings]."""
        return _joined("Settings", GuardSettings, self.setting_groups)

    @cached_property
    def contrast_keys(self) -> type[ContrastKeys]:
        """The model of a [[contrast]]."""
        return _joined("Contrast", ContrastKeys, [rule.keys for rule in self.contrast_rules if rule.keys])


def _joined(name: str, base: type[Group], groups: Sequence[type[Keys]]) -> type[Group]:
    """Makes one model of several groups of keys, of which no two may declare the same key."""
    declared_by: dict[str, type] = {}
    all_groups: list[type[Keys]] = [base, *groups]
    for group in all_groups:
        for key in group.model_fields:
            *_, first = (each for each in group.mro() if key in getattr(each, "model_fields", ()))
            if (other := declared_by.setdefault(key, first)) is not first:
                raise DeclarationError(f"Both {other.__name__} and {first.__name__} declare the key `{key}`.")
    bases: Any = tuple(reversed(all_groups))  # pydantic lists the last base's keys first
    model: type[Group] = create_model(name, __base__=bases)
    return model
