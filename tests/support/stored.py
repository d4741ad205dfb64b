"""The simulator's own state, as entities with facts that are named like a plan's fields. No code of the client is used.

A fact is a path and a text: ("phone",) is "123", and ("properties", "title") is "Buyer". An item of a list is a path that
ends in the item, such as ("roles", "help desk"), and its value is LISTED.
"""

import dataclasses
from xml.etree import ElementTree

from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.simulator import catalogue, exchange, model

LISTED = "listed"
PRESENT, DEPROVISIONED, ABSENT = "present", "deprovisioned", "absent"

# The simulator's names that differ from the options'. What is neither here nor an option is one of the `settings`.
_OPTIONS = {
    "fullname": "full_name",
    "billingid": "billing_id",
    "contactname": "contact_name",
    "contactemail": "contact_email",
    "primarydomain": "primary_domain",
    "firstname": "first_name",
    "lastname": "last_name",
    "externalemail": "external_email",
    "expires": "account_expires",
    "displayname": "name",
    "emailalias": "alias",
    "syncobjectid": "sync_object_id",
    "hidefromaddresslists": "hidden",
    "jobtitle": "job_title",
    "companyname": "company",
    "businessphone": "phone",
    "businessfax": "fax",
    "homephone": "home_phone",
    "webpage": "web_page",
    "state": "state_province",
    "grouptype": "group_type",
    "requiresenderauthentication": "require_sender_authentication",
    "memberjoinrestriction": "join_restriction",
    "memberdepartrestriction": "depart_restriction",
    "sendmoderationnotifications": "moderation_notifications",
    "sendasmembers": "send_as",
    "sendrestrictionacceptedmembers": "accept_from",
    "sendrestrictionrejectedmembers": "reject_from",
    "minimumlength": "minimum_length",
    "bannerdisplaydays": "banner_display_days",
    "changeatnextlogon": "change_at_next_logon",
    "allowneverexpires": "allow_never_expires",
    "timeoutdays": "timeout_days",
    "reminderdays": "reminder_days",
    "memberstoapprove": "members_to_approve",
    "change_password": "change_password_at_next_logon",
    "directory_properties": "additional_properties",
}
_SETTINGS = ("customfield1", "customfield2", "customeroustructure", "mailtoip")
_BOOKKEEPING = ("name", "id", "request", "held", "status", "indexes", "path")
_CHILDREN = ("users", "services", "instances", "groups", "contacts", "managers", "workflow_groups")
_SETS = (list, tuple)


@dataclasses.dataclass(eq=False)
class Entity:
    customer: str
    kind: str
    names: list[str]  # whatever a plan may call it; the first is the server's
    state: str = PRESENT
    facts: dict = dataclasses.field(default_factory=dict)
    defaults: dict = dataclasses.field(default_factory=dict)  # what the server shows where it has stored nothing
    service: catalogue.Service | None = None
    owner: "Entity | None" = None  # the user of a user's service
    path: str = ""  # by which groups list it

    def __str__(self):
        return f"{self.kind}:{self.names[0]}"

    def value(self, fact):
        return self.facts.get(fact, self.defaults.get(fact))


def look(cpsm):
    """Every entity on the server once provisioning has run, by a key that a successor of the same name does not share."""
    with cpsm.server.lock:
        cpsm.server.api.queue.advance(everything=True)
        world = cpsm.world
        found = {}
        for customer in world.customers.values():
            found.update(_inside(world, customer))
        for name, fields in world.locations.items():
            found["location", name] = Entity("", "location", [name], facts=facts_of(fields))
        return found


def facts_of(values, *above):
    facts = {}
    for name, value in values.items():
        if isinstance(value, dict):
            facts.update(facts_of(value, *above, name))
        elif isinstance(value, _SETS):
            facts.update({(*above, name, item.lower()): LISTED for item in value})
        elif value is not None and value != "":
            facts[(*above, name)] = str(value)
    return facts


def _renamed(values):
    return {_OPTIONS.get(name, name): value for name, value in values.items()}


def _own_facts(stored, *translated):
    """All that the object holds, so that an attribute which the simulator gains is compared too."""
    values = {name: value for name, value in vars(stored).items() if name not in (*_BOOKKEEPING, *_CHILDREN, *translated)}
    fields = dict(values.pop("fields", {}))
    settings = {("settings", tag, fields.pop(tag).lower()): LISTED for tag in _SETTINGS if tag in fields}
    return {**facts_of(_renamed({**values, **fields})), **settings}


def _with_status(entity, stored):
    status = stored.status
    if stored.held and status == "Pending":  # one dialect shows this in place of the real status
        status = model.ON if stored.request else model.OFF
    if status == model.OFF:
        entity.state = DEPROVISIONED
    else:
        entity.facts["status",] = status
    return entity


def _inside(world, customer):
    yield customer, _customer(customer)
    yield from _services(world, customer, customer, None)
    for user in customer.users.values():
        entity = _user(customer, user)
        yield user, entity
        yield from _services(world, customer, user, entity)
    for kind, recipients in (("contact", customer.contacts), ("distribution_group", customer.groups)):
        yield from ((item, _recipient(customer, kind, item)) for item in recipients if item.enabled)
    yield (customer, "managers"), _approvers(customer, "approval_provider", customer.managers)
    for name, group in customer.workflow_groups.items():
        yield (customer, "group", name), _approvers(customer, "approval_group", group)


def _customer(customer):
    facts = {**_own_facts(customer, "policy"), **facts_of(_renamed(customer.policy), "password_policy"), ("name",): customer.name}
    mirrors = {name: customer.fields.get(tag) for name, tag in catalogue.CUSTOMER_MIRRORS.items()}
    defaults = facts_of({**catalogue.CUSTOMER_PROPERTIES, **mirrors}, "properties")
    if "customeroustructure" not in customer.fields:
        defaults["settings", "customeroustructure", "ungrouped"] = LISTED
    names = [customer.name, customer.fields["fullname"], "(new)"]
    return _with_status(Entity(customer.name, "customer", names, facts=facts, defaults=defaults), customer)


def _date(stored):
    return f"{stored[:4]}-{stored[4:6]}-{stored[6:]}" if stored.isdigit() else stored


def _user(customer, user):
    values = {
        "name": user.name,
        "primary_email": user.addresses[0],
        "email_addresses": user.addresses,
        "account_expires": _date(user.fields.get("expires", "")),
        "password_expires": _date(user.password_expires),
        "password_never_expires": user.password_expires == "Never",
    }
    mirrors = {name: user.fields.get(tag) for name, tag in catalogue.USER_MIRRORS.items()}
    defaults = {"location": "Unassigned", "department": "Unassigned", "account_expires": "Never", "properties": mirrors}
    entity = Entity(
        customer.name,
        "user",
        [user.name, user.name.rpartition("_")[0], user.fields["upn"]],
        facts={**_own_facts(user, "addresses"), **facts_of(values)},
        defaults=facts_of(defaults),
        path=exchange.user_path(customer, user).lower(),
    )
    return _with_status(entity, user)


def _services(world, customer, holder, user):
    offered = {service.key: service for service in world.offered()}
    for key, holding in holder.services.items():
        for held in (holding, *holding.instances.values()):
            entity = _with_status(_holding(customer, user, offered[key], held), held)
            titles = [offered[key].name, offered[key].full_name]
            titles = titles if held is holding else [f"{title}/{held.name}" for title in titles]
            entity.names = [f"{name}/{title}" for name in user.names for title in titles] if user else titles
            # Only a customer's instance is still there when it is deprovisioned.
            if entity.state == PRESENT or (held is not holding and not user):
                yield held, entity


def _holding(customer, user, service, holding):
    facts = _own_facts(holding, "customer_plan", "user_plans", "plan_limits", "plan_properties", "items", "settings")
    facts.update(facts_of({"offerings" if service.offerings else "applications": holding.items}))
    for plan in holding.user_plans:
        facts["user_plans", plan.lower()] = LISTED
        facts.update(facts_of({"user_limit": holding.plan_limits.get(plan)}, "user_plans", plan.lower()))
    if holding.customer_plan:
        facts["customer_plan", holding.customer_plan.lower()] = LISTED
    facts.update(_plan_properties(holding.plan_properties))

    properties = service.user_properties if user else {**service.properties, **service.hidden_properties}
    defaults = facts_of({"user_limit": "unlimited", "properties": dict(properties)})
    for tag, plans in (("package", service.customer_plans), ("userplan", service.user_plans)):
        defaults.update(_plan_properties({f"{tag}/{plan.name}": dict(plan.properties) for plan in plans}))
    if user and service.key in customer.services:
        defaults.update(_plan_properties(customer.services[service.key].plan_properties))
    for tag, inner in {} if user else service.settings.items():
        usual = f"<{tag}>{inner}</{tag}>".replace("{domain}", customer.fields["primarydomain"])
        block = ElementTree.fromstring(holding.settings.get(tag, usual))
        (facts if tag in holding.settings else defaults).update(block_facts(block))
    return Entity(customer.name, "user_service" if user else "service", [], PRESENT, facts, defaults, service, user)


def _plan_properties(by_plan):
    facts = {}
    for key, values in by_plan.items():
        tag, _slash, plan = key.partition("/")
        facts.update(facts_of(values, "customer_plan" if tag == "package" else "user_plans", plan.lower(), "properties"))
    return facts


def block_facts(block):
    """Hosted Exchange's two blocks of domains say one thing, which a plan may show as `mail_domains` or as `settings`."""
    if block.tag in ("authoritativedomains", "domains"):
        return {("mail_domains", item.text.lower()): item.get("type", "authoritative") for item in block}
    return dict.fromkeys(_leaves(block, ("settings",)), LISTED)


def _leaves(node, above):
    path = (*above, node.tag, *filter(None, [node.findtext("name", "").lower()]))
    yield from ((*path, f"@{name}", value.lower()) for name, value in node.attrib.items())
    if node.text:
        yield (*path, node.text.lower())
    for child in node:
        yield from _leaves(child, path)


def _recipient(customer, kind, recipient):
    facts = _own_facts(recipient, "enabled", "addresses", "lists")
    facts.update(facts_of({"email_addresses": recipient.addresses, **_renamed(recipient.lists)}))
    flags = ("hidden", "require_sender_authentication", "moderation_notifications")
    choices = {tag: words[0] for tag, words in catalogue.GROUP_CHOICES.items()}
    defaults = facts_of({**dict.fromkeys(flags, False), **_renamed(choices)})
    name, email = recipient.fields["displayname"], recipient.fields["email"]
    names = [name, email, f"{name} ({email})"]
    return Entity(customer.name, kind, names, facts=facts, defaults=defaults, path=recipient.path.lower())


def _approvers(customer, kind, approvers):
    facts = _own_facts(approvers, "configuration", "subscriptions")
    facts.update(facts_of({"name": approvers.name, **_renamed(approvers.configuration)}))
    facts.update(facts_of({"subscriptions": [f"{key}/{access}" for key, access in approvers.subscriptions.items()]}))
    return Entity(customer.name, kind, [approvers.name], facts=facts)
