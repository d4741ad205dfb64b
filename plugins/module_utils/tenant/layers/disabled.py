"""A rule is for whoever matches, so a disabled user, whose services cannot be changed, must not block it."""

from __future__ import annotations

from ...api.errors import InputError, listing
from ...api.provisioning import NOT_PROVISIONED
from ...engine.plan import ABSENT, PRESENT, Goal
from ..model import Tenant
from .services import is_from_rules


def spare_disabled_users(tenant: Tenant) -> None:
    spared = []
    for person in tenant.people:
        for place, job in enumerate(person.services):
            if isinstance(job.error, InputError) and person.account.stays_off and is_from_rules(job.options):
                # It stays a job, so that what the user holds still counts as described.
                holds = job.entity is not None and job.entity.status != NOT_PROVISIONED
                person.services[place] = tenant.engine.probe(job, Goal({}, PRESENT if holds else ABSENT))
                spared.append(job.ref.name)
    if spared:
        tenant.session.warn(
            f"A disabled user's services cannot be changed, so these stay, whatever the rules say: {listing(spared)}. "
            "They follow the rules once the user is enabled."
        )
