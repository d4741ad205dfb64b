"""What distribution groups and contacts share: paged lists inside the Hosted Exchange service."""

from __future__ import annotations

import itertools
import re
from collections.abc import Mapping, Sequence
from typing import Any

from ..api.documents import Element, element, expect, flag, fold, named, text
from ..api.errors import InputError, ReplyError, listing
from ..engine.fields import Field, Values
from ..engine.kinds import ADDRESS, FLAG, NAME
from ..engine.plan import ABSENT, DELETE, PRESENT, Entity, Plan
from ..engine.resource import Job, Resource, goal_from
from ..engine.results import CUSTOMER_OPTION, WRITING_OPTIONS, converge, state_options
from ..session import Operation, Session
from .customer_service import Offer
from .scope import Scope
from .service_plans import EXCHANGE

PAGE_SIZE = 1000
_MOST_PAGES = 100_000

NAME_FIELD = Field("name", "displayname", NAME, required=True)
SHARED_FIELDS = (
    Field("alias", "emailalias", NAME),
    Field("hidden", "hidefromaddresslists", FLAG),
    Field("sync_object_id", "syncobjectid", NAME),
)


def email_field(required: bool) -> Field:
    return Field("email", "email", ADDRESS, required=required)


def is_listed(node: Element) -> bool:
    """A removed group, contact or member may stay in replies, switched off."""
    return flag(node, "enabled") is not False and flag(node, "selected") is not False


def read_pages(offer: Offer, tag: str, name: str | None = None, lists: Sequence[str] = ()) -> list[Element]:
    """Every group or contact, or those that may have the given name."""
    if not offer.exists:
        return []
    # How the filter treats punctuation is not known, so such a name is looked for in the whole list.
    narrow = name if name and re.fullmatch(r"[\w .-]+", name) else None
    found: dict[tuple[str, ...], Element] = {}
    # Pages may count from 0 or from 1, so the first request names none and page 1 may repeat it.
    for index in itertools.chain([None], range(1, _MOST_PAGES)):
        query = element(
            f"{tag}s",
            element("displaynamefilter", narrow) if narrow else None,
            None if index is None else element("pageindex", str(index)),
            element("pagesize", str(PAGE_SIZE)),
            element(tag, *map(element, lists)) if lists else None,
        )
        page = expect(expect(offer.scope.get(named("service", offer.name, query)), "service", offer.name), f"{tag}s")
        known = len(found)
        found.update({(text(node, "path"), text(node, "displayname"), text(node, "email")): node for node in page.iterfind(tag)})
        if len(found) == known and (index != 1 or page.find(tag) is None):
            return [node for node in found.values() if is_listed(node)]
    raise ReplyError(f"The server's list of {tag}s does not end.")


class ExchangeObjects(Resource):
    has_status = False
    tag: str
    lists: Sequence[str] = ()  # the lists that a GET leaves out unless asked

    def __init__(self, offer: Offer) -> None:
        super().__init__(offer.scope.session)
        self.offer = offer

    def read(self, jobs: Sequence[Job]) -> list[Element | None]:
        return [self._find(job.goal.wanted) for job in jobs]

    def _find(self, wanted: Values) -> Element | None:
        name, sync_id = wanted.get("name"), wanted.get("sync_object_id")
        nodes = read_pages(self.offer, self.tag, None if sync_id else name, self.lists)
        matches = [node for node in nodes if sync_id and fold(text(node, "syncobjectid")) == fold(sync_id)]
        if not matches and name:
            matches = [node for node in nodes if fold(text(node, "displayname")) == fold(name)]
            if sync_id and any(text(node, "syncobjectid") for node in matches):
                raise InputError(
                    f"'{name}' exists, but is synced from another object. Correct sync_object_id, or clear it first with \"\"."
                )
        if len(matches) > 1:
            paths = listing(text(node, "path") or text(node, "email") for node in matches)
            raise InputError(
                f"{len(matches)} match '{name or sync_id}': {paths}. Rename one in the panel, or give sync_object_id."
            )
        return matches[0] if matches else None

    def guard(self, job: Job, plan: Plan) -> None:
        if plan.step != DELETE:
            self.offer.require_provisioned()

    def select(self, job: Job) -> Element:
        if job.entity is None:
            return element(self.tag, element("enabled", "True"))
        return element(self.tag, *copied(job.entity.node, ("displayname", "syncobjectid", "path")))

    def wrap(self, selections: list[Element]) -> Element:
        return self.offer.scope.wrap(named("service", self.offer.name, element(f"{self.tag}s", *selections)))

    def delete(self, selection: Element) -> str:
        # Never DELETE: a server that ignored the inner tag would delete the customer.
        selection.append(element("enabled", "False"))
        return "SET"

    def describe(self, entity: Entity) -> Values:
        return {**super().describe(entity), "path": text(entity.node, "path") or None}


def copied(node: Element, tags: Sequence[str]) -> list[Element]:
    """The identifying children that the server gave, to send back as they are."""
    return [element(tag, text(node, tag)) for tag in tags if text(node, tag)]


def operation(resource: type[ExchangeObjects], key: str) -> Operation:
    def run(session: Session, options: Mapping[str, Any]) -> dict[str, Any]:
        goal = goal_from(resource.table, options)
        name = goal.wanted.get("name") or goal.wanted.get("sync_object_id")
        if not name:
            raise InputError("sync_object_id is blank, which selects nothing. Give it, or give name.")
        offer = Offer(Scope.for_writing(session, options), EXCHANGE)
        return converge(resource(offer), Job(f"{key.replace('_', ' ').capitalize()} '{name}'", goal), key)

    options = {**CUSTOMER_OPTION, **resource.table.spec, **state_options(PRESENT, ABSENT), **WRITING_OPTIONS}
    return Operation(run, options, {"required_one_of": [("name", "sync_object_id")]})
