"""What one task shares: its client, its mode, and what it has done so far."""

from __future__ import annotations

import collections
import copy
import dataclasses
import threading
import time
from collections.abc import Mapping, Sequence
from typing import Any, Callable, TypeVar

from .api.client import Client
from .api.documents import Element, element, expect
from .api.errors import InputError
from .caching import cached_property
from .estate import Estate
from .secrecy import Secrecy

Item = TypeVar("Item")
Result = TypeVar("Result")

PROGRESS_INTERVAL = 5.0


class Session:
    def __init__(
        self, client: Client, options: Mapping[str, Any], check_mode: bool, report: Callable[[str], None] | None = None
    ) -> None:
        self.client = client
        self.estate = Estate(client)
        self.check_mode = check_mode
        self.strict = False  # whatever cannot be found or foreseen is an error
        self.strictness = "tenant_strict: false"  # how this module's users switch that off
        self.wait: bool = options.get("wait", True)
        self.wait_timeout: float = options.get("wait_timeout", 900)
        self.verify: bool = options.get("verify", True)
        self.batch_size: int = options.get("batch_size", 50)
        self.concurrency: int = options.get("concurrency", 4)
        self.chains_reads = True  # until the server shows that it does not
        self.writes = 0  # those that changed something, or may have
        self.request_ids: list[int] = []
        self.warnings: dict[str, None] = {}  # an ordered set
        self.secrets = Secrecy()
        self.secrets.learn(options)
        client.echoes.expect(self.secrets.values)
        self._report = report
        self._reported_at = time.monotonic()

    @cached_property
    def identity(self) -> Element:
        """The caller's <customer>, with the caller in it as <user>."""
        customer = expect(self.client.get(element("identity")), "identity/customer")
        expect(customer, "name")
        expect(customer, "user/name")
        return customer

    def warn(self, message: str) -> None:
        self.warnings[message] = None

    def lacks(self, problem: str, cure: str) -> None:
        """Fail for want of something that an earlier task could supply. In check mode none has yet, so only warn."""
        if self.strict or not self.check_mode:
            raise InputError(f"{problem} {cure}")
        self.warn(f"{problem} Check mode assumes that an earlier task sees to that.")

    def doubt(self, problem: str) -> None:
        """Something that a server will probably refuse, though nobody knows that every one does."""
        if self.strict:
            raise InputError(f"{problem} ({self.strictness} tries it anyway.)")
        self.warn(problem)

    def halve_batches(self, size: int) -> None:
        """A request with so many users was too large or too slow. The rest of the task sends fewer."""
        self.batch_size = min(self.batch_size, max(size // 2, 1))
        self.warn("A request for many users was too large or too slow, so smaller ones were sent. Lower batch_size to save time.")

    def progress(self, message: str) -> None:
        if self._report and time.monotonic() - self._reported_at >= PROGRESS_INTERVAL:
            self._reported_at = time.monotonic()
            self._report(message)

    def each(self, read: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
        """Read several things with bounded concurrency, keeping their order."""
        if len(items) < 2 or self.concurrency == 1:
            return [read(item) for item in items]
        unread = collections.deque(enumerate(items))
        results: dict[int, Result] = {}
        errors: dict[int, BaseException] = {}

        def work() -> None:
            while not errors:
                try:
                    place, item = unread.popleft()
                except IndexError:
                    return
                try:
                    results[place] = read(item)
                except BaseException as error:
                    errors[place] = error

        # Not ThreadPoolExecutor: a process cannot end before its threads, which would outlast a task's timeout or Ctrl-C.
        threads = [threading.Thread(target=work, daemon=True) for _item in items[: self.concurrency]]
        try:
            for thread in threads:
                thread.start()
            for thread in threads:
                thread.join()
        finally:
            unread.clear()
        if errors:
            raise errors[min(errors)]
        return [results[place] for place in range(len(items))]

    def around(self) -> Session:
        """The session for reading other customers while planning. It sends no read that was sent before."""
        outer = copy.copy(self)
        outer.client = self.estate.reader
        return outer

    def inside_each(self, count: int) -> Session:
        """The session for work inside `each` over so many items, which share the concurrency and report no progress."""
        if count < 2:
            return self
        inner = copy.copy(self)
        inner.concurrency, inner._report = max(1, self.concurrency // count), None
        return inner


@dataclasses.dataclass(frozen=True)
class Operation:
    """What a module does, and the options that it takes beside those of the connection."""

    run: Callable[[Session, dict[str, Any]], dict[str, Any]]
    options: dict[str, Any]
    rules: dict[str, Any] = dataclasses.field(default_factory=dict)  # required_one_of and the like
    writes_to: Callable[[Mapping[str, Any]], list[str]] | None = None  # where the option `customer` does not say

    def customers_written(self, options: Mapping[str, Any]) -> list[str]:
        """The codes of the customers whose turn a real run needs. Whatever can wait for provisioning writes."""
        if self.writes_to:
            return self.writes_to(options)
        return [options["customer"]] if "customer" in self.options and "wait_timeout" in self.options else []


def batches(items: Sequence[Item], size: int) -> list[Sequence[Item]]:
    return [items[start : start + size] for start in range(0, len(items), size)]
