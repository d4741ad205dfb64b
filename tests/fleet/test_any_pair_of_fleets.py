"""From one random fleet to another. They share domains, people and resellers, and need not make sense."""

import collections
import random

from support.fleets import failures, settles, tenant, upns
from support.harness import SOAK, Cpsm

CODES = ["A1", "B2", "C3", "D4"]
DOMAINS = ["shop.example", "farm.example"]
PEOPLE = ["kim", "sam", "lee"]


def random_fleet(dice, parents):
    """Mostly each domain and person has one place. Now and then a file has another's too."""
    codes = [code for code in CODES if dice.random() < 0.95]
    domains = {code: [] for code in codes}
    for domain in DOMAINS:
        for code in dice.sample(codes, min(len(codes), dice.choice([0, *[1] * 10, 2]))):
            domains[code].append(domain)
    people = collections.defaultdict(dict)
    for name, domain in zip(PEOPLE, [*DOMAINS, DOMAINS[0]]):
        owners = [code for code in codes if domain in domains[code]]
        for code in owners if dice.random() < 0.93 else dice.sample(codes, min(len(codes), 1)):
            people[code][name] = f"{name}@{domain if dice.random() < 0.85 else f'{code.lower()}.example'}"
    fleet = [random_tenant(dice, code, parents, domains[code], people[code].values()) for code in codes]
    dice.shuffle(fleet)
    return fleet


def random_tenant(dice, code, parents, domains, logons):
    customer = {"domains": domains, **({"parent": parents[code]} if parents[code] else {})}
    services = [{"name": "Reseller"}] if code in parents.values() else []
    description = tenant(code, *logons, customer=customer, services=services)
    description["tenant_unlisted_users"] = dice.choice(["delete"] * 12 + ["keep", "deprovision"])
    if domains and dice.random() < 0.3:
        description["tenant_users"][0]["email_addresses"] = [f"info@{domains[0]}"]
    if not domains and dice.random() < 0.3:
        del description["tenant_customer"]["domains"]
        description["tenant_prune"] = "all"
    if dice.random() < 0.03:
        services.append({"name": "Hosted Typo"})
    # Without strict, two may share a domain. But then a plan promises nothing of what is missing, so nothing must be.
    elif dice.random() < 0.15 and not parents[code] and all(upn.partition("@")[2] in domains for upn in logons):
        description["tenant_strict"] = False
    return description


def test_a_tenant_is_refused_without_a_write_or_ends_as_planned():
    seen = collections.Counter()
    for seed in range(300 if SOAK else 12):
        dice = random.Random(seed)
        parents = {code: dice.choice([None, None, *CODES[:place]]) for place, code in enumerate(CODES)}
        with Cpsm(["plain", "awkward", "plain", "literal"][seed % 4]) as cpsm:
            for _fleet in range(2):
                fleet, before = random_fleet(dice, parents), upns(cpsm)
                codes = [description["tenant_customer"]["name"] for description in fleet]
                limit = dice.sample(codes, len(codes) - 1) if len(codes) > 1 and dice.random() < 0.12 else codes
                print("seed", seed)
                planned = settles(cpsm, fleet, limit=limit) if fleet else {"tenants": {}}

                after = upns(cpsm)
                for upn in before.keys() & {user["upn"] for description in fleet for user in description["tenant_users"]}:
                    renamed = any(name.startswith(upn.partition("@")[0]) and after[name] == before[upn] for name in after)
                    assert upn in after or renamed, f"{upn} is in a file, and has lost its account"
                    seen["moved"] += after.get(upn, before[upn]) != before[upn]
                seen["refused"] += len(failures(planned))
                seen["applied"] += len(planned["tenants"]) - len(failures(planned))
    print(seen)
    assert all(seen[outcome] for outcome in ("moved", "refused", "applied"))
