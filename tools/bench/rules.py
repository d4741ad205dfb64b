"""Users under rules, against the same users written out."""

from __future__ import annotations

import statistics
from typing import Any

from .server import simulator, tenant

USERS, RULES = 10_000, 20


def descriptions(count: int) -> tuple[dict[str, Any], dict[str, Any]]:
    """One tenant twice. The first rule is for everybody, and each of the others for a department with a group."""
    plans = ["Ex Basic", "Ex Full"]
    teams = [f"Team {number}" for number in range(RULES - 1)]
    users = [
        {
            "name": f"u{number}",
            "upn": f"u{number}@acme.example",
            "password": f"Secret-{number}x",
            "department": teams[number % len(teams)],
        }
        for number in range(count)
    ]
    gives = {
        team: {"location": f"Floor {number}", "services": [{"name": "HE", "user_plan": plans[number % 2]}]}
        for number, team in enumerate(teams)
    }
    groups = [{"name": team, "email": f"team{number}@acme.example"} for number, team in enumerate(teams)]
    base = {**tenant("ACME"), "tenant_services": [{"name": "HE", "user_plans": plans}]}
    rules = [
        {"services": [{"name": "HE", "user_plan": plans[0]}]},
        *({"where": {"department": team}, **gives[team], "groups": [team]} for team in teams),
    ]
    filled = [{**group, "members": [user["name"] for user in users if user["department"] == group["name"]]} for group in groups]
    return (
        {**base, "tenant_users": users, "tenant_distribution_groups": groups, "tenant_user_rules": rules},
        {**base, "tenant_users": [{**user, **gives[user["department"]]} for user in users], "tenant_distribution_groups": filled},
    )


def rules(dialect: str) -> str:
    with simulator(dialect) as server:
        files = [server.write(f"{name}.json", content) for name, content in zip(("ruled", "written"), descriptions(USERS))]
        ruled, written = (("cloudportal.cpsm.onboard", "-e", f"tenant_src={path}") for path in files)
        server.playbook(*ruled)
        before = len(server.actions())
        runs = [[server.playbook(*command).seconds for command in (ruled, written)] for _run in range(3)]
        writes = server.actions()[before:].count("SET")
    ours, plain = map(statistics.median, zip(*runs))
    times = f"{ours:.1f} s under {RULES} rules, {plain:.1f} s written out, {ours / plain:.2f} times"
    return f"{USERS} users, unchanged: {times}, {writes} writes"
