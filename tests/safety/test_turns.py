"""Runs that write to one tenant take turns."""

import csv
from concurrent.futures import ThreadPoolExecutor

import pytest

from ansible_collections.cloudportal.cpsm.plugins.module_utils.api.errors import CpsmError
from ansible_collections.cloudportal.cpsm.plugins.module_utils.turns import ANY_TENANT, turns
from support.harness import other_customer
from support.planning import describe

URL = "https://cpsm.example/cortexapi/default.aspx"
WRITES = {
    "customer": {"name": "acme", "phone": "1"},
    "service": {"customer": "ACME", "name": "DNS"},
    "user": {"customer": "ACME", "name": "sam"},
    "users": {"customer": "ACME", "users": [{"name": "sam"}]},
    "contact": {"customer": "ACME", "name": "A", "email": "a@ledger.example"},
    "distribution_group": {"customer": "ACME", "name": "Sales"},
    "approval_provider": {"customer": "ACME", "name": "Workflow Managers"},
    "approval": {"customer": "ACME", "id": "1", "state": "accepted"},
    "joiner": {"customer": "ACME", "user": {"name": "sam"}},
    "leaver": {"customer": "ACME", "user": "kim"},
    "tenant": {"tenant": describe(users=[{"name": "sam"}])},
    "api": {"xml": '<request action="SET"><customer><name>ACME</name><phone>1</phone></customer></request>'},
}


@pytest.fixture(autouse=True)
def locks(tmp_path, monkeypatch):
    (tmp_path / "locks").mkdir()
    monkeypatch.setenv("CPSM_LOCK_DIR", str(tmp_path / "locks"))
    return tmp_path / "locks"


def test_each_writer_waits_before_it_reads_and_nobody_else_does(plain, monkeypatch):
    start = len(plain.onboard().log)
    monkeypatch.setenv("CPSM_LOCK_TIMEOUT", "0")
    with turns(plain.server.url, ["ACME"], 0):
        for name, arguments in WRITES.items():
            plain.refuse(name, "Another run on this machine is still writing to", "CPSM_LOCK_TIMEOUT", **arguments)
        plain.refuse("customer", "still writing", full_name="Acme Ltd", phone="1")
        plain.refuse("tenant", "still writing", tenant=describe({"full_name": "Acme Ltd"}))
        assert len(plain.log) == start
        plain.run("user", check=True, **WRITES["user"])
        plain.run("tenant_info", customer="ACME")
        plain.run("customer", **other_customer("B2"))
        plain.run("tenant", tenant=describe(other_customer("C3")))
    plain.run("user", **WRITES["user"])


@pytest.mark.http
def test_two_runs_at_once_create_a_user_once(plain, tmp_path):
    plain.onboard().switches.latency = 0.01
    files = [tmp_path / "one.csv", tmp_path / "two.csv"]
    with ThreadPoolExecutor() as pool:
        results = list(pool.map(lambda file: plain.run("tenant", first_passwords=str(file), **WRITES["tenant"]), files))
    assert sorted(result["created"] for result in results) == [[], ["sam_ACME"]]
    saved = [row["password"] for file in files if file.exists() for row in csv.DictReader(file.read_text().splitlines())]
    assert saved == [plain.user("sam").password]


def test_many_turns_in_any_order_never_wait_for_each_other(locks):
    codes = [f"C{number}" for number in range(300)]
    inside = []

    def hold(some):
        for _round in range(10):
            with turns(URL, some, 60):
                inside.append(some)
                (locks / "work").write_text("")  # lets another thread run
                assert inside.pop() is some

    with ThreadPoolExecutor() as pool:
        list(pool.map(hold, [codes[:20], codes[19::-1], codes, [ANY_TENANT]]))
    assert [path.name for path in locks.iterdir()] == ["work"]


def test_a_run_that_waits_says_so_once():
    said = []
    waiting = turns(URL, ["ACME"], 0.2, said.append)
    with turns("http://CPSM.example", ["acme"], 0), pytest.raises(CpsmError, match="writing to ACME after"), waiting:
        pass
    assert said == ["another run is writing to ACME; waiting up to 0.2 seconds for it to end"]


def test_settings_that_will_not_do(plain, monkeypatch, locks):
    monkeypatch.setenv("CPSM_LOCK_DIR", str(locks / "missing"))
    plain.refuse("user", "cannot be locked", "Set CPSM_LOCK_DIR", **WRITES["user"])
    monkeypatch.setenv("CPSM_LOCK_TIMEOUT", "soon")
    plain.refuse("user", "whole number of seconds", **WRITES["user"])
