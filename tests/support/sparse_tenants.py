"""Random tenants as people write them: what is not wanted is left out, and nothing says `absent`."""

import random

from support.harness import ACME

PEOPLE = ("ann", "bob", "cy")
GROUPS, CONTACTS = ("All", "Board"), ("Auditor", "Scanner")
SITE = {"name": "SharePoint2010", "instance": "Intranet"}


def sparse_tenant(seed):
    """Every such tenant has the same users, the first of whom is its administrator."""
    rng = random.Random(seed)

    def some(items):
        return [item for item in items if rng.random() < 0.55]

    def maybe(**options):
        return dict(some(options.items()))

    def edit(items):
        """Given whole, as an addition, or not at all."""
        return rng.choice([items, {"add": items}]) if items else None

    domains = some(["shop.example"])
    mail_plans = some(["Ex Basic", "Ex Full"]) or ["Ex Kiosk"]
    offerings, has_mail = some(["Ledger01", "Draw01"]), rng.random() < 0.8
    limited = [{"name": plan, **maybe(user_limit=9)} for plan in mail_plans]
    offers = [
        *([{"name": "HE", "user_plans": edit(limited), **maybe(user_limit=20)}] if has_mail else []),
        *some([{"name": "OCS"}, {"name": "HostedAppsandDesktops", "offerings": edit(offerings)}, SITE]),
    ]

    def holding(offer):
        if offer["name"] == "HostedAppsandDesktops":
            return {"name": offer["name"], "user_plans": ["Desktops"], "offerings": edit(some(offerings))}
        return {"name": "HE", "user_plan": rng.choice(mail_plans)} if offer["name"] == "HE" else offer

    def user(name):
        aliases = some([f"{name}.{word}@{domain}" for word in "ab" for domain in ("acme.example", *domains)])
        return {
            "name": name,
            "upn": f"{name}@acme.example",
            "password": "First-pass1",
            "email_addresses": edit(aliases),
            "roles": some(["User Administrator", "Service Administrator"]) or None,
            "services": list(map(holding, some(offers))),
            **maybe(department=rng.choice(["Ops", "Legal"]), phone="1", account_expires="2099-01-31"),
            **maybe(settings={"customfield1": "x"}),
        }

    contacts = [{"name": name, "email": f"{name}@ledger.example", **maybe(city="Oslo", hidden=True)} for name in some(CONTACTS)]
    groups = [{"name": name, "email": f"{name.lower()}@acme.example"} for name in some(GROUPS)]
    for group in groups:
        others = [*PEOPLE, *(item["name"] for item in (*contacts, *groups) if item is not group)]
        group.update(members=edit(some(others)), owners=edit(some(PEOPLE)), send_as=edit(some(PEOPLE)))
        group.update(email_addresses=edit([f"{group['name']}.a@{domain}".lower() for domain in some(domains)]))
    dns = [{"scope": "services", "service": "DNS", "event": "Provision"}]
    gates = some([{"name": "Gate", "members": edit(some(PEOPLE)), **maybe(description="Gate", subscriptions=dns)}])
    return {
        "tenant_customer": {**ACME, "domains": edit(domains), **maybe(phone="2", billing_id="B1")},
        "tenant_services": offers,
        "tenant_users": [{"name": "admin", "upn": "admin@acme.example", "password": "First-pass1"}, *map(user, PEOPLE)],
        "tenant_contacts": contacts * has_mail,
        "tenant_distribution_groups": groups * has_mail,
        "tenant_approval_providers": [
            *([{"name": "Workflow Groups", "groups": gates}] if gates else []),
            *some([{"name": "Workflow Managers", "subscriptions": dns}]),
        ],
    }
