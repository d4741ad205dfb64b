---
major_changes:
  - >-
    fleet_plan, fleet_apply, fleet_drift - all tenants are planned together by the new module ``cpsm_fleet`` before the first
    write. A reseller comes before its customers, and a tenant that gives up a domain or UPN before the one that takes it.
minor_changes:
  - >-
    fleet_plan, fleet_apply, fleet_drift - the output and ``plan.md`` begin with a total and a table of the tenants that change.
    Unchanged tenants are only counted, and a step that many share is shown once.
  - >-
    fleet_apply - ``--forks`` now limits the requests at once, and tenants share their waits for provisioning.
    ``fleet_tenants_at_once`` limits how many are changed side by side. ``record_dest`` is a folder.
  - fleet_plan, fleet_apply, fleet_drift - a host or a group can have a server of its own in ``fleet_connection``.
  - >-
    The example pipelines keep each apply's record, can install a private clone, and propose the server's changes in one pull
    request. The manual says how jobs take turns there and on AWX.
bugfixes:
  - fleet_plan, fleet_apply - a domain, UPN or address that another file or customer has is refused. Two new files with one domain both passed.
  - fleet_apply - a user who was moved to another tenant's file could end with no account in either.
  - fleet_plan - a healthy tenant is no longer marked as failed when another fails.
  - cpsm_tenant - adding a domain that another customer has is refused, or with ``strict=false`` a warning. It passed in silence.
  - demo - a rehearsal no longer writes into the file's real ``tenant_first_passwords``, and takes a reseller's customer.
  - The manual's way to plan again, an empty commit, failed under GitHub's Rebase and merge, and GitLab did not require a branch to be up to date.
