---
# All of the Mail package, and for Legal a large mailbox, an archive and a list.
tenant_extends: [mail.yml]
tenant_services:
  - {name: Hosted Exchange, user_plans: {add: [Ex Full]}}
  - {name: Mail Archiving}
tenant_distribution_groups:
  - {name: Legal, email: "legal@{{ tenant_customer.primary_domain }}"}
tenant_user_rules:
  - where: {department: Legal}
    services:
      - {name: Hosted Exchange, user_plan: Ex Full}
      - {name: Mail Archiving}
    groups: [Legal]
