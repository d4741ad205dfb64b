"""Random descriptions of ACME. Any two make a pair: what the server has, and what is wanted. See also support.twists."""

import collections

from support.harness import ACME

DOMAINS = ("acme.example", "new.example")
NAMES = ("ann", "bob", "cy", "dee", "eve")
LOCAL_PARTS = (*NAMES, "info", "sales", "team")
PLANS = {"HE": ("EX_BASIC", "EX_FULL", "EX_KIOSK"), "HostedAppsandDesktops": ("DESKTOPS", "OFFICEAPPS"), "OCS": ("STANDARD",)}
OFFERINGS = ("Ledger01", "Draw01")
GROUPS, CONTACTS = ("All", "Board", "Sales"), ("Auditor", "Bank")
ROLES = ("Help Desk", "Reporting Users", "Exchange Users")


def some(rng, items, least=0):
    return rng.sample(list(items), rng.randint(min(least, len(items)), len(items)))


def random_tenant(rng):
    """Sound by construction. The pools are small and the limits tight, so that two tenants compete for everything."""
    domains = some(rng, DOMAINS, 1)
    upns, addresses = ([f"{part}@{domain}" for part in LOCAL_PARTS for domain in domains] for _pool in range(2))
    outside = ["a@ledger.example", "b@ledger.example", "c@ledger.example"]
    services = ["HE", *some(rng, list(PLANS)[1:])]

    def draw(pool, likely=None):
        return pool.pop(pool.index(likely) if likely in pool and rng.random() < 0.6 else rng.randrange(len(pool)))

    def holding(service):
        several = service == "HostedAppsandDesktops"
        plans = some(rng, PLANS[service], 1)[: 2 if several else 1]
        return {"name": service, "user_plans": plans, **({"offerings": some(rng, OFFERINGS)} if several else {})}

    users = [
        {
            "name": name,
            "upn": draw(upns, f"{name}@{domains[0]}"),
            "primary_email": draw(addresses, f"{name}@{domains[0]}"),
            "email_addresses": [draw(addresses)] if rng.random() < 0.15 and place < 2 else [],
            "roles": {"set": some(rng, ROLES)},
            "enabled": rng.random() < 0.9,
            "services": [
                holding(service) if rng.random() < 0.7 else {"name": service, "state": "absent"} for service in services
            ],
        }
        for place, name in enumerate(some(rng, NAMES, 1))
    ]
    contacts = [{"name": name, "email": draw(outside)} for name in some(rng, CONTACTS)]
    groups = [{"name": name, "email": draw(addresses), "email_addresses": []} for name in some(rng, GROUPS)[: len(addresses)]]
    for group in groups:
        group["members"] = some(rng, [item["name"] for item in (*users, *contacts, *groups)])
        group["owners"] = some(rng, [user["name"] for user in users])

    def offer(service):
        held = [item for user in users for item in user["services"] if item["name"] == service and "state" not in item]
        counts = collections.Counter(plan for item in held for plan in item["user_plans"])

        def limit(count):
            return rng.choice(["unlimited", count, count, count + 1])

        plans = [{"name": plan, "user_limit": limit(counts[plan])} for plan in counts or PLANS[service]]
        offerings = sorted({name for item in held for name in item.get("offerings", ())})
        more = {"offerings": offerings} if service == "HostedAppsandDesktops" else {}
        return {"name": service, "user_limit": limit(len(held)), "user_plans": plans, **more}

    def absent(names, present):
        return [{"name": name, "state": "absent"} for name in names if name not in [item["name"] for item in present]]

    offers = [offer(service) for service in services]
    for user in users:
        user["services"] += absent(PLANS, user["services"])
    lists = {
        "tenant_services": [*offers, *absent(PLANS, offers)],
        "tenant_users": [*users, *absent(NAMES, users)],
        "tenant_contacts": [*contacts, *absent(CONTACTS, contacts)],
        "tenant_distribution_groups": [*groups, *absent(GROUPS, groups)],
    }
    gate = {"name": "Gate", "members": some(rng, [user["name"] for user in users])}
    return {
        "tenant_customer": {**ACME, "primary_domain": domains[0], "domains": domains},
        **{name: rng.sample(items, len(items)) for name, items in lists.items()},
        "tenant_approval_providers": [{"name": "Workflow Groups", "groups": [gate]}],
    }


def present(items):
    return [item for item in items if item.get("state") != "absent"]


def as_described(tenant):
    def service(item):
        limits = {plan["name"]: plan["user_limit"] for plan in item["user_plans"]}
        return item["user_limit"], limits, set(item.get("offerings", ()))

    def user(item):
        held = {held["name"]: (set(held["user_plans"]), set(held.get("offerings", ()))) for held in present(item["services"])}
        return item["upn"], [item["primary_email"], *item["email_addresses"]], set(item["roles"]["set"]), item["enabled"], held

    return {
        "domains": set(tenant["tenant_customer"]["domains"]),
        "services": {item["name"]: service(item) for item in present(tenant["tenant_services"])},
        "users": {item["name"]: user(item) for item in present(tenant["tenant_users"])},
        "contacts": {item["name"]: item["email"] for item in present(tenant["tenant_contacts"])},
        "groups": {
            item["name"]: ([item["email"]], set(item["members"]), set(item["owners"]))
            for item in present(tenant["tenant_distribution_groups"])
        },
        "approvers": set(tenant["tenant_approval_providers"][0]["groups"][0]["members"]),
    }


def as_stored(cpsm):
    """The same shape, from the simulator's own state."""
    acme = cpsm.state()["customers"]["acme"]

    def short(name):
        return name.split(",")[0].removeprefix("CN=").removesuffix("_ACME")

    def limit(number):
        return "unlimited" if number is None else number

    def service(item):
        limits = {plan: limit(item["plan_limits"].get(plan)) for plan in item["user_plans"]}
        return limit(item["user_limit"]), limits, set(item["items"])

    def user(item):
        held = {name: (set(held["user_plans"]), set(held["items"])) for name, held in item["services"].items()}
        return item["fields"]["upn"], item["addresses"], set(item["roles"]), item["enabled"], held

    def group(item):
        return item["addresses"], *(set(map(short, item["lists"].get(tag, ()))) for tag in ("members", "owners"))

    return {
        "domains": set(acme["domains"]),
        "services": {name: service(item) for name, item in acme["services"].items() if name != "Proxy"},
        "users": {short(item["name"]): user(item) for item in acme["users"].values()},
        "contacts": {short(item["path"]): item["fields"]["email"] for item in acme["contacts"] if item["enabled"]},
        "groups": {short(item["path"]): group(item) for item in acme["groups"] if item["enabled"]},
        "approvers": set(map(short, acme["workflow_groups"]["gate"]["members"])),
    }


def spoil(rng, tenant):
    """One mistake that a real file might have."""
    user, exchange = rng.choice(present(tenant["tenant_users"])), {"name": "HE", "user_plans": ["EX_BASIC"]}
    mistakes = (
        lambda: user.update(upn="x@elsewhere.example"),
        lambda: user.update(services=[{"name": "HE", "user_plans": ["Ex Gold"]}]),
        lambda: user.update(services=[{"name": "MARCH"}]),
        lambda: tenant["tenant_users"].append({"name": "twin", "primary_email": user["primary_email"]}),
        lambda: tenant["tenant_distribution_groups"].append({"name": "More", "members": ["nobody"]}),
        lambda: (user.update(services=[exchange]), tenant.update(tenant_services=[{**exchange, "user_limit": 0}])),
    )
    rng.choice(mistakes)()
