"""Progress on standard error: bars on a terminal, a line for each stage in a log."""

import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

Item = TypeVar("Item")


@dataclass(frozen=True)
class Progress:
    shown: bool

    def say(self, message: str) -> None:
        if self.shown:
            print(message, file=sys.stderr)

    def track(self, items: Sequence[Item], stage: str) -> Iterable[Item]:
        if not self.shown or not items:
            return items
        if not sys.stderr.isatty():
            print(f"{stage} ({len(items)})", file=sys.stderr)
            return items
        from rich.console import Console
        from rich.progress import track

        return track(items, f"{stage:<20}", console=Console(stderr=True))
