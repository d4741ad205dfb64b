"""What a variable beside a tenant file may do."""

import pytest

from support.files import source
from support.planning import converges

CUSTOMER = "tenant_customer: {name: ACME}\n"


def beside(files, content, **variables):
    return source({"tenant_src": files.write("acme.yml", CUSTOMER + content), **variables}).describe(None, None)


@pytest.mark.parametrize(
    ("in_file", "variable", "host", "expected"),
    [
        (False, "yes", {"cpsm_name": "ACME"}, False),
        (True, False, {"cpsm_name": "ACME"}, False),
        (False, True, {}, True),
    ],
)
def test_in_a_fleet_no_variable_revives_whom_the_file_leaves_off(files, in_file, variable, host, expected):
    assert beside(files, f"tenant_revive: {in_file}\n", tenant_revive=variable, **host)["tenant_revive"] is expected


def test_a_variable_holds_a_package_back_even_with_the_defaults_value(files):
    files.write("strict.yml", "tenant_unlisted_users: delete\ntenant_max_removals: 50\n")
    tenant = beside(files, "tenant_extends: [strict.yml]\n", tenant_unlisted_users="keep", tenant_max_removals=10)
    assert (tenant["tenant_unlisted_users"], tenant["tenant_max_removals"]) == ("keep", 10)


@pytest.mark.parametrize(
    ("in_file", "variables", "left"),
    [
        ("all", {}, []),
        ("all", {"tenant_prune": "none"}, ["Desk", "Fax", "Sales"]),
        ("all", {"tenant_prune": []}, ["Desk", "Fax", "Sales"]),
        ("all", {"tenant_prune": ["contact"]}, ["Sales"]),
        ("all", {"tenant_keep": ["contact:Fax"]}, ["Fax"]),
        ("['contact:D*']", {"tenant_prune": "all"}, ["Fax", "Sales"]),
        ("null", {"tenant_prune": "all"}, ["Desk", "Fax", "Sales"]),
    ],
)
def test_a_variable_makes_a_run_prune_less_and_never_more(files, plain, in_file, variables, left):
    plain.onboard().run("distribution_group", customer="ACME", name="Sales")
    for name in ("Desk", "Fax"):
        plain.run("contact", customer="ACME", name=name, email=f"{name}@ledger.example")
    converges(plain, beside(files, f"tenant_prune: {in_file}\ntenant_services: [{{name: HE}}]\n", **variables))
    assert sorted(found.fields["displayname"] for found in (*plain.acme.contacts, *plain.acme.groups)) == left
