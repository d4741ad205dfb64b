"""The oracle can fail: it is given true plans with one thing falsified, and servers that did one thing more or less."""

import copy

import pytest

from support.harness import Cpsm
from support.oracle import complaints, look
from support.planning import describe, mailbox
from support.tenants import RICH, apply

CHANGE = describe(
    {"name": "ACME", "phone": "7", "domains": {"add": ["more.example"]}, "password_policy": {"minimum_length": 8}},
    services=[
        {"name": "HE", "user_plans": ["Ex Basic", {"name": "Ex Full", "user_limit": 4}], "settings": {"mailboxstoragelimit": 9}},
        {"name": "HostedAppsandDesktops", "state": "absent", "force": True},
        {"name": "OCS", "user_limit": 3},
    ],
    users=[
        {"name": "kim", "department": "Legal", "roles": {"remove": ["Help Desk"]}, "services": mailbox("Ex Full")},
        {"name": "sam", "phone": "5", "roles": ["Help Desk"], "properties": {"title": "Buyer"}, "services": mailbox()},
        {"name": "zed", "state": "absent"},
    ],
    contacts=[{"name": "Auditor", "city": "Riga"}],
    distribution_groups=[{"name": "Sales", "members": {"add": ["sam"], "remove": ["kim"]}}],
    approval_providers=[{"name": "Workflow Groups", "groups": [{"name": "Gate", "members": ["kim"]}]}],
)


@pytest.fixture(scope="module")
def run():
    with Cpsm() as cpsm:
        cpsm.call("tenant", tenant=RICH)
        before = look(cpsm)
        result = cpsm.call("tenant", tenant=CHANGE)
        assert len(result["plan"]) == 12
        assert complaints(before, look(cpsm), result) == []
        yield cpsm, before, result


def falsified(plan):
    for place, step in enumerate(plan):

        def instead(*steps, place=place):
            return [*plan[:place], *steps, *plan[place + 1 :]]

        yield f"{step['name']} is left out", instead()
        yield f"{step['name']} is shown twice", instead(step, step)
        yield f"{step['name']} was not tried", instead({**step, "outcome": "not_tried"})
        if step["destroys"]:
            before = step["before"]
            yield f"{step['name']} is harmless", instead({**step, "destroys": False})
            for along in (before["goes_with_it"][1:], [*before["goes_with_it"], "contact:Auditor"]):
                yield f"{step['name']} takes {along}", instead({**step, "before": {**before, "goes_with_it": along}})
            for lists in (before["taken_off"][1:], [*before["taken_off"], "Sales/owners"]) if "taken_off" in before else ():
                yield f"{step['name']} leaves {lists}", instead({**step, "before": {**before, "taken_off": lists}})
            continue
        for option in step["after"].keys() - {"state", "name", "user_plans" if step["action"] == "create" else ""}:
            sides = {side: {key: value for key, value in step[side].items() if key != option} for side in ("before", "after")}
            yield f"{step['name']} hides {option}", instead({**step, **sides})
            if step["action"] == "update":
                for side, other in (("before", "after"), ("after", "before")):
                    wrong = {**step[side], option: step[other][option]}
                    yield f"{step['name']} has a wrong {option} {side}", instead({**step, side: wrong})


def test_every_falsified_plan_is_caught(run):
    cpsm, before, result = run
    after, plans = look(cpsm), dict(falsified(result["plan"]))
    assert len(plans) > 70
    assert [lie for lie, plan in plans.items() if not complaints(before, after, {**result, "plan": plan})] == []


def replace_a_service(acme):
    services = acme.users["away_acme"].services
    services["FSS"] = copy.copy(services["FSS"])


MISCHIEF = {
    "user:away_ACME: phone went from None to 1": lambda acme: acme.users["away_acme"].fields.update(phone="1"),
    "user:kim_ACME: password went": lambda acme: setattr(acme.users["kim_acme"], "password", "Other-pass1"),
    "user:sam_ACME: roles customer administrator": lambda acme: acme.users["sam_acme"].roles.append("Customer Administrator"),
    "user:kim_ACME: department is Sales": lambda acme: acme.users["kim_acme"].fields.update(department="Sales"),
    "user:away_ACME: novelty went": lambda acme: setattr(acme.users["away_acme"], "novelty", 1),
    "user_service:away_ACME/FSS: went from present to absent": replace_a_service,
    "service:SharePoint2010/Intranet: went from present": lambda acme: acme.services["SharePoint2010"].instances.clear(),
    "service:OCS: is Failed": lambda acme: setattr(acme.services["OCS"], "status", "Failed"),
    "distribution_group:All: members": lambda acme: acme.groups[0].lists.pop("members"),
    "approval_group:Gate: subscriptions": lambda acme: acme.workflow_groups["gate"].subscriptions.clear(),
}


@pytest.mark.parametrize("words", MISCHIEF)
def test_what_a_server_did_besides_is_caught(plain, words):
    apply(plain, RICH)
    before = look(plain)
    result = plain.call("tenant", tenant=CHANGE)
    MISCHIEF[words](plain.acme)
    assert words in complaints(before, look(plain), result)[0]


def test_a_change_that_the_server_ignored_is_caught(plain):
    plain.onboard().switches.ignored_tags = ("phone",)
    before = look(plain)
    result = plain.run("tenant", tenant=describe(users=[{"name": "kim", "phone": "1"}]), verify=False)
    assert complaints(before, look(plain), result) == ["ACME user:kim_ACME: phone is None, but was shown as 1"]
