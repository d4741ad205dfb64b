"""What is unmanaged, and how the playbook `drift` judges it."""

import copy

import pytest
from ansible.errors import AnsibleFilterError

from ansible_collections.cloudportal.cpsm.plugins.filter.drift import drift_verdict
from support.histories import worn
from support.rebuilding import assert_is_as_described
from support.tenants import RICH

INSIDE = {"customer": "ACME"}
SUBSCRIPTION = {"scope": "services", "service": "MySQL", "event": "Deprovision"}

# Each is a task, and what it makes unmanaged.
ADDITIONS = [
    ("user", {"name": "eve", "roles": ["Customer Administrator"]}, "user:eve_ACME"),
    ("distribution_group", {"name": "Board"}, "distribution_group:Board"),
    ("contact", {"name": "Pat", "email": "pat@one.example"}, "contact:Pat"),
    ("service", {"name": "OCS"}, "service:OCS"),
    ("service", {"name": "SharePoint2010", "instance": "Shop"}, "service:SharePoint2010/Shop"),
    ("service", {"name": "FSS", "user": "kim", "user_plan": "Read"}, "user_service:kim_ACME/FSS"),
    ("user", {"name": "zed", "phone": "1"}, "user_field:zed_ACME/phone"),
    ("user", {"name": "kim", "properties": {"employeeID": "7"}}, "user_field:kim_ACME/properties/employeeID"),
    ("user", {"name": "zed", "settings": {"customfield2": "x"}}, "user_field:zed_ACME/settings/customfield2"),
    ("user", {"name": "zed", "email_addresses": ["z@acme.example"]}, "user_field:zed_ACME/email_addresses/z@acme.example"),
    ("user", {"name": "zed", "password_never_expires": True}, "user_field:zed_ACME/password_never_expires"),
    ("distribution_group", {"name": "All", "send_as": ["zed"]}, "distribution_group_field:All/send_as/zed@acme.example"),
    ("contact", {"name": "Auditor", "city": "Oslo"}, "contact_field:Auditor/city"),
    ("service", {"name": "HE", "user_limit": 1}, "service_field:HE/user_limit"),  # below its holders, so no export has it
    (
        "service",
        {"name": "HE", "user_plans": {"add": [{"name": "Ex Basic", "user_limit": 9}]}},
        "service_field:HE/user_plans/EX_BASIC/user_limit",
    ),
    (
        "service",
        {"name": "HE", "user": "zed", "properties": {"ForwardTo": "x"}},
        "user_service_field:zed_ACME/HE/properties/ForwardTo",
    ),
    ("customer", {"name": "ACME", "fax": "2"}, "customer_field:ACME/fax"),
    ("approval_provider", {"name": "Workflow Groups", "groups": [{"name": "New"}]}, "approval_group:New"),
    (
        "approval_provider",
        {"name": "Workflow Managers", "subscriptions": [SUBSCRIPTION]},
        "approval_provider_field:Workflow Managers/subscriptions/services MySQL Deprovision",
    ),
]


def keys(unmanaged):
    return sorted(f"{kind}:{name}" for kind, names in unmanaged.items() for name in names)


def result(**more):
    return {"customer": "ACME", "changed": False, "approval_pending": False, "left_off": [], "unmanaged": {}, **more}


@pytest.mark.http
def test_every_addition_is_seen_against_a_fresh_export(cpsm):
    cpsm.call("tenant", tenant=RICH)
    tenant = cpsm.run("tenant_info", **INSIDE)["tenant"]
    assert assert_is_as_described(cpsm, tenant) == {}
    for module, arguments, _key in ADDITIONS:
        assert cpsm.call(module, **({} if module == "customer" else INSIDE), **arguments)["changed"], arguments
    assert keys(assert_is_as_described(cpsm, tenant)) == sorted(key for *_task, key in ADDITIONS)


def test_a_domain_is_unmanaged_and_an_item_of_an_exact_list_is_a_change(plain):
    tenant = plain.onboard().run("tenant_info", **INSIDE)["tenant"]
    plain.call("customer", name="ACME", domains=["shop.example"])
    plain.run("user", **INSIDE, name="kim", roles=["Customer Administrator"])
    found = plain.call("tenant", check=True, tenant=tenant, unmanaged_fields=True)
    assert "domain:shop.example" in keys(found["unmanaged"])
    assert "user_field" not in found["unmanaged"]
    assert [step["name"] for step in found["plan"] if step["kind"] == "user"] == ["kim_ACME"]


def test_what_an_export_left_out_is_accepted_but_hides_no_addition(plain):
    worn(plain)
    tenant = plain.call("tenant_info", **INSIDE)["tenant"]
    plain.run("distribution_group", **INSIDE, name="Sales", members={"add": ["admin"]})
    assert keys(assert_is_as_described(plain, tenant)) == ["distribution_group_field:Sales/members/admin@acme.example"]


def test_any_spelling_in_a_description_names_a_thing(plain):
    tenant = copy.deepcopy(RICH)
    tenant["tenant_distribution_groups"][1]["members"] = {"add": ["KIM", "Auditor"]}
    plain.call("tenant", tenant=RICH)
    found = keys(assert_is_as_described(plain, tenant))
    assert [key for key in found if "/members/" in key] == ["distribution_group_field:Sales/members/all@acme.example"]
    assert "user_field:kim_ACME/roles/Reporting Users" in found
    named = (
        "kim_ACME/roles/Help Desk",
        "/offerings",
        "EX_FULL",
        "/title",
        "MySQL/settings/resourceconfiguration/resource/Databases",
        "publicfolder/create",
        "/enabled",
    )
    assert [key for key in found if any(word in key for word in named)] == []


def test_an_ordinary_run_reads_no_fields(plain):
    tenant = {"tenant_customer": {"name": "ACME"}, "tenant_users": [{"name": "admin"}, {"name": "kim"}]}
    plain.onboard()
    costs = []
    for fields in (None, True):
        start = len(plain.log)
        found = plain.same("tenant", tenant=tenant, unmanaged_fields=fields)["unmanaged"]
        costs.append(len(plain.log) - start)
        assert ("user_field" in found) == bool(fields)
    assert costs[0] < costs[1]


@pytest.mark.parametrize(
    ("state", "words"),
    [
        ({"changed": True}, "see the diffs"),
        ({"approval_pending": True}, "awaits approval"),
        ({"left_off": ["kim_ACME"]}, "kim_ACME"),
    ],
)
def test_what_always_differs(state, words):
    verdict = drift_verdict(result(**state), ignore=["*:*"])
    assert verdict["differs"]
    assert words in verdict["lines"][0]


def test_what_is_unmanaged_is_listed_and_differs_only_under_strict():
    found = result(unmanaged={"user": ["sam_ACME"], "user_field": [f"kim_ACME/roles/{number}" for number in range(6)]})
    lenient, strict = drift_verdict(found, "false"), drift_verdict(found, "yes")
    assert (lenient["differs"], strict["differs"], lenient["lines"][0]) == (False, True, "ACME is as described.")
    assert lenient["lines"][2:] == strict["lines"][2:] == ["  user:sam_ACME", "  user_field:kim_ACME/roles/* (0, 1, 2, 3, 4, 5)"]


@pytest.mark.parametrize(
    ("ignore", "left"),
    [
        (["user:SAM"], "bcd"),
        (["user:*"], "bcd"),
        (["user*:sam*"], "cd"),
        (["user_field:*/phone"], "acd"),
        (["*:[Old] *"], "abd"),
        ("contact:Doe, Pat,user:s?m_acme\n", "bc"),
        ("", "abcd"),
        (None, "abcd"),
    ],
)
def test_ignoring(ignore, left):
    things = {
        "a": "user:sam_ACME",
        "b": "user_field:sam_ACME/phone",
        "c": "distribution_group:[Old] Sales",
        "d": "contact:Doe, Pat",
    }
    unmanaged = {key.split(":")[0]: [key.split(":")[1]] for key in things.values()}
    assert keys(drift_verdict(result(unmanaged=unmanaged), True, ignore)["unmanaged"]) == sorted(things[key] for key in left)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"ignore": ["sam"]}, "kind:name"),
        ({"ignore": [{"user": "sam"}]}, "in quotes"),
        ({"ignore": 5}, "kind:name"),
        ({"ignore": ["users:sam"]}, "Did you mean 'user'"),
        ({"strict": "ture"}, "true or false"),
        ({"names": ["drift_stict"]}, "Write drift_strict"),
    ],
)
def test_faulty_variables_are_refused(arguments, words):
    with pytest.raises(AnsibleFilterError, match=words):
        drift_verdict(result(), **arguments)
