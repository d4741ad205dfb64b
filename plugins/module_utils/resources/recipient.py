"""A user, contact or group as something that has addresses and can be a member."""

from __future__ import annotations

import dataclasses
import re

from ..api.documents import Element, flag, fold, text
from ..api.provisioning import PROVISIONED, status_of
from ..engine.fields import Values
from ..engine.plan import ABSENT, Plan, is_off
from ..engine.resource import Job
from .mail import CONTACT, GROUP
from .members import identity_of
from .scope import Scope
from .user_fields import TABLE as USER_TABLE

USER = "user"
NOUNS = {USER: "user", CONTACT: "contact", GROUP: "group"}


def addresses_in(values: Values) -> list[str]:
    """The mail addresses among an entity's values, the primary one first."""
    primary = values.get("primary_email") or values.get("email")
    return list({fold(address): address for address in (primary, *(values.get("email_addresses") or ())) if address}.values())


def gained_addresses(plan: Plan) -> list[str]:
    before = set(map(fold, addresses_in(plan.before)))
    return [address for address in addresses_in(plan.after) if fold(address) not in before]


def with_defaults(kind: str, values: Values, scope: Scope) -> Values:
    """A new user's or group's values, with the UPN, address and full name that CPSM is likely to make up where none is given."""
    domain = scope.future.get("primary_domain")
    if kind == USER:
        upn = values.get("upn") or f"{values['name']}@{domain}"
        full_name = values.get("full_name") or " ".join(filter(None, map(values.get, ("first_name", "last_name"))))
        return {**values, "upn": upn, "primary_email": values.get("primary_email") or upn, "full_name": full_name}
    alias = re.sub("[^a-z0-9]", "", fold(values.get("name") or ""))
    return values if values.get("email") or not alias else {**values, "email": f"{alias}@{domain}"}


@dataclasses.dataclass(eq=False)
class Recipient:
    kind: str
    node: Element | None  # as first read: for a user, at least its FIND row. None if it is new.
    before: Values  # empty if it is new
    after: Values  # empty if it is to be deleted
    job: Job | None = None

    @classmethod
    def untouched(cls, kind: str, node: Element) -> Recipient:
        if kind == USER:
            values: Values = {"name": text(node, "name"), "upn": text(node, "upn"), "full_name": text(node, "fullname")}
        else:
            values = {"name": text(node, "displayname"), "email": text(node, "email")}
            values["email_addresses"] = [text(item, ".") for item in node.iterfind("emailaddresses/emailaddress")]
            values["sync_object_id"] = text(node, "syncobjectid")
        return cls(kind, node, values, values)

    @classmethod
    def planned(cls, kind: str, job: Job, scope: Scope) -> Recipient:
        before = job.entity.values if job.entity else {}
        if job.goal.state == ABSENT:
            after = {}
        elif job.entity:
            after = job.plan.after if job.plan and (job.step or job.is_waiting) else before
        else:
            # One whose own entry is faulty still counts, so that naming it is no second problem.
            given = {option: job.goal.wanted.get(option) for option in ("name", "upn", "email", "primary_email", "full_name")}
            after = with_defaults(kind, job.plan.after if job.plan and job.step else given, scope)
        return cls(kind, job.entity.node if job.entity else None, before, after, job)

    @property
    def lacks_addresses(self) -> bool:
        """A FIND row shows neither a user's addresses nor whether it is enabled."""
        return self.kind == USER and self.node is not None and self.before.get("primary_email") is None

    def complete(self, node: Element) -> None:
        values = USER_TABLE.read(node)
        read = {option: values[option] for option in ("email_addresses", "enabled")}
        read["primary_email"] = values["primary_email"] or ""
        self.before, self.after = {**self.before, **read}, self.after and {**self.after, **read}

    @property
    def name(self) -> str:
        values = self.after or self.before
        return str((self.kind == USER and self.job and self.job.name) or values.get("name") or values.get("upn") or "")

    @property
    def label(self) -> str:
        addresses = addresses_in(self.after or self.before)
        return f"{NOUNS[self.kind]} '{self.name}'" + (f" ({addresses[0]})" if addresses else "")

    @property
    def identity(self) -> str | None:
        """What a list of members shows for it at present. None while it does not exist."""
        if self.job and not self.job.entity:
            return None
        node = self.job.entity.node if self.job and self.job.entity else self.node
        if self.kind != USER:
            return None if node is None else identity_of(node)
        values = self.job.entity.values if self.job and self.job.entity else {}
        values = self.before if values.get("primary_email") is None else values
        return str(values.get("primary_email") or values["upn"])

    @property
    def status(self) -> str | None:
        """A user's status, once its own plan is carried out."""
        if self.job:
            return self.job.future.status if self.job.future else None
        return status_of(self.node) if self.kind == USER and self.node is not None else None

    @property
    def is_off(self) -> bool:
        """Whether it was a disabled or deprovisioned user when the run began."""
        if self.kind != USER or self.node is None or flag(self.node, "approvalpending"):
            return False
        return is_off(status_of(self.node), self.before)

    @property
    def will_be_off(self) -> bool:
        return self.kind == USER and is_off(self.status, self.after)

    @property
    def awaits_approval(self) -> bool:
        node = self.job.entity.node if self.job and self.job.entity else self.node
        return self.kind == USER and node is not None and bool(flag(node, "approvalpending")) and status_of(node) != PROVISIONED
