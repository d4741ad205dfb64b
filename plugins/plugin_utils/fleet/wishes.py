"""The domains, UPNs and addresses that a tenant's file names. They count even if that tenant is not planned."""

from __future__ import annotations

import contextlib
import pathlib
import re
from collections.abc import Iterator

from ...module_utils.api.documents import fold
from ...module_utils.api.errors import InputError
from ...module_utils.edge.origins import origin_of
from ...module_utils.engine.fields import Table, Values
from ...module_utils.engine.plan import PRESENT
from ...module_utils.resources import customer, user_fields
from ...module_utils.resources.distribution_group import DistributionGroups
from ...module_utils.secrecy import leaves
from ...module_utils.tenant.claims import UPN, Claim, domain_claims, mail_claims
from ...module_utils.tenant.description import Entry
from .member import Member

_ADDRESS = re.compile(r"[\w.+'-]+@[\w.-]*\w")


def wishes(member: Member) -> dict[Claim, str]:
    """Each claim, with the place that names it. A contact's address is somebody else's, so any tenant may have it."""
    place = member.file or f"the description of {member.code}"
    description = member.description
    if description is None:
        return dict.fromkeys(_likely_upns(member), place)
    found = dict.fromkeys(domain_claims(_values(member.customer, customer.TABLE, "domains")), place)
    for table, entries in ((user_fields.TABLE, description.users), (DistributionGroups.table, description.groups)):
        for entry in entries:
            if (entry.get("state") or PRESENT) == PRESENT:
                claims = mail_claims(_values(entry, table, "email_addresses"))
                found.update(dict.fromkeys(claims, origin_of(entry) or place))
    return found


def _values(entry: Entry, table: Table, list_option: str) -> Values:
    """With the items that its list is to have, in whichever way that is written."""
    items = []
    if entry.get(list_option) is not None:
        with contextlib.suppress(InputError):  # that is reported when its own tenant is planned
            items = list(table[list_option].kind.parse(entry[list_option]).add)
    return {**entry, list_option: items}


def _likely_upns(member: Member) -> Iterator[Claim]:
    """A faulty file may still be where a user was moved to, so whatever looks like a UPN in it counts."""
    texts = [str(value) for _key, value in leaves(member.given)]
    if member.file and not texts:
        with contextlib.suppress(OSError):
            texts = pathlib.Path(member.file).read_text(encoding="utf-8", errors="ignore").replace("\0", "").split()
    for address in _ADDRESS.findall(" ".join(word for word in texts if "@" in word)):
        yield Claim(UPN, fold(address.lstrip("'")))
