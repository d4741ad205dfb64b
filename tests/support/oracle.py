"""Judges a plan by the difference in the simulator's own state, and never by the planner's account of it.

    before = look(cpsm)
    result = cpsm.call("tenant", tenant=...)
    assert_as_shown(before, look(cpsm), result)     # for a fleet, one result for each tenant

Every change and loss must be a step, a field of a step, in a step's `goes_with_it` or `taken_off`, or in support.by_itself.
What a step shows must have happened if its outcome is done, may have happened in part if it failed or is held,
and must not have happened if it was not tried. A step without an outcome, as in check mode, counts as done.
"""

import collections
import dataclasses
import re

from support import by_itself
from support.folding import folded
from support.shown import RECIPIENT_LISTS, shown_facts
from support.stored import ABSENT, DEPROVISIONED, LISTED, PRESENT, Entity, look

__all__ = ["assert_as_shown", "complaints", "look", "losses"]

_HIDDEN = "********"
_LIFE = (ABSENT, DEPROVISIONED, PRESENT)
_ENDS = {"create": (PRESENT,), "delete": (ABSENT,), "deprovision": (DEPROVISIONED, ABSENT)}


def assert_as_shown(before, after, *results):
    """Each result needs only `customer` and `plan`."""
    found = complaints(before, after, *results)
    assert not found, "\n".join(found)


def complaints(before, after, *results):
    run = _Run(before, after)
    found = []
    steps = [(result["customer"], step) for result in results for step in folded(result["plan"])]
    for customer, step in sorted(steps, key=lambda pair: _outcome(pair[1]) != "done"):
        found += run.assign(customer, step)
    for customer, step in steps:
        found += run.take_along(customer, step)
    for change in run.stepped:
        found += run.take_off_lists(change)
    for change in run.changes:
        found += [f"{change}: {problem}" for problem in _problems(change, change.step, run)]
    return found


def losses(before, after):
    """The keys of what was deleted or deprovisioned."""
    return {key for key in before if _Change(before[key], after.get(key)).is_loss}


def _outcome(step):
    return step.get("outcome", "done")


@dataclasses.dataclass(eq=False)
class _Change:
    """One entity, before and after. It need not differ."""

    old: Entity | None
    new: Entity | None
    step: dict | None = None
    taken_along: bool = False
    taken_off: set = dataclasses.field(default_factory=set)  # items of its lists that other steps say it loses

    def __post_init__(self):
        self.entity = self.old or self.new
        self.states = tuple(side.state if side else ABSENT for side in (self.old, self.new))
        self.names = {name.lower() for side in (self.old, self.new) if side for name in side.names}
        self.is_loss = _LIFE.index(self.states[1]) < _LIFE.index(self.states[0])

    def __str__(self):
        return f"{self.entity.customer} {self.entity}"


class _Run:
    def __init__(self, before, after):
        self.changes = [_Change(before.get(key), after.get(key)) for key in {**before, **after}]
        self._customers = {change.entity.customer: change for change in self.changes if change.entity.kind == "customer"}
        self._by_name = {}
        for change in self.changes:
            entity = change.entity
            for name in change.names:
                self._by_name.setdefault((entity.customer.lower(), entity.kind, name), []).append(change)
        self.paths = _paths(self.changes)
        self.stepped = []

    def _named(self, customer, kind, name):
        codes = [code for code, change in self._customers.items() if customer.lower() in map(str.lower, change.entity.names[:2])]
        return [change for code in codes for change in self._by_name.get((code.lower(), kind, name.lower()), ())]

    def assign(self, customer, step):
        """Give the step to its entity: among namesakes, to the one that it fits best."""
        named = self._named(customer, step["kind"], step["ref"].partition(":")[2])
        free = [change for change in named if not change.step and step["name"].lower() in change.names]
        if not free:
            never_began = _outcome(step) != "done" and step["action"] == "create"
            return [] if never_began else [f"{customer} {step['kind']}:{step['name']}: shown, but there is no such entity"]

        def misfit(change):
            return len(list(_problems(change, step, self))) - len(list(_problems(change, None, self)))

        change = min(free, key=misfit) if len(free) > 1 else free[0]
        if step["action"] == "create" and change.old and _outcome(step) != "done":
            return []  # a namesake of what was never made
        change.step = step
        self.stepped.append(change)
        return []

    def take_along(self, customer, step):
        found = []
        for ref in step["before"].get("goes_with_it", ()) if _outcome(step) != "not_tried" else ():
            kind, _colon, name = ref.partition(":")
            lost = [change for change in self._named(customer, kind, name) if change.is_loss]
            lost.sort(key=lambda change: (change.taken_along, bool(change.step)))
            if lost:
                lost[0].taken_along = True
            elif _outcome(step) == "done":
                found.append(f"{customer} {ref}: shown to go with {step['name']}, but did not go")
        return found

    def take_off_lists(self, deleted):
        if deleted.new or not deleted.old:
            return []
        found, entity = [], deleted.entity
        lists = ("distribution_group", entity.path), ("approval_group", entity.names[0].lower())
        for place in deleted.step["before"].get("taken_off", ()):
            name, _slash, option = place.rpartition("/")
            groups = [(group, (option, item)) for kind, item in lists for group in self._named(entity.customer, kind, name)]
            had_it = [(group, fact) for group, fact in groups if group.old and group.old.value(fact)]
            for group, fact in had_it:
                group.taken_off.add(fact)
            if not had_it or any(group.new and group.new.value(fact) for group, fact in had_it):
                found.append(f"{deleted}: shown as taken off {place}, which did not happen")
        # A group's own step shows the loss instead, even if the run did not get to that step.
        for group in self.stepped:
            if _outcome(group.step) != "done":
                group.taken_off |= {
                    (option, item) for kind, item in lists for option in RECIPIENT_LISTS if option in group.step["before"]
                }
        return found

    def is_new(self, customer):
        return not self._customers[customer].old

    def is_first_user(self, user):
        users = (change for change in self.changes if (change.entity.kind, change.entity.customer) == ("user", user.customer))
        return next(users).new is user

    def _sides(self, customer):
        return [side for side in (self._customers[customer].old, self._customers[customer].new) if side]

    def primary_domains(self, customer):
        return [side.value(("primary_domain",)) for side in self._sides(customer)]

    def domains(self, customer):
        return {fact[1] for side in self._sides(customer) for fact in side.facts if fact[0] == "domains"}

    def changed_domains(self, customer):
        sides = self._sides(customer)
        return {domain for domain in self.domains(customer) if not all(("domains", domain) in side.facts for side in sides)}


def _paths(changes):
    """By customer, the recipient that an address in a list of members stands for. A plan uses the addresses before the run."""
    paths = collections.defaultdict(dict)
    for change in (change for change in changes if change.entity.path):
        entity, own = change.entity, paths[change.entity.customer]
        address = (entity.value(("primary_email",)) or entity.value(("email",))).lower()
        if change.old:
            own[address] = entity.path
            continue
        own[f"{address} (new)"] = entity.path  # while another still has that address
        own.setdefault(address, entity.path)
    for customer, own in paths.items():
        for address, path in list(own.items()):
            own.setdefault(address.replace(f"_{customer.lower()}@", "@"), path)  # before CPSM chose the code
    return paths


def _problems(change, step, run):
    step = step if step and _outcome(step) != "not_tried" else None
    yield from _of_the_state(change, step, run)
    if not step:
        yield from _unshown(change, {}, run)
        return
    old, new = (shown_facts(step[side], change.entity, run.paths[change.entity.customer]) for side in ("before", "after"))
    yield from _untrue(change, step, old, new)
    yield from _unshown(change, {**dict.fromkeys(old), **new}, run, step)


def _of_the_state(change, step, run):
    was, now = change.states
    if change.is_loss and not (change.taken_along or (step and step["destroys"])):
        if not (step and step["action"] == "delete" and change.entity.kind == "approval_group"):  # which holds no data
            yield f"went from {was} to {now}, and that loss was not shown"
    elif not step:
        if was != now and not change.is_loss and not (was == ABSENT and by_itself.comes_by_itself(change, run)):
            yield f"went from {was} to {now}, which was not shown"
    elif _outcome(step) == "done":
        shown = step["before"].get("state", PRESENT), step["after"].get("state", PRESENT)
        if "state" not in step["after"] and step["action"] == "update":
            shown = was, was
        if shown != change.states or now not in _ENDS.get(step["action"], (was, PRESENT)):
            yield f"went from {was} to {now}, but the step was to {step['action']} it, from {shown[0]} to {shown[1]}"


def _untrue(change, step, old, new):
    """What the step says of either side, and is not so."""
    sides = [("was", change.old, old)]
    if _outcome(step) == "done" and not change.is_loss:
        sides.append(("is", change.new, new))
    for verb, entity, shown in sides:
        if not entity:
            continue
        # A step that removes an entity describes it; its lists are not compared with the other side.
        for fact in shown if step["destroys"] and "state" in step["after"] else {**old, **new}:
            if fact in shown and not _agrees(fact, shown[fact], entity.value(fact), verb):
                yield f"{_words(fact)} {verb} {entity.value(fact)}, but was shown as {shown[fact]}"
            elif fact not in shown and _must_be_gone(fact, entity):
                yield f"{_words(fact)} {verb} {entity.value(fact)}, but was shown as not there"


def _must_be_gone(fact, entity):
    """An item of a list, or a plan's limit, that only the other side shows."""
    return entity.value(fact) == LISTED or (fact[0] == "user_plans" and fact[-1] == "user_limit" and fact in entity.facts)


def _unshown(change, shown, run, step=None):
    """What differs, and neither the step nor the server's own ways account for. `shown` has the values after."""
    old, new = change.old, change.new
    if not new or (not old and not step and not by_itself.comes_by_itself(change, run)):
        return  # that is a matter of its state
    fresh = {} if old else by_itself.filled_in(new, run)
    for fact in {**(old.facts if old else {}), **new.facts}:
        was, now = old.value(fact) if old else None, new.value(fact)
        if now == was or (not old and now in (fresh.get(fact), new.defaults.get(fact))):
            continue
        if fact == ("status",) and (change.states[0] != change.states[1] or (step and _outcome(step) != "done")):
            if step and _outcome(step) == "done" and now not in (None, "Provisioned"):
                yield f"is {now}, but the step is done"
        elif fact in shown and (_outcome(step) == "done" or _agrees(fact, shown[fact], now, "is")):
            continue  # _untrue compares the values of a step that is done
        elif fact not in change.taken_off and not by_itself.follows_by_itself(change, fact, shown, run):
            yield f"{_words(fact)} went from {was} to {now}, which was not shown"


def _agrees(fact, shown, stored, verb):
    if verb == "was" and fact in (("password",), ("change_password_at_next_logon",)):
        return True  # the server never shows these
    if shown is None or stored is None:
        return shown == stored or (fact, shown) == (("status",), "NotProvisioned")
    if _HIDDEN in shown:
        return True
    if fact[0] in ("mail_domains", "group_type", "join_restriction", "depart_restriction"):  # choices have our own spelling
        return re.sub("[^a-z]", "", shown.lower()) == re.sub("[^a-z]", "", stored.lower())
    flags = {"1": "true", "0": "false"} if "properties" in fact else {}
    return flags.get(shown, shown.lower()) == flags.get(stored, stored.lower())


def _words(fact):
    return " ".join(fact)
