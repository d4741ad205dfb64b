import gc
import os

import hypothesis
import pytest
import requests

from ansible_collections.cloudportal.cpsm.plugins.module_utils.api import pauses
from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.simulator.switches import DIALECTS
from support import socketless
from support.harness import Cpsm

hypothesis.settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(hypothesis.HealthCheck)
)
hypothesis.settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _quick_and_isolated(monkeypatch):
    """No real pauses, and no way to the server or the proxy of whoever runs the tests."""
    monkeypatch.setattr(pauses, "FIRST_POLL_PAUSE", 0.0002)
    monkeypatch.setattr(pauses, "FIRST_RETRY_PAUSE", 0.0002)
    for name in list(os.environ):
        if name.startswith(("CPSM_", "ANSIBLE_")) or name.lower().endswith("_proxy"):
            monkeypatch.delenv(name)


@pytest.fixture(autouse=True)
def _without_sockets(request, monkeypatch):
    if not request.node.get_closest_marker("http"):
        monkeypatch.setattr(requests.adapters.HTTPAdapter, "send", socketless.send)


@pytest.fixture(params=DIALECTS)
def cpsm(request):
    """An empty server, in each dialect."""
    with Cpsm(request.param) as server:
        yield server


@pytest.fixture
def acme(cpsm):
    return cpsm.onboard()


@pytest.fixture
def plain():
    with Cpsm("plain") as server:
        yield server


@pytest.fixture
def awkward():
    with Cpsm("awkward") as server:
        yield server


def pytest_collection_finish():
    """Spare the garbage collector all that is loaded by now."""
    gc.freeze()
    gc.set_threshold(20_000)


def pytest_terminal_summary(terminalreporter):
    reports = terminalreporter.stats.get("passed", [])
    cases = sum(value for report in reports for name, value in report.user_properties if name == "fault_cases")
    if cases:
        terminalreporter.write_line(f"fault sweep: {cases} cases")
