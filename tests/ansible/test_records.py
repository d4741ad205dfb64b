"""What the playbooks print and leave behind: a short plan, a record of each run that writes, and no way round a gate."""

import json
import stat

import pytest

from ansible_collections.cloudportal.cpsm.plugins.module_utils.api.errors import InputError
from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.outputs import PlanFile, RecordPlace
from support.harness import other_customer
from support.planning import describe, mailbox


def record(ansible, name):
    return json.loads((ansible.folder / name).read_text())


def outcomes(saved):
    return {step["ref"]: step["outcome"] for step in saved["steps"]}


def test_a_small_change_is_a_short_plan_and_a_blank_answer_does_not_apply_it(ansible, plain):
    plain.onboard().run("user", customer="ACME", name="kim", department="Ops")
    start = len(plain.log)
    src = ansible.write("acme.yml", describe(users=[{"name": "kim", "department": "Legal"}]))
    warnings = {"ANSIBLE_LOCALHOST_WARNING": "true", "ANSIBLE_INVENTORY_UNPARSED_WARNING": "true"}
    ansible.playbook("plan", "-e", f"tenant_src={src}", "--diff", **warnings)
    lines = (ansible.last.stdout + ansible.last.stderr).splitlines()
    assert len(lines) <= 25, "\n".join(lines)
    assert lines[lines.index("      department: Ops -> Legal") - 1].startswith("  ~ update user kim_ACME")

    answers = ansible.write("answers.yml", "tenant_expect_plan: !unsafe ''\n")
    given = f"tenant_src={src} record_dest=refused.json plan_dest=plan.md"
    output = ansible.playbook("onboard", "-e", f"@{answers}", "-e", given, fails=True)
    assert ("no plan was reviewed" in output, "plan_dest is not used" in output) == (True, True)
    assert not plain.writes(start)
    saved = record(ansible, "refused.json")
    assert (saved["outcome"], saved["changed"], saved["customer"]) == ("failed", False, "ACME")
    assert "no plan was reviewed" in saved["msg"]

    output = ansible.playbook("onboard", "-e", "{tenant_expect_plan: null}", "-e", f"tenant_src={src}")
    assert ("tenant_expect_plan is null" in output, plain.user("kim").fields["department"]) == (True, "Legal")


def test_a_blank_answer_does_not_widen_a_task(ansible, plain):
    start = len(plain.onboard().log)
    tasks = [
        {
            "cloudportal.cpsm.cpsm_service": {
                "customer": "ACME",
                "name": "HE",
                "user": "{{ blank }}",
                "state": "absent",
                "force": True,
            }
        },
        {"cloudportal.cpsm.cpsm_user": {"customer": "ACME", "name": "kym", "create": "{{ blank }}"}},
        {"cloudportal.cpsm.cpsm_tenant": {"tenant": describe(users=[{"name": "sam"}]), "expect_plan": "{{ blank }}"}},
        {"cloudportal.cpsm.cpsm_tenant": {"tenant": describe(users=[{"name": "sam"}], expect_customer="{{ blank }}")}},
    ]
    answers = ansible.write("answers.yml", "blank: !unsafe ''\n")
    assert "ignored=4" in ansible.tasks([{**task, "ignore_errors": True} for task in tasks], "-e", f"@{answers}")
    assert not plain.writes(start)


def test_a_failed_run_shows_and_records_each_step_of_each_host(ansible, plain):
    plain.onboard().switches.failing = ("HE",)
    users = [{"name": "admin"}, {"name": "sam", "password": "Zq7-first", "services": mailbox()}]
    hosts = {"ACME": describe(users=users, unlisted_users="delete"), "B2": {"tenant_customer": other_customer("B2")}}
    inventory = ansible.write("hosts.yml", {"all": {"hosts": hosts}})
    output = ansible.playbook("onboard", "-i", inventory, "-e", "cpsm_hosts=all record_dest=records/", fails=True)
    for line in ("- delete user kim_ACME: not tried", "+ create user sam_ACME: done", "sam_ACME/HE: FAILED"):
        assert line in output
    files = sorted((ansible.folder / "records").iterdir())
    acme, b2 = (record(ansible, file) for file in files)
    assert outcomes(acme) == {"user:sam_ACME": "done", "user_service:sam_ACME/HE": "failed", "user:kim_ACME": "not_tried"}
    assert (acme["outcome"], acme["changed"], acme["api_user"]) == ("failed", True, plain.connection["api_username"])
    assert (acme["server"].startswith(plain.server.url), acme["plan_id"][:5]) == (True, "plan-")
    assert (b2["outcome"], outcomes(b2), "b2" in plain.world.customers) == ("done", {"customer:B2": "done"}, True)
    assert "Zq7" not in output + files[0].read_text()
    assert stat.S_IMODE(files[0].stat().st_mode) == 0o600


def test_the_records_of_a_joiner_a_leaver_and_an_offboarding(ansible, plain):
    start = len(plain.onboard().log)
    joiner = "user_onboard_customer=ACME user_onboard_name=sam user_onboard_password=Zq7-first"
    assert "does not exist" in ansible.playbook("joiner", "-e", f"{joiner} record_dest=missing/joiner.md", fails=True)
    assert not plain.writes(start)
    ansible.playbook("joiner", "-e", f"{joiner} record_dest=joiner.md")
    page = (ansible.folder / "joiner.md").read_text()
    assert page.startswith("## `ACME`: done")
    assert ("- **Create** user `sam_ACME`: done" in page, "Zq7" in page) == (True, False)

    ansible.playbook("leaver", "-e", "user_offboard_customer=ACME user_offboard_user=kim record_dest=leaver.json")
    (step,) = record(ansible, "leaver.json")["steps"]
    assert [step[key] for key in ("ref", "before", "after", "outcome")] == [
        "user:kim_ACME",
        {"enabled": True},
        {"enabled": False},
        "done",
    ]

    offboard = "tenant_offboard_customer=ACME tenant_offboard_mode=delete record_dest=gone.json"
    ansible.playbook("offboard", "-e", offboard, fails=True)
    assert "tenant_offboard_confirm=ACME" in record(ansible, "gone.json")["msg"]
    ansible.playbook("offboard", "-e", f"{offboard} tenant_offboard_confirm=ACME")
    assert (outcomes(record(ansible, "gone.json")), list(plain.world.customers)) == ({"customer:ACME": "done"}, ["csp"])


@pytest.mark.parametrize("place", [PlanFile, RecordPlace])
@pytest.mark.parametrize(
    ("name", "words"),
    [("out.txt", "another ending"), ("no/out.md", "does not exist"), ("own.md", "your own"), ("package.json", "your own")],
)
def test_a_destination_that_will_not_do(tmp_path, place, name, words):
    (tmp_path / "package.json").write_text('{"tenant_services": []}')
    with pytest.raises(InputError, match=words):
        place.checked(str(tmp_path / name), [str(tmp_path / "own.md")])
