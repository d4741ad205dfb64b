---
_user_onboard_given: >-
  {{ dict(customer=user_onboard_customer, name=user_onboard_name, upn=user_onboard_upn, first_name=user_onboard_first_name,
          last_name=user_onboard_last_name, full_name=user_onboard_full_name, department=user_onboard_department,
          phone=user_onboard_phone, password=user_onboard_password, services=user_onboard_services, groups=user_onboard_groups,
          first_passwords=user_onboard_first_passwords, options=user_onboard_options, tenant_file=user_onboard_tenant_file)
     | cloudportal.cpsm.as_typed('user_onboard_', required=['customer']) }}
