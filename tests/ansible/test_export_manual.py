"""The commands of docs/export.md, and the output that it shows."""

import yaml

from support.commands import code_blocks


def test_adopting_a_tenant_and_watching_for_drift(ansible, plain):
    export, drift, strict = code_blocks("docs/export.md", "sh")
    plain.onboard().run("service", customer="ACME", name="MARCH", properties={"ArchivePassword": "Marker-1"})
    plain.run("distribution_group", customer="ACME", name="Sales", members=["admin", "kim"])
    plain.run("user", customer="ACME", name="admin", state="deprovisioned")
    output = ansible.run("bash", "-ec", export)
    assert "Sales/members/admin@acme.example: that user is deprovisioned" in output
    assert "not in the file: service:MARCH/ArchivePassword" in output

    plain.run("user", customer="ACME", name="temp1")
    plain.run("user", customer="ACME", name="kim", phone="1")
    plain.run("service", customer="ACME", name="HE", user_limit=5)
    start = len(plain.log)
    output = ansible.run("bash", "-ec", drift)
    assert [line for line in code_blocks("docs/export.md", "text")[0].splitlines() if line not in output] == []
    output = ansible.run("bash", "-ec", strict, fails=True)
    assert ("service_field:HE/user_limit" in output, "temp1" in output, "ACME differs" in output) == (True, False, True)
    assert not plain.writes(start)


def test_an_export_over_a_file_keeps_its_policy_and_that_of_its_packages(ansible, plain):
    plain.onboard()
    ansible.write("base.yml", {"tenant_protected_users": ["admin"], "tenant_max_removals": 2})
    ansible.write(
        "acme.yml",
        "tenant_extends: [base.yml]\n_days: true\ntenant_strict: '{{ _days }}'\ntenant_customer: {name: ACME}\n"
        "tenant_unlisted_users: disable  # agreed with HR\ntenant_protected_users: [kim]\ntenant_revive: true\n"
        "tenant_first_passwords: \"{{ lookup('env', 'HOME') }}/first.csv\"\n",
    )
    output = ansible.playbook("export", "-e", "export_customer=ACME export_dest=acme.yml")
    assert "cloudportal.cpsm.adopt -e tenant_src=acme.yml" in output
    text = (ansible.folder / "acme.yml").read_text()
    assert "tenant_unlisted_users: disable  # agreed with HR\n" in text
    assert text.count("tenant_revive") == 1
    exported = yaml.safe_load(text)
    assert [user["name"] for user in exported["tenant_users"]] == ["admin", "kim"]
    assert {key: value for key, value in exported.items() if key not in plain.run("tenant_info", customer="ACME")["tenant"]} == {
        "tenant_protected_users": ["admin", "kim"],
        "tenant_max_removals": 2,
        "tenant_strict": True,
        "tenant_unlisted_users": "disable",
        "tenant_first_passwords": "{{ lookup('env', 'HOME') }}/first.csv",
    }
    assert exported["tenant_revive"] is True
