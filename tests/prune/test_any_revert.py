"""Pruning between random tenants, judged by the simulator's own state."""

import pytest

from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.simulator.switches import ALL_DIALECTS
from support.harness import SOAK, Cpsm
from support.oracle import look, losses
from support.planning import converges, watched
from support.sparse_tenants import sparse_tenant

PRUNING = {"tenant_prune": "all", "tenant_max_removals": 500}
each_pair = pytest.mark.parametrize("seed", range(60 if SOAK else 2))


@pytest.fixture(params=ALL_DIALECTS)
def server(request):
    with Cpsm(request.param) as server:
        yield server


def pair(server, seed):
    return (sparse_tenant(f"{server.dialect} {seed} {side}") for side in "AB")


def facts(server):
    """All that the server stores, but for what stays by design: the roles that a service grants, and Exchange's own lists."""

    def stays(entity, fact):
        granted = fact[0] == "roles" and entity.kind == "user" and "administrator" not in fact[1]
        return granted or fact[0] == "mail_domains" or (entity.kind == "service" and fact[0] == "settings")

    return {
        str(entity): {fact: value for fact, value in entity.facts.items() if not stays(entity, fact)}
        for entity in look(server).values()
        if entity.customer == "ACME" and entity.state == "present"
    }


@each_pair
def test_a_revert_gives_the_first_state_back(server, seed):
    first, second = pair(server, seed)
    assert not server.call("tenant", tenant=first).get("failed")
    start, state = len(server.log), facts(server)
    assert server.call("tenant", tenant={**first, **PRUNING})["plan"] == []
    assert not server.writes(start)
    converges(server, {**second, **PRUNING})
    assert facts(server) != state
    converges(server, {**first, **PRUNING})
    assert facts(server) == state


@each_pair
def test_what_is_kept_is_not_touched_and_without_prune_nothing_goes(server, seed):
    first, second = pair(server, f"keep {seed}")
    server.call("tenant", tenant=first)
    nothing = {"tenant_customer": {"name": "ACME"}, "tenant_users": [{"name": user["name"]} for user in first["tenant_users"]]}
    state = facts(server)
    assert not server.call("tenant", tenant=nothing)["changed"]

    keep = ["contact:Scan*", "distribution_group:Board", "user:ann", "user_service:bob/*"]
    converges(server, {**nothing, **PRUNING, "tenant_keep": keep})
    kept = ("contact:Scanner", "distribution_group:Board", "user:ann_ACME", "user_service:ann_ACME/", "user_service:bob_ACME/")
    before, after = ({name: held for name, held in side.items() if name.startswith(kept)} for side in (state, facts(server)))
    assert before == after
    assert [name for name in facts(server) if name.startswith(("user_service:cy_ACME", "approval_group:"))] == []

    before = look(server)
    watched(server, second)
    assert losses(before, look(server)) == set()
