"""From any tenant A to any tenant B: refused with no write, or one run does what check mode said and reaches B."""

import copy
import itertools
import random

import pytest

from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.simulator.switches import ALL_DIALECTS, DIALECTS
from support import twists
from support.harness import SOAK
from support.oracle import assert_as_shown, look, losses
from support.pairs import as_described, as_stored, random_tenant, spoil
from support.planning import converges, describe, refused, watched

# What may stand between two sound tenants.
OBSTACLES = ("wait for each other", "disabled user's services cannot be changed")
PAIRS = 100 if SOAK else 5  # for each seed and dialect
every_dialect = pytest.mark.parametrize("cpsm", ALL_DIALECTS, indirect=True)


@pytest.mark.parametrize(("cpsm", "seed"), [*itertools.product(DIALECTS, range(3)), ("literal", 0)], indirect=["cpsm"])
def test_from_any_tenant_to_any_other(cpsm, seed):
    reached = 0
    for pair in range(PAIRS):
        rng = random.Random(f"{cpsm.dialect} {seed} {pair}")
        first, second, faulty = (random_tenant(rng) for _tenant in range(3))
        spoil(rng, faulty)
        cpsm.reset()
        refused(cpsm, faulty)
        converges(cpsm, first)
        assert as_stored(cpsm) == as_described(first)

        predicted = cpsm.call("tenant", check=True, tenant=second)
        if predicted.get("failed"):
            message = refused(cpsm, second)
            assert all(any(words in line for words in OBSTACLES) for line in message.split("\n- ")[1:] or [message]), message
            continue
        result = converges(cpsm, second)
        before, after = as_described(first), as_stored(cpsm)
        assert after == as_described(second)
        for kind, key in (("user", "users"), ("contact", "contacts"), ("distribution_group", "groups")):
            for action, names in (("create", after[key].keys() - before[key]), ("delete", before[key].keys() - after[key])):
                planned = [step["name"] for step in result["plan"] if (step["kind"], step["action"]) == (kind, action)]
                assert {name.removesuffix("_ACME") for name in planned} == names
        reached += 1
    assert reached >= PAIRS // 3


def twisted_pairs(cpsm, seed, count):
    """Each time the server holds a new tenant with a past, and a description for it is handed out."""
    for pair in range(count):
        print("pair", name := f"{cpsm.dialect} {seed} {pair}")
        rng = random.Random(name)
        cpsm.reset()
        yield rng, twists.prepare(cpsm, rng)


def without_outcomes(result):
    return [{key: value for key, value in step.items() if key != "outcome"} for step in result["plan"]]


def accept_all(cpsm):
    for approval in [approval for approval in cpsm.world.approvals if approval.status == "Pending"]:
        cpsm.run("approval", customer="ACME", id=next(iter(approval.answers)), state="accepted")
        cpsm.state()


def is_over_a_limit(acme):
    def holdings(owner):
        for name, service in owner.services.items():
            pairs = (("", service), *service.instances.items())
            yield from (((name, instance), held) for instance, held in pairs if held.status != "NotProvisioned")

    held = [pair for user in acme.users.values() for pair in holdings(user)]
    for key, offer in holdings(acme):
        plans = [holding.user_plans for other, holding in held if other == key]
        counts = [(len(plans), offer.user_limit)]
        counts += [(sum(plan in own for own in plans), limit) for plan, limit in offer.plan_limits.items()]
        if any(limit is not None and count > limit for count, limit in counts):
            return True
    return False


def follow_through(cpsm, rng, tenant):
    """Returns what became of the first run."""
    predicted = cpsm.call("tenant", check=True, tenant=tenant)
    if predicted.get("failed"):
        assert cpsm.refuse("tenant", tenant=tenant)["msg"] == predicted["msg"]
        problems = predicted["msg"].split("\n- ")[1:] or [predicted["msg"]]
        if all("its limit is" in problem or "wait for each other" in problem for problem in problems):
            tried = watched(cpsm, tenant, strict=False)  # the refusal was right
            assert tried.get("failed") or tried["approval_pending"] or is_over_a_limit(cpsm.acme), predicted["msg"]
        return "refused"
    for _time in range(2):
        assert cpsm.call("tenant", check=True, tenant=twists.shuffled(rng, tenant))["plan_id"] == predicted["plan_id"]

    cpsm.switches.failing = twists.failures(rng, predicted["plan"])
    before = look(cpsm)
    wait = bool(cpsm.switches.failing) or rng.random() < 0.7
    result = watched(cpsm, twists.shuffled(rng, tenant), expect_plan=predicted["plan_id"], wait=wait)
    assert sorted(map(str, without_outcomes(result))) == sorted(map(str, predicted["plan"])), result["msg"]
    requests = [request for request in cpsm.world.requests.values() if request.parent]
    failures = [request for request in requests if request.status == "Failed"]
    for failure in (failure for failure in failures if failure.description.startswith("Provision")):
        assert not [later.description for later in requests if later.id > failure.id and later.description.startswith("De")]
    has_failed = bool(failures)
    assert bool(result.get("failed")) == has_failed, result["msg"]
    ending = "failed" if has_failed else "held" if result["approval_pending"] else "done"
    cpsm.switches.failing = ()

    for _round in range(12):
        if not (result.get("failed") or result["approval_pending"]):
            break
        if not result.get("failed") and rng.random() < 0.5:  # a run may come before the approvals do
            early = watched(cpsm, tenant)
            assert (early.get("failed"), early.get("approval_pending")) == (None, True), early["msg"]
            accept_all(cpsm)
        else:
            accept_all(cpsm)
            assert_as_shown(before, look(cpsm), result)
        before = look(cpsm)
        result = watched(cpsm, tenant)
        assert not result.get("failed"), result["msg"]
    assert {step["outcome"] for step in result["plan"]} <= {"done"}
    start = len(cpsm.log)
    assert (cpsm.call("tenant", tenant=tenant).get("plan"), cpsm.writes(start)) == ([], [])
    return ending


@every_dialect
def test_with_instances_approvals_leavers_namesakes_and_failures(cpsm):
    endings = [follow_through(cpsm, rng, tenant) for rng, tenant in twisted_pairs(cpsm, "twists", 100 if SOAK else 7)]
    assert endings.count("refused") <= len(endings) * 0.7


def lost_by(cpsm, tenant):
    """By a run on a copy of the server: each thing that goes, with the server's id for it and its members."""
    original = cpsm.server.api
    cpsm.server.api = copy.deepcopy(original)
    before = look(cpsm)
    cpsm.call("tenant", tenant=tenant)
    lost = {
        (
            str(before[key]),
            getattr(key, "id", before[key].path),
            *sorted(fact for fact in before[key].facts if fact[0] == "members"),
        )
        for key in losses(before, look(cpsm))
    }
    cpsm.server.api = original
    return lost


def compare_losses(cpsm, rng, tenant):
    """Returns how often something done in the panel after the review changed what is lost."""
    twists.end_approvals(cpsm, tenant)
    reviewed = cpsm.call("tenant", check=True, tenant=tenant)
    if reviewed.get("failed"):
        return 0
    start, lost, differing = cpsm.server.api, lost_by(cpsm, tenant), 0
    for meddle in twists.MEDDLING:
        cpsm.server.api = copy.deepcopy(start)
        if not meddle(cpsm, rng, {name for name, *_more in lost}):
            continue
        now = cpsm.call("tenant", check=True, tenant=tenant)
        if now.get("plan_id") == reviewed["plan_id"]:
            assert lost_by(cpsm, tenant) == lost, meddle.__name__
        else:
            differing += 1
    return differing


@pytest.mark.parametrize("cpsm", ALL_DIALECTS if SOAK else ["plain"], indirect=True)
def test_plans_that_lose_different_things_never_share_an_id(cpsm):
    pairs = twisted_pairs(cpsm, "losses", 100 if SOAK else 8)
    assert sum(compare_losses(cpsm, rng, tenant) for rng, tenant in pairs) >= 3


def test_a_group_that_has_filled_is_not_lost_with_exchange_under_the_old_id(acme):
    acme.run("distribution_group", customer="ACME", name="Sales")
    tenant = describe(services=[{"name": "HE", "state": "absent", "force": True}])
    reviewed = acme.call("tenant", check=True, tenant=tenant)["plan_id"]
    acme.run("distribution_group", customer="ACME", name="Sales", members=["kim"])
    refused(acme, tenant, "has changed since it was reviewed", expect_plan=reviewed)
