import json

import yaml

from support.commands import code_blocks
from support.harness import ACME, MAILBOX, ROOT, other_customer
from support.tenants import RICH, apply

DATA = ROOT / "tests/data"


def test_the_readmes_tenant_file(ansible, awkward):
    (tenant,) = code_blocks("README.md", "yaml")
    ansible.write("acme.yml", tenant + "tenant_users_file: staff.csv\n")
    ansible.write("staff.csv", (DATA / "roster.csv").read_text())
    onboard = ("onboard", "-e", "@acme.yml", "--diff")

    predicted = ansible.playbook(*onboard, "--check", **awkward.environment)
    assert not awkward.writes()
    for header in ("Customer 'ACME'", "User 'admin'", "User 'kim'", "Distribution group 'Sales'"):
        assert f"+++ after: {header}" in predicted

    output = ansible.playbook(*onboard, **awkward.environment)
    assert all(line in output for line in code_blocks("README.md", "diff")[0].splitlines())
    assert (awkward.user("admin").services["HE"].user_plans, awkward.user("kim").fields["phone"]) == (["EX_FULL"], "0123")

    start = len(awkward.log)
    assert "changed=0" in ansible.playbook(*onboard, **awkward.environment)
    assert not awkward.writes(start)


def test_a_faulty_tenant_file_writes_nothing(ansible, plain):
    tenant = yaml.safe_dump({"tenant_customer": ACME})
    ansible.write(
        "acme.yml",
        tenant
        + "tenant_service: []\ntenant_contacts: [{name: A, country: NO, postcode: 01234}]\ntenant_users: [{name: kim, phon: x}]",
    )
    output = ansible.playbook("onboard", "-e", "@acme.yml", fails=True)
    for words in ("country needs text", "postcode needs text", "Quote it", "phon is not an option", "Write tenant_services"):
        assert words in output
    assert not plain.log


def test_a_tenant_without_a_code_with_a_date_and_a_service_that_goes(ansible, plain):
    plain.onboard()
    tenant = yaml.safe_dump(
        {"tenant_customer": {"full_name": "Acme Ltd"}, "tenant_services": [{"name": "HE", "state": "absent"}]}
    )
    users = "".join(
        f"\n  - {{name: {name}, account_expires: 2099-01-31, services: [{{name: HE, state: absent}}]}}"
        for name in ("admin", "kim")
    )
    ansible.playbook("onboard", "-e", "@" + ansible.write("acme.yml", f"{tenant}tenant_users:{users}"))
    assert ("HE" in plain.acme.services, plain.user("kim").fields["expires"]) == (False, "20990131")


def test_export_then_drift(ansible, plain):
    apply(plain, RICH)
    start = len(plain.log)
    ansible.playbook("export", "-e", "export_customer=ACME export_dest=acme.yml")
    assert 'full_name: !unsafe "{{ 1+1 }}"' in (ansible.folder / "acme.yml").read_text()
    assert "ACME is as described" in ansible.playbook("drift", "-e", "@acme.yml")
    plain.user("kim").fields["fullname"] = "{{ 2+2 }}"
    output = ansible.playbook("drift", "-e", "@acme.yml", fails=True)
    assert '-    "full_name": "{{ 2+2 }}"\n+    "full_name": "{{ 1+1 }}"' in output
    assert not plain.writes(start)


def test_a_stored_export_rebuilds_its_tenant(ansible, plain, awkward):
    ansible.playbook("onboard", "-e", f"@{DATA / 'export-1.0.0.yml'}")
    apply(awkward, RICH)
    assert plain.run("tenant_info", customer="ACME") == awkward.run("tenant_info", customer="ACME")


def test_the_vendors_basic_demo(ansible, awkward):
    ansible.playbook(str(ROOT / "tests/ansible/playbooks/customer_demo.yml"), **awkward.environment)
    assert (list(awkward.world.customers), awkward.world.deleted_while_provisioned) == (["csp"], [])
    assert [write.action for write in awkward.writes()] == ["SET"] * 8 + ["DELETE", "SET", "DELETE"]


def test_an_approval_flow(ansible, awkward):
    def task(module, **arguments):
        return {f"cloudportal.cpsm.cpsm_{module}": {"customer": "ACME", **arguments}, "register": module}

    def expect(condition):
        return {"ansible.builtin.assert": {"that": condition}}

    def flow(name, answer):
        return [
            task("user", name=name),
            expect("user is changed and user.approval_pending"),
            task("user", name=name),
            expect("user is not changed and user.approval_pending"),
            task("info", gather="approvals"),
            task("approval", id="{{ info.approvals[0].id }}", state=answer),
            task("user", name=name),
        ]

    start = len(awkward.onboard().log)
    tasks = [
        task("approval_provider", name="Workflow Managers", subscriptions=[{"scope": "users", "event": "Provision"}]),
        *flow("sam", "accepted"),
        expect("user is not changed and user.user.status == 'Provisioned'"),
        *flow("lee", "rejected"),
        expect("user is changed and user.approval_pending"),
    ]
    ansible.tasks(tasks, **awkward.environment)
    assert len(awkward.writes(start)) == 6
    assert [approval.status for approval in awkward.world.approvals] == ["Accepted", "Rejected", "Pending"]


def test_offboarding_needs_the_code_twice_and_saves_an_export_first(ansible, plain):
    start = len(plain.onboard().log)
    delete = ("offboard", "-e", "tenant_offboard_customer=ACME tenant_offboard_mode=delete")
    assert "tenant_offboard_confirm=ACME" in ansible.playbook(*delete, fails=True)
    ansible.playbook(*delete, "-e", "tenant_offboard_confirm=ACME tenant_offboard_export_dir=/dev/null/nowhere", fails=True)
    assert not plain.writes(start)
    for expected in ("changed=2", "changed=0"):
        assert expected in ansible.playbook(*delete, "-e", "tenant_offboard_confirm=ACME")
    (export,) = ansible.folder.glob("ACME-*.yml")
    assert [user["name"] for user in yaml.safe_load(export.read_text())["tenant_users"]] == ["admin", "kim"]
    assert list(plain.world.customers) == ["csp"]


def test_a_leaver_who_may_not_go_keeps_the_groups(ansible, plain):
    plain.onboard().run("user", customer="ACME", name="admin", state="absent")
    plain.run("distribution_group", customer="ACME", name="Sales", members=["kim"])
    start = len(plain.log)
    assert "last user" in ansible.playbook(
        "leaver", "-e", "user_offboard_customer=ACME user_offboard_user=kim user_offboard_mode=delete", fails=True
    )
    assert not plain.writes(start)


def test_selftest(ansible, plain):
    assert "not tried | A customer can be created" in ansible.playbook("selftest")
    assert not plain.writes()
    plain.switches.lists_merge = True
    output = ansible.playbook("selftest", "-e", "selftest_confirm=write selftest_dest=report.json", fails=True)
    assert "differs   | A list of domains" in output
    report = json.loads((ansible.folder / "report.json").read_text())
    assert report["checks"]["A customer can be created"] == "holds"
    assert len(report["exchanges"]) > 100


def test_a_fleet(ansible, plain):
    plain.onboard().run("customer", **other_customer("B2", full_name="{{ 1+1 }}", parent="ACME"))
    source = {
        "plugin": "cloudportal.cpsm.customers",
        "api_password": plain.connection["api_password"],
        "cache": True,
        "cache_plugin": "ansible.builtin.jsonfile",
        "cache_connection": "cache",
        "compose": {"label": "cpsm_full_name"},
        "keyed_groups": [{"key": "cpsm_primary_domain", "prefix": "domain"}],
    }
    fleet = ("-i", ansible.write("fleet.cpsm.yml", source))
    listed = ansible.run("ansible-inventory", *fleet, "--list", CPSM_PASSWORD="")
    groups = {name: group.get("hosts") for name, group in json.loads(ansible.last.stdout).items()}
    assert [groups[name] for name in ("service_HE", "reseller_ACME", "domain_b2_example")] == [["ACME"], ["B2"], ["B2"]]
    assert groups["status_provisioned"] == ["CSP", "ACME", "B2"]
    (cache,) = (ansible.folder / "cache").iterdir()
    assert not [text for text in (listed, cache.read_text()) if source["api_password"] in text or "api_CSP" in text]

    start = len(plain.log)
    assert "{{ 1+1 }}/{{ 1+1 }}" in ansible.run("ansible", *fleet, "B2", "-m", "debug", "-a", "msg={{cpsm_full_name}}/{{label}}")
    assert len(plain.log) == start

    ansible.write("host_vars/ACME.yml", {"tenant_customer": ACME, "tenant_users": [{"name": "sam", "services": MAILBOX}]})
    ansible.write("host_vars/B2.yml", {"tenant_customer": {"name": "B2"}, "tenant_users": [{"name": "lee"}]})
    assert "CSP has no description" in ansible.playbook("onboard", *fleet, "-e", "cpsm_hosts=cpsm_customers")
    assert ("sam_acme" in plain.acme.users, list(plain.world.customers["b2"].users)) == (True, ["lee_b2"])


def test_a_fleet_never_mixes_tenants_up_or_checks_nothing(ansible, plain):
    start = len(plain.onboard().log)
    fleet = ("-i", ansible.write("fleet.cpsm.yml", {"plugin": "cloudportal.cpsm.customers"}), "-e", "cpsm_hosts=cpsm_customers")
    assert "No customer has a tenant_customer" in ansible.playbook("drift", *fleet, fails=True)
    ansible.playbook("export", *fleet, "-e", "export_dest=host_vars")
    assert sorted(path.name for path in (ansible.folder / "host_vars").iterdir()) == ["ACME.yml", "CSP.yml"]
    ansible.write("host_vars/CSP.yml", {"tenant_customer": {"name": "ACME", "phone": "1"}})
    ansible.write("host_vars/ACME.yml", {"tenant_customer": {"name": "ACME", "state": "deprovisioned"}})
    output = ansible.playbook("onboard", *fleet, fails=True)
    assert "description of CSP must have that code" in output
    assert "deprovisions no tenant" in output
    assert not plain.writes(start)


def test_a_joiner_does_not_inherit_a_leavers_account(ansible, plain):
    plain.onboard().run("user", customer="ACME", name="kim", enabled=False)
    assert "exists and is disabled" in ansible.playbook(
        "joiner", "-e", "user_onboard_customer=ACME user_onboard_name=kim", fails=True
    )
