"""What a loader has to say about a file: notes, and the account of every row."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from .errors import InputError, counted

Level = Literal["info", "warning"]


@dataclass(frozen=True)
class Note:
    """One message about a file, with the number of rows that were left out for its reason."""

    level: Level
    message: str
    line: int | None = None
    rows_dropped: int = 0


@dataclass
class Report:
    """The number of rows that a loader read from one file, and its notes on them."""

    rows_read: int = 0
    notes: list[Note] = field(default_factory=list)

    @property
    def rows_kept(self) -> int:
        """The number of rows kept. It follows from the notes, so no row can go missing without one."""
        return self.rows_read - sum(note.rows_dropped for note in self.notes)

    def add(self, level: Level, message: str, line: int | None = None) -> None:
        self.notes.append(Note(level, message, line))

    def info(self, message: str, line: int | None = None) -> None:
        self.add("info", message, line)

    def warn(self, message: str, line: int | None = None) -> None:
        self.add("warning", message, line)

    def dropped(self, lines: Sequence[int] | NDArray[np.int64], reason: str, level: Level = "info") -> None:
        """Notes that the rows on these lines were left out, and refuses the file if no row remains."""
        if len(lines):
            self.dropped_from(int(lines[0]), len(lines), reason, level)

    def dropped_from(self, line: int, n_rows: int, reason: str, level: Level = "info") -> None:
        """Notes, as `dropped` does, that this many rows were left out, of which the first is on `line`."""
        if n_rows:
            self.notes.append(Note(level, f"{counted(n_rows, 'row')} left out: {reason}.", line, n_rows))
            if not self.rows_kept:
                reasons = " ".join(note.message for note in self.notes if note.rows_dropped)
                raise InputError(f"none of its rows can be used. {reasons}", line)
