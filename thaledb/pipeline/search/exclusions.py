"""Which proteins of a search are decoys or contaminants."""

import re
from collections.abc import Sequence

from ...loaders.identifiers import exclusion_patterns
from ...loaders.options import IdentifierSettings
from ...loaders.spectral.psms.matches import Mark
from .parts import Keys


class Exclusions:
    def __init__(self, keys: Keys) -> None:
        settings = IdentifierSettings(**{key: keys[key] for key in IdentifierSettings.model_fields})
        patterns = exclusion_patterns(settings)
        self._patterns = {
            Mark.DECOY: re.compile(patterns["decoys"]),
            Mark.CONTAMINANT: re.compile(patterns["contaminants"]),
        }
        self._marks: dict[str, Mark] = {}

    def mark(self, name: str) -> Mark:
        if name not in self._marks:
            fitting = (mark for mark, pattern in self._patterns.items() if pattern.match(name))
            self._marks[name] = next(fitting, Mark.NONE)
        return self._marks[name]

    def mark_of_all(self, names: Sequence[str]) -> Mark:
        """One protein of the sample among them makes it the sample's."""
        marks = set(map(self.mark, names))
        return Mark.NONE if Mark.NONE in marks or not marks else max(marks)

    def add_contaminants(self, names: Sequence[str]) -> None:
        self._marks |= {name: Mark.CONTAMINANT for name in names if self.mark(name) is Mark.NONE}
