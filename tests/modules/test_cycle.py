"""Every module goes through the same cycle, on both dialects."""

from typing import NamedTuple

import pytest

from support.harness import MAILBOX, MODULES, other_customer


class Cycle(NamedTuple):
    module: str
    selector: dict
    create: dict
    edit: dict
    remove: dict = {"state": "absent"}  # noqa: RUF012
    needs: tuple = ()


IN_ACME = {"customer": "ACME"}
SITE = {**IN_ACME, "name": "SharePoint 2010", "instance": "Site01"}
APPS = {**IN_ACME, "name": "HostedAppsAndDesktops"}

CYCLES = {
    "customer": Cycle("customer", {"name": "GLOBEX"}, other_customer("GLOBEX", fax="1"), {"phone": "2"}),
    "user": Cycle("user", {**IN_ACME, "name": "sam"}, {"first_name": "Sam", "department": "Sales"}, {"phone": "2"}),
    "customer's service": Cycle(
        "service", APPS, {"user_plans": ["Desktops"], "customer_plan": "Private Site"}, {"user_limit": 5}
    ),
    "user's service": Cycle(
        "service",
        {**APPS, "user": "kim"},
        {"user_plans": ["Desktops", "Office Apps"]},
        {"offerings": ["Ledger01"]},
        needs=(("service", {**APPS, "offerings": ["Ledger"]}),),
    ),
    "customer's instance": Cycle("service", SITE, {"properties": {"SiteTitle": "Home"}, "billed": False}, {"user_limit": 5}),
    "user's instance": Cycle(
        "service",
        {**SITE, "name": "CRM2011", "user": "kim"},
        {"user_plan": "Full"},
        {"user_plans": ["LIMITED"]},
        needs=(("service", {**SITE, "name": "CRM2011"}),),
    ),
    "group": Cycle(
        "distribution_group", {**IN_ACME, "name": "Sales"}, {"email": "s@acme.example", "members": ["kim"]}, {"hidden": True}
    ),
    "contact": Cycle("contact", {**IN_ACME, "name": "Auditor"}, {"email": "a@ledger.example", "city": "Riga"}, {"mobile": "2"}),
    "location": Cycle("location", {"name": "Two"}, {"settings": {"domain": "two.example"}}, {"settings": {"description": "d"}}),
    "provider": Cycle(
        "approval_provider",
        {**IN_ACME, "name": "Workflow Managers"},
        {"managers": 2, "subscriptions": [{"scope": "users", "event": "Provision"}]},
        {"timeout_days": 4},
        {"subscriptions": [{"scope": "users", "event": "Provision", "access": "None"}]},
    ),
    "provider's group": Cycle(
        "approval_provider",
        {**IN_ACME, "name": "Workflow Groups"},
        {"groups": [{"name": "Gate", "members": ["kim"]}]},
        {"groups": [{"name": "gate", "timeout_days": 3}]},
        {"groups": [{"name": "Gate", "state": "absent"}]},
    ),
    "users": Cycle(
        "users",
        IN_ACME,
        {"users": [{"name": "sam", "department": "Sales", "services": MAILBOX}]},
        {"users": [{"name": "sam", "phone": "2"}]},
        {"users": [{"name": "sam", "state": "absent"}]},
    ),
    "tenant": Cycle(
        "tenant",
        {},
        {"tenant": {"tenant_customer": {"name": "ACME"}, "tenant_users": [{"name": "sam", "services": MAILBOX}]}},
        {"tenant": {"tenant_customer": {"name": "ACME"}, "tenant_users": [{"name": "sam", "phone": "2"}]}},
        {"tenant": {"tenant_customer": {"name": "ACME"}, "tenant_users": [{"name": "sam", "state": "absent"}]}},
    ),
}

READS = {
    "info": {"gather": ["users", "services"], **IN_ACME},
    "tenant_info": IN_ACME,
    "usage_info": {},
    "report_info": {"name": "Customers with Query"},
    "selftest": {},
    "wait": {"request_ids": []},
    "api": {"xml": '<request version="1.0" action="FIND"><customer/></request>'},
}


def leaves(data, path=()):
    if not isinstance(data, dict) or not data:
        return {path: data}
    return {inner: value for key, item in data.items() for inner, value in leaves(item, (*path, key)).items()}


def test_no_module_lacks_a_cycle():
    covered = {cycle.module for cycle in CYCLES.values()} | set(READS) | {"adopt", "approval", "fleet", "joiner", "leaver"}
    assert {f"cpsm_{name}" for name in covered} == set(MODULES)


@pytest.mark.parametrize("cycle", CYCLES.values(), ids=CYCLES)
@pytest.mark.http
def test_cycle(acme, cycle):
    for name, arguments in cycle.needs:
        acme.run(name, **arguments)
    start = acme.state()

    acme.change(cycle.module, **{**cycle.selector, **cycle.create})
    created = acme.state()
    assert created != start

    acme.change(cycle.module, **cycle.selector, **cycle.edit)
    before, after = leaves(created), leaves(acme.state())
    assert len({path for path in {*before, *after} if before.get(path) != after.get(path)}) == 1

    acme.change(cycle.module, **cycle.selector, **cycle.remove)
    assert acme.run(cycle.module, check=True, **{**cycle.selector, **cycle.create})["changed"]


@pytest.mark.parametrize("answer", ["accepted", "rejected"])
def test_cycle_of_an_approval(acme, answer):
    acme.subscribe()
    acme.run("user", customer="ACME", name="sam")
    (approval,) = acme.run("info", gather="approvals", customer="ACME")["approvals"]
    result = acme.change("approval", customer="ACME", id=approval["id"].upper(), state=answer, reason="Ticket 1")
    assert (result["approval"]["state"], result["approval"]["reason"]) == (answer, "Ticket 1")
    opposite = "rejected" if answer == "accepted" else "accepted"
    acme.refuse("approval", f"{answer} already", customer="ACME", id=approval["id"], state=opposite)


@pytest.mark.parametrize("name", READS)
@pytest.mark.http
def test_a_reading_module_never_writes_and_is_the_same_in_check_mode(acme, name):
    assert acme.same(name, **READS[name]) == acme.same(name, check=True, **READS[name])
