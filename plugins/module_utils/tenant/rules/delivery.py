"""Warnings of addresses in a domain for which Hosted Exchange only relays."""

from __future__ import annotations

from ...api.documents import fold
from ...engine.plan import CREATE
from ...resources import mail_domains
from ...resources.mail import CONTACT, GROUP
from ...resources.offer import Offer
from ...resources.recipient import USER, Recipient, addresses_in, gained_addresses
from ...resources.service_plans import EXCHANGE
from ...unknown import advisory
from ..ledger import Ledger
from ..model import Tenant, service_key


def a_tenants_mail_is_delivered(tenant: Tenant, _ledger: Ledger) -> None:
    with advisory(tenant.session, "an address is in a domain for which Hosted Exchange only relays"):
        _warn_of_relays(tenant)


def _warn_of_relays(tenant: Tenant) -> None:
    job, book = tenant.customer, tenant.snapshot.book
    offer = tenant.offers.get(service_key(EXCHANGE, None))
    if job and offer is None and EXCHANGE in tenant.snapshot.service_names:
        offer = Offer.for_reading(tenant.scope, EXCHANGE)
    if not (job or tenant.services) or offer is None or offer.future is None:
        return
    types, domains = mail_domains.relays(offer.future), set(map(fold, tenant.scope.future.get("domains") or ()))
    if offer.exists and job and job.entity:
        added = domains - set(map(fold, job.entity.values["domains"] or ()))
        types.update(dict.fromkeys(added - mail_domains.domain_types(offer.future).keys(), mail_domains.NEW))
    if types.keys() & domains:
        book.complete(book.recipients(USER))
        recipients = (*book.recipients(USER), *book.recipients(GROUP))
        mail_domains.warn_of_relays(tenant.session, types, (item for found in recipients for item in addresses_in(found.after)))


def new_addresses_get_their_mail(tenant: Tenant, ledger: Ledger) -> None:
    """Where only users are described, only those who get an address or a mailbox are judged."""
    if tenant.customer:
        return
    book, offer = tenant.snapshot.book, tenant.offers.get(service_key(EXCHANGE, None))
    plans = [found.job.plan for found in ledger.recipients if found.job and found.job.step and found.kind != CONTACT]
    addresses = [address for plan in plans if plan for address in gained_addresses(plan)]
    for job in tenant.user_jobs(offer):
        if job.owner and job.step == CREATE:
            addresses += addresses_in(Recipient.planned(USER, job.owner, tenant.scope).after)
    if offer:
        mail_domains.warn_of_relays(tenant.session, mail_domains.relays(offer.future), addresses)
    else:
        book.mail.warn_of_relays(addresses)


RULES = (a_tenants_mail_is_delivered, new_addresses_get_their_mail)
