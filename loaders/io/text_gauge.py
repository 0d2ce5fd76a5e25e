"""Holding text to the limits on its lines and cells as it passes, before any of it is decoded."""

import numpy as np

from . import limits
from .limits import IS_IT_RIGHT, LimitError, check_count, size_text

PIECE_BYTES = 1 << 20


class TextGauge:
    """Counts the lines and empty cells of a text as it is read, and refuses it once it is over a limit."""

    def __init__(self) -> None:
        self._bytes = self._lines = self._empty_lines = self._empty_cells = self._open_line_bytes = 0

    @property
    def is_mostly_empty(self) -> bool:
        """Whether more than half of the bytes so far are the separators of empty cells."""
        return 2 * self._empty_cells > self._bytes

    def add(self, data: bytes) -> None:
        """Counts the next bytes of the text, and checks the limits."""
        # A piece is shorter than the longest line, so only a line that spans pieces can be too long.
        for start in range(0, len(data), PIECE_BYTES):
            self._add_piece(data[start : start + PIECE_BYTES])

    def _add_piece(self, piece: bytes) -> None:
        self._bytes += len(piece)
        ends = [end for end in b"\n\r" if end in piece]
        self._open_line_bytes += min(map(piece.find, ends), default=len(piece))
        if self._open_line_bytes > limits.MOST_LINE_BYTES:
            cause = f"this line is longer than the limit of {size_text(limits.MOST_LINE_BYTES)}."
            raise LimitError(f"{cause} {IS_IT_RIGHT}", self._lines + 1)
        codes = np.frombuffer(piece, np.uint8)
        if ends:
            self._open_line_bytes = len(piece) - 1 - max(map(piece.rfind, ends))
            is_end = max((codes == end for end in ends), key=lambda found: int(np.count_nonzero(found)))
            self._lines += int(np.count_nonzero(is_end))
            # An empty line may hold one byte: the other half of its line end.
            self._empty_lines += int(np.count_nonzero(is_end[2:] & (is_end[1:-1] | is_end[:-2])))
        for separator in b"\t,;| ":
            if separator in piece:
                is_separator = codes == separator
                self._empty_cells += int(np.count_nonzero(is_separator[1:] & is_separator[:-1]))
        check_count(self._empty_lines, limits.MOST_EMPTY_LINES, "empty lines", "Remove them.")
        check_count(self._lines, limits.MOST_LINES, "lines", "Split the file, or keep only what is needed.")
        if self.is_mostly_empty:  # a large table may well have that many among its values
            remedy = "Remove the empty rows and columns."
            check_count(self._empty_cells, limits.MOST_EMPTY_CELLS, "empty cells", remedy)
