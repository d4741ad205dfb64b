"""Whether a person or CPSM put a value there. Where that is not known it counts as CPSM's, so a wrong guess takes nothing."""

from __future__ import annotations

from ...api.data import as_list
from ...api.documents import fold, text
from ...caching import cached_property
from ...engine import ref
from ...engine.fields import Values
from ...engine.kinds import TEXT
from ...resources import customer
from ...resources.contact import Contacts
from ...resources.distribution_group import LISTS
from ...resources.recipient import USER
from ...resources.service import CUSTOMER_TABLE
from ...resources.service_plans import EXCHANGE, FILE_SHARING
from ...resources.user_fields import PROPERTY_OPTIONS
from ...unknown import advisory
from ..export.contents import Item
from ..model import Tenant
from .unnamed import Path

# These are blank, false or unlimited in an entity that was just created.
_BLANK_AT_FIRST = {
    ref.CUSTOMER: {"billing_id", "address", "phone", "fax"},
    ref.SERVICE: {"user_limit"},
    ref.USER: {"external_email", "location", "department", "phone", "account_expires", "password_never_expires"},
    ref.CONTACT: {"hidden", *(field.option for field in Contacts.table if field.kind is TEXT)},
    ref.DISTRIBUTION_GROUP: {"hidden"},
    ref.APPROVAL_GROUP: {"description"},
}
_EMPTY_AT_FIRST = {*LISTS, "offerings", "applications", "subscriptions"} - {"owners"}
CUSTOM_FIELDS = (("settings", "customfield1"), ("settings", "customfield2"))

# A description may set a field through the property that mirrors it.
_MIRRORS = {
    ref.CUSTOMER: customer.MIRRORS,
    ref.USER: {
        "phone": "telephoneNumber",
        "department": "department",
        "location": "physicalDeliveryOfficeName",
        "account_expires": "accountExpires",
    },
}


def is_administrator_role(role: str) -> bool:
    return "administrator" in fold(role)


class Provenance:
    def __init__(self, tenant: Tenant) -> None:
        self._tenant = tenant

    def is_by_hand(self, item: Item, path: Path, wanted: Values) -> bool:
        """`path` is one of the item's `unnamed_paths`."""
        option = path[0]
        if option in _BLANK_AT_FIRST.get(item.kind, ()) and item.options[option] is not False:
            mirror = _MIRRORS.get(item.kind, {}).get(option, "")
            return not any(fold(name) == fold(mirror) for given in PROPERTY_OPTIONS for name in wanted.get(given, ()))
        if option in _EMPTY_AT_FIRST:
            return len(path) == 2
        if option == "owners":  # Exchange may make the account that created the group its owner
            return fold(path[1]) in self._users_identities
        if option == "roles":  # the first user is made an administrator, with many such roles
            return item.kind == ref.USER and is_administrator_role(path[1]) and item.name != self._oldest_user
        if option == "email_addresses":
            return not self._may_be_made_up(item, path[1], wanted)
        if option == "user_plans":
            # A service for which no plan is named gets the default ones, and File Sharing has built-in ones.
            chosen = option in wanted and wanted[option].add and fold(item.name) != fold(FILE_SHARING)
            return bool(chosen) and path[2:] in ((), ("user_limit",))
        return item.kind == ref.USER and path in CUSTOM_FIELDS

    def _may_be_made_up(self, item: Item, address: str, wanted: Values) -> bool:
        local_part, at, domain = fold(address).rpartition("@")
        if not at or ":" in local_part:  # such as an X.400 or a SIP address
            return True
        stem = item.name if item.kind == ref.USER else item.shown["alias"] or ""
        upn = wanted.get("upn") or item.shown.get("upn") or ""
        made_up = (upn, f"{stem}@{self._tenant.scope.future.get('primary_domain')}")
        formats = self._domains_with_formats
        return fold(address) in map(fold, made_up) or formats is None or domain in formats

    @cached_property
    def _domains_with_formats(self) -> set[str] | None:
        """Those in which Exchange gives everybody addresses by a format of the customer's. None if that is not known."""
        snapshot = self._tenant.snapshot
        with advisory(self._tenant.session, "Exchange made up the addresses that are not described, so they stay"):
            exchange = snapshot.service(EXCHANGE) if EXCHANGE in snapshot.service_names else None
            settings = {} if exchange is None else Item(ref.SERVICE, EXCHANGE, CUSTOMER_TABLE, exchange).shown["settings"] or {}
            block = settings.get("customeraddressformats")  # it is left out while it is as CPSM makes it
            formats = as_list(block.get("address")) if isinstance(block, dict) else []
            return {fold(str(found.get("domain"))) for found in formats if isinstance(found, dict)}
        return None

    @cached_property
    def _oldest_user(self) -> str:
        oldest = min(self._tenant.snapshot.users, key=lambda row: (len(text(row, "id")), text(row, "id")))
        return text(oldest, "name")

    @cached_property
    def _users_identities(self) -> set[str]:
        book = self._tenant.snapshot.book
        book.complete(book.recipients(USER))
        return {fold(found.identity or "") for found in book.recipients(USER)}
