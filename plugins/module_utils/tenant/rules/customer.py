"""The rules for the customer itself."""

from __future__ import annotations

import re

from ...api.documents import fold, text
from ...api.errors import InputError, listing
from ...engine.kinds import choose
from ...engine.resource import Job
from ...resources import customer
from ...resources.customer import domain_of
from ...resources.estate import domain_owners
from ...resources.location import find_locations
from ...resources.recipient import addresses_in
from ...unknown import advisory
from ..claims import domain_claims
from ..ledger import Ledger
from ..model import Tenant


def _gained_domains_are_free(tenant: Tenant, _ledger: Ledger) -> None:
    """Another's domain is what a mistyped code or a copied file looks like."""
    job, session = tenant.customer, tenant.session
    if job is None or session.estate.is_fleet:
        return
    before = domain_claims(job.entity.values if job.entity else {})
    after = domain_claims(job.plan.after if job.plan and job.step else {"primary_domain": job.goal.wanted.get("primary_domain")})
    for claim in sorted(after - before):
        owners = customer.customers_with(session, "primarydomain", claim.name)
        if not owners and (session.strict or job.entity):  # this reads every customer
            owners = domain_owners(session, claim.name)
        with tenant.judging(job):
            if owners:
                session.doubt(taken_domain_problem(job, claim.name, owners))


def taken_domain_problem(job: Job, domain: str, owners: list[str]) -> str:
    if job.entity or fold(job.goal.wanted.get("primary_domain") or "") != domain:
        return f"The domain {domain} belongs to customer {listing(owners)}. Take it from that customer first, or leave it out."
    return (
        f"It does not exist, but its primary domain {domain} belongs to customer {listing(owners)}. "
        "If that customer is meant, correct the code in name."
    )


def _a_new_customer_has_a_place(tenant: Tenant, _ledger: Ledger) -> None:
    job, session = tenant.customer, tenant.session
    if job is None or job.entity:
        return
    with tenant.judging(job):
        if not re.fullmatch("[A-Za-z0-9]{0,20}", tenant.scope.code):
            session.doubt("A code has 1 to 20 letters and digits. Correct name.")
    if "location" in job.goal.wanted:
        with tenant.judging(job), advisory(session, f"the location '{job.goal.wanted['location']}' exists"):
            names = [text(row, "name") for row in find_locations(session.around()).iterfind("location")]
            choose(job.goal.wanted["location"], names, "location")


def _new_customers_roles_cover_its_users(tenant: Tenant, _ledger: Ledger) -> None:
    job = tenant.customer
    if job is None or job.entity or not job.step or "roles" not in job.goal.wanted:
        return
    for person in tenant.people:
        wanted = person.account.plan.after.get("roles") if person.account.plan and person.account.step else None
        with tenant.judging(person.account):
            if lacking := [role for role in wanted or () if fold(role) not in map(fold, tenant.scope.roles)]:
                tenant.session.lacks(
                    f"The customer will not have the role {listing(lacking)}.", "Add it to the customer's roles."
                )


def dropped_domains_are_unused(tenant: Tenant, _ledger: Ledger) -> None:
    job = tenant.customer
    if not (job and job.plan and job.step and (dropped := customer.dropped_domains(job.plan))):
        return
    users = dict.fromkeys(found for some in tenant.users_of_domains(dropped).values() for found in some)
    with tenant.judging(job):
        if stranded := [upn for found in users if domain_of(upn := found.after.get("upn") or "") in dropped]:
            raise InputError(
                f"That would remove a domain that users log on with: {listing(stranded)}. "
                "Keep it in domains until their UPNs have changed."
            )
    addresses = [address for found in users for address in addresses_in(found.after)]
    with tenant.judging(job):
        if stranded := [address for address in addresses if domain_of(address) in dropped]:
            tenant.session.doubt(
                f"That would remove a domain in which addresses remain: {listing(stranded)}. "
                "Give their holders primary_email or email, and email_addresses without these; or keep it in domains."
            )


RULES = (
    _gained_domains_are_free,
    _a_new_customer_has_a_place,
    _new_customers_roles_cover_its_users,
    dropped_domains_are_unused,
)
