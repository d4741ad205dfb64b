"""Fleets of small tenants, through the playbooks fleet_plan and fleet_apply."""

from __future__ import annotations

import statistics
from collections.abc import Sequence
from typing import Any

from .server import EXCHANGE, Run, Server, simulator, tenant

PLAN, APPLY = "cloudportal.cpsm.fleet_plan", "cloudportal.cpsm.fleet_apply"


def _codes(count: int, prefix: str = "T") -> list[str]:
    return [f"{prefix}{number}" for number in range(count)]


def _describe(server: Server, codes: Sequence[str], **keys: Any) -> tuple[str, str]:
    """Make these the fleet's only files. Return the inventory's option."""
    for path in server.folder.glob("tenants/*"):
        path.unlink()
    users = [{"name": name, "password": "Secret-1x", "services": [EXCHANGE]} for name in ("admin", "kim", "sam")]
    for code in codes:
        server.write(f"tenants/{code}.yml", {**tenant(code), "tenant_users": users, **keys})
    return "-i", server.write("tenants.cpsm.yml", {"plugin": "cloudportal.cpsm.tenants"})


def _counted(server: Server, *arguments: str) -> tuple[Run, int]:
    before = len(server.actions())
    return server.playbook(*arguments), len(server.actions()) - before


def _lines(server: Server) -> int:
    return len((server.folder / "output.txt").read_text().splitlines())


def fleet_plan(dialect: str, sizes: Sequence[int] = (60, 200), repeats: int = 3) -> str:
    """Unchanged tenants, against a play with one task a host."""
    figures = []
    for size in sizes:
        with simulator(dialect) as server:
            inventory = _describe(server, _codes(size))
            server.playbook(APPLY, *inventory)
            task = {"cloudportal.cpsm.cpsm_tenant_info": {"customer": "{{ cpsm_name }}"}}
            one_task = server.write("play.yml", [{"hosts": "cpsm_tenants", "gather_facts": False, "tasks": [task]}])
            runs = [[server.playbook(play, *inventory).seconds for play in (one_task, PLAN)] for _run in range(repeats)]
            bare, ours = map(statistics.median, zip(*runs))
            figures.append(f"{size}: {ours:.1f} s against {bare:.1f} s, {ours / bare:.2f} times, {_lines(server)} lines")
    return "; ".join(figures)


def fleet_large(dialect: str, sizes: Sequence[int] = (200, 1000)) -> str:
    runs = []
    for size in sizes:
        with simulator(dialect) as server:
            inventory = _describe(server, _codes(size))
            server.playbook(APPLY, *inventory)
            runs.append(server.playbook(PLAN, *inventory, watch_memory=True))
    return "; ".join(
        f"{size}: {run.seconds:.1f} s ({run.seconds / runs[0].seconds:.1f} times), {run.megabytes:.0f} MB"
        for size, run in zip(sizes, runs)
    )


def fleet_new(dialect: str) -> str:
    """The requests of a plan for new tenants, beside customers that have no file."""
    figures = []
    with simulator(dialect) as server:
        for existing, sizes in ((10, (10, 100, 200)), (110, (10,))):
            server.playbook(APPLY, *_describe(server, _codes(existing, "E"), tenant_users=[]))
            for size in sizes:
                _run, count = _counted(server, PLAN, *_describe(server, _codes(size)))
                figures.append(f"{size} beside {existing}: {count} requests")
    return "; ".join(figures)


def fleet_wait(dialect: str) -> str:
    figures = []
    with simulator(dialect, provisioning=2) as server:
        server.playbook(APPLY, *_describe(server, _codes(51), tenant_users=[], tenant_services=[]))
        for codes in (_codes(51)[50:], _codes(50)):
            run, count = _counted(server, APPLY, *_describe(server, codes, tenant_users=[], tenant_services=[{"name": "DNS"}]))
            figures.append(f"{len(codes)} gaining a service: {run.seconds:.1f} s, {count} requests")
    return "; ".join(figures)
