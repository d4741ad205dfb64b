"""cpsm_usage_info, judged by the simulator's own state."""

import collections
import csv
import io
import random

import pytest

from ansible_collections.cloudportal.cpsm.plugins.module_utils import session
from ansible_collections.cloudportal.cpsm.plugins.module_utils.edge.runner import execute
from ansible_collections.cloudportal.cpsm.plugins.module_utils.usage.counting import USAGE_COLUMNS
from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.simulator.model import OFF, ON, STATUSES, Holding
from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.simulator.server import Reply
from support.estates import add_customer, add_user
from support.harness import module

NOT_AUTHORIZED = Reply(200, b'<response version="1.0"><error><id>12</id><message>No rights.</message></error></response>')


def rows(result, *columns):
    return [tuple(row[column] for column in columns) for row in result["usage"]]


def acme_rows(cpsm, *columns, **arguments):
    return rows(cpsm.same("usage_info", customers=["acme"], **arguments), *columns)


def random_estate(world, chance):
    def status():
        return {"status": chance.choice([*STATUSES, *[ON] * 12]), "held": chance.random() < 0.1}

    def some(items):
        return chance.sample(list(items), chance.randint(1, len(items))) if items else []

    def limit():
        return chance.choice([None, None, 0, 7, 20])

    def offer(name, plans):
        limits = {plan: limit() for plan in plans}
        return Holding(
            name, **status(), user_plans=some(plans), billed=chance.random() < 0.8, user_limit=limit(), plan_limits=limits
        )

    def seat(offered, service):
        plans = some([plan.name for plan in service.user_plans])  # also those that the customer has disabled since
        return Holding(offered.name, **status(), user_plans=plans if service.several_plans else plans[:1])

    # Under LIKE matching, each code also finds the longer ones.
    for code in some(["A", "AB", "AB1", "007"]):
        customer = add_customer(world, code, parent=chance.choice(list(world.customers.values())).name)
        users = [add_user(world, customer, f"u{number}", enabled=chance.random() < 0.7) for number in range(chance.randint(0, 5))]
        for service in (
            world.services[name] for name in some(["HE", "CRM2011", "HostedAppsandDesktops", "DNS", "SharePoint2010"])
        ):
            plans = [plan.name for plan in service.user_plans]
            offered = customer.services[service.name] = offer(service.name, plans)
            if offered.status == OFF:
                continue
            if service.has_instances:
                offered.instances = {name.lower(): offer(name, plans) for name in some(["Site", "Site2", "Wiki"])[1:]}
            for user in some(users) if plans else ():
                held = user.services[service.name] = seat(offered, service)
                held.instances = {
                    key: seat(offered.instances[key], service) for key in some(offered.instances) if chance.random() < 0.8
                }


def seats_in(world):
    """Every (customer, service, instance, user, holding) that stands for a seat, provisioned or not."""
    for customer in world.customers.values():
        for user in customer.users.values():
            for name, service in user.services.items():
                instances = [item for item in service.instances.values() if item.status != OFF or item.held]
                for holding in instances or [service]:
                    yield customer, name, holding.name if instances else "", user, holding


@pytest.mark.parametrize("seed", range(12))
def test_the_counts_are_those_of_the_servers_state(cpsm, seed):
    random_estate(cpsm.world, random.Random(seed))
    result = cpsm.call("usage_info", holders="rows")
    assert not result.get("failed"), result["msg"]
    assert not cpsm.writes()

    expected = [
        ((customer.name, service, instance, plan), user)
        for customer, service, instance, user, holding in seats_in(cpsm.world)
        for plan in holding.user_plans
        if holding.status == ON
    ]
    places = rows(result, "customer", "service", "instance", "plan")
    assert len(set(places)) == len(places)
    assert +collections.Counter({place: row["seats"] for place, row in zip(places, result["usage"])}) == collections.Counter(
        place for place, _user in expected
    )
    for place, row in zip(places, result["usage"]):
        customer = cpsm.world.customers[row["customer"].lower()]
        offer = customer.services[row["service"]]
        offer = offer.instances[row["instance"].lower()] if row["instance"] else offer
        limits = [limit for limit in (offer.user_limit, offer.plan_limits.get(row["plan"])) if limit is not None]
        assert row["disabled_seats"] == sum(where == place and not user.enabled for where, user in expected)
        assert (row["reseller"], row["billed"], row["limit"]) == (customer.parent or "", offer.billed, min(limits, default=None))
    assert sorted(
        ((row["customer"], row["service"], row["instance"], row["plan"]), row["user"]) for row in result["holders"]
    ) == sorted((place, user.name) for place, user in expected)
    assert sorted((row["user"], row["service"], row["instance"]) for row in result["uncounted"] if row["user"]) == sorted(
        (user.name, service, instance)
        for _customer, service, instance, user, holding in seats_in(cpsm.world)
        if holding.status not in (ON, OFF) or (holding.status == OFF and holding.held)
    )


@pytest.mark.http
def test_a_row_and_the_holders(acme):
    acme.run("customer", name="ACME", billing_id="0123")
    acme.run("user", customer="ACME", name="kim", full_name='Lee, "Kim"', department="Sales", enabled=False)
    result = acme.same("usage_info", holders="rows")
    assert rows(result, "customer", "service", "plan") == [
        ("ACME", "HE", "EX_BASIC"),
        ("ACME", "HE", "EX_FULL"),
        ("CSP", "Reseller", ""),
    ]
    assert result["usage"][0] == dict(
        zip(USAGE_COLUMNS, ("ACME", "Acme Ltd", "0123", "CSP", "HE", "", "EX_BASIC", True, 2, 1, None))
    )
    assert list(result["holders"][1].values())[4:] == ["kim_ACME", "kim@acme.example", 'Lee, "Kim"', "Sales", False, False]
    as_text = csv.DictReader(io.StringIO(acme.same("usage_info", holders="csv")["holders_csv"]))
    assert list(as_text) == [{key: str(value) for key, value in row.items()} for row in result["holders"]]
    assert set(acme.same("usage_info")) == {"changed", "usage", "services", "uncounted"}


def test_a_user_of_an_instance_is_counted_once(acme):
    for user in (None, "kim"):
        acme.run("service", customer="ACME", name="SharePoint2010", instance="Intranet", user=user)
    assert acme_rows(acme, "service", "instance", "seats")[2:] == [("SharePoint2010", "Intranet", 1)]


def test_a_reseller_has_a_row_for_each_location(acme):
    acme.run("location", name="Two")
    for location in ("Location One", "Two"):
        acme.run("service", customer="ACME", name=f"Reseller ({location})")
    assert acme_rows(acme, "service")[2:] == [("Reseller (Location One)",), ("Reseller (Two)",)]


def test_what_is_not_provisioned_is_named(acme):
    acme.subscribe("services")
    acme.run("service", customer="ACME", name="DNS")
    acme.user("kim").services["HE"].status = "Failed"
    assert acme_rows(acme, "service", "seats", warns="ACME DNS (awaits approval); ACME HE of kim_ACME (Failed)") == [
        ("HE", 1),
        ("HE", 0),
    ]


def test_a_test_user_is_counted_and_marked(acme):
    acme.user("kim").properties["employeeType"] = "True"
    result = acme.same("usage_info", holders="rows", warns="own billing: kim_ACME.")
    assert [row["test_user"] for row in result["holders"]] == [False, True]


def test_a_seat_whose_plan_is_not_shown_is_still_counted(acme):
    acme.switches.hidden_tags = ("userpackage",)
    assert acme_rows(acme, "plan", "seats") == [("", 2)]


def test_users_that_are_not_shown_are_missed_aloud(acme):
    acme.switches.hidden_tags = ("user",)
    acme.same("usage_info", warns="ACME: CPSM marks EX_BASIC of HE as in use")


@pytest.mark.parametrize(("tag", "words"), [("service", "ACME"), ("enabled", "ACME"), ("status", "ACME"), ("customer", "empty")])
def test_a_reply_that_lacks_what_is_counted_fails(acme, tag, words):
    acme.switches.hidden_tags = (tag,)
    assert "usage" not in acme.refuse("usage_info", words)


@pytest.mark.parametrize("fault", [NOT_AUTHORIZED, "unavailable"])
def test_no_failed_request_makes_the_count_short(acme, fault):
    arguments, start = {"customers": ["ACME"], "concurrency": 1, "api_retries": 0}, acme.server.received
    whole = acme.same("usage_info", **arguments)
    failures = 0
    for number in range(1, acme.server.received - start + 1):
        acme.server.faults = {acme.server.received + number: fault}
        result = acme.call("usage_info", **arguments)
        failures += "failed" in result
        assert result == whole or ("usage" not in result and "ACME: " in result["msg"])
    assert failures >= 4


def test_every_customer_that_cannot_be_read_is_named(acme):
    result = acme.refuse("usage_info", "GONE", "NOPE", customers=["NOPE", "ACME", "GONE"])
    assert [failure["customer"] for failure in result["failures"]] == ["GONE", "NOPE"]


def test_a_server_that_is_down_is_not_asked_about_every_customer(plain):
    plain.server.standing_fault = "unavailable"
    plain.refuse("usage_info", "C0", "503", "stopped", customers=[f"C{number}" for number in range(50)], api_retries=0)
    assert plain.server.received <= 4


def test_a_customer_given_twice_is_counted_once(acme):
    assert rows(acme.same("usage_info", customers=["ACME", " acme"]), "seats") == [(2,), (0,)]


@pytest.mark.parametrize("arguments", [{"customers": []}, {"customers": ["ACME", " "]}, {"concurrency": 0}])
def test_bad_input_is_refused(plain, arguments):
    plain.refuse("usage_info", *arguments, **arguments)


def test_ten_requests_a_customer_and_progress(plain, monkeypatch):
    for code in "ABC":
        customer = add_customer(plain.world, code)
        for owner in (customer, *(add_user(plain.world, customer, f"u{number}") for number in range(50))):
            owner.services.update(
                HE=Holding("HE", ON, user_plans=["EX_BASIC"]), MARCH=Holding("MARCH", ON, user_plans=["STANDARD"])
            )
    monkeypatch.setattr(session, "PROGRESS_INTERVAL", 0)
    lines = []
    result = execute(module("cpsm_usage_info").OPERATION, {**plain.connection, "customers": "A,B,C"}, report=lines.append)
    assert rows(result, "seats") == [(50,)] * 6
    assert len(plain.log) <= 30
    assert sorted(lines) == [f"read {number} of 3 customers" for number in (1, 2, 3)]
