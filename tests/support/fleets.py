"""Runs cpsm_fleet in process, and what must hold for every run of it."""

import copy
import functools

from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.fleet.member import Member
from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.fleet.task import FleetTask, Members
from support.harness import other_customer
from support.oracle import assert_as_shown, look


def tenant(code, *upns, customer=None, **keys):
    """A description with an administrator and these users. `services=[...]` stands for tenant_services, and so on."""
    users = [{"name": upn.partition("@")[0], "upn": upn} for upn in (f"admin@{code.lower()}.example", *upns)]
    return {
        "tenant_customer": other_customer(code, **(customer or {})),
        "tenant_users": [{**user, "password": "Xv9-first"} for user in users],
        "tenant_unlisted_users": "delete",
        **{f"tenant_{name}": value for name, value in keys.items()},
    }


def run_fleet(cpsm, tenants, limit=None, report=None, **options):
    """With `limit`, the other tenants are files outside the run."""
    members = []
    for description in tenants:
        code = description["tenant_customer"]["name"]
        members.append(Member(code, f"tenants/{code}.yml", dict, functools.partial(copy.deepcopy, description)))
    chosen = [member for member in members if limit is None or member.code in limit]
    task = FleetTask({**cpsm.connection, "src": "tenants", **options}, check_mode=False)
    return task.run(Members(chosen, [member for member in members if member not in chosen]), report=report)


def failures(result):
    return {code: one["msg"] for code, one in result["tenants"].items() if one.get("failed")}


def watched(cpsm, tenants, **options):
    """One run, in which tenants may fail. Whatever it changed, their plans and outcomes show."""
    before = look(cpsm)
    result = run_fleet(cpsm, tenants, **options)
    assert_as_shown(before, look(cpsm), *(one for one in result["tenants"].values() if "unmanaged" in one))
    return result


def settles(cpsm, tenants, **options):
    """Return the plan. A run refuses the tenants that it refuses, and does for the others just what it says."""
    start, before = len(cpsm.log), look(cpsm)
    planned = run_fleet(cpsm, tenants, mode="plan", **options)
    assert not cpsm.writes(start)
    passing = {code: one for code, one in planned["tenants"].items() if not one.get("failed")}
    result = run_fleet(cpsm, tenants, expect_plan=[one["plan_id"] for one in passing.values()] or ["plan-0"], **options)
    assert failures(result) == failures(planned), (failures(result), failures(planned))
    assert_as_shown(before, look(cpsm), *passing.values())
    assert passing or not cpsm.writes(start)

    start = len(cpsm.log)
    again = run_fleet(cpsm, tenants, **{**options, "limit": passing}) if passing else {"tenants": {}}
    assert (failures(again), cpsm.writes(start)) == ({}, []), failures(again)
    return planned


def converges(cpsm, tenants, **options):
    planned = settles(cpsm, tenants, **options)
    assert not failures(planned), failures(planned)
    return planned


def upns(cpsm):
    """The customer that has each UPN."""
    return {user.fields["upn"]: customer.name for customer in cpsm.world.customers.values() for user in customer.users.values()}
