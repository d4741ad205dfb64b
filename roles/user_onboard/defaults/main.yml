---
user_onboard_name: ""
user_onboard_upn: ""
user_onboard_first_name: ""
user_onboard_last_name: ""
user_onboard_full_name: ""
user_onboard_department: ""
user_onboard_phone: ""
user_onboard_password: ""
user_onboard_options: {}
user_onboard_services: []
user_onboard_groups: []
user_onboard_update: false
user_onboard_first_passwords: ""
user_onboard_tenant_file: ""

# Private. The playbook sets this.
_user_onboard_strict_by_default: false
