import json

import pytest

from ansible_collections.cloudportal.cpsm.plugins.filter.tenant import tenant_yaml
from support.harness import Cpsm
from support.styles import read
from support.tenants import RICH, apply, tasks


def export(cpsm):
    return cpsm.same("tenant_info", customer="acme")["tenant"]


@pytest.mark.http
def test_an_export_applies_without_a_write_and_rebuilds_the_tenant(cpsm):
    apply(cpsm, RICH)
    tenant = export(cpsm)
    for name, arguments in tasks(tenant):
        cpsm.same(name, **arguments)
    with Cpsm(cpsm.dialect) as empty:
        apply(empty, tenant)
        assert export(empty) == tenant
        rebuilt, original = (server.state()["customers"]["acme"] for server in (empty, cpsm))
        for customer in (rebuilt, original):
            for service in customer["services"].values():
                for holding in (service, *service["instances"].values()):
                    holding.pop("settings")  # the simulator stores a default only once it is sent; the exports compare them
        assert rebuilt == original


def test_an_export_holds_no_secrets_ids_or_mirrors(acme):
    acme.run(
        "user",
        customer="ACME",
        name="kim",
        password="Marker-1",
        update_password="always",
        properties={"VoicemailPassword": "Marker-2"},
    )
    acme.run("service", customer="ACME", name="MARCH", properties={"ArchivePassword": "Marker-3"})
    text = json.dumps(export(acme))
    assert not [word for word in ("Marker", "***", '"id"', "givenName", "ShortName", "Proxy", "objectClass") if word in text]


def test_an_administrator_comes_first_and_a_deprovisioned_user_stays_so(acme):
    acme.run("user", customer="ACME", name="kim", roles=["Customer Administrator"])
    acme.run("user", customer="ACME", name="admin", state="deprovisioned")
    tenant = export(acme)
    assert [(user["name"], user.get("state")) for user in tenant["tenant_users"]] == [("kim", None), ("admin", "deprovisioned")]
    acme.same("users", customer="ACME", users=tenant["tenant_users"])


def test_the_order_in_which_things_were_made_does_not_show(plain):
    exports = []
    for step in (1, -1):
        plain.reset()
        plain.onboard()
        for name in ("b", "C", "a")[::step]:
            plain.run("contact", customer="ACME", name=f"Contact {name}", email=f"{name}@one.example")
            plain.run("distribution_group", customer="ACME", name=name, members=["kim", "admin"][::step])
            plain.run("approval_provider", customer="ACME", name="Workflow Groups", groups=[{"name": name}])
        plain.acme.contacts.sort(key=lambda contact: contact.path, reverse=step < 0)
        plain.acme.groups.sort(key=lambda group: group.path, reverse=step < 0)
        exports.append(export(plain))
    assert json.dumps(exports[0]) == json.dumps(exports[1])
    assert [group["name"] for group in exports[0]["tenant_distribution_groups"]] == ["a", "b", "C"]


def test_a_domain_can_be_added_to_the_mail_domains_of_an_export(acme):
    tenant = export(acme)
    (exchange,) = tenant["tenant_services"]
    assert exchange["mail_domains"] == {"acme.example": "authoritative"}
    tenant["tenant_customer"]["domains"] = ["shop.example"]
    exchange["mail_domains"]["shop.example"] = "internal_relay"
    acme.run("tenant", tenant=tenant)
    assert 'type="internalrelay">shop.example' in acme.acme.services["HE"].settings["domains"]


def test_the_text_of_an_export_is_short_and_reads_back_as_it_was(plain):
    plain.call("tenant", tenant=RICH)
    plain.run("contact", customer="ACME", name="No", email="no@one.example", postcode="01234", city="{{ 6*7 }}", street="#1:\n 2")
    tenant = export(plain)
    text = tenant_yaml(tenant)
    assert read(text.encode()) == tenant
    assert '!unsafe "{{ 6*7 }}"' in text
    assert len(tenant["tenant_customer"]["roles"]["set"]) > 40
    assert text[text.index("  roles:") : text.index("  password_policy:")].count("\n") < 20
