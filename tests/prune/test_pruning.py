"""What tenant_prune takes, what it leaves, and what stops it."""

import re

import pytest

from ansible_collections.cloudportal.cpsm.plugins.filter.drift import drift_verdict
from support.harness import other_customer, reference
from support.planning import converges, describe, mailbox, new, outcomes, refused, steps, watched

INSIDE = {"customer": "ACME"}
EXCHANGE = {"name": "HE", "user_plans": ["Ex Basic", "Ex Full"]}
ADMIN, KIM = ({"name": name, "services": mailbox()} for name in ("admin", "kim"))
FORWARDING = "user_service_field:*/HE/properties/ForwardTo"


@pytest.fixture
def acme(plain):
    return plain.onboard()


def pruning(prune="all", customer=None, **lists):
    return describe(customer, **{"services": [EXCHANGE], "users": [ADMIN, KIM], "prune": prune, **lists})


def pruned(result):
    return sorted(ref for step in result["plan"] for ref in step.get("not_in_file", ()))


def add_contacts(cpsm, *names):
    for name in names:
        cpsm.run("contact", **INSIDE, name=name, email=f"{name}@ledger.example")


def contacts(cpsm):
    return [item.fields["displayname"] for item in cpsm.acme.contacts if item.enabled]


@pytest.mark.http
def test_a_revert_takes_the_administrators_role_and_by_pattern_the_forwarding(acme):
    forwarded = [{"name": "HE", "properties": {"ForwardTo": "out@ledger.example"}}]
    converges(acme, describe(users=[{"name": "kim", "roles": ["User Administrator", "Help Desk"], "services": forwarded}]))
    assert pruned(converges(acme, pruning())) == ["user_field:kim_ACME/roles/User Administrator"]
    assert ("Help Desk" in acme.user("kim").roles, "User Administrator" in acme.user("kim").roles) == (True, False)
    assert converges(acme, pruning(["*:*", "user_field:kim/*", "user_service_field"]))["plan"] == []
    converges(acme, pruning(["all", FORWARDING, "user_field:*/roles/Help Desk"]))
    assert ("Help Desk" in acme.user("kim").roles, acme.user("kim").services["HE"].properties) == (False, {})


def test_pruning_is_a_step_of_its_own_which_comes_last(acme):
    acme.run("user", **INSIDE, name="kim", phone="1")
    add_contacts(acme, "Pat")
    result = converges(acme, pruning(users=[ADMIN, {**KIM, "department": "Legal"}], services=[EXCHANGE, {"name": "OCS"}]))
    assert [(step["ref"], step["destroys"], step["after"]) for step in result["plan"][1:]] == [
        ("user:kim_ACME", False, {"department": "Legal"}),
        ("user:kim_ACME", True, {"phone": ""}),
        ("contact:Pat", True, {"state": "absent"}),
    ]
    assert pruned(result) == ["contact:Pat", "user_field:kim_ACME/phone"]


def test_nothing_is_pruned_after_a_failure(acme):
    acme.run("user", **INSIDE, name="kim", phone="1")
    add_contacts(acme, "Pat")
    acme.switches.failing = ("Service OCS",)
    result = watched(acme, pruning(services=[EXCHANGE, {"name": "OCS"}]), wait=False)
    assert outcomes(result) == {"OCS": "failed", "kim_ACME": "not_tried", "Pat": "not_tried"}
    assert (acme.user("kim").fields["phone"], contacts(acme)) == ("1", ["Pat"])


def test_a_review_covers_what_is_pruned(acme):
    add_contacts(acme, "Pat")
    reviewed = acme.run("tenant", check=True, tenant=pruning())["plan_id"]
    acme.run("user", **INSIDE, name="kim", phone="1")
    refused(acme, pruning(), "has changed since it was reviewed", expect_plan=reviewed)


def test_max_removals_counts_each_item_and_the_unlisted_users(acme):
    acme.run("user", **INSIDE, name="kim", phone="1", email_addresses=["k@acme.example", "kl@acme.example"])
    acme.run("user", **INSIDE, name="sam")
    tenant = pruning(unlisted_users="delete", max_removals=3)
    refused(acme, tenant, "4 things", "user:sam_ACME", "user_field:kim_ACME/phone", "kim_ACME/email_addresses/k@acme.example")
    converges(acme, {**tenant, "tenant_max_removals": 4})
    assert (acme.user("kim").addresses, len(acme.acme.users)) == (["kim@acme.example"], 2)


def test_a_smaller_package_goes_from_the_inside_out(acme):
    site = {"name": "SharePoint2010", "instance": "Intranet"}
    converges(acme, describe(services=[site], users=[{"name": "kim", "services": [site]}], distribution_groups=[{"name": "All"}]))
    result = converges(acme, pruning(services=[], users=[{"name": "admin"}, {"name": "kim"}]))
    assert (list(acme.acme.services), acme.user("kim").services) == (["Proxy"], {})
    assert steps(result)[-2:] == ["delete SharePoint2010/Intranet", "deprovision SharePoint2010"]


def test_a_rebrand_loses_the_old_domain_and_its_addresses_in_one_run(acme):
    acme.run("distribution_group", **INSIDE, name="Sales", members=["kim", "admin"])
    users = [{**user, **dict.fromkeys(("upn", "primary_email"), f"{user['name']}@new.example")} for user in (ADMIN, KIM)]
    sales = {"name": "Sales", "email": "sales@new.example", "members": {"add": ["admin"]}}
    converges(acme, pruning(customer={"name": "ACME", "primary_domain": "new.example"}, users=users, distribution_groups=[sales]))
    assert (acme.acme.domains, acme.user("kim").addresses) == (["new.example"], ["kim@new.example"])
    assert [path.split(",")[0] for path in acme.acme.groups[0].lists["members"]] == ["CN=admin_ACME"]


def test_a_pruned_address_is_free_for_another(acme):
    acme.run("user", **INSIDE, name="kim", email_addresses=["info@acme.example"])
    acme.run("distribution_group", **INSIDE, name="Old", email="team@acme.example")
    converges(acme, pruning(users=[{**ADMIN, "email_addresses": ["info@acme.example", "team@acme.example"]}, KIM]))
    assert len(acme.user("admin").addresses) == 3


def test_what_the_file_or_an_unlisted_user_needs_stays(acme):
    add_contacts(acme, "Pat", "Lou")
    acme.run("customer", name="ACME", domains="old.example")
    acme.run("service", **INSIDE, name="OCS")
    acme.run("users", **INSIDE, users=[{"name": "sam", "upn": "sam@old.example", "services": [{"name": "OCS"}]}])
    result = converges(acme, pruning(services=[], distribution_groups=[{"name": "All", "members": ["Pat"]}]))
    assert (pruned(result), result["unmanaged"]) == (["contact:Lou"], {"user": ["sam_ACME"], "contact": ["Lou"]})
    assert [warning.partition(",")[0] for warning in result["warnings"]] == [
        "The customer keeps service 'HE'",
        "The customer keeps service 'OCS'",
        "The customer keeps the domain old.example",
    ]


def test_a_reseller_keeps_its_service_while_it_has_customers(acme):
    acme.run("service", **INSIDE, name="Reseller")
    acme.run("customer", **other_customer("SUB", parent="ACME"))
    acme.same("tenant", tenant=pruning(), warns="still need it: SUB")


def test_a_leaver_keeps_what_it_has(acme):
    acme.run("user", **INSIDE, name="kim", enabled=False, phone="1")
    services = [{"name": "HE", "user_plans": {"add": ["Ex Full"]}}]
    admin = {"name": "admin", "services": mailbox("Ex Full")}
    result = converges(acme, pruning(services=services, users=[admin, {"name": "kim"}], revive=False))
    assert (pruned(result), acme.user("kim").fields["phone"]) == ([], "1")
    assert any("EX_BASIC" in warning and "kim_ACME" in warning for warning in result["warnings"])
    result = converges(acme, pruning(services=services, users=[admin, {"name": "kim", "enabled": False}]))
    assert (pruned(result), acme.user("kim").services["HE"].user_plans) == (["user_field:kim_ACME/phone"], ["EX_BASIC"])
    assert "not pruned: kim_ACME/HE" in result["warnings"][0]


def test_the_first_and_the_last_administrator_keep_their_roles(plain):
    users = [{"name": "admin"}, {"name": "kim", "roles": ["Customer Administrator"]}]
    converges(plain, new(users=users))
    assert converges(plain, new(users=users, prune="all"))["plan"] == []
    result = converges(plain, new(users=[{"name": "admin", "enabled": False}, {"name": "kim"}], prune="all"))
    assert ("Customer Administrator" in plain.user("kim").roles, "last administrator" in result["plan_warnings"][-1]) == (
        True,
        True,
    )


def test_a_field_that_is_described_through_its_property_stays(acme):
    tenant = pruning(customer={"name": "ACME", "properties": {"BillingID": "B1"}})
    converges(acme, tenant)
    assert acme.acme.fields["billingid"] == "B1"


def test_addresses_that_exchange_may_have_made_stay(acme):
    acme.run("service", **INSIDE, name="HE", settings={"customeraddressformats": {"customerwide": True}})
    acme.run("user", **INSIDE, name="kim", email_addresses=["klee@acme.example"])
    assert converges(acme, pruning())["plan"] == []


def test_keep_holds_an_item_of_an_exact_list_and_an_unlisted_user(acme):
    acme.run("user", **INSIDE, name="temp1")
    acme.run("distribution_group", **INSIDE, name="All", members=["kim", "temp1", "admin"])
    keep = ["user:temp*", "distribution_group_field:*/members/temp*"]
    result = converges(
        acme, pruning(unlisted_users="delete", keep=keep, distribution_groups=[{"name": "All", "members": ["kim"]}])
    )
    assert [path.split(",")[0] for path in acme.acme.groups[0].lists["members"]] == ["CN=kim_ACME", "CN=temp1_ACME"]
    assert ("user:temp1_ACME" in result["kept"], result["unmanaged"]) == (True, {})


@pytest.mark.parametrize("tag", ["contacts", "members", "instances"])
def test_what_could_not_be_read_is_not_pruned(acme, tag):
    site = {"name": "SharePoint2010", "instance": "Intranet"}
    contact = {"name": "Pat", "email": "pat@ledger.example"}
    converges(acme, describe(services=[site], contacts=[contact], distribution_groups=[{"name": "All", "members": ["Pat"]}]))
    acme.switches.hidden_tags = (tag,)
    result = watched(acme, pruning(keep=["distribution_group:All", *(["service:SharePoint2010/*"] * (tag == "instances"))]))
    assert (contacts(acme), bool(result["warnings"])) == (["Pat"], True)
    assert tag != "instances" or "intranet" in acme.acme.services["SharePoint2010"].instances


def test_a_pattern_that_matches_nothing_is_shown_and_a_faulty_one_refused(acme):
    add_contacts(acme, "Scanner")
    tenant = pruning(["contact:Old*"], keep=["contact:Scaner*", "user:kim"])
    notes = acme.run("tenant", check=True, tenant=tenant, warns="matches nothing")["plan_warnings"]
    assert [note.partition(",")[0] for note in notes] == ["tenant_prune has 'contact:Old*'", "tenant_keep has 'contact:Scaner*'"]
    acme.same("tenant", tenant=pruning(["user"]), warns="give tenant_unlisted_users")
    for faulty, words in ((["contacts"], "Did you mean 'contact'"), (True, "kind:name"), ([{"contact": "Old*"}], "in quotes")):
        refused(acme, pruning(faulty), "tenant_prune", words)


def test_drift_of_a_short_file(acme):
    def verdict(tenant):
        return drift_verdict(acme.call("tenant", check=True, tenant=tenant, unmanaged_fields=True), strict=True)

    assert verdict(pruning())["lines"] == ["ACME is as described."]
    converges(acme, sales := pruning(None, distribution_groups=[{"name": "Sales"}]))
    assert len(verdict(sales)["lines"]) == 2
    converges(acme, pruning())
    acme.run("service", **INSIDE, name="HE", user="kim", properties={"ForwardTo": "out@ledger.example"})
    acme.run("user", **INSIDE, name="kim", phone="1")
    assert verdict(pruning())["unmanaged"] == {"user_field": ["kim_ACME/phone"]}
    without = verdict(pruning(None))
    assert without["lines"][2:-1] == ["  user_field:kim_ACME/phone", "  user_service_field:kim_ACME/HE/properties/ForwardTo"]
    assert int(without["lines"][-1].split()[0]) == sum(map(len, without["unmanaged"].values())) - 2 > 50


def test_an_unchanged_tenant_is_pruned_without_the_reads_of_an_export(plain):
    users = [{"name": f"u{number}", "password": "First-pass1", "services": mailbox()} for number in range(300)]
    tenant = new(services=[EXCHANGE], users=users, distribution_groups=[{"name": "All", "members": ["u1"]}], prune="all")
    plain.run("tenant", tenant=tenant)
    start = len(plain.log)
    plain.same("tenant", tenant=tenant)
    assert len(plain.log) - start <= 30


def test_nothing_is_pruned_from_the_recorded_customer_and_user(plain):
    def recorded(number):
        (path,) = reference("recordings").glob(f"{number:02}-*.response.xml")
        return path.read_bytes().replace(b"InProgress", b"Provisioned")

    simulated = plain.server.api.answer

    def answer(body, *more, **options):
        """Whatever was not recorded is missing from the reply, as on a server that does not show it."""
        if b"<identity" in body:
            return simulated(body, *more, **options)
        return 200, recorded(13 if b"<service" not in body else 15 if b"<user" in body else 9)

    code = re.search(rb"<name>(\w+)", recorded(13))[1].decode()
    plain.server.api.answer = answer
    user = {"name": "User1", "services": [{"name": "HE"}]}
    tenant = describe({"name": code}, services=[{"name": "HE"}], users=[user], prune="all")
    result = plain.call("tenant", check=True, tenant=tenant)
    assert result.get("plan") == [], result["msg"]
    by_pattern = plain.call("tenant", check=True, tenant={**tenant, "tenant_prune": ["user_field:*/roles/Reporting*"]})
    assert pruned(by_pattern) == [f"user_field:User1_{code}/roles/Reporting Users"]
