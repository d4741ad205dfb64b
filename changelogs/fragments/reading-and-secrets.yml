---
minor_changes:
  - The playbook ``plan`` prints one line for each changed field, with what destroys first, in place of a JSON diff. The saved Markdown
    shows a changed limit, property or setting in the same way.
  - The playbooks ``onboard``, ``joiner``, ``leaver`` and ``offboard`` save what happened in ``record_dest``, also when they fail, and
    a failed run prints what became of each step. They warn that they do not use ``plan_dest``.
  - All modules - add ``secret_properties``, and ``tenant_secret_properties`` to tenants, for secret properties whose names give nothing away.
  - cpsm_joiner, cpsm_leaver - return their steps in ``plan``.
  - An unknown role, property or option gets the nearest names, where there are more than twelve valid ones.
security_fixes:
  - A ``!vault`` value in any field of a tenant shows only as changed in results and saved plans, and does not enter the plan's id.
  - A password no longer shows in a server's error when the users were given as JSON text, or the properties as ``K=v`` text.
  - Properties with names such as ``UpdateServerPassword`` and ``ExchangePassword`` count as secret, so results hide them and exports leave them out.
  - On ansible-core 2.19 and later, a blank survey answer for ``tenant_expect_plan`` or ``tenant_expect_customer`` is refused. It switched the check off.
  - On ansible-core 2.19 and later, a blank survey answer for an option such as ``user``, ``instance`` or ``create`` is refused, as on earlier versions.
    It counted as omitted, so that a task could remove a customer's whole service.
bugfixes:
  - Runs on one controller that write to one tenant take turns. Two at once could both create a user, and each save another first password.
  - A short secret no longer masks parts of ``plan_id``, of counts or of other text in results, and a password that equals a name no longer masks that name.
  - cpsm_joiner - an existing user with another first name, or another full name where that is all there is to go by, is taken for a colleague
    and is not overwritten without ``update``.
  - The playbook ``plan`` refuses a ``plan_dest`` that is a file of ``-e @file``, or any JSON file that describes a tenant.
