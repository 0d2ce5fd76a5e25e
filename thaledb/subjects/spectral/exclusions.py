"""Which proteins of a search are decoys or contaminants."""

import re
from collections.abc import Sequence

from ...loaders.identifiers import exclusion_patterns
from ...loaders.options import IdentifierSettings
from ...loaders.spectral.psms.matches import Mark


class Exclusions:
    """Tells decoys and contaminants from the proteins of the sample, by their names."""

    def __init__(self, settings: IdentifierSettings) -> None:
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
        """Marks a match or a group by its proteins. One protein of the sample makes it the sample's."""
        marks = set(map(self.mark, names))
        return Mark.NONE if Mark.NONE in marks or not marks else max(marks)

    def add_contaminants(self, names: Sequence[str]) -> None:
        self._marks |= {name: Mark.CONTAMINANT for name in names if self.mark(name) is Mark.NONE}
