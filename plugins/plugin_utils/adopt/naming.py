"""What to call things in a file: as the file calls their like, and so that no name could mean two."""

from __future__ import annotations

import collections
import contextlib
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ...module_utils.api.documents import fold, text
from ...module_utils.api.errors import InputError
from ...module_utils.caching import cached_property
from ...module_utils.engine import ref as kinds
from ...module_utils.engine.ref import Ref
from ...module_utils.resources.distribution_group import MEMBER_FIELDS
from ...module_utils.resources.mail import CONTACT, GROUP
from ...module_utils.resources.recipient import USER, Recipient, addresses_in
from ...module_utils.resources.service_plans import CUSTOMER_PLAN_TAGS, USER_PLAN_TAGS, plan_nodes
from ...module_utils.tenant.export.contents import Contents
from ...module_utils.tenant.layers.options import parts_of
from ...module_utils.tenant.model import Tenant
from .tenant_text import GROUPS, TenantText

MEMBER_OPTIONS = tuple(field.option for field in MEMBER_FIELDS)

_KINDS = {USER: kinds.USER, CONTACT: kinds.CONTACT, GROUP: kinds.DISTRIBUTION_GROUP}


class Naming:
    def __init__(self, text: TenantText, tenant: Tenant, contents: Contents, former: Mapping[str, Sequence[Ref]]) -> None:
        self.former = former  # what the names stood for that earlier edits have taken out of the file
        self._text, self._tenant, self._contents, self._book = text, tenant, contents, tenant.snapshot.book

    def user(self, name: str) -> str:
        """Without the suffix, if that finds the same user."""
        short = name.removesuffix(f"_{self._tenant.scope.code}")
        with contextlib.suppress(InputError):
            if short and not self._has_suffixes and self._tenant.snapshot.directory.match({"name": short}) is not None:
                return short
        return name

    @cached_property
    def _has_suffixes(self) -> bool:
        names = [fold(entry.get("name") or "") for entry in self._text.description.users[:20]]
        return _most(name.endswith(fold(f"_{self._tenant.scope.code}")) for name in names)

    def service(self, name: str) -> str:
        described = (job.options["name"] for job in self._tenant.services if job.ref.path[0] == name)
        return str(next(described, name))

    def plan(self, service: str, name: str) -> str:
        """Its full name, unless the file uses internal names."""
        return self._plans.get((service, name), name)

    @cached_property
    def _plans(self) -> dict[tuple[str, str], str]:
        names = {}
        for item in self._contents.services:
            for tags in (USER_PLAN_TAGS, CUSTOMER_PLAN_TAGS):
                plans = {text(node, "name"): text(node, "fullname") for node in plan_nodes(item.node, tags)}
                uses = collections.Counter(map(fold, (*plans.values(), *plans)))
                clear = {name: full for name, full in plans.items() if full and uses[fold(full)] == 1}
                if not any(name in self._text.editor.text and name not in full for name, full in clear.items()):
                    names.update({(item.selector["name"], name): full for name, full in clear.items()})
        return names

    def plans(self, names: list[Any]) -> dict[str, Any]:
        """The option that gives a user these plans."""
        return {"user_plan": names[0]} if len(names) == 1 and self._says_user_plan else {"user_plans": names}

    @cached_property
    def _says_user_plan(self) -> bool:
        return any(spelling in self._text.editor.text for spelling in ("user_plan:", 'user_plan"'))

    def find(self, reference: str, option: str, is_approver: bool) -> Recipient | None:
        """Whom the item of a list means. One that could mean several means nobody."""
        try:
            if is_approver:
                return self._book.find_account(reference)
            return self._book.find(reference, (USER,) if option == "owners" else (USER, CONTACT, GROUP))
        except InputError:
            return None

    def holder(self, shown: str, is_approver: bool) -> Recipient | None:
        """Whom the server means by the item of a list."""
        return self._by_name.get(fold(shown)) if is_approver else self._by_identity.get(fold(shown))

    def identity(self, recipient: Recipient, is_approver: bool) -> str:
        """What the server shows for it in a list. Blank if it does not exist."""
        if not is_approver and recipient.lacks_addresses:
            self._book.complete(self._book.recipients(USER))
        return fold((recipient.identity and (recipient.name if is_approver else recipient.identity)) or "")

    @cached_property
    def _by_name(self) -> dict[str, Recipient]:
        return {fold(found.name): found for found in self._book.recipients(USER) if found.before}

    @cached_property
    def _by_identity(self) -> dict[str, Recipient]:
        return {self.identity(found, False): found for kind in (GROUP, CONTACT, USER) for found in self._book.recipients(kind)}

    def member(self, shown: str, option: str, is_approver: bool, beside: Sequence[Any] = ()) -> str:
        """For a list that already has the items `beside`."""
        found = self.holder(shown, is_approver)
        if found is None:
            return shown
        values = found.before
        names = [self.user(found.name), found.name] if found.kind == USER else [values["name"]]
        addresses = [*addresses_in(values), values.get("upn")]
        by_address = _most("@" in str(item) for item in beside or self._members_in_the_file)
        for reference in (*addresses, *names) if by_address else (*names, *addresses):
            if reference and self.find(reference, option, is_approver) is found:
                return str(reference)
        return shown

    @cached_property
    def _members_in_the_file(self) -> list[Any]:
        groups: list[Mapping[str, Any]] = self._text.given.get(GROUPS) or []
        return [item for group in groups[:20] for option in MEMBER_OPTIONS for item in parts_of(option, group.get(option, []))[0]]


def refs_of(recipient: Recipient | None) -> list[Ref]:
    """By each name that a pattern may give it."""
    if recipient is None:
        return []
    values = recipient.before or recipient.after
    names = [recipient.name, values.get("name"), *([values.get("upn")] if recipient.kind == USER else [])]
    return [Ref(_KINDS[recipient.kind], (name,)) for name in dict.fromkeys(names) if name]


def _most(answers: Iterable[bool]) -> bool:
    counts = collections.Counter(answers)
    return counts[True] > counts[False]
