"""Adopting a hundred changes into a large file, beside a drift run of that file, and the memory of its export."""

from __future__ import annotations

import pathlib
from typing import Any

import yaml

from .server import EXCHANGE, simulator
from .tenants import large_tenant


def _changes(tenant: dict[str, Any]) -> dict[str, Any]:
    """40 departments, 20 plans, 20 joiners, and 20 leavers who were in groups."""
    names = [user["name"] for user in tenant["tenant_users"]][1::3]
    users: list[dict[str, Any]] = [{"name": name, "department": "Legal"} for name in names[:40]]
    users += [{"name": name, "services": [{"name": "HE", "user_plans": ["Ex Full"]}]} for name in names[40:60]]
    users += [{"name": name, "state": "absent"} for name in names[60:80]]
    users += [{"name": f"new{number}", "password": "Secret-1x", "services": [EXCHANGE]} for number in range(20)]
    return {"tenant_customer": {"name": "ACME"}, "tenant_users": users}


def adopt(dialect: str, size: int = 10) -> str:
    tenant = {**large_tenant(size), "tenant_services": [{"name": "HE", "user_plans": ["Ex Basic", "Ex Full"]}]}
    tenant["tenant_users"] = [{**user, "services": [dict(EXCHANGE, user_plans=["Ex Basic"])]} for user in tenant["tenant_users"]]
    with simulator(dialect) as server:
        path = server.write("acme.yml", yaml.safe_dump(tenant, sort_keys=False))
        file = ("-e", f"tenant_src={path}")
        server.playbook("cloudportal.cpsm.onboard", *file)
        server.playbook("cloudportal.cpsm.onboard", "-e", "tenant_src=" + server.write("changes.json", _changes(tenant)))
        drift = server.playbook("cloudportal.cpsm.drift", *file, fails=True)
        adopted = server.playbook("cloudportal.cpsm.adopt", *file)
        server.playbook("cloudportal.cpsm.drift", *file)
        destination = pathlib.Path(path).with_name("export.yml")
        export = server.playbook(
            "cloudportal.cpsm.export", "-e", f"export_customer=ACME export_dest={destination}", watch_memory=True
        )
    return (
        f"{len(tenant['tenant_users'])} users: adopt {adopted.seconds:.1f} s against drift {drift.seconds:.1f} s, "
        f"{adopted.seconds / drift.seconds:.2f} times; export {export.megabytes:.0f} MB"
    )
