"""The checks that write. They touch one throwaway customer and nothing else."""

from __future__ import annotations

import contextlib
import secrets
import time
from typing import Any

from .. import single
from ..api import pauses, provisioning
from ..api.documents import element, expect, flag, fold, named, text
from ..api.errors import ApiError, CpsmError
from ..engine.waiting import wait_for_requests
from ..resources import approval, approval_provider, customer
from ..resources.directory import Directory
from ..resources.offer import Offer
from ..resources.scope import Scope
from ..resources.service_plans import CUSTOMER_PLAN_TAGS, EXCHANGE, USER_PLAN_TAGS, plan_nodes
from ..session import Session
from .checks import Checks, NotTriedError, Probe
from .doubts import Doubts, mandatory_properties
from .throwaway import Throwaway

_GROUP_NAMES = ("One", "Two", "Three", "Four")

NEVER_TRIED = {
    "An instance can be created and deleted": "It would build a real site or database.",
    "Reseller services, resource configuration and locations take back what a GET shows": "They reach beyond one customer.",
}


class Writing:
    def __init__(self, session: Session, code: str, options: dict[str, Any]) -> None:
        self._session = session
        self._own = Throwaway(session, code)
        self._code, self._domain = code, self._own.domain
        self._full_name = f"Ansible selftest {code}"
        self._placement = {option: options.get(option) for option in ("parent", "location")}

    def _probes(self) -> list[tuple[str, Probe, bool]]:
        return [
            ("A request has children, a log and times", self._request_details, True),
            ("A list of domains replaces the old one", self._domains, False),
            ("A user can be created, and keeps a name that has its suffix", self._create_users, False),
            ("The password flag is set by one of its two spellings", self._password_flag, False),
            ("A SET of a user returns a request id", self._user_request_id, True),
            ("A SET of several users is not atomic", self._not_atomic, True),
            ("A list of addresses replaces the old one", self._addresses, False),
            ("A list of roles replaces the old one, by their text", self._roles, False),
            ("A password can be set never to expire, and back", self._password_expiry, False),
            ("A user can be disabled and enabled", self._disabling, False),
            ("Hosted Exchange can be provisioned for a customer and a user", self._exchange, False),
            ("Contacts are shaped like the guide's templates, and can be removed", self._contact, False),
            ("Groups are shaped like the guide's templates, and members can be edited", self._groups, False),
            ("Pages count from 1", self._first_page, True),
            ("A page holds as many groups as asked for", self._page_size, True),
            ("A group can be removed", self._remove_group, False),
            *Doubts(self._own).probes(),
            (
                "Approval providers are shaped like the guide's examples, and a held change shows as pending",
                self._approval,
                False,
            ),
        ]

    def skip(self, checks: Checks, reason: str) -> None:
        for claim in (
            "A customer can be created",
            *(claim for claim, _probe, _tolerated in self._probes()),
            "A customer can be deprovisioned and deleted",
        ):
            checks.skip(claim, reason)

    def run(self, checks: Checks) -> None:
        try:
            created = checks.run("A customer can be created", self._create_customer)
            for claim, probe, tolerated in self._probes():
                self._session.progress(claim)
                if created:
                    checks.run(claim, probe, tolerated)
                else:
                    checks.skip(claim, "There is no customer to try it on.")
        finally:
            checks.run("A customer can be deprovisioned and deleted", self._remove_customer)

    def _create_customer(self) -> None:
        if customer.get_customer(self._session, self._code) is not None:
            self._full_name = ""  # so that it is not taken for ours
            raise CpsmError(f"The code {self._code} is taken. Run again.")
        contact_details = {"contact_name": "Selftest", "contact_email": f"nobody@{self._domain}", "address": "Selftest"}
        self._own.task(
            single.CUSTOMER,
            name=self._code,
            full_name=self._full_name,
            primary_domain=self._domain,
            properties=mandatory_properties(self._session, self._placement["parent"]),
            **contact_details,
            **self._placement,
        )
        self._own.scope = Scope.for_reading(self._session, self._code)

    def _remove_customer(self) -> None:
        node = customer.get_customer(self._session, self._code)
        if node is None or not self._full_name or text(node, "fullname") != self._full_name:
            raise NotTriedError("No customer was created.")
        try:
            if self._own.task(single.CUSTOMER, name=self._code, state="absent")["approval_pending"]:
                raise CpsmError("Its removal awaits approval.")
        except CpsmError as error:
            raise CpsmError(f"{error} The customer {self._code} is left over: remove it in the panel.") from None

    def _request_details(self) -> str | None:
        if not self._session.request_ids:
            raise NotTriedError("The server named no request.")
        number = self._session.request_ids[0]
        node = provisioning.read_request(self._session.client, number, "log", "times")
        missing = [tag for tag in ("log", "times") if node.find(tag) is None]
        missing += [] if provisioning.read_children(self._session.client, number) else ["children"]
        return f"It has no {', '.join(missing)}." if missing else None

    def _domains(self) -> None:
        self._own.steps(single.CUSTOMER, self._code, {"domains": [f"second.{self._domain}"]}, {"domains": []})

    def _create_users(self) -> None:
        password = f"Aa1!{secrets.token_urlsafe(18)}"
        self._session.secrets.add(password)
        for name in ("admin", "second"):
            self._own.task(
                single.USER,
                name=name,
                upn=f"{name}@{self._domain}",
                password=password,
                change_password_at_next_logon=name == "second",
            )

    def _password_flag(self) -> str | None:
        return (
            None
            if flag(self._own.scope.get(named("user", self._own.user("second"))), "user/password/changeatnextlogon")
            else "It stayed False."
        )

    def _user_request_id(self) -> str | None:
        numbers = provisioning.request_ids(self._own.set(named("user", self._own.user("second"), element("phone", "0100"))))
        wait_for_requests(self._session, numbers)
        return None if numbers else "The reply is empty."

    def _not_atomic(self) -> str | None:
        faulty = named("user", self._own.user("second"), element("enabled", "perhaps"))
        with contextlib.suppress(ApiError):
            self._own.set(named("user", self._own.user("third")), faulty)
            raise NotTriedError("The server did not refuse the faulty user.")
        for attempt in range(pauses.REREADS):
            if Directory(self._own.scope).lookup(self._own.user("third")) is not None:
                return None
            time.sleep(pauses.before_reread(attempt))
        return "The good user was rolled back."

    def _addresses(self) -> None:
        self._own.steps(single.USER, "second", {"email_addresses": [f"alias@{self._domain}"]}, {"email_addresses": []})

    def _roles(self) -> None:
        held = self._own.task(single.USER, name="second", create=False)["user"]["roles"] or []
        role = next(
            (
                role
                for role in customer.TABLE.read(self._own.scope.get())["roles"] or []
                if role not in held and "admin" not in fold(role)
            ),
            None,
        )
        if role is None:
            raise NotTriedError("The customer has no spare role without administrative rights.")
        self._own.steps(single.USER, "second", {"roles": [role]}, {"roles": {"remove": [role]}})

    def _password_expiry(self) -> None:
        self._own.task(single.CUSTOMER, name=self._code, password_policy={"allow_never_expires": True})
        self._own.steps(single.USER, "second", {"password_never_expires": True}, {"password_never_expires": False})

    def _disabling(self) -> None:
        self._own.steps(single.USER, "second", {"enabled": False}, {"enabled": True})

    def _exchange(self) -> None:
        if fold(EXCHANGE) not in (fold(text(row, "name")) for row in self._own.scope.services):
            raise NotTriedError("The reseller does not offer Hosted Exchange.")
        offer = Offer.for_writing(self._own.scope, EXCHANGE).entity
        plans = [text(plan, "name") for plan in plan_nodes(offer.node if offer else None, USER_PLAN_TAGS)][:2]
        if offer and not offer.values["version"]:
            raise NotTriedError("The server shows no default version, so every task that provisions it must give one.")
        package = next((text(plan, "name") for plan in plan_nodes(offer.node if offer else None, CUSTOMER_PLAN_TAGS)), None)
        self._own.task(single.SERVICE, name=EXCHANGE, customer_plan=package, user_plans=plans, billed=False)
        self._own.steps(single.SERVICE, EXCHANGE, *({"user": "admin", "user_plans": [plan]} for plan in plans))
        self._own.has_exchange = True

    def _contact(self) -> None:
        self._own.need_exchange()
        self._own.steps(
            single.CONTACT,
            f"{self._code} contact",
            {"email": f"contact@outside.{self._domain}", "city": "Riga"},
            {"state": "absent"},
        )

    def _groups(self) -> None:
        self._own.need_exchange()
        for name in _GROUP_NAMES:
            self._own.task(single.DISTRIBUTION_GROUP, name=f"{self._code} {name}", email=f"{name.lower()}@{self._domain}")
        first = {
            "members": ["admin", f"{self._code} Two"],
            "owners": ["admin"],
            "group_type": "Universal_Security",
            "hidden": True,
        }
        self._own.steps(single.DISTRIBUTION_GROUP, f"{self._code} One", first, {"members": {"remove": ["admin"]}})

    def _page(self, **paging: str) -> list[str]:
        self._own.need_exchange()
        query = element("distributiongroups", *(element(tag, value) for tag, value in paging.items()))
        page = expect(self._own.scope.get(named("service", EXCHANGE, query)), "service/distributiongroups")
        return [text(group, "displayname") for group in page.iterfind("distributiongroup")]

    def _first_page(self) -> str | None:
        return None if self._page(pageindex="1", pagesize="2") == self._page()[:2] != [] else "Page 1 is not the first."

    def _page_size(self) -> str | None:
        count = len(self._page(pageindex="1", pagesize="1000") or self._page(pageindex="0", pagesize="1000"))
        return None if count == len(_GROUP_NAMES) else f"It holds {count} of {len(_GROUP_NAMES)}."

    def _remove_group(self) -> None:
        self._own.need_exchange()
        if not self._own.task(single.DISTRIBUTION_GROUP, name=f"{self._code} Four", state="absent")["changed"]:
            raise NotTriedError("There was no group to remove.")

    def _approval(self) -> str | None:
        providers = [text(node, "name") for node in approval_provider.read_providers(self._own.scope)]
        if approval_provider.GROUPS_PROVIDER not in providers:
            raise NotTriedError("Workflow Groups is not enabled.")
        subscription = {"scope": "users", "event": "Provision", "access": "Object"}
        group = {"name": f"{self._code} approvers", "members": ["admin"], "subscriptions": [subscription]}
        self._own.task(approval_provider.OPERATION, name=approval_provider.GROUPS_PROVIDER, groups=[group])
        try:
            held = self._own.task(single.USER, name="held")["approval_pending"]
            for pending in approval.read_approvals(self._own.scope, None, everything=False):
                self._own.task(approval.OPERATION, id=text(pending, "subscription/id"), state="rejected")
        finally:
            self._own.task(
                approval_provider.OPERATION,
                name=approval_provider.GROUPS_PROVIDER,
                groups=[{"name": group["name"], "state": "absent"}],
            )
        if not held:
            raise NotTriedError("The providers can be set, but the server did not hold the API user's change.")
        return None
