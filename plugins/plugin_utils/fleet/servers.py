"""The connections of a fleet. Tenants with the same one share a client, a login and a reading of the estate."""

from __future__ import annotations

import threading
from collections.abc import Mapping, Sequence
from typing import Callable

from ...module_utils.api.client import Client
from ...module_utils.api.connection import Connection
from ...module_utils.api.errors import CpsmError
from ...module_utils.edge.runner import PLAIN_HTTP
from ...module_utils.estate import Estate
from ...module_utils.session import Session
from .member import Member


class Servers:
    def __init__(
        self, concurrency: int, check_mode: bool, vaulted: Mapping[str, Sequence[str]], report: Callable[[str], None] | None
    ) -> None:
        self._concurrency = concurrency
        self._check_mode = check_mode
        self._vaulted = vaulted
        self._report = report
        self._pace: Session | None = None  # of progress reports, which all tenants share
        self._shared: dict[Connection, tuple[Client, Estate]] = {}
        self._slots: dict[str, threading.Semaphore] = {}
        self._rejected: dict[tuple[str, str], CpsmError] = {}

    def connect(self, members: Sequence[Member]) -> dict[str, list[Member]]:
        """Give each a session. Return those that have one, by their server's address."""
        by_server: dict[str, list[Member]] = {}
        for member in members:
            if member.connection and not member.error:
                with member.attempting():
                    self._log_in(member, member.connection)
                    member.is_logged_in = True
                    by_server.setdefault(member.connection.url.lower(), []).append(member)
        return by_server

    def _log_in(self, member: Member, connection: Connection) -> None:
        """Before any thread starts, so that a wrong password is tried once and does not lock the API account."""
        url = connection.url.lower()
        if rejection := self._rejected.get((url, connection.token)):
            raise rejection
        if connection not in self._shared:
            client = Client(connection)
            client.slots = self._slots.setdefault(url, threading.Semaphore(self._concurrency))
            self._shared[connection] = client, Estate(client, is_fleet=True)
        client, estate = self._shared[connection]
        self._pace = self._pace or Session(client, {}, self._check_mode, self._report)
        session = member.session = Session(
            client, member.options, self._check_mode, lambda news: self.progress(f"{member.code}: {news}")
        )
        session.estate = estate
        session.secrets.learn_vaulted(self._vaulted)
        if connection.exposes_password:
            session.warn(PLAIN_HTTP)
        try:
            session.identity = session.around().identity
        except CpsmError as error:
            if error.rejects_login:
                self._rejected[url, connection.token] = error
            raise

    def progress(self, message: str) -> None:
        if self._pace:
            self._pace.progress(message)

    def close(self) -> None:
        for client, _estate in self._shared.values():
            client.close()
