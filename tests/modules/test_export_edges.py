"""States that an export cannot simply copy, and exports that are stored."""

import json

import pytest
import yaml

from support.harness import MAILBOX, ROOT, Cpsm
from support.histories import suspended, worn
from support.rebuilding import assert_is_as_described, entities, export_rebuild_and_compare

OWNED = {"MailBoxGuid": "stale", "UserFullPath": "LDAP://CN=stale", "Locked": "True", "NeverExpires": "True"}
END_OF_APPROVALS = {"scope": "users", "event": "Provision", "access": "None"}


def stored(name):
    return yaml.safe_load((ROOT / f"tests/data/export-{name}.yml").read_text())


def export(cpsm, warns=None):
    return cpsm.same("tenant_info", customer="ACME", warns=warns)["tenant"]


def rename(cpsm, name, new_name):
    user = cpsm.acme.users.pop(name.lower())
    user.name = new_name
    cpsm.acme.users[new_name.lower()] = user


def test_a_new_export_undoes_no_leaver_and_no_suspension(plain):
    tenant = export(plain.onboard())
    plain.run("user", customer="ACME", name="kim", enabled=False)
    assert plain.same("tenant", tenant=tenant, warns="revive is false")["left_off"] == ["kim_ACME"]
    plain.run("customer", name="ACME", enabled=False)
    assert plain.same("tenant", tenant=tenant, warns="revive is false")["left_off"] == ["ACME"]


def test_what_the_server_owns_is_not_exported(plain):
    shown = plain.onboard().same("user", customer="ACME", name="kim", properties={"title": ""})["user"]["properties"]
    assert all(shown[name] for name in OWNED)
    tenant = export(plain)
    assert [user.get("properties") for user in tenant["tenant_users"]] == [None, None]
    assert set(tenant["tenant_customer"]["properties"]) == {"isPrepay", "MinimumPasswordAge"}


@pytest.mark.parametrize(
    ("module", "arguments"),
    [
        ("user", {"customer": "ACME", "name": "kim", "properties": {**OWNED, "title": "Buyer"}}),
        ("user", {"customer": "ACME", "name": "new", "properties": {"mailboxguid": "stale"}}),
        ("user", {"customer": "ACME", "name": "kim", "additional_properties": {"objectSid": "stale", "c": "NO"}}),
        ("users", {"customer": "ACME", "users": [{"name": "kim", "phone": "1", "properties": OWNED}]}),
        ("customer", {"name": "ACME", "properties": {"CustomerFullPath": "stale", "City": "Leeds"}}),
        ("service", {"customer": "ACME", "name": "HE", "user": "kim", "properties": {"MailBoxGuid": "stale", "ForwardTo": "a"}}),
    ],
)
def test_what_the_server_owns_is_skipped_with_a_warning(plain, module, arguments):
    assert plain.onboard().run(module, warns="which CPSM maintains itself", **arguments)["changed"]
    assert "stale" not in json.dumps(plain.state())
    assert set(plain.user("kim").properties) <= {"title"}
    plain.same(module, warns="skipped", **arguments)


def test_chosen_address_formats_and_a_grouped_structure_are_kept(plain):
    assert "customer" not in json.dumps([service["settings"] for service in export(plain.onboard())["tenant_services"]])
    formats = {"address": [{"domain": "acme.example", "pattern": "%s.%g", "primary": True, "assigned": True}]}
    plain.run("service", customer="ACME", name="HE", settings={"customeraddressformats": formats})
    plain.run("customer", name="ACME", settings={"customeroustructure": "grouped"})
    with Cpsm() as empty:
        empty.run("tenant", tenant=export(plain))
        assert empty.acme.fields["customeroustructure"] == "grouped"
        assert "<pattern>%s.%g</pattern><primary>True" in empty.acme.services["HE"].settings["customeraddressformats"]


def test_a_setting_that_lists_a_dropped_domain_is_left_out(plain):
    block = "<authoritativedomains><domain>acme.example</domain><domain>old.example</domain></authoritativedomains>"
    plain.onboard().acme.services["HE"].settings["authoritativedomains"] = block
    assert export_rebuild_and_compare(plain) == ["service_field:HE/mail_domains/old.example"]


def test_a_member_whose_address_is_anothers_upn_is_named_beyond_doubt(plain):
    plain.onboard().run("user", customer="ACME", name="kim", primary_email="kim.new@acme.example", email_addresses=[])
    plain.run("user", customer="ACME", name="lee", primary_email="kim@acme.example")
    plain.run("distribution_group", customer="ACME", name="Sales", members=["lee", "admin"], owners=["kim"])
    (group,) = export(plain)["tenant_distribution_groups"]
    assert (group["members"], group["owners"]) == (["admin@acme.example", "lee_ACME"], ["kim.new@acme.example"])
    assert export_rebuild_and_compare(plain) == []


def test_namesakes_are_told_apart_by_address(plain):
    contacts = [{"name": "Pat Doe", "email": f"pat@{place}.example", "alias": place} for place in ("one", "two")]
    groups = [{"name": "Sales", "members": ["pat@two.example"]}]
    tenant = {"tenant_customer": {"name": "ACME"}, "tenant_contacts": contacts, "tenant_distribution_groups": groups}
    plain.onboard().run("tenant", tenant=tenant)
    assert export_rebuild_and_compare(plain) == []
    assert plain.same("tenant", tenant={**tenant, "tenant_contacts": contacts[1:]})["unmanaged"]["contact"] == [
        "Pat Doe (pat@one.example)"
    ]


def test_an_address_that_cpsm_would_make_up_is_kept_free(plain):
    plain.onboard().run("customer", name="ACME", domains=["old.example"])
    plain.run("user", customer="ACME", name="kim", primary_email="kim@old.example", email_addresses=[])
    plain.run("user", customer="ACME", name="admin", email_addresses=["kim@acme.example"])
    plain.acme.domains.remove("old.example")
    assert export_rebuild_and_compare(plain) == [
        "user_field:kim_ACME/primary_email",
        "user_field:admin_ACME/email_addresses/kim@acme.example",
    ]


def test_a_rebuilt_group_that_would_be_open_is_named(plain):
    plain.onboard().run("distribution_group", customer="ACME", name="Board", accept_from=["kim"])
    plain.call("user", customer="ACME", name="kim", state="deprovisioned")
    export(plain, warns="anybody can write to the rebuilt group")


def test_a_member_from_outside_the_customer_is_left_out(plain):
    plain.onboard().run("distribution_group", customer="ACME", name="Sales", members=["kim"])
    plain.run("approval_provider", customer="ACME", name="Workflow Groups", groups=[{"name": "Gate", "members": ["kim"]}])
    plain.acme.groups[0].lists["members"].append("CN=Orders,OU=Public Folders")
    plain.acme.workflow_groups["gate"].members.append("api_CSP")
    assert export_rebuild_and_compare(plain) == [
        "distribution_group_field:Sales/members/CN=Orders,OU=Public Folders",
        "approval_group_field:Gate/members/api_CSP",
    ]


def test_a_value_that_no_option_takes_is_left_out(plain):
    plain.onboard().run("contact", customer="ACME", name="Fax", email="fax@one.example")
    plain.acme.contacts[0].fields["email"] = "FAX:0113"
    plain.user("kim").fields["phone"] = "01\x8523"
    assert export_rebuild_and_compare(plain) == ["user_field:kim_ACME/phone", "contact:Fax"]


def test_users_without_the_suffix(plain):
    plain.onboard().run("users", customer="ACME", users=[{"name": name, "upn": f"{name}@acme.example"} for name in "abc"])
    for name, new_name in (("a_ACME", "kim"), ("b_ACME", "a.name.of.nineteen."), ("c_ACME", "lee")):
        rename(plain, name, new_name)
    plain.run(
        "distribution_group", customer="ACME", name="Sales", members=["a@acme.example", "c@acme.example", "kim@acme.example"]
    )
    tenant = export(plain, warns="leaves out user kim: a new user gets the suffix")
    assert assert_is_as_described(plain, tenant) == {}
    with Cpsm() as empty:
        empty.run("tenant", tenant=tenant)
        assert sorted(empty.acme.users) == ["admin_acme", "kim_acme", "lee_acme"]
        assert len(empty.acme.groups[0].lists["members"]) == 2


def test_the_first_user_of_a_tenant_without_an_administrator_gains_no_role(plain):
    plain.onboard().run("user", customer="ACME", name="admin", roles={"set": []}, last_name="")
    assert export_rebuild_and_compare(plain) == []


def test_a_service_with_no_plan_enabled_gains_none(plain):
    plain.onboard().run("service", customer="ACME", name="HE", user_plans=[], force=True)
    assert export_rebuild_and_compare(plain) == ["user_service:admin_ACME/HE", "user_service:kim_ACME/HE"]


def test_a_user_who_awaits_approval_is_not_deprovisioned_after_it(cpsm):
    cpsm.onboard().subscribe()
    cpsm.call("users", customer="ACME", users=[{"name": "sam", "last_name": "Doe", "services": MAILBOX}])
    tenant = export(cpsm, warns="await approval for user sam_ACME")
    assert_is_as_described(cpsm, tenant)
    cpsm.answer("accepted")
    cpsm.run("approval_provider", customer="ACME", name="Workflow Managers", subscriptions=[END_OF_APPROVALS])
    cpsm.call("tenant", tenant={**tenant, "tenant_approval_providers": []})
    assert cpsm.user("sam").status == "Provisioned"


def test_failed_provisioning_is_named(plain):
    plain.onboard().user("kim").status = "Failed"
    export(plain, warns="has not succeeded for user kim_ACME (Failed)")


@pytest.mark.parametrize("mask", [None, "********"])
def test_the_secrets_that_a_rebuild_needs_are_named(plain, mask):
    plain.onboard().run("service", customer="ACME", name="MARCH", properties={"ArchivePassword": "Marker-3"})
    plain.switches.secret_mask = mask
    result = plain.same("tenant_info", customer="ACME")
    assert result["secrets_left_out"] == ["service:MARCH/ArchivePassword"]
    assert assert_is_as_described(plain, result["tenant"]) == {}


@pytest.mark.parametrize("history", [suspended, worn])
def test_an_export_of_1_0_0_writes_nothing_on_its_own_server(plain, history):
    history(plain)
    plain.user("admin").locked = True  # which the stored property Locked contradicts
    plain.same("tenant", tenant=stored(f"1.0.0-{history.__name__}"), warns="MailBoxGuid")


def test_an_export_of_1_0_0_rebuilds_without_what_the_server_owns(plain):
    suspended(plain)
    with Cpsm() as empty:
        empty.run("tenant", tenant=stored("1.0.0-suspended"), warns="MailBoxGuid")
        assert entities(empty) == entities(plain)


def test_an_export_of_1_1_0(plain):
    worn(plain)
    assert assert_is_as_described(plain, stored("1.1.0")) == {}
    with Cpsm() as empty:
        empty.run("tenant", tenant=stored("1.1.0"))
        assert (sorted(empty.acme.users), len(empty.acme.groups)) == (["admin_acme", "lee_acme"], 2)
