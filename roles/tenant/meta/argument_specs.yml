---
argument_specs:
  main:
    short_description: Onboard a tenant and keep it as described
    description:
      - Brings a customer, its services, users, contacts, groups and approval providers in line, in that order.
        Whatever the lists do not name stays as it is.
      - Leaves the fact C(tenant_result), with C(customer), C(changed), C(approval_pending), and the names of users
        under C(created), C(updated), C(removed) and C(unlisted).
    author: cloudportal.cpsm maintainers
    # The entities are raw, because a role's own validation would print the passwords in them. The first task checks them.
    options:
      tenant_customer:
        description: The options of M(cloudportal.cpsm.cpsm_customer).
        type: raw
        required: true
      tenant_services:
        description: A list, each item with the options of M(cloudportal.cpsm.cpsm_service) for the customer.
        type: raw
        default: []
      tenant_users:
        description: The users, as for M(cloudportal.cpsm.cpsm_users). In a new customer, the first becomes the administrator.
        type: raw
        default: []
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
        description: The run refuses to change any user if O(tenant_unlisted_users) would hit more than this many.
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
