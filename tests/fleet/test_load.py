"""What a fleet asks of the server."""

import threading

import pytest
import requests

from ansible_collections.cloudportal.cpsm.plugins.module_utils import session
from ansible_collections.cloudportal.cpsm.plugins.module_utils.api.errors import CpsmError
from support.fleets import failures, run_fleet, tenant
from support.harness import other_customer


def requests_for(cpsm, tenants, **options):
    start = len(cpsm.log)
    assert not failures(run_fleet(cpsm, tenants, **options))
    return len(cpsm.log) - start


def new(count):
    return [tenant(f"N{number}", services=[{"name": "DNS"}]) for number in range(count)]


def test_the_estate_is_read_once(cpsm):
    def add(codes):
        for code in codes:
            cpsm.run("customer", **other_customer(code))

    add(["E0", "E1"])
    few, more, most = (requests_for(cpsm, new(count), mode="plan") for count in (2, 4, 8))
    assert most - more == 2 * (more - few)
    add(f"F{number}" for number in range(10))
    assert requests_for(cpsm, new(8), mode="plan") <= most + 10


def test_a_wrong_password_is_tried_once(plain):
    with pytest.raises(CpsmError, match="NotAuthenticated"):
        run_fleet(plain, new(4), api_password="Wrong-1")
    assert len(plain.log) == 1


def test_tenants_share_their_waits_within_the_limits(plain, monkeypatch):
    """Provisioning ends only once four tenants wait for it, so tenants that took turns would time out."""
    requests_for(plain, [tenant(f"N{number}") for number in range(8)])
    plain.switches.hanging = ["DNS"]
    send, lock, under_way, seen = requests.adapters.HTTPAdapter.send, threading.Lock(), [], {"requests": 0, "waiting": 0}

    def counted(*arguments, **options):
        with lock:
            under_way.append(None)
            seen["requests"] = max(seen["requests"], len(under_way))
            with plain.server.lock:
                services = [customer.services.get("DNS") for customer in plain.world.customers.values()]
            seen["waiting"] = max(seen["waiting"], sum(bool(held) and held.status != "Provisioned" for held in services))
            if seen["waiting"] >= 4:
                plain.switches.hanging = []
        try:
            threading.Event().wait(0.001)  # so that requests overlap where they may
            return send(*arguments, **options)
        finally:
            under_way.pop()

    monkeypatch.setattr(requests.adapters.HTTPAdapter, "send", counted)
    requests_for(plain, new(8), concurrency=2, tenants_at_once=4, wait_timeout=20)
    assert seen == {"requests": 2, "waiting": 4}


def test_a_long_run_shows_progress(plain, monkeypatch):
    monkeypatch.setattr(session, "PROGRESS_INTERVAL", 0)
    said = []
    run_fleet(plain, new(2), report=said.append)
    assert {"planned 2 of 2 tenants", "finished 2 of 2 tenants", "N1: sent 1 of 1 changes"} <= set(said)
