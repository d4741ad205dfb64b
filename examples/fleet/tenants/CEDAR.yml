---
tenant_extends: [../packages/mail.yml]
tenant_prune: all
tenant_customer:
  name: CEDAR
  full_name: Cedar Joinery
  contact_name: Workshop
  contact_email: workshop@cedar.example
  primary_domain: cedar.example
tenant_users:
  - {name: admin, upn: admin@cedar.example}
  - {name: jo, upn: jo@cedar.example}
