"""What a leaver leaves behind: memberships, ownerships, seats in workflow groups and administrators' roles."""

from __future__ import annotations

from collections.abc import Iterator

from ..api.documents import Element, flag, fold, text
from ..api.errors import ApiError, NotShownError, listing
from ..engine.apply import Engine
from ..engine.fields import Values
from ..engine.lists import Edit
from ..engine.plan import Goal
from ..engine.resource import Job
from ..resources.approval_provider import GROUP_TABLE, GROUPS_PROVIDER, Groups
from ..resources.distribution_group import DistributionGroups, Member
from ..resources.exchange import selectors_of
from ..resources.mail import GROUP, is_among, is_listed
from ..resources.members import identity_of
from ..resources.offer import Offer
from ..resources.service_plans import EXCHANGE
from ..resources.user_fields import TABLE as USER_TABLE
from ..tenant.snapshot import Snapshot, approval_groups
from .identity import mail_identities, stands_for

_ADMINISTRATOR = "Customer Administrator"
_NAME_A_SUCCESSOR = "Name a successor (user_offboard_successor) to hand that over."


class Handover:
    """Makes the jobs that tidy up, and warns of whatever stays with the leaver."""

    def __init__(self, snapshot: Snapshot, leaver: Job, successor: Job | None) -> None:
        self._snapshot = snapshot
        self._warn = snapshot.scope.session.warn
        self._leaver = leaver
        self._successor = successor
        self._groups: list[Element] = []  # as first read

    def distribution_groups(self) -> list[Job]:
        snapshot = self._snapshot
        self._groups = snapshot.mail.listed(GROUP, members=True)
        changing = [(node, edits) for node in self._groups if (edits := self._group_edits(node))]
        if not changing:
            return []
        groups = DistributionGroups(Offer.for_writing(snapshot.scope, EXCHANGE), snapshot.book)
        jobs = []
        for node, edits in changing:
            job = groups.job(selectors_of(node))
            Engine.aim(
                job, Goal({**job.goal.wanted, **{option: edit.map(Member) for option, edit in edits.items()}}, create=False)
            )
            jobs.append(job)
        return jobs

    def require_every_list(self) -> None:
        """Raise if the leaver may still be on a list that the server did not show."""
        nodes, problems = self._groups, []
        if unshown := [node for node in nodes if node.find("members") is None]:
            joined = self._snapshot.mail.joined_by(str(self._leaver.name))
            if names := [text(node, "displayname") for node in unshown if joined is None or is_among(node, joined)]:
                problems.append(f"the members of {listing(names)}")
        if names := [text(node, "displayname") for node in nodes if node.find("owners") is None]:
            if self._successor:
                problems.append(f"the owners of {listing(names)}")
            else:
                self._warn(f"It is not known whether {self._leaver.label} is an owner of {listing(names)}.")
        if problems:
            raise NotShownError(f"{' or '.join(problems)}, so look for {self._leaver.name} there in the panel")

    def _group_edits(self, node: Element) -> Values:
        def places(tag: str) -> tuple[tuple[str, ...], int]:
            items = [item for item in node.iterfind(f"{tag}/*") if is_listed(item)]
            return tuple(identity_of(item) for item in items if stands_for(item, self._leaver)), len(items)

        (member, _members), (owner, owners) = places("members"), places("owners")
        # The next read may show the leaver by its address, where this one shows only a path.
        addresses = tuple(mail_identities(self._leaver))
        edits = {"members": Edit(remove=(*member, *addresses))} if member else {}
        if owner and self._successor:
            edits["owners"] = Edit(tuple(mail_identities(self._successor)[:1]), (*owner, *addresses))
        elif owner:
            self._warn(
                f"{self._leaver.label} is {'the only' if owners == len(owner) else 'an'} owner of the distribution group "
                f"'{text(node, 'displayname')}' ({identity_of(node)}). {_NAME_A_SUCCESSOR}"
            )
        return edits

    def workflow_groups(self) -> list[Job]:
        groups, jobs = Groups(self._snapshot.scope, GROUPS_PROVIDER, self._snapshot.book), []
        for values in self._seats():
            name, leaver = values["name"], str(self._leaver.name)
            joining = (str(self._successor.name),) if self._successor else ()
            staying = set(map(fold, (*values["members"], *joining))) - {fold(leaver)}
            needed = values["members_to_approve"] or 1
            short = f" Approvals there need {needed}, and only {len(staying)} could answer." if len(staying) < needed else ""
            if joining:
                goal = Goal({"name": name, "members": Edit(joining, (leaver,))}, create=False)
                jobs.append(Job(groups, f"Approval group '{name}'", goal))
                if short:
                    self._warn(f"The successor is in the workflow group '{name}' already.{short} Add another member.")
            else:
                self._warn(f"{self._leaver.label} is an approver in the workflow group '{name}'.{short} {_NAME_A_SUCCESSOR}")
        return jobs

    def _seats(self) -> Iterator[Values]:
        try:
            groups = approval_groups(self._snapshot.providers)
        except ApiError as error:
            if error.name != "NotAuthorized":
                raise
            self._warn(f"The API user may not read the workflow groups, so {self._leaver.label} may still be an approver.")
            return
        for values in map(GROUP_TABLE.read, groups):
            if values["members"] is None or not all(values["members"]):
                self._warn(
                    f"It is not known whether {self._leaver.label} is an approver in the workflow group '{values['name']}'."
                )
            elif fold(str(self._leaver.name)) in map(fold, values["members"]):
                yield values

    def warn_of_roles(self) -> None:
        """Roles are not handed over: nobody should become an administrator as a side effect."""
        held = (self._leaver.entity and self._leaver.entity.values["roles"]) or []
        if roles := [role for role in held if "administrator" in fold(role)]:
            alone = fold(_ADMINISTRATOR) in map(fold, roles) and not self._has_another_administrator()
            self._warn(
                f"{self._leaver.label} is an administrator: {listing(sorted(roles))}."
                + (f" No other enabled user is a {_ADMINISTRATOR}." if alone else "")
                + " Roles are not handed over. If somebody else needs them, give them with cpsm_user."
            )

    def _has_another_administrator(self) -> bool:
        others = self._snapshot.user_details([name for name in self._snapshot.active_users if name != self._leaver.name])
        return any(
            flag(node, "enabled") is not False and fold(_ADMINISTRATOR) in map(fold, USER_TABLE.read(node)["roles"] or ())
            for node in others.values()
        )
