"""The commands of docs/adopt.md, with the diff that it shows."""

import shlex

from support.commands import code_blocks

INSIDE = {"customer": "ACME"}
SAM = {"name": "sam", "upn": "sam@acme.example", "services": [{"name": "HE", "user_plan": "Ex Basic"}]}


def test_adopting_as_the_manual_does_and_into_a_fleet(ansible, plain):
    (text,), (diff,) = code_blocks("docs/adopt.md", "yaml"), code_blocks("docs/adopt.md", "diff")
    look, adopt, _only, fleet = (shlex.split(line) for block in code_blocks("docs/adopt.md", "sh") for line in block.splitlines())
    file = ansible.folder / ansible.write("acme.yml", text)
    plain.onboard().run("users", **INSIDE, users=[{"name": "kim", "department": "Legal"}, SAM])
    plain.run("distribution_group", **INSIDE, name="Sales", members=["kim", "sam"])
    start = len(plain.log)
    assert diff in ansible.run(*look)
    assert file.read_text() == text
    assert "acme.yml: 5 changes adopted." in ansible.run(*adopt)
    assert "".join(line[1:] for line in diff.splitlines(keepends=True) if line[0] != "-") in file.read_text()

    ansible.write("tenants.cpsm.yml", {"plugin": "cloudportal.cpsm.tenants"})
    ansible.write("tenants/ACME.yml", text.replace("department: Ops", "department: \"{{ 'Ops' }}\""))
    ansible.write("tenants/NEW.yml", "tenant_customer: {name: NEW}\n")
    output = ansible.run(*fleet, "--diff", fails=True)
    assert "\n+    members: [kim, sam]\n" in output
    assert "line 10 is a template" in output
    assert "The server has no customer NEW" in output
    assert "members: [kim, sam]" in (ansible.folder / "tenants/ACME.yml").read_text()
    assert not plain.writes(start)


def test_the_playbooks_for_joiners_and_leavers_edit_the_file(ansible, plain):
    plain.onboard()
    file = ansible.folder / ansible.write("acme.json", '{"tenant_customer": {"name": "ACME"}, "tenant_users": [{"name": "kim"}]}')
    joiner = {
        "customer": "ACME",
        "name": "sam",
        "upn": "sam@acme.example",
        "options": {"phone": "0113"},
        "tenant_file": "acme.json",
    }
    ansible.write("sam.yml", {f"user_onboard_{name}": value for name, value in joiner.items()})
    ansible.playbook("joiner", "-e", "@sam.yml")
    leaver = "user_offboard_customer=ACME user_offboard_user=kim user_offboard_mode=delete user_offboard_tenant_file=acme.json"
    assert "acme.json: 1 change adopted." in ansible.playbook("leaver", "-e", leaver)
    assert file.read_text().endswith('"tenant_users": [{"name": "sam", "upn": "sam@acme.example", "phone": "0113"}]}')
