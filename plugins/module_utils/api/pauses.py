"""How long to pause between polls and between retries."""

from __future__ import annotations

import email.utils
import re
import time

FIRST_POLL_PAUSE = 0.1
FIRST_RETRY_PAUSE = 0.5
LONGEST_PAUSE = 5.0
LONGEST_RETRY_AFTER = 60.0
REREADS = 5  # of a change that does not show yet: about eight seconds in all


def before_retry(attempt: int) -> float:
    return min(FIRST_RETRY_PAUSE * 2.0 ** min(attempt, 16), LONGEST_PAUSE)


def before_reread(attempt: int) -> float:
    return before_retry(attempt) / 2


def asked_for(retry_after: str, server_date: str) -> float:
    """The seconds in a Retry-After header, within our limit. A date counts by the server's clock."""
    if re.fullmatch("[0-9]+", retry_after.strip()):
        seconds = float(retry_after)
    else:
        seconds = (_moment(retry_after) or 0.0) - (_moment(server_date) or time.time())
    return min(max(seconds, 0.0), LONGEST_RETRY_AFTER)


def _moment(http_date: str) -> float | None:
    try:
        return email.utils.parsedate_to_datetime(http_date).timestamp()
    except (TypeError, ValueError, OverflowError):
        return None


class Patience:
    """Growing pauses, and the time that has passed since the last progress."""

    def __init__(self) -> None:
        self.renew()

    def renew(self) -> None:
        self._since = time.monotonic()
        self._pause = FIRST_POLL_PAUSE

    @property
    def waited(self) -> float:
        return time.monotonic() - self._since

    def pause(self, limit: float) -> bool:
        """Sleep before the next poll. False once `limit` seconds are up."""
        left = limit - self.waited
        if left <= 0:
            return False
        time.sleep(min(self._pause, left))
        self._pause = min(self._pause * 1.6, LONGEST_PAUSE)
        return True
