"""What one service or instance carries: plans, limits, items, properties and settings."""

from __future__ import annotations

import dataclasses
from collections.abc import Collection, Iterator
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from . import catalogue, lookups, mail_domains
from .model import OFF, Customer, Holding, User, World, copied
from .provisioning import add_status
from .wire import Node, RefusalError, add, fill, limit_text


@dataclasses.dataclass(frozen=True)
class Place:
    """Whose service this is."""

    customer: Customer
    user: User | None
    service: catalogue.Service
    instance: str | None = None

    @property
    def holding(self) -> Holding:
        service = (self.user or self.customer).services.get(self.service.key) or Holding(self.service.key)
        return service.instances.get(self.instance.lower()) or Holding(self.instance) if self.instance else service

    @property
    def offer(self) -> Holding:
        return Place(self.customer, None, self.service, self.instance).holding

    @property
    def plan_tag(self) -> str:
        return "userpackage" if self.service.name == "HE" else "userplan"

    @property
    def property_defaults(self) -> dict[str, str]:
        return dict(self.service.user_properties) if self.user else {**self.service.properties, **self.service.hidden_properties}

    def stored(self) -> Holding:
        service = (self.user or self.customer).services.setdefault(self.service.key, Holding(self.service.key))
        return service.instances.setdefault(self.instance.lower(), Holding(self.instance)) if self.instance else service

    def holders(self, *of: str) -> Iterator[User]:
        """The other users who hold it, or one "plan" or "item" of it."""
        for user in self._seats(*of):
            if user is not self.user and Place(self.customer, user, self.service, self.instance).holding.status != OFF:
                yield user

    def is_full(self, limit: int | None, *of: str) -> bool:
        return limit is not None and len(self._seats(*of)) >= limit and sum(1 for _user in self.holders(*of)) >= limit

    def _seats(self, *of: str) -> Collection[User]:
        return self.customer.indexes.users.find("seat", self.service.key, (self.instance or "").lower(), *of)

    def plans_shown(self) -> list[str]:
        """Until it is provisioned, a service shows the plans that it would get."""
        if self.holding.user_plans:
            return self.holding.user_plans
        return (
            self.offer.user_plans[:1]
            if self.user
            else [plan.name for plan in self.service.user_plans if self.holding.status == OFF]
        )


def add_holding(world: World, place: Place, query: Node, node: Element) -> None:
    holding, service = place.holding, place.service
    if service.name == "HE" and holding.status == OFF and world.switches.new_domains_relay:
        holding = copied(holding, settings=dict(holding.settings))
        mail_domains.store(holding, dict.fromkeys(place.customer.domains, mail_domains.AUTHORITATIVE))
    if not place.user:
        fill(
            node,
            location=service.location or place.customer.location,
            userlimit=limit_text(holding.user_limit),
            isbilled=holding.billed,
        )
    add_status(world, node, holding)
    if service.name == "HE":
        fill(node, **({"replyaddress": place.user.addresses[0]} if place.user else {"version": holding.version}))
    for tag, default in {} if place.user else service.settings.items():
        if tag != "resourceconfiguration" or query.has(tag):
            inner = default.replace("{domain}", place.customer.fields["primarydomain"])
            node.append(ElementTree.fromstring(holding.settings.get(tag, f"<{tag}>{inner}</{tag}>")))
    _add_plans(world, place, query, node)
    _add_items(place, node)
    values = {**place.property_defaults, **holding.properties}
    if world.switches.creation_needs_properties and holding.status == OFF and "FileShareServer" in values:
        values["FileShareServer"] = catalogue.SUGGESTED_FILE_SERVER
    lookups.add_properties(node, query.one("properties"), values, service.hidden_properties)


def _add_plans(world: World, place: Place, query: Node, node: Element) -> None:
    holding, service, enabled = place.holding, place.service, place.plans_shown()
    named = [child for child in query.element if child.tag in (place.plan_tag, "package")]
    answered = named if world.switches.several_plans_asked else named[:1]
    for tag, plans in ((place.plan_tag, service.user_plans), ("package", () if place.user else service.customer_plans)):
        # Asking for a plan by name hides the others.
        asked = {item.word("name").lower(): item.one("properties") for item in query.all(tag) if item.element in answered}
        for plan in plans:
            if (asked and plan.name.lower() not in asked) or (place.user and plan.name not in enabled):
                continue
            item = fill(add(node, tag), name=plan.name, fullname=plan.full_name)
            if tag == "package":
                add(item, "enabled", plan.name == (holding.customer_plan or plans[0].name))
            elif not place.user:
                fill(
                    item,
                    userlimit=limit_text(holding.plan_limits.get(plan.name)),
                    used=any(place.holders("plan", plan.name)),
                    enabled=plan.name in enabled,
                )
            lookups.add_properties(
                item,
                asked.get(plan.name.lower()),
                {**_plan_defaults(place, tag, plan), **holding.plan_properties.get(f"{tag}/{plan.name}", {})},
            )


def _plan_defaults(place: Place, tag: str, plan: catalogue.Plan) -> dict[str, str]:
    return {**plan.properties, **(place.offer.plan_properties.get(f"{tag}/{plan.name}", {}) if place.user else {})}


def _add_items(place: Place, node: Element) -> None:
    items, service = place.holding.items, place.service
    if service.offerings:
        holder = add(node, "offerings")
        for name, display_name in service.offerings:
            if not place.user or name in place.offer.items:
                in_use = not place.user and any(place.holders("item", name))
                fill(
                    add(holder, "offering"),
                    name=name,
                    displayname=display_name,
                    type="Application",
                    enabled=name in items,
                    inuse=in_use,
                )
    for collection in dict.fromkeys(collection for collection, _name in service.applications if place.user):
        holder = add(fill(add(node, "servercollection"), name=collection), "applications")
        for name in (name for inside, name in service.applications if inside == collection):
            fill(
                add(holder, "application"), name=name, adname=f"CTX {collection} {name}", enabled=f"{collection}/{name}" in items
            )


def drafted(world: World, place: Place, node: Node) -> Holding:
    """The holding as the request would leave it."""
    current, service = place.holding, place.service
    draft = copied(
        current,
        plan_limits=dict(current.plan_limits),
        plan_properties=dict(current.plan_properties),
        settings=dict(current.settings),
    )
    draft.properties = lookups.new_properties(node, "properties", current.properties, place.property_defaults)
    draft.items = _new_items(place, node)
    if service.name == "HE" and current.status == OFF and world.switches.exchange_needs_plans:
        for tag in ("userpackage",) if place.user else ("version", "package", "userpackage"):
            if not node.has(tag):
                raise RefusalError(10, f"Hosted Exchange cannot be provisioned without a {tag}.")
    if place.user:
        _draft_held_plans(world, place, node, draft)
        return draft
    if service.name == "FSS" and not draft.properties.get("FileShareServer"):
        raise RefusalError(10, "File Sharing needs a FileShareServer.")
    if service.name == "HE" and (version := node.word("version")):
        if version not in catalogue.EXCHANGE_VERSIONS:
            raise RefusalError(10, f"Exchange {version} is not installed.")
        draft.version = version
    draft.user_limit = node.limit("userlimit", current.user_limit)
    billed = node.flag("isbilled")
    draft.billed = current.billed if billed is None else billed
    for domain in () if world.switches.relay_types_known else node.element.iterfind("domains/domain"):
        if domain.get("type", mail_domains.AUTHORITATIVE) != mail_domains.AUTHORITATIVE:
            raise RefusalError(10, f"'{domain.get('type')}' is not a type of domain.")
    relays = service.name == "HE" and world.switches.new_domains_relay
    if relays and current.status == OFF:
        mail_domains.store(draft, dict.fromkeys(place.customer.domains, mail_domains.AUTHORITATIVE))
    for tag, default in service.settings.items():
        if (
            relays
            and tag in mail_domains.BLOCKS
            and not all(node.element.find(block) is not None for block in mail_domains.BLOCKS)
        ):
            continue
        if given := node.one(tag):
            draft.settings[tag] = _known_parts(given.take_whole(), default)
    _draft_offered_plans(world, place, node, draft)
    return draft


def _known_parts(given: Element, default: str) -> str:
    known = {item.tag for item in ElementTree.fromstring(f"<{given.tag}>{default}</{given.tag}>").iter()}
    for parent in list(given.iter()):
        parent[:] = [child for child in parent if child.tag in known]
        parent.tail, parent.text = None, None if len(parent) else parent.text
    return ElementTree.tostring(given, encoding="unicode")


def _named_plans(place: Place, node: Node, tag: str, plans: tuple[catalogue.Plan, ...], draft: Holding) -> dict[str, Node]:
    named = {}
    for item in node.all(tag):
        word = (item.word("name") or item.word("fullname")).lower()
        plan = next((plan for plan in plans if word == (plan.name if item.word("name") else plan.full_name).lower()), None)
        if plan is None:
            raise RefusalError(10, f"Plan '{word}' not found.")
        key = f"{tag}/{plan.name}"
        draft.plan_properties[key] = lookups.new_properties(
            item, "properties", draft.plan_properties.get(key, {}), _plan_defaults(place, tag, plan)
        )
        named[plan.name] = item
    draft.plan_properties = {key: values for key, values in draft.plan_properties.items() if values}
    return named


def _draft_offered_plans(world: World, place: Place, node: Node, draft: Holding) -> None:
    service = place.service
    chosen = [
        name for name, item in _named_plans(place, node, "package", service.customer_plans, draft).items() if item.flag("enabled")
    ]
    if len(chosen) > 1:
        raise RefusalError(10, "Only one customer plan can be enabled.")
    draft.customer_plan = next(iter(chosen), draft.customer_plan) or next((plan.name for plan in service.customer_plans), None)
    named = _named_plans(place, node, place.plan_tag, service.user_plans, draft)
    if service.name == "FSS":
        draft.user_plans = [plan.name for plan in service.user_plans]
    elif named or draft.status == OFF:
        omitted = world.switches.omitted_plans_enabled
        draft.user_plans = [
            plan.name for plan in service.user_plans if (named[plan.name].flag("enabled") if plan.name in named else omitted)
        ]
        limits = {
            **draft.plan_limits,
            **{name: item.limit("userlimit", draft.plan_limits.get(name)) for name, item in named.items()},
        }
        draft.plan_limits = {name: limit for name, limit in limits.items() if limit is not None}


def _draft_held_plans(world: World, place: Place, node: Node, draft: Holding) -> None:
    offer, service = place.offer, place.service
    named = _named_plans(place, node, place.plan_tag, service.user_plans, draft)
    merges = service.several_plans and not world.switches.user_plans_replace
    before = [] if draft.status == OFF else draft.user_plans
    wanted = {*named, *(before if merges or not named else ())} - {
        name for name, item in named.items() if world.switches.held_plans_switched and item.flag("enabled") is False
    }
    draft.user_plans = [plan.name for plan in service.user_plans if plan.name in wanted] or offer.user_plans[:1]
    if not (draft.user_plans or service.planless) or (len(draft.user_plans) > 1 and not service.several_plans):
        raise RefusalError(10, "A user must hold exactly one plan of this service.")
    if not before and place.is_full(offer.user_limit):
        raise RefusalError(10, f"The service's limit of {offer.user_limit} users is reached.")
    for name in set(draft.user_plans) - set(before):
        if name not in offer.user_plans:
            raise RefusalError(10, f"Plan '{name}' is not enabled for the customer.")
        limit = offer.plan_limits.get(name)
        if place.is_full(limit, "plan", name):
            raise RefusalError(10, f"The limit of {limit} users on plan '{name}' is reached.")


def _new_items(place: Place, node: Node) -> list[str]:
    service, items = place.service, set(place.holding.items)
    changes = {item.word("name"): item for item in node.all("offerings/offering")}
    for collection in node.all("servercollection"):
        if collection.word("name") not in dict(service.applications):
            raise RefusalError(25, f"Collection '{collection.word('name')}' not found.")
        changes.update(
            {f"{collection.word('name')}/{item.word('name')}": item for item in collection.all("applications/application")}
        )
    known = [*(place.offer.items if place.user else dict(service.offerings)), *map("/".join, service.applications)]
    for name, item in changes.items():
        if name not in known:
            raise RefusalError(23, f"Item '{name}' not found.")
        if item.flag("enabled"):
            items.add(name)
        elif not place.user and any(place.holders("item", name)):
            raise RefusalError(24, f"Item '{name}' is in use.")
        else:
            items.discard(name)
    return sorted(items)
