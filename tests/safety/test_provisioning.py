"""Provisioning that fails, hangs or is held, and runs that race."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from support.harness import ACME, MAILBOX, Cpsm

SITE = {"customer": "ACME", "name": "CRM2011", "instance": "Site"}
REMOVALS = {
    "customer": ("customer", {"name": "ACME", "state": "absent"}),
    "user": ("user", {"customer": "ACME", "name": "kim", "state": "absent"}),
    "instance": ("service", {**SITE, "state": "absent"}),
    "bulk": ("users", {"customer": "ACME", "users": [{"name": "admin"}], "unlisted": "delete"}),
}
each_removal = pytest.mark.parametrize(("name", "arguments"), REMOVALS.values(), ids=REMOVALS)


def deletes(cpsm):
    return [write for write in cpsm.writes() if write.action == "DELETE"]


@pytest.fixture
def tenant(acme):
    acme.run("service", **SITE)
    return acme


def test_a_failure_brings_the_failed_requests_and_their_log(acme):
    acme.switches.failing = ("Provision Customer Service",)
    result = acme.fail("service", "Provisioning failed", "directory server is not operational", customer="ACME", name="DNS")
    (failed,) = result["failed_requests"]
    assert (result["changed"], failed["description"], len(failed["log"])) == (True, "Provision Customer Service DNS", 2)
    acme.switches.failing = ()
    acme.change("service", customer="ACME", name="DNS")


def test_a_time_out_names_the_request(acme):
    acme.switches.hanging = ("Provision",)
    result = acme.fail("customer", "rerun is safe", name="ACME", phone="1", wait_timeout=0.05)
    assert result["changed"]
    assert f"request {result['request_ids'][0]} is InProgress" in result["msg"]
    acme.refuse("customer", "its status is InProgress", name="ACME", phone="2", wait_timeout=0.05)


def test_one_hanging_user_does_not_hide_the_others(acme):
    acme.switches.hanging = ("User a_",)
    result = acme.fail(
        "users", "did not finish", customer="ACME", users=[{"name": "a"}, {"name": "b"}], batch_size=1, wait_timeout=0.3
    )
    assert ([failure["name"] for failure in result["failures"]], result["created"]) == (["a_ACME"], ["b_ACME"])


@each_removal
@pytest.mark.parametrize("step", ["Deprovision", "Delete"])
@pytest.mark.parametrize("switch", ["failing", "hanging"])
def test_a_removal_stops_at_the_step_that_goes_wrong(tenant, name, arguments, step, switch):
    setattr(tenant.switches, switch, (step,))
    words = "failed" if switch == "failing" else "did not finish"
    assert tenant.fail(name, words, **arguments, wait_timeout=0.3)["changed"]
    assert len(deletes(tenant)) == (step == "Delete")
    setattr(tenant.switches, switch, ())
    tenant.run(name, **arguments)
    tenant.same(name, **arguments)


@each_removal
def test_without_waiting_deletion_still_follows_deprovisioning(tenant, name, arguments):
    tenant.switches.provisioning_requests = 6
    started = tenant.run(name, **arguments, wait=False)
    assert len(deletes(tenant)) == 1
    tenant.same("wait", request_ids=started["request_ids"])
    tenant.same(name, **arguments)


@each_removal
def test_a_deprovisioning_that_is_ignored_deletes_nothing(tenant, name, arguments):
    tenant.switches.ignored_tags = ("status",)
    tenant.fail(name, "its status is", **arguments, wait_timeout=0.3, verify=False)
    assert not deletes(tenant)


@pytest.mark.parametrize("removal", ["user", "instance", "bulk"])
def test_nothing_is_deleted_while_its_deprovisioning_is_held(tenant, removal):
    name, arguments = REMOVALS[removal]
    tenant.subscribe("services" if removal == "instance" else "users", "Deprovision")
    assert tenant.run(name, **arguments)["approval_pending"]
    assert tenant.same(name, **arguments, warns="is not absent yet")["approval_pending"]
    assert not deletes(tenant)
    tenant.answer("accepted")
    tenant.change(name, **arguments)
    assert len(deletes(tenant)) == 1


def test_a_deprovisioned_customer_with_a_held_change_is_not_deleted(acme):
    acme.run("customer", name="ACME", state="deprovisioned")
    acme.acme.held = True
    assert acme.same("customer", name="ACME", state="absent", warns="is not absent yet")["approval_pending"]


def test_a_hold_that_the_server_does_not_show_times_out(acme):
    acme.subscribe()
    acme.switches.hidden_tags = ("approvalpending",)
    acme.fail("user", "its status is", customer="ACME", name="sam", wait_timeout=0.1)


@pytest.mark.parametrize(("switch", "words"), [("failing", "not operational"), ("hanging", "is InProgress")])
def test_cpsm_wait_reports_trouble(acme, switch, words):
    setattr(acme.switches, switch, ("Provision",))
    started = acme.run("customer", name="ACME", phone="1", wait=False)
    acme.refuse("wait", words, request_ids=started["request_ids"], wait_timeout=0.2)


def test_two_runs_at_once_leave_no_duplicates(cpsm):
    tasks = [
        ("customer", ACME),
        ("service", {"customer": "ACME", "name": "HE"}),
        ("users", {"customer": "ACME", "users": [{"name": name, "services": MAILBOX} for name in ("admin", "kim", "sam")]}),
        ("distribution_group", {"customer": "ACME", "name": "Sales", "members": ["kim"]}),
    ]

    def onboard(server):
        return all(not server.call(name, **arguments).get("failed") for name, arguments in tasks)

    with Cpsm(cpsm.dialect) as alone:
        assert onboard(alone)
        expected = alone.state()
    for _round in range(5):
        cpsm.reset()
        with ThreadPoolExecutor(2) as pool:
            finished = list(pool.map(onboard, [cpsm, cpsm]))
        assert any(finished) or onboard(cpsm)
        assert cpsm.state() == expected
