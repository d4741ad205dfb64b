"""Packages and rules by each way in which Ansible gives us a tenant."""

import textwrap

from support.files import VAULT_PASSWORD, encrypted

PACKAGE = f"""\
tenant_unlisted_users: delete
tenant_users_file: "{{{{ tenant_customer.name }}}}.csv"
tenant_users:
  - name: scanner
    password: !vault |
{textwrap.indent(encrypted("Zq7-scanner-1"), "      ")}
tenant_user_rules:
  - where: {{department: legal}}
    phone: "{{{{ desk }}}}"
"""
ROLE = {"ansible.builtin.include_role": {"name": "cloudportal.cpsm.tenant"}}


def outcome(*conditions):
    return {"ansible.builtin.assert": {"that": list(conditions)}}


def test_the_roles_variables_the_option_tenant_and_the_lookup(ansible, plain):
    plain.onboard().run("user", customer="ACME", name="stray")
    ansible.write("offers/office.yml", PACKAGE)
    ansible.write("offers/ACME.csv", "name,department\nadmin,IT\nkim,Legal\n")
    ansible.write("offers/EMPTY.csv", "name,department\n")
    ansible.write("host_vars/localhost.yml", {"tenant_customer": {"name": "ACME"}, "tenant_extends": ["../offers/office.yml"]})
    ansible.write("twice.yml", "tenant_customer: {name: ACME}\ntenant_users: []\ntenant_users: []\n")
    ansible.write("empty.yml", "tenant_customer: {name: EMPTY}\ntenant_extends: [offers/office.yml]\n")
    given = {"tenant_customer": {"name": "ACME"}, "tenant_extends": ["offers/office.yml"]}
    faulty = {**given, "tenant_user_rules": [{"where": {"dept": "x"}, "phone": "1"}]}
    tasks = [
        {**ROLE, "vars": {"tenant_unlisted_users": "keep"}},  # beats the package, though it is the role's default too
        outcome("tenant_result.unlisted == ['stray_ACME']", "tenant_result.removed == []"),
        ROLE,
        outcome("tenant_result.removed == ['stray_ACME']"),
        {"cloudportal.cpsm.cpsm_tenant": {"tenant": given}, "register": "again"},
        outcome("again is not changed"),
        {
            "ansible.builtin.debug": {"msg": "{{ query('cloudportal.cpsm.tenant_problems', *tenants) }}"},
            "vars": {"tenants": [given, faulty, "twice.yml", "empty.yml", {**given, "tenant_extends": "gone.yml"}]},
        },
    ]
    password_file = ansible.write("vault.txt", VAULT_PASSWORD)
    output = ansible.tasks(tasks, "-v", "-e", "desk=555-0100", "--vault-password-file", password_file)
    assert [name for name in ("admin", "kim") if plain.user(name).fields.get("phone") == "555-0100"] == ["kim"]
    assert (plain.user("scanner").password, "stray_acme" in plain.acme.users) == ("Zq7-scanner-1", False)
    problems = ("where has the key 'dept'", "twice.yml:3: tenant_users is given twice", "EMPTY.csv holds no users, and with")
    assert not [words for words in (*problems, "gone.yml does not exist") if words not in output]
    assert "Zq7" not in output
