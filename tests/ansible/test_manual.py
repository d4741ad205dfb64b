"""What the manual and the modules' documentation show, runs."""

import re

import yaml

from support.commands import code_blocks
from support.harness import MODULES, ROOT, UNKNOWN_PASSWORD, module


def test_every_modules_examples(ansible, plain):
    plain.onboard().subscribe("services", "Provision")
    plain.run("service", customer="ACME", name="DNS")
    plain.run(
        "approval_provider",
        customer="ACME",
        name="Workflow Managers",
        subscriptions=[{"scope": "services", "event": "Provision", "access": "None"}],
    )
    ansible.write("staff.csv", "name,department\nkim,Sales\n")
    ansible.write("kept.yml", {"tenant_customer": {"name": "ACME"}})
    ansible.write("find-customers.xml", '<request version="1.0" action="FIND"><customer/></request>')
    # Providers go last, or they would hold up the other examples.
    order = sorted(MODULES, key=lambda name: name == "cpsm_approval_provider")
    tasks = [task for name in order for task in yaml.safe_load(module(name).EXAMPLES)]
    assert all(any(f"cloudportal.cpsm.{name}" in task for task in tasks) for name in MODULES)
    output = ansible.tasks(tasks, "-e", "first_password=First-pass1 new_password=Second-pass2")
    assert f"ok={len(tasks)} " in output
    assert "WARNING]" not in output.replace(f"WARNING]: {UNKNOWN_PASSWORD}", "")
    assert (plain.acme.services["DNS"].status, plain.user("sam").enabled) == ("Provisioned", False)


def test_each_result_key_is_documented(plain):
    plain.onboard()
    calls = {
        "customer": {"name": "ACME"},
        "user": {"customer": "ACME", "name": "kim"},
        "users": {"customer": "ACME", "users": []},
        "service": {"customer": "ACME", "name": "HE"},
        "distribution_group": {"customer": "ACME", "name": "Sales"},
        "contact": {"customer": "ACME", "name": "A", "email": "a@ledger.example"},
        "approval_provider": {"customer": "ACME", "name": "Workflow Managers"},
        "location": {"name": "Location One"},
        "selftest": {},
    }
    for name, arguments in calls.items():
        result, documented = plain.run(name, **arguments), yaml.safe_load(module(f"cpsm_{name}").RETURN)
        assert set(result) - {"changed", "diff"} <= set(documented), name
        assert set(result.get(name, ())) <= set(documented.get(name, {}).get("contains", ())), name


def everyday(heading):
    """The files and the commands in a section of the page."""
    section = (ROOT / "docs/everyday.md").read_text().partition(f"\n## {heading}\n")[2].partition("\n## ")[0]
    return re.findall(r"```yaml\n# (\S+)\n(.*?)```", section, re.DOTALL), re.findall(r"```sh\n(.*?)```", section, re.DOTALL)


def test_the_everyday_commands(ansible, plain):
    plain.onboard().run("distribution_group", customer="ACME", name="Sales", members=["admin"])
    (ad_hoc,) = everyday("Ad-hoc commands")[1]
    output = ansible.run("bash", "-ec", ad_hoc, NEW_PASSWORD="New pass'1")
    assert output.count("localhost | CHANGED") == 7
    assert '"Label": "Acme Ltd"' in output
    kim = plain.user("kim")
    assert (kim.password, kim.enabled, kim.services["HE"].user_plans) == ("New pass'1", False, ["EX_FULL"])
    assert plain.same("distribution_group", customer="ACME", name="Sales")["distribution_group"]["members"] == [
        "kim@acme.example"
    ]


def test_the_everyday_jobs(ansible, plain):
    unrun = code_blocks("docs/everyday.md", "sh")

    def do(heading, block=0):
        files, commands = everyday(heading)
        for name, content in files:
            ansible.write(name, content)
        unrun.remove(commands[block])
        output = ansible.run("bash", "-ec", commands[block], NEW_PASSWORD="New pass'1")
        assert "[WARNING]" not in output
        return output

    def sales(option):
        return plain.same("distribution_group", customer="ACME", name="Sales")["distribution_group"][option]

    plain.onboard().run("distribution_group", customer="ACME", name="Sales", members=["kim"])
    output, sam, saved = do("A joiner"), plain.user("sam"), ansible.folder / "first-passwords.csv"
    (header, row), (shown,) = saved.read_text("utf-8-sig").splitlines(), code_blocks("docs/everyday.md", "csv")
    assert header == shown.splitlines()[0]
    assert row.endswith(f",ACME,sam_ACME,sam@acme.example,Sam Lee,{sam.password}")
    assert sam.password not in output
    assert sales("members") == ["kim@acme.example", "sam@acme.example"]

    do("A marriage")
    assert (sam.fields["upn"], sam.addresses) == ("sam.cole@acme.example", ["sam.cole@acme.example", "sam@acme.example"])

    plain.run("distribution_group", customer="ACME", name="Sales", owners=["sam"])
    assert "describes sam_ACME: give its entry enabled: false; take it off the members of Sales" in do("A leaver")
    assert (sam.enabled, sam.services["HE"].status) == (False, "Provisioned")
    assert sales("members") == sales("owners") == ["kim@acme.example"]
    assert sam.services["HE"].properties["ForwardTo"] == "kim@acme.example"

    do("A return")
    assert (sam.enabled, sam.password, sam.services["HE"].properties.get("ForwardTo", "")) == (True, "New pass'1", "")

    do("A rebrand")
    assert sales("members") == ["kim@apex.example", "sam.cole@apex.example"]
    assert (sorted(plain.acme.domains), "sam@acme.example" in sam.addresses) == (["acme.example", "apex.example"], True)
    assert sales("email_addresses") == ["sales@acme.example", "sales@apex.example"]

    do("Retiring a plan")
    assert [plan["name"] for plan in plain.same("service", customer="ACME", name="HE")["service"]["user_plans"]] == ["EX_FULL"]
    assert sam.services["HE"].user_plans == ["EX_FULL"]

    assert "give its tenant_customer enabled: false" in do("A suspension")
    assert not plain.acme.enabled
    do("A suspension", block=1)
    assert plain.acme.enabled

    do("Taking on a reseller")
    north = plain.world.customers["north"]
    assert (north.services["Reseller"].status, plain.same("customer", name="BAKER")["customer"]["parent"]) == (
        "Provisioned",
        "NORTH",
    )
    assert saved.read_text("utf-8-sig").splitlines()[2].endswith(north.users["admin_north"].password)
    assert unrun == everyday("Ad-hoc commands")[1]


def test_the_rehearsal_playbook(ansible, plain):
    (playbook,) = code_blocks("docs/simulator.md", "yaml")
    output = ansible.playbook(ansible.write("rehearse.yml", playbook), "--check", "-v")
    assert "Example Provider" in output
    assert not plain.log


def test_links_lead_somewhere():
    for page in (ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("roles/*/README.md")):
        for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
            path = page.parent / target if target else page
            assert path.exists(), (page.name, target)
            assert not anchor or f"# {anchor}" in path.read_text().lower().replace(" ", "-").replace("#-", "# "), (
                page.name,
                anchor,
            )


def test_every_module_is_routed_and_covered():
    runtime = yaml.safe_load((ROOT / "meta/runtime.yml").read_text())
    assert runtime["action_groups"]["cpsm"] == sorted(path.stem for path in ROOT.glob("plugins/action/cpsm_*.py")) == MODULES
    coverage = (ROOT / "docs/api-coverage.md").read_text()
    assert [name for name in MODULES if f"`{name}`" not in coverage] == ["cpsm_selftest"]
