"""The diff is the one that a careful person would have made, and what cannot be written is said."""

import json
import textwrap

import pytest

from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.adopt import saving
from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.simulator.switches import ALL_DIALECTS
from support.adopting import Kept, edits
from support.files import encrypted, source
from support.harness import ROOT, Cpsm
from support.styles import read

INSIDE = {"customer": "ACME"}
SAM = {"name": "sam", "upn": "sam@acme.example", "services": [{"name": "HE", "user_plan": "Ex Basic"}]}
OFFICE = """\
tenant_contacts: [{name: Auditor, email: audit@one.example}]
tenant_distribution_groups: [{name: Legal}]
tenant_user_rules:
  - {services: [{name: HE, user_plan: Ex Basic}], location: Leeds}
  - {where: {department: Legal}, services: [{name: HE, user_plan: Ex Full}], groups: [Legal]}
"""


@pytest.fixture
def with_package(keep, tmp_path):
    (tmp_path / "office.yml").write_text(OFFICE)
    own = [("    services: *mailbox\n", ""), ("    services: &mailbox [{name: HE, user_plan: Ex Basic}]\n", "")]
    return keep(*own, more="tenant_extends: [office.yml]\n")


@pytest.mark.parametrize("dialect", ALL_DIALECTS)
def test_a_change_a_joiner_and_a_deletion(keep, dialect):
    with Cpsm(dialect) as cpsm:
        file = keep(server=cpsm)
        file.assert_is_the_servers()
        users = [{"name": "kim", "department": "Legal"}, {"name": "lee", "state": "absent"}, {**SAM, "phone": "{{ 6*7 }}"}]
        cpsm.run("users", **INSIDE, users=users)
        cpsm.run("distribution_group", **INSIDE, name="Sales", members={"add": ["sam"]})
        with edits(file):
            predicted = file.adopt(check=True)
        with edits(
            file,
            *("-    department: Ops  # since May", "+    department: Legal  # since May"),
            *("-  - name: lee", "+  - name: sam", "+    upn: sam@acme.example", '+    phone: !unsafe "{{ 6*7 }}"'),
            *("-      - lee", "+      - sam"),
        ):
            result = file.adopt()
        assert (predicted["adopted"], predicted["diff"]) == (result["adopted"], result["diff"])
        assert "password: ********" in result["diff"]["prepared"]
        assert "kims-1" not in str(result)
        file.assert_is_the_servers()


def test_a_new_name_is_followed_into_the_lists(keep, plain):
    file = keep(("- kim  #", "- kim@acme.example  #"), ("owners: [kim]", "send_as: [Team]\n  - {name: Team}"))
    plain.run("user", **INSIDE, name="kim", upn="cole@acme.example", primary_email="cole@acme.example", email_addresses=[])
    next(group for group in plain.acme.groups if group.fields["displayname"] == "Team").fields["displayname"] = "Crew"
    with edits(
        file,
        *("-    upn: kim@acme.example", "+    upn: cole@acme.example"),
        *("-      - kim@acme.example  # the head", "+      - kim  # the head"),
        *("-    send_as: [Team]", "-  - {name: Team}", "+    send_as: [Crew]", "+  - {name: Crew}"),
    ):
        file.adopt()
    file.assert_is_the_servers()


def test_what_the_rules_give_is_not_written_out(with_package, plain):
    full = [{"name": "HE", "user_plan": "Ex Full"}]
    users = [
        {"name": "kim", "department": "Legal", "services": full},
        {**SAM, "department": "Legal", "location": "Leeds", "services": full},
    ]
    plain.run("users", **INSIDE, users=users)
    plain.run("distribution_group", **INSIDE, name="Legal", members=["kim", "sam"])
    with edits(
        with_package,
        *("-    department: Ops  # since May", "+    department: Legal  # since May"),
        *("+  - name: sam", "+    upn: sam@acme.example", "+    department: Legal"),
    ):
        with_package.adopt()
    with_package.assert_is_the_servers()


def test_a_package_is_overridden_and_never_edited(with_package, plain, tmp_path):
    plain.run("users", **INSIDE, users=[{"name": "kim", "department": "Legal"}, {"name": "lee", "location": "York"}])
    plain.run("contact", **INSIDE, name="Auditor", state="absent")
    with edits(
        with_package,
        *("-    department: Ops  # since May", "+    department: Legal  # since May"),
        *("+    services:", "+      - name: HE", "+        user_plans: [Ex Basic]", "+    location: York"),
        *("+  - name: Legal", "+    members:", "+      remove: [kim]"),
        *("+tenant_contacts:", "+  - name: Auditor", "+    state: absent"),
    ):
        with_package.adopt()
    assert (tmp_path / "office.yml").read_text() == OFFICE
    with_package.assert_is_the_servers()


def test_what_cannot_be_written_is_listed_and_the_rest_is_written(keep, plain, tmp_path):
    (tmp_path / "staff.csv").write_text("name,department\neve,Ops\n")
    vaulted = "!vault |\n" + textwrap.indent(encrypted("Floor nine"), " " * 6)
    more = f"    phone: '{{{{ _desk }}}}'\n    location: {vaulted}    properties: {{VoicemailPassword: Old-pin-1}}\n"
    file = keep(("  - name: lee\n", f"  - name: lee\n{more}"), more="_desk: '1'\ntenant_users_file: staff.csv\n")
    lee = {"name": "lee", "phone": "2", "location": "Floor ten", "properties": {"VoicemailPassword": "New-pin-2"}}
    plain.run("users", **INSIDE, users=[lee, {"name": "eve", "department": "HR"}, {"name": "kim", "department": "HR"}])
    plain.run("contact", **INSIDE, name="Fax", email="fax@one.example")
    plain.acme.contacts[0].fields["email"] = "FAX:0113"
    with edits(file, "-    department: Ops  # since May", "+    department: HR  # since May"):
        result = file.adopt(fails=True)
    left = dict(line.split(" ", 1) for line in result["not_adopted"])
    assert len(left) == 5
    assert left["user_field:lee_ACME/phone"].startswith('is now "2", but line 22 is a template')
    assert "ansible-vault" in left["user_field:lee_ACME/location"]
    assert "a secret is never written" in left["user_field:lee_ACME/properties/VoicemailPassword"]
    assert "staff.csv" in left["user_field:eve_ACME/department"]
    assert "tenant_keep" in left["contact:Fax"]
    assert [word for word in ("Floor", "-pin-") if word in str(result)] == []
    assert result["changed"]


def test_only_and_keep_choose(keep, plain):
    file = keep(more="tenant_keep: ['contact:Scanner*', 'user_field:*/phone']\n")
    plain.run("users", **INSIDE, users=[{**SAM, "phone": "1"}, {"name": "kim", "department": "HR", "phone": "2"}])
    plain.run("distribution_group", **INSIDE, name="Sales", members={"add": ["sam", "admin"]}, send_as=["sam", "lee"])
    plain.run("contact", **INSIDE, name="Scanner 2", email="scan@one.example")
    plain.run("service", **INSIDE, user="lee", name="HE", properties={"ForwardTo": "kim@acme.example"})
    with edits(
        file,
        *("+  - name: sam", "+    upn: sam@acme.example", "+    services: *mailbox"),
        *("+      - sam", "+    send_as:", "+      add: [sam]"),
    ):
        assert "'user:smith'" in file.adopt(only="user:sam,user:smith")["warnings"][0]
    file.adopt()
    assert [word for word in ("phone:", "Scanner 2", "ForwardTo") if word in file.text] == []
    file.adopt(only=["user_service_field:lee/HE/properties/ForwardTo"])
    assert "properties: {ForwardTo: kim@acme.example}" in file.text
    file.assert_is_the_servers()


def test_a_user_who_was_taken_out_of_the_file_does_not_come_back(keep, plain):
    file = keep(more="tenant_unlisted_users: disable\ntenant_protected_users: [admin, lee]\n")
    plain.run("users", **INSIDE, users=[SAM])
    file.apply()
    plain.run("user", **INSIDE, name="lee", state="absent")
    file.adopt()
    assert ("sam" in file.text, "lee" in file.text, "[admin]" in file.text) == (False, False, True)


def test_a_change_that_awaits_approval_is_left_alone(keep, plain):
    file = keep()
    plain.subscribe()
    file.adopt()
    file.path.write_text(file.text.replace("department: Ops", "department: HR"))
    file.apply()
    with edits(file):
        assert "awaits approval for user:kim_ACME" in file.adopt()["warnings"][0]


@pytest.mark.parametrize("hidden", ["members", "department", "groups"])
def test_nothing_is_taken_out_because_the_server_does_not_show_it(keep, plain, hidden):
    file = keep()
    plain.switches.hidden_tags = (hidden,)
    with edits(file):
        file.adopt(fails=True)


def test_a_customer_that_is_missing_or_deprovisioned_empties_no_file(keep, plain):
    file = keep()
    plain.run("customer", name="ACME", state="deprovisioned")
    with edits(file):
        assert "state: deprovisioned" in file.adopt(fails=True)["msg"]
        plain.reset()
        assert "no customer ACME" in file.adopt(fails=True)["msg"]


def test_the_file_is_replaced_through_its_link_with_its_mode_and_only_if_unchanged(keep, plain, tmp_path, monkeypatch):
    real = keep()
    real.path.chmod(0o640)
    (tmp_path / "link.yml").symlink_to(real.path)
    file = Kept(plain, tmp_path / "link.yml")
    plain.run("user", **INSIDE, name="kim", department="HR")
    with monkeypatch.context() as patch, edits(real, "+# somebody's edit"):
        patch.setattr(saving.os, "fsync", lambda _handle: real.path.write_text(real.text + "# somebody's edit\n"))
        result = file.adopt(fails=True)
    assert ("somebody else" in result["msg"], result["changed"], result["adopted"]) == (True, False, [])
    file.adopt()
    assert (file.path.is_symlink(), real.path.stat().st_mode & 0o777, "HR" in real.text) == (True, 0o640, True)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["acme.yml", "link.yml"]


def test_a_file_that_is_encrypted_whole_stays_so(keep, plain):
    file = keep()
    file.path.write_text(encrypted(file.text))
    plain.run("user", **INSIDE, name="kim", department="HR")
    with edits(file):
        assert "the whole file is encrypted" in file.adopt(fails=True)["msg"]


def test_what_the_api_user_may_not_read_and_the_file_does_not_describe_is_only_a_warning(keep, plain):
    file = keep()
    file.path.write_text(file.text.partition("\ntenant_approval_providers")[0])
    plain.switches.denied_tags = ("approvalproviders",)
    plain.run("user", **INSIDE, name="kim", department="HR")
    result = file.adopt()
    assert (result["changed"], "could not be read" in result["warnings"][0]) == (True, True)


@pytest.mark.parametrize("entry", ["name: Pat\n    email: pat@one.example", "{name: Pat, email: pat@one.example}", "json"])
def test_any_text_from_the_server_stays_text(keep, plain, entry):
    texts = [
        "{{ 6*7 }}",
        "{% raw",
        "No",
        "01234",
        "#1",
        "a, b: c",
        "x - y",
        "Null",
        "*a",
        " edge ",
        "“Hi”",
        "a\u00a0b",
        "1:30",
        "l1\nl2",
        "=",
    ]
    file = keep(more=f"tenant_contacts:\n  - {entry}\n" * (entry != "json"))
    if entry == "json":
        file.path.write_text(json.dumps(read(file.path.read_bytes()), indent=2))
    for number, text in enumerate(texts):
        plain.run("contact", **INSIDE, name=f"C{number}", email=f"c{number}@one.example", street=text)
    file.adopt()
    file.assert_is_the_servers()
    streets = {contact["name"]: contact.get("street") for contact in source().describe(None, str(file.path))["tenant_contacts"]}
    assert [streets[f"C{number}"] for number in range(len(texts))] == texts


def test_settings_plans_and_subscriptions_are_corrected_where_they_stand(keep, plain):
    services = (
        "  - {name: HE, user_plans: [Ex Basic, {name: Ex Full, user_limit: 5}], settings: {publicfolder: {create: false}}}\n"
        "  - {name: MySQL, settings: {resourceconfiguration: {resource: [{name: Databases, limit: 2}]}}}\n"
    )
    provider = "  - {name: Workflow Managers, subscriptions: [{scope: services, service: DNS, event: Provision}]}\n"
    file = keep(("  - {name: HE, user_plans: [Ex Basic, Ex Full]}\n", services), more=provider)
    plans = [{"name": "Ex Basic", "user_limit": 9}, {"name": "Ex Full", "user_limit": "unlimited"}]
    plain.run("service", **INSIDE, name="HE", user_plans=plans, settings={"publicfolder": {"create": True}})
    plain.run(
        "service", **INSIDE, name="MySQL", settings={"resourceconfiguration": {"resource": [{"name": "Databases", "limit": 3}]}}
    )
    events = [
        {"scope": "services", "service": "DNS", "event": "Provision", "access": "None"},
        {"scope": "users", "event": "Deprovision"},
    ]
    plain.run("approval_provider", **INSIDE, name="Workflow Managers", subscriptions=events)
    file.adopt()
    for words in (
        "[{name: Ex Basic, user_limit: 9}, {name: Ex Full, user_limit: unlimited}], settings: {publicfolder: {create: true}}}",
        "[{name: Databases, limit: 3}]",
        "subscriptions: [{scope: users, event: Deprovision}]}",
    ):
        assert words in file.text, file.text
    file.assert_is_the_servers()


@pytest.mark.parametrize("name", ["export-1.0.0.yml", "export-1.1.0.yml"])
def test_a_stored_export_takes_a_change_and_nothing_else(plain, tmp_path, name):
    file = Kept(plain, tmp_path / name, (ROOT / "tests/data" / name).read_bytes())
    file.apply()
    assert set(file.adopt()["adopted"]) <= {"user:kim_ACME is gone"}  # a rebuild creates no deprovisioned user
    plain.run("customer", name="ACME", full_name="Apex Ltd")
    with edits(file, "-  full_name: Acme Ltd", "+  full_name: Apex Ltd"):
        file.adopt()


def test_a_user_without_a_name_and_a_service_that_names_its_user(keep, plain):
    service = "  - {name: HE, user: eve@acme.example, user_plan: Ex Basic}\n  - {name: HE, user: jo, user_plan: Ex Basic}\n"
    users = "tenant_users:\n  - {name: admin2}\n  - {upn: eve@acme.example}  # from HR\n  - {name: jo}\n"
    file = keep(("\ntenant_users:\n", service + users))
    plain.run("user", **INSIDE, name="eve", upn="eva@acme.example")
    plain.run("user", **INSIDE, name="jo", state="absent")
    file.adopt()
    (line,) = (line for line in file.text.splitlines() if "# from HR" in line)
    assert ("upn: eva@acme.example" in line, "eve@" in file.text, "jo" in file.text) == (True, False, False)
    file.assert_is_the_servers()


def test_an_exception_to_a_rule_in_a_list_that_was_exact_gets_a_warning(with_package, plain):
    plain.run("distribution_group", **INSIDE, name="Legal", members=["admin"])
    with_package.adopt()
    plain.run("user", **INSIDE, name="kim", department="Legal")
    assert "only with tenant_prune" in with_package.adopt()["warnings"][0]
    assert read(with_package.path.read_bytes())["tenant_distribution_groups"][1]["members"] == {
        "add": ["admin"],
        "remove": ["kim"],
    }
    with_package.assert_is_the_servers()
