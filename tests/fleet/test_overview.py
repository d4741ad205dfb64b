"""What a reviewer reads of a fleet, and what is kept of its run."""

import json
import re

import pytest

from ansible_collections.cloudportal.cpsm.plugins.module_utils.api.errors import InputError
from support.fleets import failures, run_fleet, tenant

CODES = ["A1", "B2", "C3", "D4", "E5"]
MAIL = [{"name": "HE", "user_plans": ["Ex Basic"]}]


def files(codes, **keys):
    return [tenant(code, f"kim@{code.lower()}.example", services=MAIL, **keys) for code in codes]


@pytest.fixture
def five(plain):
    assert not failures(run_fleet(plain, files(CODES)))
    return plain


def ids_in(markdown):
    """As the pipelines find them."""
    return re.findall("^Plan id: `(plan-[0-9a-f]*)`$", markdown, re.MULTILINE)


def test_the_total_then_the_table_then_each_step_once(five, tmp_path):
    tenants = files(CODES)
    for code, description in zip(CODES[:4], tenants):
        description["tenant_distribution_groups"] = [{"name": "Legal", "email": f"legal@{code.lower()}.example"}]
    del tenants[3]["tenant_users"][1]
    result = run_fleet(five, tenants, mode="plan", plan_dest=str(tmp_path / "plan.md"))
    markdown, terminal = (tmp_path / "plan.md").read_text(), "\n".join(result["overview"])

    total = "5 tenants: 4 with changes, 1 unchanged. In all, 4 to create, 1 to delete (destroys data)."
    assert result["overview"][:3] == [total, "  D4  1 to create, 1 to delete (destroys data)", "  A1  1 to create"]
    assert markdown.startswith(f"# {total}\n\n| Tenant | Changes |\n| --- | --- |\n| `D4` | **1 to create, 1 to delete")
    for text in (markdown, terminal):
        assert (text.count("Legal"), text.count("legal@<domain>"), "E5" in text, "kim_D4" in text) == (2, 1, False, True)
    assert not failures(run_fleet(five, tenants, expect_plan=ids_in(markdown)))
    assert all(five.world.customers[code.lower()].groups for code in CODES[:4])


def test_steps_that_differ_are_not_merged(five):
    tenants = files(CODES)
    for description, department in zip(tenants, ("Legal", "Legal", "Legal", "Sales", "Sales")):
        description["tenant_users"][1]["department"] = department
    terminal = "\n".join(run_fleet(five, tenants, mode="plan")["overview"])
    assert "In each of A1, B2, C3:\n  ~ update user kim_<code>" in terminal
    assert (terminal.count("-> Legal"), terminal.count("-> Sales")) == (1, 2)


def test_a_plan_without_changes_can_be_applied(five, tmp_path):
    result = run_fleet(five, files(CODES), mode="plan", plan_dest=str(tmp_path / "plan.md"))
    assert result["overview"] == ["5 tenants: 5 unchanged."]
    applied = run_fleet(five, files(CODES), expect_plan=ids_in((tmp_path / "plan.md").read_text()))
    assert (failures(applied), applied["warnings"]) == ({}, [])


def test_an_unchanged_tenants_warning_reaches_the_reviewer(five, tmp_path):
    five.run("user", customer="B2", name="kim", enabled=False)
    tenants = files(CODES, revive=False)
    run_fleet(five, tenants, mode="plan", plan_dest=str(tmp_path / "plan.md"))
    assert "- `B2`: `Disabled or deprovisioned" in (tmp_path / "plan.md").read_text()


def test_each_tenant_has_a_record_whatever_became_of_it(plain, tmp_path):
    plain.switches.failing = ["Provision User admin_B2"]
    tenants = [tenant("A1"), tenant("B2"), tenant("C3", users="typo")]
    run_fleet(plain, tenants, record_dest=str(tmp_path / "records"))
    texts = [path.read_text() for path in sorted((tmp_path / "records").iterdir())]
    records = list(map(json.loads, texts))
    assert [(record["customer"], record["outcome"]) for record in records] == [("A1", "done"), ("B2", "failed"), ("C3", "failed")]
    assert {step["ref"]: step["outcome"] for step in records[1]["steps"]} == {"customer:B2": "done", "user:admin_B2": "failed"}
    assert (records[0]["api_user"], "Xv9" in "".join(texts)) == (plain.connection["api_username"], False)


@pytest.mark.parametrize("place", ["tenants", "file/records", "record.json"])
def test_a_bad_place_for_records_stops_the_run_before_any_write(plain, tmp_path, monkeypatch, place):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="record_dest"):
        run_fleet(plain, [tenant("A1")], record_dest=place)
    assert not plain.writes()
