"""A value from Ansible Vault shows only as changed, however it gets into a description."""

import json
import textwrap

import pytest
from ansible.parsing.vault import VaultLib, VaultSecret

from ansible_collections.cloudportal.cpsm.plugins.module_utils.secrets import CHANGED, HIDDEN

OLD = {"phone": "Old-phone", "department": "Olddept", "location": "Oldtown", "full_name": "Old-1", "last_name": "Oldname"}
NEW = {"phone": "Zq7-phone", "department": "Sales", "location": "ZQ7TOWN", "full_name": "is Zq7-part", "last_name": "1"}
OPEN = ("--vault-password-file", "vault.txt")


def vaulted(text, indent=8):
    cipher = VaultLib([("default", VaultSecret(b"open"))]).encrypt(text).decode()
    return "!vault |\n" + textwrap.indent(cipher, " " * indent)


@pytest.fixture
def kim(ansible, plain):
    ansible.write("vault.txt", "open")
    ansible.write("secrets.yml", f"town: {vaulted('zq7town')}\nours:\n  part: {vaulted('Zq7-part')}\n  open: Plain\n")
    plain.onboard().run("user", customer="ACME", name="kim", **OLD)
    return plain.user("kim")


def entry(phone="Zq7-phone"):
    return f"""
  - name: kim
    phone: {vaulted(phone)}
    department: {vaulted("Sales")}
    last_name: {vaulted("1")}
    location: "{{{{ town | upper }}}}"
    full_name: "is {{{{ ours.part }}}}"
    first_name: "{{{{ ours.open }}}}"
"""


def tenant(phone="Zq7-phone"):
    return f"""
tenant_customer:
  name: ACME
  contact_name: {vaulted("Zq7 Desk")}
tenant_distribution_groups: [{{name: Sales, members: [kim]}}]
tenant_contacts:
  - name: {vaulted("Zq7")}
    email: {vaulted("zq7@ledger.example")}
tenant_users:{entry(phone)}
  - upn: {vaulted("zq7.new@acme.example")}
"""


def assert_hidden(steps, text):
    (step,) = [step for step in steps if step["ref"] == "user:kim_ACME"]
    assert step["after"] == {**dict.fromkeys(NEW, CHANGED), "first_name": "Plain"}
    assert {step["before"][option] for option in OLD} == {HIDDEN}
    assert not [word for word in ("zq7", *OLD.values()) if word.lower() in text.lower()]


def test_a_tenant_file_with_a_package(ansible, plain, kim):
    ansible.write("package.yml", 'tenant_users: [{name: admin, full_name: "c/o {{ tenant_customer.contact_name | lower }}"}]')
    given = ("-e", "tenant_src=acme.yml", "-e", "@secrets.yml", *OPEN)
    ansible.write("acme.yml", "tenant_extends: [package.yml]" + tenant("Zq7-other"))
    output = ansible.playbook("plan", *given, "-e", "plan_dest=plan.json", "-v")
    saved = (ansible.folder / "plan.json").read_text()
    plan = json.loads(saved)
    assert_hidden(plan["plan"], output + saved)
    assert plan["msg"] == "ACME: 3 to create, 3 to update"
    assert "distribution_group:Sales" in [step["ref"] for step in plan["plan"]]
    assert "department: changed (the value is hidden)" in output

    # Another secret is the same plan.
    ansible.write("acme.yml", "tenant_extends: [package.yml]" + tenant())
    output = ansible.playbook(
        "onboard", *given, "-e", f"tenant_expect_plan={plan['plan_id']} record_dest=run.json", "--diff", "-v"
    )
    saved = (ansible.folder / "run.json").read_text()
    assert_hidden(json.loads(saved)["steps"], output + saved)
    shown = plain.run("user", customer="ACME", name="kim")["user"]
    assert {option: shown[option] for option in NEW} == NEW


def test_variables_and_a_tasks_own_options(ansible, kim):
    ansible.write("acme.yml", tenant())
    ansible.write(
        "play.yml",
        f"""
- hosts: localhost
  gather_facts: false
  check_mode: true
  vars_files: [acme.yml, secrets.yml]
  tasks:
    - cloudportal.cpsm.cpsm_tenant:
    - cloudportal.cpsm.cpsm_tenant: {{tenant: {{tenant_customer: {{name: ACME}}, tenant_users: "{{{{ tenant_users }}}}"}}}}
    - cloudportal.cpsm.cpsm_joiner: {{customer: ACME, update: true, user: "{{{{ tenant_users[0] | combine(stays) }}}}"}}
      vars: {{stays: {{change_password_at_next_logon: false}}}}
    - cloudportal.cpsm.cpsm_users:
        customer: ACME
        users:{textwrap.indent(entry(), " " * 8)}
""",
    )
    output = ansible.playbook("play.yml", *OPEN, "--diff", "-v")
    assert not [word for word in ("zq7", *OLD.values()) if word.lower() in output.lower()]
    assert output.count(f'+    "department": "{CHANGED}"') == output.count('+    "first_name": "Plain"') == 4
