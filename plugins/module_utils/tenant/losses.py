"""Whom a step that destroys hits, and what goes with it, so that a reviewer sees that and the plan's id depends on it."""

from __future__ import annotations

from ..api.documents import fold, text
from ..caching import cached_property
from ..engine import ref
from ..engine.fields import Values
from ..engine.plan import ABSENT, REMOVALS
from ..engine.ref import Ref
from ..engine.resource import Job
from ..resources.distribution_group import LISTS, DistributionGroups
from ..resources.mail import GROUP
from ..resources.members import identity_of
from ..resources.recipient import addresses_in
from ..resources.refs import recipient_refs, user_ref
from ..resources.service_plans import EXCHANGE
from ..unknown import advisory
from .model import Tenant

_SHOWN = ("upn", "full_name", "email", *LISTS, "subscriptions")


class Losses:
    def __init__(self, tenant: Tenant) -> None:
        self._tenant = tenant
        self._snapshot = tenant.snapshot

    @staticmethod
    def held_by(job: Job) -> Values:
        """What tells the entity from another, and who is on its lists."""
        table, values = job.resource.table, job.entity.values if job.entity else {}
        return {option: shown for option in _SHOWN if option in table and (shown := table[option].kind.show(values.get(option)))}

    def going_with(self, job: Job) -> list[Ref]:
        """What has a step of its own is left out."""
        target = job.ref
        has_services = target.kind in (ref.USER, ref.USER_SERVICE, ref.SERVICE)
        along = list(self._services_within.get(_key(target), ())) if has_services else []
        if target.kind == ref.SERVICE and target.path == (EXCHANGE,):
            for kind in (ref.CONTACT, ref.DISTRIBUTION_GROUP):
                along += [found for found, _node in self._tenant.undescribed_recipients(kind)]
        return [found for found in along if _key(found) not in self._removed]

    def members_within(self, along: list[Ref]) -> list[Ref]:
        """Who is on the lists of the groups that go with a step. One that has filled since the review makes another plan."""
        groups = {found for found in along if found.kind == ref.DISTRIBUTION_GROUP}
        if not groups:
            return []
        nodes = self._snapshot.mail.listed(GROUP, members=True)
        members = []
        for group, node in zip(recipient_refs(self._tenant.scope, ref.DISTRIBUTION_GROUP, nodes), nodes):
            values = DistributionGroups.table.read(node) if group in groups else {}
            members += [group.field(option, member) for option in LISTS for member in values.get(option) or ()]
        return members

    def taken_off(self, job: Job) -> list[Ref]:
        """A deleted user, contact or group leaves every list that it is on."""
        kind = job.resource.kind
        if not (job.entity and job.goal.state == ABSENT and kind in (ref.USER, ref.CONTACT, ref.DISTRIBUTION_GROUP)):
            return []
        names = [*addresses_in(job.entity.values)[:1], job.ref.name] if kind == ref.USER else [identity_of(job.entity.node)]
        return [place for name in names for place in self._places.get(fold(name), ())]

    @cached_property
    def _removed(self) -> set[tuple[str, str]]:
        return {_key(job.ref) for job in self._tenant.jobs if job.step in REMOVALS}

    @cached_property
    def _services_within(self) -> dict[tuple[str, str], list[Ref]]:
        """For each user, service and instance: the instances and the users' services that cannot outlive it."""
        snapshot, customer = self._snapshot, self._tenant.scope.ref
        users = {text(row, "name"): user_ref(self._tenant.scope, row) for row in snapshot.users}
        within: dict[tuple[str, str], list[Ref]] = {}

        def add(inner: Ref, *outer: Ref) -> None:
            for container in outer:
                within.setdefault(_key(container), []).append(inner)

        for name in snapshot.service_names:
            service = customer.service(name)
            for user in map(users.__getitem__, snapshot.holders.get(name, ())):
                add(user.service(name), user, service)
            for instance in snapshot.instance_names(name):
                add(customer.service(name, instance), service)
                for user in map(users.__getitem__, snapshot.user_services(name, instance)):
                    add(user.service(name, instance), user, user.service(name), service, customer.service(name, instance))
        return within

    @cached_property
    def _places(self) -> dict[str, list[Ref]]:
        """For each address, and each approver's name: the lists that have it, of the groups that stay."""
        places: dict[str, list[Ref]] = {}
        with advisory(self._tenant.session, "what is deleted is on a group's lists"):
            for group, lists in self._tenant.lists_after():
                for option, members in lists.items():
                    for member in members:
                        places.setdefault(fold(member), []).append(group.field(option))
        return places


def _key(entity: Ref) -> tuple[str, str]:
    return entity.kind, fold(entity.name)
