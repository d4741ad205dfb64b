"""tenant_user_rules: who gets what."""

import pytest

from ansible_collections.cloudportal.cpsm.plugins.module_utils.api.errors import InputError
from ansible_collections.cloudportal.cpsm.plugins.module_utils.tenant.layers.user_rules import with_rules_applied
from support.files import bare
from support.planning import new

KIM = {
    "name": "kim",
    "upn": "kim@acme.example",
    "department": "Legal [EU]",
    "roles": ["Help Desk", "DNS User"],
    "properties": {"Title": "Partner"},
}
LEGAL = {"name": "Legal", "email": "legal@acme.example"}


def applied(rules, users=(KIM,), **lists):
    return bare(with_rules_applied(new(users=list(users), user_rules=rules, **lists)))


@pytest.mark.parametrize(
    ("where", "fits"),
    [
        ({"department": "legal [eu]"}, True),
        ({"department": "LEG*"}, True),
        ({"department": "Legal"}, False),
        ({"department": ["Sales", "Legal ????"]}, True),
        ({"department": []}, False),
        ({"department": "Leg*", "upn": "*@shop.example"}, False),
        ({"name": "Kim_ACME"}, True),
        ({"location": "*"}, False),
        ({"location": ""}, True),
        ({"enabled": True}, True),
        ({"enabled": "no"}, False),
        ({"roles": "help desk"}, True),
        ({"properties": {"title": "partner"}}, True),
        ({"properties": {"City": "*"}}, False),
    ],
)
def test_where(where, fits):
    tenant = applied([{"where": where, "phone": "1"}])
    assert ("phone" in tenant["tenant_users"][0]) == fits
    assert ["matches nobody" in note for note in tenant["notes"]] == ([] if fits else [True])


def test_a_later_rule_beats_an_earlier_one_and_the_entry_beats_all():
    rules = [
        {"phone": "1", "location": "Bath", "services": [{"name": "HE", "user_plan": "Ex Basic"}, {"name": "FSS"}]},
        {"where": {"department": "Legal"}, "phone": "2", "services": [{"name": "he", "user_plans": ["Ex Full"]}]},
        {"where": {"location": "Bath"}, "phone": "3"},  # a rule does not see what another gives
    ]
    own = [{"name": "HE", "user_plan": "Ex Kiosk"}, {"name": "FSS", "state": "absent"}]
    users = [
        {"name": "a"},
        {"name": "b", "department": "Legal"},
        {"name": "c", "department": "Legal", "phone": "", "services": own},
    ]
    got = [
        (user["phone"], [(item["name"], item.get("user_plans") or item.get("state")) for item in user["services"]])
        for user in applied(rules, users)["tenant_users"]
    ]
    assert got == [
        ("1", [("HE", "Ex Basic"), ("FSS", None)]),
        ("2", [("he", ["Ex Full"]), ("FSS", None)]),
        ("", [("HE", "Ex Kiosk"), ("FSS", "absent")]),
    ]


@pytest.mark.parametrize(
    ("members", "expected"),
    [
        (None, {"set": ["kim", "legal_acme", "bo@acme.example"]}),
        (["Counsel", "KIM@acme.example"], {"set": ["Counsel", "KIM@acme.example", "legal_acme", "bo@acme.example"]}),
        ({"remove": ["kim_ACME", "bo"]}, {"set": ["legal_acme"]}),
        ({"add": ["Counsel"], "remove": "bo"}, {"add": ["Counsel", "kim", "legal_acme"], "remove": ["bo"]}),
    ],
)
def test_a_group_has_those_whom_it_lists_and_those_whom_rules_add(members, expected):
    users = [KIM, {"name": "legal"}, {"name": "gone", "state": "absent"}]
    group = LEGAL if members is None else {**LEGAL, "members": members}
    tenant = new(users=users, user_rules=[{"groups": ["LEGAL"]}, {"groups": "legal@acme.example"}], distribution_groups=[group])
    tenant = with_rules_applied({**tenant, "roster": [{"upn": "bo@acme.example"}]})
    assert tenant["tenant_distribution_groups"][0]["members"] == expected


def test_a_file_takes_one_user_out_of_a_packages_group(files):
    files.write("office.yml", "tenant_distribution_groups: [{name: All, members: [a]}]\ntenant_user_rules: [{groups: [All]}]\n")
    tenant = files.describe(
        "tenant_extends: [office.yml]\ntenant_customer: {name: ACME}\ntenant_users: [{name: a}, {name: b}, {name: c}]\n"
        "tenant_distribution_groups: [{name: All, members: {remove: [b]}}]\n"
    )
    (group,) = with_rules_applied(tenant)["tenant_distribution_groups"]
    assert group["members"] == {"set": ["a", "c"]}
    assert ["members", "office.yml:2"] in group["_sources"]


@pytest.mark.parametrize(
    ("rule", "words"),
    [
        ({"where": {"departement": "Legal"}, "phone": "1"}, "Did you mean 'department'?"),
        ({"where": {"password": "Zq7-hush"}, "phone": "1"}, "where has the key 'password'"),
        ({"where": {"department": 100}, "phone": "1"}, "where.department needs text"),
        ({"where": {"enabled": "maybe"}, "phone": "1"}, "true or false"),
        ({"where": {}, "phone": "1"}, "where is empty"),
        ({"where": {"department": "Legal"}}, "gives nothing"),
        ({"state": "absent"}, "would hit everybody"),
        ({"password": "Zq7-hush"}, "password is not an option"),
        ({"upn": "a@acme.example"}, "upn is not an option"),
        ({"account_expires": "soon"}, "Rule 1 of tenant_user_rules is faulty: account_expires"),
        ({"services": [{"user_plan": "Ex Full"}]}, "name"),
        ({"where": {"name": "nobody"}, "groups": ["Legall"]}, "does not list. Did you mean 'Legal'?"),
    ],
)
def test_a_faulty_rule(rule, words):
    with pytest.raises(InputError) as caught:
        applied([rule], distribution_groups=[LEGAL])
    assert words in str(caught.value)
    assert "Zq7" not in str(caught.value)


@pytest.mark.parametrize("where", ["where:", "where: {department: , location: Bath}"])
def test_a_where_that_has_lost_its_value_does_not_mean_everybody(files, where):
    message = files.refusal(f"tenant_customer: {{name: ACME}}\ntenant_user_rules:\n  - {where}\n    enabled: false\n")
    assert "acme.yml:3:" in message
    assert "has no value" in message
