"""The jobs on a server that does only what the sources show."""

import threading

import pytest

from ansible_collections.cloudportal.cpsm.plugins.module_utils.caching import cached_property
from support.harness import ACME, MAILBOX, other_customer, stray
from support.planning import converges, describe, new, refused
from support.tenants import RICH

IN_ACME = {"customer": "ACME"}
SITE = {"name": "SharePoint2010", "instance": "Intranet"}


def warnings(result):
    return " ".join(stray(result))


@pytest.mark.http
def test_a_tenants_whole_life_ends_as_on_a_kind_server(literal, plain):
    seen = []
    for cpsm in (literal, plain):
        converges(cpsm, RICH)
        exported = cpsm.same("tenant_info", **IN_ACME)
        drift = cpsm.same("tenant", tenant=exported["tenant"], check=True, unmanaged_fields=True)
        assert (exported["unknown"], drift["unknown"], drift["unmanaged"]) == ([], [], {})
        cpsm.run("joiner", **IN_ACME, user={"name": "sam", "services": [*MAILBOX, SITE]}, groups=["Sales"])
        cpsm.run("leaver", **IN_ACME, user="kim", successor="sam")
        usage = cpsm.same("usage_info", holders="rows")
        assert [row["seats"] for row in usage["usage"] if row["instance"]] == [2]
        seen.append((exported["tenant"], usage, cpsm.state()))
        cpsm.run("customer", name="ACME", state="absent")
        assert list(cpsm.world.customers) == ["csp"]
    assert seen[0] == seen[1]


def test_a_users_service_without_plans(literal):
    phone = [{"name": "BlackBerry5"}]
    result = converges(literal, new(services=phone, users=[{"name": "kim", "services": phone}]))
    assert "not known whether users can have" in warnings(result)
    assert literal.user("kim").services["BlackBerry5"].status == "Provisioned"


def test_a_mailbox_that_names_no_plan_gets_the_first(literal):
    literal.onboard()
    result = converges(literal, describe(users=[{"name": "sam", "services": [{"name": "HE"}]}]))
    assert "no default plan" in warnings(result)
    assert literal.user("sam").services["HE"].user_plans == ["EX_BASIC"]


def test_a_user_loses_one_of_several_plans(literal):
    apps = {**IN_ACME, "name": "HostedAppsandDesktops"}
    literal.onboard().run("service", **apps)
    literal.run("service", **apps, user="kim", user_plans=["Desktops", "Office Apps"])
    literal.change("service", **apps, user="kim", user_plans=["Desktops"])
    assert literal.user("kim").services[apps["name"]].user_plans == ["DESKTOPS"]


@pytest.fixture
def north(literal):
    """A reseller that has File Sharing but cannot resell it."""
    resold = {"services": {"service": [{"name": "FSS", "enabled": False}]}}
    services = [{"name": "Reseller", "settings": resold}, {"name": "FSS", "properties": {"FileShareServer": "FILES01"}}]
    literal.run("tenant", tenant=describe(other_customer("NORTH"), services=services))
    return literal


def test_a_resellers_first_customer_gets_what_it_can_resell(north):
    sharing = {"name": "FSS", "properties": {"FileShareServer": "FILES01"}}
    refused(north, describe({**ACME, "parent": "NORTH"}, services=[{"name": "HE"}, sharing]), "'FSS'", "can resell")
    north.run("service", customer="CSP", name="Reseller", settings={"services": {"service": [{"name": "DNS", "enabled": False}]}})
    converges(north, describe({**ACME, "parent": "NORTH"}, services=[{"name": "HE"}, {"name": "DNS"}]))


def test_a_reseller_that_lists_nothing_is_not_taken_to_resell_nothing(north):
    north.switches.hidden_tags = ("services",)
    north.run("tenant", tenant=describe({**ACME, "parent": "NORTH"}, services=[{"name": "HE"}]), warns="'NORTH' can resell")


def test_no_locations_refuse_nothing(literal):
    api = literal.server.api
    serve = api.answer
    api.answer = lambda body, *more: (200, b"<response/>") if b"<location/>" in body else serve(body, *more)
    literal.run("tenant", tenant=describe({**ACME, "location": "Location One"}), warns="not known whether the location")


def test_a_missing_right_is_no_wrong_password(literal):
    literal.onboard().switches.denied_tags = ("approvalproviders",)
    result = literal.same("tenant", tenant=describe(), warns="may not read approval")
    assert "approval_group:*" in result["unknown"]
    result = literal.refuse("approval_provider", "lacks a right", **IN_ACME, name="Workflow Managers", managers=2)
    assert (result["error"]["name"], "api_password" in result["msg"]) == ("NotAuthorized", False)


def test_a_password_that_changes_during_a_run_is_tried_twice_and_no_more(literal):
    api = literal.onboard().server.api
    serve, start = api.answer, len(literal.log)

    def change_password(body, *more):
        literal.server.password = "Changed-1"
        return serve(body, *more)

    api.answer = change_password
    literal.refuse("tenant_info", "api_password", **IN_ACME)
    assert [exchange.error for exchange in literal.log[start:]] == [None, 11, 11]


def test_a_leaver_is_not_left_in_a_group_in_silence(literal):
    literal.onboard()
    for name, member in (("Sales", "kim"), ("Board", "admin")):
        literal.run("distribution_group", **IN_ACME, name=name, members=[member])
    literal.switches.hidden_tags = ("members",)
    result = literal.fail("leaver", "does not show the members of Sales", **IN_ACME, user="kim", mode="delete")
    assert "Board" not in result["msg"]
    assert (result["locked_out"], literal.user("kim").status) == (True, "Provisioned")


def test_instances_that_are_not_shown_mark_the_count(literal):
    literal.onboard().run("tenant", tenant=describe(services=[SITE], users=[{"name": "kim", "services": [SITE]}]))
    literal.switches.hidden_tags = ("instances",)
    rows = literal.same("usage_info", customers=["ACME"], warns="may be short")["usage"]
    assert {row["service"] for row in rows if row.get("caution")} == {"SharePoint2010"}
    assert "service:SharePoint2010/*" in literal.same("tenant_info", **IN_ACME, warns="could not be read")["unknown"]
    literal.refuse("service", "does not show the instances", **IN_ACME, **SITE, state="absent")


@pytest.mark.parametrize("first_page", [0, 1])
def test_every_page_is_read_whatever_its_size(literal, first_page):
    contacts = [{"name": f"C{number}", "email": f"c{number}@ledger.example"} for number in range(5)]
    literal.onboard().run("tenant", tenant=describe(contacts=contacts))
    literal.switches.page_cap, literal.switches.first_page = 2, first_page
    assert len(literal.same("info", gather="contacts", **IN_ACME)["contacts"]) == 5


def test_two_instances_compute_a_cached_property_at_the_same_time():
    meeting = threading.Barrier(2, timeout=30)

    class Customer:
        @cached_property
        def place(self):
            return meeting.wait()

    one, other = Customer(), Customer()
    thread = threading.Thread(target=lambda: other.place)
    thread.start()
    first = one.place
    thread.join()
    assert (one.place, other.place) == (first, 1 - first)


def test_a_kept_groups_contact_is_not_pruned_for_being_shown_by_its_path(literal):
    contacts, groups = [{"name": "Auditor", "email": "a@ledger.example"}], [{"name": "Sales", "members": ["Auditor"]}]
    literal.onboard().run("tenant", tenant=describe(contacts=contacts, distribution_groups=groups))
    api = literal.server.api
    encode = api.encode
    api.encode = lambda reply: encode(reply).replace(b"<email>a@ledger.example</email><displayname>", b"<displayname>")
    result = literal.call("tenant", tenant=describe(prune=["contact:*"], keep=["distribution_group:Sales"]))
    assert not result.get("failed"), result["msg"]
    assert [contact.enabled for contact in literal.acme.contacts] == [True]


def test_a_customer_that_lists_no_service_is_not_taken_to_have_no_groups(literal):
    literal.onboard().run("distribution_group", **IN_ACME, name="Sales", members=["kim"])
    literal.switches.hidden_tags = ("service",)
    assert literal.fail("leaver", "does not show any service", **IN_ACME, user="kim")["locked_out"]


def test_what_cannot_be_read_back_is_refused_before_any_write(literal):
    literal.onboard().run("service", **IN_ACME, **SITE)
    plan = {"name": "Standard", "properties": {"Quota": "1"}}
    refused(literal, describe(services=[{**SITE, "user_plans": [plan]}]), "does not show the properties of plan STANDARD")
    literal.switches.hidden_tags = ("properties",)
    refused(literal, describe(users=[{"name": "kim", "properties": {"title": ""}}]), "does not show properties")
