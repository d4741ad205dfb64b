"""The fleet playbooks as AWX runs them: from a stored inventory, in slices, through a workflow."""

import json
import re
import shutil

import ansible_runner
import pytest
import yaml
from ansible.errors import AnsibleError

from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.tenant_folder import tenant_files
from support.harness import ACME, ROOT, other_customer


class _AllUnsafe(yaml.SafeDumper):
    """AWX writes the text in extra variables like this."""


_AllUnsafe.add_representer(str, lambda dumper, text: dumper.represent_scalar("!unsafe", text))


class Awx:
    def __init__(self, ansible):
        self.ansible = ansible
        shutil.copytree(ROOT / "examples/awx", ansible.folder / "project")

    def sync(self, *sources):
        options = [word for source in sources for word in ("-i", f"project/{source}")]
        self.ansible.run("ansible-inventory", *options, "--list", "--export")
        self.stored = json.loads(self.ansible.last.stdout)
        self.hostvars = self.stored.pop("_meta")["hostvars"]

    def job(self, playbook, hosts, status="successful", variables=None):
        """Run the slice that holds these hosts, and return what it published."""
        groups = {
            name: {"hosts": {host: self.hostvars[host] for host in group["hosts"] if host in hosts}}
            for name, group in self.stored.items()
            if "hosts" in group
        }
        inventory = {"all": {"vars": self.stored["all"].get("vars", {}), "children": groups}}
        self.ansible.write("inventory/hosts.json", json.dumps(inventory))
        self.ansible.write("env/extravars", yaml.dump(variables or {}, Dumper=_AllUnsafe))
        job = ansible_runner.run(
            private_data_dir=str(self.ansible.folder), playbook=playbook, envvars=self.ansible.environment, quiet=True
        )
        with job.stdout as output:
            self.output = output.read()
        assert job.status == status, self.output[-3000:]
        return next(event["event_data"]["artifact_data"] for event in job.events if event["event"] == "playbook_on_stats")


@pytest.fixture
def awx(ansible):
    return Awx(ansible)


def test_a_sliced_workflow_applies_what_was_approved_from_the_files_as_they_are(awx, ansible, plain):
    plain.onboard()
    b2 = {"tenant_customer": other_customer("B2"), "tenant_users": [{"name": "lee", "password": "Xv9-first"}]}
    ansible.write("project/tenants/B2.yml", b2)
    awx.sync("tenants.cpsm.yml")
    assert "Xv9" not in ansible.last.stdout
    awx.hostvars["ACME"]["tenant_unlisted_users"] = "delete"  # left by an earlier sync of host_vars
    with (ansible.folder / "project/tenants/ACME.yml").open("a") as file:
        file.write("  - name: sam\n")  # after the sync

    start = len(plain.log)
    approved = {**awx.job("plan.yml", ["ACME"]), **awx.job("plan.yml", ["B2"])}
    assert "plan" not in approved["cpsm_plan_B2"]
    assert "Xv9" not in json.dumps(approved)
    awx.job("apply.yml", ["ACME", "B2"], "failed")
    assert "no plan was reviewed" in awx.output
    assert not plain.writes(start)

    published = awx.job("apply.yml", ["ACME", "B2"], variables=approved)
    assert [published[f"cpsm_onboard_{code}"]["created"] for code in ("ACME", "B2")] == [["sam_ACME"], ["lee_B2"]]
    assert set(plain.acme.users) == {"admin_acme", "kim_acme", "sam_acme"}

    ansible.write("project/tenants/C3.yml", {"tenant_customer": other_customer("C3")})
    awx.job("drift.yml", ["B2"], "failed")
    assert "no host for the tenant file of C3" in awx.output


def test_an_inventory_of_customers(awx, ansible, plain):
    start = len(plain.onboard().log)
    awx.sync(ansible.write("project/fleet.cpsm.yml", {"plugin": "cloudportal.cpsm.customers"}).removeprefix("project/"))
    assert awx.job("drift.yml", ["CSP"]) == {}
    assert "left out: ACME" in awx.output

    awx.job("onboard.yml", ["ACME", "CSP"], "failed")
    assert "Give a value for survey_code" in awx.output

    ansible.write("project/tenants/NEW.yml", {"tenant_customer": other_customer("NEW")})
    awx.job("drift.yml", ["ACME", "CSP"], "failed")
    assert "NEW: there is a tenant file, but no customer" in awx.output
    assert not plain.writes(start)


def test_a_plan_that_lacks_a_tenant_is_not_saved(ansible, plain):
    ansible.write("tenants/A1.yml", {"tenant_customer": other_customer("A1")})
    ansible.write("tenants/B2.yml", {"tenant_customer": other_customer("A1")})
    ansible.write("plan.md", "An earlier plan")
    fleet = ("-i", ansible.write("tenants.cpsm.yml", {"plugin": "cloudportal.cpsm.tenants"}))
    output = ansible.playbook("fleet_plan", *fleet, "-e", "plan_dest=plan.md", fails=True)
    assert "description of B2 must have that code" in output
    assert "There is no plan for B2" in output
    assert not (ansible.folder / "plan.md").exists()
    assert not plain.writes()


def test_a_limit_chooses_tenants_and_must_leave_one(ansible, plain):
    for code in ("A1", "B2"):
        ansible.write(f"tenants/{code}.yml", {"tenant_customer": other_customer(code)})
    sources = [ansible.write(f"{name}.cpsm.yml", {"plugin": f"cloudportal.cpsm.{name}"}) for name in ("customers", "tenants")]
    apply = ("fleet_apply", "-i", sources[0], "-i", sources[1], "--limit")
    assert "None of the chosen hosts has a tenant file" in ansible.playbook(*apply, "CSP", fails=True)
    assert "CSP has no description" in ansible.playbook(*apply, "CSP,B2")
    assert list(plain.world.customers) == ["csp", "b2"]


def test_a_fleet_is_not_green_where_work_is_left(ansible, plain):
    plain.onboard().subscribe()
    ansible.write("tenants/acme.yml", {"tenant_customer": {"name": "ACME"}, "tenant_users": [{"name": "sam"}]})
    ansible.write("tenants/B2.yml.txt", "")
    customers, files = (
        ansible.write(f"{name}.cpsm.yml", {"plugin": f"cloudportal.cpsm.{name}"}) for name in ("customers", "tenants")
    )
    output = ansible.playbook("fleet_drift", "-i", customers, "-i", files, fails=True)
    assert ("ACME is named in another letter case" in output, "B2.yml.txt is not taken" in output) == (True, True)
    assert "among the tenant files" in ansible.playbook("fleet_plan", "-i", files, "-e", "plan_dest=tenants/p.json", fails=True)
    assert "holds a change for approval" in ansible.playbook("fleet_apply", "-i", files, fails=True)
    assert "awaits approval" in ansible.playbook("fleet_apply", "-i", files, "-e", "fleet_accept_held=true")


@pytest.mark.parametrize(
    ("names", "words"),
    [
        (["staff.csv", ".ACME.yml"], "holds no tenant file"),
        (["ACME.yml", "acme.json"], "describe the same customer"),
        (["ACME.yml", "ACME copy.yml"], "not named for a customer's code"),
    ],
)
def test_a_folder_that_is_unclear_is_refused(tmp_path, names, words):
    for name in names:
        (tmp_path / name).touch()
    with pytest.raises(AnsibleError, match=words):
        tenant_files(tmp_path)
    with pytest.raises(AnsibleError, match="cannot be read"):
        tenant_files(tmp_path / "missing")


def recap(output):
    """Each host's worst count."""
    rows = re.findall(r"^(\w+) +: ok=\d+ +changed=(\d+) +unreachable=0 +failed=(\d+)", output, re.MULTILINE)
    return {host: "failed" if int(failed) else "changed" if int(changed) else "ok" for host, changed, failed in rows}


def test_each_host_has_its_own_server_variables_and_outcome(ansible, plain, awkward):
    plain.run("customer", **other_customer("C3"))
    for code in ("A1", "B2", "C3", "D4"):
        phone = {} if code == "C3" else {"phone": "{{ _phone }}"}
        ansible.write(f"tenants/{code}.yml", {"tenant_customer": other_customer(code, **phone)})
    ansible.write("host_vars/A1.yml", {"_phone": "1", "fleet_connection": {"api_url": awkward.connection["api_url"]}})
    ansible.write("host_vars/B2.yml", {"_phone": "{{ inventory_hostname }}-2"})
    after = {"hosts": "B2", "gather_facts": False, "tasks": [{"debug": {"msg": "Then {{ tenant_result.msg }}"}}]}
    play = ansible.write("play.yml", [{"import_playbook": "cloudportal.cpsm.fleet_apply"}, after])
    fleet = ("-i", ansible.write("tenants.cpsm.yml", {"plugin": "cloudportal.cpsm.tenants"}))

    output = ansible.playbook(play, *fleet, "--diff", "-e", "record_dest=records", fails=True)
    assert recap(output) == {"A1": "changed", "B2": "changed", "C3": "ok", "D4": "failed"}
    assert ("Then B2: 1 to create; all done" in output, "+++ after: Customer 'B2'" in output) == (True, True)
    assert (list(awkward.world.customers), list(plain.world.customers)) == (["csp", "a1"], ["csp", "c3", "b2"])
    assert (awkward.world.customers["a1"].fields["phone"], plain.world.customers["b2"].fields["phone"]) == ("1", "B2-2")
    assert len(list(ansible.folder.glob("records/*.json"))) == 4

    output = ansible.playbook("fleet_plan", *fleet, "--limit", "!D4")
    assert recap(output) == dict.fromkeys(("A1", "B2", "C3"), "ok")
    assert len(output.splitlines()) <= 2 * 3 + 12


def test_a_slice_destroys_nobody_who_was_moved_to_another_slices_file(awx, ansible, plain):
    plain.onboard()
    ansible.write(
        "project/tenants/ACME.yml",
        {"tenant_customer": ACME, "tenant_users": [{"name": "admin"}], "tenant_unlisted_users": "delete"},
    )
    ansible.write("project/tenants/B2.yml", "tenant_customer: {name: B2\ntenant_users:\n  - upn: 'kim@acme.example'\n")
    awx.sync("tenants.cpsm.yml")
    assert awx.job("plan.yml", ["ACME"], "failed") == {}
    assert "kim@acme.example is now in tenants/B2.yml" in awx.output
