"""What must hold for every run of cpsm_tenant."""

from support.harness import ACME
from support.oracle import assert_as_shown, look


def describe(customer=None, **lists):
    """A description of ACME. `users=[...]` stands for tenant_users, and so on."""
    return {"tenant_customer": customer or {"name": "ACME"}, **{f"tenant_{name}": value for name, value in lists.items()}}


def new(**lists):
    return describe(ACME, **lists)


def mailbox(plan="Ex Basic"):
    return [{"name": "HE", "user_plans": [plan]}]


def steps(result):
    return [f"{step['action']} {step['name']}" for step in result["plan"]]


def outcomes(result):
    return {step["name"]: step["outcome"] for step in result["plan"]}


def converges(cpsm, tenant, **options):
    """One run does to the server just what check mode said, and a second writes nothing."""
    before = look(cpsm)
    predicted = cpsm.call("tenant", check=True, tenant=tenant, **options)
    assert not predicted.get("failed"), predicted["msg"]
    result = cpsm.call("tenant", tenant=tenant, expect_plan=predicted["plan_id"], **options)
    assert not result.get("failed"), result["msg"]
    assert_as_shown(before, look(cpsm), {"customer": result["customer"], "plan": predicted["plan"]})
    assert result["plan"] == [{**step, "outcome": "done"} for step in predicted["plan"]]
    assert [result[key] for key in ("changed", "diff", "summary")] == [predicted[key] for key in ("changed", "diff", "summary")]
    start = len(cpsm.log)
    again = cpsm.call("tenant", tenant=tenant, **options)
    assert not again.get("failed"), again["msg"]
    assert (again["plan"], again["changed"], cpsm.writes(start)) == ([], False, [])
    return result


def watched(cpsm, tenant, **options):
    """One run, which may fail or be held. Whatever it changed, its plan and outcomes show."""
    before = look(cpsm)
    result = cpsm.call("tenant", tenant=tenant, **options)
    assert_as_shown(before, look(cpsm), *([result] if "customer" in result else []))
    return result


def refused(cpsm, tenant, *words, **options):
    """Both modes give the same refusal, and write nothing."""
    checked, real = (cpsm.refuse("tenant", *words, check=check, tenant=tenant, **options) for check in (True, False))
    assert checked["msg"] == real["msg"]
    return real["msg"]
