"""The checks of where a server may be less ideal than the guide. They follow the basic ones, and use their users and groups."""

from __future__ import annotations

import contextlib
import datetime
import secrets

from .. import single
from ..api.documents import element, flag, fold, named, text
from ..api.errors import ApiError
from ..api.provisioning import request_ids
from ..engine import properties
from ..engine.waiting import wait_for_requests
from ..resources import customer
from ..resources.directory import Directory
from ..resources.mail_domains import AUTHORITATIVE
from ..resources.service_plans import EXCHANGE
from ..secrets import looks_secret
from ..session import Session
from .checks import NotTriedError, Probe
from .throwaway import Throwaway


def mandatory_properties(session: Session, parent: str | None) -> dict[str, str]:
    """Made-up values for what the reseller's own properties mark as mandatory, in case the API enforces that."""
    node = None
    with contextlib.suppress(ApiError):
        code = parent or text(session.identity, "name")
        node = customer.get_customer(session, code, properties.query(detail=True, hidden=False))
    options = (item for item in ([] if node is None else node.findall("properties/property")) if flag(item, "mandatory"))
    return {
        name: next(filter(None, (text(value, ".") for value in item.iterfind("validation/options/option/value"))), "Selftest")
        for item in options
        if (name := text(item, "name")) not in customer.MIRRORS.values()
    }


class Doubts:
    def __init__(self, own: Throwaway) -> None:
        self._own = own
        self._late_domain = f"late.{own.domain}"

    def probes(self) -> list[tuple[str, Probe, bool]]:
        return [
            ("A new user shows in the next read", self._no_lag, True),
            ("A customer may lack an address, which the panel demands", self._no_address, True),
            ("A secret property shows its value", self._secret, True),
            ("A password's expiry can be set to a day", self._expiry_day, False),
            ("A group's owners can be added to", self._owners, False),
            ("A SET finds a group by its path, whatever its name and address", self._path, False),
            ("A name is found though its accent is stored decomposed", self._decomposed, False),
            ("A domain that is added after Hosted Exchange is no relay", self._no_relay, True),
            ("A domain's type can be set", self._domain_type, False),
        ]

    def _no_lag(self) -> str | None:
        own = self._own
        numbers = request_ids(own.set(named("user", own.user("prompt"))))
        row = Directory(own.scope).lookup(own.user("prompt"))
        wait_for_requests(own.session, numbers)
        return "It was not listed yet." if row is None else None

    def _no_address(self) -> str | None:
        own = self._own
        try:
            wait_for_requests(own.session, request_ids(own.set(element("address"))))
        except ApiError as error:
            return f"It is error {error.code}, so heed the warnings about mandatory properties."
        return None

    def _secret(self) -> str | None:
        own, value = self._own, f"Aa1{secrets.token_hex(8)}"
        name = next((name for name, shown in self._properties().items() if looks_secret(name) and not shown), None)
        if name is None:
            raise NotTriedError("A customer has no such property.")
        own.session.secrets.add(value)
        own.task(single.CUSTOMER, name=own.code, properties={name: value}, update_password="always")
        shown = self._properties().get(name)
        return None if shown == value else f"It is {'masked' if shown else 'blank'}."

    def _properties(self) -> dict[str, str]:
        return customer.TABLE.read(self._own.scope.get(properties.query(hidden=False)))["properties"] or {}

    def _expiry_day(self) -> None:
        day = datetime.date.today() + datetime.timedelta(days=10)
        self._own.task(single.USER, name="second", password_expires=day.isoformat(), create=False)

    def _owners(self) -> None:
        self._own.need_exchange()
        self._own.steps(single.DISTRIBUTION_GROUP, f"{self._own.code} Three", {"owners": ["admin"]}, {"owners": "second"})

    def _path(self) -> str | None:
        own = self._own
        own.need_exchange()
        name, address = f"{own.code} Renamed", f"renamed@{own.domain}"
        path = own.task(single.DISTRIBUTION_GROUP, name=f"{own.code} Three", create=False)["distribution_group"]["path"]
        if not path:
            return "A group shows no path."
        group = element("distributiongroup", element("path", path), element("displayname", name), element("email", address))
        wait_for_requests(own.session, request_ids(own.set(named("service", EXCHANGE, element("distributiongroups", group)))))
        left = own.task(single.DISTRIBUTION_GROUP, name=f"{own.code} Three", state="absent")["changed"]
        return "The group kept its old name." if left else None

    def _decomposed(self) -> str | None:
        own = self._own
        own.need_exchange()
        own.task(single.CONTACT, name=f"{own.code} Buro", email=(address := f"buro@outside.{own.domain}"))
        path = own.task(single.CONTACT, name=f"{own.code} Buro")["contact"]["path"]
        given = (element("path", path or ""), element("displayname", f"{own.code} Bu\u0308ro"), element("email", address))
        reply = own.set(named("service", EXCHANGE, element("contacts", element("contact", *given))))
        wait_for_requests(own.session, request_ids(reply))
        removed = own.task(single.CONTACT, name=f"{own.code} B\u00fcro", state="absent")["changed"]
        return None if removed else "The contact was not found."

    def _no_relay(self) -> str | None:
        own = self._own
        own.need_exchange()
        own.task(single.CUSTOMER, name=own.code, domains=self._late_domain)
        kind = (own.task(single.SERVICE, name=EXCHANGE)["service"]["mail_domains"] or {}).get(fold(self._late_domain))
        return None if kind in (None, AUTHORITATIVE) else f"It is {kind}: set mail_domains for each domain that you add."

    def _domain_type(self) -> None:
        self._own.need_exchange()
        changes = ({"mail_domains": {self._late_domain: kind}} for kind in (AUTHORITATIVE, "internal_relay"))
        self._own.steps(single.SERVICE, EXCHANGE, *changes)
