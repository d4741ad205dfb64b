"""A value that the server hides is treated as a password is: sent on creation or on request, and never compared."""

from __future__ import annotations

from ..api.provisioning import NOT_PROVISIONED
from ..secrets import is_mask
from .fields import Values
from .plan import CREATE, UPDATE
from .resource import Job

UPDATE_PASSWORD = {
    "update_password": {"type": "str", "choices": ["on_create", "always"], "default": "on_create", "no_log": False}
}


def was_sent(job: Job) -> bool:
    return CREATE in job.done or UPDATE in job.done


def sends_secrets(job: Job) -> bool:
    # Deprovisioning destroys an account or a service, and its secrets with it.
    new = job.entity is None or job.entity.status == NOT_PROVISIONED
    return (new or job.options.get("update_password") == "always") and not was_sent(job)


def comparable(job: Job, wanted: Values) -> Values:
    if job.entity is None or sends_secrets(job):
        return wanted

    def hides(name: str, shown: object) -> bool:
        # A blank is either hidden or unset, and only writing it tells which.
        if shown == "" and was_sent(job) and not job.held and job.resource.session.secrets.is_secret(name):
            job.resource.session.warn(
                f"The server shows no value for {name}, even after it was sent. So that cannot be verified, and every run "
                "sends it again. Leave it out once it is set."
            )
            return True
        return is_mask(shown)

    return job.resource.table.without_hidden(wanted, job.entity.values, job.entity.node, hides)
