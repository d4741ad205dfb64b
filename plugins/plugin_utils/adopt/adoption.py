"""Editing a file's text in rounds, until a plan of it would change nothing.

One edit can lead to another: a new department makes other rules fit. So each round reads the last one's text as a run would,
and compares it with the server again. The round that finds nothing more to write is the proof that the text is right."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator, Sequence

from ...module_utils.api.documents import fold
from ...module_utils.api.errors import InputError, by_cause, listing, together
from ...module_utils.engine.ref import Ref
from ...module_utils.session import Session
from ...module_utils.tenant.model import Tenant
from ...module_utils.tenant.planner import make_tenant_plan
from ...module_utils.tenant.resolve import resolve_tenant
from ...module_utils.tenant.snapshot import is_provisioned
from ..editing.editor import NotEditableError, VaultedError
from .choice import Choice
from .difference import CHANGED, Difference, key_of
from .finder import Finder
from .tenant_text import USERS, TenantText

_MOST_ROUNDS = 8


class NoSuchCustomerError(InputError):
    pass


class Adoption:
    def __init__(self, session: Session, text: TenantText, choice: Choice) -> None:
        self._session, self._choice = session, choice
        self.text = text
        self.adopted: dict[str, None] = {}
        self.not_adopted: dict[str, None] = {}
        self._former: dict[str, Sequence[Ref]] = {}
        self._in_vain: set[tuple[str, str]] = set()

    def run(self) -> None:
        first = self.text
        tenant = self._resolved()
        if tenant.scope.customer is None:
            raise NoSuchCustomerError(f"The server has no customer {tenant.scope.title}, so there is nothing to adopt.")
        if tenant.problems:
            problems = by_cause((problem.subject, problem.error) for problem in tenant.problems)
            raise InputError(f"{first.document.name} was not changed. Correct it first: {together(problems)}")
        if not is_provisioned(tenant.scope.customer.node):
            self._session.warn(f"{tenant.scope.title} is deprovisioned, so nothing in it was compared.")
            if tenant.whole:
                self.not_adopted[f"{tenant.scope.ref} is deprovisioned. Give it state: deprovisioned, or delete the file."] = None
            return
        self._choice.prepare(tenant)
        # An edit that never ends its difference has no place in the file. So the rounds start again without it.
        while stubborn := self._rounds(tenant):
            self._in_vain.update(key_of(difference.ref) for difference in stubborn)
            self.text, self.adopted, self._former = first.anew(), {}, {}
            tenant = self._resolved()
        roster = first.given.get("tenant_users_file")
        if roster and len(self.text.top.given(USERS) or ()) > len(first.top.given(USERS) or ()):
            self._session.warn(
                f"New users went into {USERS}. If you add them to {roster}, take them out of {first.document.name}."
            )
        for pattern in self._choice.idle_patterns:
            self._session.warn(f"In {tenant.scope.title}, nothing that differs matches '{pattern}' of adopt_only.")

    def _rounds(self, tenant: Tenant) -> list[Difference]:
        """Returns the differences that the last round still wrote."""
        written: list[Difference] = []
        for _round in range(_MOST_ROUNDS):
            with self._quietly():
                finder = Finder(self.text, tenant, self._choice, self._former)
                differences = finder.differences()
            written = self._write([difference for difference in differences if self._choice.takes(difference)])
            if not written:
                self._conclude(tenant, finder.waiting, is_whole=not differences)
                break
            for entry in self.text.loosened:
                self._session.warn(
                    f"A rule would add somebody to the group {entry.own.get('name')} who is not in it. So its members are "
                    "now under add and remove, so a run takes others off it only with tenant_prune."
                )
            self.text = self._edited()
            tenant = self._resolved()
        return written

    def _write(self, differences: list[Difference]) -> list[Difference]:
        self.not_adopted = {}
        written: list[Difference] = []
        unsettled: set[tuple[str, str]] = set()
        for difference in sorted(differences, key=lambda difference: not self._leads(difference)):
            if not self._leads(difference) and not unsettled.isdisjoint(map(key_of, difference.subjects)):
                continue
            try:
                if key_of(difference.ref) in self._in_vain:
                    raise NotEditableError("no edit of the file was found that says so")
                difference.write()
            except NotEditableError as error:
                says = CHANGED if isinstance(error, VaultedError) else difference.says
                self.not_adopted[f"{difference.ref} {says}, but {error}. {error.cure}"] = None
                continue
            written.append(difference)
            self.adopted[str(difference)] = None
            entity = [difference.ref.parent if difference.ref.is_field else difference.ref, *difference.about]
            names = [ref for ref in entity if ref]
            self._former.update(dict.fromkeys(map(fold, difference.former_names), names))
            unsettled.update(map(key_of, names) if self._leads(difference) else ())
        return written

    def _leads(self, difference: Difference) -> bool:
        ref = difference.ref
        return difference.leads or (ref.kind == "user_field" and ref.path[1] in self.text.compared_by_rules)

    def _edited(self) -> TenantText:
        try:
            return self.text.edited()
        except InputError as error:
            raise InputError(
                f"{self.text.document.name} was not changed, because the edited text would be refused: {error} "
                f"Make these changes by hand, or take some with adopt_only: {listing(self.adopted)}."
            ) from None

    def _resolved(self) -> Tenant:
        with self._quietly():
            tenant = resolve_tenant(self._session, self.text.description)
        self.text.description = tenant.description  # its entries are those of the jobs
        return tenant

    @contextlib.contextmanager
    def _quietly(self) -> Iterator[None]:
        """The planner warns of what a run would do, and there is no run."""
        before = dict(self._session.warnings)
        try:
            yield
        finally:
            self._session.warnings.clear()
            self._session.warnings.update(before)

    def _conclude(self, tenant: Tenant, waiting: list[Ref], is_whole: bool) -> None:
        for (kind, name), cause in tenant.snapshot.unknown.causes.items():
            self._session.warn(f"In {tenant.scope.title}, {kind}:{name} could not be read, so none of that is adopted. {cause}")
        if waiting := [ref for ref in waiting if self._choice.takes(Difference(ref, "", list))]:
            names = listing(dict.fromkeys(map(str, waiting)))
            self._session.warn(f"A change awaits approval for {names}, so that is left as it is. Adopt again after the answer.")
        if self.not_adopted or not is_whole:
            return
        try:
            with self._quietly():
                steps = make_tenant_plan(tenant, "A run would be refused.").steps
        except InputError as error:
            self.not_adopted[str(error)] = None
            return
        if steps:
            self._session.warn(
                f"A run would still write to {listing(str(step.job.ref) for step in steps)}, to provision again, to unlock, or "
                "to set a password. No file can adopt that."
            )
