---
argument_specs:
  main:
    short_description: Onboard a tenant and keep it as described
    description:
      - Plans a customer with its services, users, contacts, groups and approval providers through
        M(cloudportal.cpsm.cpsm_tenant), and carries the plan out. Whatever the lists do not name stays as it is.
      - Leaves the fact C(tenant_result), with these results of that module - C(customer), C(changed), C(approval_pending),
        C(created), C(updated), C(removed), C(unlisted), C(summary), C(plan_id), C(unmanaged), C(unmanaged_defaults),
        C(kept), C(unknown), C(left_off) and C(msg).
    author: cloudportal.cpsm maintainers
    # The entities are raw, because a role's own validation would print the passwords in them. The module checks them.
    options:
      tenant_customer:
        description: The options of M(cloudportal.cpsm.cpsm_customer). Required, unless O(tenant_src) is given.
        type: raw
      tenant_extends:
        description:
          - Packages, which are files with the keys of a tenant file. Their entries are merged with the tenant's, option by option.
            A later package beats an earlier one, and the tenant beats them all.
          - A path starts from the folder of the file that names it. A package's templates can use O(tenant_customer).
        type: raw
        default: []
        version_added: 1.2.0
      tenant_services:
        description: A list, each item with the options of M(cloudportal.cpsm.cpsm_service) for the customer.
        type: raw
        default: []
      tenant_users:
        description: The users, as for M(cloudportal.cpsm.cpsm_users). In a new customer, the first becomes the administrator.
        type: raw
        default: []
      tenant_user_rules:
        description:
          - A list of rules. Each gives C(services), C(groups) and other options of a user to the described users that match
            its C(where), or to all of them if it has none. A later rule beats an earlier one, and the user's own entry beats them all.
          - C(where) maps a user's options to a value, in any letter case and with C(*) and C(?), or to a list of such values.
        type: raw
        default: []
        version_added: 1.2.0
      tenant_users_file:
        description: A spreadsheet with more users, which P(cloudportal.cpsm.roster#lookup) reads.
        type: str
        default: ""
      tenant_users_file_options:
        description: The options of P(cloudportal.cpsm.roster#lookup), such as C(columns) and C(date_format).
        type: dict
        default: {}
      tenant_unlisted_users:
        description: What happens to users that neither the list nor the spreadsheet names.
        type: str
        choices: [keep, disable, deprovision, delete]
        default: keep
      tenant_protected_users:
        description: Users whom O(tenant_unlisted_users) never touches.
        type: list
        elements: str
        default: []
      tenant_max_removals:
        description: The run changes nothing if O(tenant_unlisted_users) and O(tenant_prune) together would hit more than this many.
        type: int
        default: 10
      tenant_contacts:
        description: A list, each item with the options of M(cloudportal.cpsm.cpsm_contact).
        type: raw
        default: []
      tenant_distribution_groups:
        description: A list, each item with the options of M(cloudportal.cpsm.cpsm_distribution_group). They may contain each other.
        type: raw
        default: []
      tenant_approval_providers:
        description: A list, each item with the options of M(cloudportal.cpsm.cpsm_approval_provider).
        type: raw
        default: []
      tenant_src:
        description: A tenant file that is read when the role runs. It then stands in for all the variables that describe a tenant.
        type: str
        version_added: 1.1.0
      tenant_strict:
        description: As O(cloudportal.cpsm.cpsm_tenant#module:strict). By default it is false in the role, and true in the playbooks.
        type: bool
        version_added: 1.1.0
      tenant_revive:
        description: As O(cloudportal.cpsm.cpsm_tenant#module:revive).
        type: bool
        version_added: 1.1.0
      tenant_first_passwords:
        description: As O(cloudportal.cpsm.cpsm_tenant#module:first_passwords).
        type: str
        version_added: 1.1.0
      tenant_expect_plan:
        description: As O(cloudportal.cpsm.cpsm_tenant#module:expect_plan).
        type: raw
        version_added: 1.1.0
      tenant_expect_customer:
        description: As O(cloudportal.cpsm.cpsm_tenant#module:expect_customer).
        type: str
        version_added: 1.1.0
      tenant_unmanaged_fields:
        description: As O(cloudportal.cpsm.cpsm_tenant#module:unmanaged_fields). The playbook C(drift) sets it.
        type: bool
        version_added: 1.1.0
      tenant_secret_properties:
        description:
          - The names of properties whose values are secret, beyond those that the name gives away. A plan shows them only as changed.
          - The names of a variable, a tenant file and its packages add up.
        type: raw
        version_added: 1.2.0
      tenant_prune:
        description:
          - What is removed from the server if the description does not name it. By default nothing is.
          - V(all), or a list of kinds and C(kind:name) patterns, such as V(contact) and V(user_service:*/FSS). It may hold V(all).
          - V(all) leaves what CPSM may have put there itself. A role or a property goes by a pattern that spells out the option,
            such as V(user_service_field:*/HE/properties/Forward*). Users are left to O(tenant_unlisted_users).
        type: raw
        version_added: 1.2.0
      tenant_keep:
        description:
          - Patterns, as in O(tenant_prune), for what is never pruned, adopted or counted as drift. What that needs stays too.
          - A user that it matches is also spared by O(tenant_unlisted_users).
        type: raw
        version_added: 1.2.0
      tenant_left_out:
        description: What an export could not describe, each as C(kind:name). These are not reported as unmanaged.
        type: raw
        version_added: 1.1.0
