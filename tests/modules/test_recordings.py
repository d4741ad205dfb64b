"""The client and the simulator, each held against replies that a real server gave."""

import dataclasses
import re
from xml.etree import ElementTree

import pytest

from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.simulator.catalogue import Plan
from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.simulator.server import Reply
from support.harness import other_customer, reference


def recording(number, side="response"):
    (path,) = reference("recordings").glob(f"{number:02}-*.{side}.xml")
    return path.read_bytes()


def replay(cpsm, *replies):
    """The next requests get these replies, each a recording's number or bytes."""
    for place, reply in enumerate(replies, cpsm.server.received + 1):
        cpsm.server.faults[place] = Reply(200, recording(reply) if isinstance(reply, int) else reply)
    cpsm.server.standing_fault = Reply(418, b"more was asked than was recorded")


def as_found(number):
    """No FIND of a user was recorded with a match. A GET's reply holds all that such a row does."""
    return recording(number)


def at_rest(number):
    """These were recorded while provisioning ran, for which a module would wait."""
    return recording(number).replace(b"InProgress", b"Provisioned")


@pytest.mark.parametrize("number", [1, 2])
def test_customer_rows(plain, number):
    replay(plain, number)
    assert plain.run("info", gather="customers")["customers"] == [
        {
            "name": "DA",
            "id": 23,
            "full_name": "Demo Reseller",
            "billing_id": "",
            "primary_domain": "reseller.example",
            "status": "Provisioned",
            "approval_pending": False,
        }
    ]


def test_customer(plain):
    state = {
        "name": "DA",
        "full_name": "Demo Reseller",
        "contact_name": "Reseller Contact",
        "contact_email": "owner@reseller.example",
        "primary_domain": "reseller.example",
        "domains": ["reseller.example"],
        "parent": "Prov",
        "location": "Location One",
        "address": "1 Example Street",
        "phone": "",
        "enabled": True,
        "password_policy": {
            "minimum_length": 7,
            "banner_display_days": 0,
            "change_at_next_logon": False,
            "allow_never_expires": False,
        },
    }
    replay(plain, 3)
    customer = plain.same("customer", **state, roles=["sql users"], settings={"customeroustructure": "ungrouped"})["customer"]
    assert {key: customer[key] for key in state} == state
    assert (customer["id"], len(customer["roles"])) == (23, 48)


def test_customer_properties(plain):
    wanted = {"City": "Jūrmala", "isPrepay": "false", "Email   ": "owner@reseller.example", "MinimumPasswordLength": "7"}
    replay(plain, 4)
    properties = plain.same("customer", name="DA", properties=wanted)["customer"]["properties"]
    assert len(properties) == 51
    assert {"Email", "Email   "} <= set(properties)
    assert "********" not in properties.values()


def test_service_rows(plain):
    replay(plain, 9, 7)
    services = plain.run("info", gather="services", customer="TC")["services"]
    assert [(row["name"], row["status"]) for row in services] == [
        ("Proxy", "Provisioned"),
        ("HE", "Provisioned"),
        ("ServiceAdmins", "NotProvisioned"),
    ]


def test_customer_service(plain):
    replay(plain, 9, 7, at_rest(9))
    service = plain.same(
        "service",
        customer="TC",
        name="hosted exchange",
        version=2013,
        customer_plan="Default",
        user_plans=["Forfait_60Go_1an", {"name": "FORFAIT_2GO_2013", "user_limit": "Unlimited"}],
        user_limit="unlimited",
        billed=True,
        settings={"publicfolder": {"create": True, "itemlimit": "unlimited"}, "domains": {"domain": ["TEST2.local"]}},
    )["service"]
    assert service["settings"]["domains"] == {"domain": [{"@type": "authoritative", "#text": "test2.local"}]}
    assert service["settings"]["UpdateEmailAddressPolicy"] is False
    assert [plan["used"] for plan in service["user_plans"]] == [False, False]


def test_user(plain):
    state = {
        "upn": "User1_TC@test2.local",
        "full_name": "User1",
        "first_name": "User1",
        "last_name": "Default Lastname",
        "external_email": "",
        "location": "Unassigned",
        "account_expires": "never",
        "password_never_expires": False,
        "primary_email": "user1_tc@test2.local",
        "email_addresses": ["user1_tc@test2.local"],
        "enabled": True,
        "locked": False,
    }
    replay(plain, 13, as_found(13), 13)
    user = plain.same("user", customer="TC", name="User1", **state, roles=["Exchange Users"], password="unchanged")["user"]
    assert {key: user[key] for key in state} == state
    assert (user["name"], user["id"], len(user["roles"])) == ("User1_TC", 113, 9)


def test_a_search_that_finds_only_the_customer_finds_no_user(plain):
    replay(plain, 13, 12, 12)
    assert plain.run("info", gather="users", customer="TC", user="User1")["users"] == []


def test_user_service(plain):
    replay(plain, 13, as_found(13), 13, 7, at_rest(9), at_rest(15))
    service = plain.same("service", customer="TC", user="User1_TC", name="HE", user_plan="Forfait_60Go_1an")["service"]
    assert service["user_plans"] == [{"name": "FORFAIT_60GO_1AN", "full_name": "Forfait_60Go_1an"}]
    assert service["settings"] == {"replyaddress": "user1_tc@test2.local"}


def test_request(plain):
    replay(plain, 16)
    assert plain.run("wait", request_ids=[46009])["requests"] == [{"id": 46009, "status": "Provisioned"}]


@pytest.mark.parametrize(
    ("number", "ids"), [(5, [45666]), (6, [45669]), (8, [45675]), (10, [45682]), (11, []), (14, [46007]), (17, [45507])]
)
def test_replies_to_writes(plain, number, ids):
    replay(plain, number)
    assert plain.run("api", xml=recording(number, "request").decode(), wait=False)["request_ids"] == ids


def paths(node, above=""):
    here = f"{above}/{node.tag}"
    return {here, *(f"{here}@{name}" for name in node.attrib), *(path for child in node for path in paths(child, here))}


def test_the_simulator_answers_each_recorded_request_with_the_recorded_elements(cpsm):
    plans = (Plan("FORFAIT_2GO_2013", "Forfait_2Go_2013"), Plan("FORFAIT_60GO_1AN", "Forfait_60Go_1an"))
    cpsm.world.services["HE"] = dataclasses.replace(
        cpsm.world.services["HE"], user_plans=plans, customer_plans=(Plan("Default", "Default"),)
    )
    cpsm.run("customer", **other_customer("DA", full_name="Demo Reseller", primary_domain="reseller.example"))
    cpsm.world.customers["da"].id = 23
    for number in range(1, 18):
        request = recording(number, "request").replace(b"46009", str(max(cpsm.world.requests)).encode())
        if number == 12:
            cpsm.switches.like_matching = False  # this recording shows an exact match
        _status, body = cpsm.server.api.answer(request)
        cpsm.state()
        recorded, simulated = paths(ElementTree.fromstring(recording(number))), paths(ElementTree.fromstring(body))
        # The simulator's own properties are all free text, so they have no ranges, patterns or options.
        recorded = {path for path in recorded if not re.search("/validation/(options|value|path|minimum|maximum)", path)}
        assert (cpsm.log[-1].error, cpsm.log[-1].ignored) == (None, ()), number
        assert recorded <= simulated, number
        assert simulated <= recorded or (number, cpsm.dialect) == (11, "plain"), number
