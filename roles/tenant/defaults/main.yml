---
tenant_extends: []
tenant_services: []
tenant_users: []
tenant_user_rules: []
tenant_users_file: ""
tenant_users_file_options: {}
tenant_unlisted_users: "{{ _tenant_default_unlisted_users }}"
tenant_protected_users: []
tenant_max_removals: "{{ _tenant_default_max_removals }}"
tenant_contacts: []
tenant_distribution_groups: []
tenant_approval_providers: []

# Private. Through these the module can tell a default, which a package beats, from a variable that you have set to the same.
_tenant_default_unlisted_users: keep
_tenant_default_max_removals: 10

# Private. The playbooks set these.
_tenant_strict_by_default: false
