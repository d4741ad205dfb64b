"""What only the server can tell about packages and rules."""

import pytest

from support.harness import ACME
from support.planning import converges, new, refused

CUSTOMER = "tenant_customer: {" + ", ".join(f"{option}: {value}" for option, value in ACME.items()) + "}\n"


def layered(files, *layers):
    *packages, own = layers
    paths = [files.write(f"{number}.yml", package) for number, package in enumerate(packages, 1)]
    return files.describe(f"tenant_extends: {paths}\n{CUSTOMER}{own}")


def test_a_service_is_one_under_each_of_its_names(files, cpsm):
    tenant = layered(
        files,
        "tenant_services: [{name: HE, user_limit: 1, billed: false, user_plans: [Ex Basic]}]\n"
        "tenant_user_rules: [{services: [{name: HE, user_plan: Ex Kiosk}]}]\n",
        "tenant_services: [{name: Hosted Exchange, user_limit: 9, user_plans: {add: [Ex Full]}}]\n"
        "tenant_user_rules: [{services: [{name: Hosted Exchange, user_plan: Ex Basic}]}]\n",
        "tenant_services: [{name: he, billed: true}, {name: Hosted Exchange, user: sam, user_plan: Ex Full}]\n"
        "tenant_users: [{name: admin}, {name: kim, services: [{name: HE, user_plan: EX_FULL}]}, {name: sam}]\n",
    )
    result = converges(cpsm, tenant)
    held = {name: cpsm.user(name).services["HE"].user_plans for name in ("admin", "kim", "sam")}
    assert held == {"admin": ["EX_BASIC"], "kim": ["EX_FULL"], "sam": ["EX_FULL"]}
    service = cpsm.run("service", customer="ACME", name="HE")["service"]
    assert (service["user_limit"], service["billed"]) == (9, True)
    origins = {step["ref"]: step["origin"] for step in result["plan"]}
    assert "2.yml:2" in origins["user_service:admin_ACME/HE"]


def test_an_entry_keeps_a_service_that_a_rule_takes_away_under_its_other_name(files, plain):
    plain.onboard()
    rule = "tenant_user_rules: [{services: [{name: Hosted Exchange, state: absent}]}]\n"
    converges(plain, layered(files, rule, "tenant_users: [{name: admin}, {name: kim, services: [{name: HE}]}]\n"))
    held = [name for name in ("admin", "kim") if getattr(plain.user(name).services.get("HE"), "status", "") == "Provisioned"]
    assert held == ["kim"]


def test_a_plan_is_one_under_each_of_its_names(files, plain):
    package = "tenant_services: [{name: HostedAppsandDesktops, user_plans: [{name: DEVTOOLS, user_limit: 4}, Desktops]}]\n"

    def plans(own):
        converges(plain, layered(files, package, f"tenant_services: [{{name: HostedAppsandDesktops, user_plans: {own}}}]\n"))
        service = plain.run("service", customer="ACME", name="HostedAppsandDesktops")["service"]
        return {plan["name"]: plan["user_limit"] for plan in service["user_plans"]}

    assert plans("[Developer Tools]") == {"DEVTOOLS": 4}
    assert list(plans("{remove: [Developer Tools]}")) == ["DESKTOPS"]


def test_one_file_may_still_not_list_a_service_twice(files, plain):
    twice = "tenant_services: [{name: HE}, {name: Hosted Exchange}]\n"
    refused(plain, layered(files, "tenant_services: [{name: HE}]\n", twice), "listed twice")


@pytest.mark.parametrize("entry", [{"enabled": False}, {}])
def test_a_disabled_user_does_not_block_a_rule(plain, entry):
    plain.onboard().run("user", customer="ACME", name="kim", enabled=False)
    rules = [{"services": [{"name": "HE", "user_plan": "Ex Full"}, {"name": "MARCH"}]}]
    tenant = new(services=[{"name": "MARCH"}], users=[{"name": "admin"}, {"name": "kim", **entry}], user_rules=rules)
    result = converges(plain, tenant)
    assert "whatever the rules say: kim_ACME/HE, kim_ACME/MARCH" in " ".join(result["plan_warnings"])
    assert [plain.user(name).services["HE"].user_plans for name in ("admin", "kim")] == [["EX_FULL"], ["EX_BASIC"]]


def test_the_plan_names_a_rule_that_matches_nobody(files, plain):
    tenant = layered(
        files, "tenant_user_rules:\n  - where: {department: Legall}\n    phone: '1'\n", "tenant_users: [{name: a}]\n"
    )
    warnings = plain.call("tenant", check=True, tenant=tenant)["plan_warnings"]
    assert [warning for warning in warnings if warning.startswith("1.yml:2: The rule matches nobody.") and "Legall" in warning]


def test_the_module_alone_reads_no_package(plain):
    plain.refuse("tenant", "Only Ansible's controller reads", tenant=new(extends=["office.yml"]))
