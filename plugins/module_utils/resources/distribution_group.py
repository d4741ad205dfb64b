"""Exchange distribution groups."""

from __future__ import annotations

from ..api.documents import fold
from ..api.errors import InputError, listing
from ..engine.fields import Field, Table, Values
from ..engine.kinds import ADDRESS, FLAG, Choice
from ..engine.lists import Edit, Names
from ..engine.resource import Job
from .customer_service import Offer
from .exchange import NAME_FIELD, SHARED_FIELDS, ExchangeObjects, email_field, is_listed, operation
from .recipients import Members, Recipients, identity_of

_GROUP_TYPES = [f"{reach}_{use}" for use in ("Distribution", "Security") for reach in ("Universal", "Global", "Local")]
_RESTRICTION = Choice("Open", "Closed", "ApprovalRequired")

MEMBER_FIELDS = (
    Field("members", "members", Members("member")),
    Field("owners", "owners", Members("owner", replaced=True)),
    Field("send_as", "sendasmembers", Members("sendasmember")),
    Field("accept_from", "sendrestrictionacceptedmembers", Members("sendrestrictionacceptedmember")),
    Field("reject_from", "sendrestrictionrejectedmembers", Members("sendrestrictionrejectedmember")),
)


class DistributionGroups(ExchangeObjects):
    tag = "distributiongroup"
    lists = tuple(field.path for field in MEMBER_FIELDS if field.option != "owners")
    table = Table(
        NAME_FIELD,
        email_field(required=False),
        Field("email_addresses", "emailaddresses", Names("emailaddress", ADDRESS, keeps="email"), late=True),
        Field("group_type", "grouptype", Choice(*_GROUP_TYPES), also=("groupype",), read_as=("groupatypes",)),
        Field("require_sender_authentication", "requiresenderauthentication", FLAG),
        Field("join_restriction", "memberjoinrestriction", _RESTRICTION),
        Field("depart_restriction", "memberdepartrestriction", _RESTRICTION),
        Field("moderation_notifications", "sendmoderationnotifications", FLAG, read_as=("sendmoderationnotification",)),
        *SHARED_FIELDS,
        *MEMBER_FIELDS,
    ).with_settings(taken=("selected",))

    def __init__(self, offer: Offer) -> None:
        super().__init__(offer)
        self._recipients = Recipients(offer)

    def resolve(self, job: Job) -> Values:
        wanted = dict(job.goal.wanted)
        for field in MEMBER_FIELDS:
            if field.option in wanted and self.offer.scope.customer:
                wanted[field.option] = self._resolve_members(job, field, wanted[field.option])
        return wanted

    def _resolve_members(self, job: Job, field: Field, edit: Edit) -> Edit:
        present = [item for item in job.entity.node.iterfind(f"{field.path}/*") if is_listed(item)] if job.entity else []
        users_only = field.option == "owners"
        try:
            identities = self._recipients.identities([*edit.add, *edit.remove], present, users_only)
        except InputError as error:
            raise InputError(f"{field.option}: {error}") from None
        if unknown := [reference for reference in (*edit.add, *edit.remove) if reference not in identities]:
            if self.offer.entity and self.offer.entity.held:
                self.offer.require_provisioned()
            nouns = "user" if users_only else "user, contact or group"
            self.session.lacks(
                f"{field.option}: the customer has no {nouns} called {listing(unknown)}.",
                "Correct the spelling, create it first, or take it off the list.",
            )
        members = {fold(identity_of(item)) for item in present}
        if held := [
            name for name in edit.add if name in self._recipients.awaiting_approval and fold(identities[name]) not in members
        ]:
            job.held = True
            self.session.warn(f"{job.label}: {listing(held)} awaits approval and is left out of {field.option} for now.")
            edit = Edit(tuple(reference for reference in edit.add if reference not in held), edit.remove, edit.exact)
        return edit.map(lambda reference: identities.get(reference, reference))


OPERATION = operation(DistributionGroups, "distribution_group")
