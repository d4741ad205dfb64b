"""What IIS or a proxy may do in front of the API."""

import sys
import urllib.request

import pytest

from ansible_collections.cloudportal.cpsm.plugins.module_utils.api import pauses
from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.simulator.server import web_page

pytestmark = pytest.mark.http

NOON = "Sun, 20 Dec 2026 12:00:00 GMT"


def test_retry_after_is_honoured_for_a_read_and_for_a_write(plain):
    plain.onboard()
    start = plain.server.received
    plain.run("user", customer="ACME", name="kim", phone="1", check=True)
    reads = plain.server.received - start
    for place, phone in ((1, "2"), (reads + 1, "3")):
        plain.switches.throttled_every = plain.server.received + place
        plain.server.throttled_until = 0
        plain.run("user", customer="ACME", name="kim", phone=phone)
        assert plain.server.throttled_until
        assert (plain.user("kim").fields["phone"], plain.server.came_too_soon) == (phone, 0)


@pytest.mark.parametrize(
    ("header", "seconds"),
    [
        ("7", 7),
        ("86400", 60),
        ("9" * 400, 60),
        ("Sun, 20 Dec 2026 12:00:30 GMT", 30),
        ("Sun, 20 Dec 2026 11:00:00 GMT", 0),
        ("soon", 0),
        ("-1", 0),
        ("", 0),
    ],
)
def test_retry_after_has_a_limit(header, seconds):
    assert pauses.asked_for(header, NOON) == seconds


def test_a_server_without_basic_authentication_is_named_as_such(awkward):
    assert "switched off" not in awkward.refuse("info", "api_password", api_password="wrong")["msg"]
    awkward.switches.basic_authentication = False
    result = awkward.refuse("info", "only Negotiate and NTLM", "Basic authentication is switched off")
    assert (result["error"]["name"], awkward.server.received) == ("NotAuthenticated", 2)


def test_concurrent_requests_reuse_sessions_but_never_share_one(awkward):
    awkward.onboard().run("users", customer="ACME", users=[{"name": f"u{number}"} for number in range(12)])
    awkward.switches.latency = 0.01
    awkward.server.sessions.clear()
    awkward.run("info", gather="users", customer="ACME", detail="full")
    assert 1 < len(awkward.server.sessions) <= 4
    assert awkward.server.waits_for_a_session == 0


def test_a_load_balancers_cookie_is_sent_back(plain, monkeypatch):
    handler, seen = plain.server.RequestHandlerClass, []
    serve = handler.do_POST
    monkeypatch.setattr(handler, "do_POST", lambda self: seen.append(self.headers["Cookie"]) or serve(self))
    plain.server.faults[1] = web_page(503, "Busy", ("Set-Cookie", "ARRAffinity=node2; path=/"))
    plain.same("info", gather="version")
    assert seen == [None, "ARRAffinity=node2"]


def test_a_request_that_is_too_large_says_so(plain):
    plain.switches.largest_request = 10
    assert plain.refuse("info", "too large")["error"]["http_status"] == 413
    assert plain.server.received == 1


def test_the_systems_own_proxy_settings_are_never_asked(plain, monkeypatch):
    """On macOS these two call into the system, unless the environment names a proxy."""
    asked = []
    for name in ("getproxies", "proxy_bypass"):
        for owner in (urllib.request, sys.modules["requests.utils"]):
            monkeypatch.setattr(owner, name, lambda *arguments, name=name: asked.append(name) or {})
    plain.same("info", gather="version")
    assert not asked
