"""What lies around a tenant: the other customers, their domains and their catalogues.

Planning reads these through `Session.around`, and so only once, however many tenants of a fleet ask."""

from __future__ import annotations

import copy
import threading
from collections.abc import Hashable
from typing import TYPE_CHECKING, Any, Callable, TypeVar

from .api import documents
from .api.client import Client
from .api.documents import Element
from .api.errors import CpsmError

if TYPE_CHECKING:
    from .resources.scope import Scope

Value = TypeVar("Value")


class Estate:
    def __init__(self, client: Client, is_fleet: bool = False) -> None:
        self.is_fleet = is_fleet  # then the fleet judges domains, as one tenant may give up what another takes
        self.reader: Client = _RememberingClient(client, self)
        # Both by folded code.
        self.planned_resellers: dict[str, Scope] = {}  # those that this run changes before it comes to their customers
        self.known_domains: dict[str, list[str]] = {}  # of the customers that were read anyway
        self._locks: dict[Hashable, threading.Lock] = {}
        self._values: dict[Hashable, Any] = {}

    def once(self, key: Hashable, read: Callable[[], Value]) -> Value:
        """What `read` gave or raised when it was first called for this key. Other threads wait for that call."""
        with self._locks.setdefault(key, threading.Lock()):
            if key not in self._values:
                try:
                    self._values[key] = read()
                except CpsmError as error:
                    self._values[key] = error
        if isinstance(self._values[key], CpsmError):
            raise self._values[key]
        value: Value = self._values[key]
        return value


class _RememberingClient(Client):
    """Sends each read once. It has no connections of its own."""

    def __init__(self, client: Client, estate: Estate) -> None:
        self.connection = client.connection
        self._client = client
        self._estate = estate

    def read(self, document: Element, timeout: float | None = None, divisible: bool = False) -> Element:
        reply = self._estate.once(documents.serialize(document), lambda: self._client.read(document, timeout, divisible))
        return copy.deepcopy(reply)

    def send(self, document: Element, timeout: float | None = None) -> Element:
        return self._client.send(document, timeout)
