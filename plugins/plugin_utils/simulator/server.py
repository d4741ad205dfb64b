"""The simulator's HTTP face on loopback, with latency and network faults."""

from __future__ import annotations

import base64
import contextlib
import dataclasses
import http.cookies
import json
import math
import re
import socket
import socketserver
import ssl
import struct
import threading
import time
import uuid
from collections.abc import Iterator
from http.server import BaseHTTPRequestHandler
from typing import Any
from xml.etree.ElementTree import Element

from .api import Api, Exchange
from .model import PASSWORD, USERNAME
from .switches import Switches

API_PAGE = "/cortexapi/default.aspx"
STOP_PAGE = "/simulator/stop"
LOG_PAGE = "/simulator/requests"

NETWORK_FAULTS = ("reset", "lost_reply", "timeout", "server_error", "unavailable", "cut_off")
_AFTER_ACTING = ("lost_reply", "timeout", "cut_off")
_LONGEST_SILENCE = 30.0
_SESSION_COOKIE = "ASP.NET_SessionId"


@dataclasses.dataclass(frozen=True)
class Reply:
    status: int
    body: bytes
    headers: tuple[tuple[str, str], ...] = ()


def web_page(status: int, title: str, *headers: tuple[str, str]) -> Reply:
    page = f"<!DOCTYPE html><html><head><title>{title}</title></head><body><h1>{title}<br></h1></body></html>"
    return Reply(status, page.encode(), headers)


_UNAUTHORIZED = web_page(401, "Unauthorized", ("WWW-Authenticate", "Negotiate"), ("WWW-Authenticate", 'Basic realm="CPSM"'))
_INSTEAD_OF_ACTING = {
    "server_error": Reply(
        500, b'<response version="1.0"><error><id>0</id><message>A passing fault.</message></error></response>'
    ),
    "unavailable": web_page(503, "Service Unavailable"),
}


class Simulator(socketserver.ThreadingTCPServer):
    daemon_threads = True
    allow_reuse_address = True
    request_queue_size = 64

    def __init__(self, switches: Switches, port: int = 0, tls: ssl.SSLContext | None = None) -> None:
        super().__init__(("127.0.0.1", port), _Handler)
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True, do_handshake_on_connect=False)
        self.url = f"{'https' if tls else 'http'}://127.0.0.1:{self.server_address[1]}"
        self.api = Api(switches)
        self.password = PASSWORD
        self.lock = threading.Lock()
        self.received = 0
        self.connections = 0
        self.last_request = time.monotonic()
        self.faults: dict[int, str | Reply] = {}  # by the number of the request, counted from 1
        self.standing_fault: str | Reply | None = None  # for every request that has none of its own
        self.sessions: dict[str, threading.Lock] = {}
        self.waits_for_a_session = 0
        self.throttled_until = 0.0
        self.came_too_soon = 0  # requests that did not heed Retry-After

    def handle_error(self, request: Any, client_address: Any) -> None:
        """A client that hangs up or rejects our certificate is no news."""


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True
    wbufsize = -1  # headers and body leave in one packet
    server: Simulator
    _new_session = ""

    def setup(self) -> None:
        super().setup()
        self.server.connections += 1

    def log_message(self, format: str, *args: Any) -> None:
        pass

    def _logged_in(self) -> bool:
        scheme, _space, token = self.headers.get("Authorization", "").partition(" ")
        try:
            name, _colon, password = base64.b64decode(token).decode().partition(":")
        except ValueError:
            return False
        return scheme == "Basic" and name.lower() == USERNAME.lower() and password == self.server.password

    def do_GET(self) -> None:
        if self.path == LOG_PAGE and self._logged_in():
            self._send(Reply(200, json.dumps([dataclasses.asdict(exchange) for exchange in self.server.api.log]).encode()))
        else:  # as the real page does, which is why a followed redirect looks like "not found"
            self._send(Reply(200, self.server.api.encode(Element("response", version="1.0"))))

    def do_POST(self) -> None:
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.server.last_request = time.monotonic()
        if self.path == STOP_PAGE and self._logged_in():
            self._send(Reply(200, b""))
            self.server.shutdown()
        elif self.path.lower() == API_PAGE:
            self._serve(body)
        else:
            self._send(web_page(404, "Not Found"))

    @contextlib.contextmanager
    def _session(self) -> Iterator[None]:
        server = self.server
        cookie = http.cookies.SimpleCookie(self.headers.get("Cookie", "")).get(_SESSION_COOKIE)
        lock = server.sessions.get(cookie.value) if cookie else None
        if lock is None and server.api.switches.session_cookies:
            self._new_session = uuid.uuid4().hex
            server.sessions[self._new_session] = threading.Lock()
        if lock and lock.locked():
            server.waits_for_a_session += 1
        with lock or contextlib.nullcontext():
            yield

    def _serve(self, body: bytes) -> None:
        server = self.server
        with self._session():
            if latency := server.api.switches.latency:
                time.sleep(latency)
        with server.lock:
            server.received += 1
            fault = server.faults.pop(server.received, server.standing_fault)
            if fault is None or fault in _AFTER_ACTING:
                reply = self._turn_away(body) or self._act(body)
            else:
                reply = fault if isinstance(fault, Reply) else _INSTEAD_OF_ACTING.get(fault, Reply(0, b""))
        if fault == "timeout":
            self.connection.settimeout(_LONGEST_SILENCE)
            self.connection.recv(1)  # returns when the client gives up
        if fault in ("reset", "lost_reply", "timeout"):
            self.connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
            self.close_connection = True
        else:
            self._send(reply, cut_off=fault == "cut_off")

    def _turn_away(self, body: bytes) -> Reply | None:
        """What IIS or a proxy answers in the API's place."""
        server, switches, now = self.server, self.server.api.switches, time.monotonic()
        if not switches.basic_authentication:
            return web_page(401, "Unauthorized", ("WWW-Authenticate", "Negotiate"), ("WWW-Authenticate", "NTLM"))
        if now < server.throttled_until:
            server.came_too_soon += 1
            return web_page(429, "Too Many Requests", ("Retry-After", str(math.ceil(server.throttled_until - now))))
        if switches.throttled_every and server.received % switches.throttled_every == 0:
            server.throttled_until = now + switches.retry_after
            return web_page(429, "Too Many Requests", ("Retry-After", str(switches.retry_after)))
        if 0 < switches.largest_request < len(body):
            return web_page(413, "Request Entity Too Large")
        if switches.most_users_in_time and body.count(b"<user>") > switches.most_users_in_time:
            return web_page(504, "Gateway Timeout")
        return None

    def _act(self, body: bytes) -> Reply:
        api, logged_in = self.server.api, self._logged_in()
        if not logged_in and api.switches.error_statuses:
            api.log.append(Exchange("", "", error=11))
            return _UNAUTHORIZED
        if any(re.search(f"<{tag}[ />]".encode(), body) for tag in api.switches.denied_tags):
            api.log.append(Exchange("", body.decode("utf-8-sig", "replace"), error=12))
            return _UNAUTHORIZED
        return Reply(*api.answer(body, logged_in))

    def _send(self, reply: Reply, cut_off: bool = False) -> None:
        self.send_response(reply.status)
        charset = "" if self.server.api.switches.byte_order_mark else "; charset=utf-8"
        for name, value in (("Content-Type", f"text/xml{charset}"), ("Content-Length", str(len(reply.body))), *reply.headers):
            self.send_header(name, value)
        if self._new_session:
            self.send_header("Set-Cookie", f"{_SESSION_COOKIE}={self._new_session}; path=/; HttpOnly")
            self._new_session = ""
        self.end_headers()
        self.wfile.write(reply.body[: len(reply.body) // 2] if cut_off else reply.body)
        self.wfile.flush()
        self.close_connection = self.close_connection or cut_off
