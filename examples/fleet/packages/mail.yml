---
# A mailbox for everybody, and a list with all of them on it.
tenant_revive: false
tenant_services:
  - {name: Hosted Exchange, user_plans: [Ex Basic]}
tenant_distribution_groups:
  - {name: Everybody, email: "all@{{ tenant_customer.primary_domain }}"}
tenant_user_rules:
  - services: [{name: Hosted Exchange, user_plan: Ex Basic}]
    groups: [Everybody]
