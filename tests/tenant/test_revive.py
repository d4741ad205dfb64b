"""Whether the next ordinary run undoes a leaver or a suspension."""

import pytest

from support.harness import ACME
from support.planning import converges, describe, mailbox, refused

GATE = [{"name": "Workflow Groups", "groups": [{"name": "Gate", "members": ["admin", "kim"]}]}]
TENANT = describe(
    {**ACME, "enabled": True},
    users=[{"name": name, "enabled": True, "phone": "1", "services": mailbox()} for name in ("admin", "kim")],
    distribution_groups=[{"name": "Sales", "members": ["admin", "kim"], "owners": ["kim"]}],
    approval_providers=GATE,
)
each_way_off = pytest.mark.parametrize("off", [{"enabled": False}, {"state": "deprovisioned"}], ids=["disabled", "deprovisioned"])


@each_way_off
def test_a_leaver_stays_off_and_joins_nothing(acme, off):
    acme.run("user", customer="ACME", name="kim", **off)
    before = acme.state()["customers"]["acme"]["users"]["kim_acme"]
    result = converges(acme, {**TENANT, "tenant_revive": False})
    assert (result["left_off"], "1 left off" in result["msg"], "kim_ACME" in result["warnings"][0]) == (["kim_ACME"], True, True)
    assert acme.state()["customers"]["acme"]["users"]["kim_acme"] == before
    assert ["kim" in str(lists) for lists in (acme.acme.groups[0].lists, acme.acme.workflow_groups["gate"].members)] == [
        False
    ] * 2
    assert acme.user("admin").fields["phone"] == "1"


@each_way_off
def test_by_default_a_leaver_comes_back_with_a_warning(acme, off):
    acme.run("user", customer="ACME", name="kim", **off)
    assert "brings back what was disabled or deprovisioned: kim_ACME" in " ".join(converges(acme, TENANT)["warnings"])
    assert (acme.user("kim").enabled, acme.user("kim").services["HE"].status) == (True, "Provisioned")


@each_way_off
def test_a_suspended_customer(acme, off):
    acme.run("customer", name="ACME", **off)
    assert acme.same("tenant", tenant=TENANT, revive=False, warns="Nothing in that customer was compared")["left_off"] == ["ACME"]
    revived = converges(acme, {**TENANT, "tenant_revive": False, "tenant_services": [{"name": "HE"}]}, revive=True)
    assert "deprovisioned: ACME" in " ".join(revived["warnings"])
    assert (acme.acme.enabled, acme.acme.status) == (True, "Provisioned")


def test_a_disabled_user_whom_only_a_group_names(acme):
    acme.run("distribution_group", customer="ACME", name="Board", members=["kim"])
    acme.run("user", customer="ACME", name="kim", enabled=False)
    tenant = describe(distribution_groups=[{"name": name, "members": ["kim"]} for name in ("Board", "Sales")])
    assert converges(acme, tenant, revive=False)["left_off"] == ["kim_ACME"]
    assert [len(group.lists.get("members", ())) for group in acme.acme.groups] == [1, 0]
    acme.run("tenant", tenant=tenant, warns="adds disabled or deprovisioned users to groups: kim_ACME")


def test_a_user_who_is_described_as_disabled_is_not_left_off(acme):
    acme.run("user", customer="ACME", name="kim", enabled=False)
    assert converges(acme, describe(users=[{"name": "kim", "enabled": False, "phone": "1"}]), revive=False)["left_off"] == []


@each_way_off
def test_leaving_a_sender_off_opens_no_group(acme, off):
    acme.run("distribution_group", customer="ACME", name="Board", accept_from=["admin"])
    acme.run("user", customer="ACME", name="kim", **off)
    board, payroll = (describe(distribution_groups=[{"name": name, "accept_from": ["kim"]}]) for name in ("Board", "Payroll"))
    assert acme.same("tenant", tenant=board, revive=False, warns="left so")["left_off"] == ["kim_ACME"]
    refused(acme, payroll, "anybody could write to the group", revive=False)


def test_reviving_a_user_whose_entry_does_not_say_enabled_says_what_to_add(acme):
    acme.run("user", customer="ACME", name="kim", enabled=False)
    tenant = describe(users=[{"name": "admin"}, {"name": "kim"}])
    acme.same("tenant", tenant=tenant)
    acme.same("tenant", tenant=tenant, revive=False, warns="give its entry enabled: true")
    acme.same("tenant", tenant=tenant, revive=True, warns="kim_ACME. To bring one back, also give its entry enabled: true")
