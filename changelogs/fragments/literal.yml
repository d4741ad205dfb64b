---
minor_changes:
  - simulator - the dialect ``literal`` answers only what the vendor's guide, the recordings or a public client shows.
  - simulator - a ``Reseller`` lists every service that its customers can have, not just three.
  - cpsm_selftest - tries, without writing, which questions the server answers, and says in ``costs`` what each "no" costs. ``sample_customer``
    (``selftest_customer``) names a customer to look in.
  - cpsm_tenant, cpsm_tenant_info - the result ``unknown`` lists what the server did not show.
bugfixes:
  - cpsm_tenant - a read that serves only to list ``unmanaged`` warns if it fails, and no longer stops the run.
  - cpsm_tenant - a new customer is no longer refused for a user's service without user plans, for an unprovisioned service that lists no instances,
    or because the server rejects the filter by parent or lists no locations.
  - cpsm_tenant - a reseller's first customer is checked against the services that the reseller can resell, not those that it has.
  - cpsm_leaver - fails, after locking the user out, if the server does not show the members of a group that the user may be in. It left the user in
    that group in silence.
  - cpsm_usage_info - counts a user's instances also where only FIND lists them.
  - cpsm_info - the filter ``domain`` returns every customer that holds the domain, not only the one whose primary domain it is.
  - A field that the server does not show gives a warning, where it was taken to be blank.
  - HTTP 401 for one request, after the login has worked, is reported as a missing right and not as a wrong password.
  - Lists of groups and contacts are asked for with both ``pageindex`` and ``pagesize``, or with neither.
  - Before Python 3.12, usage and searches of all customers read one customer at a time, whatever ``concurrency`` said.
  - A user loses one of several plans also on a server that ignores ``enabled`` in a user's plan.
  - A customer for which the server lists no service at all fails the task, where it was taken to have no groups or contacts.
