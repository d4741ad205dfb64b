"""One gap in one reply: an element is taken out, or the read fails."""

import collections
import copy
import dataclasses
import re
from xml.etree import ElementTree

# The sources show every other element in a real reply. Of these they show only the request, or a template for a SET.
ASKED_FOR = {"properties", "additionalproperties", "resourceconfiguration", "instances", "approvalproviders"}
ASKED_FOR |= {"distributiongroups", "contacts", "offerings", "servercollection", "services"}
# To leave out one item of a list is a lie that no client can see.
ITEMS = {"customer", "user", "service", "instance", "property", "package", "userplan", "userpackage", "role", "domain", "address"}
ITEMS |= {"distributiongroup", "contact", "emailaddress", "member", "owner", "sendasmember", "sendrestrictionacceptedmember"}
ITEMS |= {"approvalprovider", "group", "subscription", "offering", "resource", "location", "request", "servercollection"}

FAILURES = {
    "an error": (500, b'<response version="1.0"><error><id>0</id><message>It went wrong.</message></error></response>'),
    "a missing right": (401, b"<html><body>Unauthorized</body></html>"),
    "an empty reply": (200, b'<response version="1.0" />'),
}


@dataclasses.dataclass(frozen=True)
class Gap:
    request: bytes
    turn: int  # which of the equal requests
    what: str  # a key of FAILURES, or the path of an element
    place: int = 0  # of that element, in the order of the document

    @property
    def kind(self):
        """Gaps of one kind differ only in the entity that they hit."""
        return "/".join(dict.fromkeys(re.findall(r"<(\w+)", self.request.decode()))), b'"FIND"' in self.request, self.what


def _is_optional(path):
    *above, tag = path
    if tag in ITEMS or path[-2:] == ("owners", "owners"):
        return False
    # No source shows the parts of a resource, and the guide's own examples leave out a scope that has no subscription.
    if "property" in above or "resource" in above or above[-1:] == ["subscriptions"]:
        return False
    return tag in ASKED_FOR or bool(ASKED_FOR.intersection(above))


def _elements(node, path=()):
    for child in node:
        yield node, child, (*path, child.tag)
        yield from _elements(child, (*path, child.tag))


def _tapped(api, rewrite):
    """A copy of the API, whose replies to reads go through `rewrite`."""
    api, turns = copy.deepcopy(api), collections.Counter()
    serve = api.answer

    def answer(body, *more):
        reply = serve(body, *more)
        turns[body] += 1
        return rewrite(body, turns[body], reply) if api.log[-1].action in ("GET", "FIND") else reply

    api.answer = answer
    return api


def recording(api, gaps):
    """An API that adds to `gaps` all those that its replies could have had."""

    def note(body, turn, reply):
        gaps.extend(Gap(body, turn, failure) for failure in FAILURES)
        for place, (_parent, _child, path) in enumerate(_elements(ElementTree.fromstring(reply[1]))):
            if _is_optional(path):
                gaps.append(Gap(body, turn, "/".join(path), place))
        return reply

    return _tapped(api, note)


def with_gap(api, gap, hits):
    def damage(body, turn, reply):
        if (body, turn) != (gap.request, gap.turn):
            return reply
        hits.append(gap)
        if gap.what in FAILURES:
            return FAILURES[gap.what]
        root = ElementTree.fromstring(reply[1])
        parent, child, _path = list(_elements(root))[gap.place]
        parent.remove(child)
        return reply[0], ElementTree.tostring(root)

    return _tapped(api, damage)


def facts(state, path=()):
    """A server's state as a set, so that two can be compared for what is lost."""
    if isinstance(state, dict):
        return {fact for key, value in state.items() for fact in facts(value, (*path, key))}
    if isinstance(state, list):
        return {fact for item in state for fact in facts(item, (*path, item["path"]) if isinstance(item, dict) else path)}
    return {(*path, state)}
