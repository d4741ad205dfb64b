---
tenant_extends: [../packages/office.yml]
tenant_prune: all
tenant_customer:
  name: ACME
  full_name: Acme Ltd
  contact_name: IT Desk
  contact_email: it@acme.example
  primary_domain: acme.example
tenant_users:
  - {name: admin, upn: admin@acme.example}
tenant_users_file: ACME.csv
