---
major_changes:
  - >-
    cpsm_tenant, tenant - ``tenant_prune`` removes what the description does not name, and ``tenant_keep`` lists what always
    stays. With ``tenant_prune``, drift is just what a run would change or prune.
minor_changes:
  - >-
    cpsm_tenant - a plan's id now covers the server's ids of all that a step touches and all that goes with it, and ignores the
    order of entries. Ids of 1.1.0 do not match those of 1.2.0, so plan again after upgrading.
  - cpsm_tenant - each step has a ``ref``, and where known its ``origin``. A deletion shows a group's lists, and the lists that the deleted entity leaves.
  - cpsm_tenant - the results ``kept`` and ``unmanaged_defaults``. The playbook ``drift`` sums the defaults up in one line.
  - cpsm_tenant - a plan, service or domain that only disabled users still hold stays, with a warning. It stopped the whole run.
  - cpsm_tenant - with ``tenant_revive=true``, a warning names the disabled users whose entries lack ``enabled``, and so stay disabled.
bugfixes:
  - cpsm_service, cpsm_tenant - removing a service that has instances is refused without ``force``. It destroyed them unasked.
  - cpsm_tenant - a reviewed plan's id no longer fits a namesake who has replaced a user, a group that has filled, or a new instance.
  - >-
    cpsm_tenant, cpsm_users - nothing is destroyed after a failure, also under ``wait=false`` or after a refused removal. The
    other users in a refused batch of removals are no longer removed.
  - cpsm_tenant, cpsm_users - a user's first instance shows the whole service that it brings as a step, and its seat is counted.
  - cpsm_tenant - a user's service without any enabled plan, and a UPN that a leaver keeps, are refused before the first write.
  - cpsm_tenant - while enabling a user awaits approval, changes to its services are held. They failed.
  - cpsm_tenant - one entry's ``wait_timeout`` no longer lowers that of the others.
  - cpsm_tenant - ``unmanaged`` lists a primary domain or address that the description replaces and that would stay behind.
  - cpsm_tenant - refusing many unknown members, and swapping many users between full plans, take linear time.
