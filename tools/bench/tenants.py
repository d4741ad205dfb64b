"""Whole tenants: a large one, a fleet of small ones, and services that take their time."""

from __future__ import annotations

import statistics
from typing import Any

from .server import EXCHANGE, Run, Server, simulator, tenant


def large_tenant(size: int) -> dict[str, Any]:
    """`size` times 300 users with mailboxes, 50 groups of 20 and 100 contacts."""
    names = [f"u{number}" for number in range(300 * size)]
    users = [
        {"name": name, "upn": f"{name}@acme.example", "password": f"Secret-{name}", "services": [EXCHANGE]} for name in names
    ]
    groups = [
        {"name": f"G{number}", "email": f"g{number}@acme.example", "members": (names[number * 6 :] + names)[:20]}
        for number in range(50 * size)
    ]
    contacts = [{"name": f"C{number}", "email": f"c{number}@ledger.example"} for number in range(100 * size)]
    return {**tenant("ACME"), "tenant_users": users, "tenant_distribution_groups": groups, "tenant_contacts": contacts}


def _counted(server: Server, *arguments: str) -> tuple[Run, list[str]]:
    before = len(server.actions())
    run = server.playbook(*arguments, watch_memory=True)
    return run, server.actions()[before:]


def large(dialect: str) -> str:
    figures = []
    first: dict[str, float] = {}
    for size in (1, 10):
        with simulator(dialect) as server:
            onboard = ("cloudportal.cpsm.onboard", "-e", "@" + server.write("acme.yml", large_tenant(size)))
            export = ("cloudportal.cpsm.export", "-e", f"export_customer=ACME export_dest={server.folder}/export.yml")
            pruning = (*onboard, "-e", "tenant_prune=all")
            for label, arguments in (("created", onboard), ("unchanged", onboard), ("pruning", pruning), ("export", export)):
                run, actions = _counted(server, *arguments)
                growth = run.seconds / first.setdefault(label, run.seconds)
                figures.append(
                    f"x{size} {label}: {run.seconds:.1f} s ({growth:.1f} times), {len(actions)} requests, "
                    f"{actions.count('SET')} writes, {run.megabytes:.0f} MB"
                )
    return "; ".join(figures)


def fleet(dialect: str) -> str:
    codes = [f"T{number}" for number in range(20)]
    users = [{"name": name, "services": [EXCHANGE]} for name in ("admin", "kim", "sam")]
    with simulator(dialect) as server:
        for code in codes:
            server.write(f"host_vars/{code}.yml", {**tenant(code), "tenant_users": users})
        server.playbook("cloudportal.cpsm.onboard", "-i", server.write("hosts", "\n".join(codes)), "-e", "cpsm_hosts=all")
        inventory = ("-i", server.write("fleet.cpsm.yml", {"plugin": "cloudportal.cpsm.customers"}))
        task = {"cloudportal.cpsm.cpsm_tenant_info": {"customer": "{{ cpsm_name }}"}}
        one_task = server.write("play.yml", [{"hosts": "reseller_CSP", "gather_facts": False, "tasks": [task]}])
        plays = (("cloudportal.cpsm.onboard", "-e", "cpsm_hosts=reseller_CSP"), (one_task,))
        runs = [[server.playbook(*play, *inventory).seconds for play in plays] for _run in range(3)]
    ours, bare = map(statistics.median, zip(*runs))
    return f"{ours:.1f} s against {bare:.1f} s, {ours / bare:.2f} times"


def wait(dialect: str) -> str:
    seconds = []
    for names in (["DNS"], ["DNS", "OCS", "MARCH", "MySQL", "Citrix"]):
        with simulator(dialect, provisioning=2) as server:
            for services in ([], [{"name": name} for name in names]):
                description = server.write("acme.yml", {**tenant("ACME"), "tenant_services": services})
                run = server.playbook("cloudportal.cpsm.onboard", "-e", f"@{description}")
            seconds.append(run.seconds)
    return f"one service {seconds[0]:.1f} s; five {seconds[1]:.1f} s"
