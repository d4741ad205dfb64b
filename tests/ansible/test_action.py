"""The action and the ordinary module path."""

import json

import pytest

from support.harness import ACME, ROOT

MARKER = "Zq7<&>\"'üЖ Xv9"
PYTHON_39 = ROOT / ".build/python39/bin/python"

JUMP_HOST = '''
DOCUMENTATION = """
name: jump
short_description: This machine, taken for another
extends_documentation_fragment: [connection_pipelining]
options:
  become_success_timeout: {type: int, default: 10}
  become_strip_preamble: {type: bool, default: true}
"""
from ansible.plugins.connection.local import Connection as Local

class Connection(Local):
    transport = "jump"
'''


def task(module, **arguments):
    return {f"cloudportal.cpsm.cpsm_{module}": arguments}


def test_another_host_with_python_39_gives_the_same_results(ansible, plain):
    if not PYTHON_39.exists():
        pytest.skip("Python 3.9 is not installed")
    ansible.write("connection_plugins/jump.py", JUMP_HOST)
    ansible.write("find.xml", '<request action="FIND"><customer><name>CSP</name></customer></request>')
    plain.switches.errors_echo_request = True
    mailbox = {"name": "HE", "user_plan": "Ex Basic"}
    steps = [
        {**task("user", customer="ACME", name="kim"), "check_mode": True},
        task("customer", **{**ACME, "full_name": "{{ '{{' }} 1+1 }}"}),
        task("service", customer="ACME", **mailbox),
        task("users", customer="ACME", users=[{"name": "kim", "password": MARKER, "services": [mailbox]}]),
        task("user", customer="ACME", upn="sam@other.example", password=MARKER),
        task("user", customer="ACME", name="kim", phone=123),
        task("api", src="find.xml"),
        task("tenant_info", customer="ACME"),
    ]
    tasks = [{**step, "register": f"r{place}", "ignore_errors": True} for place, step in enumerate(steps)]
    results = ", ".join(f"r{place}" for place in range(len(steps)))
    tasks.append(
        {"ansible.builtin.copy": {"content": f"{{{{ [{results}] | to_json }}}}", "dest": str(ansible.folder / "results.json")}}
    )
    seen = []
    for arguments in ((), ("-e", f"ansible_connection=jump ansible_python_interpreter={PYTHON_39}")):
        plain.reset()
        plain.switches.errors_echo_request = True
        output = ansible.tasks(tasks, "-vvv", "--diff", *arguments)
        assert ("AnsiballZ_cpsm_users" in output or "modules/cpsm_users.py" in output) == bool(arguments)
        assert "Customer 'ACME' does not exist" in output
        assert "Zq7" not in output
        saved = json.loads((ansible.folder / "results.json").read_text())
        seen.append(
            [
                {key: value for key, value in result.items() if key not in ("exception", "warnings", "ansible_parsed")}
                for result in saved
            ]
        )
    for here, there in zip(*seen):
        assert here == there
    assert seen[0][1]["customer"]["full_name"] == "{{ 1+1 }}"
    assert [result["failed"] for result in seen[0]] == [False] * 4 + [True] * 2 + [False] * 2


def test_async_defaults_environment_and_a_wrong_password_in_a_loop(ansible, plain, awkward):
    wrong = {**task("info", api_password="Wrong-1"), "loop": [1, 2, 3], "ignore_errors": True}
    tasks = [
        {**wrong, "environment": awkward.environment},
        {**task("customer", **ACME), "async": 60, "poll": 1},
        {
            "module_defaults": {"group/cloudportal.cpsm.cpsm": awkward.connection, "cloudportal.cpsm.cpsm_user": {"phone": "1"}},
            "block": [task("customer", **ACME)],
        },
    ]
    ansible.tasks(tasks)
    assert [exchange.error for exchange in awkward.log].count(11) == 1
    assert plain.acme.fields == awkward.acme.fields
    assert "phone" not in awkward.acme.fields


def test_progress_goes_to_standard_error(ansible, plain):
    plain.onboard().switches.hanging = ("User",)
    ansible.tasks([task("users", customer="ACME", users=[{"name": "sam"}], wait_timeout=7)], fails=True)
    assert "cpsm: waiting for provisioning: 1 to go" in ansible.last.stderr
    assert "cpsm: " not in ansible.last.stdout


def test_a_missing_library_gets_ansibles_usual_message(ansible):
    ansible.write("broken/lxml.py", "raise ImportError")
    output = ansible.tasks([task("info")], fails=True, PYTHONPATH=str(ansible.folder / "broken"))
    assert "Failed to import the required Python library (lxml)" in output
    assert "/bin/python" in output


def test_no_secret_reaches_the_output_of_roles(ansible, plain):
    plain.server.password, plain.switches.errors_echo_request = f"{MARKER}api", True
    ansible.write("staff.csv", 'name,password\nlee,"Zq7-Roster-Xv9"')
    ansible.write("broken.csv", "name,password,enabled\nlee,Zq7-Roster-Xv9,Zq7")
    variables = {
        "tenant_customer": {**ACME, "properties": {"PortalApiKey": MARKER}},
        "tenant_services": [{"name": "MARCH", "properties": {"ArchivePassword": MARKER}}],
        "tenant_users": [{"name": "kim", "password": MARKER}, {"upn": "sam@other.example", "password": MARKER}],
        "user_onboard_customer": "ACME",
        "user_onboard_name": "max",
        "user_onboard_password": MARKER,
    }

    def role(name, **more):
        return {
            "block": [{"ansible.builtin.include_role": {"name": f"cloudportal.cpsm.{name}"}, "vars": more}],
            "rescue": [{"meta": "noop"}],
        }

    tasks = [
        role("tenant", tenant_unlisted_users="some"),
        role("tenant", tenant_users_file="broken.csv"),
        role("tenant", tenant_users_file="staff.csv"),
        role("user_onboard"),
        task("tenant_info", customer="ACME"),
    ]
    output = ansible.tasks(
        tasks, "-vvv", "--diff", "-e", "@" + ansible.write("acme.yml", variables), CPSM_PASSWORD=plain.server.password
    )
    assert "rescued=3" in output
    assert f"Nothing was changed. {ansible.folder}/broken.csv: row 2, column C" in output
    assert not [line for line in output.splitlines() if "Zq7" in line or "Xv9" in line]
    assert [plain.user(name).password for name in ("kim", "lee", "max")] == [MARKER, "Zq7-Roster-Xv9", MARKER]
