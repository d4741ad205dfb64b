"""Customers."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ..api.documents import Element, element, expect, fold, named, text
from ..api.errors import ApiError, CpsmError, InputError, ReplyError, listing
from ..engine import properties
from ..engine.fields import Field, Record, Table, Values
from ..engine.hidden import UPDATE_PASSWORD
from ..engine.kinds import ADDRESS, COUNT, FLAG, NAME, Reference, choose
from ..engine.lists import Edit, Names
from ..engine.plan import ABSENT, CREATE, DEPROVISIONED, PRESENT, REMOVALS, Goal, Plan
from ..engine.ref import CUSTOMER, Ref
from ..engine.resource import Job, Resource, goal_from, require_agreement
from ..engine.results import state_options
from ..session import Session
from ..unknown import advisory
from .owned_properties import OWNED_IN_A_CUSTOMER, without_owned
from .property_rules import KEEPS_THE_RULES, PropertyRules, written

TABLE = Table(
    Field("name", "name", NAME),
    Field("full_name", "fullname", required=True),
    Field("billing_id", "billingid", NAME),
    Field("contact_name", "contactname", required=True),
    Field("contact_email", "contactemail", ADDRESS, required=True),
    Field("primary_domain", "primarydomain", NAME, required=True),
    Field("domains", "domains", Names("domain", keeps="primary_domain")),
    Field("parent", "parent", Reference(), fixed=True),
    Field("location", "location", NAME, fixed=True),
    Field("address", "address"),
    Field("phone", "phone"),
    Field("fax", "fax"),
    Field("roles", "roles", Names("role", list_adds=True), late=True),
    Field(
        "password_policy",
        "password",
        Record(
            Field("minimum_length", "minimumlength", COUNT),
            Field("banner_display_days", "bannerdisplaydays", COUNT),
            Field("change_at_next_logon", "changeatnextlogon", FLAG),
            Field("allow_never_expires", "allowneverexpires", FLAG),
        ),
        spec={"no_log": False},
    ),
    Field("enabled", "enabled", FLAG),
    Field("properties", "properties", properties.PROPERTIES),
).with_settings(derived=("customerou", "locations", "departments"))

SELECTORS = ("name", "full_name", "billing_id")

MIRRORS = {
    "name": "ShortName",
    "full_name": "FullName",
    "contact_name": "ContactName",
    "contact_email": "ContactEmailAddress",
    "address": "Address",
    "phone": "Phone",
    "fax": "FAX",
    "billing_id": "BillingID",
}


def get_customer(session: Session, code: str, *extras: Element | None) -> Element | None:
    """None only if the server says in so many words that there is no such customer."""
    try:
        return expect(session.client.get(named("customer", code, *extras)), "customer", code)
    except ApiError as error:
        if error.name == "CustomerNotFound":
            return None
        raise


def find_filter(tag: str, value: str) -> Element | None:
    """A FIND filter, unless the value might not match itself: under SQL LIKE with a [, with outer blanks, or with an
    accent that the server may have stored in another form."""
    return None if "[" in value or value != value.strip() or not value.isascii() else element(tag, value)


def find_customers(session: Session, *filters: Element | None) -> list[Element]:
    """The server's matches, which may include near ones."""
    rows = session.client.find(element("customer", *filters)).findall("customer")
    if not rows:
        # A request that lost its body on the way gets the same empty reply as a search with no match.
        expect(session.client.get(element("identity")), "identity")
    return rows


def customers_with(session: Session, tag: str, value: str) -> list[str]:
    """The codes of the customers whose FIND row has exactly this value."""
    rows = find_customers(session, find_filter(tag, value))
    return [text(row, "name") for row in rows if fold(text(row, tag)) == fold(value)]


def listed_under(session: Session, parent: str) -> list[str]:
    """The codes that FIND's parent filter gives. A server may ignore or refuse that filter, and then these are all."""
    try:
        rows = find_customers(session, named("parent", parent))
    except ApiError:
        rows = find_customers(session)
    return [text(row, "name") for row in rows]


def sub_customers(session: Session, code: str, parent: str | None) -> list[str]:
    if not parent:  # every customer below the caller's own has one
        raise ReplyError(f"The server does not show the parent of '{code}', so sub-customers cannot be ruled out.")

    # The filter's shape is a guess, so it is trusted only if it finds this customer under its own parent.
    filter_works = fold(code) in map(fold, listed_under(session, parent))
    candidates = listed_under(session, code) if filter_works else [text(row, "name") for row in find_customers(session)]
    nodes = session.each(lambda name: get_customer(session, name), [name for name in candidates if fold(name) != fold(code)])
    return [text(node, "name") for node in nodes if node is not None and fold(text(node, "parent/name")) == fold(code)]


def inherited_roles(session: Session, parent: str | None) -> list[str] | None:
    """The roles that a reseller can pass on. None if the caller may not see them."""
    if planned := session.estate.planned_resellers.get(fold(parent or "")):
        return planned.roles
    try:
        node = get_customer(session, parent) if parent else None
    except ApiError:
        return None
    return None if node is None else TABLE.read(node)["roles"]


def known_roles(wanted: Edit, roles: Sequence[str]) -> Edit:
    spellings = {fold(role): role for role in roles}.values()
    return wanted.map(lambda role: choose(role, spellings, "role"))


def takes_access(plan: Plan) -> bool:
    """Whether the plan disables a customer or user, or takes any of its roles."""
    before, after = (set(map(fold, values.get("roles") or [])) for values in (plan.before, plan.after))
    return ("enabled" in plan.differing and not plan.after["enabled"]) or not before <= after


def dropped_domains(plan: Plan) -> set[str]:
    if "domains" not in plan.differing:
        return set()
    return set(map(fold, plan.before.get("domains") or [])) - set(map(fold, plan.after["domains"]))


def domain_of(address: str) -> str:
    return fold(address.rpartition("@")[2])


class Customers(Resource):
    kind = CUSTOMER
    table = TABLE
    parent: Element | None = None  # the reseller of a customer that is to be created, once it was needed
    _described: Element | None = None  # the customer or its reseller, with the properties in detail

    def read(self, jobs: Sequence[Job]) -> list[Element | None]:
        nodes = []
        for job in jobs:
            code = job.name or job.goal.wanted.get("name") or self._find(job.goal.wanted)
            extra = properties.query(hidden=False) if "properties" in job.goal.wanted else None
            nodes.append(get_customer(self.session, code, extra) if code else None)
        return nodes

    def _find(self, wanted: Values) -> str | None:
        field = TABLE[next(option for option in SELECTORS if option in wanted)]
        value = wanted[field.option]
        codes = customers_with(self.session, field.path, value)
        if len(codes) > 1:
            raise InputError(
                f"{len(codes)} customers have the {field.option} '{value}': {listing(codes)}. Give the code in name."
            )
        return codes[0] if codes else None

    def resolve(self, job: Job) -> Values:
        wanted = without_owned(self.session, job.goal.wanted, OWNED_IN_A_CUSTOMER)
        current = job.entity.values if job.entity else {}
        if job.entity is None and wanted.keys() & {"parent", "roles", "properties"}:
            self._check_against_parent(wanted)
        elif "roles" in wanted:
            held = current["roles"] or []
            if not {fold(role) for role in (*wanted["roles"].add, *wanted["roles"].remove)} <= set(map(fold, held)):
                inherited = inherited_roles(self.session, current["parent"])
                wanted["roles"] = known_roles(wanted["roles"], [*held, *inherited]) if inherited else wanted["roles"]
        return wanted

    def _check_against_parent(self, wanted: Values) -> None:
        """A new customer lists no roles or properties yet, but its reseller does."""
        code = wanted.get("parent") or text(self.session.identity, "name")
        self.parent = get_customer(self.session, code, properties.query(hidden=False) if "properties" in wanted else None)
        planned = self.session.estate.planned_resellers.get(fold(code))
        if self.parent is None:
            if planned is None:
                self.session.lacks(f"The parent '{code}' does not exist.", "Give the reseller's short code.")
            elif "roles" in wanted:
                wanted["roles"] = known_roles(wanted["roles"], planned.reseller_roles)
                if lacking := [role for role in wanted["roles"].add if fold(role) not in map(fold, planned.roles)]:
                    self.session.doubt(f"Its new reseller {code} may not get the role {listing(lacking)}. Add it to its roles.")
            return
        offered = TABLE.read(self.parent)
        if "roles" in wanted and (roles := planned.roles if planned else offered["roles"]):
            wanted["roles"] = known_roles(wanted["roles"], roles)
        if "properties" in wanted and NAME.same(wanted.get("location", offered["location"]), offered["location"]):
            wanted["properties"] = properties.known_properties(wanted["properties"], offered["properties"] or {})

    def _warn_of_breaches(self, job: Job, plan: Plan) -> None:
        if not (given := written(plan, MIRRORS)):
            return
        code = job.name or plan.after.get("parent") or text(self.session.identity, "name")
        if self._described is None:
            with advisory(self.session, KEEPS_THE_RULES):
                self._described = get_customer(self.session, code, properties.query(detail=True, hidden=False))
        described = None if self._described is None else self._described.find("properties")
        defaults = {"ShortName": "made up"} if plan.step == CREATE else None
        PropertyRules(described).warn_of_breaches(self.session, job.label, given, defaults)

    def guard(self, job: Job, plan: Plan) -> None:
        self._warn_of_breaches(job, plan)
        if not job.name:
            return
        require_agreement(job, plan, *SELECTORS)
        removes = plan.step in REMOVALS
        if (removes or takes_access(plan)) and fold(job.name) == fold(text(self.session.identity, "name")):
            raise InputError(
                "It is the API user's own customer, and this could lock the API user out. Use an account of its reseller."
            )
        if removes and (below := sub_customers(self.session, job.name, plan.before["parent"])):
            raise InputError(f"It has sub-customers, which would go with it: {listing(below)}. Remove those first.")
        if not removes and "enabled" in plan.differing and not plan.after["enabled"]:
            self._warn_of_sub_customers(job.name, plan.before["parent"])

    def _warn_of_sub_customers(self, code: str, parent: str | None) -> None:
        problem = f"Disabling customer '{code}' does not disable the customers below it"
        try:
            if below := sub_customers(self.session, code, parent):
                self.session.warn(f"{problem}: {listing(below)}. To suspend those too, disable each of them.")
        except CpsmError as error:  # a suspension must not fail for want of this
            self.session.warn(f"{problem}, and it is not known whether it has any. {error}")

    def ref(self, job: Job) -> Ref:
        return Ref(CUSTOMER, (job.name or job.goal.wanted.get("name") or "(new)",), job.server_id)

    def select(self, job: Job) -> Element:
        if job.name:
            return named("customer", job.name)
        if job.step == CREATE and "parent" in job.goal.wanted and self.parent is not None:
            # The guide names a parent by its full name; the code goes beside it.
            return element("customer", element("parent", element("fullname", text(self.parent, "fullname"))))
        return element("customer")

    def may_resend(self, job: Job) -> bool:
        return "name" in job.goal.wanted


def customer_goal(options: Mapping[str, Any]) -> tuple[str, Goal]:
    """The label and the goal of a task's customer."""
    goal = goal_from(TABLE, options)
    selector = next(option for option in SELECTORS if option in goal.wanted)
    if not goal.wanted[selector]:
        raise InputError(f"{selector} is blank, which selects no customer. Give name, full_name or billing_id.")
    if goal.state != PRESENT and selector != "name":
        raise InputError(f"state: {goal.state} needs the customer's short code in name, so that the wrong one is never removed.")
    return f"Customer '{goal.wanted[selector]}'", goal


OPTIONS = {**TABLE.spec, **UPDATE_PASSWORD, **state_options(PRESENT, DEPROVISIONED, ABSENT)}
