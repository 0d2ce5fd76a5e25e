"""Trying a request again: soon after a failure, or when a busy server says to."""

import re
import time
from collections.abc import Callable, Mapping, Sequence
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from math import ceil
from typing import TypeVar

from ..errors import DownloadError
from .progress import Progress

Result = TypeVar("Result")

LONGEST_WAIT_S = 300
MOST_WAITING_S = 900
MOST_WAITS = 10
"""These three bound what a busy server may ask for one request."""

_TOLD_WAIT_S = 2


class PassingError(DownloadError):
    """A failure that is worth another try."""


class BusyError(PassingError):
    """A server's request to come back later, after `wait_s` seconds if it says when."""

    def __init__(self, cause: str, wait_s: int | None) -> None:
        super().__init__(cause)
        self.wait_s = wait_s


def with_retries(attempt: Callable[[], Result], pauses_s: Sequence[float], progress: Progress) -> Result:
    """Repeats a failed attempt after each of the pauses. A busy server's answers are counted apart."""
    pauses = list(pauses_s)
    waits: list[float] = []
    while True:
        try:
            return attempt()
        except BusyError as error:
            waits.append(wait := _next_wait(error, waits, pauses_s))
            if wait >= _TOLD_WAIT_S:
                progress.say(f"The server is busy: waiting {_duration(wait)} before trying again.")
            time.sleep(wait)
        except PassingError:
            if not pauses:
                raise
            time.sleep(pauses.pop(0))


def retry_after(headers: Mapping[str, str]) -> int | None:
    """Returns the seconds that Retry-After asks for, as a number or a date. None if it is neither."""
    value = headers.get("retry-after", "").strip()
    if re.fullmatch(r"[0-9]{1,30}(\.[0-9]*)?", value):
        return ceil(float(value))
    if (until := _http_date(value)) is None:
        return None
    now = _http_date(headers.get("date", "")) or datetime.now(UTC)  # the server's clock may not be ours
    return max(ceil((until - now).total_seconds()), 0)


def _next_wait(error: BusyError, waits: Sequence[float], pauses_s: Sequence[float]) -> float:
    """Returns how long to wait for a busy server, or raises a DownloadError if that is enough."""
    if error.wait_s is None:
        growing = [*pauses_s, *(pauses_s[-1] * factor for factor in (2, 4, 8))]
        if len(waits) < len(growing):
            return growing[len(waits)]
    elif error.wait_s > LONGEST_WAIT_S:
        raise DownloadError(
            f"{error} It asks to wait {_duration(error.wait_s)}, and thaledb waits "
            f"{_duration(LONGEST_WAIT_S)} at most. Try again then."
        ) from error
    elif len(waits) < MOST_WAITS and sum(waits) + error.wait_s <= MOST_WAITING_S:
        return max(error.wait_s, pauses_s[0])
    asks = f", and asks to wait {_duration(error.wait_s)} more" if error.wait_s else ""
    raise DownloadError(
        f"{error} It is still busy after {len(waits) + 1} tries{asks}. Try again later."
    ) from error


def _http_date(text: str) -> datetime | None:
    try:
        moment = parsedate_to_datetime(text)
    except (ValueError, OverflowError):
        return None
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)


def _duration(seconds: float) -> str:
    for unit, size in (("hours", 3600), ("minutes", 60)):
        if seconds >= 2 * size:
            return f"{seconds:.0f} s ({seconds / size:,.0f} {unit})"
    return f"{seconds:.0f} s"
