"""Each network fault at each request of an onboarding, a bulk change and an offboarding."""

import itertools
import pickle
import re

import pytest

from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.simulator.server import NETWORK_FAULTS
from support.harness import ACME, MAILBOX, SOAK

pytestmark = pytest.mark.http

IN_AL = {"customer": "AL"}  # the code that the server makes up for Acme Ltd
ONBOARDING = [
    ("customer", {**ACME, "name": None, "roles": ["API Access"]}),
    ("service", {**IN_AL, "name": "HE", "user_plans": ["Ex Basic", "Ex Full"]}),
    ("service", {**IN_AL, "name": "CRM2011", "instance": "Site"}),
    (
        "users",
        {
            **IN_AL,
            "users": [
                {"name": "admin"},
                {"name": "kim", "password": "First-pass1", "services": MAILBOX},
                {"upn": "sam@acme.example"},
            ],
        },
    ),
    ("contact", {**IN_AL, "name": "Auditor", "email": "a@ledger.example"}),
    ("distribution_group", {**IN_AL, "name": "Sales", "members": ["kim"]}),
    ("approval_provider", {**IN_AL, "name": "Workflow Groups", "groups": [{"name": "Gate", "members": ["admin"]}]}),
]
STAFF = [
    {"name": "kim", "phone": "1", "enabled": False, "services": [{"name": "HE", "user_plan": "Ex Full"}]},
    {"name": "lee"},
    {"name": "max"},
]
BULK_CHANGE = [("users", {**IN_AL, "users": STAFF, "unlisted": "delete", "protect": ["admin"]})]
OFFBOARDING = [
    ("service", {**IN_AL, "name": "CRM2011", "instance": "Site", "state": "absent"}),
    ("user", {**IN_AL, "name": "lee", "state": "absent"}),
    ("customer", {"name": "AL", "state": "absent"}),
]
STAYING = [{"name": "admin", "services": MAILBOX}, {"name": "kim", "password": "First-pass1", "services": MAILBOX}]
NEW_TENANT = {
    "tenant_customer": ACME,
    "tenant_services": [{"name": "HE", "user_limit": 2, "user_plans": ["Ex Basic"]}],
    "tenant_users": STAYING,
    "tenant_contacts": [{"name": "Auditor", "email": "a@ledger.example"}],
    "tenant_distribution_groups": [{"name": "Sales", "members": ["kim", "Auditor"]}],
    "tenant_approval_providers": [{"name": "Workflow Groups", "groups": [{"name": "Gate", "members": ["admin"]}]}],
}
# A plan is retired, a domain replaced, and a joiner takes a leaver's seat.
FULL = {"email_addresses": [], "services": [{"name": "HE", "user_plan": "Ex Full"}]}
CHANGED_TENANT = {
    "tenant_customer": {"name": "ACME", "primary_domain": "new.example", "domains": []},
    "tenant_services": [{"name": "HE", "user_plans": ["Ex Full"], "mail_domains": {"new.example": "authoritative"}}],
    "tenant_users": [
        {"name": n, "upn": f"{n}@new.example", "primary_email": f"{n}@new.example", **FULL} for n in ("admin", "sam")
    ],
    "tenant_unlisted_users": "delete",
    "tenant_distribution_groups": [{"name": "Sales", "email": "s@new.example", "email_addresses": [], "members": ["sam"]}],
}
ADVICE = re.compile("Check |[Rr]un again|rerun is safe")
RERUN = set()


def left_behind(cpsm):
    """All that a later run can notice: the state, and how many requests each unfinished provisioning still takes."""
    with cpsm.server.lock:
        world, queue = cpsm.world, cpsm.server.api.queue
        unfinished = [(task.request.description, max(task.due_count - world.served, 0)) for task in queue._tasks]
        return repr((world.customers, unfinished))


def each_fault(*dialects):
    """The dialects share the faults between them, except in a soak."""
    cases = [(dialects[place % 2], fault) for place, fault in enumerate(NETWORK_FAULTS)]
    return pytest.mark.parametrize(
        ("cpsm", "fault"), list(itertools.product(dialects, NETWORK_FAULTS)) if SOAK else cases, indirect=["cpsm"]
    )


def sweep_task(cpsm, fault, name, arguments):
    """The earlier tasks are done and write nothing on a rerun, so each task is swept from the state that they left.

    Each write meets every fault, with or without retries, and each read one in each dialect. A soak tries them all."""
    share = 1 if SOAK else len(NETWORK_FAULTS) // 2
    start = cpsm.server.api
    start.log.clear()
    initial = cpsm.state()
    frozen = pickle.dumps(start)
    undisturbed = cpsm.server.api = pickle.loads(frozen)
    cpsm.run(name, **arguments)
    requests, expected = len(cpsm.log), cpsm.state()
    for place in range(1, requests + 1):
        # Without retries most faults fail the task, and with them most are absorbed. Writes get both.
        is_write = undisturbed.log[place - 1].action in ("SET", "DELETE")
        turn = place + NETWORK_FAULTS.index(fault) // 2
        tries = (0, 3) if is_write else (place // share % 2 * 3,) * (turn % share == 0)
        for retries in tries[turn % 2 :: 2] if is_write and share > 1 else tries:
            cpsm.server.api = pickle.loads(frozen)
            cpsm.server.faults = {cpsm.server.received + place: fault}
            result = cpsm.call(name, **arguments, api_retries=retries, api_timeout=0.06 if fault == "timeout" else 60)
            case = (name, place, retries, result.get("msg"))
            assert not cpsm.server.faults or fault == "timeout", case
            cpsm.server.faults = {}
            if result.get("failed"):
                assert ADVICE.search(result["msg"]), case
                assert result["changed"] or not cpsm.writes(), case
                # Faults at neighbouring requests leave the same server behind, and then the rerun is the same too.
                left = (cpsm.dialect, name, repr(arguments), left_behind(cpsm))
                if SOAK or left not in RERUN:
                    cpsm.run(name, **arguments)
                    assert cpsm.state() == expected != initial, case
                    RERUN.add(left)
            else:
                assert result["changed"], case
                assert cpsm.state() == expected != initial, case
            yield
    cpsm.server.api = undisturbed


@each_fault("plain", "awkward")
def test_one_clean_rerun_reaches_the_state_of_an_undisturbed_run(cpsm, fault, record_property):
    tasks = (*ONBOARDING, *BULK_CHANGE, *OFFBOARDING)
    cases = sum(1 for name, arguments in tasks for _case in sweep_task(cpsm, fault, name, arguments))
    assert list(cpsm.world.customers) == ["csp"]
    record_property("fault_cases", cases)


@each_fault("awkward", "plain")
def test_one_clean_rerun_completes_a_whole_tenant(cpsm, fault, record_property):
    tasks = [{"tenant": tenant} for tenant in (NEW_TENANT, CHANGED_TENANT)]
    cases = sum(1 for task in tasks for _case in sweep_task(cpsm, fault, "tenant", task))
    assert (list(cpsm.acme.users), cpsm.acme.domains) == (["admin_acme", "sam_acme"], ["new.example"])
    record_property("fault_cases", cases)


@pytest.mark.parametrize("retries", [0, 3])
def test_a_customer_without_a_code_is_never_sent_twice(cpsm, retries):
    cpsm.run("customer", check=True, **{**ACME, "name": None})
    reads = cpsm.server.received
    cpsm.server.faults = {2 * reads + 1: "reset"}
    result = cpsm.fail("customer", "not sent again", **{**ACME, "name": None}, api_retries=retries)
    assert result["changed"]
    assert not cpsm.writes()


def test_a_bulk_change_that_is_cut_off_says_who_is_not_finished(acme):
    users = [{"name": "kim"}, {"name": "sam", "services": MAILBOX}]
    start = acme.server.received
    acme.run("users", check=True, customer="ACME", users=users)
    reads = acme.server.received - start
    acme.server.faults = dict.fromkeys(range(acme.server.received + reads + 2, acme.server.received + 99), "unavailable")
    result = acme.fail("users", "HTTP 503", customer="ACME", users=users)
    assert (result["changed"], result["unchanged"], [failure["name"] for failure in result["failures"]]) == (
        True,
        ["kim_ACME"],
        ["sam_ACME"],
    )
