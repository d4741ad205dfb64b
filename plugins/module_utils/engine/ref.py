"""The name of one entity, or of a part of one. Plans hold these, and text is made from them last."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator

from ..api.documents import fold

CUSTOMER, SERVICE, USER, USER_SERVICE = "customer", "service", "user", "user_service"
CONTACT, DISTRIBUTION_GROUP = "contact", "distribution_group"
APPROVAL_PROVIDER, APPROVAL_GROUP = "approval_provider", "approval_group"
DOMAIN = "domain"

ENTITY_KINDS = (CUSTOMER, SERVICE, USER, USER_SERVICE, CONTACT, DISTRIBUTION_GROUP, APPROVAL_PROVIDER, APPROVAL_GROUP)
FIELD = "_field"  # ends the kind of a part of an entity


@dataclasses.dataclass(frozen=True)
class Ref:
    """Kim's mailbox is Ref("user_service", ("kim_ACME", "HE"), parent=kim), and reads user_service:kim_ACME/HE."""

    kind: str
    path: tuple[str, ...]
    server_id: str = ""  # tells an entity from a successor of the same name. Blank while it does not exist.
    parent: Ref | None = None
    address: str = ""  # tells a group or a contact from a namesake

    @property
    def name(self) -> str:
        return "/".join(self.path) + (f" ({self.address})" if self.address else "")

    def __str__(self) -> str:
        return f"{self.kind}:{self.name}"

    @property
    def is_field(self) -> bool:
        return self.kind.endswith(FIELD)

    def lineage(self) -> Iterator[Ref]:
        """Itself, then what it belongs to, up to the customer."""
        ref: Ref | None = self
        while ref:
            yield ref
            ref = ref.parent

    @property
    def identity(self) -> list[tuple[str, str, str]]:
        """Equal for two refs only if they name the same entity, however each is spelt."""
        return [(ref.kind, fold(ref.name), ref.server_id) for ref in self.lineage()]

    def service(self, name: str, instance: str | None = None) -> Ref:
        """A service, or an instance of one, of this customer or user."""
        whole = Ref(USER_SERVICE, (*self.path, name), parent=self) if self.kind == USER else Ref(SERVICE, (name,), parent=self)
        return Ref(whole.kind, (*whole.path, instance), parent=whole) if instance else whole

    def field(self, *path: str) -> Ref:
        """An option of this entity, or something inside an option, such as ("roles", "Help Desk")."""
        return Ref(self.kind + FIELD, (self.name, *path), parent=self)
