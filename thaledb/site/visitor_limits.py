"""What one visitor's query or list may cost."""

from dataclasses import dataclass

MOST_UPLOAD_BYTES = 5_000_000
MOST_UNPACKED_BYTES = 50_000_000
MOST_IDENTIFIERS = 100_000
MOST_QUERY_CHARACTERS = 100_000
MOST_RESULT_BYTES = 50_000_000
ROWS_ON_A_PAGE = 500


@dataclass(frozen=True)
class Limits:
    """The time, memory and rows that one request may take, and how many may run at once."""

    seconds: float = 20
    memory_mb: int = 1000
    rows: int = 100_000
    at_once: int = 2
