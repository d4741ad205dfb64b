"""How long to pause between polls and between retries."""

from __future__ import annotations

import time

FIRST_POLL_PAUSE = 0.1
FIRST_RETRY_PAUSE = 0.5
LONGEST_PAUSE = 5.0


def before_retry(attempt: int) -> float:
    return min(FIRST_RETRY_PAUSE * 2.0 ** min(attempt, 16), LONGEST_PAUSE)


class Patience:
    """Growing pauses up to a time limit, which progress renews."""

    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        self.renew()

    def renew(self) -> None:
        self._deadline = time.monotonic() + self._seconds
        self._pause = FIRST_POLL_PAUSE

    def pause(self) -> bool:
        """Sleep before the next poll. False once the time is up."""
        left = self._deadline - time.monotonic()
        if left <= 0:
            return False
        time.sleep(min(self._pause, left))
        self._pause = min(self._pause * 1.6, LONGEST_PAUSE)
        return True
