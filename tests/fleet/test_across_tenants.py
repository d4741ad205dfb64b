"""What one tenant's change means for another."""

import copy

import pytest

from support.fleets import converges, failures, run_fleet, settles, tenant, upns, watched
from support.harness import Cpsm, other_customer

SHOP = {"domains": ["shop.example"]}
NO_MORE = {"domains": []}
KIM = "kim@shop.example"


@pytest.fixture
def two(plain):
    """A1 has shop.example, and Kim in it."""
    assert not failures(run_fleet(plain, [tenant("A1", KIM, customer=SHOP), tenant("B2")]))
    return plain


def moved():
    return [tenant("B2", KIM, customer=SHOP), tenant("A1", customer=NO_MORE)]


def test_two_new_files_with_one_domain_name_each_other(plain):
    refused = failures(settles(plain, [tenant("A1", customer=SHOP), tenant("B2", customer=SHOP), tenant("C3")]))
    assert list(refused) == ["A1", "B2"]
    assert all(words in message for message in refused.values() for words in ("shop.example", "/A1.yml", "/B2.yml"))
    assert list(plain.world.customers) == ["csp", "c3"]


def test_a_file_outside_the_limit_counts(plain):
    refused = failures(
        settles(plain, [tenant("A1", customer=SHOP), tenant("B2", customer={"domains": "SHOP.example"})], limit=["A1"])
    )
    assert "which B2 (tenants/B2.yml) names too" in refused["A1"]


def test_a_file_outside_the_limit_needs_no_reviewed_plan_and_may_be_faulty(plain):
    a1, b2 = tenant("A1", customer=SHOP), tenant("B2", customer=SHOP, expect_plan="")
    assert "names too" in failures(settles(plain, [a1, b2], limit=["A1"]))["A1"]
    planned = converges(plain, [a1, tenant("B2", users="typo")], limit=["A1"])
    assert "not compared with B2 (tenants/B2.yml)" in planned["warnings"][0]


def test_a_customer_without_a_file_keeps_its_domain_upns_and_addresses(two):
    assert "belongs to customer A1" in failures(settles(two, [tenant("B2", customer=SHOP)]))["B2"]
    lenient = converges(two, [tenant("B2", customer=SHOP, strict=False)])
    assert "belongs to customer A1" in lenient["warnings"][0]

    assert f"needs the UPN {KIM} (tenants/B2.yml), which customer A1" in failures(settles(two, [tenant("B2", KIM)]))["B2"]
    copied = tenant("B2")
    copied["tenant_users"][0]["email_addresses"] = [KIM]
    assert f"the address {KIM} (tenants/B2.yml), which customer A1" in failures(settles(two, [copied]))["B2"]


def test_a_single_tenant_is_told_of_anothers_domain(two):
    two.refuse("tenant", "shop.example belongs to customer A1", tenant=tenant("B2", customer=SHOP))
    two.run("tenant", warns="shop.example belongs to customer A1", tenant=tenant("B2", customer=SHOP), strict=False)
    start = len(two.log)
    two.run("tenant", tenant=tenant("B2", "sam@b2.example", customer=SHOP))
    assert not [exchange for exchange in two.log[start:] if "A1" in str(exchange)]


def test_tenants_may_have_the_same_contact(plain):
    keys = {"services": [{"name": "HE", "user_plans": ["Ex Basic"]}], "contacts": [{"name": "Bank", "email": "a@bank.example"}]}
    converges(plain, [tenant("A1", **keys), tenant("B2", **keys)])


@pytest.mark.http
def test_a_user_and_a_domain_move_in_one_run(cpsm):
    converges(cpsm, [tenant("A1", KIM, customer=SHOP), tenant("B2")])
    planned = converges(cpsm, moved())
    assert upns(cpsm)[KIM] == "B2"
    for one in planned["tenants"].values():
        assert f"{KIM} moves from A1 to B2. The mailbox does not move" in " ".join(one["plan_warnings"])


@pytest.mark.parametrize(
    ("destination", "options"),
    [
        (tenant("B2", KIM), {}),  # without the domain
        (tenant("B2", KIM, customer=SHOP, services=[{"name": "Hosted Typo"}]), {}),
        (tenant("B2", KIM, customer={**SHOP, "typo": "x"}), {}),
        (tenant("B2", KIM, customer=SHOP), {"limit": ["A1"]}),
    ],
)
def test_a_mover_is_not_destroyed_unless_the_new_account_is_made(two, destination, options):
    refused = failures(settles(two, [tenant("A1", customer=NO_MORE), destination], **options))
    assert "tenants/B2.yml" in refused["A1"]
    assert upns(two)[KIM] == "A1"


def test_both_ends_of_a_move_must_be_as_reviewed(two):
    planned = run_fleet(two, moved(), mode="plan")
    start = len(two.log)
    for code, other in (("A1", "B2"), ("B2", "A1")):
        refused = failures(run_fleet(two, moved(), expect_plan=[planned["tenants"][code]["plan_id"]]))
        assert "changed since it was reviewed" in refused[other]
        assert f"tenants/{other}.yml), which was refused" in refused[code]
    assert not two.writes(start)


def test_a_likely_mover_with_a_new_upn_is_named(two):
    planned = converges(two, [tenant("A1"), tenant("B2", "kim@b2.example")])
    assert "kim_A1 of A1 may be the new kim_B2 of B2. The mailbox does not move" in planned["warnings"][0]


def test_tenants_that_wait_for_each_other_are_refused(two):
    converges(two, [tenant("B2", customer={"domains": ["farm.example"]})])
    swap = [tenant("A1", customer={"domains": ["farm.example"]}), tenant("B2", customer=SHOP)]
    refused = failures(settles(two, swap))
    assert all("wait for each other" in refused[code] for code in ("A1", "B2"))


def test_a_domain_that_is_pruned_is_free_for_another(two):
    converges(two, [tenant("B2", KIM, customer=SHOP), tenant("A1", prune="all")])
    assert (upns(two)[KIM], two.world.customers["a1"].domains) == ("B2", ["a1.example"])


def test_a_removal_that_is_held_for_approval_holds_the_taker(two):
    two.run(
        "approval_provider", customer="A1", name="Workflow Managers", subscriptions=[{"scope": "users", "event": "Deprovision"}]
    )
    for _run in range(2):
        result = run_fleet(two, moved())
        assert (failures(result), upns(two)[KIM]) == ({}, "A1")
        assert [one["approval_pending"] for one in result["tenants"].values()] == [True, True]
    assert two.world.customers["b2"].domains == ["b2.example"]


def test_a_failure_stops_only_what_needs_it(two):
    two.switches.failing = ["Deprovision User kim_A1"]
    result = watched(two, [*moved(), tenant("C3")])
    assert list(failures(result)) == ["B2", "A1"]
    assert "which A1 has not given up" in failures(result)["B2"]
    assert (two.world.customers["b2"].domains, upns(two)["admin@c3.example"]) == (["b2.example"], "C3")

    two.switches.failing = []
    converges(two, moved())


def family():
    mail = [{"name": "HE", "user_plans": ["Ex Basic"]}]
    shop = tenant("SHOP", customer={"parent": "SUB"}, services=mail)
    return [shop, tenant("SUB", customer={"parent": "north"}), tenant("NORTH")]


def test_resellers_and_their_customers_come_in_one_change(cpsm):
    converges(cpsm, family())
    assert [cpsm.world.customers[code].parent for code in ("shop", "sub", "north")] == ["SUB", "NORTH", "CSP"]


def test_a_reseller_gets_its_service_before_its_first_customer():
    with Cpsm("literal") as cpsm:
        shop = tenant("SHOP", customer={"parent": "NORTH"})
        assert "does not get the service Reseller" in run_fleet(cpsm, [shop, tenant("NORTH")], mode="plan")["warnings"][0]
        converges(cpsm, [shop, tenant("NORTH", services=[{"name": "Reseller"}])])


def test_the_customer_of_a_new_reseller_is_checked_like_any(plain):
    refused = failures(settles(plain, [*family()[1:], tenant("SHOP", customer={"parent": "SUB"}, services=[{"name": "Typo"}])]))
    assert list(refused) == ["SHOP"]


def test_a_reseller_passes_on_a_role_that_it_gains_in_the_same_run(plain):
    role = plain.world.customers["csp"].roles[-1]
    north, shop = tenant("NORTH", customer={"roles": {"remove": [role]}}), tenant("SHOP", customer={"parent": "NORTH"})
    shop["tenant_users"][0]["roles"] = [role]
    assert "reseller" in failures(settles(plain, [north, shop]))["SHOP"]
    converges(plain, [tenant("NORTH", customer={"roles": [role]}), shop])
    assert role in plain.world.customers["shop"].users["admin_shop"].roles


def test_a_customer_waits_for_its_reseller(plain):
    assert "is not part of this run" in failures(settles(plain, family(), limit=["SUB"]))["SUB"]
    plain.switches.failing = ["Provision Customer NORTH"]
    result = watched(plain, [*family(), {"tenant_customer": other_customer("C3")}])
    assert list(failures(result)) == ["SHOP", "SUB", "NORTH"]
    assert sorted(plain.world.customers) == ["c3", "csp", "north"]


def test_a_user_who_only_loses_a_field_is_no_mover(plain):
    a1 = tenant("A1", "kim@a1.example", prune="all")
    with_phone = copy.deepcopy(a1)
    with_phone["tenant_users"][1]["phone"] = "0113"
    converges(plain, [with_phone, tenant("B2")])
    planned = converges(plain, [a1, tenant("B2", "kim@b2.example")])
    assert [step["not_in_file"] for step in planned["tenants"]["A1"]["plan"]] == [["user_field:kim_A1/phone"]]
    assert not planned.get("warnings")
