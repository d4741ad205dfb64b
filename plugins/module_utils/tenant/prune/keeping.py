"""An exact list, such as a group's members, would drop what it does not name. What tenant_keep matches stays in it."""

from __future__ import annotations

from ...api.documents import fold
from ...engine.lists import Edit
from ...engine.ref import DOMAIN, Ref
from ..model import Tenant
from .shedding import keeping_goal
from .unnamed import label_of


def keep_listed_items(tenant: Tenant) -> None:
    for job in tenant.jobs if tenant.keep else ():
        labels: dict[str, list[str]] = {}
        for option in job.plan.differing if job.plan and job.step else ():
            edit = job.goal.wanted.get(option)
            # A user holds one plan, so keeping the old one would refuse the new.
            if not (job.plan and isinstance(edit, Edit) and edit.exact) or (job.owner and option == "user_plans"):
                continue
            staying = {fold(label_of(item)) for item in job.plan.after[option]}
            for label in map(label_of, job.plan.before.get(option) or ()):
                item = Ref(DOMAIN, (label,), parent=job.ref) if option == "domains" else job.ref.field(option, label)
                if fold(label) not in staying and tenant.keep.matches(item):
                    labels.setdefault(option, []).append(label)
                    tenant.kept_items.append(item)
        if labels:
            tenant.engine.aim(job, keeping_goal(job, labels))
            tenant.engine.plan([job])
