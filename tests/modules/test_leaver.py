"""A leaver ends up locked out, whatever else fails."""

import copy

import pytest

from support.harness import other_customer

KIM = {"customer": "ACME", "user": "kim"}
FORWARD = [{"name": "HE", "properties": {"ForwardTo": "admin@acme.example"}}]
MODES = ["disable", "deprovision", "delete"]


def furnish(cpsm):
    """Kim is in Sales and owns it, and approves in Gate."""
    cpsm.run("distribution_group", customer="ACME", name="Sales", members=["kim", "admin"], owners=["kim"])
    cpsm.run("approval_provider", customer="ACME", name="Workflow Groups", groups=[{"name": "Gate", "members": ["kim"]}])
    return cpsm


def lists(cpsm, option):
    groups = cpsm.run("info", gather="distribution_groups", customer="ACME", detail="full")["distribution_groups"]
    return {group["email"]: group[option] for group in groups}


def is_locked_out(cpsm):
    cpsm.state()
    user = cpsm.acme.users.get("kim_acme")
    return user is None or not user.enabled or user.status == "NotProvisioned"


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.http
def test_a_successor_takes_over(acme, mode):
    task = {**KIM, "mode": mode, "successor": "admin@acme.example", "services": FORWARD}
    predicted = furnish(acme).run("leaver", check=True, **task)
    result = acme.run("leaver", **task)
    for key in ("changed", "diff", "locked_out", "groups", "handed_over", "advice"):
        assert predicted[key] == result[key], key
    assert (result["user"], result["locked_out"], result["groups"]) == ("kim_ACME", True, ["Sales"])
    assert result["handed_over"] == {"distribution_groups": ["Sales"], "workflow_groups": ["Gate"]}
    assert lists(acme, "members") == lists(acme, "owners") == {"sales@acme.example": ["admin@acme.example"]}
    assert (acme.acme.workflow_groups["gate"].members, is_locked_out(acme)) == (["admin_ACME"], True)
    if mode == "disable":
        assert acme.user("kim").services["HE"].properties["ForwardTo"] == "admin@acme.example"
    else:
        assert getattr(acme.acme.users.get("kim_acme"), "status", None) == ("NotProvisioned" if mode == "deprovision" else None)
    acme.same("leaver", warns="has no user" if mode == "delete" else None, **task)


@pytest.mark.parametrize("reference", ["KIM", "kim_ACME", "kim@acme.example", "k.lee@acme.example"])
def test_namesakes_stop_nothing(acme, reference):
    acme.run("user", customer="ACME", name="kim", email_addresses={"add": ["k.lee@acme.example"]})
    groups = [
        {"name": "Team", "email": f"{name}@acme.example", "members": [*members, "kim@ledger.example"]}
        for name, members in (("a", ["kim_ACME"]), ("b", ["kim_ACME"]), ("c", []))
    ]
    tenant = {"tenant_customer": {"name": "ACME"}, "tenant_contacts": [{"name": "Kim", "email": "kim@ledger.example"}]}
    acme.run("tenant", tenant={**tenant, "tenant_distribution_groups": groups})
    assert acme.change("leaver", customer="ACME", user=reference)["groups"] == ["Team", "Team"]
    assert list(lists(acme, "members").values()) == [["kim@ledger.example"]] * 3
    assert is_locked_out(acme)


def test_a_member_that_shows_no_address(plain):
    furnish(plain.onboard()).switches.hidden_tags = ("email",)
    assert plain.run("leaver", warns="owner", **KIM)["groups"] == ["Sales"]
    plain.switches.hidden_tags = ()
    assert lists(plain, "members") == {"sales@acme.example": ["admin@acme.example"]}


def test_without_a_successor_each_duty_is_named(acme):
    furnish(acme).run("distribution_group", customer="ACME", name="Board", owners=["kim", "admin"])
    board, sales, gate = acme.call("leaver", **KIM)["warnings"]
    assert "an owner of the distribution group 'Board'" in board
    assert "the only owner of the distribution group 'Sales'" in sales
    assert "workflow group 'Gate'. Approvals there need 1, and only 0 could answer" in gate
    assert lists(acme, "owners")["sales@acme.example"] == ["kim@acme.example"]
    assert acme.run("leaver", successor="admin", **KIM)["handed_over"]["distribution_groups"] == ["Board", "Sales"]


def test_an_administrator_is_named_and_so_is_a_shrinking_workflow_group(plain):
    plain.onboard().run("user", customer="ACME", name="kim", roles=["Customer Administrator"])
    gate = {"name": "Gate", "members": ["kim", "admin"], "members_to_approve": 2}
    plain.run("approval_provider", customer="ACME", name="Workflow Groups", groups=[gate])
    shrunk, roles = plain.call("leaver", successor="admin", **KIM)["warnings"]
    assert "need 2, and only 1" in shrunk
    assert "is an administrator: Customer Administrator. Roles" in roles
    plain.run("leaver", warns="No other enabled user is a Customer Administrator", customer="ACME", user="admin")


@pytest.mark.parametrize("mode", ["disable", "delete"])
@pytest.mark.parametrize(
    ("given", "switches", "words"),
    [
        ({"successor": "admim"}, {}, "no user 'admim'. Did you mean 'admin'?"),
        ({"successor": "kim@acme.example"}, {}, "is the leaver"),
        ({"successor": "gone"}, {}, "disabled or not provisioned"),
        ({"services": [{"name": "HE", "propertys": {}}]}, {}, "propertys is not an option"),
        ({"services": [{"name": "HE", "properties": {"Forward": "x"}}]}, {}, "Forward"),
        ({"services": [{"name": "Exchnge"}]}, {}, "Exchnge"),
        ({"services": [{"name": "MARCH"}]}, {}, "add create: true"),
        ({"services": FORWARD}, {"failing": ("Service",)}, "Provisioning failed"),
        ({}, {"ignored_tags": ("members",)}, "did not take"),
    ],
)
def test_what_fails_comes_after_the_lock_out_and_nothing_is_destroyed(plain, mode, given, switches, words):
    furnish(plain.onboard()).run("user", customer="ACME", name="gone", enabled=False)
    plain.run("service", customer="ACME", name="MARCH")
    vars(plain.switches).update(switches)
    result = plain.fail("leaver", "kim_ACME is locked out", words, mode=mode, **KIM, **given)
    assert (result["changed"], result["locked_out"]) == (True, True)
    assert (plain.user("kim").enabled, plain.user("kim").status) == (False, "Provisioned")


def test_a_disabled_leaver_is_never_enabled_for_a_service(acme):
    acme.run("leaver", **KIM)
    acme.refuse("leaver", "enable the user with cpsm_user", services=FORWARD, **KIM)


def test_a_lock_out_that_fails_says_so(plain):
    plain.onboard().switches.failing = ("User",)
    assert not plain.fail("leaver", "kim_ACME is NOT locked out", **KIM)["locked_out"]


def test_refusals_write_nothing(acme):
    furnish(acme).refuse("leaver", "API user", customer="CSP", user="api")
    acme.refuse("leaver", "Customer 'ACNE' does not exist", customer="ACNE", user="kim", mode="delete")
    for mode in MODES[:2]:
        assert (
            "create"
            not in acme.refuse("leaver", "no user 'kin'. Did you mean 'kim'?", **{**KIM, "user": "kin"}, mode=mode)["msg"]
        )
    acme.run("user", customer="ACME", name="admin", state="absent")
    acme.refuse("leaver", "last user", mode="delete", services=FORWARD, **KIM)


@pytest.mark.parametrize(
    ("event", "mode", "locked_out", "pending"),
    [("Provision", "disable", False, True), ("Provision", "deprovision", True, False), ("Deprovision", "delete", True, True)],
)
def test_approvals(acme, event, mode, locked_out, pending):
    acme.subscribe(event=event)
    result = acme.call("leaver", mode=mode, **KIM)
    assert (result.get("failed"), result["locked_out"], result["approval_pending"]) == (None, locked_out, pending)
    assert is_locked_out(acme) == locked_out
    assert any("NOT locked out" in warning for warning in result.get("warnings", ())) != locked_out


@pytest.mark.parametrize("mode", MODES)
def test_a_tenant_file_that_follows_the_advice_changes_nothing(plain, mode):
    tenant = furnish(plain.onboard()).run("tenant_info", customer="ACME")["tenant"]
    advice = plain.run("leaver", mode=mode, successor="admin", **KIM)["advice"]
    words, edit = {
        "disable": ("enabled: false", {"enabled": False}),
        "deprovision": ("state: deprovisioned", {"state": "deprovisioned"}),
        "delete": ("remove its entry", None),
    }[mode]
    for part in (words, "off the members of Sales", "put admin_ACME in its place as owner or approver of Sales, Gate"):
        assert part in advice
    admin, kim = tenant["tenant_users"]
    tenant["tenant_users"] = [admin, {**kim, **edit}] if edit else [admin]
    tenant["tenant_distribution_groups"][0].update(members=["admin"], owners=["admin"])
    tenant["tenant_approval_providers"][-1]["groups"][0]["members"] = ["admin"]
    plain.same("tenant", tenant=tenant, revive=True)


def test_a_tenant_file_that_ignores_the_advice_does_what_the_advice_says(plain):
    tenant = furnish(plain.onboard()).run("tenant_info", customer="ACME")["tenant"]
    assert "keeps the user out, but still takes a successor off" in plain.run("leaver", successor="admin", **KIM)["advice"]
    assert plain.run("tenant", warns="revive is false", tenant=tenant, revive=False)["left_off"] == ["kim_ACME"]
    assert is_locked_out(plain)
    assert lists(plain, "members") == {"sales@acme.example": ["admin@acme.example"]}
    assert lists(plain, "owners") == {"sales@acme.example": []}


def test_groups_that_cannot_be_read_stop_a_deletion_but_not_the_lock_out(plain):
    furnish(plain.onboard()).switches.hidden_tags = ("distributiongroups",)
    plain.fail("leaver", "kim_ACME is locked out", "not deleted", "Distribution groups", mode="delete", **KIM)
    assert (plain.user("kim").enabled, plain.user("kim").status) == (False, "Provisioned")


def test_a_fault_at_any_request_is_told_truly_and_a_rerun_finishes(plain):
    task = {**KIM, "mode": "delete", "successor": "admin"}
    start = furnish(plain.onboard()).server.api
    start.log.clear()
    plain.server.api = copy.deepcopy(start)
    plain.run("leaver", **task)
    log, expected = list(plain.log), plain.state()
    first_write = log.index(plain.writes()[0])
    for place in range(len(log)):
        plain.server.api = copy.deepcopy(start)
        plain.server.faults = {plain.server.received + place + 1: ("reset", "lost_reply")[place % 2]}
        result = plain.call("leaver", api_retries=0, **task)
        assert is_locked_out(plain) or (place <= first_write and result["failed"] and not result.get("locked_out")), place
        assert not plain.call("leaver", **task).get("failed"), place
        assert plain.state() == expected, place


def test_suspending_a_reseller_names_its_customers(acme):
    acme.run("customer", **other_customer("B2", parent="ACME"))
    acme.change("customer", name="B2", enabled=False)
    acme.run("tenant", warns="below it: B2", check=True, tenant={"tenant_customer": {"name": "ACME", "enabled": False}})
    acme.change("customer", warns="does not disable the customers below it: B2", name="ACME", enabled=False)


def test_a_disabled_user_who_was_never_created_gets_only_the_real_cause(plain):
    user = {"name": "sam", "upn": "sam@other.example", "enabled": False, "services": [{"name": "HE", "user_plan": "Ex Basic"}]}
    result = plain.onboard().fail("users", "not one of the customer's", customer="ACME", users=[user])
    assert "disabled" not in result["msg"]


@pytest.mark.parametrize("mode", MODES)
def test_an_address_that_fits_two_users_hits_neither(acme, mode):
    acme.run("user", customer="ACME", name="kim", primary_email="kp@acme.example", email_addresses=[])
    acme.run("user", customer="ACME", name="admin", primary_email="kim@acme.example")
    acme.refuse("leaver", "kim_ACME", "admin_ACME", customer="ACME", user="kim@acme.example", mode=mode)


def test_a_leaver_who_is_named_by_upn_is_locked_out_though_the_other_users_cannot_be_read(plain):
    task = {"customer": "ACME", "user": "kim@acme.example"}
    start = plain.onboard().server.api
    start.log.clear()
    plain.server.api = copy.deepcopy(start)
    plain.run("leaver", **task)
    before_the_write = plain.log[: plain.log.index(plain.writes()[0])]
    of_everybody = [place for place, sent in enumerate(before_the_write) if "<user/>" in sent.body or "admin_ACME" in sent.body]
    assert len(of_everybody) == 2  # their list, and their addresses
    for place in of_everybody:
        plain.server.api = copy.deepcopy(start)
        plain.server.faults = {plain.server.received + place + 1: "reset"}
        result = plain.call("leaver", api_retries=0, **task)
        assert (is_locked_out(plain), result["locked_out"], plain.user("admin").enabled) == (True, True, True)
        assert "taken as the UPN of kim_ACME" in " ".join(result["warnings"])
