---
tenant_extends: [../packages/office.yml]
tenant_prune: all
tenant_keep: ["contact:Scanner*"]
tenant_customer:
  name: BIRCH
  full_name: Birch Partners
  contact_name: Office
  contact_email: office@birch.example
  primary_domain: birch.example
tenant_users:
  - {name: admin, upn: admin@birch.example}
  - {name: ines, upn: ines@birch.example, department: Legal}
  - {name: tom, upn: tom@birch.example, department: Accounts}
