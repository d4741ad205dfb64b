"""With one gap in one reply, a job reaches the right state, or fails, or warns of that gap. It never destroys more."""

import copy
import random
import re

import pytest

from support import gaps
from support.harness import ACME, SOAK, Cpsm, other_customer

IN_ACME = {"customer": "ACME"}
BASIC = {"name": "HE", "user_plans": ["Ex Basic"]}
SITE = {"name": "SharePoint2010", "instance": "Intranet"}
APPS = {"name": "HostedAppsandDesktops", "user_plans": ["Desktops"], "offerings": ["Ledger"]}
SUBSCRIPTION = {"scope": "services", "service": "DNS", "event": "Provision"}
TENANT = {
    "tenant_customer": {**ACME, "location": "Location One", "properties": {"City": "Riga"}},
    "tenant_services": [
        {"name": "HE", "user_plans": ["Ex Basic", {"name": "Ex Full", "properties": {"MailboxSizeMB": "9000"}}]},
        {**APPS, "user_plans": ["Desktops", "Office Apps"]},
        {**SITE, "properties": {"SiteTitle": "Home"}},
    ],
    "tenant_users": [
        {"name": "admin", "services": [BASIC]},
        {"name": "kim", "properties": {"title": "Clerk"}, "additional_properties": {"c": "NO"}, "services": [BASIC, SITE, APPS]},
    ],
    "tenant_contacts": [{"name": "Auditor", "email": "audit@ledger.example", "city": "Oslo"}],
    "tenant_distribution_groups": [
        {
            "name": "Sales",
            "email": "sales@acme.example",
            "members": ["kim", "Auditor"],
            "owners": ["kim"],
            "accept_from": ["kim"],
        },
    ],
    "tenant_approval_providers": [
        {"name": "Workflow Groups", "groups": [{"name": "Gate", "members": ["kim"], "subscriptions": [SUBSCRIPTION]}]}
    ],
}
# It asks for blanks and empty lists, which a missing element looks like.
EMPTIED = {
    "tenant_customer": {"name": "ACME", "properties": {"City": ""}},
    "tenant_services": [{**SITE, "properties": {"SiteTitle": ""}}],
    "tenant_users": [
        {"name": "kim", "properties": {"title": ""}, "services": [{**SITE, "state": "absent"}, {**APPS, "offerings": []}]}
    ],
    "tenant_contacts": [{"name": "Auditor", "city": ""}],
    "tenant_distribution_groups": [{"name": "Sales", "members": {"remove": ["kim"]}, "owners": []}],
    "tenant_approval_providers": [
        {
            "name": "Workflow Groups",
            "groups": [{"name": "Gate", "members": [], "subscriptions": [{**SUBSCRIPTION, "access": "None"}]}],
        }
    ],
}
SHORT = {"tenant_customer": ACME, "tenant_services": [{"name": "HE"}], "tenant_users": [{"name": "admin"}, {"name": "kim"}]}
PRUNING = {"tenant_prune": "all", "tenant_max_removals": 99}
NEW = {**TENANT, "tenant_customer": other_customer("NEW", location="Location One"), "tenant_distribution_groups": []}

# Each job's module and arguments, and the parts of its result that somebody relies on.
JOBS = {
    "onboarding": ("tenant", {"tenant": NEW}, ()),
    "rerun": ("tenant", {"tenant": TENANT}, ("changed", "unmanaged")),
    "change": ("tenant", {"tenant": EMPTIED}, ()),
    "pruning": ("tenant", {"tenant": {**SHORT, **PRUNING}}, ()),
    "pruning around a group": ("tenant", {"tenant": {**SHORT, **PRUNING, "tenant_keep": ["distribution_group:Sales"]}}, ()),
    "export": ("tenant_info", IN_ACME, ("tenant",)),
    "drift": ("tenant", {"tenant": SHORT, "check": True, "unmanaged_fields": True}, ("changed", "unmanaged")),
    "joiner": ("joiner", {**IN_ACME, "user": {"name": "sam", "services": [BASIC, SITE]}, "groups": ["Sales"]}, ()),
    "leaver": ("leaver", {**IN_ACME, "user": "kim", "successor": "admin"}, ("locked_out",)),
    "deleted leaver": ("leaver", {**IN_ACME, "user": "kim", "mode": "delete"}, ("locked_out",)),
    "usage": ("usage_info", {"customers": ["ACME"], "holders": "rows"}, ("usage", "holders")),
}
CASES = 80 if SOAK else 3  # of each job
SAYS_UNKNOWN = re.compile("not known|could not be read|may not read|does not show|may be short")


@pytest.fixture(scope="module", params=["literal", "plain"])
def estate(request):
    with Cpsm(request.param) as server:
        assert not server.call("tenant", tenant=TENANT).get("failed")
        server.state()
        server.log.clear()
        yield server, copy.deepcopy(server.server.api)


def chosen(found, seed):
    """Gaps of different kinds."""
    chance, kinds = random.Random(seed), {}
    for gap in sorted(found, key=repr):
        kinds.setdefault(gap.kind, []).append(gap)
    one_each = [chance.choice(alike) for alike in kinds.values()]
    return chance.sample(one_each, min(CASES, len(one_each)))


@pytest.mark.parametrize("job", JOBS)
def test_one_gap(estate, job):
    (cpsm, start), (module, arguments, relied_on) = estate, JOBS[job]

    def run(api):
        cpsm.server.api = api
        before = gaps.facts(cpsm.state())
        result = cpsm.call(module, **arguments, api_retries=0)
        return result, before, gaps.facts(cpsm.state())

    found, faults, hits = [], [], []
    whole, before, after = run(gaps.recording(start, found))
    assert not whole.get("failed"), whole["msg"]
    for gap in chosen(found, job):
        result, _before, state = run(gaps.with_gap(start, gap, hits))
        news = [warning for warning in result.get("warnings", ()) if warning not in whole.get("warnings", ())]
        is_right = state == after and all(result.get(key) == whole[key] for key in relied_on)
        if lost := (before & after) - state:
            faults.append((gap.kind, "destroys", sorted(lost, key=repr)[:3]))
        elif not (is_right or result.get("failed") or any(map(SAYS_UNKNOWN.search, news))):
            faults.append((gap.kind, "is silent", news, sorted(state ^ after, key=repr)[:3]))
    assert hits
    assert not faults, "\n".join(map(str, faults))
