"""Runs modules in process against a simulator of their own."""

import importlib
import os
import pathlib
import pickle
import socket
import threading

import pytest

from ansible_collections.cloudportal.cpsm.plugins.module_utils.edge.runner import execute
from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.simulator import model
from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.simulator.api import Api
from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.simulator.server import Simulator
from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.simulator.switches import dialect
from support import socketless

ROOT = pathlib.Path(__file__).resolve().parents[2]
MODULES = sorted(path.stem for path in (ROOT / "plugins/modules").glob("cpsm_*.py"))
SOAK = bool(os.environ.get("SOAK"))  # `make soak`: every fault, and more random cases than CI has time for

# Sent twice on purpose, because the guide has both spellings. A server knows only one.
SECOND_SPELLINGS = {"changeatnextlogon", "changeatnextlogin", "grouptype", "groupype", "selected", "enabled"}
UNKNOWN_PASSWORD = "Nobody will know the password of"

ACME = {
    "name": "ACME",
    "full_name": "Acme Ltd",
    "contact_name": "IT Desk",
    "contact_email": "it@acme.example",
    "primary_domain": "acme.example",
}
MAILBOX = [{"name": "HE", "user_plans": ["Ex Basic"]}]

_SET_UP = {}


def module(name):
    return importlib.import_module(f"ansible_collections.cloudportal.cpsm.plugins.modules.{name}")


def reference(name):
    """A file of the vendor's material, which is not part of the project."""
    path = ROOT.parent / "shared/api" / name
    if not path.exists():
        pytest.skip(f"the vendor's material is not at {path}")
    return path


def stray(result):
    """A result's warnings, but for the one that every new user without a password brings."""
    return [warning for warning in result.get("warnings", ()) if not warning.startswith(UNKNOWN_PASSWORD)]


def other_customer(code, **more):
    return {**ACME, "name": code, "full_name": f"{code} Ltd", "primary_domain": f"{code.lower()}.example", **more}


class Cpsm:
    def __init__(self, dialect_name="plain", tls=None):
        self.dialect = dialect_name
        self.server = Simulator(dialect(dialect_name), tls=tls)
        self.connection = {"api_url": self.server.url, "api_username": model.USERNAME, "api_password": model.PASSWORD}
        self.environment = {"CPSM_URL": self.server.url, "CPSM_USERNAME": model.USERNAME, "CPSM_PASSWORD": model.PASSWORD}
        self._closed = False
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()
        if not tls:
            socketless.SERVERS[self.server.url] = self.server

    def _listen(self):
        """Not serve_forever, which must poll to be stopped."""
        while not self._closed:
            self.server.handle_request()

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        socketless.SERVERS.pop(self.server.url, None)
        self._closed = True
        socket.create_connection(self.server.server_address).close()  # wakes the listener
        self._listener.join()
        self.server.server_close()

    def reset(self):
        self.server.api = Api(dialect(self.dialect))

    @property
    def world(self):
        return self.server.api.world

    @property
    def switches(self):
        return self.world.switches

    @property
    def log(self):
        return self.server.api.log

    @property
    def acme(self):
        return self.world.customers["acme"]

    def user(self, name):
        return self.acme.users[f"{name}_acme"]

    def writes(self, since=0):
        return [exchange for exchange in self.log[since:] if exchange.action in ("SET", "DELETE")]

    def state(self):
        """The state once all provisioning has run."""
        with self.server.lock:
            self.server.api.queue.advance(everything=True)
            return self.world.snapshot()

    def call(self, module_name, /, check=False, **arguments):
        """Any result. What must hold for every task is checked here."""
        start = len(self.log)
        result = execute(module(f"cpsm_{module_name}").OPERATION, {**self.connection, **arguments}, check)
        if check:
            assert not self.writes(start)
        if module_name != "api":
            assert not self.world.deleted_while_provisioned
        return result

    def run(self, module_name, /, warns=None, **arguments):
        """A task that must succeed, with just the expected warning, and send no tag that the server ignores."""
        start = len(self.log)
        result = self.call(module_name, **arguments)
        assert not result.get("failed"), result["msg"]
        warnings = " ".join(stray(result))
        assert warns in warnings if warns else not warnings, warnings
        if module_name not in ("api", "selftest"):
            ignored = {tag for exchange in self.writes(start) for tag in exchange.ignored}
            assert ignored <= SECOND_SPELLINGS | {"displayname", "email", "syncobjectid", "fullname"}
        return result

    def change(self, module_name, /, warns=None, **arguments):
        """A task that changes something as check mode predicts, after which a rerun writes nothing."""
        predicted = self.call(module_name, check=True, **arguments)
        result = self.run(module_name, warns=warns, **arguments)
        assert result["changed"]
        assert (predicted["changed"], predicted["diff"]) == (True, result["diff"])
        self.same(module_name, **arguments)
        return result

    def same(self, module_name, /, **arguments):
        start = len(self.log)
        result = self.run(module_name, **arguments)
        assert not result["changed"]
        assert not self.writes(start)
        return result

    def fail(self, module_name, /, *words, **arguments):
        result = self.call(module_name, **arguments)
        assert result.get("failed"), result
        for word in words:
            assert word in result["msg"], result["msg"]
        return result

    def refuse(self, module_name, /, *words, **arguments):
        """A task that fails before any write."""
        start = len(self.log)
        result = self.fail(module_name, *words, **arguments)
        assert not self.writes(start)
        assert not result["changed"]
        return result

    def onboard(self):
        """ACME with Hosted Exchange, and the users admin and kim, who have mailboxes."""
        users = [{"name": name, "upn": f"{name}@acme.example", "services": MAILBOX} for name in ("admin", "kim")]
        return self.set_up(
            ("customer", ACME),
            ("service", {"customer": "ACME", "name": "HE", "user_plans": ["Ex Basic", "Ex Full"]}),
            ("users", {"customer": "ACME", "users": users}),
        )

    def set_up(self, *tasks):
        """Run (module, arguments) tasks. Where these ran on a server as fresh as this one, copy the outcome instead."""
        server, world = self.server, self.world
        is_fresh = not (self.log or server.faults or server.standing_fault or world.switches.latency)
        key = (repr(tasks), pickle.dumps(world)) if is_fresh else None
        if key in _SET_UP:
            state, log, server.received = pickle.loads(_SET_UP[key])
            vars(world).update(vars(state), switches=world.switches)
            self.log.extend(log)
            return self
        for name, arguments in tasks:
            self.run(name, **arguments)
        if (
            key
            and all(request.status not in ("Requested", "InProgress") for request in world.requests.values())
            and not world.approvals
        ):
            _SET_UP[key] = pickle.dumps((world, self.log, server.received))
        return self

    def subscribe(self, scope="users", event="Provision"):
        self.run("approval_provider", customer="ACME", name="Workflow Managers", subscriptions=[{"scope": scope, "event": event}])

    def answer(self, state):
        (approval,) = self.run("info", gather="approvals", customer="ACME")["approvals"]
        self.run("approval", customer="ACME", id=approval["id"], state=state)
        self.state()
