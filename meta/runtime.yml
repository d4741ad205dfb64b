---
requires_ansible: ">=2.16.0"

action_groups:
  cpsm:
    - cpsm_adopt
    - cpsm_api
    - cpsm_approval
    - cpsm_approval_provider
    - cpsm_contact
    - cpsm_customer
    - cpsm_distribution_group
    - cpsm_fleet
    - cpsm_info
    - cpsm_joiner
    - cpsm_leaver
    - cpsm_location
    - cpsm_report_info
    - cpsm_selftest
    - cpsm_service
    - cpsm_tenant
    - cpsm_tenant_info
    - cpsm_usage_info
    - cpsm_user
    - cpsm_users
    - cpsm_wait
