"""What makes a random pair hard: instances, namesakes, leavers, unlisted users, approvals, omissions and failures."""

import collections
import copy

from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.simulator import exchange
from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.simulator.model import ON, Holding, Recipient
from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.simulator.services import take_down
from support.pairs import present, random_tenant, some
from support.planning import converges

CRM, INSTANCES, CRM_PLANS = "CRM2011", ("Sales", "Support"), ("FULL", "LIMITED")
EVENTS = [
    {"scope": scope, "event": event} for scope in ("users", "user_services", "services") for event in ("Provision", "Deprovision")
]


def prepare(cpsm, rng):
    """Build a random tenant with a past on an empty server, and return another description. That may deserve a refusal."""
    first, second = (random_tenant(rng) for _tenant in range(2))
    if rng.random() < 0.4:  # most real changes are small
        second = nearly(rng, first, second)
    if rng.random() < 0.5:
        add_instances(rng, first, 0.9)
        add_instances(rng, second, 0.6)
    if rng.random() < 0.3:
        for tenant in (first, second):
            add_namesakes(rng, tenant)
    converges(cpsm, first)
    for twist, chance in (
        (switch_off, 0.35),
        (break_something, 0.2),
        (unlist, 0.35),
        (omit, 0.35),
        (prune, 0.25),
        (require_approvals, 0.3),
    ):
        if rng.random() < chance:
            twist(cpsm, rng, second)
    cpsm.state()
    return second


def nearly(rng, first, other):
    """The first tenant, with a few options of users from the other."""
    tenant = copy.deepcopy(first)
    others = {user["name"]: user for user in other["tenant_users"]}
    for user in present(tenant["tenant_users"]):
        user.update({key: value for key, value in others[user["name"]].items() if key in some(rng, ("roles", "enabled"))})
        for held in present(user["services"]):
            if held["name"] == "HE" and rng.random() < 0.4:
                (offer,) = (service for service in tenant["tenant_services"] if service["name"] == "HE")
                held["user_plans"] = [rng.choice(offer["user_plans"])["name"]]
    return tenant


def add_instances(rng, tenant, chance):
    users, services = present(tenant["tenant_users"]), tenant["tenant_services"]
    if rng.random() > chance:
        services.append({"name": CRM, "state": "absent", "force": rng.random() < 0.7})
        services += [{"name": CRM, "instance": name, "state": "absent", "force": True} for name in some(rng, INSTANCES)]
        return

    def limit(count):
        return rng.choice(["unlimited", count, count, count + 1])

    kept, holders = some(rng, INSTANCES, 1), set()
    for instance in INSTANCES:
        entry = {"name": CRM, "instance": instance}
        held = {user["name"]: rng.choice(CRM_PLANS) for user in some(rng, users) if instance in kept}
        holders.update(held)
        for user in users:
            user["services"].append(
                {**entry, "user_plans": [held[user["name"]]]} if user["name"] in held else {**entry, "state": "absent"}
            )
        counts = collections.Counter(held.values())
        plans = [{"name": plan, "user_limit": limit(counts[plan])} for plan in counts or CRM_PLANS]
        gone = {"state": "absent"}
        services.append({**entry, **({"user_limit": limit(len(held)), "user_plans": plans} if instance in kept else gone)})
    if rng.random() < 0.5:
        services.append({"name": CRM, "user_limit": limit(len(holders))})


def add_namesakes(rng, tenant):
    """Two contacts and two groups of one name, which only their addresses tell apart."""
    members = [user["name"] for user in present(tenant["tenant_users"])]
    for number in (1, 2):
        contact = {"name": "Twin", "email": f"twin{number}@ledger.example"}
        group = {"name": "Twins", "email": f"twins{number}@lists.example"}
        gone = {"state": "absent"}
        tenant["tenant_contacts"].append({**contact, **rng.choice([{"city": "Riga"}, {"city": "Oslo"}, gone])})
        tenant["tenant_distribution_groups"].append({**group, **rng.choice([{"members": some(rng, members)}] * 2 + [gone])})
    tenant["tenant_customer"]["domains"] = [*tenant["tenant_customer"]["domains"], "lists.example"]


def switch_off(cpsm, rng, tenant):
    """Leavers, or a suspension, that the description knows nothing of."""
    ways = ({"enabled": False}, {"state": "deprovisioned"})
    for user in some(rng, cpsm.acme.users.values(), 1)[:2]:
        cpsm.call("user", customer="ACME", name=user.name, **rng.choice(ways))
    if rng.random() < 0.15:
        cpsm.call("customer", name="ACME", **rng.choice(ways))
        tenant["tenant_customer"]["enabled"] = True
    tenant["tenant_revive"] = rng.random() < 0.5


def break_something(cpsm, rng, tenant):
    """What an earlier failure, or the panel, may have left: anything Failed, or an instance that is deprovisioned."""
    acme = cpsm.acme
    services = [
        service for owner in (acme, *acme.users.values()) for service in owner.services.values() if service.name != "Proxy"
    ]
    instances = [instance for service in services for instance in service.instances.values()]
    rng.choice(
        [item for item in (acme, *acme.users.values(), *services, *instances) if item.status == ON] or [acme]
    ).status = "Failed"
    if CRM in acme.services and rng.random() < 0.5:
        take_down(acme, None, CRM, rng.choice(INSTANCES))


def unlist(cpsm, rng, tenant):
    tenant["tenant_users"] = present(tenant["tenant_users"])
    tenant["tenant_unlisted_users"] = rng.choice(("keep", "disable", "deprovision", "deprovision", "delete", "delete", "delete"))
    if rng.random() < 0.2:
        tenant["tenant_protected_users"] = [rng.choice(list(cpsm.acme.users.values())).name]


def omit(cpsm, rng, tenant):
    """Leave things unsaid, and use force where that leaves somebody on a service."""
    for user in present(tenant["tenant_users"]):
        user["services"] = [service for service in user["services"] if rng.random() < 0.8]
        for option in some(rng, ("upn", "primary_email", "email_addresses", "roles", "enabled"))[: rng.choice((0, 0, 2))]:
            del user[option]
    for key in ("tenant_contacts", "tenant_distribution_groups"):
        tenant[key] = [item for item in tenant[key] if "state" not in item or rng.random() < 0.5]
    for service in tenant["tenant_services"]:
        service["force"] = rng.random() < 0.8
        if rng.random() < 0.3:
            service.pop(rng.choice(("user_limit", "user_plans")), None)
    if rng.random() < 0.15:  # Exchange goes, with all that is in it
        tenant["tenant_services"] = [service for service in tenant["tenant_services"] if service["name"] != "HE"]
        tenant["tenant_services"].append({"name": "HE", "state": "absent", "force": True})
        for key in ("tenant_contacts", "tenant_distribution_groups"):
            tenant[key] = [item for item in tenant[key] if "state" in item]
        for user in present(tenant["tenant_users"]):
            user["services"] = [service for service in user["services"] if service["name"] != "HE"]


def prune(cpsm, rng, tenant):
    """Say nothing of what is to go."""
    for key in ("tenant_services", "tenant_contacts", "tenant_distribution_groups"):
        tenant[key] = present(tenant[key])
    for user in present(tenant["tenant_users"]):
        user["services"] = present(user["services"])
        if "email_addresses" in user and rng.random() < 0.5:
            user["email_addresses"] = {"add": user["email_addresses"]}
    for group in tenant["tenant_distribution_groups"]:
        if rng.random() < 0.5:
            group["members"] = {"add": group["members"]}
    tenant.update(tenant_prune="all", tenant_max_removals=500)


def require_approvals(cpsm, rng, tenant):
    provider = {"name": "Workflow Managers", "subscriptions": some(rng, EVENTS, 1)[:3]}
    provider["subscriptions"] = [event for event in provider["subscriptions"] if not _is_a_known_limit(cpsm, tenant, **event)]
    if rng.random() < 0.8:
        cpsm.call("approval_provider", customer="ACME", **provider)
    else:
        tenant["tenant_approval_providers"].append(provider)


def _added(items):
    return items["add"] if isinstance(items, dict) else items


def _is_a_known_limit(cpsm, tenant, scope, event):
    if (scope, event) == ("user_services", "Provision"):
        # This dialect drops one of a user's several plans only at the second try, and a held request gets just one.
        return cpsm.dialect == "literal"
    # A held joiner has its UPN as its address until it is approved, so another who is to have that address is refused.
    users = present(tenant["tenant_users"])
    upns = {user.get("upn"): user for user in users if f"{user['name']}_acme" not in cpsm.acme.users}
    wanted = [(item, item.get("email") or item.get("primary_email")) for item in (*users, *tenant["tenant_distribution_groups"])]
    wanted += [(user, address) for user in users for address in _added(user.get("email_addresses", ()))]
    return (scope, event) == ("users", "Provision") and any(
        upns.get(address, item) is not item for item, address in wanted if address
    )


def end_approvals(cpsm, tenant):
    cpsm.acme.managers.subscriptions = {}
    del tenant["tenant_approval_providers"][1:]


def failures(rng, plan):
    """Now and then, a value for the switch `failing` that hits one of the plan's steps."""
    kinds = {"user": "User", "user_service": "User Service", "service": "Customer Service", "customer": "Customer"}
    steps = [step for step in plan if step["kind"] in kinds]
    if not steps or rng.random() > 0.3:
        return ()
    step = rng.choice(steps)
    return (f"{rng.choice(('', 'rovision '))}{kinds[step['kind']]} {step['name'].rpartition('/')[2]}",)


def shuffled(rng, data):
    """The same description, with every list and mapping in another order."""
    if isinstance(data, dict):
        return {key: shuffled(rng, data[key]) for key in rng.sample(list(data), len(data))}
    return [shuffled(rng, item) for item in rng.sample(data, len(data))] if isinstance(data, list) else data


# What somebody may do in the panel between the review and the run. `lost` has the "kind:name" of what the plan loses.
# Each returns whether it found something to do.


def _doomed(rng, kind, items, name_of, lost):
    return rng.choice([item for item in items if f"{kind}:{name_of(item)}" in lost] or [None])


def _display_name(recipient):
    return recipient.fields["displayname"]


def replace_a_user(cpsm, rng, lost):
    if user := _doomed(rng, "user", cpsm.acme.users.values(), lambda user: user.name, lost):
        user.id = cpsm.world.next_id()
    return bool(user)


def give_a_user_a_service(cpsm, rng, lost):
    if user := _doomed(rng, "user", cpsm.acme.users.values(), lambda user: user.name, lost):
        name = rng.choice([name for name in cpsm.acme.services if name != "Proxy"] or ["MARCH"])
        offer = cpsm.acme.services.setdefault(name, Holding(name, ON, user_plans=["STANDARD"]))
        held = user.services.setdefault(name, Holding(name, ON, user_plans=offer.user_plans[:1]))
        for key, instance in offer.instances.items():
            if instance.status == ON:
                held.instances[key] = Holding(instance.name, ON, user_plans=instance.user_plans[:1])
    return bool(user)


def give_a_service_a_user(cpsm, rng, lost):
    if offer := _doomed(rng, "service", cpsm.acme.services.values(), lambda service: service.name, lost):
        user = rng.choice(list(cpsm.acme.users.values()))
        user.services.setdefault(offer.name, Holding(offer.name, ON, user_plans=offer.user_plans[:1]))
    return bool(offer)


def add_an_instance(cpsm, rng, lost):
    if f"service:{CRM}" in lost:
        cpsm.acme.services[CRM].instances["late"] = Holding("Late", ON, user_plans=list(CRM_PLANS), customer_plan="Default")
    return f"service:{CRM}" in lost


def add_a_contact(cpsm, rng, lost):
    if "service:HE" in lost:
        cpsm.acme.contacts.append(Recipient("CN=Late,OU=Contacts", {"displayname": "Late", "email": "late@ledger.example"}))
    return "service:HE" in lost


def fill_a_group(cpsm, rng, lost):
    if group := _doomed(rng, "distribution_group", [item for item in cpsm.acme.groups if item.enabled], _display_name, lost):
        user = rng.choice(list(cpsm.acme.users.values()))
        group.lists["members"] = sorted({*group.lists.get("members", ()), exchange.user_path(cpsm.acme, user)})
    return bool(group)


def swap_namesakes(cpsm, rng, lost):
    kind, recipients = rng.choice((("contact", cpsm.acme.contacts), ("distribution_group", cpsm.acme.groups)))
    twins = [item for item in recipients if item.enabled and _display_name(item).startswith("Twin")]
    if len(twins) < 2 or f"{kind}:{_display_name(twins[0])}" not in lost:
        return False
    one, other = twins
    one.fields, other.fields, one.addresses, other.addresses = other.fields, one.fields, other.addresses, one.addresses
    return True


MEDDLING = (
    replace_a_user,
    give_a_user_a_service,
    give_a_service_a_user,
    add_an_instance,
    add_a_contact,
    fill_a_group,
    swap_namesakes,
)
