minor_changes:
  - adopt, fleet_adopt - new playbooks that write what was done on the server into tenant files, and keep their comments and layout.
    ``adopt_only`` takes just some changes.
  - joiner, leaver - ``user_onboard_tenant_file`` and ``user_offboard_tenant_file`` make the same change in a tenant file. In the
    modules the option is ``tenant_file``.
  - export - over an existing file, it keeps the keys that say how the file is applied, such as ``tenant_protected_users``.
  - export - roles and plans are written in brackets, and a large tenant needs less memory.
bugfixes:
  - cpsm_tenant_info - services, contacts, groups, plans and properties are in order of name. Two exports of one tenant could differ.
  - cpsm_tenant_info - the types of Exchange's domains are in ``mail_domains``, and no longer under ``settings``, where they made a
    run refuse that option. A dropped domain is left out as ``service_field:HE/mail_domains/DOMAIN``.
  - cpsm_leaver - a leaver who is named by UPN is locked out even if the other users cannot be read.
