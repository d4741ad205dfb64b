"""examples/fleet, through a quarter's changes and back."""

import re
import shutil

import yaml

from support.commands import code_blocks
from support.harness import ROOT

EXAMPLE = ROOT / "examples/fleet"
INVENTORY = ("-i", "tenants.cpsm.yml")


def holdings(holder):
    return {
        name: sorted(held.user_plans)
        for name, held in holder.services.items()
        if name in ("HE", "MARCH") and held.status == "Provisioned"
    }


def billed(cpsm, code):
    """What the simulator has of a tenant: its services, each user's, and the members of each group."""
    cpsm.state()
    customer = cpsm.world.customers[code.lower()]
    names = [name.partition("_")[0] for name in customer.users]
    groups = {
        group.fields["displayname"]: sorted(
            name for name in names for path in group.lists.get("members", ()) if f"={name}_" in path.lower()
        )
        for group in customer.groups
    }
    return {**dict(zip(names, map(holdings, customer.users.values()))), "customer": holdings(customer), **groups}


def edit(path, old, new):
    text = path.read_text()
    assert text.count(old) == 1
    path.write_text(text.replace(old, new))


def test_a_change_to_a_package_a_move_and_a_downgrade_and_their_revert(ansible, plain):
    folder = shutil.copytree(EXAMPLE, ansible.folder, dirs_exist_ok=True)
    ansible.playbook("fleet_apply", *INVENTORY)
    first = {code: billed(plain, code) for code in ("ACME", "BIRCH", "CEDAR")}
    basic, legal = {"HE": ["EX_BASIC"]}, {"HE": ["EX_FULL"], "MARCH": ["STANDARD"]}
    assert first["ACME"] == {
        "admin": basic,
        "kim": legal,
        "sam": basic,
        "noor": legal,
        "customer": {"HE": ["EX_BASIC", "EX_FULL"], "MARCH": ["STANDARD"]},
        "Everybody": ["admin", "kim", "noor", "sam"],
        "Legal": ["kim", "noor"],
    }
    assert first["CEDAR"] == {"admin": basic, "jo": basic, "customer": basic, "Everybody": ["admin", "jo"]}

    edit(folder / "packages/office.yml", "{department: Legal}", "{department: [Legal, Sales]}")
    edit(folder / "tenants/ACME.csv", "Lee,Legal", "Lee,Support")
    edit(folder / "tenants/BIRCH.yml", "office.yml", "mail.yml")
    ansible.playbook("fleet_plan", *INVENTORY, "-e", "plan_dest=plan.md")
    plan = (folder / "plan.md").read_text()
    assert re.search(r"sam_ACME/HE.*packages/office.yml:12", plan)
    ansible.playbook("fleet_apply", *INVENTORY)
    assert billed(plain, "ACME") == {**first["ACME"], "kim": basic, "sam": legal, "Legal": ["noor", "sam"]}
    staff = ["admin", "ines", "tom"]
    assert billed(plain, "BIRCH") == {**dict.fromkeys(staff, basic), "customer": basic, "Everybody": staff}
    assert billed(plain, "CEDAR") == first["CEDAR"]

    shutil.copytree(EXAMPLE, folder, dirs_exist_ok=True)
    plain.run("user", customer="CEDAR", name="jo", enabled=False)
    edit(folder / "tenants/CEDAR.yml", "{name: jo,", "{name: jo, enabled: true,")
    ansible.write("group_vars/all.yml", {"tenant_revive": True})
    output = ansible.playbook("fleet_apply", *INVENTORY)
    assert {code: billed(plain, code) for code in first} == first
    assert "tenant_revive is true in a variable, which is ignored" in output
    jo = plain.world.customers["cedar"].users["jo_cedar"]
    assert not jo.enabled
    start = len(plain.log)
    ansible.playbook("fleet_apply", *INVENTORY, "-e", "tenant_revive=true")
    assert jo.enabled
    assert all("CEDAR" in write.body for write in plain.writes(start))


def test_the_files_are_short_and_the_manual_shows_them_as_they_are():
    files = sorted(EXAMPLE.glob("*/*.yml"))
    assert [len(path.read_text().splitlines()) <= 15 for path in files] == [True] * 5
    shown = {block.split()[1]: block for block in code_blocks("docs/packages.md", "yaml") if block.startswith("# ")}
    assert len(shown) == 3
    for name, block in shown.items():
        assert yaml.safe_load(block) == yaml.safe_load((EXAMPLE / name).read_text())
