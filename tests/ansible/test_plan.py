"""The playbook `plan`, and tenant files that are read at run time."""

import json
import re

import markdown_it
import yaml

from ansible_collections.cloudportal.cpsm.plugins.filter.tenant import plan_document
from support.harness import ACME
from support.planning import describe, mailbox

HOSTILE = "x` | <img src=x> **b** [a](http://a.example)\n# @all ``\u202e"


def test_plan_review_and_apply(ansible, plain):
    start = len(plain.onboard().log)
    ansible.write("vault.txt", "open")
    ansible.run("ansible-vault", "encrypt_string", "--vault-password-file", "vault.txt", "Zq7-first")
    tenant = yaml.safe_dump({"_domain": "acme.example", **describe(users_file="staff.csv", unlisted_users="delete")})
    tenant += "tenant_users:\n- name: admin\n  account_expires: 2099-01-31\n  phone: '{{ nothing | default(omit) }}'\n"
    tenant += "- name: lee\n  upn: lee@{{ _domain }}\n  password: " + ansible.last.stdout
    ansible.write("tenants/acme.yml", tenant)
    ansible.write("tenants/staff.csv", "name,service:HE\nsam,Ex Basic\n")
    given = ("-e", "tenant_src=tenants/acme.yml", "--vault-password-file", "vault.txt")

    output = ansible.playbook("plan", *given, "-e", "plan_dest=plan.md", "-vvv")
    assert "ACME: 3 to create, 1 to update, 1 to delete (destroys data)" in output
    assert "  - delete user kim_ACME" in output
    document = (ansible.folder / "plan.md").read_text()
    assert document.index("**Delete** user `kim_ACME`") < document.index("**Create** user `lee_ACME`")
    assert "Zq7" not in output + document
    assert not plain.writes(start)

    plan_id = re.search("tenant_expect_plan=(plan-[0-9a-f]+)", output)[1]
    output = ansible.playbook("onboard", *given, "-e", json.dumps({"tenant_expect_plan": plan_id, "tenant_contacts": []}))
    assert "These are ignored: tenant_contacts" in output
    assert (list(plain.acme.users), plain.user("lee").password) == (["admin_acme", "lee_acme", "sam_acme"], "Zq7-first")
    assert (plain.user("admin").fields["expires"], "phone" in plain.user("admin").fields) == ("20990131", False)


def test_a_variable_beside_a_tenant_file_spares_users_and_never_hits_more(ansible, plain):
    plain.onboard()
    strict = ansible.write("strict.yml", describe(users=[{"name": "admin"}], unlisted_users="delete"))
    mild = ansible.write("mild.yml", describe(users=[{"name": "admin"}]))

    def role(src, **variables):
        variables = {f"tenant_{name}": value for name, value in {"src": src, **variables}.items()}
        task = {"ansible.builtin.include_role": {"name": "cloudportal.cpsm.tenant"}, "vars": variables}
        return {"block": [task], "rescue": [{"meta": "noop"}]}

    output = ansible.tasks(
        [role(strict, protected_users=["kim"]), role(strict, max_removals=0), role(mild, unlisted_users="delete")]
    )
    assert all(words in output for words in ("rescued=1", "max_removals is 0", "the tenant file's keep is safer"))
    ansible.playbook("onboard", "-e", f"tenant_src={strict} tenant_unlisted_users=keep")
    assert "Write tenant_expect_plan" in ansible.playbook("onboard", "-e", f"tenant_src={strict} expect_plan=plan-0", fails=True)
    assert list(plain.acme.users) == ["admin_acme", "kim_acme"]


def test_a_plays_own_variables_with_names_that_the_role_gained_later(ansible, plain):
    def role(src, contact):
        variables = {**describe({"name": "acme"}, contacts=[{"name": contact, "email": f"{contact}@ledger.example"}])}
        variables.update(tenant_src=src, tenant_first_password="Zq7-first")
        return {"ansible.builtin.include_role": {"name": "cloudportal.cpsm.tenant"}, "vars": variables}

    plain.onboard()
    same, other = ansible.write("acme.yml", describe()), ansible.write("b2.yml", describe({"name": "B2"}))
    spelling = {"ansible.builtin.assert": {"that": "tenant_result.customer == 'acme'"}}
    assert "describe different customers" in ansible.tasks(
        [role("crm", "a"), role(same, "b"), spelling, role(other, "c")], fails=True
    )
    assert [contact.fields["displayname"] for contact in plain.acme.contacts] == ["a", "b"]


def test_the_plan_does_not_replace_the_tenant_file(ansible):
    content = json.dumps({"tenant_customer": ACME})
    path = ansible.write("acme.json", content)
    assert "not the tenant file" in ansible.playbook("plan", "-e", f"tenant_src={path} plan_dest=./{path}", fails=True)
    assert (ansible.folder / path).read_text() == content


def test_faulty_tenant_files_and_the_roles_own_strictness(ansible, plain):
    sound = yaml.safe_dump({"tenant_customer": {**ACME, "full_name": "Müller AG"}}, allow_unicode=True)
    files = {
        "stray": ((sound + "members: [kim]\ntenant_user: []").encode(), "'members' is not a key", "Did you mean 'tenant_users'?"),
        "utf16": (sound.replace("ACME", "WIDE").encode("utf-16"), "WIDE: 1 to create"),
        "ansi": (sound.encode("windows-1252"), "Line 4 of the tenant file", "Save it as UTF-8"),
        "syntax": (f"{sound}tenant_users:\n- password: Zq7-first\n - name: [".encode(), "cannot be read at line"),
        "undefined": (f"{sound}tenant_users: '{{{{ staff }}}}'".encode(), "'staff' is undefined"),
        "list": (b"- tenant_customer", "must be a mapping"),
        "marked": (sound.encode("utf-8-sig"), "ACME: 1 to create"),
    }
    for name, (content, *_words) in files.items():
        (ansible.folder / f"{name}.yml").write_bytes(content)
    each_file = {"cloudportal.cpsm.cpsm_tenant": {"src": "{{ item }}.yml"}, "loop": [*files, "missing"], "ignore_errors": True}
    role = {
        "ansible.builtin.include_role": {"name": "cloudportal.cpsm.tenant"},
        "vars": {"tenant_customer": ACME, "tenant_distribution_groups": [{"name": "Sales"}], "tenant_plan": "{{ mine }}"},
    }
    outcome = {"ansible.builtin.assert": {"that": ["tenant_result.summary.create == 2", "'plan' not in tenant_result"]}}
    output = ansible.tasks([each_file, role, outcome], "--check", "-v")
    assert not [word for _content, *words in files.values() for word in words if word not in output]
    assert "missing.yml cannot be read" in output
    assert "Check mode assumes that an earlier task" in output
    assert "Zq7" not in output


def test_markdown_keeps_text_as_text(plain):
    plain.onboard().run("distribution_group", customer="ACME", name=HOSTILE.replace("\n", " "), email="odd@acme.example")
    users = [{"name": "kim", "full_name": HOSTILE, "services": mailbox("Ex Full")}, {"name": "admin", "roles": ["Help Desk"]}]
    result = plain.run(
        "tenant", check=True, tenant=describe(users=users, contacts=[{"name": HOSTILE, "email": "a@ledger.example"}])
    )
    document = plan_document(result, "plan.MD")
    page = markdown_it.MarkdownIt("commonmark").enable("table").render(document)
    assert set(re.findall(r"<(\w+)", page)) == {"h2", "h3", "p", "ul", "li", "strong", "code"}
    assert page.count("<code>x` | &lt;img src=x&gt; **b** [a](http://a.example)") == 4
    assert "roles: adds `Help Desk`\n" in document
    assert json.loads(plan_document([result], "plan.json")) == {"ACME": result}
