"""One side of a plan's step, as the facts of support.stored."""

from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.simulator import catalogue
from support.stored import LISTED

RECIPIENT_LISTS = ("members", "owners", "send_as", "accept_from", "reject_from")
_NOT_FIELDS = ("state", "goes_with_it", "taken_off")


def shown_facts(values, entity, paths):
    """`paths` gives the recipient that an address stands for. A field that is shown as blank has the value None."""
    facts = {}
    for option, value in values.items():
        if option in _NOT_FIELDS:
            continue
        if option in ("user_plans", "customer_plan"):
            for plan in _as_list(value):
                facts.update(_plan(option, plan, entity.service))
        elif option == "settings":
            for tag, block in value.items():
                facts.update(_block(tag, block))
        elif option == "name" and entity.kind == "user" and value in entity.names:  # with or without its suffix
            facts[option,] = entity.names[0]
        elif isinstance(value, dict):
            facts.update({(option, name): _text(item) for name, item in value.items()})
        elif isinstance(value, list):
            facts.update({(option, _item(option, item, entity, paths)): LISTED for item in value})
        else:
            facts[option,] = _text(value)
    return facts


def _text(value):
    return None if value is None or value == "" else str(value)


def _as_list(value):
    return value if isinstance(value, list) else [value] if value else []


def _item(option, item, entity, paths):
    if option == "subscriptions":
        return _subscription(item)
    if option in RECIPIENT_LISTS and entity.kind == "distribution_group":
        return paths.get(item.lower(), item.lower())
    if option == "applications" and "/" not in item:
        return next(f"{farm}/{name}" for farm, name in entity.service.applications if name == item).lower()
    return item.lower()


def _subscription(item):
    full_names = {service.name.lower(): service.full_name for service in catalogue.SERVICES}
    service = "" if item["scope"] == "users" else item.get("service") or "All"
    return "/".join(
        (item["scope"].replace("_", ""), full_names.get(service.lower(), service), item["event"], item["access"])
    ).lower()


def _plan(option, plan, service):
    plan = plan if isinstance(plan, dict) else {"name": plan}
    codes = {known.full_name.lower(): known.name.lower() for known in (*service.user_plans, *service.customer_plans)}
    path = option, codes.get(plan["name"].lower(), plan["name"].lower())
    facts = {path: LISTED, **{(*path, "properties", name): _text(value) for name, value in plan.get("properties", {}).items()}}
    if plan.get("user_limit", "unlimited") != "unlimited":
        facts[(*path, "user_limit")] = _text(plan["user_limit"])
    return facts


def _block(tag, block):
    if tag not in ("authoritativedomains", "domains"):
        return dict.fromkeys(_leaves(tag, block, ("settings",)), LISTED)
    items = [item if isinstance(item, dict) else {"#text": item} for item in _as_list((block or {}).get("domain"))]
    return {("mail_domains", item["#text"].lower()): item.get("@type", "authoritative") for item in items}


def _leaves(tag, data, above):
    if isinstance(data, list):
        for item in data:
            yield from _leaves(tag, item, above)
    elif isinstance(data, dict):
        path = (*above, tag, *filter(None, [str(data.get("name", "")).lower()]))
        for inner, item in data.items():
            yield from _leaves(inner, item, path)
    elif _text(data):
        yield (*above, *([] if tag == "#text" else [tag]), str(data).lower())
